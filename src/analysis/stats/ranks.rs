//! Ranks, with ties sharing their mean rank.

use crate::math::order::sort_indices_by;

pub struct Ranks {
    /// From 1, in the values' own order.
    pub of: Vec<f64>,
    /// The sum of t^3 - t over groups of t equal values, by which ties shrink a variance.
    pub ties: f64,
}

impl Ranks {
    pub fn new(values: &[f64]) -> Self {
        let mut ranks = Self { of: vec![0.0; values.len()], ties: 0.0 };
        let mut below = 0.0;
        for group in order(values).chunk_by(|&a, &b| values[a] == values[b]) {
            let size = group.len() as f64;
            group.iter().for_each(|&index| ranks.of[index] = below + (size + 1.0) / 2.0);
            ranks.ties += size * size * size - size;
            below += size;
        }
        ranks
    }
}

/// The indices of `values`, from the smallest value up.
pub fn order(values: &[f64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..values.len()).collect();
    sort_indices_by(&mut order, &|a, b| values[a].total_cmp(&values[b]));
    order
}
