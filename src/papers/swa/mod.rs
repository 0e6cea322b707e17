//! The experiments of the two water-stream papers, and ours on what their results rest on.

mod benchmarks;
pub mod claims;
mod ingredients;
mod readings;
mod sparse;

use super::Study;
use crate::catalog::About;

pub const ENTRIES: &[Study] = &[
    sparse::STUDY,
    benchmarks::JOURNAL_SINGLE,
    benchmarks::JOURNAL_MULTI,
    benchmarks::CONFERENCE_SINGLE,
    benchmarks::CONFERENCE_MULTI,
    ingredients::STUDY,
    sparse::READINGS,
    readings::WEIGHTS,
    readings::DOMAINS,
    readings::PRINTED_PROBLEMS,
    readings::CAUSES,
    readings::CONFERENCE_OUTPUT,
];

/// The journal paper's citation, followed by a place in it.
macro_rules! journal {
    ($place:literal) => {
        concat!("Cheung, Gu, Liu, Tan and Huang, \"Objective-Domain Dual Decomposition\", 2020, ", $place)
    };
}
use journal;

/// The conference paper's citation, followed by a place in it.
macro_rules! conference {
    ($place:literal) => {
        concat!(
            "\"A Population-Based Simulated Water-stream Algorithm for Multi-modal Optimization Problem\", ",
            $place
        )
    };
}
use conference;

const fn about(id: &'static str, name: &'static str, idea: &'static str, citation: &'static str) -> About {
    About { id, name, group: "SWA", idea, citation, parameters: &[] }
}
