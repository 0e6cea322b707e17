//! What goes into the state for many runs, and what comes out of it.

use crate::web::protocol::Reply;
use crate::web::protocol::batch::{BatchReply, Export, Stored};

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

impl BatchMsg {
    /// Whether it only moves the progress bar.
    pub fn is_progress(&self) -> bool {
        matches!(self, Self::Reply(_, Reply::Batch(BatchReply::Performed { .. } | BatchReply::Added(_))))
    }
}

/// What the rest of the page has to do after a message.
pub enum Outcome {
    /// Go to this fragment. With `wait`, its runs do not start by themselves.
    Visit {
        fragment: String,
        wait: bool,
    },
    Notice(Option<String>),
    /// Work was destroyed: `text` says what, and `undo` brings it back.
    Undoable {
        text: String,
        undo: BatchMsg,
    },
    /// The result, as JSON, for the page's API.
    Result(String),
    Failed(String),
}
