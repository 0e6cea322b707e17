//! The heat map's true values, computed outside any budget.

use super::clock::Clock;
use crate::math::order::sort_indices_by;
use crate::problem::Instance;
use crate::report::chart::Window;
use crate::web::protocol::{Frame, Landscape, Watch};

const FINEST_SIDE: usize = 193;
const COARSEST_SIDE: usize = 13;
/// The grid is doubled again while less than this time has passed: for a landscape that is drawn once,
/// a slice at rest, and a slice that follows a moving point.
const ONCE_MS: f64 = 250.0;
const STILL_MS: f64 = 60.0;
const MOVING_MS: f64 = 6.0;
/// A moving slice is redrawn no more often than this, to cost little and not to flicker.
const PAUSE_MS: f64 = 600.0;

/// The two shown variables, and their ranges.
type Plane = ([usize; 2], Window);

pub struct Surveyor {
    clock: Clock,
    /// The plane, the point with its two variables set to 0, and whether the grid was the finer one.
    last: Option<(Plane, Vec<f64>, bool)>,
    last_at: f64,
}

impl Surveyor {
    pub fn new(clock: Clock) -> Self {
        Self { clock, last: None, last_at: 0.0 }
    }

    /// The slice through the best recommended point, when the last one is out of date.
    pub fn refresh(&mut self, instance: &Instance, frame: &Frame, watch: &Watch) -> Option<Landscape> {
        let definition = &instance.definition;
        let whole = definition.space.dimension() <= 2;
        let is_plain =
            definition.constraints.is_empty() && instance.problem.extras().decomposition().is_none();
        let is_blank = is_plain && definition.objectives.len() > 2;
        if definition.objectives.len() > 1 && (!whole || (is_blank && definition.space.dimension() == 2)) {
            return None;
        }
        let candidates = frame
            .snapshots
            .iter()
            .map(|snapshot| &snapshot.solutions)
            .filter(|solutions| solutions.len() > 0);
        let best = candidates.min_by(|a, b| {
            a.violation[0].total_cmp(&b.violation[0]).then(a.truth.row(0)[0].total_cmp(&b.truth.row(0)[0]))
        })?;
        let mut through = best.x.row(0).to_vec();
        watch.axes.iter().for_each(|&axis| through[axis] = 0.0);
        let plane = (watch.axes, watch.region);
        let still = whole || frame.finished || watch.target_only;
        let too_soon = !still && (self.clock)() - self.last_at < PAUSE_MS;
        if self.last.as_ref().is_some_and(|(last_plane, point, fine)| {
            *last_plane == plane && (too_soon || (*point == through && *fine >= still))
        }) {
            return None;
        }
        let allowance = match () {
            () if whole => ONCE_MS,
            () if still => STILL_MS,
            () => MOVING_MS,
        };
        let deadline = (self.clock)() + allowance;
        let mut landscape = survey(instance, &through, plane, COARSEST_SIDE);
        while landscape.side < FINEST_SIDE && (self.clock)() < deadline {
            landscape = survey(instance, &through, plane, 2 * landscape.side - 1);
        }
        (self.last, self.last_at) = (Some((plane, through, still)), (self.clock)());
        Some(landscape)
    }
}

