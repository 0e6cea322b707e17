//! The page's state for many runs. Nothing here touches the browser.

mod progress;
mod update;

use std::rc::Rc;

use progress::Progress;

use crate::experiment::listing::Listed;
use crate::web::page::state::{Options, State, View};
use crate::web::protocol::Reply;
use crate::web::protocol::batch::{BatchReply, BatchRequest, Export, Shown, Stored};

pub const MOST_WORKERS: usize = 32;

#[derive(Default)]
pub struct Batch {
    /// The fragment of what is on the store; empty when nothing is.
    pub(super) workload: String,
    phase: Phase,
    pub(super) progress: Progress,
    pub wish: Wish,
    /// Findings that the store has yet to get.
    unsent: Vec<Stored>,
    pub(super) shown: Option<Rc<Shown>>,
    drawing: Drawing,
    /// Whether `shown` lags behind the job results or the choices.
    stale: bool,
    pub(super) studies: Option<Rc<Vec<Listed>>>,
    /// Kept here, since each new workload starts on a clear store.
    pub(super) files: Vec<ImportedFile>,
    pub(super) maximize: bool,
    pub(super) only_imports: bool,
    pub(super) storage_refused: bool,
    /// The page's address without its fragment.
    address: String,
    cores: usize,
}

pub struct ImportedFile {
    pub name: String,
    text: String,
    /// Only a saved result that was just chosen takes the page to its link.
    fresh: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    Closed,
    Opening,
    /// Stored job results are being read and handed to the store.
    Restoring,
    /// The store is taking the last of them.
    Settling,
    Ready,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Drawing {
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

pub enum BatchMsg {
    Surroundings {
        address: String,
        cores: usize,
    },
    Start,
    /// Lets the runs in hand end.
    Pause,
    /// Ends the workers at once. Finished runs stay.
    Cancel,
    /// Forgets the finished runs too.
    Clear,
    /// From the store, or from this worker of the pool.
    Reply(Option<usize>, Reply),
    Restored {
        workload: String,
        job_results: Vec<Stored>,
    },
    StorageRefused,
    Rested,
    File {
        name: String,
        text: String,
    },
    RemoveFile(String),
    Maximize(bool),
    OnlyImports(bool),
    Export(Export),
    /// Go to this fragment, keeping the page's look.
    Visit(String),
}

#[derive(Debug, PartialEq)]
pub enum BatchEffect {
    Ask(Option<usize>, BatchRequest),
    StopPool,
    AbandonDesk,
    /// Read some stored job results, from this job on.
    Restore {
        workload: String,
        from: u32,
    },
    Store {
        workload: String,
        job_result: Stored,
    },
    Forget(String),
    Rest(i32),
    SaveBytes {
        name: String,
        bytes: Vec<u8>,
    },
}

impl BatchMsg {
    /// Whether it only moves the progress bar.
    pub fn is_progress(&self) -> bool {
        matches!(self, Self::Reply(_, Reply::Batch(BatchReply::Performed { .. } | BatchReply::Added(_))))
    }
}

impl Batch {
    pub fn is_running(&self) -> bool {
        self.phase == Phase::Ready && self.wish == Wish::Run && !self.progress.is_complete()
    }

    pub fn is_ready(&self) -> bool {
        self.phase == Phase::Ready
    }

    pub(super) fn workers(&self, options: Options) -> usize {
        options.text("workers").parse().unwrap_or(self.cores).clamp(1, MOST_WORKERS)
    }

    pub(super) fn cores(&self) -> usize {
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

impl State {
    pub fn shows_batch(&self) -> bool {
        matches!(self.options().view(), View::Compare | View::Study)
    }
}

impl ImportedFile {
    /// Its runs become the experiment's own.
    pub fn is_saved_result(&self) -> bool {
        self.text.trim_start().starts_with('{')
    }
}
