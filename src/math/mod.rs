//! Numerics that give the same bits on every target.
//!
//! `sqrt`, `abs`, `floor` and the four operations are exact in IEEE 754, so `std`'s are fine.

pub mod cholesky;
pub mod contour;
mod decimal;
mod digest;
mod elementary;
pub mod lattice;
pub mod linalg;
mod matrix;
pub mod order;
mod rng;
pub mod tree;

pub use decimal::Decimal;
pub use digest::Digest;
pub use elementary::{cos, exp, moderate_exp, quick_pow, sin};
pub use libm::{acos, asin, atan, atan2, cosh, log as ln, log10, pow, sinh, tan, tanh};
pub use matrix::Matrix;
pub use rng::{Rng, Stream, set_bits};

#[inline]
pub fn square(value: f64) -> f64 {
    value * value
}

/// `clamp` by comparisons, which are quick in wasm and pick the same zero everywhere. NaN gives `lo`.
#[inline]
pub fn hold(value: f64, lo: f64, hi: f64) -> f64 {
    let raised = if value > lo { value } else { lo };
    if raised < hi { raised } else { hi }
}

/// `base` to a whole power, by repeated squaring.
#[inline]
pub fn powi(mut base: f64, mut exponent: u32) -> f64 {
    let mut product = 1.0;
    while exponent > 0 {
        if exponent & 1 == 1 {
            product *= base;
        }
        base *= base;
        exponent >>= 1;
    }
    product
}

/// Sums `term` over pairs in four fixed lanes, which vectorises without depending on the target.
#[inline]
pub fn sum_pairs(a: &[f64], b: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) = (a.as_chunks::<4>(), b.as_chunks::<4>());
    let mut lanes = [0.0; 4];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for lane in 0..4 {
            lanes[lane] += term(a[lane], b[lane]);
        }
    }
    let blocks = (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
    a_rest.iter().zip(b_rest).fold(blocks, |sum, (&a, &b)| sum + term(a, b))
}

#[inline]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    sum_pairs(a, b, |a, b| a * b)
}

#[inline]
pub fn squared_distance(a: &[f64], b: &[f64]) -> f64 {
    sum_pairs(a, b, |a, b| square(a - b))
}

/// The shortest text that reads back as `value`, with an exponent where plain digits would be long.
pub fn exact_text(value: f64) -> String {
    if value.is_nan() {
        "nan".into()
    } else if value == 0.0 {
        "0".into()
    } else if (1e-5..1e16).contains(&value.abs()) || value.is_infinite() {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

/// `value` to at most seven significant digits, for a number that someone will use.
pub fn precise_text(value: f64) -> String {
    if !value.is_finite() || (value.fract() == 0.0 && value.abs() < 1e10) {
        return exact_text(value);
    }
    let decimals = (6.0 - log10(value.abs()).floor()).max(1.0) as usize;
    let text = if (1e-4..1e7).contains(&value.abs()) {
        format!("{value:.decimals$}")
    } else {
        format!("{value:.6e}")
    };
    let (digits, exponent) = text.split_at(text.find('e').unwrap_or(text.len()));
    format!("{}{exponent}", digits.trim_end_matches('0').trim_end_matches('.'))
}

/// `value` to four significant digits, for people to read.
pub fn short_text(value: f64) -> String {
    if !value.is_finite() || (value.fract() == 0.0 && value.abs() < 1e6) {
        exact_text(value)
    } else if (1e-3..1e6).contains(&value.abs()) {
        let decimals = (3.0 - log10(value.abs()).floor()).max(0.0) as usize;
        format!("{value:.decimals$}")
    } else {
        format!("{value:.3e}")
    }
}