/// The values on a grid over a plane, with the other variables as in `through`.
pub fn survey(instance: &Instance, through: &[f64], (axes, region): Plane, side: usize) -> Landscape {
    let definition = &instance.definition;
    let (mut x, mut outputs) = (through.to_vec(), vec![0.0; definition.outputs()]);
    let split = instance.problem.extras().decomposition();
    let (parts, mut nonsmooth) = (split.map_or(0, |split| split.parts().len()), Vec::new());
    let mut probe = |shares: [f64; 2]| {
        for ((axis, share), (lo, hi)) in axes.into_iter().zip(shares).zip(region) {
            x[axis] = definition.space.variables()[axis].own_value(lo + share * (hi - lo));
        }
        definition.space.snap(&mut x);
        instance.problem.evaluate(&x, &mut outputs);
        nonsmooth.push(split.is_some_and(|split| (0..parts).any(|part| !split.is_smooth_at(&x, part))));
        let second = outputs[definition.objectives.len().min(2) - 1];
        (
            definition.space.variables()[axes[0]].position(x[axes[0]]),
            [outputs[0], second],
            definition.violation(&outputs) > 0.0,
        )
    };
    if definition.space.dimension() == 1 {
        let nodes = (0..=4 * side).map(|node| probe([node as f64 / (4 * side) as f64; 2]));
        let profile =
            nodes.map(|(x, [value, _], infeasible)| [x, if infeasible { f64::NAN } else { value }]).collect();
        return Landscape { region, side, ranks: Vec::new(), infeasible: Vec::new(), nonsmooth, profile };
    }
    let nodes = (0..side * side)
        .map(|node| probe([node % side, node / side].map(|step| step as f64 / (side - 1) as f64)));
    let (values, infeasible): (Vec<[f64; 2]>, Vec<bool>) =
        nodes.map(|(_, values, infeasible)| (values, infeasible)).unzip();
    let ranked = |objective: usize| {
        let sign = definition.objectives[objective].sign();
        ranks(&Vec::from_iter(values.iter().map(|pair| sign * pair[objective])))
    };
    let places = match definition.objectives.len() {
        1 => ranked(0),
        2 => ranks(&dominators(&ranked(0), &ranked(1), &infeasible)),
        _ => Vec::new(),
    };
    let ranks = places.into_iter().map(|place| place as f32 / values.len() as f32).collect();
    Landscape { region, side, ranks, infeasible, nonsmooth, profile: Vec::new() }
}

/// How many values lie below each. Ranks show every part of a landscape, whatever the scale of its values.
fn ranks(values: &[f64]) -> Vec<usize> {
    let comparable = |value: f64| if value.is_finite() { value } else { f64::INFINITY };
    let mut sorted: Vec<f64> = values.iter().copied().map(comparable).collect();
    sorted.sort_unstable_by(f64::total_cmp);
    values.iter().map(|&value| sorted.partition_point(|&other| other < comparable(value))).collect()
}

/// For each node, how many feasible ones dominate it, which is Fonseca and Fleming's Pareto rank.
/// One sweep along the first objective counts them in a Fenwick tree over the second.
fn dominators(first: &[usize], second: &[usize], infeasible: &[bool]) -> Vec<f64> {
    let mut order = Vec::from_iter(0..first.len());
    sort_indices_by(&mut order, &|a, b| (first[a], second[a]).cmp(&(first[b], second[b])));
    let (mut tree, mut counts) = (vec![0.0; first.len() + 1], vec![0.0; first.len()]);
    for equals in order.chunk_by(|&a, &b| (first[a], second[a]) == (first[b], second[b])) {
        let (mut place, mut count) = (second[equals[0]] + 1, 0.0);
        while place > 0 {
            count += tree[place];
            place &= place - 1;
        }
        equals.iter().for_each(|&node| counts[node] = count);
        let feasible = equals.iter().filter(|&&node| !infeasible[node]).count() as f64;
        place = second[equals[0]] + 1;
        while place < tree.len() {
            tree[place] += feasible;
            place += place & place.wrapping_neg();
        }
    }
    counts
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluate::sorting::dominates;

    #[test]
    fn the_sweep_counts_what_comparing_all_pairs_counts() {
        let mut rng = crate::math::Rng::new(1, crate::math::Stream::Algorithm);
        let points = Vec::from_iter((0..200).map(|_| [rng.below(9) as f64, rng.below(9) as f64]));
        let infeasible = Vec::from_iter((0..200).map(|_| rng.below(4) == 0));
        let [first, second] =
            [0, 1].map(|axis| ranks(&Vec::from_iter(points.iter().map(|point| point[axis]))));
        let count = |point: &[f64; 2]| {
            (0..200).filter(|&other| !infeasible[other] && dominates(&points[other], point)).count() as f64
        };
        assert_eq!(dominators(&first, &second, &infeasible), Vec::from_iter(points.iter().map(count)));
    }
}
