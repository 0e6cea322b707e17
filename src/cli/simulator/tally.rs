//! What a run's evaluations have come to: the progress bar, the best so far, and the failures.

use std::collections::BTreeSet;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::cli::io;
use crate::error::{Result, refuse};
use crate::math::short_text;
use crate::problem::Definition;
use crate::problem::measured::Measurement;

/// A command is given up when this many evaluations have failed and none has worked.
const HOPELESS: u64 = 6;
/// Different errors that are printed. The log has all.
const MOST_TOLD: usize = 5;

pub struct Tally {
    bar: ProgressBar,
    /// The least of each minimised objective among the feasible points.
    best: Vec<f64>,
    pub failed: u64,
    worked: bool,
    errors: BTreeSet<String>,
    last_error: String,
}

impl Tally {
    pub fn new(definition: &Definition) -> Self {
        let style = ProgressStyle::with_template("{bar:20} {pos} of {len} evaluations, {eta} left{wide_msg}");
        let bar = ProgressBar::new(definition.budget).with_style(style.expect("the template is right"));
        bar.enable_steady_tick(Duration::from_secs(1));
        let best = vec![f64::INFINITY; definition.objectives.len()];
        Self { bar, best, failed: 0, worked: false, errors: BTreeSet::new(), last_error: String::new() }
    }

    pub fn tell(&self, text: String) {
        self.bar.suspend(|| io::tell(text));
    }

    /// `evaluation` is `None` for one that was read from the log.
    pub fn count(&mut self, definition: &Definition, evaluation: Option<usize>, outputs: &Measurement) {
        match outputs {
            Ok(outputs) => {
                let mut f = self.best.clone();
                if definition.minimised(outputs, &mut f) == 0.0 {
                    self.best.iter_mut().zip(f).for_each(|(best, value)| *best = best.min(value));
                }
                self.worked = true;
            }
            Err(error) => {
                if let Some(evaluation) = evaluation.filter(|_| self.errors.len() < MOST_TOLD)
                    && self.errors.insert(error.clone())
                {
                    self.tell(format!("warning: evaluation {evaluation} failed: {error}"));
                }
                self.failed += 1;
                self.last_error.clone_from(error);
            }
        }
        let best = definition
            .objectives
            .iter()
            .zip(definition.oriented(&self.best))
            .filter(|(_, best)| best.is_finite());
        let mut parts: Vec<String> =
            best.map(|(objective, best)| format!("; best {} {}", objective.name, short_text(best))).collect();
        parts.extend((self.failed > 0).then(|| format!("; {} failed", self.failed)));
        self.bar.set_message(parts.concat());
        self.bar.inc(1);
        if evaluation.is_none() {
            self.bar.reset_eta();
        }
    }

    pub fn check_hope(&self, definition: &Definition) -> Result<()> {
        if !self.worked && self.failed >= HOPELESS.min(definition.budget) {
            refuse!(
                "the command failed every time, so the run was stopped at evaluation {}. The last failure: {}",
                self.failed,
                self.last_error
            );
        }
        Ok(())
    }
}

impl Drop for Tally {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}
