//! GL-25: a steady-state genetic algorithm with parent-centric crossover, global first and local after.

use super::GROUP;
use crate::algorithm::operator::gaussian::Ranges;
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, population_size};
use crate::catalog::{About, Parameter};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::Rng;

const SUITORS: usize = 5;
const CHILDREN_PER_STEP: usize = 50;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "gl25",
        name: "GL-25",
        group: GROUP,
        idea: "Breeds each child around a mother, as widely as a distant father suggests. Many members are mothers at first, and only the very best later.",
        citation: "García-Martínez, Lozano, Herrera, Molina and Sánchez, \"Global and Local Real-Coded Genetic Algorithms Based on Parent-Centric Crossover Operators\", 2008",
        parameters: &[
            population_size(2, 400).help("Members in the global phase."),
            population_size_as("mothers", "Mothers", 1)
                .rule("half the population", |settings, _| settings.real("pop") / 2.0)
                .help("How many of the best members may be mothers in the global phase."),
            Parameter::real("global", "Global share", 0.0, 1.0, 0.25)
                .help("The share of the budget that the global phase takes."),
            population_size_as("local-pop", "Local population", 2)
                .rule("a quarter of the population", |settings, _| settings.real("pop") / 4.0)
                .help("How many of the best members go on to the local phase."),
            population_size_as("local-mothers", "Local mothers", 1)
                .default(5.0)
                .help("How many of the best members may be mothers in the local phase."),
            Parameter::real("spread", "Crossover spread", 0.0, 10.0, 0.8)
                .help("How far from its mother a child may lie, as a share of her distance from the father."),
        ],
    },
    abilities: Abilities::SINGLE,
    build: |settings, task| {
        Ok(Box::new(Gl25 {
            size: settings.count("pop"),
            mothers: settings.count("mothers"),
            local: Some(LocalPhase {
                start: settings.real("global"),
                size: settings.count("local-pop"),
                mothers: settings.count("local-mothers"),
            }),
            spread: settings.real("spread"),
            ranges: Ranges::new(&task.space),
            members: task.empty_population(),
            child: task.empty_population(),
            ranking: Vec::new(),
            uses: Vec::new(),
        }))
    },
};

const fn population_size_as(key: &'static str, name: &'static str, min: u64) -> Parameter {
    Parameter { key, name, ..population_size(min, min) }
}

#[derive(Clone)]
struct LocalPhase {
    start: f64,
    size: usize,
    mothers: usize,
}

#[derive(Clone)]
struct Gl25 {
    size: usize,
    mothers: usize,
    /// Until it begins.
    local: Option<LocalPhase>,
    spread: f64,
    ranges: Ranges,
    members: Population,
    child: Population,
    /// The members, best first.
    ranking: Vec<usize>,
    /// How often each was a mother, in the order of `ranking`.
    uses: Vec<u64>,
}

impl Gl25 {
    fn begin(&mut self, local: &LocalPhase) {
        self.ranking.truncate(local.size);
        self.uses.truncate(local.size);
        self.members = self.members.select(&self.ranking);
        self.members.rank_by_fitness(&mut self.ranking);
        self.mothers = local.mothers;
    }

    fn breed(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let least_used = self.uses.iter().take(self.mothers).enumerate().min_by_key(|&(_, &uses)| uses);
        let rank = least_used.map_or(0, |(rank, _)| rank);
        self.uses[rank] += 1;
        let mother = self.members.x.row(self.ranking[rank]);
        let (mut father, mut farthest) = (mother, 0.0);
        for _ in 0..SUITORS {
            let suitor = self.members.x.row(rng.below(self.members.len()));
            let distance = self.ranges.squared_distance(mother, suitor);
            if distance > farthest {
                (father, farthest) = (suitor, distance);
            }
        }
        let space = evaluator.space();
        self.child.clear();
        for (variable, gene) in self.child.push_unevaluated(mother).iter_mut().enumerate() {
            let reach = self.spread * (*gene - father[variable]).abs();
            let (lo, hi) = (*gene - reach, *gene + reach);
            *gene = if space.is_bounded() {
                rng.between(lo.max(space.lower()[variable]), hi.min(space.upper()[variable]))
            } else {
                rng.between(lo, hi)
            };
        }
        evaluator.evaluate_all(&mut self.child)
    }

    fn replace_worst(&mut self) {
        let fitness = self.child.fitness(0);
        let rank = self.ranking.partition_point(|&member| self.members.fitness(member) <= fitness);
        if rank < self.ranking.len() {
            self.ranking[rank..].rotate_right(1);
            self.uses[rank..].rotate_right(1);
            self.uses[rank] = 0;
            self.members.replace(self.ranking[rank], &self.child, 0);
        }
    }
}

impl Algorithm for Gl25 {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        if self.members.is_empty() {
            self.members.push_uniform(self.size, evaluator.space(), rng);
            evaluator.evaluate_all(&mut self.members)?;
            self.members.rank_by_fitness(&mut self.ranking);
            self.uses.resize(self.members.len(), 0);
            return Ok(());
        }
        for _ in 0..CHILDREN_PER_STEP {
            if let Some(local) = self.local.take_if(|local| evaluator.progress() >= local.start) {
                self.begin(&local);
            }
            self.breed(evaluator, rng)?;
            self.replace_worst();
        }
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.members.elite()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.members)
    }
}
