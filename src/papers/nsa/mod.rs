//! The experiments of the NSA paper.

pub mod claims;
mod errors;
mod pairs;
mod tallies;
mod trajectories;

use std::ops::RangeInclusive;

use super::Study;
use crate::analysis::comparison::{Centre, Correction, Options};
use crate::catalog::About;

pub const ENTRIES: &[Study] =
    &[errors::TABLE, errors::READINGS, pairs::RUN_TIMES, trajectories::STUDY, pairs::POPULATION];

/// The suite's multimodal functions, on which the paper tests.
const FUNCTIONS: RangeInclusive<u8> = 6..=25;
const PAPER_RUNS: u64 = 25;

/// The paper's citation, followed by a place in it.
macro_rules! source {
    ($place:literal) => {
        concat!(
            "Yu, Zhao, Wang, Ye, Zhang, Liu and Chen, \"Negatively Correlated Search with Asymmetry for Real-Parameter Optimization Problems\", 2019, ",
            $place
        )
    };
}
use source;

const fn about(id: &'static str, name: &'static str, idea: &'static str, citation: &'static str) -> About {
    About { id, name, group: "NSA", idea, citation, parameters: &[] }
}

/// A link at the paper's dimension and budget.
fn link(functions: impl IntoIterator<Item = u8>, algorithms: &[&str], runs: u64) -> String {
    let problems = functions.into_iter().map(|number| format!("problem=cec2005-f{number},n:30&"));
    let algorithms = algorithms.iter().map(|algorithm| format!("algo={algorithm}&"));
    format!("{}budget=300000&runs={runs}", problems.chain(algorithms).collect::<String>())
}

/// Means and uncorrected rank-sum tests against NSA, as in the paper, at the suite's own resolution.
fn options() -> Options {
    let control = Some("nsa".into());
    Options {
        control,
        centre: Centre::Mean,
        correction: Correction::None,
        resolution: Some(1e-8),
        ..Options::default()
    }
}
