//! MOEA/D with Tchebycheff subproblems, SBX and polynomial mutation.

use super::regularity::{self, EMBEDDED, RegularityModel};
use super::single_child::SingleChildCrossover;
use super::{GROUP, POPULATION};
use crate::algorithm::operator::variation::{
    CROSSOVER_INDEX, CROSSOVER_RATE, MUTATION_INDEX, MUTATION_RATE, Variation,
};
use crate::algorithm::operator::weights::{LEAST_WEIGHT, neighbourhoods, spread_weights};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Role, Sketch, Story};
use crate::catalog::{About, Parameter};
use crate::evaluate::sorting::Fronts;
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::{Matrix, Rng};
use crate::problem::Space;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "moead",
        name: "MOEA/D",
        group: GROUP,
        idea: "Gives each member its own weighting of the objectives. Members with similar weights mate, and a child replaces every neighbour whose weighting it serves at least as well.",
        citation: "Zhang and Li, \"MOEA/D: A Multiobjective Evolutionary Algorithm Based on Decomposition\", 2007. The extra weights for a population that is no lattice size, and the way model samples enter, are ours",
        parameters: &[
            POPULATION,
            Parameter::integer("neighbours", "Neighbourhood", 2, 2_000, 20)
                .help("How many members with the nearest weights, itself included, a member works with."),
            Parameter::real("local", "Local mating", 0.0, 1.0, 0.9)
                .help("The chance that the parents are neighbours. Otherwise they are any two members."),
            Parameter::choice("weights", "Weights", &["direct", "reciprocal"]).help(
                "direct: multiply each objective by its weight. reciprocal: divide by it, which spreads three or more objectives more evenly.",
            ),
            EMBEDDED,
            CROSSOVER_RATE.default(1.0),
            CROSSOVER_INDEX.default(20.0),
            MUTATION_RATE,
            MUTATION_INDEX,
        ],
    },
    abilities: Abilities::MULTI.discrete(),
    build: |settings, task| {
        let size = settings.count("pop");
        Ok(Box::new(Moead {
            size,
            neighbours: settings.count("neighbours").min(size),
            local: settings.real("local"),
            reciprocal: settings.text("weights") == "reciprocal",
            crossover: SingleChildCrossover::new(settings),
variation: Variation::new(settings),
            model: RegularityModel::embedded(settings, task)?,
            weights: Matrix::new(task.objectives),
            neighbourhoods: Vec::new(),
            ideal: vec![f64::INFINITY; task.objectives],
            members: task.empty_population(),
            newcomers: task.empty_population(),
            fronts: Fronts::default(),
        }))
    },
};

#[derive(Clone)]
struct Moead {
    size: usize,
    neighbours: usize,
    local: f64,
    reciprocal: bool,
    crossover: SingleChildCrossover,
    variation: Variation,
    model: Option<RegularityModel>,
    /// A row per subproblem.
    weights: Matrix,
    neighbourhoods: Vec<usize>,
    /// The lowest value of each objective among the feasible points so far.
    ideal: Vec<f64>,
    /// The best point of each subproblem.
    members: Population,
    /// The child being tried, or the model's samples.
    newcomers: Population,
    fronts: Fronts,
}

impl Moead {
    fn start(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        self.weights = spread_weights(self.ideal.len(), self.size);
        self.neighbourhoods = neighbourhoods(&self.weights, self.neighbours);
        for weight in self.weights.values_mut() {
            let positive = weight.max(LEAST_WEIGHT);
            *weight = if self.reciprocal { 1.0 / positive } else { positive };
        }
        self.newcomers.push_uniform(self.size, evaluator.space(), rng);
        self.evaluate_newcomers(evaluator)?;
        self.members.extend(&self.newcomers);
        Ok(())
    }

    fn evaluate_newcomers(&mut self, evaluator: &mut Evaluator) -> Result<(), Stop> {
        evaluator.evaluate_all(&mut self.newcomers)?;
        for (f, _) in self.newcomers.f.rows().zip(&self.newcomers.violation).filter(|(_, v)| **v == 0.0) {
            self.ideal.iter_mut().zip(f).for_each(|(ideal, &value)| *ideal = lower(value, *ideal));
        }
        Ok(())
    }

