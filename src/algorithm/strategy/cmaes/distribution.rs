//! The Gaussian that CMA-ES adapts, after Hansen, "The CMA Evolution Strategy: A Tutorial", 2016.
//! It works on steps: offsets from the mean, over the step size.

use super::rates::Rates;
use crate::algorithm::quantity::average;
use crate::math::linalg::{SymmetricEigen, add_scaled, combine_rows, set_identity};
use crate::math::{Matrix, Rng, dot, exp, square};

const WORST_CONDITION: f64 = 1e14;
/// No step is longer than the variables' ranges.
const LARGEST_STEP_SIZE: f64 = 1.0;
const SMALLEST_SPREAD: f64 = 1e-150;

#[derive(Clone)]
pub struct Distribution {
    pub step_size: f64,
    pub covariance: Matrix,
    /// Both as they were before the last update.
    pub earlier_step_size: f64,
    pub earlier_covariance: Matrix,
    /// The weighted mean of the last generation's best steps.
    pub mean_step: Vec<f64>,
    rates: Rates,
    size_path: Vec<f64>,
    /// The share of its long-run variance that `size_path` still lacks, because it starts at zero.
    missing_path_variance: f64,
    shape_path: Vec<f64>,
    axes: SymmetricEigen,
    axis_lengths: Vec<f64>,
    /// The share of the covariance that is newer than `axes`.
    staleness: f64,
    /// Rows whose outer products are added to the covariance or, for the worse half, taken from it.
    update_rows: Matrix,
    coordinates: Vec<f64>,
    combination: Vec<f64>,
}

impl Distribution {
    pub fn new(dimension: usize, children: usize, step_size: f64, active: bool) -> Self {
        let rates = Rates::new(dimension, children);
        let mut covariance = Matrix::zeros(dimension, dimension);
        set_identity(&mut covariance);
        Self {
            step_size,
            earlier_step_size: step_size,
            earlier_covariance: covariance.clone(),
            covariance,
            mean_step: vec![0.0; dimension],
            rates: if active { rates.with_penalties(dimension, children) } else { rates },
            size_path: vec![0.0; dimension],
            missing_path_variance: 1.0,
            shape_path: vec![0.0; dimension],
            axes: SymmetricEigen::new(dimension),
            axis_lengths: vec![1.0; dimension],
            staleness: 0.0,
            update_rows: Matrix::new(dimension),
            coordinates: Vec::new(),
            combination: vec![0.0; dimension],
        }
    }

    pub fn sample(&mut self, step: &mut [f64], rng: &mut Rng) {
        self.coordinates.clear();
        self.coordinates.extend(self.axis_lengths.iter().map(|length| length * rng.normal()));
        combine_rows(&self.coordinates, &self.axes.vectors, step);
    }

    /// A step in the coordinates in which the Gaussian is the standard one.
    pub fn whiten(&self, step: &[f64]) -> Vec<f64> {
        self.axes
            .vectors
            .rows()
            .zip(&self.axis_lengths)
            .map(|(axis, length)| dot(axis, step) / length)
            .collect()
    }

    /// Undoes [`whiten`](Self::whiten).
    pub fn colour(&self, white: &[f64]) -> Vec<f64> {
        let stretched: Vec<f64> =
            white.iter().zip(&self.axis_lengths).map(|(entry, length)| entry * length).collect();
        let mut step = vec![0.0; white.len()];
        combine_rows(&stretched, &self.axes.vectors, &mut step);
        step
    }

