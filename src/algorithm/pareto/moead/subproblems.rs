//! The scalar subproblems that both MOEA/Ds solve, each with its best point and its neighbours.

use crate::algorithm::operator::weights::{
    LEAST_WEIGHT, fill_gaps, layered_lattice, neighbourhoods, spread_weights,
};
use crate::algorithm::pareto::directions::draw_directions;
use crate::algorithm::pareto::scaling::Scaling;
use crate::algorithm::{Sketch, Task};
use crate::catalog::{Parameter, Settings};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::{Matrix, Rng, dot};

pub const NEIGHBOURS: Parameter = Parameter::integer("neighbours", "Neighbourhood", 2, 2_000, 20)
    .help("How many members with the nearest weights, itself included, a member works with.");
pub const LOCAL: Parameter = Parameter::real("local", "Local mating", 0.0, 1.0, 0.9)
    .help("The chance that the parents are neighbours. Otherwise they are any two members.");
pub const LAYERS: Parameter = Parameter::integer("layers", "Layers of weights", 1, 2, 1).help(
    "2 adds an inner lattice where the outer one has no weights inside the simplex, as with five or more objectives.",
);
pub const NORMALISE: Parameter = Parameter::switch("normalise", "Normalise objectives", false)
    .help("Divide each objective by its range in the population. Use it when the objectives' units differ.");

#[derive(Clone)]
pub struct Subproblems {
    pub size: usize,
    neighbours: usize,
    local: f64,
    reciprocal: bool,
    /// What a weight of 0 counts as.
    pub least_weight: f64,
    /// Whether the weighted objectives are added up. Otherwise the largest counts.
    pub is_weighted_sum: bool,
    layered: bool,
    normalise: bool,
    /// A row per subproblem: what each normalised objective is multiplied by.
    weights: Matrix,
    /// The weights over the objectives' ranges.
    factors: Matrix,
    neighbourhoods: Vec<usize>,
    /// Its ideal point has the lowest value of each objective among the feasible points so far.
    scaling: Scaling,
    /// The best point of each subproblem.
    pub members: Population,
    /// Each member's value in its own subproblem.
    values: Vec<f64>,
    /// The points being tried.
    pub newcomers: Population,
}

impl Subproblems {
    /// Reads `pop` and the parameters above.
    pub fn new(settings: &Settings, task: &Task, reciprocal: bool) -> Self {
        let size = settings.count("pop");
        Self {
            size,
            neighbours: settings.count(NEIGHBOURS.key).min(size),
            local: settings.real(LOCAL.key),
            reciprocal,
            least_weight: LEAST_WEIGHT,
            is_weighted_sum: false,
            layered: settings.count(LAYERS.key) == 2,
            normalise: settings.switch(NORMALISE.key),
            weights: Matrix::new(task.objectives),
            factors: Matrix::new(task.objectives),
            neighbourhoods: Vec::new(),
            scaling: Scaling::new(task.objectives),
            members: task.empty_population(),
            values: Vec::new(),
            newcomers: task.empty_population(),
        }
    }

    pub fn start(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let (objectives, size) = (self.weights.columns(), self.size);
        self.weights = match self.layered {
            true => fill_gaps(layered_lattice(objectives, size), size),
            false => spread_weights(objectives, size),
        };
        self.neighbourhoods = neighbourhoods(&self.weights, self.neighbours);
        for weight in self.weights.values_mut() {
            let positive = weight.max(self.least_weight);
            *weight = if self.reciprocal { 1.0 / positive } else { positive };
        }
        self.factors = self.weights.clone();
        self.newcomers.push_uniform(size, evaluator.space(), rng);
        self.evaluate_newcomers(evaluator)?;
        self.members.extend(&self.newcomers);
        self.update_values();
        Ok(())
    }

    /// Under `normalise`, fits the ranges to the feasible members. Call it before each generation.
    pub fn rescale(&mut self) {
        if self.normalise {
            self.scaling.set_ranges(feasible_values(&self.members));
            for (factors, weights) in self.factors.rows_mut().zip(self.weights.rows()) {
                let scaled = weights.iter().zip(&self.scaling.ranges).map(|(weight, range)| weight / range);
                factors.iter_mut().zip(scaled).for_each(|(factor, value)| *factor = value);
            }
            self.update_values();
        }
    }

    #[inline]
    pub fn evaluate_newcomers(&mut self, evaluator: &mut Evaluator) -> Result<(), Stop> {
        evaluator.evaluate_all(&mut self.newcomers)?;
        let lowers_ideal = |f: &[f64]| f.iter().zip(&self.scaling.ideal).any(|(value, ideal)| value < ideal);
        if feasible_values(&self.newcomers).any(lowers_ideal) {
            feasible_values(&self.newcomers).for_each(|f| self.scaling.lower_ideal(f));
            self.update_values();
        }
        Ok(())
    }

