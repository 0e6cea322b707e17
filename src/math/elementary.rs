//! The elementary functions that benchmarks spend their time in. `libm`'s branch on their argument,
//! which a processor cannot predict for random points; these do not, and leave rare arguments to `libm`.
//! They are within 2 units in the last place of `libm`'s, or right beside a zero, within 1e-31 x.

use std::f64::consts::{FRAC_2_PI, FRAC_PI_2, LN_2, LOG2_E};

/// Adding this rounds a number to a whole one, which is then in the sum's low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// `value` with 32 significant bits, so that its product with a whole number below 2^21 is exact.
const fn head(value: f64) -> f64 {
    f64::from_bits(value.to_bits() >> 21 << 21)
}

/// Taylor coefficients 1/first!, ratio/(first + step)!, and so on.
const fn taylor<const N: usize>(first: u64, step: u64, ratio: f64) -> [f64; N] {
    let (mut coefficients, mut factorial, mut order, mut index, mut sign) = ([0.0; N], 1, 1, 0, 1.0);
    while index < N {
        while order < first + step * index as u64 {
            order += 1;
            factorial *= order;
        }
        coefficients[index] = sign / factorial as f64;
        (index, sign) = (index + 1, sign * ratio);
    }
    coefficients
}

/// A cubic, evaluated in two independent halves.
#[inline]
fn cubic(coefficients: &[f64], x: f64) -> f64 {
    (coefficients[0] + coefficients[1] * x) + (x * x) * (coefficients[2] + coefficients[3] * x)
}

#[inline]
pub fn sin(x: f64) -> f64 {
    if is_moderate(x) { turned_sine(x, 0) } else { libm::sin(x) }
}

#[inline]
pub fn cos(x: f64) -> f64 {
    if is_moderate(x) { turned_sine(x, 1) } else { libm::cos(x) }
}

#[inline]
fn is_moderate(angle: f64) -> bool {
    angle.abs() < 1e6
}

/// The sine of `x` plus a number of right angles.
#[inline]
fn turned_sine(x: f64, right_angles: u64) -> f64 {
    /// What the nearest `f64` lacks of a right angle.
    const REST: f64 = 6.123_233_995_736_766e-17;
    const HEAD: f64 = head(FRAC_PI_2);
    const MIDDLE: f64 = FRAC_PI_2 - HEAD;
    /// For the sine, then the cosine.
    const SERIES: [[f64; 8]; 2] = [taylor(3, 2, -1.0), taylor(2, 2, -1.0)];

    let rounded = x * FRAC_2_PI + ROUNDER;
    let (turns, quadrant) = (rounded - ROUNDER, rounded.to_bits() + right_angles);
    let (coarse, middle) = (x - turns * HEAD, turns * MIDDLE);
    let near = coarse - middle;
    let angle = near + (((coarse - near) - middle) - turns * REST);

    let odd = (quadrant & 1) as usize;
    let (lead, series, squared) = ([angle, 1.0][odd], &SERIES[odd], angle * angle);
    let eighth_power = (squared * squared) * (squared * squared);
    let value =
        lead - lead * squared * (cubic(series, squared) + eighth_power * cubic(&series[4..], squared));
    f64::from_bits(value.to_bits() ^ (quadrant >> 1 << 63))
}

#[inline]
pub fn exp(x: f64) -> f64 {
    if x.abs() < 700.0 { moderate_exp(x) } else { libm::exp(x) }
}

/// [`exp`] for an `x` that is known to lie within 700 of 0. A loop over it can be vectorised.
#[inline]
pub fn moderate_exp(x: f64) -> f64 {
    const HEAD: f64 = head(LN_2);
    /// With what the nearest `f64` lacks of ln 2.
    const TAIL: f64 = (LN_2 - HEAD) + 2.319_046_813_846_299_6e-17;
    const SERIES: [f64; 12] = taylor(2, 1, 1.0);

    let rounded = x * LOG2_E + ROUNDER;
    let doublings = rounded - ROUNDER;
    let rest = (x - doublings * HEAD) - doublings * TAIL;
    let fourth_power = (rest * rest) * (rest * rest);
    let higher = cubic(&SERIES[4..], rest) + fourth_power * cubic(&SERIES[8..], rest);
    let growth = rest + rest * rest * (cubic(&SERIES, rest) + fourth_power * higher);
    (1.0 + growth) * f64::from_bits((rounded.to_bits() + 1023) << 52)
}

/// `pow` for a positive `exponent` and a `base` that is not negative, in a third of the time. Its
/// error grows with the result's logarithm: about one unit in the last place for each unit of that.
#[inline]
pub fn quick_pow(base: f64, exponent: f64) -> f64 {
    exp(exponent * libm::log(base))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    #[track_caller]
    fn assert_within_two_units(ours: fn(f64) -> f64, libms: fn(f64) -> f64, x: f64) {
        assert!(ours(x).to_bits().abs_diff(libms(x).to_bits()) <= 2, "{x}: {} and {}", ours(x), libms(x));
    }

    #[test]
    fn they_agree_with_libm_at_every_scale() {
        let mut rng = seeded(1).next().unwrap();
        for scale in [1e-300, 1e-8, 0.5, 3.0, 40.0, 750.0, 1e4, 2e6] {
            for x in (0..100_000).map(|_| rng.between(-scale, scale)) {
                assert_within_two_units(sin, libm::sin, x);
                assert_within_two_units(cos, libm::cos, x);
                assert_within_two_units(exp, libm::exp, x);
            }
        }
    }

    #[test]
    fn they_stay_accurate_beside_their_zeros() {
        for x in (1..600_000).map(|turns| f64::from(turns) * FRAC_PI_2) {
            let error = (sin(x) - libm::sin(x)).abs().max((cos(x) - libm::cos(x)).abs());
            assert!(error <= 1e-31 * x, "{x}: {error}");
        }
    }

    #[test]
    fn special_values_are_exact() {
        assert_eq!([sin(0.0), cos(0.0), exp(0.0), exp(f64::NEG_INFINITY)], [0.0, 1.0, 1.0, 0.0]);
        assert_eq!([quick_pow(0.0, 0.02), quick_pow(1.0, 50.0)], [0.0, 1.0]);
        assert!([sin(f64::INFINITY), cos(f64::NAN), exp(f64::NAN)].iter().all(|value| value.is_nan()));
    }
}
