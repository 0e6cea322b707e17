//! A generational genetic algorithm. By default it has the operators of MATLAB's `ga`, which the RWBS paper runs:
//! rank scaling, stochastic universal sampling, uniform crossover, Gaussian mutation and elites.

mod story;

use super::breeding::{BIT_CROSSOVER, BIT_MUTATION, Breeding, REAL_CROSSOVER, REAL_MUTATION};
use super::selection::{SELECTION, Selection, TOURNAMENT_SIZE};
use crate::algorithm::operator::permutation::{ORDER_CROSSOVER, ORDER_MUTATION};
use crate::algorithm::quantity::{self, Quantities, Quantity};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{
    Abilities, Algorithm, AlgorithmEntry, Role, Sketch, Solver, Story, Task, population_size,
};
use crate::catalog::{About, Parameter, Settings};
use crate::error::{Result, refuse};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::Rng;
use crate::problem::Space;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "ga",
        name: "Genetic algorithm",
        group: super::GROUP,
        idea: "Better-ranked points become parents more often. Most children mix two parents' variables, the rest are mutants, and the best few points always survive.",
        citation: "Goldberg, \"Genetic Algorithms in Search, Optimization and Machine Learning\", 1989, with the operators of MATLAB's ga. The mutation's size and its discrete forms are ours",
        parameters: &[
            population_size(2, 100),
            Parameter::integer("elites", "Elites", 0, 10_000, 2)
                .rule("2, or 1 in a population of 2", |settings, _| (settings.real("pop") - 1.0).min(2.0))
                .help("How many of the best points survive unchanged."),
            Parameter::real("crossover", "Crossover share", 0.0, 1.0, 0.8)
                .help("The share of the children that mix two parents. The others are mutants of one."),
            Parameter::real("sigma", "Mutation size", 0.0, 10.0, 0.1)
                .help("A mutation's standard deviation as a share of the variable's range. It shrinks to 0 as the budget is spent."),
            SELECTION,
            TOURNAMENT_SIZE,
            REAL_CROSSOVER,
            REAL_MUTATION,
            BIT_CROSSOVER,
            BIT_MUTATION,
            ORDER_CROSSOVER,
            ORDER_MUTATION,
            Parameter::real("mutate", "Mutation after crossover", 0.0, 1.0, 0.0)
                .help("The chance that a child of two parents is mutated too."),
            Parameter::switch("variation", "Crossover and mutation", true)
                .help("When off, children are copies, which shows how fast selection alone lets the best take over."),
        ],
    },
    abilities: Abilities::SINGLE.discrete(),
    build: Ga::build,
};

const TAKEOVER: Quantity = Quantity::linear(
    "takeover",
    "Takeover",
    "The share of the population that are copies of its best member.",
);

#[derive(Clone)]
struct Ga {
    size: usize,
    elites: usize,
    crossings: usize,
    mutation_size: f64,
    /// The mutation size that the last generation used.
    shrunk_size: f64,
    selection: Selection,
    /// Absent when children are plain copies.
    breeding: Option<Breeding>,
    mutation_after_crossover: f64,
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
            shrunk_size: f64::NAN,
            selection: Selection::new(settings),
            breeding: settings.switch("variation").then(|| Breeding::new(settings, &task.space)),
            mutation_after_crossover: settings.real("mutate"),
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

    fn breed(&mut self, space: &Space, mutation_size: f64, rng: &mut Rng) {
        let (mutated, crossed) = self.parents.split_at(self.mutants());
        self.members.clear();
        (0..self.elites).for_each(|rank| self.members.push_from(&self.ranked, rank));
        for &[mother, father] in crossed.as_chunks().0 {
            let child = self.members.push_unevaluated(self.ranked.x.row(mother));
            let Some(breeding) = &self.breeding else { continue };
            breeding.cross(child, self.ranked.x.row(father), space, rng);
            if self.mutation_after_crossover > 0.0 && rng.chance(self.mutation_after_crossover) {
                breeding.mutate(child, mutation_size, space, rng);
            }
        }
        for &parent in mutated {
            let child = self.members.push_unevaluated(self.ranked.x.row(parent));
            self.breeding.iter().for_each(|breeding| breeding.mutate(child, mutation_size, space, rng));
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
        self.selection.pick(&self.ranked, self.mutants() + 2 * self.crossings, &mut self.parents, rng);
        self.shrunk_size = self.mutation_size * (1.0 - evaluator.progress());
        self.breed(evaluator.space(), self.shrunk_size, rng);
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

    fn explain(&self, story: &mut Story) {
        story.follows = true;
        if !self.ranked.is_empty() {
            self.tell_last_generation(story);
        }
    }

    fn quantities(&self, quantities: &mut Quantities) {
        if self.breeding.as_ref().is_some_and(Breeding::takes_gaussian_steps) {
            quantities.add(quantity::STEP_SIZE, self.shrunk_size);
        }
        let best = self.members.best().map(|best| self.members.x.row(best));
        quantities
            .add(TAKEOVER, quantity::average(self.members.x.rows().map(|x| f64::from(Some(x) == best))));
    }
}
