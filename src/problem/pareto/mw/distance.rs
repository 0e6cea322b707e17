//! The three distance functions. Each reads the variables from `first` on, and is 1 at its best.

use std::f64::consts::TAU;

use crate::math::{cos, exp, powi, square};

pub type Distance = fn(x: &[f64], first: usize) -> f64;

/// 0 for no miss, and nearly 1 for a large one.
fn well(miss: f64) -> f64 {
    1.0 - exp(-10.0 * square(miss))
}

/// The paper's g1: a high power makes most of each variable's range a plateau.
pub fn biased(x: &[f64], first: usize) -> f64 {
    let (size, power) = (x.len() as f64, (x.len() - first - 1) as u32);
    let term = |index: usize| well(powi(x[index], power) - 0.5 - index as f64 / (2.0 * size));
    1.0 + (first..x.len()).map(term).sum::<f64>()
}

/// The paper's g2: far from its best value, each variable has a second minimum that is nearly as good.
pub fn multimodal(x: &[f64], first: usize) -> f64 {
    let size = x.len() as f64;
    let depths = (first..x.len()).map(|index| well(x[index] - index as f64 / size));
    1.0 + depths.map(|depth| 0.1 / size * square(depth) + 1.5 - 1.5 * cos(TAU * depth)).sum::<f64>()
}

/// The paper's g3: each variable's best value depends on the variable before it.
pub fn linked(x: &[f64], first: usize) -> f64 {
    1.0 + x[first - 1..]
        .windows(2)
        .map(|pair| 2.0 * square(pair[1] + square(pair[0] - 0.5) - 1.0))
        .sum::<f64>()
}
