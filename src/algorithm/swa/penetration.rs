//! What the penetration moves of both papers share.

use crate::catalog::{Parameter, Settings};
use crate::math::{Rng, exp};
use crate::problem::Space;

pub const RANDOM_SHARE: Parameter = Parameter::real("random", "Random penetration", 0.0, 1.0, 0.1)
    .help("The chance that a stream penetrates at random instead of learning from its neighbours.");
pub const REDRAW_RATE: Parameter = Parameter::real("redraw", "Perturbation probability", 0.0, 1.0, 0.1)
    .help("In a random penetration, the chance that each variable is drawn anew from its whole range.");

#[derive(Clone)]
pub struct Penetration {
    random_share: f64,
    redraw_rate: f64,
}

impl Penetration {
    pub fn new(settings: &Settings) -> Self {
        Self { random_share: settings.real(RANDOM_SHARE.key), redraw_rate: settings.real(REDRAW_RATE.key) }
    }

    /// Either penetrates at random and returns `None`, or returns the rate at which to learn from the
    /// neighbours. The rate falls with the `distance` that the stream has just flowed.
    pub fn redraw_or_rate(&self, x: &mut [f64], distance: f64, space: &Space, rng: &mut Rng) -> Option<f64> {
        if !rng.chance(self.random_share) {
            return Some(0.1 * rng.uniform() * exp(-distance));
        }
        for (value, variable) in x.iter_mut().zip(space.variables()) {
            if rng.chance(self.redraw_rate) {
                *value = variable.sample(rng);
            }
        }
        None
    }
}
