//! Metrics. They are computed outside the algorithm, on the true values of what it recommends.

mod assessed;
mod distance;
mod estimate;
mod hypervolume;
mod population;
mod scale;
mod spacing;
mod sparsity;
#[cfg(test)]
mod tests;
mod value;

pub use assessed::Assessed;
pub use scale::{OUT_OF_RANGE, explain_volume};

use std::cell::LazyCell;

use crate::catalog::{About, Entry};
use crate::math::Matrix;
use crate::math::tree::PointTree;
use crate::problem::Instance;

/// What a metric is computed from. Every objective is minimised here.
pub struct Scoring<'a> {
    /// True values of the feasible solutions.
    pub points: &'a Matrix,
    pub reference: Option<&'a PointTree>,
    /// The hypervolume's reference point.
    pub reference_point: Option<&'a [f64]>,
    /// The problem and all the recommended solutions; absent when a file is scored.
    pub run: Option<(&'a Instance, &'a Assessed)>,
    /// The working population, for the metrics that need it.
    pub members: Option<&'a Assessed>,
    pub effort: Effort,
}

/// The work that an expensive metric may do before it gives up. It is counted, not timed, so that every
/// machine gives up on the same sets.
#[derive(Clone, Copy)]
pub struct Effort(u64);

impl Effort {
    /// About a second.
    pub const FULL: Self = Self(400_000_000);
    /// For a metric that is followed along a run.
    pub const QUICK: Self = Self(Self::FULL.0 / 50);

    fn spend(&mut self, work: usize) -> Option<()> {
        self.0 = self.0.checked_sub(work as u64)?;
        Some(())
    }
}

/// What a metric takes besides the points.
#[derive(Clone, Copy, PartialEq)]
pub enum Needs {
    Nothing,
    Reference,
    Point,
    Run,
}

pub struct MetricEntry {
    /// `idea` states the formula.
    pub about: About,
    pub needs: Needs,
    /// Whether larger is better on this problem.
    pub maximised: fn(&Instance) -> bool,
    /// Whether results on this problem report it.
    pub applies: fn(&Instance) -> bool,
    /// `None` when it does not exist, as when nothing is feasible.
    pub compute: fn(&Scoring) -> Option<f64>,
}

pub const ENTRIES: &[MetricEntry] = &[
    distance::IGD,
    distance::IGD_PLUS,
    distance::IGD_SCALED,
    distance::GD,
    distance::GD_RSS,
    hypervolume::ENTRY,
    estimate::VALUE,
    estimate::ERROR,
    spacing::SPACING,
    spacing::MINIMAL,
    value::BEST,
    value::ERROR,
    value::GAP,
    sparsity::CAN,
    sparsity::DEG,
    sparsity::LOST,
    population::MEAN,
    population::DIVERSITY,
];

impl Entry for MetricEntry {
    const NOUN: &'static str = "metric";

    fn about(&self) -> &About {
        &self.about
    }

    fn all() -> impl Iterator<Item = &'static Self> {
        ENTRIES.iter()
    }
}

impl MetricEntry {
    /// Every metric that results on this problem report.
    pub fn applicable(instance: &Instance) -> Vec<&'static Self> {
        Self::all().filter(|metric| (metric.applies)(instance)).collect()
    }

    /// The few that a result's history follows. The first is the one to compare by.
    pub fn headline(instance: &Instance) -> Vec<&'static Self> {
        let ids: &[&str] = match instance.definition.objectives.len() {
            1 => &["error", "best"],
            _ if instance.front().is_some() => &["igd", "gd"],
            ..=4 => &["hv"],
            _ => &["hv", "hv-estimate"],
        };
        ids.iter().filter_map(|id| Self::find(id).ok()).filter(|metric| (metric.applies)(instance)).collect()
    }
}

/// Scores a run's solutions by each of `metrics`.
pub fn score(metrics: &[&MetricEntry], instance: &Instance, solutions: &Assessed) -> Vec<Option<f64>> {
    score_with(Effort::FULL, metrics, instance, solutions, None)
}

/// [`score`] for use many times in a run: an expensive metric gives up sooner.
pub fn score_quickly(
    metrics: &[&MetricEntry],
    instance: &Instance,
    solutions: &Assessed,
) -> Vec<Option<f64>> {
    score_with(Effort::QUICK, metrics, instance, solutions, None)
}

pub fn score_with(
    effort: Effort,
    metrics: &[&MetricEntry],
    instance: &Instance,
    solutions: &Assessed,
    members: Option<&Assessed>,
) -> Vec<Option<f64>> {
    let scoring = Scoring {
        points: &solutions.feasible_values(),
        reference: instance.front_tree(),
        reference_point: instance.reference_point(),
        run: Some((instance, solutions)),
        members,
        effort,
    };
    // One estimate serves both of its metrics.
    let estimate = LazyCell::new(|| estimate::Estimate::of(&scoring));
    let value = |metric: &&MetricEntry| match metric.about.id {
        id if id == estimate::VALUE.about.id => estimate.map(|estimate| estimate.value),
        id if id == estimate::ERROR.about.id => estimate.map(|estimate| estimate.error),
        _ => (metric.compute)(&scoring),
    };
    metrics.iter().map(value).collect()
}

/// Sentences that a reader of these scores needs: why a value is 0 or missing.
pub fn notes(
    metrics: &[&MetricEntry],
    values: &[Option<f64>],
    instance: &Instance,
    solutions: &Assessed,
) -> Vec<String> {
    // What holds for the hypervolume holds for its estimate, and is said once.
    let scored = metrics
        .iter()
        .zip(values)
        .filter(|(metric, _)| !metric.about.id.starts_with(estimate::VALUE.about.id));
    scored.filter_map(|(metric, &value)| note(metric, value, instance, solutions)).collect()
}

fn note(
    metric: &MetricEntry,
    value: Option<f64>,
    instance: &Instance,
    solutions: &Assessed,
) -> Option<String> {
    const ADVICE: &str = "give one with the link's point key.";
    let feasible = solutions.violation.iter().filter(|&&violation| violation == 0.0).count();
    match (metric.needs, value) {
        (Needs::Point, Some(volume)) => {
            explain_volume(volume, &solutions.feasible_values(), instance.reference_point()?).map(Into::into)
        }
        (Needs::Point, None) if instance.reference_point().is_none() => Some(if instance.is_measured() {
            format!("The hypervolume of a measured problem needs a point; {ADVICE}")
        } else {
            format!(
                "The hypervolume needs a point, and a sample of the problem had no valid values; {ADVICE}"
            )
        }),
        (Needs::Point | Needs::Nothing, None) if feasible > 1 => {
            Some(format!("{} is left out: it would take too long for {feasible} points.", metric.about.name))
        }
        _ => None,
    }
}

fn has_several_objectives(instance: &Instance) -> bool {
    instance.definition.objectives.len() > 1
}

fn mean(values: &[f64]) -> Option<f64> {
    (!values.is_empty()).then(|| values.iter().sum::<f64>() / values.len() as f64)
}
