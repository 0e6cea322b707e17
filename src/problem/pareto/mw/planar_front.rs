//! The constrained front of an MW problem with two objectives.
//!
//! Both objectives rise with the distance, so at each position only the nearest feasible point can be
//! on the front. That point has distance 1, or lies on the edge of a constraint.

use super::planar::Planar;
use crate::math::order::{sort_indices_by, sort_stably};
use crate::math::{Matrix, square, squared_distance};
use crate::problem::pareto::fronts::bisect;
use crate::problem::textbook::front::{Candidate, objectives, sift};

/// Edges are looked for in this many steps of distance from 1 on. No front lies further out.
const DISTANCE_STEPS: u32 = 30;
const DISTANCE_STEP: f64 = 0.05;
/// Rounding puts a point of an edge just to either side of it.
const ROUNDING: f64 = 1e-13;
/// Positions start on a grid with this many steps from 0 to 1. It holds MW11's isolated point, at 1.
const GRID_STEPS: f64 = 1024.0;
/// How often the grid is halved where the front is sparse or ends.
const REFINEMENTS: u32 = 24;
const WIDEST_GAP: f64 = 5e-4;

/// The objectives at the least distance at which `position` is feasible.
pub fn nearest_feasible<const EDGES: usize, const CONSTRAINTS: usize>(
    form: &Planar<EDGES, CONSTRAINTS>,
    position: f64,
) -> Option<[f64; 2]> {
    let edges = |g: f64| (form.edges)((form.objectives)(position, g));
    let is_feasible = |&g: &f64| (form.constraints)(edges(g)).iter().all(|&excess| excess <= ROUNDING);
    let first_crossing = |step: u32| {
        let [near, far] = [step, step + 1].map(|step| 1.0 + DISTANCE_STEP * f64::from(step));
        let [before, after] = [near, far].map(|g| edges(g).map(|value| value > 0.0));
        let crossed = (0..EDGES).filter(|&edge| before[edge] != after[edge]);
        let crossings = crossed.map(|edge| bisect((near, far), |g| (edges(g)[edge] > 0.0) == after[edge]));
        crossings.filter(is_feasible).reduce(f64::min)
    };
    let distance = Some(1.0).filter(is_feasible).or_else(|| (0..DISTANCE_STEPS).find_map(first_crossing))?;
    Some((form.objectives)(position, distance))
}

/// The non-dominated points among those that `nearest` gives for the positions from 0 to `last`.
pub fn trace(last: f64, nearest: &dyn Fn(f64) -> Option<[f64; 2]>) -> Matrix {
    let candidate =
        |position: f64| Candidate { x: [position], f: nearest(position).unwrap_or([f64::INFINITY; 2]) };
    let grid = (0..).map(|step| f64::from(step) / GRID_STEPS).take_while(|&position| position < last);
    let mut points: Vec<Candidate<1>> = grid.chain([last]).map(candidate).collect();
    for _ in 0..REFINEMENTS {
        let on_front = non_dominated(&points);
        let needs_middle = |&left: &usize| {
            // Two neighbours near a piece's end may be close, and still have the tip of a spike between them.
            let is_near_end = on_front[left.saturating_sub(1)..points.len().min(left + 3)].contains(&false);
            let is_wide = squared_distance(&points[left].f, &points[left + 1].f) > square(WIDEST_GAP);
            (on_front[left] || on_front[left + 1]) && (is_near_end || is_wide)
        };
        let middles = (0..points.len() - 1).filter(needs_middle);
        let added: Vec<_> =
            middles.map(|left| candidate(points[left].x[0].midpoint(points[left + 1].x[0]))).collect();
        points.extend(added);
        sort_stably(&mut points, |a, b| a.x[0].total_cmp(&b.x[0]));
    }
    points.retain(|point| point.f[0].is_finite());
    let mut front = sift(points);
    // An isolated point is both ends of its piece.
    front.dedup_by(|point, kept| squared_distance(&point.f, &kept.f) < square(0.1 * WIDEST_GAP));
    objectives(&front)
}

fn non_dominated(points: &[Candidate<1>]) -> Vec<bool> {
    let mut order = Vec::from_iter(0..points.len());
    sort_indices_by(&mut order, &|a, b| {
        points[a].f[0].total_cmp(&points[b].f[0]).then(points[a].f[1].total_cmp(&points[b].f[1]))
    });
    let (mut on_front, mut lowest) = (vec![false; points.len()], f64::INFINITY);
    for index in order {
        on_front[index] = points[index].f[1] < lowest;
        lowest = lowest.min(points[index].f[1]);
    }
    on_front
}
