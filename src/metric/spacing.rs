//! How evenly a set is spread. Neither metric needs a reference.

use super::scale::at_any_scale;
use super::{Effort, MetricEntry, Needs, has_several_objectives, mean};
use crate::catalog::About;
use crate::math::tree::PointTree;
use crate::math::{Matrix, square, squared_distance};

pub const SPACING: MetricEntry = MetricEntry {
    about: About {
        id: "spacing",
        name: "Spacing",
        group: "Several objectives",
        idea: "The standard deviation (divisor N - 1) of the N solutions' Manhattan distances to their nearest neighbours. 0 is even.",
        citation: "Schott, \"Fault Tolerant Design Using Single and Multicriteria Genetic Algorithm Optimization\", 1995",
        parameters: &[],
    },
    needs: Needs::Nothing,
    maximised: |_| false,
    applies: has_several_objectives,
    compute: |scoring| at_any_scale(scoring, |scoring| spacing(scoring.points)),
};

pub const MINIMAL: MetricEntry = MetricEntry {
    about: About {
        id: "minimal-spacing",
        name: "Minimal spacing",
        group: "Several objectives",
        idea: "From each solution, walk on to the nearest unvisited one until all N are visited. This is the standard deviation (divisor N - 1) of the Euclidean steps of the shortest such walk. 0 is even.",
        citation: "Bandyopadhyay, Pal and Aruna, \"Multiobjective GAs, Quantitative Indices, and Pattern Classification\", 2004. Distances are Euclidean and unscaled, which fits the RM-NSGA-II paper's figures.",
        parameters: &[],
    },
    needs: Needs::Nothing,
    maximised: |_| false,
    applies: has_several_objectives,
    compute: |scoring| {
        at_any_scale(scoring, |scoring| {
            deviation(&shortest_walk(scoring.points, scoring.effort)?, scoring.points.len() - 1)
        })
    },
};

fn spacing(points: &Matrix) -> Option<f64> {
    let tree = PointTree::new(points.clone());
    let gap = |(index, point)| tree.nearest(point, Some(index), |_, difference: f64| difference.abs());
    let gaps: Vec<f64> = points.rows().enumerate().map(gap).collect();
    deviation(&gaps, gaps.len().saturating_sub(1))
}

fn deviation(values: &[f64], divisor: usize) -> Option<f64> {
    let mean = mean(values).filter(|_| divisor > 0)?;
    let squares: f64 = values.iter().map(|value| square(value - mean)).sum();
    Some(if mean.is_finite() { (squares / divisor as f64).sqrt() } else { mean })
}

/// The steps of the shortest nearest-neighbour walk. Ties go to the earlier point.
fn shortest_walk(points: &Matrix, mut effort: Effort) -> Option<Vec<f64>> {
    let count = points.len();
    effort.spend(count.checked_mul(count)?.checked_mul(40 + points.columns())?)?;
    let neighbours = neighbours_by_distance(points);
    let (mut shortest, mut shortest_length) = (None, f64::INFINITY);
    let (mut visited, mut steps) = (vec![false; count], Vec::new());
    for start in 0..count {
        visited.fill(false);
        steps.clear();
        let (mut here, mut length) = (start, 0.0);
        while steps.len() + 1 < count && length <= shortest_length {
            visited[here] = true;
            let others = &neighbours[here * count..][..count];
            let place = others.iter().position(|&other| !visited[usize::from(other)])?;
            effort.spend(place / 2)?;
            let next = usize::from(others[place]);
            length += *steps.push_mut(squared_distance(points.row(here), points.row(next)).sqrt());
            here = next;
        }
        if length < shortest_length || shortest.is_none() {
            (shortest, shortest_length) = (Some(steps.clone()), length);
        }
    }
    shortest
}

/// For each point in turn, all the points from the nearest on. The effort allows far fewer than 2^16.
fn neighbours_by_distance(points: &Matrix) -> Vec<u16> {
    let mut neighbours = Vec::with_capacity(points.len() * points.len());
    let mut keyed: Vec<(u64, u16)> = Vec::new();
    for point in points.rows() {
        keyed.clear();
        // The bits of non-negative numbers sort as the numbers do. The stable sort finds the long
        // runs that an ordered front has.
        keyed.extend(points.rows().map(|other| squared_distance(point, other).to_bits()).zip(0..));
        keyed.sort_by_key(|&(distance, _)| distance);
        neighbours.extend(keyed.iter().map(|&(_, index)| index));
    }
    neighbours
}
