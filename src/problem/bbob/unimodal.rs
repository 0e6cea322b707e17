//! The bowls, valleys and ridges: f1, f2 and f5 to f14.

use super::BOUND;
use super::generator::Generator;
use super::landscape::Landscape;
use super::vector::oscillated;
use crate::math::{dot, quick_pow, square, sum_pairs};

fn weighted_squares(z: &[f64], weights: &[f64]) -> f64 {
    sum_pairs(z, weights, |z, weight| weight * z * z)
}

/// The square of the first coordinate, and the sum of the squares of the others.
fn split_squares(z: &[f64]) -> (f64, f64) {
    (square(z[0]), dot(&z[1..], &z[1..]))
}

/// Rosenbrock's term for two neighbouring coordinates.
#[inline]
pub fn valley(z: f64, next: f64) -> f64 {
    // In COCO's order of operations, since f19 takes the cosine of this large number.
    let miss = z * z - next;
    100.0 * miss * miss + square(z - 1.0)
}

pub fn sphere(generator: &Generator) -> Landscape {
    Landscape::around(generator.optimum(), |z| dot(z, z))
}

pub fn separable_ellipsoid(generator: &Generator) -> Landscape {
    let weights = generator.powers(1e6);
    Landscape::around(generator.optimum(), move |z| weighted_squares(z.oscillate(), &weights))
}

/// Flat beyond the corner that is its optimum.
pub fn linear_slope(generator: &Generator) -> Landscape {
    let corner: Vec<f64> = generator.optimum().into_iter().map(|side| BOUND.copysign(side)).collect();
    let slopes: Vec<f64> =
        generator.powers(10.0).iter().zip(&corner).map(|(size, side)| size.copysign(-side)).collect();
    Landscape::around(corner, move |z| sum_pairs(z, &slopes, |z, slope| (z * slope).max(0.0)))
}

pub fn attractive_sector(generator: &Generator) -> Landscape {
    let (optimum, conditioning) = (generator.optimum(), generator.conditioning(10.0));
    Landscape::around(optimum.clone(), move |z| {
        let term = |z: f64, side: f64| z * z * if z * side > 0.0 { 1e4 } else { 1.0 };
        quick_pow(oscillated(sum_pairs(z.map(&conditioning), &optimum, term)), 0.9)
    })
}

pub fn step_ellipsoid(generator: &Generator) -> Landscape {
    let (inner, outer) = (generator.stretched_rotation(10.0), generator.second().rotation());
    let weights = generator.powers(100.0);
    let terrace = |z: f64| if z.abs() > 0.5 { (z + 0.5).floor() } else { (10.0 * z + 0.5).floor() / 10.0 };
    Landscape::around(generator.optimum(), move |z| {
        let slope_of_lowest_terrace = 1e-4 * z.map(&inner)[0].abs();
        0.1 * weighted_squares(z.change_each(terrace).map(&outer), &weights).max(slope_of_lowest_terrace)
    })
    .penalised(1.0)
}

pub fn rosenbrock(generator: &Generator) -> Landscape {
    let optimum = generator.optimum().into_iter().map(|value| 0.75 * value).collect();
    Landscape::around(optimum, |z| sum_of_neighbours(z.change_each(|z| z + 1.0), valley))
}

pub fn rotated_rosenbrock(generator: &Generator) -> Landscape {
    rotated_valley(generator, |z| sum_of_neighbours(z, valley))
}

/// For a `formula` whose optimum is 1 in every coordinate. The middle of the box goes halfway there.
pub fn rotated_valley(generator: &Generator, formula: fn(&[f64]) -> f64) -> Landscape {
    let rotation = generator.rotation();
    Landscape::around(rotation.source_of(0.5), move |x| formula(x.map(&rotation).change_each(|z| z + 0.5)))
        .unshifted()
}

#[inline]
pub fn sum_of_neighbours(z: &[f64], term: impl Fn(f64, f64) -> f64) -> f64 {
    sum_pairs(&z[..z.len() - 1], &z[1..], term)
}

pub fn ellipsoid(generator: &Generator) -> Landscape {
    let (rotation, weights) = (generator.second().rotation(), generator.powers(1e6));
    Landscape::around(generator.optimum(), move |z| weighted_squares(z.map(&rotation).oscillate(), &weights))
}

pub fn discus(generator: &Generator) -> Landscape {
    let rotation = generator.second().rotation();
    Landscape::around(generator.optimum(), move |z| {
        let (first, others) = split_squares(z.map(&rotation).oscillate());
        1e6 * first + others
    })
}

pub fn bent_cigar(generator: &Generator) -> Landscape {
    let (rotation, strengths) = (generator.second().rotation(), generator.ramp(0.5));
    Landscape::around(generator.second().optimum(), move |z| {
        let (first, others) = split_squares(z.map(&rotation).skew(&strengths).map(&rotation));
        first + 1e6 * others
    })
}

pub fn sharp_ridge(generator: &Generator) -> Landscape {
    let conditioning = generator.conditioning(10.0);
    Landscape::around(generator.optimum(), move |z| {
        let (first, others) = split_squares(z.map(&conditioning));
        first + 100.0 * others.sqrt()
    })
}

pub fn different_powers(generator: &Generator) -> Landscape {
    let (rotation, extra_powers) = (generator.second().rotation(), generator.ramp(4.0));
    Landscape::around(generator.optimum(), move |z| {
        sum_pairs(z.map(&rotation), &extra_powers, |z, extra| quick_pow(z.abs(), 2.0 + extra)).sqrt()
    })
}
