//! Evolution strategies: they adapt the distribution from which they draw their steps.

mod cmaes;
#[cfg(test)]
mod tests;

use super::AlgorithmEntry;

pub const ENTRIES: &[AlgorithmEntry] = &[cmaes::ENTRY];

const GROUP: &str = "Evolution strategies";
