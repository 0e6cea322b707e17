//! The two classical solvers of sparse regression. They work on the data, not on the objectives.
//!
//! Each sweep or iteration is charged as one gradient, the least-squares fit they start from as
//! eight, and each finished fit as one evaluation.

use std::f64::consts::PI;

use super::GROUP;
use super::sparsity::least_squares;
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Task};
use crate::catalog::{About, Parameter, Settings};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::{Rng, acos, cos, ln, pow};
use crate::problem::regression::{COEFFICIENTS, Coefficients, OBSERVATIONS, Regression, is_zero};

/// A fit is finished when no coefficient changes by this much.
const TOLERANCE: f64 = 1e-8;
/// The smallest λ of a path, as a share of the one at which the Lasso's fit is empty.
const PATH_START: f64 = 1e-3;

const PARAMETERS: &[Parameter] = &[
    Parameter::integer("lambdas", "Values of lambda", 2, 1_000, 30)
        .help("With two objectives: how many penalty weights to try, evenly spaced in their logarithm."),
    Parameter::choice("fits", "Fits to recommend", &["path", "bic"]).help(
        "With two objectives: path recommends every fit, and bic the best by the Bayesian information criterion.",
    ),
];
const ABILITIES: Abilities = Abilities::BOTH.gradients().regression();

pub const LASSO: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "lasso",
        name: "Lasso",
        group: GROUP,
        idea: "Minimises the squared error plus lambda times the l1 penalty, one coefficient at a time. It is given the regression's data, and each sweep is charged as one gradient.",
        citation: "Tibshirani, \"Regression Shrinkage and Selection via the Lasso\", 1996",
        parameters: PARAMETERS,
    },
    abilities: ABILITIES,
    build: |settings, task| Ok(Box::new(Shrinkage::new(Method::Lasso, settings, task))),
};

pub const HALF_THRESHOLDING: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "half-thresholding",
        name: "Half thresholding",
        group: GROUP,
        idea: "Lowers the squared error plus lambda times the l1/2 penalty by gradient steps, after each of which small coefficients become zero. It is given the regression's data, and each step is charged as one gradient.",
        citation: "Xu, Chang, Xu and Zhang, \"L1/2 Regularization: A Thresholding Representation Theory and a Fast Solver\", 2012",
        parameters: PARAMETERS,
    },
    abilities: ABILITIES,
    build: |settings, task| Ok(Box::new(Shrinkage::new(Method::Half, settings, task))),
};

#[derive(Clone, Copy)]
enum Method {
    Lasso,
    Half,
}

#[derive(Clone)]
struct Shrinkage {
    method: Method,
    lambdas: usize,
    by_criterion: bool,
    /// The last fit, from which the next one starts. It may lie outside the box.
    fit: Coefficients,
    largest_eigenvalue: f64,
    /// The empty fit, then one for each λ.
    fits: Population,
    /// Which fit of the path has the least information criterion, and its value.
    chosen: (usize, f64),
}

impl Shrinkage {
    fn new(method: Method, settings: &Settings, task: &Task) -> Self {
        Self {
            method,
            lambdas: if task.objectives == 1 { 1 } else { settings.count("lambdas") },
            by_criterion: settings.text("fits") == "bic",
            fit: [0.0; COEFFICIENTS],
            largest_eigenvalue: 0.0,
            fits: task.empty_population(),
            chosen: (0, f64::INFINITY),
        }
    }

    fn record(&mut self, evaluator: &mut Evaluator) -> Result<(), Stop> {
        let index = self.fits.len();
        self.fits.push_unevaluated(&self.fit);
        evaluator.evaluate_from(&mut self.fits, index)
    }

    /// The Bayesian information criterion of the last fit.
    fn criterion(&self, data: &Regression) -> f64 {
        let (size, observations) = (self.fit.iter().filter(|&&x| !is_zero(x)).count(), OBSERVATIONS as f64);
        observations * ln(data.squared_error(&self.fit)) + size as f64 * ln(observations)
    }

