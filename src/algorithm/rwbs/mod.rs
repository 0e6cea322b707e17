//! Repeated weighted boosting search and its relatives.
//!
//! A generation keeps its elites, draws the other members afresh and boosts a number of times. A boost
//! shifts weight to the better members, then tries their weighted mean and its mirror image in the best.
//! One step of any of these algorithms is one boost.

mod corners;
mod ensemble;
mod pareto;
mod proposal;
mod scoring;
mod single;
mod story;
#[cfg(test)]
mod tests;
mod weights;

use super::AlgorithmEntry;
use crate::catalog::{Parameter, Settings};
use crate::evaluate::Stop;

pub const ENTRIES: &[AlgorithmEntry] =
    &[single::RWBS, single::NNRWBS, single::EHRWBS, pareto::PARETO, pareto::SELECTIVE];

const GROUP: &str = "Weighted boosting";

macro_rules! citation {
    ($($remark:literal)?) => {
        concat!(
            "Page, Chen, Harris and White, \"Repeated Weighted Boosting Search for Discrete or Mixed Search Space and Multiple-Objective Optimisation\", 2012"
            $(, ". ", $remark)?
        )
    };
}
use citation;

const BOOSTS: Parameter = Parameter::integer("boosts", "Boosts", 1, 1_000_000, 10)
    .help("How many weighted means and mirror images are tried before new random points are drawn.");
const GENERATIONS: Parameter = Parameter::integer("generations", "Generations", 1, 1_000_000_000, 1)
    .optional("until the budget is spent")
    .help("End the run after this many generations.");

/// Counts the steps of a generation, and the generations.
#[derive(Clone)]
struct Schedule {
    steps_per_generation: usize,
    steps_left: usize,
    generations_left: Option<u64>,
}

impl Schedule {
    fn new(settings: &Settings, steps_per_generation: usize) -> Self {
        let generations_left = settings.optional(GENERATIONS.key).map(|count| count as u64);
        Self { steps_per_generation, steps_left: 0, generations_left }
    }

    /// Counts one step, and returns whether it begins a generation.
    fn advance(&mut self) -> Result<bool, Stop> {
        let begins = self.steps_left == 0;
        if begins {
            if let Some(left) = &mut self.generations_left {
                *left =
                    left.checked_sub(1).ok_or_else(|| Stop::Early("it ran all its generations".into()))?;
            }
            self.steps_left = self.steps_per_generation;
        }
        self.steps_left -= 1;
        Ok(begins)
    }

    fn end_generation(&mut self) {
        self.steps_left = 0;
    }
}
