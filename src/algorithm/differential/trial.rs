//! How a mutant becomes a trial: crossover with its parent, and the way back into the box.

use std::hint::select_unpredictable;

use crate::math::{Rng, hold, set_bits};
use crate::problem::{Domain, Space};

/// Binomial crossover: each variable stays the mutant's with a chance of `rate`, and one does for certain.
#[inline]
pub fn cross_with_parent(mutant: &mut [f64], parent: &[f64], rate: f64, rng: &mut Rng) {
    let forced = rng.below(mutant.len());
    let forced_value = mutant[forced];
    for (mutant, parent) in mutant.chunks_mut(64).zip(parent.chunks(64)) {
        let from_parent = rng.chance_for_each(rate, mutant.len()) ^ u64::MAX >> (64 - mutant.len());
        set_bits(from_parent).for_each(|index| mutant[index] = parent[index]);
    }
    mutant[forced] = forced_value;
}

/// Puts a real variable that left the box midway between its parent and the bound, since clamping
/// would pile members up there. Discrete ones are left to be clamped: a midpoint could round back.
#[inline]
pub fn bounce_back(trial: &mut [f64], parent: &[f64], space: &Space) {
    let bounce = |((value, parent), (&lo, &hi)): ((&mut f64, &f64), (&f64, &f64))| {
        let is_outside = (*value < lo) | (*value > hi);
        *value = select_unpredictable(is_outside, 0.5 * (parent + hold(*value, lo, hi)), *value);
    };
    let all = trial.iter_mut().zip(parent).zip(space.lower().iter().zip(space.upper()));
    if space.is_bounded() && space.is_continuous() {
        all.for_each(bounce);
    } else if space.is_bounded() {
        let reals = all.zip(space.variables()).filter(|(_, variable)| variable.domain == Domain::Real);
        reals.for_each(|(real, _)| bounce(real));
    }
}
