//! Extra de-noising: a point is replaced by the mean of the earlier points near it.

use crate::math::{Matrix, sum_pairs};

/// Past either cap the oldest point is forgotten. The paper's runs record at most 12,600 points.
const MOST_POINTS: usize = 13_000;
const MOST_VALUES: usize = 500_000;

#[derive(Clone)]
pub struct History {
    /// The L1 distance below which two points are neighbours.
    reach: f64,
    capacity: usize,
    points: Matrix,
    /// How often each point was recorded. A survivor counts once per generation, but is stored once.
    weights: Vec<f64>,
    oldest: usize,
}

impl History {
    /// `radius` is per variable.
    pub fn new(variables: usize, radius: f64) -> Self {
        Self {
            reach: radius * variables as f64,
            capacity: (MOST_VALUES / variables).clamp(1, MOST_POINTS),
            points: Matrix::new(variables),
            weights: Vec::new(),
            oldest: 0,
        }
    }

    /// Writes the mean of `x` and its recorded neighbours, then records `x`.
    pub fn average_and_record(&mut self, x: &[f64], mean: &mut [f64]) {
        mean.copy_from_slice(x);
        let (mut total, mut known) = (1.0, false);
        for (point, weight) in self.points.rows().zip(&mut self.weights) {
            let distance = sum_pairs(x, point, |a, b| (a - b).abs());
            if distance < self.reach {
                mean.iter_mut().zip(point).for_each(|(sum, value)| *sum += *weight * value);
                total += *weight;
            }
            if distance == 0.0 {
                *weight += 1.0;
                known = true;
            }
        }
        mean.iter_mut().for_each(|sum| *sum /= total);
        if !known {
            self.record(x);
        }
    }

    fn record(&mut self, x: &[f64]) {
        if self.points.len() < self.capacity {
            self.points.push(x);
            self.weights.push(1.0);
        } else {
            self.points.row_mut(self.oldest).copy_from_slice(x);
            self.weights[self.oldest] = 1.0;
            self.oldest = (self.oldest + 1) % self.capacity;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn averages<const N: usize>(history: &mut History, values: [f64; N]) -> [f64; N] {
        values.map(|value| {
            let mut mean = [0.0];
            history.average_and_record(&[value], &mut mean);
            mean[0]
        })
    }

    #[test]
    fn a_repeated_point_counts_each_time_and_a_far_one_never() {
        assert_eq!(averages(&mut History::new(1, 4.0), [0.0, 9.0, 0.0, 3.0]), [0.0, 9.0, 0.0, 1.0]);
    }

    #[test]
    fn a_full_history_forgets_its_oldest_point() {
        let mut history = History { capacity: 2, ..History::new(1, 100.0) };
        assert_eq!(averages(&mut history, [0.0, 6.0, 12.0, 18.0, 24.0]), [0.0, 3.0, 6.0, 12.0, 18.0]);
    }
}
