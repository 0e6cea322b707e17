//! Turns a point of the model into settings that can be suggested: round numbers that meet every constraint
//! which needs no measurement.

use super::Lab;
use crate::math::{dot, log10, pow};
use crate::problem::{Domain, Variable};

/// A setting is rounded to this share of its range, or to the next finer power of ten.
const RESOLUTION: f64 = 2e-3;
const SWEEPS: usize = 25;
/// The step of a finite difference, as a share of the range.
const DIFFERENCE: f64 = 1e-7;

/// The multiple of 10 to the `exponent` that is nearest, as the number that its short text reads as.
fn round_to(value: f64, exponent: f64) -> f64 {
    let unit = pow(10.0, exponent.abs());
    if exponent < 0.0 { (value * unit).round() / unit } else { (value / unit).round() * unit }
}

/// Rounds to the variable's resolution, with `finer` more digits.
fn rounded(variable: &Variable, value: f64, finer: f64) -> f64 {
    let scale = if variable.log { variable.width().min(5.0 * value) } else { variable.width() };
    // Rounding to more than the 15 digits that a number holds would add stray ones.
    let exponent = (log10(RESOLUTION * scale).floor() - finer).max(log10(value.abs()).floor() - 14.0);
    match round_to(value, exponent) {
        round if round.is_finite() => round.clamp(variable.lo, variable.hi),
        _ => value,
    }
}

impl Lab {
    /// By how much each constraint is known to be missed. One that needs no measurement and has no value is broken.
    fn known_excesses<'a>(&'a self, values: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        let constraints = self.definition().constraints.iter().zip(self.formula().measured_constraints());
        constraints.zip(values).map(|((constraint, &is_measured), &value)| {
            if value.is_nan() && !is_measured { f64::INFINITY } else { constraint.excess(value).max(0.0) }
        })
    }

    /// The first constraint that `outputs` are known to break, as the formula words it.
    pub(super) fn broken_constraint(&self, outputs: &[f64]) -> Option<&str> {
        let values = &outputs[self.definition().objectives.len()..];
        Some(self.formula().wording(self.known_excesses(values).position(|excess| excess > 0.0)?))
    }

    /// The variables' own values at a point of the model, without the last bits that logarithms and steps leave.
    pub(super) fn settings_at(&self, position: &[f64]) -> Vec<f64> {
        let own = |(variable, &position): (&Variable, &f64)| match variable.domain {
            Domain::Listed(_) => variable.own_value(position),
            _ => rounded(variable, variable.own_value(position), 9.0),
        };
        self.variables().iter().zip(position).map(own).collect()
    }

    /// NaN for those that depend on a measured value.
    fn constraint_values(&self, position: &[f64]) -> Vec<f64> {
        self.instance.outputs(&self.settings_at(position)).split_off(self.definition().objectives.len())
    }

    fn known_violation(&self, position: &[f64]) -> f64 {
        if self.definition().constraints.is_empty() {
            return 0.0;
        }
        self.known_excesses(&self.constraint_values(position)).sum()
    }

    /// Moves the `free` variables onto one broken constraint after another, by Newton steps.
    fn project(&self, position: &mut [f64], free: &[usize], sweeps: usize) {
        let space = &self.instance.searched;
        for _ in 0..sweeps {
            let values = self.constraint_values(position);
            let mut pairs = self.definition().constraints.iter().zip(values).enumerate();
            let Some((broken, (constraint, value))) =
                pairs.find(|(_, (constraint, value))| constraint.excess(*value) > 0.0)
            else {
                return;
            };
            let mut slopes = Vec::new();
            for &index in free {
                let (variable, at) = (&space.variables()[index], position[index]);
                let side = if at > variable.lo + 0.5 * variable.width() { -DIFFERENCE } else { DIFFERENCE };
                position[index] += side * variable.width();
                let slope = (self.constraint_values(position)[broken] - value) / side;
                position[index] = at;
                let blocked = if slope * value > 0.0 { at <= variable.lo } else { at >= variable.hi };
                slopes.push(if blocked { 0.0 } else { slope });
            }
            // A step past an inequality spreads the points over its inside.
            let reach = if constraint.equality { 1.0 } else { 1.2 } * value / dot(&slopes, &slopes);
            if !reach.is_finite() {
                return;
            }
            for (&index, slope) in free.iter().zip(slopes) {
                position[index] -= reach * slope * space.variables()[index].width();
            }
            space.snap(position);
        }
    }

    /// Rounds the point and moves it inside the constraints. Returns the violation that is left.
    pub(super) fn admit(&self, position: &mut [f64]) -> f64 {
        let variables = self.variables();
        let free = Vec::from_iter((0..variables.len()).filter(|&index| variables[index].levels().is_none()));
        let round = |position: &mut [f64], finer: f64| {
            for (&index, variable) in free.iter().map(|index| (index, &variables[*index])) {
                position[index] =
                    variable.position(rounded(variable, variable.own_value(position[index]), finer));
            }
        };
        round(position, 0.0);
        if self.known_violation(position) == 0.0 {
            return 0.0;
        }
        self.project(position, &free, SWEEPS);
        // Rounding may break a constraint again. One variable then makes up for it, or more digits are kept.
        for (finer, last) in [(0.0, free.last()), (0.0, free.first()), (2.0, None), (4.0, None)] {
            let mut round_one = position.to_vec();
            round(&mut round_one, finer);
            self.project(&mut round_one, last.copied().as_slice(), 3);
            round(&mut round_one, 4.0);
            if self.known_violation(&round_one) == 0.0 {
                position.copy_from_slice(&round_one);
                break;
            }
        }
        self.known_violation(position)
    }
}
