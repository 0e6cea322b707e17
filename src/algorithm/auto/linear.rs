//! Linear constraints: found by probing, and then kept without spending evaluations on them.

use super::axes::{Axes, is_in_permutation, is_real};
use super::least_distance::Condition;
use crate::math::linalg::add_scaled;
use crate::math::{Matrix, Rng, dot, hold};
use crate::problem::Space;

/// A constraint is linear if a plane predicts it to this share of its terms.
const EXACTNESS: f64 = 1e-10;
/// Inequalities are kept with this share of their terms to spare, against rounding.
const MARGIN: f64 = 1e-12;
/// A projection costs up to the cube of the number of real variables.
const MOST_PROJECTED: usize = 120;
/// The most variables that change to make up for a discrete move, and the candidates for each.
const LONGEST_CHAIN: usize = 8;
const MENDS_COMPARED: usize = 3;

#[derive(Clone)]
struct Plane {
    slopes: Vec<f64>,
    offset: f64,
    /// How large its terms get within the bounds.
    size: f64,
    /// For an equality, how far it may be missed.
    tolerance: Option<f64>,
    /// Whether it has a real variable that a projection can move.
    is_projected: bool,
}

impl Plane {
    fn at(&self, x: &[f64]) -> f64 {
        dot(&self.slopes, x) + self.offset
    }

    fn excess(&self, x: &[f64]) -> f64 {
        let value = self.at(x);
        (self.tolerance.map_or(value, |tolerance| value.abs() - tolerance) / self.size - 0.1 * MARGIN)
            .max(0.0)
    }
}

#[derive(Clone, Default)]
pub struct Linear {
    planes: Vec<Plane>,
}

impl Linear {
    /// `base` with each variable in turn at its further bound.
    pub fn probes(space: &Space, base: &[f64]) -> Vec<Vec<f64>> {
        let mut probes = Vec::new();
        for (index, variable) in space.variables().iter().enumerate() {
            if variable.width() > 0.0 && !is_in_permutation(space, index) {
                let is_low = base[index] - variable.lo < variable.hi - base[index];
                probes.push_mut(base.to_vec())[index] = if is_low { variable.hi } else { variable.lo };
            }
        }
        probes
    }

    /// Lays a plane through a constraint's values at the first of `points` and at its probes, which are the points
    /// from `first_probe` on. It is kept if it predicts all the others.
    pub fn learn(
        &mut self,
        space: &Space,
        points: &Matrix,
        first_probe: usize,
        values: &[f64],
        tolerance: Option<f64>,
    ) {
        let base = points.row(0);
        let (mut slopes, mut size) = (vec![0.0; base.len()], 0.0);
        for (probe, value) in points.rows().zip(values).skip(first_probe) {
            if let Some(index) = (0..base.len()).find(|&index| probe[index] != base[index]) {
                slopes[index] = (value - values[0]) / (probe[index] - base[index]);
                size += slopes[index].abs() * probe[index].abs().max(base[index].abs());
            }
        }
        let reals = Axes::real(space, base, false);
        let is_projected =
            reals.len() <= MOST_PROJECTED && reals.variables().any(|(index, _)| slopes[index] != 0.0);
        let plane = Plane { offset: values[0] - dot(&slopes, base), slopes, size, tolerance, is_projected };
        let predicts = |(x, value): (&[f64], &f64)| (plane.at(x) - value).abs() <= EXACTNESS * size;
        if size.is_normal() && points.rows().zip(values).all(predicts) {
            self.planes.push(plane);
        }
    }

    pub fn len(&self) -> usize {
        self.planes.len()
    }

    /// 0 if `x` keeps them all.
    pub fn excess(&self, x: &[f64]) -> f64 {
        self.planes.iter().map(|plane| plane.excess(x)).sum()
    }

    /// The part of [`excess`](Self::excess) that no projection can remove.
    pub fn lasting_excess(&self, x: &[f64]) -> f64 {
        self.planes.iter().filter(|plane| !plane.is_projected).map(|plane| plane.excess(x)).sum()
    }

    /// Makes up for the move from `origin` to `x`: while a constraint is broken that no projection can mend, another
    /// of its discrete variables takes the value that mends it. In a transport plan such a chain closes a cycle.
    pub fn rebalance(&self, space: &Space, origin: &[f64], x: &mut [f64], rng: &mut Rng) {
        for _ in 0..LONGEST_CHAIN {
            let is_broken = |plane: &&Plane| !plane.is_projected && plane.excess(x) > 0.0;
            let broken: Vec<&Plane> = self.planes.iter().filter(is_broken).collect();
            if broken.is_empty() {
                return;
            }
            let plane = broken[rng.below(broken.len())];
            let miss = plane.at(x);
            let mend = |index: usize| {
                let variable = &space.variables()[index];
                let wanted = hold(x[index] - miss / plane.slopes[index], variable.lo, variable.hi);
                (index, variable.value_at(variable.level_of(wanted)))
            };
            let is_free = |&index: &usize| {
                plane.slopes[index] != 0.0 && x[index] == origin[index] && !is_real(&space.variables()[index])
            };
            let mends = (0..x.len()).filter(is_free).map(mend);
            let mends: Vec<(usize, f64)> = mends.filter(|&(index, value)| value != x[index]).collect();
            if mends.is_empty() {
                return;
            }
            // Most often a mend is chosen that also helps the other broken constraints, which ends the chain.
            let left = |(index, value): (usize, f64)| -> f64 {
                let miss = |plane: &&Plane| {
                    (plane.at(x) + plane.slopes[index] * (value - x[index])).abs() / plane.size
                };
                broken.iter().map(miss).sum()
            };
            let drawn =
                (0..MENDS_COMPARED).map(|_| mends[rng.below(mends.len())]).map(|mend| (left(mend), mend));
            let (_, (index, value)) = drawn.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((0.0, mends[0]));
            x[index] = value;
        }
    }

    /// Moves the real variables of `x` to the nearest point that keeps them all, if there is one.
    pub fn project(&self, space: &Space, x: &mut [f64]) {
        if self.excess(x) == 0.0 {
            return;
        }
        let axes = Axes::real(space, x, false);
        if !(1..=MOST_PROJECTED).contains(&axes.len()) {
            return;
        }
        let condition = |plane: &Plane| Condition {
            normal: axes.variables().map(|(index, width)| plane.slopes[index] * width).collect(),
            limit: -plane.at(x) - if plane.tolerance.is_some() { 0.0 } else { MARGIN * plane.size },
            equality: plane.tolerance.is_some(),
        };
        let mut unit = axes.unit(x);
        if let Some(step) = axes.shortest_step(&unit, self.planes.iter().map(condition).collect()) {
            add_scaled(&mut unit, 1.0, &step);
            axes.settle(&mut unit);
            axes.write(&unit, x);
            space.snap(x);
        }
    }
}
