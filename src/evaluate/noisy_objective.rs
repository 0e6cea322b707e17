//! One noisy observation, as a pure function of the point and the evaluation's index.

use std::sync::Arc;

use crate::math::{Rng, Stream};
use crate::problem::noise::MaybeNoise;
use crate::problem::{Definition, Instance};

pub struct NoisyObjective {
    pub instance: Arc<Instance>,
    noise: MaybeNoise,
    own_noise: bool,
    seed: u64,
}

/// Buffers for one thread.
pub struct Scratch {
    x: Vec<f64>,
    outputs: Vec<f64>,
}

impl Scratch {
    pub fn new(definition: &Definition) -> Self {
        Self { x: vec![0.0; definition.space.dimension()], outputs: vec![0.0; definition.outputs()] }
    }
}

impl NoisyObjective {
    pub fn new(instance: Arc<Instance>, noise: MaybeNoise, seed: u64) -> Self {
        Self { own_noise: instance.problem.extras().is_noisy(), instance, noise, seed }
    }

    pub fn is_noisy(&self) -> bool {
        self.noise.is_some() || self.own_noise
    }

    /// Writes the minimised objectives and returns the violation.
    #[inline]
    pub fn observe(&self, index: u64, x: &[f64], f: &mut [f64], scratch: &mut Scratch) -> f64 {
        let definition = &self.instance.definition;
        if self.is_noisy() {
            self.observe_with_noise(index, x, scratch);
        } else {
            self.instance.problem.evaluate(x, &mut scratch.outputs);
        }
        let violation = definition.violation(&scratch.outputs);
        for ((value, output), objective) in f.iter_mut().zip(&scratch.outputs).zip(&definition.objectives) {
            // Adding 0 turns -0 into 0, so that sorting sees equal values as equal.
            *value = if violation == f64::INFINITY { violation } else { output * objective.sign() + 0.0 };
        }
        violation
    }

    fn observe_with_noise<'a>(&self, index: u64, mut x: &'a [f64], scratch: &'a mut Scratch) {
        let Instance { definition, problem, .. } = &*self.instance;
        let mut rng = Rng::new(self.seed, Stream::Noise(index));
        if let Some(noise) = self.noise.as_ref().filter(|noise| noise.moves_variables()) {
            scratch.x.copy_from_slice(x);
            noise.disturb_variables(&mut scratch.x, &definition.space, &mut rng);
            definition.space.snap(&mut scratch.x);
            x = &scratch.x;
        }
        if self.own_noise {
            problem.extras().observe(x, &mut scratch.outputs, &mut rng);
        } else {
            problem.evaluate(x, &mut scratch.outputs);
        }
        if let Some(noise) = &self.noise {
            noise.disturb_objectives(&mut scratch.outputs[..definition.objectives.len()], &mut rng);
        }
    }
}
