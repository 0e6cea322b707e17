//! The value of each constraint, for methods that do more with them than compare their sum.

use super::Evaluator;
use super::constraints::Handling;
use crate::evaluate::{Population, Stop};
use crate::math::Matrix;
use crate::problem::Constraint;

impl Evaluator {
    /// The constraints whose values can be seen: none if the chosen handling rewrites observations.
    pub(crate) fn constraints(&self) -> &[Constraint] {
        match self.handling {
            Handling::Feasibility => &self.objective.instance.definition.constraints,
            _ => &[],
        }
    }

    /// [`evaluate_all`](Self::evaluate_all), which also adds a row to `values` for each member that it evaluates:
    /// the objectives, then the [`constraints`](Self::constraints).
    pub(crate) fn evaluate_in_detail(
        &mut self,
        batch: &mut Population,
        values: &mut Matrix,
    ) -> Result<(), Stop> {
        let objectives = self.objectives();
        if self.constraints().is_empty() {
            self.evaluate_all(batch)?;
            values.append(&batch.f);
            return Ok(());
        }
        batch.x.rows_mut().for_each(|x| self.space().snap(x));
        self.fetch(&mut batch.x.rows());
        for index in 0..batch.len() {
            match self.evaluate(batch.x.row_mut(index), batch.f.row_mut(index)) {
                Ok(violation) => batch.violation[index] = violation,
                Err(stop) => {
                    batch.truncate(index);
                    return if index == 0 { Err(stop) } else { Ok(()) };
                }
            }
            let row = values.push_filled(0.0);
            row.copy_from_slice(self.scratch.outputs());
            row[..objectives].copy_from_slice(batch.f.row(index));
        }
        Ok(())
    }

    /// [`evaluate_all`](Self::evaluate_all), with each member's [margins](crate::problem::Definition::margins).
    /// They are empty under any handling but `feasibility`, since the others hide the constraints.
    pub(crate) fn evaluate_with_margins(
        &mut self,
        population: &mut Population,
    ) -> Result<Vec<Vec<f64>>, Stop> {
        let mut values = Matrix::new(self.objectives() + self.constraints().len());
        self.evaluate_in_detail(population, &mut values)?;
        let (definition, is_hidden) = (&self.objective.instance.definition, self.constraints().is_empty());
        Ok(values.rows().map(|row| if is_hidden { Vec::new() } else { definition.margins(row) }).collect())
    }
}
