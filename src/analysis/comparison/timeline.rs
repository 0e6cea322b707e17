//! How a metric developed along a run, as exactly as its record tells.

use super::sample::loss;
use crate::experiment::RunRecord;

pub struct Timeline {
    /// Evaluations spent and the metric's value then, in order. A missing value is left out.
    pub points: Vec<(u64, f64)>,
    pub precision: Precision,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Precision {
    /// The best value so far, at every evaluation that improved it.
    Exact,
    /// The same with some improvements left out.
    Thinned,
    /// The value of what the algorithm recommended at each checkpoint.
    Checkpoints,
}

impl Timeline {
    /// `None` when the run's history does not follow the metric.
    pub fn of(run: &RunRecord, metric: &str) -> Option<Self> {
        let checkpoints =
            run.history.iter().filter_map(|at| Some((at.evaluations, (*at.metrics.get(metric)?)?.0)));
        let sign = if super::is_maximised(run, "best") { -1.0 } else { 1.0 };
        let (improvements, optimum) = match (&run.improvements, metric, run.reference.optimum) {
            (Some(improvements), "best", _) => (improvements, None),
            (Some(improvements), "error", Some(optimum)) => (improvements, Some(optimum.0)),
            _ => {
                let is_followed = run.history.iter().any(|at| at.metrics.contains_key(metric));
                return is_followed
                    .then(|| Self { points: checkpoints.collect(), precision: Precision::Checkpoints });
            }
        };
        let as_metric =
            |value: f64| optimum.map_or(value, |optimum| ((value - optimum) * sign).max(0.0) + 0.0);
        // A method that works from gradients may recommend a better point than any that it evaluated.
        let mut points: Vec<(u64, f64)> = improvements
            .values
            .iter()
            .map(|(spent, value)| (*spent, as_metric(value.0)))
            .chain(checkpoints)
            .collect();
        let loss = |value: f64| loss(Some(value), if optimum.is_some() { 1.0 } else { sign });
        points.sort_by(|a, b| a.0.cmp(&b.0).then(loss(a.1).total_cmp(&loss(b.1))));
        points.dedup_by(|point, best| loss(point.1) >= loss(best.1));
        Some(Self {
            points,
            precision: if improvements.thinned { Precision::Thinned } else { Precision::Exact },
        })
    }

    /// The evaluations spent when the metric first reached `target`. `sign` is -1 where larger is better.
    pub fn time_to(&self, target: f64, sign: f64) -> Option<u64> {
        self.points
            .iter()
            .find(|(_, value)| loss(Some(*value), sign) <= target * sign)
            .map(|(spent, _)| *spent)
    }
}
