//! Tabu search. On real variables a ball around each point just left is forbidden. On discrete ones a move is
//! forbidden when it only brings back values just left, as in Taillard's "Robust Taboo Search", 1991.

use super::GROUP;
use crate::algorithm::operator::gaussian::{AdaptiveStep, EPOCH, FIRST_STEP, Ranges, SHRINK};
use crate::algorithm::operator::memory::{BestSeen, Trail};
use crate::algorithm::operator::neighbour::step_aside;
use crate::algorithm::operator::permutation::{Move, ORDER_MUTATION};
use crate::algorithm::quantity::{self, Quantities};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, MOST_VALUES, Role, Sketch, check_size};
use crate::catalog::{About, Parameter};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::{Matrix, Rng, square};

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "tabu",
        name: "Tabu search",
        group: GROUP,
        idea: "One point moves to the best of a few neighbours even if that is worse, but may not go back near the points it has just left.",
        citation: "Glover, \"Tabu Search, Part I\", 1989. Our reconstruction of the form in the NSA paper, with its settings.",
        parameters: &[
            Parameter::integer("neighbours", "Neighbours", 1, 1_000, 5)
                .help("Points tried in each iteration. On discrete variables it tries up to four such lots for each variable, and stops at one that improves."),
            Parameter::integer("tenure", "Tabu list length", 0, 100, 5).help(
                "How many of the last points are forbidden, each with everything within one step size of it.",
            ),
            FIRST_STEP,
            SHRINK,
            EPOCH,
            ORDER_MUTATION,
        ],
    },
    abilities: Abilities::SINGLE.discrete(),
    build: |settings, task| {
        let neighbour_count = settings.count("neighbours");
        check_size("neighbours times variables", &[neighbour_count, task.variables()], MOST_VALUES)?;
        Ok(Box::new(Tabu {
            neighbour_count,
            discrete: !task.space.is_continuous(),
            reorder: Move::new(settings),
            candidate: task.empty_population(),
            lots: 0,
            tenure: settings.count("tenure"),
            step: AdaptiveStep::new(settings, 1.0),
            ranges: Ranges::new(&task.space),
            current: task.empty_population(),
            neighbours: task.empty_population(),
            forbidden: Matrix::new(task.variables()),
            best: BestSeen::new(task),
            trail: Trail::new(task.variables(), 1),
        }))
    },
};

const MOST_LOTS_PER_VARIABLE: usize = 4;

#[derive(Clone)]
struct Tabu {
    neighbour_count: usize,
    discrete: bool,
    reorder: Move,
    /// The best allowed neighbour in the lots that were tried since the last move.
    candidate: Population,
    lots: usize,
    tenure: usize,
    step: AdaptiveStep,
    ranges: Ranges,
    current: Population,
    neighbours: Population,
    /// The last points left, oldest first.
    forbidden: Matrix,
    best: BestSeen,
    trail: Trail,
}

impl Tabu {
    fn is_allowed(&self, x: &[f64]) -> bool {
        if self.discrete {
            let is_new = |index: usize| {
                self.forbidden.rows().chain(self.current.x.rows()).all(|left| left[index] != x[index])
            };
            return (0..x.len()).any(is_new);
        }
        self.forbidden.rows().all(|left| self.ranges.squared_distance(x, left) >= square(self.step.size))
    }

    /// Few of a discrete point's neighbours are good, so the best of one lot would be a random walk.
    fn has_looked_enough(&self) -> bool {
        !self.discrete
            || self.current.is_empty()
            || self.candidate.fitness(0) < self.current.fitness(0)
            || self.has_tried_all_lots()
    }

    fn has_tried_all_lots(&self) -> bool {
        self.lots >= MOST_LOTS_PER_VARIABLE * self.current.x.columns()
    }

    fn move_to_candidate(&mut self) {
        self.current.x.rows().for_each(|left| self.forbidden.push(left));
        if self.forbidden.len() > self.tenure {
            self.forbidden.remove_row(0);
        }
        self.current.gather(&self.candidate, &[0]);
        self.candidate.clear();
        self.lots = 0;
        self.trail.visit(self.current.x.row(0));
    }
}

impl Algorithm for Tabu {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        self.neighbours.clear();
        if self.current.is_empty() {
            self.neighbours.push_uniform(1, evaluator.space(), rng);
        } else {
            for _ in 0..self.neighbour_count {
                let x = self.neighbours.push_unevaluated(self.current.x.row(0));
                step_aside(x, (&self.ranges, self.step.size), self.reorder, evaluator.space(), rng);
            }
        }
        evaluator.evaluate_all(&mut self.neighbours)?;
        // A new best is taken even if it is tabu.
        let new_best = self.best.update(&self.neighbours);
        let chosen = (0..self.neighbours.len())
            .filter(|&index| new_best || self.is_allowed(self.neighbours.x.row(index)))
            .min_by(|&a, &b| self.neighbours.fitness(a).order(&self.neighbours.fitness(b)));
        if !self.current.is_empty() {
            self.step.record(new_best);
            self.step.adapt();
        }
        let is_better = |&index: &usize| {
            self.candidate.is_empty() || self.neighbours.fitness(index) < self.candidate.fitness(0)
        };
        if let Some(neighbour) = chosen.filter(is_better) {
            self.candidate.gather(&self.neighbours, &[neighbour]);
        }
        self.lots += 1;
        if !self.candidate.is_empty() && self.has_looked_enough() {
            self.move_to_candidate();
        } else if self.discrete && self.has_tried_all_lots() && !self.forbidden.is_empty() {
            // Every move was tabu, and the list would stay as it is without one.
            self.forbidden.remove_row(0);
            self.lots = 0;
        }
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.best.point()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.neighbours)
    }

    fn draw(&self, sketch: &mut Sketch) {
        for left in self.forbidden.rows() {
            self.ranges.outline(sketch, Role::Faint, "Tabu", left, self.step.size);
        }
        for x in self.current.x.rows() {
            self.trail.draw(sketch, Role::Trail, x);
            self.ranges.outline(sketch, Role::Model, "Search distribution", x, self.step.size);
        }
    }

    fn quantities(&self, quantities: &mut Quantities) {
        if !self.discrete {
            quantities.add(quantity::STEP_SIZE, self.step.size);
        }
        quantities.add(quantity::SUCCESS_RATE, self.step.success_rate);
    }
}
