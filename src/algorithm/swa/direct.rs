//! The two direct searches that the journal allows where there is no gradient. A stream moves to where a short
//! search ends. The paper gives no lengths; these are ours.
//!
//! Hooke and Jeeves, "'Direct search' solution of numerical and statistical problems", 1961. Powell, "An efficient
//! method for finding the minimum of a function of several variables without calculating derivatives", 1964.

use super::kernel::{REACH, TRIALS};
use super::terrain::{Site, Terrain};
use crate::catalog::{Parameter, Settings};
use crate::evaluate::{Evaluator, Fitness, Stop};
use crate::math::linalg::add_scaled;

pub const SEARCH: Parameter = Parameter::choice("search", "Search with no gradient", &["kernel", "hooke-jeeves", "powell"])
    .help("kernel: the paper's density estimate. hooke-jeeves: a pattern search, with `trials` rounds. powell: two sweeps of line searches, with `trials` points on each line.");

const GOLDEN_SHARE: f64 = 0.381_966_011_250_105_1;

/// Moves a point into the space, and gives the value that the stream minimises there.
type Level<'a> = dyn FnMut(&mut [f64]) -> Result<Fitness, Stop> + 'a;

#[derive(Clone)]
struct Point {
    x: Vec<f64>,
    level: Fitness,
}

#[derive(Clone)]
pub struct DirectSearch {
    method: fn(Point, &[f64], usize, &mut Level) -> Result<Point, Stop>,
    trials: usize,
    reach: f64,
}

impl DirectSearch {
    pub fn new(settings: &Settings) -> Option<Self> {
        let method = match settings.text(SEARCH.key) {
            "hooke-jeeves" => hooke_jeeves,
            "powell" => powell,
            _ => return None,
        };
        Some(Self { method, trials: settings.count(TRIALS.key), reach: settings.real(REACH.key) })
    }

    /// Writes the move from `start` to the lowest point found.
    pub fn shift(
        &self,
        evaluator: &mut Evaluator,
        terrain: &mut Terrain,
        stream: usize,
        start: Site,
        shift: &mut [f64],
    ) -> Result<(), Stop> {
        let steps =
            Vec::from_iter(evaluator.space().variables().iter().map(|axis| self.reach * axis.width()));
        let from = Point { x: start.x.into(), level: terrain.level(stream, start) };
        let mut trial = terrain.sites(1);
        let end = (self.method)(from, &steps, self.trials, &mut |x| {
            trial.x_mut(0).copy_from_slice(x);
            evaluator.trial(|evaluator| terrain.observe(evaluator, &mut trial, 0))?;
            x.copy_from_slice(trial.at(0).x);
            Ok(terrain.level(stream, trial.at(0)))
        })?;
        shift.copy_from_slice(&way(start.x, &end.x));
        Ok(())
    }
}

impl Point {
    fn moved(&self, length: f64, direction: &[f64], level: &mut Level) -> Result<Self, Stop> {
        let mut x = self.x.clone();
        add_scaled(&mut x, length, direction);
        Ok(Self { level: level(&mut x)?, x })
    }
}

fn way(from: &[f64], to: &[f64]) -> Vec<f64> {
    to.iter().zip(from).map(|(to, from)| to - from).collect()
}

/// One step along each variable that can move, from `first` on.
fn axes(steps: &[f64], first: usize) -> impl Iterator<Item = Vec<f64>> {
    (first..steps.len()).filter(|&axis| steps[axis] > 0.0).map(|axis| {
        let mut direction = vec![0.0; steps.len()];
        direction[axis] = steps[axis];
        direction
    })
}

/// Each round explores along the axes. A gain is followed by a pattern move, and a failure halves the steps.
fn hooke_jeeves(mut base: Point, steps: &[f64], rounds: usize, level: &mut Level) -> Result<Point, Stop> {
    let (mut length, mut pattern) = (1.0, None::<Vec<f64>>);
    for _ in 0..rounds {
        let mut point = match &pattern {
            Some(pattern) => base.moved(1.0, pattern, level)?,
            None => base.clone(),
        };
        for axis in axes(steps, 0) {
            for length in [length, -length] {
                let next = point.moved(length, &axis, level)?;
                if next.level < point.level {
                    point = next;
                    break;
                }
            }
        }
        if point.level < base.level {
            (pattern, base) = (Some(way(&base.x, &point.x)), point);
        } else if pattern.take().is_none() {
            length /= 2.0;
        }
    }
    Ok(base)
}

/// Two iterations of the basic procedure: the whole move of the first replaces the first axis in the second.
fn powell(mut point: Point, steps: &[f64], trials: usize, level: &mut Level) -> Result<Point, Stop> {
    let mut learnt = None;
    for iteration in 0..2 {
        let start = point.x.clone();
        for direction in axes(steps, iteration).chain(learnt.take()) {
            point = search_line(point, &direction, trials, level)?;
        }
        let whole = way(&start, &point.x);
        if point.x == start {
            break;
        }
        point = search_line(point, &whole, trials, level)?;
        learnt = Some(whole);
    }
    Ok(point)
}

/// A golden-section search within one `direction` to either side.
fn search_line(start: Point, direction: &[f64], trials: usize, level: &mut Level) -> Result<Point, Stop> {
    let (mut ends, mut at, mut best) = ([-1.0, 1.0], 0.0, start.clone());
    for _ in 0..trials {
        let wider = usize::from(ends[1] - at >= at - ends[0]);
        let length = at + GOLDEN_SHARE * (ends[wider] - at);
        let next = start.moved(length, direction, level)?;
        if next.level < best.level {
            (ends[1 - wider], at, best) = (at, length, next);
        } else {
            ends[wider] = length;
        }
    }
    Ok(best)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::{square, squared_distance};

    fn end_of(
        method: fn(Point, &[f64], usize, &mut Level) -> Result<Point, Stop>,
        function: fn(&[f64]) -> f64,
    ) -> Vec<f64> {
        let level = |x: &[f64]| Fitness { violation: 0.0, value: function(x) };
        let start = Point { x: vec![0.0; 2], level: level(&[0.0; 2]) };
        method(start, &[1.0; 2], 50, &mut |x| Ok(level(x))).unwrap().x
    }

    #[test]
    fn hooke_and_jeeves_find_a_kink_far_beyond_their_first_step() {
        let end = end_of(hooke_jeeves, |x| (x[0] - 60.25).abs() + (x[1] + 0.5).abs());
        assert_eq!(end, [60.25, -0.5]);
    }

    #[test]
    fn powell_ends_at_the_minimum_of_a_coupled_quadratic_in_two_iterations() {
        let end =
            end_of(powell, |x| square(x[0] - 0.5) + square(x[1] - 0.25) + 0.5 * (x[0] - 0.5) * (x[1] - 0.25));
        assert!(squared_distance(&end, &[0.5, 0.25]) < 1e-12, "{end:?}");
    }
}
