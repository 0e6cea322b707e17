//! One algorithm on one problem with one seed.

use std::sync::Arc;

use super::trace::Trace;
use crate::algorithm::custom::OwnAlgorithms;
use crate::algorithm::{Algorithm, AlgorithmEntry, Built};
use crate::catalog::{Entry, Settings, Spec};
use crate::error::Result;
use crate::evaluate::{CostRule, Counts, Evaluator, Stop};
use crate::math::{Rng, Stream};
use crate::metric::{Assessed, MetricEntry};
use crate::problem::{Instance, noise};

/// A run ends when this many steps in a row charge nothing, since it might never end otherwise.
const MOST_IDLE_STEPS: u32 = 1_000;
/// A result's history has this many evenly spaced checkpoints, after a few early ones.
const HISTORY_CHECKPOINTS: u64 = 50;

#[derive(Clone)]
pub struct Setup {
    pub instance: Arc<Instance>,
    pub noise: Spec,
    pub algorithm: Spec,
    pub cost: CostRule,
    pub seed: u64,
}

pub struct Run {
    pub setup: Setup,
    pub(super) settings: Settings,
    pub(super) noise_settings: Settings,
    pub(super) history: Option<Trace>,
    algorithm: Built,
    evaluator: Evaluator,
    rng: Rng,
    idle_steps: u32,
    stop: Option<Stop>,
}

impl Run {
    pub fn start(setup: Setup, own: &OwnAlgorithms) -> Result<Self> {
        let entry = AlgorithmEntry::find(&setup.algorithm.id)?;
        let settings = entry.settings(&setup.algorithm, setup.instance.definition.sizes())?;
        let algorithm = entry.prepare(&settings, &setup.instance, own)?;
        Self::with_algorithm(setup, algorithm, settings)
    }

    /// A run of an algorithm from outside the catalog; `setup.algorithm` only names it.
    pub fn with_algorithm(setup: Setup, algorithm: Built, settings: Settings) -> Result<Self> {
        let (noise, noise_settings) = noise::build(&setup.noise, setup.instance.definition.sizes())?;
        Ok(Self {
            evaluator: Evaluator::new(setup.instance.clone(), noise, setup.seed, setup.cost, &settings),
            rng: Rng::new(setup.seed, Stream::Algorithm),
            history: Some(Trace::new(
                MetricEntry::headline(&setup.instance),
                setup.instance.definition.budget,
                HISTORY_CHECKPOINTS,
            )),
            setup,
            settings,
            noise_settings,
            algorithm,
            idle_steps: 0,
            stop: None,
        })
    }

    /// Skips the history, whose metrics can cost more than a quick run itself.
    pub fn without_history(self) -> Self {
        Self { history: None, ..self }
    }

    pub fn with_history(self, history: Trace) -> Self {
        Self { history: Some(history), ..self }
    }

    /// Advances one generation, unless the run has ended.
    pub fn step(&mut self) {
        if self.stop.is_some() {
            return;
        }
        let before = self.counts().evaluations;
        let stepped = self.algorithm.algorithm_mut().step(&mut self.evaluator, &mut self.rng);
        self.idle_steps = if self.counts().evaluations == before { self.idle_steps + 1 } else { 0 };
        self.stop = match stepped {
            _ if self.evaluator.remaining() == 0 => Some(Stop::Budget),
            Err(stop) => Some(stop),
            Ok(()) if self.idle_steps >= MOST_IDLE_STEPS => {
                Some(Stop::Early("it stopped evaluating points".into()))
            }
            Ok(()) => None,
        };
        if let Some(mut history) = self.history.take() {
            history.follow(self);
            self.history = Some(history);
        }
    }

    pub fn finish(&mut self) {
        while self.stop.is_none() {
            self.step();
        }
    }

    pub fn stop(&self) -> Option<&Stop> {
        self.stop.as_ref()
    }

    pub fn counts(&self) -> Counts {
        self.evaluator.counts()
    }

    /// For looking only: its population, sketch and story.
    pub fn algorithm(&self) -> &dyn Algorithm {
        self.algorithm.algorithm()
    }

    /// What the algorithm recommends now, with true values.
    pub fn solutions(&self) -> Assessed {
        Assessed::new(&self.setup.instance, self.algorithm().recommend())
    }
}