    /// The next λ of the path, which rises.
    fn next_lambda(&self, data: &Regression) -> f64 {
        let emptying = 2.0 * data.moments.iter().fold(0.0, |largest, moment| moment.abs().max(largest));
        emptying * pow(PATH_START, 1.0 - (self.fits.len() - 1) as f64 / (self.lambdas - 1) as f64)
    }

    fn solve(&mut self, evaluator: &mut Evaluator, data: &Regression, lambda: f64) -> Result<(), Stop> {
        let most_rounds = match self.method {
            Method::Lasso => 1_000,
            Method::Half => 5_000,
        };
        for _ in 0..most_rounds {
            evaluator.charge_gradient()?;
            let before = self.fit;
            for column in 0..COEFFICIENTS {
                self.fit[column] = match self.method {
                    Method::Lasso => {
                        let curvature = data.gram.row(column)[column];
                        let alone = data.correlation(&self.fit, column) + curvature * before[column];
                        soft_threshold(alone, lambda / 2.0) / curvature
                    }
                    Method::Half => {
                        let rate = 0.99 / self.largest_eigenvalue;
                        half_threshold(
                            before[column] + rate * data.correlation(&before, column),
                            lambda * rate,
                        )
                    }
                };
            }
            if before.iter().zip(&self.fit).all(|(old, new)| (old - new).abs() < TOLERANCE) {
                break;
            }
        }
        Ok(())
    }
}

fn soft_threshold(value: f64, threshold: f64) -> f64 {
    if value.abs() > threshold { value - threshold.copysign(value) } else { 0.0 }
}

/// The x that minimises (x - value)² + weight √|x|.
fn half_threshold(value: f64, weight: f64) -> f64 {
    if value.abs() <= pow(54.0 * weight * weight, 1.0 / 3.0) / 4.0 {
        return 0.0;
    }
    let angle = acos(weight / 8.0 * pow(value.abs() / 3.0, -1.5));
    2.0 / 3.0 * value * (1.0 + cos(2.0 / 3.0 * (PI - angle)))
}

impl Algorithm for Shrinkage {
    fn step(&mut self, evaluator: &mut Evaluator, _rng: &mut Rng) -> Result<(), Stop> {
        let Some((data, weight)) = evaluator.regression() else {
            self.record(evaluator)?;
            return Err(Stop::Early("it needs the regression's data, which are withheld under noise".into()));
        };
        if self.fits.is_empty() {
            self.record(evaluator)?;
            (self.fit, self.largest_eigenvalue) = least_squares(evaluator, &data)?;
            return Ok(());
        }
        self.solve(evaluator, &data, weight.unwrap_or_else(|| self.next_lambda(&data)))?;
        self.record(evaluator)?;
        let criterion = self.criterion(&data);
        if criterion < self.chosen.1 {
            self.chosen = (self.fits.len() - 1, criterion);
        }
        if self.fits.len() > self.lambdas {
            return Err(Stop::Early("every fit is finished".into()));
        }
        Ok(())
    }

    fn recommend(&self) -> Population {
        match self.fits.len().checked_sub(1) {
            Some(last) if self.lambdas == 1 => self.fits.select(&[last]),
            Some(_) if self.by_criterion => self.fits.select(&[self.chosen.0]),
            _ => self.fits.elite(),
        }
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.fits)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::square;
    use crate::testing::seeded;

    #[test]
    fn the_half_threshold_is_the_least_point_of_a_fine_grid() {
        for mut rng in seeded(200) {
            let (value, weight) = (rng.between(-3.0, 3.0), rng.between(0.0, 4.0));
            let cost = |x: f64| square(x - value) + weight * x.abs().sqrt();
            let least = (-3000..=3000).map(|step| cost(f64::from(step) / 1e3)).fold(f64::INFINITY, f64::min);
            assert!(cost(half_threshold(value, weight)) <= least + 1e-12, "{value} {weight}");
        }
    }
}
