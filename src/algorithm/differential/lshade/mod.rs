//! L-SHADE: current-to-pbest/1/bin with an archive, a memory of successful parameters, and a population
//! that shrinks linearly with the evaluations spent.

mod history;

use history::{Controls, SuccessHistory};

use super::trial::{bounce_back, cross_with_parent};
use crate::algorithm::quantity::{self, Quantities};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{
    Abilities, Algorithm, AlgorithmEntry, MOST_VALUES, Role, Sketch, Task, check_size, population_size,
};
use crate::catalog::{About, Parameter, Settings};
use crate::error::Result;
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::{Matrix, Rng};
use crate::problem::Space;

/// The fewest members with which the mutation works.
const LAST_SIZE: usize = 4;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "lshade",
        name: "L-SHADE",
        group: super::GROUP,
        idea: "Pulls each member towards one of the best and adds a difference of two others. It remembers which step lengths and crossover rates worked, and drops its worst members as the budget runs down.",
        citation: "Tanabe and Fukunaga, \"Improving the Search Performance of SHADE Using Linear Population Size Reduction\", 2014",
        parameters: &[
            population_size(LAST_SIZE as u64, 180)
                .rule("18 n, or less above 300 variables", |_, sizes| {
                    let variables = sizes.variables as f64;
                    18.0 * variables.min(90_000.0 / variables)
                })
                .help("The size of the first population. It falls to 4 by the end of the budget."),
            Parameter::real("p", "Share of leaders", 0.0, 1.0, 0.11)
                .help("Each member is pulled towards one of this share of the best members, and of at least two."),
            Parameter::real("archive", "Archive size", 0.0, 10.0, 2.6)
                .help("How many replaced parents are kept to form differences with, as a multiple of the population."),
            Parameter::integer("memory", "Memory size", 1, 1_000, 6)
                .help("How many generations' successful scale factors and crossover rates are remembered."),
        ],
    },
    abilities: Abilities::SINGLE,
    build: |settings, task| Ok(Box::new(Lshade::new(settings, task)?)),
};

#[derive(Clone)]
struct Lshade {
    first_size: usize,
    leader_share: f64,
    archive_ratio: f64,
    history: SuccessHistory,
    /// Best first.
    members: Population,
    /// One for each member, with the controls that made it.
    trials: Population,
    controls: Vec<Controls>,
    archive: Matrix,
    ranking: Vec<usize>,
}

impl Lshade {
    fn new(settings: &Settings, task: &Task) -> Result<Self> {
        let (first_size, archive_ratio) = (settings.count("pop"), settings.real("archive"));
        let archive_size = (archive_ratio * first_size as f64) as usize;
        check_size(
            "archive times population times variables",
            &[archive_size, task.variables()],
            MOST_VALUES,
        )?;
        Ok(Self {
            first_size,
            leader_share: settings.real("p"),
            archive_ratio,
            history: SuccessHistory::new(settings.count("memory")),
            members: task.empty_population(),
            trials: task.empty_population(),
            controls: Vec::new(),
            archive: Matrix::new(task.variables()),
            ranking: Vec::new(),
        })
    }

    fn leaders(&self) -> usize {
        ((self.leader_share * self.members.len() as f64).round() as usize).max(2)
    }

    fn archive_capacity(&self) -> usize {
        (self.archive_ratio * self.members.len() as f64).round() as usize
    }

    fn make_trial(&mut self, parent: usize, leader: usize, space: &Space, rng: &mut Rng) {
        let Controls { scale, crossover_rate } = *self.controls.push_mut(self.history.draw(rng));
        let (size, variables) = (self.members.len(), space.dimension());
        let plus = rng.below_except(size, parent);
        let mut minus = parent;
        while minus == parent || minus == plus {
            minus = rng.below(size + self.archive.len());
        }
        let minus = if minus < size { self.members.x.row(minus) } else { self.archive.row(minus - size) };
        let [own, leader, plus] = [parent, leader, plus].map(|index| &self.members.x.row(index)[..variables]);
        let (minus, trial) = (&minus[..variables], &mut self.trials.x.row_mut(parent)[..variables]);
        for index in 0..variables {
            trial[index] = own[index] + scale * ((leader[index] - own[index]) + (plus[index] - minus[index]));
        }
        cross_with_parent(trial, own, crossover_rate, rng);
        bounce_back(trial, own, space);
    }

    fn select(&mut self, rng: &mut Rng) {
        let capacity = self.archive_capacity();
        for index in 0..self.trials.len() {
            let (trial, parent) = (self.trials.fitness(index), self.members.fitness(index));
            if trial < parent {
                self.history.note(self.controls[index], parent, trial);
                let replaced = self.members.x.row(index);
                if self.archive.len() < capacity {
                    self.archive.push(replaced);
                } else if capacity > 0 {
                    self.archive.row_mut(rng.below(capacity)).copy_from_slice(replaced);
                }
            }
            if trial <= parent {
                self.members.replace(index, &self.trials, index);
            }
        }
        self.history.end_generation();
    }

    /// Sorts the members, drops the worst down to the planned size, and drops random points of the archive.
    fn shrink(&mut self, progress: f64, rng: &mut Rng) {
        let planned = self.first_size as f64 - progress * (self.first_size - LAST_SIZE) as f64;
        self.members.rank_by_fitness(&mut self.ranking);
        self.ranking.truncate(planned.round() as usize);
        self.trials.gather(&self.members, &self.ranking);
        std::mem::swap(&mut self.members, &mut self.trials);
        for last in (self.archive_capacity()..self.archive.len()).rev() {
            let dropped = rng.below(last + 1);
            if dropped < last {
                let (target, source) = self.archive.two_rows_mut(dropped, last);
                target.copy_from_slice(source);
            }
            self.archive.truncate(last);
        }
    }
}

impl Algorithm for Lshade {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        if self.members.is_empty() {
            self.members.push_uniform(self.first_size, evaluator.space(), rng);
            evaluator.evaluate_all(&mut self.members)?;
            self.shrink(0.0, rng);
            return Ok(());
        }
        self.trials.clear();
        self.trials.extend(&self.members);
        self.controls.clear();
        let leaders = self.leaders();
        for parent in 0..self.members.len() {
            self.make_trial(parent, rng.below(leaders), evaluator.space(), rng);
        }
        evaluator.evaluate_all(&mut self.trials)?;
        self.select(rng);
        self.shrink(evaluator.progress(), rng);
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.members.elite()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.members)
    }

    fn draw(&self, sketch: &mut Sketch) {
        sketch.add(
            Plane::Decision,
            Shape::Points,
            Role::Faint,
            "Archive of replaced parents",
            self.archive.rows(),
        );
        sketch.add(
            Plane::Decision,
            Shape::Points,
            Role::Focus,
            "Leaders",
            self.members.x.rows().take(self.leaders()),
        );
    }

    fn quantities(&self, quantities: &mut Quantities) {
        let controls = || self.controls.iter();
        quantities.add(quantity::SCALE_FACTOR, quantity::average(controls().map(|used| used.scale)));
        quantities
            .add(quantity::CROSSOVER_RATE, quantity::average(controls().map(|used| used.crossover_rate)));
        quantities.add(quantity::POPULATION_SIZE, self.members.len() as f64);
    }
}
