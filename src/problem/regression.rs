//! The data of the sparse regression experiment, and what can be computed from them alone.

use std::f64::consts::PI;

use crate::math::linalg::{SymmetricEigen, add_scaled};
use crate::math::{Matrix, Rng, Stream, dot, square, tan};

pub const COEFFICIENTS: usize = 8;
/// The index of the penalty among the parts, after the squared error.
pub const PENALTY_PART: usize = 1;
pub const OBSERVATIONS: usize = 100;
pub(super) const TRUE_COEFFICIENTS: Coefficients = [3.0, 1.5, 0.0, 0.0, 2.0, 0.0, 0.0, 0.0];
/// The correlation of neighbouring columns.
const CORRELATION: f64 = 0.5;
const ERROR_SCALE: f64 = 3.0;

pub type Coefficients = [f64; COEFFICIENTS];

/// The paper counts a coefficient below 0.001 as zero.
pub fn is_zero(coefficient: f64) -> bool {
    coefficient.abs() < 1e-3
}

/// Observations Y = Aβ + error. β is not among the fields, so a solver may be shown all of this.
pub struct Regression {
    design: Matrix,
    responses: Vec<f64>,
    /// AᵀA.
    pub gram: Matrix,
    /// AᵀY.
    pub moments: Coefficients,
}

impl Regression {
    /// Each error is Cauchy with probability `outliers`, and otherwise normal.
    pub(super) fn generate(seed: u64, outliers: f64) -> Self {
        let mut rng = Rng::new(seed, Stream::Problem);
        let (mut design, mut responses) = (Matrix::zeros(OBSERVATIONS, COEFFICIENTS), Vec::new());
        let (mut gram, mut moments) = (Matrix::zeros(COEFFICIENTS, COEFFICIENTS), [0.0; COEFFICIENTS]);
        for row in design.rows_mut() {
            row[0] = rng.normal();
            for column in 1..COEFFICIENTS {
                row[column] =
                    CORRELATION * row[column - 1] + (1.0 - square(CORRELATION)).sqrt() * rng.normal();
            }
            // Both are drawn, so that `outliers` changes nothing else in a data set.
            let (cauchy, normal) = (tan(PI * (rng.uniform() - 0.5)), rng.normal());
            let error = if rng.chance(outliers) { cauchy } else { normal };
            let response = dot(row, &TRUE_COEFFICIENTS) + ERROR_SCALE * error;
            gram.rows_mut().zip(&*row).for_each(|(sums, &entry)| add_scaled(sums, entry, row));
            add_scaled(&mut moments, response, row);
            responses.push(response);
        }
        Self { design, responses, gram, moments }
    }

    /// |Y - Ax|².
    pub fn squared_error(&self, x: &[f64]) -> f64 {
        self.design.rows().zip(&self.responses).map(|(row, response)| square(response - dot(row, x))).sum()
    }

    /// One column of A times the residual Y - Ax.
    pub fn correlation(&self, x: &[f64], column: usize) -> f64 {
        self.moments[column] - dot(self.gram.row(column), x)
    }

    /// The least-squares fit, and the largest eigenvalue of AᵀA, which comes with it.
    pub fn least_squares(&self) -> (Coefficients, f64) {
        let mut eigen = SymmetricEigen::new(COEFFICIENTS);
        eigen.decompose(&self.gram);
        let mut fit = [0.0; COEFFICIENTS];
        for (vector, value) in eigen.vectors.rows().zip(&eigen.values) {
            add_scaled(&mut fit, dot(vector, &self.moments) / value, vector);
        }
        (fit, eigen.values[0])
    }
}