    fn breed(&mut self, subproblem: usize, space: &Space, rng: &mut Rng) {
        let local = rng.chance(self.local);
        let choices = if local { self.neighbours } else { self.size };
        let first = rng.below(choices);
        let [a, b] = [first, rng.below_except(choices, first)].map(|choice| {
            if local { self.neighbourhoods[subproblem * self.neighbours + choice] } else { choice }
        });
        self.newcomers.clear();
        let child = self.newcomers.push_unevaluated(self.members.x.row(a));
        self.crossover.cross(child, self.members.x.row(b), space, rng);
        self.variation.mutate(child, space, rng);
    }

    /// How much better a newcomer is than a subproblem's member: in violation, then in Tchebycheff value.
    #[inline]
    fn gain(&self, newcomer: usize, subproblem: usize) -> (f64, f64) {
        let (old, new) = (self.members.violation[subproblem], self.newcomers.violation[newcomer]);
        if old > 0.0 || new > 0.0 {
            return (if old == new { 0.0 } else { old - new }, 0.0);
        }
        let tchebycheff = |f: &[f64]| {
            let terms = f.iter().zip(&self.ideal).zip(self.weights.row(subproblem));
            -terms.fold(0.0, |least, ((value, ideal), weight)| lower((ideal - value) * weight, least))
        };
        (0.0, tchebycheff(self.members.f.row(subproblem)) - tchebycheff(self.newcomers.f.row(newcomer)))
    }

    fn evolve(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        for subproblem in 0..self.size {
            self.breed(subproblem, evaluator.space(), rng);
            self.evaluate_newcomers(evaluator)?;
            for &neighbour in &self.neighbourhoods[subproblem * self.neighbours..][..self.neighbours] {
                if self.gain(0, neighbour) >= (0.0, 0.0) {
                    self.members.replace(neighbour, &self.newcomers, 0);
                }
            }
        }
        self.admit_samples(evaluator)
    }

    /// A sample belongs to no neighbourhood, so it replaces the one member that it improves most.
    fn admit_samples(&mut self, evaluator: &mut Evaluator) -> Result<(), Stop> {
        let Some(model) = &self.model else { return Ok(()) };
        self.newcomers.clear();
        self.newcomers.extend(model.samples());
        self.evaluate_newcomers(evaluator)?;
        for sample in 0..self.newcomers.len() {
            let gains = (0..self.size).map(|subproblem| (self.gain(sample, subproblem), Some(subproblem)));
            let best = gains.fold(((0.0, 0.0), None), |best, next| if next.0 > best.0 { next } else { best });
            if let Some(subproblem) = best.1 {
                self.members.replace(subproblem, &self.newcomers, sample);
            }
        }
        Ok(())
    }
}

/// Unlike `f64::min`, the same for both zeros on every target, and quick in wasm.
#[inline]
fn lower(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

impl Algorithm for Moead {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let outcome =
            if self.members.is_empty() { self.start(evaluator, rng) } else { self.evolve(evaluator, rng) };
        if let Some(model) = &mut self.model {
            self.fronts.sort(&self.members.f, &self.members.violation);
            if let Some(front) = self.fronts.iter().next() {
                model.learn(&self.members, front, evaluator.space(), rng);
            }
        }
        outcome
    }

    /// One point may serve several subproblems; it is listed once.
    fn recommend(&self) -> Population {
        let all = regularity::recommend(self.model.as_ref(), &self.members);
        let is_new = |&index: &usize| all.x.rows().take(index).all(|earlier| earlier != all.x.row(index));
        all.select(&Vec::from_iter((0..all.len()).filter(is_new)))
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.members)
    }

    fn draw(&self, sketch: &mut Sketch) {
        if self.ideal.iter().all(|value| value.is_finite()) {
            sketch.add(Plane::Objective, Shape::Points, Role::Focus, "Ideal point", [&self.ideal]);
        }
        self.model.iter().for_each(|model| model.draw(sketch));
    }

    fn explain(&self, story: &mut Story) {
        self.model.iter().for_each(|model| model.explain(&self.members, story));
    }
}
