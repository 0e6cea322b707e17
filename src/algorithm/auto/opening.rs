//! The first look at a problem: a spread sample, repeats that show noise, and probes of the constraints.

use super::axes::{Axes, is_frozen, is_vast, random_point, spans_decades};
use super::ledger::Bench;
use super::linear::Linear;
use crate::evaluate::{Population, Stop};

/// Probing takes an evaluation for each variable, and memory for their square.
const MOST_PROBED: usize = 1_000;

/// Evaluates the first sample, and notes in the ledger what it shows.
pub fn open(bench: &mut Bench) -> Result<Population, Stop> {
    let (task, space) = (bench.ledger.task.clone(), bench.space().clone());
    let (variables, has_two_scales) = (space.dimension(), spans_decades(&space));
    let count = (task.budget / 100).min(50).max(3 + variables.min(20) as u64) as usize;
    let mut points = latin_hypercube(count, false, bench);
    if has_two_scales {
        points.append(&mut latin_hypercube(count, true, bench));
    }
    let sampled = points.len();
    let repeats = ((task.budget / 200).clamp(1, 10) as usize).min(count);
    points.extend_from_within(..repeats);
    let probes = !bench.evaluator.constraints().is_empty()
        && variables <= MOST_PROBED
        && task.budget >= 8 * variables as u64
        && !space.variables().iter().any(is_vast);
    if probes {
        points.append(&mut Linear::probes(&space, &points[0]));
    }
    let (mut read, values) = bench.read_in_detail(&points)?;
    bench.ledger.calibrate(bench.evaluator, &values.select(&Vec::from_iter(0..sampled)));
    bench.ledger.best.clear();
    bench.ledger.record(&mut read, &values);
    for (column, gauge) in (task.objectives..).zip(&bench.ledger.gauges).filter(|_| probes) {
        bench.ledger.linear.learn(
            &space,
            &read.x,
            sampled + repeats,
            &Vec::from_iter(values.column(column)),
            gauge.tolerance,
        );
    }
    if is_frozen(&space) {
        return Err(Stop::Early("no variable can move".into()));
    }
    let sample = read.select(&Vec::from_iter(0..sampled));
    if has_two_scales {
        // The even scale is kept only where one unconstrained objective has its best point on it.
        bench.ledger.by_magnitude = sample.best() >= Some(count) || task.constrained || task.objectives > 1;
    }
    bench.ledger.is_noisy = (0..repeats).any(|index| differ(read.f.row(index), read.f.row(sampled + index)));
    Ok(sample)
}

/// Whether two readings differ by more than sums in another order would.
pub fn differ(first: &[f64], second: &[f64]) -> bool {
    first.iter().zip(second).any(|(a, b)| (a - b).abs() > 1e-13 * a.abs().max(b.abs()))
}

/// Along each ordered variable, every one of `count` equal slices gets one point.
fn latin_hypercube(count: usize, by_magnitude: bool, bench: &mut Bench) -> Vec<Vec<f64>> {
    let (space, rng) = (&bench.ledger.task.space, &mut *bench.rng);
    let axes = Axes::ordered(space, space.lower(), by_magnitude);
    let mut slices = vec![Vec::from_iter(0..count); axes.len()];
    slices.iter_mut().for_each(|order| rng.shuffle(order));
    let point = |member: usize| {
        let mut x = random_point(space, false, rng);
        let unit: Vec<f64> =
            slices.iter().map(|order| (order[member] as f64 + rng.uniform()) / count as f64).collect();
        axes.write(&unit, &mut x);
        space.snap(&mut x);
        x
    };
    (0..count).map(point).collect()
}
