//! Tails of the distributions that the tests need.

use std::f64::consts::{PI, SQRT_2};

use libm::{erfc, lgamma};

use crate::math::{exp, ln, powi};

/// P(Z > z) for a standard normal Z.
pub fn normal_tail(z: f64) -> f64 {
    erfc(z / SQRT_2) / 2.0
}

/// P(X > x) for a chi-squared X, by the finite series that whole degrees of freedom allow.
pub fn chi_squared_tail(x: f64, degrees: usize) -> f64 {
    if x <= 0.0 {
        return 1.0;
    }
    let (half, odd) = (x / 2.0, degrees % 2 == 1);
    let term = |index: usize| {
        let power = index as f64 + if odd { 0.5 } else { 0.0 };
        exp(power * ln(half) - half - lgamma(power + 1.0))
    };
    let start = if odd { erfc(half.sqrt()) } else { 0.0 };
    (start + (0..degrees / 2).map(term).sum::<f64>()).min(1.0)
}

/// The range that `count` standard normal draws exceed with probability `tail`.
pub fn normal_range_quantile(count: usize, tail: f64) -> f64 {
    const STEP: f64 = 0.1;
    let within = |range: f64| {
        let lowest_at = |z: f64| {
            exp(-z * z / 2.0) / (2.0 * PI).sqrt()
                * powi(normal_tail(z) - normal_tail(z + range), count as u32 - 1)
        };
        count as f64 * STEP * (-80..=80).map(|index| lowest_at(f64::from(index) * STEP)).sum::<f64>()
    };
    let (mut low, mut high) = (0.0, 16.0);
    for _ in 0..32 {
        let middle = (low + high) / 2.0;
        if within(middle) < 1.0 - tail { low = middle } else { high = middle }
    }
    high
}
