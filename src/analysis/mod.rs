//! What is made of finished runs: statistics, comparisons and imports.

pub mod comparison;
pub mod import;
pub mod stats;
