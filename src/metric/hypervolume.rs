//! The exact hypervolume. Each point becomes a box from the origin, with its distances to the reference point
//! as sides, and the hypervolume is the volume of their union.

use super::{Effort, MetricEntry, Needs, has_several_objectives};
use crate::catalog::About;
use crate::math::Matrix;
use crate::math::order::sort_indices_by;

pub const EMPTY_BOX: &str = "The hypervolume is 0 because no solution is inside its box: none beats the hypervolume's point in every objective.";

pub const ENTRY: MetricEntry = MetricEntry {
    about: About {
        id: "hv",
        name: "Hypervolume",
        group: "Several objectives",
        idea: "The exact volume of objective space that the solutions dominate, up to a stated point. It grows as they improve.",
        citation: "Zitzler and Thiele, \"Multiobjective Optimization Using Evolutionary Algorithms: A Comparative Case Study\", 1998",
        parameters: &[],
    },
    needs: Needs::Point,
    maximised: |_| true,
    applies: has_several_objectives,
    compute: |scoring| super::scale::volume_at_any_scale(scoring, hypervolume),
};

fn hypervolume(points: &Matrix, reference_point: &[f64], mut effort: Effort) -> Option<f64> {
    if points.is_empty() {
        return None;
    }
    let mut levels: Vec<Level> = (1..=reference_point.len()).map(Level::new).collect();
    let boxes = &mut levels.last_mut()?.boxes;
    for point in
        points.rows().filter(|point| point.iter().zip(reference_point).all(|(value, limit)| value < limit))
    {
        let sides = boxes.push_filled(0.0).iter_mut();
        sides.zip(point.iter().zip(reference_point)).for_each(|(side, (value, limit))| *side = limit - value);
    }
    // NaN comes only from volumes that overflowed.
    union_volume(&mut levels, &mut effort).map(|volume| if volume.is_nan() { f64::INFINITY } else { volume })
}

/// The boxes of one dimension, with buffers that the recursion reuses.
struct Level {
    boxes: Matrix,
    /// By falling height, which is the last side.
    order: Vec<usize>,
    /// The bases of the boxes so far, without those that lie inside another.
    bases: Matrix,
    staircase: Vec<[f64; 2]>,
}

impl Level {
    fn new(dimension: usize) -> Self {
        Self {
            boxes: Matrix::new(dimension),
            order: Vec::new(),
            bases: Matrix::new(dimension - 1),
            staircase: Vec::new(),
        }
    }
}

/// The volume of the last level's boxes. From the tallest down, each adds its height times the part of
/// its base that no earlier one covers.
fn union_volume(levels: &mut [Level], effort: &mut Effort) -> Option<f64> {
    let (Level { boxes, order, bases, staircase }, lower) = levels.split_last_mut()?;
    let last = boxes.columns() - 1;
    order.clear();
    order.extend(0..boxes.len());
    sort_indices_by(order, &|a, b| boxes.row(b)[last].total_cmp(&boxes.row(a)[last]));
    bases.clear();
    staircase.clear();
    let (mut volume, mut widest) = (0.0, 0.0);
    for &index in order.iter() {
        effort.spend(20)?;
        let (base, height) = (&boxes.row(index)[..last], boxes.row(index)[last]);
        let fresh = match *base {
            [] => return Some(height),
            [width] if width > widest => width - std::mem::replace(&mut widest, width),
            [_] => continue,
            [width, depth] => {
                effort.spend(staircase.len() / 32)?;
                add_step(staircase, width, depth)
            }
            _ => add_base(bases, base, lower, effort)?,
        };
        volume += fresh * height;
    }
    Some(volume)
}

/// Adds a rectangle to a staircase of rising width and falling depth, and returns the area gained.
fn add_step(staircase: &mut Vec<[f64; 2]>, width: f64, depth: f64) -> f64 {
    let end = staircase.partition_point(|step| step[0] < width);
    let mut floor = staircase.get(end).map_or(0.0, |step| step[1]);
    if floor >= depth {
        return 0.0;
    }
    let (mut start, mut right, mut gained) = (end, width, 0.0);
    loop {
        let [left, left_depth] = if start == 0 { [0.0, f64::INFINITY] } else { staircase[start - 1] };
        gained += (right - left) * (depth - floor);
        if left_depth > depth || start == 0 {
            break;
        }
        (start, right, floor) = (start - 1, left, left_depth);
    }
    staircase.splice(start..end, [[width, depth]]);
    gained
}

/// Adds a base of three or more dimensions and returns the volume gained: its own, less the union of
/// its overlaps with the others, as in While, Bradstreet and Barone's WFG algorithm.
fn add_base(bases: &mut Matrix, base: &[f64], lower: &mut [Level], effort: &mut Effort) -> Option<f64> {
    effort.spend(bases.len() * base.len())?;
    if bases.rows().any(|other| covers(other, base)) {
        return Some(0.0);
    }
    let overlaps = &mut lower.last_mut()?.boxes;
    overlaps.clear();
    let mut kept = 0;
    for index in 0..bases.len() {
        let sides = overlaps.push_filled(0.0).iter_mut().zip(bases.row(index).iter().zip(base));
        sides.for_each(|(side, (&other, &own))| *side = if other < own { other } else { own });
        if !covers(base, bases.row(index)) {
            bases.values_mut().copy_within(index * base.len()..(index + 1) * base.len(), kept * base.len());
            kept += 1;
        }
    }
    bases.truncate(kept);
    bases.push(base);
    Some(base.iter().product::<f64>() - union_volume(lower, effort)?)
}

#[inline]
fn covers(outer: &[f64], inner: &[f64]) -> bool {
    outer.iter().zip(inner).fold(true, |all, (outer, inner)| all & (outer >= inner))
}
