//! The experiments of Wang, Zhang, Jiao and Yao's "Regularity Model for Noisy Multiobjective Optimization".

mod ablation;
pub mod claims;
mod rivals;
mod selection;

use super::{Published, Study, StudyResults};
use crate::analysis::comparison::{Case, Centre, Comparison, Correction, Options, Test, id_of};
use crate::catalog::About;
use crate::experiment::job::Form;
use crate::report::Cell;

pub const ENTRIES: &[Study] = &[
    selection::SELECTION,
    selection::SAMPLERS,
    ablation::DENOISING,
    ablation::PRINTED_DENOISING,
    ablation::ENDPOINTS,
    ablation::UNIFORM,
    rivals::ZDT,
    rivals::DTLZ,
    rivals::WFG,
    rivals::SMALL_WFG,
    rivals::STRONG_NOISE,
    rivals::CONVERGENCE,
    rivals::USUAL_SIZES,
    ablation::HOSTS,
];

/// Problems, metrics and algorithms go by our ids; `without` is RM-NSGA-II without the table's part.
const PUBLISHED: Published = Published(include_str!("published.csv"));
const NOISE_LEVELS: &[&str] = &["0", "0.05", "0.1", "0.2"];
/// The two problems on which the paper looks closer. Its ZDT figures fit two or three variables only.
const CLOSE_UPS: &[&str] = &["zdt2,n:2", "dtlz2"];
/// Enough for a signed-rank test to find a difference although one pair disagrees.
const TESTABLE_RUNS: u64 = 8;

macro_rules! source {
    ($place:literal) => {
        concat!(
            "Wang, Zhang, Jiao and Yao, \"Regularity Model for Noisy Multiobjective Optimization\", 2016, ",
            $place
        )
    };
}
use source;

const fn about(id: &'static str, name: &'static str, idea: &'static str, citation: &'static str) -> About {
    About { id, name, group: "RM-NSGA-II", idea, citation, parameters: &[] }
}

/// A link with the paper's budget, and its 30 runs in the full form.
fn link(problems: &[&str], noises: &[&str], algorithms: &[&str], form: Form, quick_runs: u64) -> String {
    format!(
        "problem={}&noise={}&algo={}&budget=50000&runs={}",
        problems.join("&problem="),
        noises.join("/"),
        algorithms.join("&algo="),
        form.runs(form.revise(TESTABLE_RUNS, quick_runs), 30)
    )
}

/// Means, and the paper's test against the first algorithm: signed ranks at 0.05, uncorrected.
fn compare<'a>(results: &StudyResults<'a>, group: &str, metric: &str) -> Comparison<'a> {
    let options = Options {
        metric: Some(metric.into()),
        centre: Centre::Mean,
        test: Test::SignedRank,
        correction: Correction::None,
        ..Options::default()
    };
    results.comparison(group, options)
}

fn published(table: &str, case: &Case, algorithm: &str) -> Option<Cell> {
    let row = [
        ("table", table),
        ("problem", id_of(&case.problem)),
        ("sigma", &case.noise),
        ("algorithm", algorithm),
        ("metric", &case.metric),
    ];
    Some(Cell::number(PUBLISHED.number("mean", &row)?).spread(PUBLISHED.number("std", &row)))
}
