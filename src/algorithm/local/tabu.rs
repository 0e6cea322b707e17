//! Tabu search over real variables: a ball around each point just left is forbidden.

use super::GROUP;
use crate::algorithm::operator::gaussian::{AdaptiveStep, EPOCH, FIRST_STEP, Ranges, SHRINK};
use crate::algorithm::operator::memory::{BestSeen, Trail};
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
                .help("Points tried in each iteration."),
            Parameter::integer("tenure", "Tabu list length", 0, 100, 5).help(
                "How many of the last points are forbidden, each with everything within one step size of it.",
            ),
            FIRST_STEP,
            SHRINK,
            EPOCH,
        ],
    },
    abilities: Abilities::SINGLE,
    build: |settings, task| {
        let neighbour_count = settings.count("neighbours");
        check_size("neighbours times variables", &[neighbour_count, task.variables()], MOST_VALUES)?;
        Ok(Box::new(Tabu {
            neighbour_count,
            tenure: settings.count("tenure"),
            step: AdaptiveStep::new(settings, 1.0),
            ranges: Ranges::new(&task.space),
            current: task.empty_population(),
            neighbours: task.empty_population(),
            forbidden: Matrix::new(task.variables()),
            oldest: 0,
            best: BestSeen::new(task),
            trail: Trail::new(task.variables(), 1),
        }))
    },
};

#[derive(Clone)]
struct Tabu {
    neighbour_count: usize,
    tenure: usize,
    step: AdaptiveStep,
    ranges: Ranges,
    current: Population,
    neighbours: Population,
    /// A ring of the last points left.
    forbidden: Matrix,
    oldest: usize,
    best: BestSeen,
    trail: Trail,
}

impl Tabu {
    fn is_allowed(&self, x: &[f64]) -> bool {
        self.forbidden.rows().all(|left| self.ranges.squared_distance(x, left) >= square(self.step.size))
    }

    fn move_to(&mut self, neighbour: usize) {
        for left in self.current.x.rows() {
            if self.forbidden.len() < self.tenure {
                self.forbidden.push(left);
            } else if self.tenure > 0 {
                self.forbidden.row_mut(self.oldest).copy_from_slice(left);
                self.oldest = (self.oldest + 1) % self.tenure;
            }
        }
        self.current.gather(&self.neighbours, &[neighbour]);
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
                self.ranges.mutate(x, self.step.size, evaluator.space(), rng);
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
        if let Some(neighbour) = chosen {
            self.move_to(neighbour);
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
}
