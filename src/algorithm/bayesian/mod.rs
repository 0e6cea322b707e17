//! Bayesian optimisation with Gaussian processes: a model of all that was measured chooses what to measure next.

mod acquisition;
mod adviser;
mod cube;
mod kernel;
mod picture;
mod process;
mod proposal;
mod rows;
mod search;
mod surrogate;
#[cfg(test)]
mod tests;
mod warp;

pub use adviser::{Adviser, MOST_MODELLED_ROWS};
pub use rows::Rows;

use super::{Abilities, AlgorithmEntry};
use crate::catalog::{About, Parameter};

pub const ENTRIES: &[AlgorithmEntry] = &[ENTRY];

const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "bo",
        name: "Bayesian optimisation",
        group: "Model-based search",
        idea: "Fits a Gaussian process to all that it has measured, and tries next where it expects the largest improvement. It is made for budgets of tens to a few hundred.",
        citation: "Jones, Schonlau and Welch, \"Efficient Global Optimization of Expensive Black-Box Functions\", 1998. The search past the model's rows is ours",
        parameters: &[
            Parameter::integer("batch", "Points per round", 1, 64, 1)
                .help("How many points are proposed together, to be evaluated side by side."),
            Parameter::integer("start", "First points", 2, 100, 2)
                .rule("2 n + 2", |_, sizes| (2.0 * sizes.variables as f64 + 2.0).min(100.0))
                .help("Points that are spread out before the model is used; at most a third of the budget and half of the rows."),
            Parameter::integer("rows", "Model's rows", 10, 200, 200)
                .help("Past this many evaluations the model keeps only the better points and screens larger batches near them, which keeps it quick."),
        ],
    },
    abilities: Abilities::BOTH.discrete().orders_by_rank(),
    build: search::Search::build,
};
