//! SBX in its first, unbounded form, for methods that want one child at a time.
//!
//! The shared operator makes two children with a general root for each, which would take three
//! quarters of a MOEA/D run. Here the evaluator clips the child to the bounds.

use crate::algorithm::operator::permutation::{order_crossover, stretch};
use crate::algorithm::operator::variation::{CROSSOVER_INDEX, CROSSOVER_RATE};
use crate::catalog::Settings;
use crate::math::{Rng, hold, ln, moderate_exp, set_bits};
use crate::problem::{Domain, Space};

#[derive(Clone, Default)]
pub struct SingleChildCrossover {
    rate: f64,
    /// One over the distribution index plus 1.
    exponent: f64,
    /// The variables that take part, each with its side, and their spread factors.
    places: Vec<(usize, f64)>,
    spreads: Vec<f64>,
}

impl SingleChildCrossover {
    pub fn new(settings: &Settings) -> Self {
        Self {
            rate: settings.real(CROSSOVER_RATE.key),
            exponent: 1.0 / (settings.real(CROSSOVER_INDEX.key) + 1.0),
            ..Self::default()
        }
    }

    /// Turns a copy of one parent into the child. Each variable takes part with probability 1/2, and
    /// then lands near either parent; a categorical one is the mate's. Permutations get order crossover.
    pub fn cross(&mut self, child: &mut [f64], mate: &[f64], space: &Space, rng: &mut Rng) {
        if !rng.chance(self.rate) {
            return;
        }
        for order in space.permutations() {
            order_crossover(&mut child[order.clone()], &mate[order.clone()], stretch(order.len(), rng));
        }
        // The draws come first, so that the loop over their powers can be vectorised.
        self.places.clear();
        self.spreads.clear();
        for_half_of(child.len(), rng, |index, side, rng| {
            let domain = &space.variables()[index].domain;
            if *domain == Domain::Categorical {
                child[index] = mate[index];
            } else if child[index] != mate[index] && *domain != Domain::Permutation {
                self.places.push((index, side));
                self.spreads.push(2.0 * rng.uniform() - 1.0);
            }
        });
        // The spread factor and its inverse are equally likely.
        let exponent = self.exponent;
        self.spreads.iter_mut().for_each(|draw| *draw = (exponent * ln(draw.abs())).copysign(*draw));
        self.spreads.iter_mut().for_each(|power| *power = moderate_exp(hold(*power, -699.0, 699.0)));
        for (&(index, side), spread) in self.places.iter().zip(&self.spreads) {
            let (own, other) = (child[index], mate[index]);
            child[index] = 0.5 * (own + other + side * spread * (own - other));
        }
    }
}

/// Visits each index below `count` with probability 1/2, with a side of 1 or -1.
#[inline]
pub fn for_half_of(count: usize, rng: &mut Rng, mut visit: impl FnMut(usize, f64, &mut Rng)) {
    for start in (0..count).step_by(64) {
        let (chosen, sides) = (rng.bits() >> 64usize.saturating_sub(count - start), rng.bits());
        set_bits(chosen).for_each(|bit| visit(start + bit, [1.0, -1.0][(sides >> bit & 1) as usize], rng));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::powi;
    use crate::testing::{assert_close, seeded};

    #[test]
    fn the_spread_follows_the_distribution_of_deb_and_agrawal() {
        let count = 100_000;
        let mut crossover = SingleChildCrossover { rate: 1.0, exponent: 1.0 / 3.0, ..Default::default() };
        let mut child = vec![1.0; count];
        let space = Space::cube(count, -9.0, 9.0);
        crossover.cross(&mut child, &vec![-1.0; count], &space, &mut seeded(1).next().unwrap());
        child.retain(|&value| value != 1.0);
        assert_close(child.len() as f64 / count as f64, 0.5, 0.01, "the share that takes part");
        for (spread, expected) in [(0.5, 0.5 * powi(0.5, 3)), (1.0, 0.5), (2.0, 1.0 - 0.5 / powi(2.0, 3))] {
            let within = child.iter().filter(|value| value.abs() < spread).count();
            assert_close(within as f64 / child.len() as f64, expected, 0.01, "the share within a spread");
        }
    }
}