    /// Multiplies the variance along each of some orthonormal directions, which are given in whitened coordinates.
    pub fn stretch(&mut self, directions: &Matrix, factors: &[f64]) -> Result<(), &'static str> {
        let steps: Vec<Vec<f64>> = directions.rows().map(|white| self.colour(white)).collect();
        for (step, factor) in steps.iter().zip(factors) {
            for (row, entry) in self.covariance.rows_mut().zip(step) {
                row.iter_mut().zip(step).for_each(|(sum, other)| *sum += (factor - 1.0) * (entry * other));
            }
        }
        self.refresh_axes()
    }

    /// Goes on with generations of another size, and the active update.
    pub fn set_children(&mut self, children: usize) {
        let dimension = self.mean_step.len();
        self.rates = Rates::new(dimension, children).with_penalties(dimension, children);
    }

    /// The largest standard deviation of a variable, as a share of its range.
    pub fn widest_spread(&self) -> f64 {
        let variances = self.covariance.rows().enumerate().map(|(variable, row)| row[variable]);
        self.step_size * variances.fold(0.0, f64::max).sqrt()
    }

    /// The root of the variables' mean variance, as a share of their ranges.
    pub fn typical_spread(&self) -> f64 {
        let variances = self.covariance.rows().enumerate().map(|(variable, row)| row[variable]);
        self.step_size * average(variances).sqrt()
    }

    /// Of the best steps, best first.
    pub fn weights(&self) -> &[f64] {
        &self.rates.weights
    }

    pub fn axis_ratio(&self) -> f64 {
        self.axis_lengths[0] / self.axis_lengths[self.axis_lengths.len() - 1]
    }

    /// Learns from a generation's steps; `ranking` lists them best first. Fails with the reason when
    /// the distribution can no longer be sampled.
    pub fn update(&mut self, steps: &Matrix, ranking: &[usize]) -> Result<(), &'static str> {
        self.earlier_step_size = self.step_size;
        self.mean_step.fill(0.0);
        for (&weight, &child) in self.rates.weights.iter().zip(ranking) {
            add_scaled(&mut self.mean_step, weight, steps.row(child));
        }
        let relative_length = self.adapt_step_size();
        let dimension = self.mean_step.len() as f64;
        // While the step size is still growing fast, the path would stretch the covariance too much.
        let stalled =
            relative_length >= (1.0 - self.missing_path_variance).sqrt() * (1.4 + 2.0 / (dimension + 1.0));
        self.adapt_covariance(steps, ranking, stalled);
        // The decomposition costs the cube of the dimension, so it waits until it has enough to do.
        self.staleness += self.rates.rank_one + self.rates.rank_mu;
        if self.staleness * dimension >= 0.5 {
            self.refresh_axes()?;
        }
        if self.step_size * self.axis_lengths[0] >= SMALLEST_SPREAD {
            Ok(())
        } else {
            Err("the step size has vanished")
        }
    }

    /// Returns the length of the path, over what random selection would give.
    fn adapt_step_size(&mut self) -> f64 {
        let whitened = self
            .axes
            .vectors
            .rows()
            .zip(&self.axis_lengths)
            .map(|(axis, length)| dot(axis, &self.mean_step) / length);
        self.coordinates.clear();
        self.coordinates.extend(whitened);
        combine_rows(&self.coordinates, &self.axes.vectors, &mut self.combination);
        let rates = &self.rates;
        cumulate(&mut self.size_path, rates.size_path, rates.mu_eff, &self.combination);
        self.missing_path_variance *= square(1.0 - rates.size_path);
        let relative_length = dot(&self.size_path, &self.size_path).sqrt() / rates.expected_length;
        // A reflected point can lie far across a thin distribution; the cap keeps that from exploding.
        let growth = (rates.size_path / rates.damping * (relative_length - 1.0)).min(1.0);
        self.step_size = (self.step_size * exp(growth)).min(LARGEST_STEP_SIZE);
        relative_length
    }

    fn adapt_covariance(&mut self, steps: &Matrix, ranking: &[usize], stalled: bool) {
        let rates = &self.rates;
        cumulate(
            &mut self.shape_path,
            rates.shape_path,
            if stalled { 0.0 } else { rates.mu_eff },
            &self.mean_step,
        );
        let withheld = if stalled { rates.shape_path * (2.0 - rates.shape_path) } else { 0.0 };
        let weight_sum = 1.0 - rates.penalties.iter().sum::<f64>();
        let kept = 1.0 - rates.rank_one * (1.0 - withheld) - rates.rank_mu * weight_sum;
        // With the weights' roots in both factors, the sum is symmetric to the last bit.
        self.update_rows.clear();
        add_scaled(self.update_rows.push_filled(0.0), rates.rank_one.sqrt(), &self.shape_path);
        for (weight, &child) in rates.weights.iter().zip(ranking) {
            add_scaled(self.update_rows.push_filled(0.0), (rates.rank_mu * weight).sqrt(), steps.row(child));
        }
        let added = self.update_rows.len();
        for (penalty, &child) in rates.penalties.iter().zip(ranking.iter().rev()) {
            // Each bad step is scaled to the typical length, so that no variance can become negative.
            let (step, axes) = (steps.row(child), self.axes.vectors.rows().zip(&self.axis_lengths));
            let squared_length: f64 = axes.map(|(axis, length)| square(dot(axis, step) / length)).sum();
            if squared_length.is_normal() {
                let root = (rates.rank_mu * penalty * step.len() as f64).sqrt() / squared_length.sqrt();
                add_scaled(self.update_rows.push_filled(0.0), root, step);
            }
        }
        std::mem::swap(&mut self.covariance, &mut self.earlier_covariance);
        for (variable, row) in self.covariance.rows_mut().enumerate() {
            self.coordinates.clear();
            self.coordinates.extend(self.update_rows.column(variable));
            self.coordinates[added..].iter_mut().for_each(|factor| *factor = -*factor);
            combine_rows(&self.coordinates, &self.update_rows, &mut self.combination);
            let parts = self.earlier_covariance.row(variable).iter().zip(&self.combination);
            row.iter_mut().zip(parts).for_each(|(entry, (old, new))| *entry = kept * old + new);
        }
    }

    fn refresh_axes(&mut self) -> Result<(), &'static str> {
        self.staleness = 0.0;
        let finite = self.axes.decompose(&self.covariance);
        let values = &self.axes.values;
        if !finite || values[values.len() - 1] * WORST_CONDITION <= values[0] {
            return Err("the covariance matrix has become singular");
        }
        self.axis_lengths.iter_mut().zip(values).for_each(|(length, value)| *length = value.sqrt());
        Ok(())
    }
}

/// Fades a path and adds a step, scaled so that under random selection its variance stays the same.
fn cumulate(path: &mut [f64], rate: f64, mu_eff: f64, step: &[f64]) {
    let gain = (rate * (2.0 - rate) * mu_eff).sqrt();
    path.iter_mut().zip(step).for_each(|(entry, step)| *entry = (1.0 - rate) * *entry + gain * step);
}
