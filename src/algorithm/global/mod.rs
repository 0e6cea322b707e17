//! Global optimisers of one continuous objective.

mod annealing;
mod clpso;
mod cmaes;
mod gl25;
mod pso;
mod sade;
mod scatter;
mod swarm;
mod tabu;
#[cfg(test)]
mod tests;

use super::AlgorithmEntry;
use crate::error::{Result, refuse};

pub const ENTRIES: &[AlgorithmEntry] = &[
    cmaes::ENTRY,
    pso::ENTRY,
    clpso::ENTRY,
    sade::ENTRY,
    gl25::ENTRY,
    annealing::ENTRY,
    tabu::ENTRY,
    scatter::ENTRY,
];

const GROUP: &str = "Single-objective";
/// The most numbers in any one table that an algorithm keeps: 40 MB.
const MOST_VALUES: u64 = 5_000_000;

/// Refuses a product of sizes that would exhaust memory or freeze a step.
fn check_size(what: &str, factors: &[usize], limit: u64) -> Result<()> {
    let size: u64 = factors.iter().map(|&factor| factor as u64).product();
    if size > limit {
        refuse!("{what} is {size}, and the limit is {limit}");
    }
    Ok(())
}
