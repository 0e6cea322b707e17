//! Metrics of the recommended points' own values.

use super::scale::distance_at_any_scale;
use super::{MetricEntry, Needs, Scoring, mean};
use crate::catalog::About;

pub const BEST: MetricEntry = MetricEntry {
    about: About {
        id: "best",
        name: "Best value",
        group: "One objective",
        idea: "The true objective value of the recommended point, if it is feasible. A measured problem has only the value that was observed.",
        citation: "",
        parameters: &[],
    },
    needs: Needs::Run,
    maximised: |instance| instance.definition.objectives[0].maximize,
    applies: |instance| instance.definition.objectives.len() == 1,
    compute: |scoring| Some(lowest(scoring)? * sign(scoring) + 0.0),
};

pub const ERROR: MetricEntry = MetricEntry {
    about: About {
        id: "error",
        name: "Error",
        group: "One objective",
        idea: "How far the true value of the recommended point falls short of the known optimum; never negative.",
        citation: "",
        parameters: &[],
    },
    needs: Needs::Run,
    maximised: |_| false,
    applies: |instance| instance.optimum.is_some(),
    compute: |scoring| {
        let error = lowest(scoring)? - scoring.run?.0.optimum.as_ref()?.value * sign(scoring);
        // Rounding, or an optimum known to few digits, can put a point just past it.
        Some(if error > 0.0 { error } else { 0.0 })
    },
};

pub const GAP: MetricEntry = MetricEntry {
    about: About {
        id: "gap",
        name: "Noise gap",
        group: "Noise",
        idea: "The mean Euclidean distance between the observed and the true values of the feasible recommended points that were evaluated.",
        citation: "",
        parameters: &[],
    },
    needs: Needs::Run,
    maximised: |_| false,
    applies: |_| true,
    compute: |scoring| {
        let solutions = scoring.run?.1;
        let gap = |index| {
            let observed = solutions.observation(index).filter(|_| solutions.violation[index] == 0.0)?;
            Some(distance_at_any_scale(observed, solutions.truth.row(index)))
        };
        mean(&(0..solutions.len()).filter_map(gap).collect::<Vec<f64>>())
    },
};

fn lowest(scoring: &Scoring) -> Option<f64> {
    scoring.points.column(0).reduce(f64::min).filter(|_| scoring.points.columns() == 1)
}

fn sign(scoring: &Scoring) -> f64 {
    scoring.run.map_or(1.0, |(instance, _)| instance.definition.objectives[0].sign())
}
