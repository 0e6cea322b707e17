//! What the state asks of the browser.

use crate::web::protocol::Request;
use crate::web::protocol::batch::{BatchRequest, Stored};

#[derive(Debug, PartialEq)]
pub enum Effect {
    Ask(Request),
    Batch(BatchEffect),
    /// Forget whatever the worker was asked; no reply to it will come.
    Abandon,
    /// From now on, workers hold this code of the user's and run in a sandbox.
    AllowCode(Option<String>),
    WriteLink {
        fragment: String,
        new_entry: bool,
    },
    /// Keeps a text across reloads of this tab; an empty text removes it.
    Remember {
        key: String,
        text: String,
    },
    /// Hands the result, as JSON, to the page's API.
    Publish(String),
    Copy {
        title: &'static str,
        text: String,
    },
    Save {
        name: String,
        text: String,
    },
    SaveBytes {
        name: String,
        bytes: Vec<u8>,
    },
}

#[derive(Debug, PartialEq)]
pub enum BatchEffect {
    Ask(Option<usize>, BatchRequest),
    StopPool,
    AbandonStore,
    /// Read some stored results, from this job on.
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
}
