//! The weights and learning rates of CMA-ES: Table 1 of Hansen's tutorial.

use crate::math::{dot, ln, square};

#[derive(Clone)]
pub struct Rates {
    /// Of the better half, best first. They sum to 1.
    pub weights: Vec<f64>,
    /// The sizes of the worse half's negative weights, worst first. Only the active update has them.
    pub penalties: Vec<f64>,
    /// The effective number of parents.
    pub mu_eff: f64,
    /// The tutorial's c_σ, d_σ, c_c, c_1 and c_μ, in that order.
    pub size_path: f64,
    pub damping: f64,
    pub shape_path: f64,
    pub rank_one: f64,
    pub rank_mu: f64,
    /// The mean length of a standard normal vector.
    pub expected_length: f64,
}

impl Rates {
    pub fn new(dimension: usize, children: usize) -> Self {
        let raw = (1..=children / 2).map(|rank| raw_weight(rank, children));
        let total: f64 = raw.clone().sum();
        let weights: Vec<f64> = raw.map(|weight| weight / total).collect();
        let (dimension, mu_eff) = (dimension as f64, 1.0 / dot(&weights, &weights));
        let size_path = (mu_eff + 2.0) / (dimension + mu_eff + 5.0);
        let rank_one = 2.0 / (square(dimension + 1.3) + mu_eff);
        Self {
            weights,
            penalties: Vec::new(),
            mu_eff,
            size_path,
            damping: 1.0 + 2.0 * (((mu_eff - 1.0) / (dimension + 1.0)).sqrt() - 1.0).max(0.0) + size_path,
            shape_path: (4.0 + mu_eff / dimension) / (dimension + 4.0 + 2.0 * mu_eff / dimension),
            rank_one,
            rank_mu: (2.0 * (mu_eff - 2.0 + 1.0 / mu_eff) / (square(dimension + 2.0) + mu_eff))
                .clamp(0.0, 1.0 - rank_one),
            expected_length: dimension.sqrt() * (1.0 - 0.25 / dimension + 1.0 / (21.0 * square(dimension))),
        }
    }

    pub fn with_penalties(self, dimension: usize, children: usize) -> Self {
        // With one parent, a generation teaches the covariance nothing but its path.
        if self.rank_mu <= 0.0 {
            return self;
        }
        let raw: Vec<f64> =
            (0..children / 2).map(|from_last| -raw_weight(children - from_last, children)).collect();
        let total: f64 = raw.iter().sum();
        let without_decay = 1.0 + self.rank_one / self.rank_mu;
        let within_mu_eff = 1.0 + 2.0 * square(total) / dot(&raw, &raw) / (self.mu_eff + 2.0);
        let positive_definite = (1.0 - self.rank_one - self.rank_mu) / (dimension as f64 * self.rank_mu);
        let sum = without_decay.min(within_mu_eff).min(positive_definite).max(0.0);
        Self { penalties: raw.iter().map(|weight| weight * sum / total).collect(), ..self }
    }
}

fn raw_weight(rank: usize, children: usize) -> f64 {
    ln((children + 1) as f64 / 2.0) - ln(rank as f64)
}
