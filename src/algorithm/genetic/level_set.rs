//! Our stand-in for Wang and Dang's level-set algorithm with Latin squares. We had only its abstract,
//! so every operator and constant here is ours.

use super::GROUP;
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Role, Sketch, population_size};
use crate::catalog::{About, Parameter};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::{Rng, pow};
use crate::problem::Space;

/// Where children lie between their parents, at 0 and 1. For each variable, every place is used by exactly one child.
const PLACES: [f64; 5] = [-0.25, 0.125, 0.5, 0.875, 1.25];

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "level-set-ea",
        name: "Level-set EA (our reconstruction)",
        group: GROUP,
        idea: "Pairs of parents get five children spread by a Latin design, and others get one mutated variable. Points above the population's mean value are dropped, so the level set shrinks.",
        citation: "Our reconstruction from the abstract of Wang and Dang, \"An Evolutionary Algorithm for Global Optimization Based on Level-Set Evolution and Latin Squares\", 2007; not the authors' method",
        parameters: &[
            population_size(2, 100).help("The most points that are kept. At least half as many always are."),
            Parameter::integer("pairs", "Pairs", 1, 100, 10).help("Pairs of parents per generation."),
            Parameter::integer("mutants", "Mutants", 0, 500, 20).help("Mutated copies per generation."),
        ],
    },
    abilities: Abilities::SINGLE,
    build: |settings, task| {
        Ok(Box::new(LevelSet {
            size: settings.count("pop"),
            pairs: settings.count("pairs"),
            mutants: settings.count("mutants"),
            members: task.empty_population(),
            pool: task.empty_population(),
            ranking: Vec::new(),
        }))
    },
};

#[derive(Clone)]
struct LevelSet {
    size: usize,
    pairs: usize,
    mutants: usize,
    /// Best first.
    members: Population,
    /// The last generation's members, then their offspring.
    pool: Population,
    /// The pool's indices, best first.
    ranking: Vec<usize>,
}

impl LevelSet {
    fn cross(&mut self, rng: &mut Rng) {
        let first = rng.below(self.members.len());
        let (from, to) =
            (self.members.x.row(first), self.members.x.row(rng.below_except(self.members.len(), first)));
        let eldest = self.pool.len();
        for _ in PLACES {
            self.pool.push_unevaluated(from);
        }
        let mut places = PLACES;
        for variable in 0..from.len() {
            rng.shuffle(&mut places);
            for (child, place) in places.iter().enumerate() {
                self.pool.x.row_mut(eldest + child)[variable] += place * (to[variable] - from[variable]);
            }
        }
    }

    fn mutate(&mut self, space: &Space, rng: &mut Rng) {
        let mutant = self.pool.push_unevaluated(self.members.x.row(rng.below(self.members.len())));
        let variable = rng.below(mutant.len());
        let scale = space.variables()[variable].width() * pow(10.0, rng.between(-2.5, -0.5));
        mutant[variable] += scale * rng.normal();
    }
}

impl Algorithm for LevelSet {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let count = self.members.len();
        let mut level = f64::INFINITY;
        self.pool.clear();
        if count == 0 {
            self.pool.push_uniform(self.size, evaluator.space(), rng);
        } else {
            level = (0..count).map(|member| self.members.fitness(member).penalised() / count as f64).sum();
            self.pool.extend(&self.members);
            (0..self.pairs).for_each(|_| self.cross(rng));
            (0..self.mutants).for_each(|_| self.mutate(evaluator.space(), rng));
        }
        self.ranking.clear();
        evaluator.evaluate_from(&mut self.pool, count)?;
        self.pool.rank_by_fitness(&mut self.ranking);
        let below =
            self.ranking.iter().filter(|&&index| self.pool.fitness(index).penalised() <= level).count();
        let kept = below.clamp(self.size.div_ceil(2), self.size).min(self.pool.len());
        self.members.gather(&self.pool, &self.ranking[..kept]);
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.members.elite()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.members)
    }

    fn draw(&self, sketch: &mut Sketch) {
        let dropped = self.ranking.iter().skip(self.members.len()).map(|&index| self.pool.x.row(index));
        sketch.add(Plane::Decision, Shape::Points, Role::Faint, "dropped", dropped);
    }
}
