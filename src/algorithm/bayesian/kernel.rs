//! The Matérn 5/2 covariance with a length for each variable, and how its parameters are learnt.
//!
//! They maximise the marginal likelihood times a log-normal prior. The prior lengths grow with the root of
//! the number of variables, after Hvarfner, Hellsten and Nardi, "Vanilla Bayesian Optimization Performs Great
//! in High Dimensions", 2024.

use crate::math::cholesky::Cholesky;
use crate::math::{Matrix, dot, exp, ln, square, squared_distance};

/// The mean and standard deviation of a parameter's logarithm, and its bounds.
struct Prior {
    mean: f64,
    deviation: f64,
    bounds: (f64, f64),
}

/// Variances are those of standardised values.
const SIGNAL: Prior = Prior { mean: 0.0, deviation: 1.5, bounds: (-5.0, 7.0) };
const NOISE: Prior = Prior { mean: -5.0, deviation: 3.0, bounds: (-18.0, 1.0) };

#[derive(Clone)]
pub struct Kernel {
    /// The logarithms of each length, of the signal's variance and of the noise's.
    logs: Vec<f64>,
    inverse_lengths: Vec<f64>,
    /// The features from this one on are categorical: two values are either equal or one unit apart.
    ordered: usize,
    pub signal: f64,
    pub noise: f64,
}

/// A kernel applied to data.
#[derive(Clone)]
pub struct Posterior {
    /// The points, divided by the lengths.
    pub sites: Matrix,
    pub factor: Cholesky,
    /// The constant that the prediction returns to, far from all data.
    pub level: f64,
    pub weights: Vec<f64>,
}

fn prior(index: usize, features: usize) -> Prior {
    match index.checked_sub(features) {
        None => Prior { mean: ln(0.3 * (features as f64).sqrt()), deviation: 1.0, bounds: (-4.5, 5.0) },
        Some(0) => SIGNAL,
        Some(_) => NOISE,
    }
}

impl Kernel {
    /// The likeliest kernel before any data.
    pub fn new(features: usize, ordered: usize) -> Self {
        Self::of((0..features + 2).map(|index| prior(index, features).mean).collect(), ordered)
    }

    fn of(logs: Vec<f64>, ordered: usize) -> Self {
        let features = logs.len() - 2;
        Self {
            inverse_lengths: logs[..features].iter().map(|log| exp(-log)).collect(),
            signal: exp(logs[features]),
            noise: exp(logs[features + 1]),
            ordered,
            logs,
        }
    }

    pub fn site(&self, features: &[f64]) -> Vec<f64> {
        features.iter().zip(&self.inverse_lengths).map(|(feature, inverse)| feature * inverse).collect()
    }

    /// The distance between two sites, times the root of 5.
    fn reach(&self, a: &[f64], b: &[f64]) -> f64 {
        let mut squared = squared_distance(&a[..self.ordered], &b[..self.ordered]);
        for index in self.ordered..a.len() {
            squared += if a[index] == b[index] { 0.0 } else { square(self.inverse_lengths[index]) };
        }
        (5.0 * squared).sqrt()
    }

    pub fn covariances(&self, site: &[f64], others: &Matrix) -> Vec<f64> {
        let mut covariances = Vec::with_capacity(others.len() + 1);
        for other in others.rows() {
            let reach = self.reach(site, other);
            covariances.push(self.signal * (1.0 + reach + reach * reach / 3.0) * exp(-reach));
        }
        covariances
    }

    pub fn condition(&self, features: &Matrix, values: &[f64]) -> Posterior {
        let (mut sites, mut factor) = (Matrix::new(features.columns()), Cholesky::default());
        for site in features.rows().map(|row| self.site(row)) {
            factor.push_always(&self.covariances(&site, &sites), self.signal + self.noise);
            sites.push(&site);
        }
        // Generalised least squares, so that a cluster of good points counts as one.
        let mut shares = vec![1.0; values.len()];
        factor.solve(&mut shares);
        let level = dot(&shares, values) / shares.iter().sum::<f64>();
        let mut weights: Vec<f64> = values.iter().map(|value| value - level).collect();
        factor.solve(&mut weights);
        Posterior { sites, factor, level, weights }
    }

