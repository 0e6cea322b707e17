//! The downstream move where there is no gradient: the mean shift of a kernel density estimate
//! (the journal's equation 15). The paper gives no sizes; these are ours.

use super::terrain::{Site, Sites, Terrain};
use crate::catalog::{Parameter, Settings};
use crate::evaluate::{Evaluator, Stop};
use crate::math::{Rng, exp, square};

pub const TRIALS: Parameter = Parameter::integer("trials", "Trial points", 2, 100, 10)
    .help("Where there is no gradient, the slope is estimated from this many points near the stream.");
pub const REACH: Parameter = Parameter::real("reach", "Reach of trial points", 1e-9, 1.0, 0.2)
    .help("How far a trial point may lie from the stream, as a share of each variable's range.");

#[derive(Clone)]
pub struct Kernel {
    count: usize,
    reach: f64,
    trials: Sites,
}

impl Kernel {
    pub fn new(settings: &Settings) -> Self {
        Self { count: settings.count(TRIALS.key), reach: settings.real(REACH.key), trials: Sites::empty() }
    }

    /// Writes the move from `start` to the mean of the trial points, weighted by depth and nearness.
    pub fn shift(
        &mut self,
        evaluator: &mut Evaluator,
        terrain: &mut Terrain,
        stream: usize,
        start: Site,
        shift: &mut [f64],
        rng: &mut Rng,
    ) -> Result<(), Stop> {
        self.scatter(evaluator, terrain, start, rng)?;
        let heights = (0..self.count).map(|trial| terrain.level(stream, self.trials.at(trial)).value);
        let heights = heights.enumerate().filter(|(_, height)| height.is_finite());
        let highest = heights.clone().map(|(_, height)| height).fold(0.0, f64::max);
        let mut total = 0.0;
        shift.fill(0.0);
        for (trial, height) in heights {
            let offsets = self.trials.at(trial).x.iter().zip(start.x).map(|(trial, start)| trial - start);
            let radii = evaluator.space().variables().iter().map(|variable| self.reach * variable.width());
            let spread: f64 = (offsets.clone().zip(radii))
                .filter(|&(_, radius)| radius > 0.0)
                .map(|(offset, radius)| square(offset / radius))
                .sum();
            let weight = (highest - height) * exp(-spread / (2.0 * shift.len() as f64));
            shift.iter_mut().zip(offsets).for_each(|(sum, offset)| *sum += weight * offset);
            total += weight;
        }
        shift.iter_mut().for_each(|sum| *sum = if total > 0.0 { *sum / total } else { 0.0 });
        Ok(())
    }

    fn scatter(
        &mut self,
        evaluator: &mut Evaluator,
        terrain: &mut Terrain,
        start: Site,
        rng: &mut Rng,
    ) -> Result<(), Stop> {
        if self.trials.len() == 0 {
            self.trials = terrain.sites(self.count);
        }
        for trial in 0..self.count {
            let around = start.x.iter().zip(evaluator.space().variables());
            for (value, (centre, variable)) in self.trials.x_mut(trial).iter_mut().zip(around) {
                *value = centre + self.reach * variable.width() * rng.between(-1.0, 1.0);
            }
            evaluator.trial(|evaluator| terrain.observe(evaluator, &mut self.trials, trial))?;
        }
        Ok(())
    }
}
