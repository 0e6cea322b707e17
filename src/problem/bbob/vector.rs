//! A point on the stack, and the transformations that the BBOB functions are composed of.

use std::ops::{Deref, DerefMut};

use super::MOST_VARIABLES;
use crate::math::linalg::combine_rows;
use crate::math::{Matrix, exp, ln, sin};

pub struct Vector {
    values: [f64; MOST_VARIABLES],
    length: usize,
}

impl Vector {
    #[inline]
    pub fn new(x: &[f64]) -> Self {
        let mut vector = Self { values: [0.0; MOST_VARIABLES], length: x.len() };
        vector.copy_from_slice(x);
        vector
    }

    /// Replaces each coordinate by `change` of it and its entry in `others`.
    #[inline]
    pub fn change(&mut self, others: &[f64], change: impl Fn(f64, f64) -> f64) -> &mut Self {
        self.iter_mut().zip(others).for_each(|(value, &other)| *value = change(*value, other));
        self
    }

    #[inline]
    pub fn change_each(&mut self, change: impl Fn(f64) -> f64) -> &mut Self {
        self.iter_mut().for_each(|value| *value = change(*value));
        self
    }

    pub fn scale(&mut self, factors: &[f64]) -> &mut Self {
        self.change(factors, |value, factor| value * factor)
    }

    pub fn map(&mut self, map: &LinearMap) -> &mut Self {
        combine_rows(&Self::new(self), &map.columns, self);
        self
    }

    pub fn oscillate(&mut self) -> &mut Self {
        self.change_each(oscillated)
    }

    /// The definitions' T_asy: a positive z becomes z to the power 1 + strength √z.
    pub fn skew(&mut self, strengths: &[f64]) -> &mut Self {
        self.change(strengths, |z, strength| if z > 0.0 { z * exp(strength * z.sqrt() * ln(z)) } else { z })
    }
}

/// The definitions' T_osz: a smooth wobble of up to a tenth of the value, at every scale.
#[inline]
pub fn oscillated(value: f64) -> f64 {
    if value == 0.0 {
        return 0.0;
    }
    let [quick, slow] = [[5.5, 3.1], [10.0, 7.9]][usize::from(value > 0.0)];
    let scale = ln(value.abs());
    value * exp(0.049 * (sin(quick * scale) + sin(slow * scale)))
}

impl Deref for Vector {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.values[..self.length]
    }
}

impl DerefMut for Vector {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.values[..self.length]
    }
}

/// A square matrix, stored by columns so that its product with a vector vectorises.
pub struct LinearMap {
    columns: Matrix,
}

impl LinearMap {
    /// Each row of `columns` is a column of the map.
    pub fn from_columns(columns: Matrix) -> Self {
        Self { columns }
    }

    /// This map followed by a linear transformation, as one map.
    pub fn then(mut self, transform: impl Fn(&mut Vector) -> &mut Vector) -> Self {
        for column in self.columns.rows_mut() {
            let mut image = Vector::new(column);
            column.copy_from_slice(transform(&mut image));
        }
        self
    }

    /// The point that this map, a rotation, takes to `value` in every coordinate.
    pub fn source_of(&self, value: f64) -> Vec<f64> {
        self.columns.rows().map(|column| value * column.iter().sum::<f64>()).collect()
    }
}
