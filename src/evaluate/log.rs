//! The evaluations of a run, in order. Runs repeat exactly, so a log is all that it takes to resume one.

use std::collections::BTreeMap;

use crate::error::{Result, refuse};
use crate::math::Matrix;
use crate::problem::Definition;
use crate::problem::measured::Measurement;

#[derive(Clone, Debug)]
pub struct Log {
    points: Matrix,
    /// Objectives with their own signs, then constraints. NaN where the evaluation failed.
    outputs: Matrix,
    /// Why an evaluation failed, by its position.
    failures: BTreeMap<usize, String>,
}

impl Log {
    pub fn new(definition: &Definition) -> Self {
        Self {
            points: Matrix::new(definition.space.dimension()),
            outputs: Matrix::new(definition.outputs()),
            failures: BTreeMap::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.points.len()
    }

    pub fn points(&self) -> &Matrix {
        &self.points
    }

    pub fn outputs(&self) -> &Matrix {
        &self.outputs
    }

    pub fn failures(&self) -> &BTreeMap<usize, String> {
        &self.failures
    }

    /// Adds one measurement for each point, or nothing at all.
    pub fn append(&mut self, points: &Matrix, measurements: Vec<Measurement>) -> Result<()> {
        if measurements.len() != points.len() {
            refuse!(
                "the number of results is {}, and the number of points is {}",
                measurements.len(),
                points.len()
            );
        }
        let wanted = self.outputs.columns();
        for (index, measurement) in measurements.iter().enumerate() {
            if let Some(outputs) = measurement.as_ref().ok().filter(|outputs| outputs.len() != wanted) {
                refuse!(
                    "result {} has length {}, and the problem needs {wanted}: its objectives, then its constraints",
                    index + 1,
                    outputs.len()
                );
            }
        }
        for measurement in measurements {
            match measurement {
                Ok(outputs) => self.outputs.push(&outputs),
                Err(cause) => {
                    self.failures.insert(self.outputs.len(), cause);
                    self.outputs.push_filled(f64::NAN);
                }
            }
        }
        self.points.append(points);
        Ok(())
    }
}
