//! Solutions with their true values, which the algorithm never sees.

use crate::evaluate::Population;
use crate::math::{Digest, Matrix};
use crate::problem::Instance;

/// Objectives are minimised here; results and charts give them their own signs back.
#[derive(Clone, Debug)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub struct Assessed {
    pub x: Matrix,
    pub truth: Matrix,
    /// NaN for a point that was never evaluated.
    pub observed: Matrix,
    /// The true violation; infinite where the evaluation fails.
    pub violation: Vec<f64>,
    /// Whether the algorithm saw no violation, as under a penalty.
    believed_feasible: bool,
}

impl Assessed {
    pub fn new(instance: &Instance, population: Population) -> Self {
        let definition = &instance.definition;
        let Population { mut x, f: observed, mut violation } = population;
        let believed_feasible = violation.contains(&0.0);
        let mut truth = Matrix::new(definition.objectives.len());
        let mut outputs = vec![0.0; definition.outputs()];
        for (x, violation) in x.rows_mut().zip(&mut violation) {
            definition.space.snap(x);
            instance.problem.evaluate(x, &mut outputs);
            *violation = definition.violation(&outputs);
            definition.orient(&mut outputs);
            truth.push(&outputs[..truth.columns()]);
        }
        Self { x, truth, observed, violation, believed_feasible }
    }

    pub fn len(&self) -> usize {
        self.violation.len()
    }

    pub fn feasible_values(&self) -> Matrix {
        let feasible = self.truth.rows().zip(&self.violation).filter(|(_, violation)| **violation == 0.0);
        Matrix::from_rows(self.truth.columns(), feasible.map(|(row, _)| row))
    }

    pub fn observation(&self, index: usize) -> Option<&[f64]> {
        Some(self.observed.row(index)).filter(|row| !row[0].is_nan())
    }

    pub fn digest(&self) -> String {
        let mut digest = Digest::default();
        for numbers in [self.x.values(), self.truth.values(), self.observed.values(), &self.violation] {
            digest.add_numbers(numbers);
        }
        digest.hex()
    }

    /// A sentence when no solution is usable.
    pub fn shortfall(&self) -> Option<String> {
        match self.violation.iter().copied().fold(f64::INFINITY, f64::min) {
            0.0 => None,
            f64::INFINITY => Some("no valid point was found".into()),
            least => Some(format!(
                "no feasible point was {}; the least violation is {}",
                if self.believed_feasible { "recommended" } else { "found" },
                crate::math::short_text(least)
            )),
        }
    }
}
