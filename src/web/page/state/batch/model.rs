//! What the state for many runs holds.

use std::rc::Rc;

use super::progress::Progress;
use crate::experiment::listing::Listed;
use crate::web::page::state::options::Options;
use crate::web::protocol::batch::{Shown, Stored};

pub const MOST_WORKERS: usize = 32;

#[derive(Default)]
pub struct Batch {
    /// The fragment of what is on the store; empty when nothing is.
    pub workload: String,
    pub(super) phase: Phase,
    pub progress: Progress,
    pub wish: Wish,
    /// Results that the store has yet to get.
    pub(super) unsent: Vec<Stored>,
    pub shown: Option<Rc<Shown>>,
    pub(super) drawing: Drawing,
    /// Whether `shown` lags behind the results or the choices.
    pub(super) stale: bool,
    pub studies: Option<Rc<Vec<Listed>>>,
    /// Kept here, since each new workload starts on a clear store.
    pub files: Vec<ImportedFile>,
    pub maximize: bool,
    pub only_imports: bool,
    pub storage_refused: bool,
    /// The page's address without its fragment.
    pub(super) address: String,
    pub(super) cores: usize,
}

pub struct ImportedFile {
    pub name: String,
    pub(super) text: String,
    /// Only a saved result that was just chosen takes the page to its link.
    pub(super) fresh: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Phase {
    #[default]
    Closed,
    Opening,
    /// Stored results are being read and handed to the store.
    Restoring,
    /// The store is taking the last of them.
    Settling,
    Ready,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Drawing {
    #[default]
    Idle,
    Asked,
    /// Between two reports, so that they take little from the runs.
    Resting,
}

/// Whether jobs are to be performed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Wish {
    /// A link was opened; it is decided once the size of the work is known.
    #[default]
    AsTheLinkSays,
    Run,
    Wait,
}

impl Batch {
    pub fn is_running(&self) -> bool {
        self.phase == Phase::Ready && self.wish == Wish::Run && !self.progress.is_complete()
    }

    pub fn is_ready(&self) -> bool {
        self.phase == Phase::Ready
    }

    pub fn workers(&self, options: Options) -> usize {
        options.text("workers").parse().unwrap_or(self.cores).clamp(1, MOST_WORKERS)
    }

    pub fn cores(&self) -> usize {
        self.cores
    }

    /// The value of `<html data-state>`.
    pub fn status(&self) -> &'static str {
        let up_to_date = !self.stale && self.drawing != Drawing::Asked;
        match () {
            () if self.workload.is_empty() && self.studies.is_some() => "paused",
            () if !self.is_ready() => "loading",
            () if self.progress.is_complete() && up_to_date => "done",
            () if self.progress.is_complete() || self.is_running() => "running",
            () => "paused",
        }
    }
}

impl ImportedFile {
    /// Its runs become the experiment's own.
    pub fn is_saved_result(&self) -> bool {
        self.text.trim_start().starts_with('{')
    }
}
