//! What is made of finished runs: statistics, comparisons, imports and their store.

pub mod attainment;
pub mod comparison;
pub mod import;
pub mod saved_table;
pub mod stats;
mod store;

pub use store::ResultStore;
