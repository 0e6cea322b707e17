//! COCO's seeded procedure for the optimum and the rotations of an instance.

use std::f64::consts::TAU;

use super::vector::LinearMap;
use crate::math::linalg::add_scaled;
use crate::math::order::sort_indices_by;
use crate::math::{Matrix, pow};

const MODULUS: u64 = (1 << 31) - 1;

#[derive(Clone, Copy)]
pub struct Generator {
    seed: u64,
    pub variables: usize,
}

impl Generator {
    pub fn new(function: usize, instance: usize, variables: usize) -> Self {
        // These two are variants of the function before them, and share its instances.
        let family = if matches!(function, 4 | 18) { function - 1 } else { function };
        Self { seed: family as u64 + 10_000 * instance as u64, variables }
    }

    /// Every draw starts afresh from the seed, so independent draws need another one.
    pub fn reseeded(&self, offset: u64) -> Self {
        Self { seed: self.seed + offset, ..*self }
    }

    /// The generator of a function's second rotation.
    pub fn second(&self) -> Self {
        self.reseeded(1_000_000)
    }

    /// Park and Miller's minimal standard generator, behind a Bays-Durham shuffle of 32 slots.
    pub fn uniforms(&self, count: usize) -> Vec<f64> {
        let mut state = self.seed;
        let mut advance = || {
            state = state * 16_807 % MODULUS;
            state
        };
        let mut slots = [0; 40];
        slots.iter_mut().rev().for_each(|slot| *slot = advance());
        let mut drawn = slots[0];
        let draw = |_| {
            drawn = std::mem::replace(&mut slots[(drawn / 67_108_865) as usize], advance());
            drawn as f64 / MODULUS as f64
        };
        (0..count).map(draw).collect()
    }

    /// By the Box-Muller transform.
    pub fn normals(&self, count: usize) -> Vec<f64> {
        let uniforms = self.uniforms(2 * count);
        let (radii, angles) = uniforms.split_at(count);
        // A rotation magnifies a difference in the last bit. Correctly rounded functions nearly always give C's bits.
        let normal =
            |(&radius, angle): (&f64, &f64)| (-2.0 * pxfm::f_log(radius)).sqrt() * pxfm::f_cos(TAU * angle);
        radii.iter().zip(angles).map(normal).collect()
    }

    /// The numbers below `count` in a random order.
    pub fn permutation(&self, count: usize) -> Vec<usize> {
        let (keys, mut order) = (self.uniforms(count), Vec::from_iter(0..count));
        sort_indices_by(&mut order, &|a, b| keys[a].total_cmp(&keys[b]));
        order
    }

    /// A Cauchy draw in hundredths, within 1000 of 0.
    pub fn optimal_value(&self) -> f64 {
        let hundredths = 10_000.0 * self.normals(1)[0] / self.reseeded(1).normals(1)[0];
        ((hundredths + 0.5).floor() / 100.0).clamp(-1000.0, 1000.0)
    }

    /// A point of a fine grid from -4 to 4, with no coordinate at 0.
    pub fn optimum(&self) -> Vec<f64> {
        let on_grid =
            self.uniforms(self.variables).into_iter().map(|share| 8.0 * (1e4 * share).floor() / 1e4 - 4.0);
        on_grid.map(|value| if value == 0.0 { -1e-5 } else { value }).collect()
    }

    /// Gaussian columns made orthonormal by the Gram-Schmidt process, with sums in COCO's order.
    pub fn rotation(&self) -> LinearMap {
        let size = self.variables;
        let mut columns = Matrix::from_rows(size, self.normals(size * size).chunks(size));
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        for index in 0..size {
            for earlier in 0..index {
                let (earlier, column) = columns.two_rows_mut(earlier, index);
                add_scaled(column, -dot(column, earlier), earlier);
            }
            let column = columns.row_mut(index);
            let length = dot(column, column).sqrt();
            column.iter_mut().for_each(|value| *value /= length);
        }
        LinearMap::from_columns(columns)
    }

    /// One number for each variable, in even steps from 0 to `last`.
    pub fn ramp(&self, last: f64) -> Vec<f64> {
        (0..self.variables).map(|index| last * index as f64 / (self.variables - 1) as f64).collect()
    }

    /// One number for each variable, in even ratios from 1 to `last`.
    pub fn powers(&self, last: f64) -> Vec<f64> {
        self.ramp(1.0).into_iter().map(|exponent| pow(last, exponent)).collect()
    }

    /// The factors that turn a sphere into an ellipsoid of this condition number: the definitions' Λ.
    pub fn stretches(&self, condition: f64) -> Vec<f64> {
        self.powers(condition.sqrt())
    }

    /// A rotation, then the stretches.
    pub fn stretched_rotation(&self, condition: f64) -> LinearMap {
        let stretches = self.stretches(condition);
        self.rotation().then(|z| z.scale(&stretches))
    }

    /// A rotation, the stretches, then the second rotation.
    pub fn conditioning(&self, condition: f64) -> LinearMap {
        let second = self.second().rotation();
        self.stretched_rotation(condition).then(|z| z.map(&second))
    }
}
