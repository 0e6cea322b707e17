//! How the error falls along runs, and the two ways to say when it reaches the paper's target.

use crate::analysis::stats::mean;
use crate::experiment::Run;
use crate::experiment::job::{JobGroup, Readings};
use crate::math::pow;
use crate::papers::StudyResults;
use crate::report::chart::{Axis, Figure, Geometry, Ink, Layer, Point};
use crate::report::{Cell, Table};

pub const TARGET: f64 = 0.05;
/// A run is stopped at this error, since smaller ones would not be visible in the mean curves.
const NEGLIGIBLE: f64 = 1e-7;
const LOWEST_DRAWN: f64 = 1e-4;
const DRAWN_POINTS: u32 = 200;
const IMPROVEMENTS: &str = "improvements";

/// Steps a run without noise or constraints until its error is at most `goal`, and tells `improved`
/// the evaluations and the error after each step that lowers it.
pub fn follow(run: &mut Run, goal: f64, mut improved: impl FnMut(Point)) {
    let optimum = run.setup.instance.optimum.as_ref().map_or(0.0, |optimum| optimum.value);
    let mut lowest = f64::INFINITY;
    while run.stop().is_none() && lowest > goal {
        run.step();
        let error = run.algorithm().recommend().fitness(0).value - optimum;
        if error < lowest {
            lowest = error;
            improved([run.counts().evaluations as f64, error]);
        }
    }
}

/// Runs whose falling error is noted. A row of results is one problem with one algorithm.
pub fn group(row: [&str; 2], link: String) -> JobGroup {
    let watcher = |run: &mut Run, readings: &mut Readings| {
        follow(run, NEGLIGIBLE, |point| readings.add(IMPROVEMENTS, point))
    };
    JobGroup::watch(row.join(" "), link, watcher)
}

/// The finished runs of one row.
pub struct Descents {
    /// After 0, 1, 2 and so on evaluations; infinite until every run has finished its first step.
    mean_errors: Vec<f64>,
    first_hits: Vec<f64>,
    runs: usize,
}

impl Descents {
    pub fn of(results: &StudyResults, row: [&str; 2]) -> Option<Self> {
        let runs = results.watched(&row.join(" "));
        let mut mean_errors = vec![0.0; runs.first()?.0.budget as usize + 1];
        let mut first_hits = Vec::new();
        for (_, readings) in &runs {
            let improvements = readings.points(IMPROVEMENTS);
            first_hits.extend(improvements.iter().find(|[_, error]| *error <= TARGET).map(|hit| hit[0]));
            let mut end = mean_errors.len();
            for &[start, error] in improvements.iter().rev().chain(&[[0.0, f64::INFINITY]]) {
                mean_errors[start as usize..end]
                    .iter_mut()
                    .for_each(|mean| *mean += error / runs.len() as f64);
                end = start as usize;
            }
        }
        Some(Self { mean_errors, first_hits, runs: runs.len() })
    }

    fn budget(&self) -> usize {
        self.mean_errors.len() - 1
    }

    /// The cells under the headings of [`table`].
    pub fn cells(&self) -> [Cell; 3] {
        let crossing = match self.mean_errors.iter().position(|&error| error <= TARGET) {
            Some(evaluations) => Cell::number(evaluations as f64),
            None => Cell::text(format!("> {}", self.budget())),
        };
        [
            crossing,
            mean(&self.first_hits).into(),
            format!("{} of {}", self.first_hits.len(), self.runs).into(),
        ]
    }

    pub fn curve(&self, label: &str, ink: Ink) -> Layer {
        let spread = |point| pow(self.budget() as f64, f64::from(point) / f64::from(DRAWN_POINTS)).floor();
        let points = (0..=DRAWN_POINTS)
            .map(spread)
            .map(|evaluations| [evaluations, self.mean_errors[evaluations as usize]]);
        Layer::new(
            Geometry::Curve,
            ink,
            points.filter(|[_, error]| (LOWEST_DRAWN..f64::INFINITY).contains(error)),
        )
        .label(label)
    }
}

/// `before` names the columns between the row's labels and [`Descents::cells`].
pub fn table(title: &str, before: &[&str]) -> Table {
    let columns = [before, &["Mean curve crosses", "Mean first hit", "Runs that hit"]].concat();
    let mut table = Table::new(
        format!("{title}: evaluations to an error of {TARGET}"),
        &["Problem", "Algorithm"],
        &columns,
    );
    table.note("The mean curve is the error averaged over all runs. A first hit is one run's own count, averaged over the runs that have one. Both are read at the end of a step.");
    table
}

/// Mean curves over a line at the target.
pub fn figure(title: String, curves: Vec<Layer>) -> Figure {
    let mut figure = Figure::new(title, Axis::log("Evaluations"), Axis::log("Mean error"));
    let reach = || curves.iter().flat_map(|curve| &curve.points).map(|point| point[0]);
    let ends = [reach().reduce(f64::min), reach().reduce(f64::max)].into_iter().flatten();
    figure
        .layers
        .push(Layer::new(Geometry::Path, Ink::Muted, ends.map(|end| [end, TARGET])).open().label("Target"));
    figure.layers.extend(curves);
    figure
}
