//! How many evaluations it takes to reach a value of the metric.

use crate::analysis::comparison::timeline::{Precision, Timeline};
use crate::analysis::comparison::{Case, Comparison, Sample};
use crate::analysis::stats::{median, order};
use crate::experiment::improvements::MOST_IMPROVEMENTS;
use crate::math::exact_text;
use crate::report::chart::{Axis, Figure, Geometry, Ink, Layer};
use crate::report::{Cell, Table};

impl Comparison<'_> {
    /// Success rates, and what success costs.
    pub fn target_table(&self, target: f64) -> Table {
        let values = ["Successes", "Success rate", "Median evaluations", "Expected running time"];
        let mut table = Table::new(self.target_title(target), &["Problem", "Algorithm"], &values);
        for (case, algorithm, sample) in self.cells() {
            let times = times_to(target, case, sample);
            let (hits, spent) = (successes(&times), times.iter().map(|time| time.evaluations).sum::<f64>());
            if !times.is_empty() {
                table.row([
                    Cell::text(&case.name),
                    Cell::text(&algorithm.name),
                    Cell::text(format!("{} of {}", hits.len(), times.len())),
                    Cell::number((100.0 * hits.len() as f64 / times.len() as f64).round()).remark("%"),
                    median(&hits).into(),
                    (!hits.is_empty()).then(|| (spent / hits.len() as f64).round()).into(),
                ]);
            }
        }
        let timelines = self
            .cases
            .iter()
            .flat_map(|case| case.records().filter_map(|run| Timeline::of(run, &case.metric)));
        timing_notes(&Vec::from_iter(timelines.map(|timeline| timeline.precision)))
            .into_iter()
            .for_each(|note| table.note(note));
        table.note(
            "The expected running time is all evaluations spent until success or the end, per success.",
        );
        table
    }

    /// The empirical distribution of those evaluations, over all problems and runs.
    pub fn target_ecdf(&self, target: f64) -> Figure {
        let y = Axis::linear("Share of runs that succeeded").range(-0.03, 1.03);
        let mut figure = Figure::new(self.target_title(target), Axis::linear("Evaluations"), y);
        let end = self.records().map(|run| run.evaluations).max().unwrap_or(0) as f64;
        for (index, algorithm) in self.algorithms.iter().enumerate() {
            let times: Vec<_> =
                self.cases.iter().flat_map(|case| times_to(target, case, &case.samples[index])).collect();
            let hits = successes(&times);
            let share = |count: usize| count as f64 / times.len() as f64;
            let step =
                |(before, hit): (usize, usize)| [[hits[hit], share(before)], [hits[hit], share(before + 1)]];
            let steps = order(&hits).into_iter().enumerate().flat_map(step);
            let points = [[0.0, 0.0]].into_iter().chain(steps).chain([[end, share(hits.len())]]);
            if !times.is_empty() {
                figure
                    .layers
                    .push(Layer::new(Geometry::Curve, Ink::Series(index), points).label(&algorithm.name));
            }
        }
        figure
    }

    fn target_title(&self, target: f64) -> String {
        format!("Evaluations to reach {} {}", self.shared_metric().unwrap_or_default(), exact_text(target))
    }
}

/// What a run spent until it reached the target, or else in all.
struct Time {
    evaluations: f64,
    succeeded: bool,
}

/// One for each run whose history follows the metric.
fn times_to(target: f64, case: &Case, sample: &Sample) -> Vec<Time> {
    let times = sample.runs.iter().filter_map(|run| {
        let time = Timeline::of(run, &case.metric)?.time_to(target, sample.sign);
        Some(Time { evaluations: time.unwrap_or(run.evaluations) as f64, succeeded: time.is_some() })
    });
    times.collect()
}

fn successes(times: &[Time]) -> Vec<f64> {
    times.iter().filter(|time| time.succeeded).map(|time| time.evaluations).collect()
}

/// Says how the runs with these precisions were timed.
pub(super) fn timing_notes(precisions: &[Precision]) -> Vec<String> {
    let count = |kind| precisions.iter().filter(|&&precision| precision == kind).count();
    let (all, thinned, coarse) = (precisions.len(), count(Precision::Thinned), count(Precision::Checkpoints));
    let exact = "A run succeeds at its first evaluation that reaches the target.";
    let by_checkpoint = "the first checkpoint at which what the algorithm recommends reaches the target, up to 2% of the budget late. That is so under noise, with several objectives, and in results from imports or from the first release.";
    let mut notes = vec![match coarse {
        0 => exact.into(),
        _ if coarse == all => format!("Times are by checkpoint: {by_checkpoint}"),
        _ => format!("{exact} For {coarse} of the {all} runs, times are by checkpoint: {by_checkpoint}"),
    }];
    notes.extend((thinned > 0).then(|| format!(
        "{thinned} of the {all} runs improved more than {MOST_IMPROVEMENTS} times. Their times are exact for an error that is a power of ten or one of COCO's targets, and otherwise less than 1% late."
    )));
    notes
}