    fn update_values(&mut self) {
        let members = self.members.f.rows().enumerate();
        self.values = members.map(|(subproblem, f)| self.value(f, subproblem)).collect();
    }

    /// What a subproblem makes of the objectives `f`; lower is better.
    #[inline(always)]
    fn value(&self, f: &[f64], subproblem: usize) -> f64 {
        let factors = &self.factors.values()[subproblem * f.len()..][..f.len()];
        if self.is_weighted_sum {
            return dot(f, factors);
        }
        // Positive numbers order as their bits do, and wasm picks between integers without a branch.
        let terms = f.iter().zip(&self.scaling.ideal[..f.len()]).zip(factors);
        let bits = terms.map(|((value, ideal), factor)| ((value - ideal) * factor).to_bits());
        f64::from_bits(
            bits.map(|bits| if bits <= f64::INFINITY.to_bits() { bits } else { 0 }).fold(0, u64::max),
        )
    }

    #[inline]
    pub fn neighbourhood(&self, subproblem: usize) -> &[usize] {
        &self.neighbourhoods[subproblem * self.neighbours..][..self.neighbours]
    }

    /// Two different members, and whether they were drawn from the subproblem's neighbourhood or from all.
    #[inline]
    pub fn pick_parents(&self, subproblem: usize, rng: &mut Rng) -> ([usize; 2], bool) {
        let local = rng.chance(self.local);
        let choices = if local { self.neighbours } else { self.size };
        let first = rng.below(choices);
        let pair = [first, rng.below_except(choices, first)];
        (if local { pair.map(|choice| self.neighbourhood(subproblem)[choice]) } else { pair }, local)
    }

    /// How much better a newcomer is than a subproblem's member: in violation, then in the subproblem's value.
    #[inline]
    pub fn gain(&self, newcomer: usize, subproblem: usize) -> (f64, f64) {
        let (old, new) = (self.members.violation[subproblem], self.newcomers.violation[newcomer]);
        if old > 0.0 || new > 0.0 {
            return (if old == new { 0.0 } else { old - new }, 0.0);
        }
        (0.0, self.values[subproblem] - self.value(self.newcomers.f.row(newcomer), subproblem))
    }

    /// Lists the subproblems among `candidates` that the first newcomer serves at least as well as their members.
    pub fn find_beaten(&self, candidates: &[usize], beaten: &mut Vec<usize>) {
        beaten.resize(candidates.len(), 0);
        // With a known number of objectives the inner loop unrolls.
        let count = match self.newcomers.f.row(0) {
            &[a, b] => self.list_beaten(&[a, b], candidates, beaten),
            &[a, b, c] => self.list_beaten(&[a, b, c], candidates, beaten),
            f => self.list_beaten(f, candidates, beaten),
        };
        beaten.truncate(count);
    }

    #[inline(always)]
    fn list_beaten(&self, f: &[f64], candidates: &[usize], beaten: &mut [usize]) -> usize {
        let (violation, mut count) = (self.newcomers.violation[0], 0);
        for &subproblem in candidates {
            beaten[count] = subproblem;
            count += usize::from(match self.members.violation[subproblem] {
                old if old > 0.0 || violation > 0.0 => old >= violation,
                _ => self.values[subproblem] - self.value(f, subproblem) >= 0.0,
            });
        }
        count
    }

    #[inline]
    pub fn accept(&mut self, newcomer: usize, subproblem: usize) {
        self.members.replace(subproblem, &self.newcomers, newcomer);
        self.values[subproblem] = self.value(self.members.f.row(subproblem), subproblem);
    }

    pub fn ideal(&self) -> Option<&[f64]> {
        self.scaling.is_set().then_some(&self.scaling.ideal)
    }

    pub fn factors(&self, subproblem: usize) -> &[f64] {
        self.factors.row(subproblem)
    }

    /// A subproblem's best point lies where its weighted objectives are equal, so along the inverse weights.
    /// A weighted sum has no such line, and its ray is the direction in which it rises.
    pub fn draw_directions(&self, sketch: &mut Sketch) {
        let mut scaling = self.scaling.clone();
        scaling.set_ranges(feasible_values(&self.members));
        let mut directions = self.factors.clone();
        for direction in directions.rows_mut() {
            direction.iter_mut().zip(&scaling.ranges).for_each(|(part, range)| {
                *part = if self.is_weighted_sum { *part / range } else { 1.0 / (*part * range) }
            });
        }
        draw_directions(sketch, &scaling, "Subproblems", directions.rows());
    }
}

fn feasible_values(points: &Population) -> impl Iterator<Item = &[f64]> {
    points.f.rows().zip(&points.violation).filter(|(_, violation)| **violation == 0.0).map(|(f, _)| f)
}

/// One point may serve several subproblems; it is listed once.
pub fn without_repeats(all: &Population) -> Population {
    let is_new = |&index: &usize| all.x.rows().take(index).all(|earlier| earlier != all.x.row(index));
    all.select(&Vec::from_iter((0..all.len()).filter(is_new)))
}
