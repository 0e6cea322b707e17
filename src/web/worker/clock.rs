//! The time, as a worker is handed it.

/// Milliseconds. It only cuts work into slices, and never changes a run.
pub type Clock = fn() -> f64;
