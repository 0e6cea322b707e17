//! The runs of one algorithm on one case.

use super::{Centre, UNNAMED_METRIC, Versus};
use crate::algorithm::custom::CRASH;
use crate::analysis::stats::{Summary, mean, median};
use crate::experiment::RunRecord;

/// The loss of a run that found nothing feasible. It ranks last.
pub const MISSING: f64 = f64::INFINITY;

/// Why a run has no value. Only `Infeasible` says anything about the algorithm's quality.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Absence {
    Infeasible,
    NotComputed,
    Crashed,
}

impl Absence {
    /// What a crashed run had by then is no result.
    pub fn of(run: &RunRecord, metric: &str) -> Option<Self> {
        match value_of(run, metric)? {
            _ if run.stop.starts_with(CRASH) => Some(Self::Crashed),
            Some(value) if !value.is_nan() => None,
            _ if run.warning.is_some() => Some(Self::Infeasible),
            _ => Some(Self::NotComputed),
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Infeasible => "infeasible",
            Self::NotComputed => "not computed",
            Self::Crashed => "crashed",
        }
    }

    pub fn of_words(words: &str) -> Option<Self> {
        [Self::Infeasible, Self::NotComputed, Self::Crashed]
            .into_iter()
            .find(|kind| kind.words().eq_ignore_ascii_case(words))
    }
}

pub struct Sample<'a> {
    /// The runs that count, by seed.
    pub runs: Vec<&'a RunRecord>,
    /// The runs that crashed, or whose value was not computed.
    pub left_out: Vec<(&'a RunRecord, Absence)>,
    /// Whether its values have another definition than the control's.
    pub is_unlike: bool,
    /// The metric of an import's runs, where they lack the one that is compared.
    pub other_metric: Option<String>,
    /// One for each run. Smaller is better, whatever the metric.
    pub losses: Vec<f64>,
    /// Absent for the control itself.
    pub versus: Option<Versus>,
    /// Turns a loss into the metric's own value, or back.
    pub sign: f64,
}

impl<'a> Sample<'a> {
    pub fn new(runs: &[&'a RunRecord], metric: &str, maximised: bool, resolution: Option<f64>) -> Self {
        let mut runs: Vec<_> = runs.iter().copied().filter(|run| value_of(run, metric).is_some()).collect();
        runs.sort_by_key(|run| run.seed);
        // An algorithm that a link lists twice repeats its runs, and repeats are no new evidence.
        runs.dedup_by_key(|run| run.seed);
        let mut left_out = Vec::new();
        runs.retain(|&run| {
            let absence = Absence::of(run, metric).filter(|&absence| absence != Absence::Infeasible);
            left_out.extend(absence.map(|absence| (run, absence)));
            absence.is_none()
        });
        let sign = if maximised { -1.0 } else { 1.0 };
        let resolved = |value: f64| match resolution {
            Some(resolution) if value.abs() < resolution => 0.0,
            Some(resolution) => (value / resolution).round() / resolution.recip(),
            None => value,
        };
        let losses =
            runs.iter().map(|run| loss(value_of(run, metric).flatten().map(resolved), sign)).collect();
        Self { runs, left_out, is_unlike: false, other_metric: None, losses, versus: None, sign }
    }

    /// With those that are left out.
    pub fn all_runs(&self) -> impl Iterator<Item = &'a RunRecord> + Clone {
        self.runs.iter().copied().chain(self.left_out.iter().map(|&(run, _)| run))
    }

    /// The runs that did not crash, whether or not their value was computed.
    pub fn finished_runs(&self) -> impl Iterator<Item = &'a RunRecord> {
        self.all_runs().filter(|run| !run.stop.starts_with(CRASH))
    }

    pub fn count(&self, absence: Absence) -> usize {
        self.left_out.iter().filter(|&&(_, kind)| kind == absence).count()
    }

    /// A metric gives up on the largest fronts, which may be the best, so the other runs are no fair sample.
    pub fn is_biased(&self) -> bool {
        let gave_up = |run: &RunRecord| run.reference.notes.iter().any(|note| note.contains("take too long"));
        self.left_out.iter().any(|&(run, absence)| absence == Absence::NotComputed && gave_up(run))
    }

    /// Whether it may be tested and ranked against the others.
    pub fn gives_grounds(&self) -> bool {
        !self.runs.is_empty() && !self.is_unlike && !self.is_biased()
    }

    /// The metric's own values. A missing one is the worst infinity.
    pub fn values(&self) -> Vec<f64> {
        self.losses.iter().map(|loss| loss * self.sign + 0.0).collect()
    }

    pub fn missing(&self) -> usize {
        self.losses.iter().filter(|&&loss| loss == MISSING).count()
    }

    /// The loss by which samples are ranked. One missing value makes a mean rank last.
    pub fn standing(&self, centre: Centre) -> Option<f64> {
        match centre {
            Centre::Median => median(&self.losses),
            Centre::Mean => mean(&self.losses),
        }
    }

    /// The run in the middle of the ranking.
    pub fn median_run(&self) -> Option<&'a RunRecord> {
        let order = crate::analysis::stats::order(&self.losses);
        Some(self.runs[*order.get(order.len().checked_sub(1)? / 2)?])
    }

    /// Of the metric's own values. A mean is over the runs that have one; a median counts all.
    pub fn centre_and_spread(&self, centre: Centre) -> Option<(f64, f64)> {
        let counted = |loss: &f64| centre == Centre::Median || *loss != MISSING;
        let summary = Summary::of(&self.losses.iter().copied().filter(counted).collect::<Vec<_>>())?;
        let (middle, spread) = match centre {
            Centre::Median => (summary.median, summary.interquartile_range()),
            Centre::Mean => (summary.mean, summary.deviation),
        };
        (middle != MISSING).then_some((middle * self.sign + 0.0, spread))
    }

    /// Quartiles of a followed metric's own values along the runs. A run that ended keeps its last value.
    /// A checkpoint is left out if the metric gave up on some run there, while another one had a value.
    pub fn progress(&self, metric: &str, sign: f64) -> Vec<(f64, Summary)> {
        let Some(longest) = self.runs.iter().max_by_key(|run| run.evaluations) else { return Vec::new() };
        let value_at = |run: &RunRecord, evaluations: u64| {
            let passed = run.history.partition_point(|at| at.evaluations <= evaluations);
            let metrics = run.history[..passed].last().map(|at| &at.metrics);
            let value = metrics.and_then(|metrics| *metrics.get(metric)?);
            let was_feasible = metrics.is_some_and(|metrics| metrics.values().any(Option::is_some));
            (value.is_some() || !was_feasible).then(|| loss(value.map(|value| value.0), sign) * sign)
        };
        let summary = |evaluations: u64| {
            let values: Vec<f64> =
                self.runs.iter().map(|run| value_at(run, evaluations)).collect::<Option<_>>()?;
            Some((evaluations as f64, Summary::of(&values)?))
        };
        longest.history.iter().filter_map(|at| summary(at.evaluations)).collect()
    }
}

/// The outer `None` is a run that was not measured by this metric at all.
pub fn value_of(run: &RunRecord, metric: &str) -> Option<Option<f64>> {
    Some(run.metrics.get(metric).or(run.metrics.get(UNNAMED_METRIC))?.map(|value| value.0))
}

pub fn loss(value: Option<f64>, sign: f64) -> f64 {
    value.filter(|value| !value.is_nan()).map_or(MISSING, |value| value * sign + 0.0)
}
