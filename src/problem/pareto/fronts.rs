//! Ways to spread reference points over a known front.

use super::shape;
use crate::math::lattice::{finest_divisions, lattice, push_shrunken};
use crate::math::tree::PointTree;
use crate::math::{Matrix, Rng, Stream, dot, squared_distance};

const CURVE_POINTS: usize = 1000;
/// The size of the simplex lattice with 99 divisions in three objectives.
const MOST_POINTS: usize = 5050;

/// A stretch of a curve's parameter.
pub type Piece = (f64, f64);

fn even_steps((start, end): Piece, count: usize) -> impl Iterator<Item = f64> + Clone {
    let last = count - 1;
    (0..count)
        .map(move |step| if step == last { end } else { start + (end - start) * step as f64 / last as f64 })
}

/// A curve at even steps of its parameter from 0 to 1.
pub fn curve(objectives: usize, point: impl Fn(f64, &mut [f64])) -> Matrix {
    trace(objectives, even_steps((0.0, 1.0), CURVE_POINTS), point)
}

pub fn trace(
    objectives: usize,
    steps: impl IntoIterator<Item = f64>,
    point: impl Fn(f64, &mut [f64]),
) -> Matrix {
    let mut front = Matrix::new(objectives);
    steps.into_iter().for_each(|step| point(step, front.push_filled(0.0)));
    front
}

/// The pieces of [0, 1] on which `height` is lower than anywhere before, and so not dominated.
pub fn falling_pieces(height: impl Fn(f64) -> f64) -> Vec<Piece> {
    const MARGIN: f64 = 1e-10;
    let grid: Vec<f64> = even_steps((0.0, 1.0), 501).collect();
    let (mut pieces, mut start, mut lowest) = (Vec::new(), Some(0.0), f64::INFINITY);
    for three in grid.windows(3) {
        let [before, here, after] = [three[0], three[1], three[2]];
        if start.is_none() && height(here) < lowest - MARGIN {
            start = Some(bisect((before, here), |step| height(step) < lowest - MARGIN));
        }
        if let Some(start) = start.take_if(|_| height(after) > height(here)) {
            let end = bisect((before, after), |step| height(step + 1e-6) > height(step - 1e-6));
            lowest = height(end);
            pieces.push((start, end));
        }
    }
    pieces.extend(start.map(|start| (start, 1.0)));
    pieces
}

/// Where `is_past` turns true.
pub fn bisect(piece: Piece, is_past: impl Fn(f64) -> bool) -> f64 {
    let halve = |(lo, hi): Piece, _| {
        if is_past(lo.midpoint(hi)) { (lo, lo.midpoint(hi)) } else { (lo.midpoint(hi), hi) }
    };
    (0..50).fold(piece, halve).1
}

/// About 1000 parameters at which the images under `point` lie equally far apart, with the ends of every piece.
pub fn equidistant_steps(pieces: &[Piece], point: impl Fn(f64) -> [f64; 2]) -> Vec<f64> {
    // For each piece, a fine table of (parameter, length so far).
    let measure = |&piece: &Piece| -> Vec<(f64, f64)> {
        let walk = even_steps(piece, 2000).scan((point(piece.0), 0.0), |(last, length), step| {
            let here = point(step);
            *length += squared_distance(last, &here).sqrt();
            *last = here;
            Some((step, *length))
        });
        walk.collect()
    };
    let tables: Vec<_> = pieces.iter().map(measure).collect();
    let length = |table: &[(f64, f64)]| table[table.len() - 1].1;
    let total: f64 = tables.iter().map(|table| length(table)).sum();
    let mut steps = Vec::new();
    for table in &tables {
        let count = (CURVE_POINTS as f64 * length(table) / total).round().max(2.0) as usize;
        steps.extend(even_steps((0.0, length(table)), count).map(|target| {
            let above = table.partition_point(|entry| entry.1 < target).max(1);
            let (from, to) = (table[above - 1], table[above]);
            from.0 + (to.0 - from.0) * (target - from.1) / (to.1 - from.1)
        }));
    }
    steps
}

/// The entry of `steps` that lies a `share` of the way through them.
pub fn step_at(steps: &[f64], share: f64) -> f64 {
    steps[(share * (steps.len() - 1) as f64 + 0.5) as usize]
}

/// Das and Dennis's lattice on the plane where the objectives sum to 1. Where it would be too coarse
/// to have inner points, a second one of half the width fills the middle, as in NSGA-III.
pub fn simplex(objectives: usize) -> Matrix {
    let divisions =
        if objectives == 2 { CURVE_POINTS - 1 } else { finest_divisions(objectives, MOST_POINTS) };
    if divisions >= objectives {
        return lattice(objectives, divisions);
    }
    let outer = lattice(objectives, finest_divisions(objectives, MOST_POINTS / 2));
    let mut front = outer.clone();
    outer.rows().for_each(|point| push_shrunken(&mut front, point));
    front
}

/// The positive part of the unit sphere: even in angle for two objectives, the projected lattice for more.
pub fn sphere(objectives: usize) -> Matrix {
    if objectives == 2 {
        return curve(2, |position, f| shape::sphere(1.0, f, |_| 1.0 - position));
    }
    let mut front = simplex(objectives);
    for point in front.rows_mut() {
        let length = dot(point, point).sqrt();
        point.iter_mut().for_each(|value| *value /= length);
    }
    front
}

/// An irregular surface, given by where it takes m - 1 shares in [0, 1]: its corners, and then the
/// most evenly spread of a fixed random sample.
pub fn surface(objectives: usize, point: impl Fn(&[f64], &mut [f64])) -> Matrix {
    // Picking takes longer with every dimension, so more objectives get fewer points.
    let count = if objectives == 3 { MOST_POINTS } else { 10_000 / objectives };
    let mut candidates = Matrix::new(objectives);
    let mut shares = vec![0.0; objectives - 1];
    for corner in 0..objectives {
        shares[..corner].fill(1.0);
        point(&shares, candidates.push_filled(0.0));
    }
    let mut rng = Rng::new(0, Stream::Problem);
    for _ in 0..6 * count {
        // Overshooting puts some of the sample on the edges.
        shares.fill_with(|| rng.between(-0.01, 1.01).clamp(0.0, 1.0));
        point(&shares, candidates.push_filled(0.0));
    }
    let tree = PointTree::new(candidates);
    tree.points().select(&tree.spread_subset(objectives, count))
}

/// A front whose last objective falls and rises along each of the others in the same way. `profile` gives
/// a position and its height for a step in [0, 1], and `point` takes one step for each position.
pub fn patches(
    objectives: usize,
    profile: impl Fn(f64) -> [f64; 2],
    point: impl Fn(&dyn Fn(usize) -> f64, &mut [f64]),
) -> Matrix {
    let steps = equidistant_steps(&falling_pieces(|step| profile(step)[1]), profile);
    match objectives {
        2 => trace(2, steps, |step, f| point(&|_| step, f)),
        many => surface(many, |shares, f| point(&|index| step_at(&steps, shares[index]), f)),
    }
}
