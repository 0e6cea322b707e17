//! The basic functions from which the suite is built, and their shifted and rotated forms.
//!
//! They are written with sin² where the report has 1 - cos. That is exactly 0 at the optimum, and
//! one branch-free polynomial then serves every wave, so that the loops vectorise.

use std::f64::consts::{E, PI, TAU};
use std::sync::LazyLock;

use crate::math::linalg::combine_rows;
use crate::math::{Matrix, dot, exp, pow, square};

/// The numbers in one of the processor's vectors. Loops run on into a buffer's spare places up to a multiple of
/// this, since a few odd coordinates would take longer than all the others. No spare place enters a result.
const LANES: usize = match () {
    _ if cfg!(target_feature = "avx512f") => 8,
    _ if cfg!(target_feature = "avx") => 4,
    _ => 2,
};
const BUFFER_SIZE: usize = 50usize.next_multiple_of(LANES);
pub type Buffer = [f64; BUFFER_SIZE];
pub const EMPTY_BUFFER: Buffer = [0.0; BUFFER_SIZE];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Basic {
    Sphere,
    /// Schwefel's problem 1.2.
    Schwefel,
    Elliptic,
    Rosenbrock,
    Griewank,
    Ackley,
    Rastrigin,
    Weierstrass,
    /// The report's F8F2.
    GriewankOfRosenbrock,
    Scaffer,
    RoundedScaffer,
    RoundedRastrigin,
}

/// A basic function of `((x - shift) * stretch + offset) * rotation`.
pub struct Placed {
    pub basic: Basic,
    pub shift: Vec<f64>,
    pub stretch: f64,
    pub offset: f64,
    pub rotation: Option<Matrix>,
}

impl Placed {
    pub fn value(&self, x: &[f64]) -> f64 {
        self.value_around(&self.shift, x)
    }

    /// The value with `centre` in place of the shift.
    pub fn value_around(&self, centre: &[f64], x: &[f64]) -> f64 {
        let (mut moved, mut turned) = (EMPTY_BUFFER, EMPTY_BUFFER);
        for ((moved, x), centre) in moved.iter_mut().zip(x).zip(centre) {
            *moved = (x - centre) * self.stretch + self.offset;
        }
        let z = match &self.rotation {
            Some(rotation) => {
                combine_rows(&moved[..x.len()], rotation, &mut turned);
                &mut turned
            }
            None => &mut moved,
        };
        self.basic.value(&mut z[..x.len().next_multiple_of(LANES)], x.len())
    }
}

impl Basic {
    /// Overwrites `padded`, which has `size` coordinates and then spare places.
    fn value(self, padded: &mut [f64], size: usize) -> f64 {
        let (z, count) = (&mut padded[..size], size as f64);
        match self {
            Self::Sphere => dot(z, z),
            Self::Schwefel => {
                (1..z.len()).for_each(|index| z[index] += z[index - 1]);
                dot(z, z)
            }
            Self::Elliptic => {
                let growth = pow(1e6, 1.0 / (count - 1.0));
                z.iter().rev().fold(0.0, |sum, z| sum * growth + z * z)
            }
            Self::Rosenbrock => z.windows(2).map(|pair| valley(pair[0], pair[1])).sum(),
            Self::Griewank => griewank(padded, size),
            Self::Ackley => {
                let funnel = 20.0 - 20.0 * exp(-0.2 * (dot(z, z) / count).sqrt());
                funnel + E - E * exp(-2.0 * sum_of_squared_sines(padded, size) / count)
            }
            Self::Rastrigin => dot(z, z) + 20.0 * sum_of_squared_sines(padded, size),
            Self::Weierstrass => weierstrass(padded, size),
            Self::GriewankOfRosenbrock => sum_around_ring(padded, size, |u, v| {
                let height = valley(u, v);
                height * height / 4000.0 + 2.0 * square(unsigned_sine(height * (1.0 / TAU)))
            }),
            Self::Scaffer => sum_around_ring(padded, size, |u, v| {
                let squares = u * u + v * v;
                0.5 + (square(unsigned_sine(squares.sqrt() * (1.0 / PI))) - 0.5)
                    / square(1.0 + 0.001 * squares)
            }),
            Self::RoundedScaffer | Self::RoundedRastrigin => {
                z.iter_mut().for_each(|z| *z = rounded_away_from(0.0, *z));
                if self == Self::RoundedScaffer { Self::Scaffer } else { Self::Rastrigin }.value(padded, size)
            }
        }
    }
}

