//! The empirical attainment function of runs with two minimised objectives: in how many of them a point was
//! dominated or equalled. It follows Fonseca and Fleming, and López-Ibáñez, Paquete and Stützle for differences.

use crate::math::order::sort_stably;

type Point = [f64; 2];

/// A stretch of the first objective, with each run's best second objective there.
struct Strip<'a> {
    from: f64,
    to: f64,
    lowest: &'a [f64],
}

/// Visits strips from the least first objective to infinity. Points less than `resolution` past a strip's
/// start count from that start, which keeps a drawing of many runs small.
fn sweep(runs: &[&[Point]], resolution: f64, mut visit: impl FnMut(Strip)) {
    let numbered =
        runs.iter().enumerate().flat_map(|(run, points)| points.iter().map(move |&point| (point, run)));
    let mut points = Vec::from_iter(numbered);
    sort_stably(&mut points, |a, b| a.0[0].total_cmp(&b.0[0]));
    let (mut lowest, mut rest) = (vec![f64::INFINITY; runs.len()], &points[..]);
    while let Some(&([from, _], _)) = rest.first() {
        let within;
        (within, rest) =
            rest.split_at(rest.partition_point(|(point, _)| point[0] <= from + resolution).max(1));
        within.iter().for_each(|&(point, run)| lowest[run] = lowest[run].min(point[1]));
        visit(Strip { from, to: rest.first().map_or(f64::INFINITY, |(point, _)| point[0]), lowest: &lowest });
    }
}

/// For each count from 1 to the number of runs, the corners of the region that so many runs attained.
pub fn surfaces<const N: usize>(runs: &[&[Point]], counts: [usize; N], resolution: f64) -> [Vec<Point>; N] {
    let mut surfaces = counts.map(|_| Vec::<Point>::new());
    sweep(runs, resolution, |strip| {
        let mut levels = strip.lowest.to_vec();
        levels.sort_unstable_by(f64::total_cmp);
        for (corners, count) in surfaces.iter_mut().zip(counts) {
            if levels[count - 1] < corners.last().map_or(f64::INFINITY, |corner| corner[1]) {
                corners.push([strip.from, levels[count - 1]]);
            }
        }
    });
    surfaces
}

/// Rectangles, by their lower and upper corners, in which the share of the `first` runs that attain a point
/// exceeds that of the `second` by the given number of `1 / steps`, rounded toward 0. They may reach to infinity.
pub fn differences(
    first: &[&[Point]],
    second: &[&[Point]],
    steps: i64,
    resolution: f64,
) -> Vec<([Point; 2], i64)> {
    let (sizes, mut rectangles) = ([first.len(), second.len()].map(|size| size as i64), Vec::new());
    sweep(&[first, second].concat(), resolution, |Strip { from, to, lowest }| {
        let gain = |run| if run < first.len() { sizes[1] } else { -sizes[0] };
        let mut levels = Vec::from_iter(lowest.iter().enumerate().map(|(run, &level)| (level, gain(run))));
        sort_stably(&mut levels, |a, b| a.0.total_cmp(&b.0));
        let (mut lead, mut step, mut bottom) = (0, 0, 0.0);
        for equals in levels.chunk_by(|a, b| a.0 == b.0) {
            lead += equals.iter().map(|level| level.1).sum::<i64>();
            let next = lead * steps / (sizes[0] * sizes[1]);
            if next != step {
                rectangles.extend((step != 0).then_some(([[from, bottom], [to, equals[0].0]], step)));
                (step, bottom) = (next, equals[0].0);
            }
        }
    });
    rectangles
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{oracle, seeded};

    #[derive(serde::Deserialize)]
    struct Case {
        runs: Vec<Vec<Point>>,
        surfaces: Vec<Vec<Point>>,
    }

    #[test]
    fn every_surface_agrees_with_moocore() {
        for Case { runs, surfaces: expected } in oracle("attainment.json") {
            let runs = Vec::from_iter(runs.iter().map(Vec::as_slice));
            assert_eq!(
                Vec::from_iter((1..=runs.len()).flat_map(|count| surfaces(&runs, [count], 0.0))),
                expected
            );
        }
    }

    #[test]
    fn differences_agree_with_counting_the_runs_at_each_point() {
        for mut rng in seeded(50) {
            let mut run =
                |_| Vec::from_iter((0..rng.below(5)).map(|_| [(); 2].map(|()| rng.below(8) as f64)));
            let runs = Vec::from_iter((0..7).map(&mut run));
            let runs = Vec::from_iter(runs.iter().map(Vec::as_slice));
            let (first, second) = runs.split_at(3);
            let rectangles = differences(first, second, 12, 0.0);
            for [x, y] in (0..81).map(|cell| [cell % 9, cell / 9].map(f64::from)) {
                let attains = |run: &&&[Point]| run.iter().any(|point| point[0] <= x && point[1] <= y);
                let count = |runs: &[&[Point]]| runs.iter().filter(attains).count() as i64;
                let around = rectangles
                    .iter()
                    .filter(|([lo, hi], _)| (lo[0]..hi[0]).contains(&x) && (lo[1]..hi[1]).contains(&y));
                assert_eq!(around.map(|(_, step)| step).sum::<i64>(), 4 * count(first) - 3 * count(second));
            }
        }
    }
}