    /// The logarithm of likelihood times prior, up to a constant, and its gradient.
    fn evidence(&self, features: &Matrix, values: &[f64]) -> (f64, Vec<f64>) {
        let Posterior { sites, factor, weights, .. } = self.condition(features, values);
        let (inverse, count) = (factor.inverse(), features.columns());
        let mut gradient = vec![0.0; count + 2];
        for (row, a) in sites.rows().enumerate() {
            let surprise = |column: usize| weights[row] * weights[column] - inverse.row(row)[column];
            gradient[count + 1] += 0.5 * self.noise * surprise(row);
            for (column, b) in sites.rows().enumerate().take(row) {
                let reach = self.reach(a, b);
                let slope = surprise(column) * self.signal * (5.0 / 3.0) * (1.0 + reach) * exp(-reach);
                for index in 0..self.ordered {
                    gradient[index] += slope * square(a[index] - b[index]);
                }
                for index in (self.ordered..count).filter(|&index| a[index] != b[index]) {
                    gradient[index] += slope * square(self.inverse_lengths[index]);
                }
            }
        }
        // The weights sum to zero, so the level drops out.
        let misfit = dot(&weights, values);
        gradient[count] = 0.5 * (misfit - values.len() as f64) - gradient[count + 1];
        let mut evidence = -0.5 * (misfit + factor.log_determinant());
        for (index, (slope, log)) in gradient.iter_mut().zip(&self.logs).enumerate() {
            let Prior { mean, deviation, .. } = prior(index, count);
            evidence -= 0.5 * square((log - mean) / deviation);
            *slope -= (log - mean) / square(deviation);
        }
        (evidence, gradient)
    }

    /// Climbs the evidence by resilient propagation, which needs no line search. Returns the best kernel
    /// found, and its evidence.
    pub fn tuned(self, features: &Matrix, values: &[f64], steps: usize) -> (Self, f64) {
        let (mut best, mut kernel) = ((self.clone(), f64::NEG_INFINITY), self);
        let mut moves = vec![(0.4_f64, 0.0_f64); kernel.logs.len()];
        for _ in 0..steps {
            let (evidence, gradient) = kernel.evidence(features, values);
            let mut logs = kernel.logs.clone();
            if evidence > best.1 {
                best = (kernel, evidence);
            }
            for (index, ((size, last), slope)) in moves.iter_mut().zip(gradient).enumerate() {
                if slope * *last < 0.0 {
                    (*size, *last) = (0.5 * *size, 0.0);
                } else {
                    *size *= if *last == 0.0 { 1.0 } else { 1.3 };
                    let (lo, hi) = prior(index, features.columns()).bounds;
                    logs[index] = (logs[index] + size.min(2.0).copysign(slope)).clamp(lo, hi);
                    *last = slope;
                }
            }
            kernel = Self::of(logs, best.0.ordered);
        }
        best
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};

    #[test]
    fn the_gradient_of_the_evidence_matches_its_differences() {
        for mut rng in seeded(5) {
            let points = (0..12).map(|_| [rng.uniform(), rng.uniform(), rng.below(3) as f64]);
            let features = Matrix::from_rows(3, points);
            let values: Vec<f64> = (0..12).map(|_| rng.normal()).collect();
            let logs: Vec<f64> = (0..5).map(|_| rng.between(-2.0, 0.5)).collect();
            let (_, gradient) = Kernel::of(logs.clone(), 2).evidence(&features, &values);
            for (index, slope) in gradient.into_iter().enumerate() {
                let [below, above] = [-1e-5, 1e-5].map(|step| {
                    let mut moved = logs.clone();
                    moved[index] += step;
                    Kernel::of(moved, 2).evidence(&features, &values).0
                });
                assert_close(slope, (above - below) / 2e-5, 1e-6, "slope");
            }
        }
    }
}
