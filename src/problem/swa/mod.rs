//! The problems of the water-stream papers.

mod multi;
mod rugged;
mod single;
mod sparse;
#[cfg(test)]
mod tests;

use super::ProblemEntry;
use super::decomposition::Part;
use crate::catalog::{About, Parameter};

const fn about(
    id: &'static str,
    name: &'static str,
    idea: &'static str,
    parameters: &'static [Parameter],
) -> About {
    About { id, name, group: GROUP, idea, citation: JOURNAL_PAPER, parameters }
}

pub const ENTRIES: &[ProblemEntry] = &[
    single::SF1,
    single::SF2,
    single::SF3,
    single::SF4,
    multi::MF1,
    multi::MF2,
    multi::MF3,
    multi::MF4,
    multi::MF5,
    sparse::ENTRY,
];

const GROUP: &str = "Water-stream papers";
pub const JOURNAL_PAPER: &str = "Cheung, Gu, Liu, Tan and Huang, \"Objective-Domain Dual Decomposition: An Effective Approach to Optimizing Partially Differentiable Objective Functions\", 2020";

fn differentiable(name: impl Into<String>) -> Part {
    Part { name: name.into(), differentiable: true }
}
