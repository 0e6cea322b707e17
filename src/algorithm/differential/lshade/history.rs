//! SHADE's memory of the scale factors and crossover rates that gave better trials.

use std::f64::consts::PI;

use crate::evaluate::Fitness;
use crate::math::{Rng, cos, hold, sin};

/// The scale of the Cauchy and normal draws around a remembered value.
const SPREAD: f64 = 0.1;
/// A success over a failed evaluation is an infinite gain. Held to this, the sums stay finite.
const LARGEST_GAIN: f64 = 1e300;
/// Raised to this, a gain's products with the controls do not vanish.
const SMALLEST_GAIN: f64 = 1e-280;

#[derive(Clone, Copy)]
pub struct Controls {
    pub scale: f64,
    pub crossover_rate: f64,
}

#[derive(Clone, Copy)]
struct Slot {
    scale: f64,
    /// `None` is the paper's terminal value: from then on the slot gives a rate of 0.
    crossover_rate: Option<f64>,
}

/// The weighted sum of squares over the weighted sum, which favours large values.
#[derive(Clone, Copy, Default)]
struct LehmerMean {
    squares: f64,
    sum: f64,
}

impl LehmerMean {
    fn add(&mut self, value: f64, weight: f64) {
        self.squares += weight * value * value;
        self.sum += weight * value;
    }

    /// Starts afresh. `None` when no value was above 0.
    fn take(&mut self) -> Option<f64> {
        let Self { squares, sum } = std::mem::take(self);
        (sum > 0.0).then(|| squares / sum)
    }
}

#[derive(Clone)]
pub struct SuccessHistory {
    slots: Vec<Slot>,
    next: usize,
    scales: LehmerMean,
    crossover_rates: LehmerMean,
}

impl SuccessHistory {
    pub fn new(size: usize) -> Self {
        Self {
            slots: vec![Slot { scale: 0.5, crossover_rate: Some(0.5) }; size],
            next: 0,
            scales: LehmerMean::default(),
            crossover_rates: LehmerMean::default(),
        }
    }

    /// A Cauchy scale factor in (0, 1] and a normal crossover rate in [0, 1], around a random slot.
    pub fn draw(&self, rng: &mut Rng) -> Controls {
        let slot = self.slots[rng.below(self.slots.len())];
        let crossover_rate =
            slot.crossover_rate.map_or(0.0, |rate| hold(rate + SPREAD * rng.normal(), 0.0, 1.0));
        loop {
            let angle = PI * (rng.uniform() - 0.5);
            let scale = slot.scale + SPREAD * sin(angle) / cos(angle);
            if scale > 0.0 {
                return Controls { scale: scale.min(1.0), crossover_rate };
            }
        }
    }

    /// Notes a trial that beat its parent. It weighs as much as it gained in violation or, failing that, in value.
    pub fn note(&mut self, controls: Controls, parent: Fitness, trial: Fitness) {
        let gain = if trial.violation < parent.violation {
            parent.violation - trial.violation
        } else {
            parent.value - trial.value
        };
        let weight = hold(gain, SMALLEST_GAIN, LARGEST_GAIN);
        self.scales.add(controls.scale, weight);
        self.crossover_rates.add(controls.crossover_rate, weight);
    }

    /// A generation with any success overwrites the oldest slot.
    pub fn end_generation(&mut self) {
        let crossover_rate = self.crossover_rates.take();
        if let Some(scale) = self.scales.take() {
            let slot = &mut self.slots[self.next];
            *slot = Slot { scale, crossover_rate: slot.crossover_rate.and(crossover_rate) };
            self.next = (self.next + 1) % self.slots.len();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn succeed(history: &mut SuccessHistory, successes: &[(f64, f64, f64)]) -> (f64, Option<f64>) {
        for &(scale, crossover_rate, gain) in successes {
            let [parent, trial] = [gain, 0.0].map(|value| Fitness { violation: 0.0, value });
            history.note(Controls { scale, crossover_rate }, parent, trial);
        }
        history.end_generation();
        (history.slots[0].scale, history.slots[0].crossover_rate)
    }

    #[test]
    fn a_slot_takes_the_weighted_lehmer_means_and_a_rate_of_zero_is_final() {
        let mut history = SuccessHistory::new(1);
        assert_eq!(succeed(&mut history, &[]), (0.5, Some(0.5)));
        assert_eq!(succeed(&mut history, &[(0.5, 0.25, 2.0), (1.0, 0.5, 1.0)]), (0.75, Some(0.375)));
        assert_eq!(succeed(&mut history, &[(0.25, 0.0, f64::INFINITY)]), (0.25, None));
        assert_eq!(succeed(&mut history, &[(0.5, 0.9, 1.0)]), (0.5, None));
    }
}
