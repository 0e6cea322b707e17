//! Making a link fit the view that it is shown in.

use super::options::{Options, View};
use crate::experiment::Link;

/// The RM-NSGA-II paper's setting, for a link that has keys but names no experiment.
const FIRST_LINK: &str = "problem=zdt2,n:2&noise=0.1&algo=nsga2&algo=rm-nsga2&budget=50000";
pub const FIRST_PROBLEM: &str = "zdt2,n:2";
/// The runs of each cell when an experiment becomes a comparison.
pub const FIRST_RUNS: u64 = 11;

/// A link that names no experiment gets the page's own.
pub fn fill_in_experiment(link: &mut Link) {
    // A study needs no experiment, and its link stays short without one.
    if matches!(Options(link).view(), View::Study | View::Lab) {
        return;
    }
    if !link.problems.is_empty() || !link.algorithms.is_empty() {
        return;
    }
    let usual = Link::read(FIRST_LINK).link;
    (link.problems, link.algorithms, link.budget) =
        (usual.problems, usual.algorithms, link.budget.or(usual.budget));
    if link.noises.is_empty() {
        link.noises = usual.noises;
    }
    if Options(link).view() == View::Class && link.runs == 1 {
        link.runs = FIRST_RUNS;
    }
}

/// Keeps the first problem, noise level and run of a comparison.
pub fn narrow_to_one_run(link: &mut Link) {
    for specs in [&mut link.problems, &mut link.noises] {
        *specs = specs
            .iter()
            .take(1)
            .map(|spec| spec.variants().map_or_else(|_| spec.clone(), |mut all| all.swap_remove(0)))
            .collect();
        specs.iter_mut().for_each(|spec| spec.id.truncate(spec.id.find('/').unwrap_or(spec.id.len())));
    }
    link.runs = 1;
    link.view.set("study", "");
    link.view.set("view", "");
    if !Options(link).fits_live_view() {
        link.view.set("view", "live");
    }
}
