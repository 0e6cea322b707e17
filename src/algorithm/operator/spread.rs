//! SBX's spread factors, many at a time. They are the most expensive part of a generation, and being random
//! they need only single precision, of which a vector instruction takes four. The loop has no branch
//! and only exactly rounded operations, so it vectorises and gives the same bits on every target.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2};

/// A whole number of vectors.
pub const LANES: usize = 8;

/// Uniform in (0, 1), from the top of `bits`.
#[inline]
pub fn draw(bits: u64) -> f32 {
    ((bits >> 40) as i32 | 1) as f32 / (1 << 24) as f32
}

/// Replaces each `gap / (gap + 2 room)` by its spread factor, as [`Exponent::spread`] gives it.
///
/// [`Exponent::spread`]: super::variation::Exponent::spread
#[inline]
pub fn spreads(exponent: f32, ratios: &mut [f32], draws: &[f32]) {
    let inverse = 1.0 / exponent;
    if exponent == 16.0 {
        // The customary index of 15 needs only products and square roots. The floor changes no
        // factor, and keeps clear of subnormal numbers, which are slow.
        let power = |ratio: f32| (0..4).fold(if ratio > 0.1 { ratio } else { 0.1 }, |power, _| power * power);
        let root = |base: f32, inverted| if inverted { 1.0 / base } else { base }.sqrt().sqrt().sqrt().sqrt();
        spreads_by(power, root, ratios, draws);
    } else {
        let root = |base, inverted| exp(if inverted { -inverse } else { inverse } * ln(base));
        spreads_by(|ratio| exp(exponent * ln(ratio)), root, ratios, draws);
    }
}

#[inline]
fn spreads_by(
    power: impl Fn(f32) -> f32,
    root: impl Fn(f32, bool) -> f32,
    ratios: &mut [f32],
    draws: &[f32],
) {
    for (ratio, draw) in ratios.iter_mut().zip(draws) {
        // Equal parents on a bound give NaN, and parents out of bounds any number.
        let held = if ratio.abs() < 1.0 { ratio.abs() } else { 1.0 };
        *ratio = draw * (2.0 - power(held));
    }
    // Two short loops let the processor overlap more of their rounds than one long one.
    for scaled in ratios {
        let inverted = *scaled > 1.0;
        *scaled = root(if inverted { 2.0 - *scaled } else { *scaled }, inverted);
    }
}

/// Gives about -88 at 0.
#[inline]
fn ln(x: f32) -> f32 {
    let doublings = (x.to_bits() as i32).wrapping_sub(FRAC_1_SQRT_2.to_bits() as i32) >> 23;
    let near_one = f32::from_bits(x.to_bits().wrapping_sub((doublings << 23) as u32));
    let ratio = (near_one - 1.0) / (near_one + 1.0);
    let squared = ratio * ratio;
    let series = (2.0 + squared * (2.0 / 3.0)) + (squared * squared) * (2.0 / 5.0 + squared * (2.0 / 7.0));
    doublings as f32 * LN_2 + ratio * series
}

/// For `x` up to 80. It levels off below -80, at 2e-35.
#[inline]
fn exp(x: f32) -> f32 {
    const ROUNDER: f32 = (3 << 22) as f32;
    let x = if x > -80.0 { x } else { -80.0 };
    let rounded = x * (1.0 / LN_2) + ROUNDER;
    let rest = x - (rounded - ROUNDER) * LN_2;
    let squared = rest * rest;
    let higher = (1.0 / 24.0 + rest * (1.0 / 120.0)) + squared * (1.0 / 720.0);
    let series = (1.0 + rest) + squared * ((0.5 + rest * (1.0 / 6.0)) + squared * higher);
    series * f32::from_bits(rounded.to_bits().wrapping_add(127) << 23)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithm::operator::variation::Exponent;
    use crate::testing::{assert_close, seeded};

    #[test]
    fn they_agree_with_double_precision() {
        for (mut rng, index) in seeded(3000).zip([0.0, 2.5, 15.0, 20.0, 1000.0].into_iter().cycle()) {
            let (room, draw) =
                ([0.0, 0.1 * rng.uniform(), 50.0, f64::INFINITY][rng.below(4)], draw(rng.bits()));
            let mut factor = [(1.0 / (1.0 + 2.0 * room)) as f32];
            spreads(index as f32 + 1.0, &mut factor, &[draw]);
            assert_close(
                factor[0].into(),
                Exponent::of_index(index).spread(1.0, room, draw.into()),
                1e-5,
                "spread",
            );
        }
    }

    #[test]
    fn the_extreme_draws_give_finite_factors() {
        let mut factors = [0.0, 0.0, 1.0, 1.0];
        spreads(1.0, &mut factors, &[0, u64::MAX, 0, u64::MAX].map(draw));
        assert!(factors.iter().all(|factor| factor.is_finite() && *factor > 0.0), "{factors:?}");
    }
}
