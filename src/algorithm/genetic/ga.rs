//! A real-coded genetic algorithm with the operators of MATLAB's `ga`, which the RWBS paper runs:
//! rank scaling, stochastic universal sampling, uniform crossover, Gaussian mutation and elites.

use crate::algorithm::operator::discrete::{CategoryMutation, round_at_random};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Role, Sketch, Solver, Task, population_size};
use crate::catalog::{About, Parameter, Settings};
use crate::error::{Result, refuse};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::Rng;
use crate::problem::{Domain, Space};

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "ga",
        name: "Genetic algorithm",
        group: super::GROUP,
        idea: "Better-ranked points become parents more often. Most children mix two parents' variables, the rest are mutants, and the best few points always survive.",
        citation: "Goldberg, \"Genetic Algorithms in Search, Optimization and Machine Learning\", 1989, with the operators of MATLAB's ga. The mutation's size and its discrete forms are ours",
        parameters: &[
            population_size(2, 100),
            Parameter::integer("elites", "Elites", 1, 10_000, 2)
                .rule("2, or 1 in a population of 2", |settings, _| (settings.real("pop") - 1.0).min(2.0))
                .help("How many of the best points survive unchanged."),
            Parameter::real("crossover", "Crossover share", 0.0, 1.0, 0.8)
                .help("The share of the children that mix two parents. The others are mutants of one."),
            Parameter::real("sigma", "Mutation size", 0.0, 10.0, 0.1)
                .help("A mutation's standard deviation as a share of the variable's range. It shrinks to 0 as the budget is spent."),
        ],
    },
    abilities: Abilities::SINGLE.discrete(),
    build: Ga::build,
};

#[derive(Clone)]
struct Ga {
    size: usize,
    elites: usize,
    crossings: usize,
    mutation_size: f64,
    category_mutation: CategoryMutation,
    /// Elites, then crossed children, then mutants.
    members: Population,
    /// The generation before, best first.
    ranked: Population,
    order: Vec<usize>,
    /// Ranks: one for each mutant, then two for each crossing.
    parents: Vec<usize>,
}

impl Ga {
    fn build(settings: &Settings, task: &Task) -> Result<Box<dyn Solver>> {
        let (size, elites) = (settings.count("pop"), settings.count("elites"));
        if elites >= size {
            refuse!("elites must be below pop, {size}, to leave room for children, not {elites}");
        }
        Ok(Box::new(Self {
            size,
            elites,
            crossings: (settings.real("crossover") * (size - elites) as f64 + 0.5) as usize,
            mutation_size: settings.real("sigma"),
            category_mutation: CategoryMutation::new(&task.space),
            members: task.empty_population(),
            ranked: task.empty_population(),
            order: Vec::new(),
            parents: Vec::new(),
        }))
    }

    fn mutants(&self) -> usize {
        self.size - self.elites - self.crossings
    }

    fn rank(&mut self) {
        self.members.rank_by_fitness(&mut self.order);
        self.ranked.gather(&self.members, &self.order);
    }

    /// Evenly spaced pointers on a wheel where rank r has a share of 1/sqrt(r).
    fn select_parents(&mut self, rng: &mut Rng) {
        let share = |rank: usize| 1.0 / ((rank + 1) as f64).sqrt();
        let count = self.mutants() + 2 * self.crossings;
        let spacing = (0..self.ranked.len()).map(share).sum::<f64>() / count as f64;
        let (mut rank, mut pointer) = (0, rng.uniform() * spacing);
        self.parents.clear();
        for _ in 0..count {
            while pointer >= share(rank) && rank + 1 < self.ranked.len() {
                pointer -= share(rank);
                rank += 1;
            }
            self.parents.push(rank);
            pointer += spacing;
        }
        rng.shuffle(&mut self.parents);
    }

    fn breed(&mut self, space: &Space, mutation_size: f64, rng: &mut Rng) {
        let (mutated, crossed) = self.parents.split_at(self.mutants());
        self.members.clear();
        (0..self.elites).for_each(|rank| self.members.push_from(&self.ranked, rank));
        for &[mother, father] in crossed.as_chunks().0 {
            let child = self.members.push_unevaluated(self.ranked.x.row(mother));
            for (gene, &other) in child.iter_mut().zip(self.ranked.x.row(father)) {
                *gene = if rng.chance(0.5) { other } else { *gene };
            }
        }
        for &parent in mutated {
            let child = self.members.push_unevaluated(self.ranked.x.row(parent));
            for (gene, variable) in child.iter_mut().zip(space.variables()) {
                *gene = match variable.domain {
                    Domain::Categorical => self.category_mutation.apply(variable, *gene, rng),
                    _ => round_at_random(
                        variable,
                        *gene + mutation_size * variable.width() * rng.normal(),
                        rng,
                    ),
                };
            }
        }
    }
}

impl Algorithm for Ga {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        if self.members.is_empty() {
            self.members.push_uniform(self.size, evaluator.space(), rng);
            return evaluator.evaluate_all(&mut self.members);
        }
        self.rank();
        self.select_parents(rng);
        self.breed(evaluator.space(), self.mutation_size * (1.0 - evaluator.progress()), rng);
        evaluator.evaluate_from(&mut self.members, self.elites)
    }

    fn recommend(&self) -> Population {
        self.members.elite()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.members)
    }

    fn draw(&self, sketch: &mut Sketch) {
        if self.ranked.is_empty() {
            return;
        }
        let mutants = self.members.x.rows().skip(self.elites + self.crossings).zip(&self.parents);
        let moves = mutants.flat_map(|(child, &parent)| [self.ranked.x.row(parent), child]);
        sketch.add(Plane::Decision, Shape::Segments, Role::Jump, "Mutations", moves);
        sketch.add(
            Plane::Decision,
            Shape::Points,
            Role::Focus,
            "Elites",
            self.members.x.rows().take(self.elites),
        );
    }
}
