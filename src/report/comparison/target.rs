//! How many evaluations it takes to reach a value of the metric.

use crate::analysis::comparison::sample::loss;
use crate::analysis::comparison::{Case, Comparison, Sample};
use crate::analysis::stats::{median, order};
use crate::experiment::record::{Checkpoint, RunRecord};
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
            let hits: Vec<f64> = times.iter().flatten().copied().collect();
            let spent: f64 = times
                .iter()
                .zip(&sample.runs)
                .map(|(time, run)| time.unwrap_or(run.evaluations as f64))
                .sum();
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
        table.note("A run succeeds at the first checkpoint of its history that reaches the target.");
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
            let hits: Vec<f64> = times.iter().flatten().copied().collect();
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

/// For each run, its evaluations to the target. Empty when histories do not follow the metric.
fn times_to(target: f64, case: &Case, sample: &Sample) -> Vec<Option<f64>> {
    let followed = |run: &&&RunRecord| run.history.iter().any(|at| at.metrics.contains_key(&case.metric));
    let reached = |at: &&Checkpoint| {
        loss(at.metrics.get(&case.metric).copied().flatten().map(|value| value.0), sample.sign)
            <= target * sample.sign
    };
    sample
        .runs
        .iter()
        .filter(followed)
        .map(|run| Some(run.history.iter().find(reached)?.evaluations as f64))
        .collect()
}
