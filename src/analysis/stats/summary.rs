//! Centre and spread of a sample.

use super::ranks::order;
use crate::math::square;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Summary {
    pub mean: f64,
    /// With n - 1 in the divisor; 0 for a single value.
    pub deviation: f64,
    pub least: f64,
    pub lower_quartile: f64,
    pub median: f64,
    pub upper_quartile: f64,
    pub greatest: f64,
}

impl Summary {
    /// `None` for an empty sample.
    pub fn of(values: &[f64]) -> Option<Self> {
        let mean = mean(values)?;
        let sorted: Vec<f64> = order(values).into_iter().map(|index| values[index]).collect();
        Some(Self {
            mean,
            deviation: deviation(values, mean),
            least: sorted[0],
            lower_quartile: quantile(&sorted, 0.25),
            median: quantile(&sorted, 0.5),
            upper_quartile: quantile(&sorted, 0.75),
            greatest: sorted[sorted.len() - 1],
        })
    }

    pub fn interquartile_range(&self) -> f64 {
        if self.upper_quartile == self.lower_quartile {
            0.0
        } else {
            self.upper_quartile - self.lower_quartile
        }
    }
}

/// Equal values have exactly their own mean. With both infinities in the sample it is +inf.
pub fn mean(values: &[f64]) -> Option<f64> {
    let first = *values.first()?;
    let infinity = [f64::INFINITY, f64::NEG_INFINITY].into_iter().find(|infinity| values.contains(infinity));
    let count = values.len() as f64;
    Some(
        infinity
            .unwrap_or_else(|| first + values.iter().map(|value| value / count - first / count).sum::<f64>()),
    )
}

pub fn median(values: &[f64]) -> Option<f64> {
    Summary::of(values).map(|summary| summary.median)
}

/// Scaled by the largest gap, since the squares of errors such as 1e-200 would vanish.
fn deviation(values: &[f64], mean: f64) -> f64 {
    let gap = |value: f64| if value == mean { 0.0 } else { (value - mean).abs() };
    let largest = values.iter().map(|&value| gap(value)).fold(0.0, f64::max);
    if largest == 0.0 || largest.is_infinite() {
        return largest;
    }
    let squares: f64 = values.iter().map(|&value| square(gap(value) / largest)).sum();
    largest * (squares / (values.len() - 1) as f64).sqrt()
}

/// Interpolates between neighbours, as NumPy and R do by default.
fn quantile(sorted: &[f64], fraction: f64) -> f64 {
    let position = fraction * (sorted.len() - 1) as f64;
    let (below, above) = (sorted[position.floor() as usize], sorted[position.ceil() as usize]);
    if below == above || above == f64::INFINITY {
        above
    } else {
        below * (1.0 - position.fract()) + above * position.fract()
    }
}
