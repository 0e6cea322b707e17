//! Searches that move a single point or a simplex.

mod annealing;
mod bfgs;
mod cooling;
mod nelder_mead;
mod tabu;
#[cfg(test)]
mod tests;

use super::AlgorithmEntry;

pub const ENTRIES: &[AlgorithmEntry] = &[bfgs::ENTRY, nelder_mead::ENTRY, annealing::ENTRY, tabu::ENTRY];

const GROUP: &str = "Local search";
