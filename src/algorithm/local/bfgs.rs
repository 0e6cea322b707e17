//! Multi-start BFGS: quasi-Newton descents from uniform points, projected on the box.

use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Role, Sketch, Solver, Task};
use crate::catalog::{About, Parameter, Settings};
use crate::error::{Result, refuse};
use crate::evaluate::{Evaluator, Fitness, Population, Stop};
use crate::math::{Matrix, Rng, dot};
use crate::problem::Space;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "bfgs",
        name: "Multi-start BFGS",
        group: super::GROUP,
        idea: "Walks downhill from a random point, learning the curvature from how the gradient changes, and starts afresh when it reaches the bottom.",
        citation: "Nocedal and Wright, \"Numerical Optimization\", 2006, chapter 6. The line search and the rules for starting afresh are ours",
        parameters: &[
            Parameter::real("tolerance", "Tolerance", 0.0, 1.0, 1e-6).help(
                "A descent ends when the gradient or the step is no larger than this in every variable.",
            ),
            Parameter::integer("descent", "Evaluations per descent", 1, 1_000_000_000, 1)
                .rule("100 n", |_, sizes| 100.0 * sizes.variables as f64)
                .help("A descent also ends once it has used this many evaluations."),
        ],
    },
    abilities: Abilities::SINGLE.gradients(),
    build: Bfgs::build,
};

/// The inverse Hessian takes 32 MB at this size.
const MOST_VARIABLES: usize = 2_000;
const LONGEST_PATH: usize = 100;
/// A step is accepted when it gains this share of what the gradient promised (Armijo's rule).
const ENOUGH_GAIN: f64 = 1e-4;
/// A step that gains this share has met no curvature yet, and is doubled.
const STRAIGHT_GAIN: f64 = 0.95;
const MOST_DOUBLINGS: u32 = 30;

#[derive(Clone)]
struct Bfgs {
    tolerance: f64,
    evaluations_per_descent: u64,
    /// The evaluations that remained when this descent began; `None` when a new one is due.
    began_with: Option<u64>,
    best: Population,
    current: Population,
    /// Points of this descent, at most [`LONGEST_PATH`] of the latest.
    path: Matrix,
    /// Means nothing until `has_curvature`.
    inverse_hessian: Matrix,
    has_curvature: bool,
    /// One row.
    gradient: Matrix,
    gradient_change: Vec<f64>,
    direction: Vec<f64>,
    trial: Vec<f64>,
    /// The last accepted step.
    moved: Vec<f64>,
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |largest, value| value.abs().max(largest))
}

fn keep_only(population: &mut Population, x: &[f64], fitness: Fitness) {
    population.clear();
    population.push(x, &[fitness.value], fitness.violation);
}

/// Zeroes the parts of `vector` along which `sign` times it would leave the box at `x`.
fn drop_blocked(vector: &mut [f64], sign: f64, x: &[f64], space: &Space) {
    for ((part, &x), variable) in vector.iter_mut().zip(x).zip(space.variables()) {
        let blocked = if sign * *part < 0.0 { x <= variable.lo } else { x >= variable.hi };
        if blocked && space.is_bounded() {
            *part = 0.0;
        }
    }
}

impl Bfgs {
    fn build(settings: &Settings, task: &Task) -> Result<Box<dyn Solver>> {
        let variables = task.variables();
        if variables > MOST_VARIABLES {
            refuse!("it keeps an n by n matrix, so n is limited to {MOST_VARIABLES}, not {variables}");
        }
        Ok(Box::new(Self {
            tolerance: settings.real("tolerance"),
            evaluations_per_descent: settings.real("descent") as u64,
            began_with: None,
            best: task.empty_population(),
            current: task.empty_population(),
            path: Matrix::new(variables),
            inverse_hessian: Matrix::zeros(variables, variables),
            has_curvature: false,
            gradient: Matrix::zeros(1, variables),
            gradient_change: vec![0.0; variables],
            direction: vec![0.0; variables],
            trial: vec![0.0; variables],
            moved: vec![0.0; variables],
        }))
    }

    fn evaluate_trial(&mut self, evaluator: &mut Evaluator) -> Result<Fitness, Stop> {
        let fitness = evaluator.fitness(&mut self.trial)?;
        if self.best.is_empty() || fitness < self.best.fitness(0) {
            keep_only(&mut self.best, &self.trial, fitness);
        }
        Ok(fitness)
    }

    fn begin(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let remaining = evaluator.remaining();
        evaluator.space().sample(&mut self.trial, rng);
        let fitness = self.evaluate_trial(evaluator)?;
        keep_only(&mut self.current, &self.trial, fitness);
        self.path.clear();
        self.path.push(&self.trial);
        self.has_curvature = false;
        self.began_with = fitness.penalised().is_finite().then_some(remaining);
        Ok(())
    }

