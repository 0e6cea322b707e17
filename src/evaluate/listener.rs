//! Following a run evaluation by evaluation.

use std::any::Any;

/// Hears of each evaluation once and in order, even when a step is undone and done again. It gets
/// only what was evaluated anyway and gives nothing back, so it cannot change a run.
pub trait Listener: Any + Send + Sync {
    /// `spent` is what the budget has been charged, this evaluation included; a free trial point is counted as if it
    /// were charged. `f` is the minimised observation, before re-samples are averaged or constraints handled.
    fn hear(&mut self, spent: u64, x: &[f64], f: &[f64], violation: f64);
}