/// `value` to the nearest half, unless it is within a half of `centre`.
pub fn rounded_away_from(centre: f64, value: f64) -> f64 {
    if (value - centre).abs() >= 0.5 { (2.0 * value).round() / 2.0 } else { value }
}

#[inline]
fn valley(u: f64, v: f64) -> f64 {
    100.0 * square(u * u - v) + square(u - 1.0)
}

/// Sums `term` over each value with its successor, and the last with the first.
#[inline]
fn sum_around_ring(z: &mut [f64], size: usize, term: impl Fn(f64, f64) -> f64) -> f64 {
    let (mut successors, last) = (EMPTY_BUFFER, size - 1);
    successors[..last].copy_from_slice(&z[1..size]);
    successors[last] = z[0];
    z.iter_mut().zip(&successors).for_each(|(z, &next)| *z = term(*z, next));
    z[..size].iter().sum()
}

fn sum_of_squared_sines(z: &mut [f64], size: usize) -> f64 {
    z.iter_mut().for_each(|z| *z = unsigned_sine(*z));
    dot(&z[..size], &z[..size])
}

fn griewank(z: &mut [f64], size: usize) -> f64 {
    let bowl = dot(&z[..size], &z[..size]) / 4000.0;
    static PERIODS: LazyLock<Buffer> =
        LazyLock::new(|| std::array::from_fn(|index| TAU * ((index + 1) as f64).sqrt()));
    z.iter_mut().zip(&*PERIODS).for_each(|(z, period)| *z /= period);
    z.iter_mut().for_each(|z| *z = 1.0 - 2.0 * square(unsigned_sine(*z)));
    1.0 + bowl - z[..size].iter().product::<f64>()
}

/// The sum over k of 2 sin²(3^k π z) / 2^k. Cubing cos + i sin triples the angle, so each
/// coordinate needs one sine and cosine instead of 21.
fn weierstrass(z: &mut [f64], size: usize) -> f64 {
    let (mut cosines, mut sums) = (EMPTY_BUFFER, EMPTY_BUFFER);
    let (cosines, sums) = (&mut cosines[..z.len()], &mut sums[..z.len()]);
    for (sine, cosine) in z.iter_mut().zip(&mut *cosines) {
        let phase = distance_to_whole(*sine);
        (*sine, *cosine) = (sine_to_peak(phase), sine_to_peak(0.5 - phase));
    }
    let mut amplitude = 2.0;
    // Seven of the 21 waves at a time, during which a coordinate stays in registers.
    for _ in 0..3 {
        for ((sine, cosine), sum) in z.iter_mut().zip(&mut *cosines).zip(&mut *sums) {
            for halvings in 0..7 {
                let (sine_squared, cosine_squared) = (square(*sine), square(*cosine));
                *sum += amplitude / f64::from(1 << halvings) * sine_squared;
                *sine *= 3.0 * cosine_squared - sine_squared;
                *cosine *= cosine_squared - 3.0 * sine_squared;
            }
        }
        amplitude /= 128.0;
    }
    sums[..size].iter().sum()
}

/// |sin(π value)|.
#[inline]
fn unsigned_sine(value: f64) -> f64 {
    sine_to_peak(distance_to_whole(value))
}

#[inline]
fn distance_to_whole(value: f64) -> f64 {
    // From here on every number is whole, so adding it rounds. `round` would be a library call.
    const WHOLE: f64 = (1u64 << 52) as f64;
    let size = value.abs();
    if size < WHOLE { (size - ((size + WHOLE) - WHOLE)).abs() } else { 0.0 }
}

/// sin(π phase) for a phase from 0 to 1/2, by Taylor's series.
#[inline]
fn sine_to_peak(phase: f64) -> f64 {
    const TERMS: [f64; 11] = {
        let (mut terms, mut index) = ([PI; 11], 1);
        while index < terms.len() {
            terms[index] = -terms[index - 1] * PI * PI / (2 * index * (2 * index + 1)) as f64;
            index += 1;
        }
        terms
    };
    let squared = phase * phase;
    phase * TERMS[..10].iter().rev().fold(TERMS[10], |sum, term| sum * squared + term)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::sin;
    use crate::testing::assert_close;

    #[test]
    fn the_polynomial_sine_is_accurate_and_bounded() {
        for step in -1_000..=1_000 {
            let value = f64::from(step) / 997.0;
            assert_close(unsigned_sine(value), sin(PI * value).abs(), 1e-15, "sine");
        }
        assert_close(unsigned_sine(1e15 + 0.5), 1.0, 1e-15, "far out");
        assert_eq!([4.6e15, -1e31, 1e300].map(unsigned_sine), [0.0; 3]);
    }
}
