//! Studies: the papers' experiments, measured beside published.
//!
//! # Adding a study
//!
//! `baseline/mod.rs` is a whole example. A paper has a folder here with an `ENTRIES` list, named in
//! `PAPERS` below, and its published figures as CSV files, read by [`Published`]. A [`Study`] is two
//! functions:
//!
//! - `parts` says what to run. A [`Part`] is a list of independent jobs for any pool: the runs of a link
//!   ([`Part::runs`], or [`Part::watch`] to step them yourself for trajectories and first hits), or any
//!   other computation ([`Part::compute`]). [`Form::pick`] and [`Form::runs`] choose between the quick
//!   form, which takes under a minute in a browser, and the paper's full one.
//! - `report` turns the [`Findings`] into sentences, tables and figures. It is also called while jobs are
//!   still missing, so it must cope with any share of them, and it must be quick: work belongs in a part.
//!   [`Findings::comparison`] gives the usual tables, tests and curves, and `chart::statistical` has bands,
//!   boxes and heat maps.
//!
//! `cargo test --lib every_study` checks every study's links, and its report on shortened runs.

mod baseline;
mod findings;
mod nsa;
mod part;
mod plan;
mod published;
mod rm_nsga2;
mod rwbs;
mod saved;
mod sieve;
mod swa;
#[cfg(test)]
mod tests;

pub use findings::{Finding, Findings, Readings};
pub use part::Part;
pub use plan::{Assignment, Plan};
pub use published::Published;
use serde::{Deserialize, Serialize};

use crate::catalog::{About, Entry};
use crate::experiment::listing::Listed;
use crate::report::Report;

const PAPERS: &[&[Study]] = &[
    // One line for each paper.
    baseline::ENTRIES,
    swa::ENTRIES,
    rm_nsga2::ENTRIES,
    nsa::ENTRIES,
    rwbs::ENTRIES,
    sieve::ENTRIES,
];

pub struct Study {
    /// `name` is the title, `group` the paper's short name, `idea` what the study asks, and `citation`
    /// the paper with the table or figure. It has no parameters.
    pub about: About,
    pub parts: fn(Form) -> Vec<Part>,
    pub report: fn(&Findings, &mut Report),
}

impl Study {
    pub fn listed() -> Vec<Listed> {
        Self::all().map(Listed::new).collect()
    }
}

impl Entry for Study {
    const NOUN: &'static str = "study";

    fn about(&self) -> &About {
        &self.about
    }

    fn all() -> impl Iterator<Item = &'static Self> {
        PAPERS.iter().copied().flatten()
    }
}

/// How large a study is run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Form {
    pub quick: bool,
    /// The user's number of runs, in place of the study's.
    pub runs: Option<u64>,
}

impl Form {
    pub fn pick<T>(self, quick: T, full: T) -> T {
        if self.quick { quick } else { full }
    }

    /// A number of runs that the user may override.
    pub fn runs(self, quick: u64, full: u64) -> u64 {
        self.runs.unwrap_or(self.pick(quick, full))
    }
}
