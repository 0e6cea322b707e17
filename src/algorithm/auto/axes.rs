//! Coordinates from 0 to 1 along some of the variables, so that their units and ranges do not matter.

use super::least_distance::{Condition, shortest};
use crate::math::{Rng, exp, hold, ln, sinh};
use crate::problem::{Domain, Space, Variable};

/// A positive range spans decades when its ends differ by this factor.
const DECADES: f64 = 1e3;
/// A range around 0 that reaches this far was probably meant as no bound.
const VAST: f64 = 1e7;
/// How many ranges a search may leave a space whose bounds are only a starting range.
const OUTSIDE: f64 = 1e6;
/// What rounding may leave of a step onto a bound, as a share of the range.
const DUST: f64 = 1e-13;

#[derive(Clone, Copy, PartialEq)]
enum Scale {
    Even,
    Logarithmic,
    /// Even near 0, and logarithmic further out on both sides.
    Signed,
}

impl Scale {
    fn by_magnitude(variable: &Variable) -> Self {
        match variable {
            Variable { lo, hi, .. } if *lo > 0.0 && *hi >= DECADES * lo => Self::Logarithmic,
            Variable { lo, hi, .. } if *lo <= 0.0 && *hi >= 0.0 && hi.max(-lo) >= VAST => Self::Signed,
            _ => Self::Even,
        }
    }

    fn position(self, value: f64) -> f64 {
        match self {
            Self::Even => value,
            Self::Logarithmic => ln(value),
            Self::Signed => ln(value.abs() + (value * value + 1.0).sqrt()).copysign(value),
        }
    }

    fn value(self, position: f64) -> f64 {
        match self {
            Self::Even => position,
            Self::Logarithmic => exp(position),
            Self::Signed => sinh(position),
        }
    }
}

pub fn is_real(variable: &Variable) -> bool {
    variable.domain == Domain::Real
}

pub fn is_frozen(space: &Space) -> bool {
    space.variables().iter().all(|variable| !variable.width().is_normal())
}

pub fn is_vast(variable: &Variable) -> bool {
    Scale::by_magnitude(variable) == Scale::Signed
}

/// Whether some variable's range spans so many decades that a search by magnitude may do better.
pub fn spans_decades(space: &Space) -> bool {
    space.is_bounded() && space.variables().iter().any(|each| Scale::by_magnitude(each) != Scale::Even)
}

pub fn is_in_permutation(space: &Space, index: usize) -> bool {
    space.permutations().iter().any(|range| range.contains(&index))
}

#[derive(Clone)]
struct Axis {
    index: usize,
    scale: Scale,
    start: f64,
    length: f64,
}

#[derive(Clone)]
pub struct Axes {
    axes: Vec<Axis>,
    /// Gives the other variables their values.
    base: Vec<f64>,
    /// Of every coordinate.
    pub limits: (f64, f64),
}

impl Axes {
    /// Along the real variables that can move.
    pub fn real(space: &Space, base: &[f64], by_magnitude: bool) -> Self {
        Self::along(space, base, by_magnitude, &is_real)
    }

    /// Along the variables that can move and have at least three values in an order.
    pub fn ordered(space: &Space, base: &[f64], by_magnitude: bool) -> Self {
        let is_ordered = |each: &Variable| each.domain != Domain::Categorical && each.levels() != Some(2);
        Self::along(space, base, by_magnitude, &is_ordered)
    }

    fn along(space: &Space, base: &[f64], by_magnitude: bool, takes: &dyn Fn(&Variable) -> bool) -> Self {
        let mut axes = Vec::new();
        for (index, variable) in space.variables().iter().enumerate() {
            let scale = if by_magnitude { Scale::by_magnitude(variable) } else { Scale::Even };
            let start = scale.position(variable.lo);
            let length = scale.position(variable.hi) - start;
            if length.is_normal() && takes(variable) && !is_in_permutation(space, index) {
                axes.push(Axis { index, scale, start, length });
            }
        }
        let limits = if space.is_bounded() { (0.0, 1.0) } else { (-OUTSIDE, OUTSIDE) };
        Self { axes, base: base.into(), limits }
    }

    pub fn len(&self) -> usize {
        self.axes.len()
    }

    /// Each axis's variable, with its length on that axis's scale.
    pub fn variables(&self) -> impl Iterator<Item = (usize, f64)> + '_ {
        self.axes.iter().map(|axis| (axis.index, axis.length))
    }

    pub fn point(&self, unit: &[f64]) -> Vec<f64> {
        let mut x = self.base.clone();
        self.write(unit, &mut x);
        x
    }

    /// Leaves the other variables of `x` as they are.
    pub fn write(&self, unit: &[f64], x: &mut [f64]) {
        for (axis, share) in self.axes.iter().zip(unit) {
            x[axis.index] = axis.scale.value(axis.start + share * axis.length);
        }
    }

    pub fn unit(&self, x: &[f64]) -> Vec<f64> {
        self.axes.iter().map(|axis| (axis.scale.position(x[axis.index]) - axis.start) / axis.length).collect()
    }

    /// The shortest step from `unit` that meets the conditions and stays within the limits.
    pub fn shortest_step(&self, unit: &[f64], mut conditions: Vec<Condition>) -> Option<Vec<f64>> {
        for (axis, share) in unit.iter().enumerate() {
            conditions.extend(Condition::bounds(
                unit.len(),
                axis,
                self.limits.0 - share,
                self.limits.1 - share,
            ));
        }
        Some(shortest(unit.len(), &conditions)?.vector)
    }

    pub fn clip(&self, unit: &mut [f64]) {
        unit.iter_mut().for_each(|share| *share = hold(*share, self.limits.0, self.limits.1));
    }

    /// Clips, and also puts what rounding has left just inside a limit onto it. A constraint may leave a variable no
    /// other value, as when a closed plant must ship nothing.
    pub fn settle(&self, unit: &mut [f64]) {
        let (lo, hi) = self.limits;
        for share in unit {
            *share = if *share < lo + DUST {
                lo
            } else if *share > hi - DUST {
                hi
            } else {
                *share
            };
        }
    }
}

/// A random point of the space, uniform on either scale.
pub fn random_point(space: &Space, by_magnitude: bool, rng: &mut Rng) -> Vec<f64> {
    let mut x = space.lower().to_vec();
    space.sample(&mut x, rng);
    if by_magnitude {
        let axes = Axes::ordered(space, &x, true);
        axes.write(&Vec::from_iter((0..axes.len()).map(|_| rng.uniform())), &mut x);
        space.snap(&mut x);
    }
    x
}
