//! Evenly spread reference fronts of two minimised objectives, chosen from many candidates.

use crate::math::order::sort_stably;
use crate::math::{Matrix, square};
use crate::problem::Problem;

/// The largest distance between neighbours on a piece of front, with each objective scaled to [0, 1].
const SPACING: f64 = 0.002;
const SAMPLES_PER_CURVE: u32 = 30_000;
/// A Pareto set often runs along a constraint, and rounding puts half its points just outside.
const ROUNDING: f64 = 1e-9;

/// A path through the decision space, as its argument goes from 0 to 1.
pub type Curve<const VARIABLES: usize> = fn(f64) -> [f64; VARIABLES];

#[derive(Clone, Copy)]
pub struct Candidate<const VARIABLES: usize> {
    pub x: [f64; VARIABLES],
    pub f: [f64; 2],
}

/// The front of a problem whose Pareto set lies on these curves.
pub fn along<const VARIABLES: usize>(
    problem: &dyn Problem,
    curves: &[impl Fn(f64) -> [f64; VARIABLES]],
) -> Matrix {
    let mut outputs = vec![0.0; problem.definition().outputs()];
    let shares = (0..=SAMPLES_PER_CURVE).map(|sample| f64::from(sample) / f64::from(SAMPLES_PER_CURVE));
    let feasible = curves.iter().flat_map(|curve| shares.clone().map(curve)).filter_map(|x| {
        problem.evaluate(&x, &mut outputs);
        outputs[2..]
            .iter()
            .all(|&excess| excess <= ROUNDING)
            .then(|| Candidate { x, f: [outputs[0], outputs[1]] })
    });
    objectives(&sift(feasible.collect()))
}

pub fn objectives<const VARIABLES: usize>(front: &[Candidate<VARIABLES>]) -> Matrix {
    Matrix::from_rows(2, front.iter().map(|point| point.f))
}

/// The non-dominated candidates, thinned to [`SPACING`]. Both ends of every piece stay.
pub fn sift<const VARIABLES: usize>(mut points: Vec<Candidate<VARIABLES>>) -> Vec<Candidate<VARIABLES>> {
    sort_stably(&mut points, |a, b| a.f[0].total_cmp(&b.f[0]).then(a.f[1].total_cmp(&b.f[1])));
    points.dedup_by(|point, kept| point.f[1] >= kept.f[1]);
    let [first, .., last] = points[..] else { return points };
    let scaled_gap =
        |a: [f64; 2], b: [f64; 2], axis: usize| (a[axis] - b[axis]) / (last.f[axis] - first.f[axis]);
    let apart = |a, b| square(scaled_gap(a, b, 0)) + square(scaled_gap(a, b, 1)) > square(SPACING);
    let mut thinned = vec![first];
    for pair in points[1..].windows(2) {
        if apart(thinned[thinned.len() - 1].f, pair[1].f) {
            thinned.push(pair[0]);
        }
    }
    thinned.push(last);
    thinned
}
