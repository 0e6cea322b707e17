//! How an algorithm gets values: the [`Evaluator`], and the points with what was observed about them.

mod evaluator;
mod fitness;
mod listener;
mod log;
mod noisy_objective;
mod population;
pub mod sorting;
mod source;

pub use evaluator::{Bookmark, CONSTRAINT_HANDLING, CostRule, Counts, Evaluator, PENALTY_WEIGHT, RESAMPLE};
pub use fitness::Fitness;
pub use listener::Listener;
pub use log::Log;
pub use population::Population;
pub use source::{Halt, OutsideSource};

/// Why a run ends.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The budget is spent.
    Budget,
    /// The algorithm has nothing left to try, for this reason.
    Early(String),
}
