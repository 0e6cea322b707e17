//! EHRWBS's extra members: corners of the population's bounding box.

use super::ensemble::Ensemble;
use super::weights::normalise;
use crate::algorithm::Task;
use crate::error::{Result, refuse};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::Rng;

/// Up to this many variables every corner is used; beyond, n + 1 random ones of the 2^n.
const EVERY_CORNER_UP_TO: usize = 4;
/// A step evaluates n + 1 points and compares each with the others.
const MOST_VARIABLES: usize = 500;
/// The memory of evaluated corners starts afresh at this size.
const MOST_REMEMBERED: usize = 1_000;

#[derive(Clone)]
pub struct Corners {
    /// The corners evaluated in this generation, so that none is evaluated twice.
    remembered: Population,
    /// Each variable's lowest and highest value among the members.
    extent: Vec<[f64; 2]>,
    corner: Vec<f64>,
}

impl Corners {
    pub fn new(task: &Task) -> Result<Self> {
        let variables = task.variables();
        if variables > MOST_VARIABLES {
            refuse!(
                "each boost evaluates n + 1 corners, so n is limited to {MOST_VARIABLES}, not {variables}"
            );
        }
        Ok(Self { remembered: task.empty_population(), extent: Vec::new(), corner: vec![0.0; variables] })
    }

    pub fn forget(&mut self) {
        self.remembered.clear();
    }

    /// Adds the corners that are not members already, each with the weight that members start with.
    pub fn add_to(
        &mut self,
        ensemble: &mut Ensemble,
        evaluator: &mut Evaluator,
        rng: &mut Rng,
    ) -> Result<(), Stop> {
        let (members, variables) = (&mut ensemble.members, self.corner.len());
        let (size, all) = (members.len(), variables <= EVERY_CORNER_UP_TO);
        self.measure_extent(members);
        for number in 0..if all { 1 << variables } else { variables + 1 } {
            for (axis, (value, ends)) in self.corner.iter_mut().zip(&self.extent).enumerate() {
                *value = ends[if all { number >> axis & 1 } else { rng.below(2) }];
            }
            if !members.x.rows().any(|member| member == self.corner) {
                let known = self.look_up_or_evaluate(evaluator)?;
                members.push_from(&self.remembered, known);
            }
        }
        ensemble.last.corners = members.len() - size;
        ensemble.weights.resize(members.len(), 1.0 / size as f64);
        normalise(&mut ensemble.weights);
        Ok(())
    }

    fn measure_extent(&mut self, members: &Population) {
        self.extent.clear();
        self.extent.extend(members.x.row(0).iter().map(|&value| [value; 2]));
        for member in members.x.rows() {
            for ([lowest, highest], &value) in self.extent.iter_mut().zip(member) {
                *lowest = if value < *lowest { value } else { *lowest };
                *highest = if value > *highest { value } else { *highest };
            }
        }
    }

    /// The present corner's row among the remembered ones.
    fn look_up_or_evaluate(&mut self, evaluator: &mut Evaluator) -> Result<usize, Stop> {
        if let Some(known) = self.remembered.x.rows().position(|corner| corner == self.corner) {
            return Ok(known);
        }
        if self.remembered.len() == MOST_REMEMBERED {
            self.forget();
        }
        let cost = evaluator.fitness(&mut self.corner)?;
        self.remembered.push(&self.corner, &[cost.value], cost.violation);
        Ok(self.remembered.len() - 1)
    }
}
