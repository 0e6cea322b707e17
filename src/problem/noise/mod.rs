//! Noise models: what stands between a true value and an observation.

mod additive;
mod relative;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use crate::catalog::{About, Entry, Parameter, Settings, Sizes, Spec};
use crate::error::{Result, excerpt, refuse};
use crate::math::Rng;
use crate::problem::Space;

pub trait Noise: Send + Sync {
    /// Whether [`disturb_variables`](Self::disturb_variables) does anything.
    fn moves_variables(&self) -> bool {
        false
    }

    /// Changes the point at which the problem is evaluated; the algorithm is not told.
    fn disturb_variables(&self, _x: &mut [f64], _space: &Space, _rng: &mut Rng) {}

    fn disturb_objectives(&self, _objectives: &mut [f64], _rng: &mut Rng) {}
}

/// `None` when the level is 0, so that no noise and noise 0 are the same run.
pub type MaybeNoise = Option<Arc<dyn Noise>>;

/// The first parameter of every model is its level.
pub struct NoiseEntry {
    pub about: About,
    pub build: fn(&Settings, Sizes) -> MaybeNoise,
}

pub const ENTRIES: &[NoiseEntry] = &[
    additive::GAUSSIAN,
    relative::MULTIPLICATIVE,
    additive::UNIFORM,
    additive::HEAVY_TAILED,
    additive::OUTLIERS,
    relative::VARIABLES,
];

impl Entry for NoiseEntry {
    const NOUN: &'static str = "noise model";

    fn about(&self) -> &About {
        &self.about
    }

    fn all() -> impl Iterator<Item = &'static Self> {
        ENTRIES.iter()
    }
}

/// Builds a noise model for a problem of these sizes.
pub fn build(spec: &Spec, sizes: Sizes) -> Result<(MaybeNoise, Settings)> {
    let spec = spelled_out(spec)?;
    let entry = NoiseEntry::find(&spec.id)?;
    let settings = entry.settings(&spec, sizes).map_err(|error| error.within("noise"))?;
    Ok(((entry.build)(&settings, sizes), settings))
}

/// A bare number is additive Gaussian noise.
pub fn spelled_out(spec: &Spec) -> Result<Spec> {
    if spec.id.parse::<f64>().is_err() {
        return Ok(spec.clone());
    }
    if !spec.values.is_empty() {
        refuse!("noise {}: a bare level takes no parameters; write gaussian,sd:…", excerpt(&spec.id));
    }
    Ok(Spec { values: vec![("sd".into(), spec.id.clone())], id: additive::GAUSSIAN.about.id.into() })
}

const fn about(
    id: &'static str,
    name: &'static str,
    idea: &'static str,
    citation: &'static str,
    parameters: &'static [Parameter],
) -> About {
    About { id, name, group: "Noise", idea, citation, parameters }
}

/// A level that can differ between the objectives.
const fn level(key: &'static str, name: &'static str) -> Parameter {
    Parameter::real(key, name, 0.0, 1e100, 0.1).per_objective()
}

/// Adds each objective's level, read from `key`, times a draw of `error` for its true value.
fn on_objectives(
    settings: &Settings,
    key: &str,
    sizes: Sizes,
    error: impl Fn(f64, &mut Rng) -> f64 + Send + Sync + 'static,
) -> MaybeNoise {
    let levels: Vec<f64> =
        (0..sizes.objectives).map(|objective| settings.for_objective(key, objective)).collect();
    levels.iter().any(|&level| level > 0.0).then(|| Arc::new(OnObjectives { levels, error }) as _)
}

struct OnObjectives<Error> {
    levels: Vec<f64>,
    error: Error,
}

impl<Error: Fn(f64, &mut Rng) -> f64 + Send + Sync> Noise for OnObjectives<Error> {
    fn disturb_objectives(&self, objectives: &mut [f64], rng: &mut Rng) {
        for (value, level) in objectives.iter_mut().zip(&self.levels) {
            *value += level * (self.error)(*value, rng);
        }
    }
}
