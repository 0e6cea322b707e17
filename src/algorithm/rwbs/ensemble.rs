//! A population with a boosting weight for each member, and a record of what the last step did to it.

use super::weights;
use crate::algorithm::Task;
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::Rng;

#[derive(Clone)]
pub struct Ensemble {
    pub members: Population,
    /// Newcomers at the end of `members` have none until they inherit one.
    pub weights: Vec<f64>,
    /// The weights of removed members, which newcomers will take over.
    freed_weights: Vec<f64>,
    pub last: LastStep,
}

/// Kept for drawing and explaining only.
#[derive(Clone)]
pub struct LastStep {
    /// How many members were elites, if the step began a generation.
    pub elites: Option<usize>,
    /// The members that were combined, with their boosted weights.
    pub members: Population,
    pub weights: Vec<f64>,
    /// How many of those, at the end, were corners of the bounding box.
    pub corners: usize,
    pub removed: Population,
}

impl Ensemble {
    pub fn new(task: &Task) -> Self {
        let last = LastStep {
            elites: None,
            members: task.empty_population(),
            weights: Vec::new(),
            corners: 0,
            removed: task.empty_population(),
        };
        Self { members: task.empty_population(), weights: Vec::new(), freed_weights: Vec::new(), last }
    }

    pub fn begin_step(&mut self) {
        self.last.elites = None;
        self.last.members.clear();
        self.last.removed.clear();
    }

    /// Keeps the present members as elites, draws others up to `size`, and makes all weights equal.
    pub fn refill(&mut self, size: usize, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let elites = self.members.len();
        self.last.elites = Some(elites);
        self.members.push_uniform(size - elites, evaluator.space(), rng);
        evaluator.evaluate_from(&mut self.members, elites)?;
        self.weights.clear();
        self.weights.resize(self.members.len(), 1.0 / self.members.len() as f64);
        Ok(())
    }

    pub fn boost(&mut self, costs: &mut [f64]) {
        weights::boost(&mut self.weights, costs);
        self.last.members.extend(&self.members);
        self.last.weights.clone_from(&self.weights);
    }

    pub fn remove(&mut self, index: usize) {
        self.last.removed.push_from(&self.members, index);
        self.members.remove(index);
        if index < self.weights.len() {
            self.freed_weights.push(self.weights.remove(index));
        }
    }

    /// Gives the newcomers the weights of the members that were removed first.
    pub fn inherit_weights(&mut self) {
        let heirs = self.members.len() - self.weights.len();
        self.weights.extend(self.freed_weights.drain(..).take(heirs));
        weights::normalise(&mut self.weights);
    }
}
