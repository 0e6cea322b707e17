//! Friedman's test of several algorithms over several problems, with Nemenyi's critical difference.
//! See Demšar, "Statistical Comparisons of Classifiers over Multiple Data Sets", 2006.

use super::SIGNIFICANCE;
use super::distribution::{chi_squared_tail, normal_range_quantile};
use super::ranks::Ranks;
use crate::math::square;

#[derive(Clone, Debug, PartialEq, serde::Serialize)]
pub struct Friedman {
    /// Rank 1 is the smallest value.
    pub mean_ranks: Vec<f64>,
    pub p: f64,
    /// Two mean ranks differ significantly when they are further apart than this.
    pub critical_difference: f64,
    pub problems: usize,
}

impl Friedman {
    /// One row per problem, one column per algorithm. `None` with fewer than two of either.
    pub fn of(rows: &[Vec<f64>]) -> Option<Self> {
        let columns = rows.get(1)?.len();
        if columns < 2 {
            return None;
        }
        let (problems, algorithms) = (rows.len() as f64, columns as f64);
        let ranks: Vec<Ranks> = rows.iter().map(|row| Ranks::new(row)).collect();
        let mean_ranks: Vec<f64> = (0..columns)
            .map(|column| ranks.iter().map(|row| row.of[column]).sum::<f64>() / problems)
            .collect();
        let variance = algorithms * (algorithms + 1.0) / (12.0 * problems);
        let scatter: f64 = mean_ranks.iter().map(|rank| square(rank - (algorithms + 1.0) / 2.0)).sum();
        let ties: f64 = ranks.iter().map(|row| row.ties).sum();
        let untied = 1.0 - ties / (problems * algorithms * (square(algorithms) - 1.0));
        Some(Self {
            mean_ranks,
            p: if untied > 0.0 { chi_squared_tail(scatter / variance / untied, columns - 1) } else { 1.0 },
            critical_difference: normal_range_quantile(columns, SIGNIFICANCE) * variance.sqrt(),
            problems: rows.len(),
        })
    }
}