    /// Takes one quasi-Newton step, and returns whether the descent can go on.
    fn descend(&mut self, evaluator: &mut Evaluator) -> Result<bool, Stop> {
        let x = self.current.x.row(0);
        self.gradient_change.copy_from_slice(self.gradient.row(0));
        evaluator.gradient(x, self.current.f.row(0), self.current.violation[0], &mut self.gradient)?;
        drop_blocked(self.gradient.row_mut(0), -1.0, x, evaluator.space());
        if largest(self.gradient.row(0)) <= self.tolerance {
            return Ok(false);
        }
        if self.path.len() > 1 {
            self.gradient_change
                .iter_mut()
                .zip(self.gradient.row(0))
                .for_each(|(old, new)| *old = new - *old);
            self.learn_curvature();
        }
        self.aim(evaluator.space());
        self.search_line(evaluator)
    }

    /// The BFGS update of the inverse Hessian. Skipped where the function curves downward.
    fn learn_curvature(&mut self) {
        let (step, change) = (&self.moved, &self.gradient_change);
        let curvature = dot(step, change);
        if !curvature.is_finite() || curvature <= 1e-12 * largest(step) * largest(change) {
            return;
        }
        if !std::mem::replace(&mut self.has_curvature, true) {
            // Starting from the measured scale makes the method blind to the objective's units.
            let scale = curvature / dot(change, change);
            self.inverse_hessian.values_mut().fill(0.0);
            self.inverse_hessian.rows_mut().enumerate().for_each(|(index, row)| row[index] = scale);
        }
        let predicted = &mut self.direction;
        predicted
            .iter_mut()
            .zip(self.inverse_hessian.rows())
            .for_each(|(part, row)| *part = dot(row, change));
        let stretch = 1.0 + dot(change, predicted) / curvature;
        for (index, row) in self.inverse_hessian.rows_mut().enumerate() {
            let along_step = (stretch * step[index] - predicted[index]) / curvature;
            let along_predicted = step[index] / curvature;
            for ((entry, step), predicted) in row.iter_mut().zip(step).zip(&*predicted) {
                *entry += along_step * step - along_predicted * predicted;
            }
        }
    }

    /// Falls back on steepest descent, with a step of at most 1, when the model does not lead downhill.
    fn aim(&mut self, space: &Space) {
        let gradient = self.gradient.row(0);
        if self.has_curvature {
            self.direction
                .iter_mut()
                .zip(self.inverse_hessian.rows())
                .for_each(|(part, row)| *part = -dot(row, gradient));
            drop_blocked(&mut self.direction, 1.0, self.current.x.row(0), space);
            let slope = dot(&self.direction, gradient);
            self.has_curvature = slope < 0.0 && slope.is_finite();
        }
        if !self.has_curvature {
            let length = largest(gradient).max(1.0);
            self.direction.iter_mut().zip(gradient).for_each(|(part, slope)| *part = -slope / length);
        }
    }

    /// Halves the step until it gains enough, or doubles it while the slope holds. Returns whether it moved.
    fn search_line(&mut self, evaluator: &mut Evaluator) -> Result<bool, Stop> {
        let (start_fitness, last) = (self.current.fitness(0).penalised(), self.path.len() - 1);
        let (mut length, mut accepted) = (1.0, 0);
        while length * largest(&self.direction) > self.tolerance && accepted <= MOST_DOUBLINGS {
            let ends = self.path.row(last).iter().zip(&self.direction);
            self.trial.iter_mut().zip(ends).for_each(|(trial, (start, part))| *trial = start + length * part);
            evaluator.space().snap(&mut self.trial);
            if self.trial == self.current.x.row(0) {
                break;
            }
            let fitness = self.evaluate_trial(evaluator)?;
            let promised = -length * dot(&self.direction, self.gradient.row(0));
            let gain = start_fitness - fitness.penalised();
            if gain >= ENOUGH_GAIN * promised && fitness.penalised() < self.current.fitness(0).penalised() {
                keep_only(&mut self.current, &self.trial, fitness);
                accepted += 1;
                if length < 1.0 || gain < STRAIGHT_GAIN * promised {
                    break;
                }
                length *= 2.0;
            } else if accepted > 0 {
                break;
            } else {
                length *= 0.5;
            }
        }
        self.extend_path();
        Ok(accepted > 0)
    }

    fn extend_path(&mut self) {
        let ends = self.current.x.row(0).iter().zip(self.path.row(self.path.len() - 1));
        self.moved.iter_mut().zip(ends).for_each(|(moved, (to, from))| *moved = to - from);
        if self.path.len() == LONGEST_PATH {
            self.path.remove_row(0);
        }
        self.path.push(self.current.x.row(0));
    }
}

impl Algorithm for Bfgs {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let Some(began_with) = self.began_with else { return self.begin(evaluator, rng) };
        if !self.descend(evaluator)? || began_with - evaluator.remaining() >= self.evaluations_per_descent {
            self.began_with = None;
        }
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.best.clone()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.current)
    }

    fn draw(&self, sketch: &mut Sketch) {
        sketch.add(Plane::Decision, Shape::Path, Role::Trail, "This descent", self.path.rows());
        sketch.add(Plane::Decision, Shape::Points, Role::Focus, "Best so far", self.best.x.rows());
    }
}
