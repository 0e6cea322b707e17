//! F15, F18 and F21 formula by formula, to check the quick forms and to time them against.
//!
//! `cargo test --lib cec2005::plain -- --ignored --nocapture` runs the benchmark.

use std::f64::consts::{E, TAU};
use std::hint::black_box;
use std::time::Instant;

use super::basic::Basic;
use super::composition::{PARTS, Recipe};
use super::data::Data;
use crate::math::{Matrix, cos, exp, powi, sin, square};
use crate::problem::Instance;
use crate::testing::{assert_close, instance, seeded};

const DIMENSION: usize = 30;
type Point = [f64; DIMENSION];

/// Like the product's form, it allocates nothing per point and computes its normalisers once.
struct Plain {
    recipe: Recipe,
    shifts: [Vec<f64>; PARTS],
    rotations: [Option<Matrix>; PARTS],
    normalisers: [f64; PARTS],
}

fn basic_value(basic: Basic, z: &Point) -> f64 {
    let sum = |term: &dyn Fn(f64) -> f64| z.iter().map(|&z| term(z)).sum::<f64>();
    let ring = (0..DIMENSION).map(|index| (z[index], z[(index + 1) % DIMENSION]));
    let count = DIMENSION as f64;
    match basic {
        Basic::Sphere => sum(&square),
        Basic::Rastrigin => sum(&|z| z * z - 10.0 * cos(TAU * z) + 10.0),
        Basic::Ackley => {
            20.0 + E - 20.0 * exp(-0.2 * (sum(&square) / count).sqrt()) - exp(sum(&|z| cos(TAU * z)) / count)
        }
        Basic::Griewank => {
            let ripple: f64 =
                z.iter().zip(1..).map(|(z, number)| cos(z / f64::from(number).sqrt())).product();
            1.0 + sum(&square) / 4000.0 - ripple
        }
        Basic::Weierstrass => {
            let waves = |z: f64| (0..=20).map(|k| powi(0.5, k) * cos(TAU * powi(3.0, k) * (z + 0.5))).sum();
            sum(&waves) + count * (2.0 - powi(0.5, 20))
        }
        Basic::GriewankOfRosenbrock => ring
            .map(|(u, v)| 100.0 * square(u * u - v) + square(u - 1.0))
            .map(|height| height * height / 4000.0 - cos(height) + 1.0)
            .sum(),
        Basic::Scaffer => ring
            .map(|(u, v)| u * u + v * v)
            .map(|squares| 0.5 + (square(sin(squares.sqrt())) - 0.5) / square(1.0 + 0.001 * squares))
            .sum(),
        other => unreachable!("{other:?} is in none of the three"),
    }
}

impl Plain {
    fn new(function: u8) -> Self {
        let mut data = Data::load(function, DIMENSION).unwrap();
        let shifts = std::array::from_fn(|_| data.row());
        let rotations = std::array::from_fn(|_| data.rotation());
        let plain = Self { recipe: Recipe::of(function), shifts, rotations, normalisers: [1.0; PARTS] };
        Self { normalisers: std::array::from_fn(|part| plain.part(part, [5.0; DIMENSION])), ..plain }
    }

    fn part(&self, part: usize, offset: Point) -> f64 {
        let moved = offset.map(|value| value * self.recipe.stretch[part]);
        let z = self.rotations[part].as_ref().map_or(moved, |rotation| {
            std::array::from_fn(|column| rotation.column(column).zip(&moved).map(|(a, b)| a * b).sum())
        });
        basic_value(self.recipe.basics[part], &z)
    }

    fn error(&self, x: &[f64]) -> f64 {
        let offset =
            |part: usize| -> Point { std::array::from_fn(|index| x[index] - self.shifts[part][index]) };
        let weights: [f64; PARTS] = std::array::from_fn(|part| {
            let squares: f64 = offset(part).map(square).iter().sum();
            exp(-squares / (2.0 * DIMENSION as f64 * square(self.recipe.reach[part])))
        });
        let largest = weights.into_iter().fold(0.0, f64::max);
        let weights =
            weights.map(|weight| weight * if weight == largest { 1.0 } else { 1.0 - powi(largest, 10) });
        let height =
            |part| 2000.0 * self.part(part, offset(part)) / self.normalisers[part] + 100.0 * part as f64;
        (0..PARTS).map(|part| weights[part] * height(part)).sum::<f64>() / weights.iter().sum::<f64>()
    }
}

fn both_forms() -> impl Iterator<Item = (Instance, Plain)> {
    [15, 18, 21].into_iter().map(|number| (instance(&format!("cec2005-f{number},n:30")), Plain::new(number)))
}

fn random_points() -> Vec<Point> {
    seeded(100).map(|mut rng| std::array::from_fn(|_| rng.between(-5.0, 5.0))).collect()
}

#[test]
fn the_fast_compositions_equal_the_plain_ones() {
    for (fast, plain) in both_forms() {
        let bias = fast.optimum.as_ref().unwrap().value;
        for x in random_points() {
            assert_close(fast.outputs(&x)[0], plain.error(&x) + bias, 1e-11, &fast.name);
        }
    }
}

#[test]
#[ignore = "a benchmark"]
fn time_the_fast_compositions_against_the_plain_ones() {
    let points = random_points();
    // The quickest of many short rounds is the one that nothing interrupted.
    let microseconds = |evaluate: &dyn Fn(&[f64])| {
        let round = |_| {
            let start = Instant::now();
            points[..20].iter().for_each(|x| evaluate(black_box(x)));
            start.elapsed().as_secs_f64() * 1e6 / 20.0
        };
        (0..300).map(round).fold(f64::INFINITY, f64::min)
    };
    for (fast, plain) in both_forms() {
        let quick = microseconds(&|x| fast.problem.evaluate(x, black_box(&mut [0.0])));
        let slow = microseconds(&|x| _ = black_box(plain.error(x)));
        println!("{}: {quick:.2} µs, plain {slow:.2} µs, {:.1} times as fast", fast.name, slow / quick);
    }
}
