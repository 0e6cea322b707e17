//! Differential evolution with one difference and binomial crossover: DE/rand/1/bin by default.

mod story;

use super::trial::{bounce_back, cross_with_parent};
use crate::algorithm::quantity::{self, Quantities};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Role, Sketch, Story, population_size};
use crate::catalog::{About, Parameter};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::{Matrix, Rng};
use crate::problem::{Domain, Space};

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "de",
        name: "Differential evolution",
        group: super::GROUP,
        idea: "Adds the scaled difference of two members to a third, so steps shrink as the population closes in. Each trial replaces its own parent unless it is worse.",
        citation: "Storn and Price, \"Differential Evolution: A Simple and Efficient Heuristic for Global Optimization over Continuous Spaces\", 1997. The rule for categorical variables is ours",
        parameters: &[
            population_size(4, 100),
            Parameter::real("f", "Scale factor", 0.0, 2.0, 0.5).help("What the difference is multiplied by."),
            Parameter::real("cr", "Crossover probability", 0.0, 1.0, 0.9)
                .help("The chance that a variable comes from the mutant. Low values suit variables that act independently."),
            Parameter::choice("base", "Base point", &["rand", "best", "current-to-best"])
                .help("What the difference is added to: a random member, the best one, or the parent moved toward the best."),
        ],
    },
    abilities: Abilities::SINGLE.discrete().orders_by_rank(),
    build: |settings, task| {
        let base = match settings.text("base") {
            "best" => Base::Best,
            "current-to-best" => Base::CurrentToBest,
            _ => Base::Random,
        };
        Ok(Box::new(De {
            size: settings.count("pop"),
            scale: settings.real("f"),
            crossover_rate: settings.real("cr"),
            base,
            members: task.empty_population(),
            trials: task.empty_population(),
            moves: Matrix::new(task.variables()),
            moved: Vec::new(),
            donors: Vec::new(),
        }))
    },
};

#[derive(Clone, Copy)]
enum Base {
    Random,
    Best,
    CurrentToBest,
}

#[derive(Clone)]
struct De {
    size: usize,
    scale: f64,
    crossover_rate: f64,
    base: Base,
    members: Population,
    /// One for each member.
    trials: Population,
    /// The last generation's replacements, in pairs: from, to.
    moves: Matrix,
    /// The members that made those moves.
    moved: Vec<usize>,
    /// For each trial: the leader, and the two ends of the difference.
    donors: Vec<[usize; 3]>,
}

/// Three different members, none of them `parent`.
fn three_others(size: usize, parent: usize, rng: &mut Rng) -> [usize; 3] {
    let mut chosen = [parent; 3];
    for place in 0..3 {
        while chosen[place] == parent || chosen[..place].contains(&chosen[place]) {
            chosen[place] = rng.below(size);
        }
    }
    chosen
}

impl De {
    fn make_trial(&mut self, parent: usize, best: usize, space: &Space, rng: &mut Rng) {
        let [random, plus, minus] = three_others(self.size, parent, rng);
        // The base lies `pull` of the way from the parent to `leader`.
        let (leader, pull) = match self.base {
            Base::Random => (random, 1.0),
            Base::Best => (best, 1.0),
            Base::CurrentToBest => (best, self.scale),
        };
        self.donors.push([leader, plus, minus]);
        let (variables, scale) = (space.dimension(), self.scale);
        let [own, leader, plus, minus] =
            [parent, leader, plus, minus].map(|index| &self.members.x.row(index)[..variables]);
        let trial = &mut self.trials.x.row_mut(parent)[..variables];
        for index in 0..variables {
            trial[index] =
                (1.0 - pull) * own[index] + pull * leader[index] + scale * (plus[index] - minus[index]);
        }
        bounce_back(trial, own, space);
        if !space.is_continuous() {
            for (index, variable) in space.variables().iter().enumerate() {
                if variable.domain == Domain::Categorical {
                    let base = if rng.chance(pull) { leader[index] } else { own[index] };
                    trial[index] = mutated_category(base, [plus[index], minus[index]], self.scale, rng);
                }
            }
        }
        cross_with_parent(trial, own, self.crossover_rate, rng);
    }

    fn select(&mut self) {
        self.moves.clear();
        self.moved.clear();
        for index in 0..self.trials.len() {
            if self.trials.fitness(index) <= self.members.fitness(index) {
                self.moves.push(self.members.x.row(index));
                self.moves.push(self.trials.x.row(index));
                self.moved.push(index);
                self.members.replace(index, &self.trials, index);
            }
        }
    }
}

/// Categories have no difference to scale. Where the pair disagrees, the base changes to another of
/// their values with a chance of `scale`; so change dies down as the population agrees, as for numbers.
fn mutated_category(base: f64, [plus, minus]: [f64; 2], scale: f64, rng: &mut Rng) -> f64 {
    match plus != minus && rng.chance(scale) {
        true if plus == base => minus,
        true => plus,
        false => base,
    }
}

impl Algorithm for De {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let Some(best) = self.members.best() else {
            self.members.push_uniform(self.size, evaluator.space(), rng);
            return evaluator.evaluate_all(&mut self.members);
        };
        self.trials.clear();
        self.trials.extend(&self.members);
        self.donors.clear();
        (0..self.size).for_each(|parent| self.make_trial(parent, best, evaluator.space(), rng));
        evaluator.evaluate_all(&mut self.trials)?;
        self.select();
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.members.elite()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.members)
    }

    fn draw(&self, sketch: &mut Sketch) {
        sketch.add(Plane::Decision, Shape::Segments, Role::Trail, "Accepted moves", self.moves.rows());
    }

    fn explain(&self, story: &mut Story) {
        story.follows = true;
        if !self.trials.is_empty() {
            self.tell_last_generation(story);
        }
    }

    fn quantities(&self, quantities: &mut Quantities) {
        quantities.add(quantity::SUCCESS_RATE, self.moved.len() as f64 / self.trials.len() as f64);
        quantities.add(quantity::SCALE_FACTOR, self.scale);
        quantities.add(quantity::CROSSOVER_RATE, self.crossover_rate);
    }
}
