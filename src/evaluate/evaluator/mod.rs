//! An algorithm reaches a problem only through the Evaluator. It counts, keeps points inside the space, adds
//! noise, handles constraints and ends the run exactly at the budget.

mod batch;
mod constraints;
mod each_constraint;
mod gradient;
mod listening;
mod outside;
mod parts;
mod penalty;
mod repair;
mod trial;

use std::sync::Arc;

use super::noisy_objective::{NoisyObjective, Scratch};
use super::source::OutsideSource;
pub use constraints::{CONSTRAINT_HANDLING, PENALTY_WEIGHT};
pub use gradient::CostRule;
pub use outside::Bookmark;

use super::{Fitness, Stop};
use crate::catalog::{Parameter, Settings};
use crate::problem::noise::MaybeNoise;
use crate::problem::{Instance, Space};

pub const RESAMPLE: Parameter = Parameter::integer("resample", "Samples per point", 1, 10_000, 1)
    .help("Evaluate each point this often and use the mean. Every sample is charged to the budget.");

/// What a run has used.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Counts {
    /// Everything charged to the budget.
    pub evaluations: u64,
    /// Calls of an analytic gradient, whatever they were charged.
    pub gradients: u64,
    /// Evaluations that gave NaN or an infinite objective.
    pub failed: u64,
    /// Trial points that `cost=paper` did not charge.
    pub free: u64,
}

/// Evaluates points for an algorithm, within the run's budget.
pub struct Evaluator {
    objective: NoisyObjective,
    handling: constraints::Handling,
    cost_rule: CostRule,
    samples: u64,
    /// Cut short while a source gives no values.
    budget: u64,
    counts: Counts,
    scratch: Scratch,
    sample: Vec<f64>,
    /// Absent when values come from the problem's model.
    outside: Option<Box<OutsideSource>>,
    listening: Option<listening::Listening>,
}

impl Evaluator {
    /// `settings` are the algorithm's; only the parameters common to all algorithms are read.
    pub(crate) fn new(
        instance: Arc<Instance>,
        noise: MaybeNoise,
        seed: u64,
        cost_rule: CostRule,
        settings: &Settings,
    ) -> Self {
        Self {
            handling: constraints::Handling::new(settings, &instance.definition),
            cost_rule,
            outside: None,
            listening: None,
            samples: settings.optional(RESAMPLE.key).map_or(1, |samples| samples as u64),
            budget: instance.definition.budget,
            counts: Counts::default(),
            scratch: Scratch::new(&instance.definition),
            sample: vec![0.0; instance.definition.objectives.len()],
            objective: NoisyObjective::new(instance, noise, seed),
        }
    }

    /// The search space. A variable on a log scale is its base-10 logarithm here.
    pub fn space(&self) -> &Space {
        &self.objective.instance.searched
    }

    /// The space of the variables' own values.
    fn own_space(&self) -> &Space {
        &self.objective.instance.definition.space
    }

    /// The number of objectives.
    pub fn objectives(&self) -> usize {
        self.sample.len()
    }

    /// How many more points can be evaluated.
    pub fn remaining(&self) -> u64 {
        (self.budget - self.counts.evaluations).div_ceil(self.samples)
    }

    /// The share of the budget that is spent, from 0 to 1.
    pub(crate) fn progress(&self) -> f64 {
        self.counts.evaluations as f64 / self.objective.instance.definition.budget as f64
    }

    pub(crate) fn counts(&self) -> Counts {
        self.counts
    }

    /// Whether observations differ from the problem's own values.
    pub(crate) fn is_noisy(&self) -> bool {
        self.objective.is_noisy()
    }

    /// Observes the objectives at `x`, all to be minimised, and returns the constraint violation,
    /// which is 0 for a feasible point.
    ///
    /// `x` is first moved to the nearest point of the space. A failed evaluation gives infinity in
    /// every objective and in the violation, never NaN.
    ///
    /// # Errors
    /// [`Stop::Budget`] when the budget was already spent; `f` is then untouched.
    #[inline]
    pub fn evaluate(&mut self, x: &mut [f64], f: &mut [f64]) -> Result<f64, Stop> {
        self.space().snap(x);
        let violation = self.measure(x, f)?;
        Ok(self.handle_constraints(x, f, violation))
    }

    /// [`evaluate`](Self::evaluate) for a single objective.
    #[inline]
    pub(crate) fn fitness(&mut self, x: &mut [f64]) -> Result<Fitness, Stop> {
        let mut f = [0.0];
        let violation = self.evaluate(x, &mut f)?;
        Ok(Fitness { violation, value: f[0] })
    }

    /// The mean of the re-samples at `x`, or of as many as the budget still allows.
    #[inline]
    fn measure(&mut self, x: &[f64], f: &mut [f64]) -> Result<f64, Stop> {
        let samples = self.samples.min(self.budget - self.counts.evaluations);
        if samples == 0 {
            return Err(Stop::Budget);
        }
        if self.outside.is_some() && !self.fetch(&mut std::iter::once(x)) {
            self.counts.evaluations += 1;
            f.fill(f64::INFINITY);
            return Ok(f64::INFINITY);
        }
        let mut violation = self.observe_once(x, f);
        if samples > 1 {
            let mut sample = std::mem::take(&mut self.sample);
            for taken in 2..=samples {
                // A running mean leaves equal samples exactly as they are.
                let blend = |mean: f64, new: f64| {
                    if mean.is_finite() { mean + (new - mean) / taken as f64 } else { mean }
                };
                violation = blend(violation, self.observe_once(x, &mut sample));
                f.iter_mut().zip(&sample).for_each(|(mean, &new)| *mean = blend(*mean, new));
            }
            self.sample = sample;
        }
        Ok(violation)
    }

    #[inline]
    fn observe_once(&mut self, x: &[f64], f: &mut [f64]) -> f64 {
        let index = self.counts.evaluations + self.counts.free;
        let violation = match &mut self.outside {
            None => self.objective.observe(index, x, f, &mut self.scratch),
            Some(source) => {
                let outputs = source.read(&self.objective.instance.definition.space.own(x));
                self.objective.observe_told(index, x, outputs, f, &mut self.scratch)
            }
        };
        self.count_evaluation(index, x, f, violation);
        violation
    }

    #[inline]
    fn count_evaluation(&mut self, index: u64, x: &[f64], f: &[f64], violation: f64) {
        self.counts.evaluations += 1;
        self.counts.failed += u64::from(violation == f64::INFINITY);
        if let Some(listening) = &mut self.listening {
            listening.report(index, self.counts.evaluations, x, f, violation);
        }
    }
}
