//! What the page and a worker say to each other, each message as one byte array. Every request gets
//! one reply, so a slow page asks for fewer frames and no queue grows.

pub mod batch;
pub mod class;
pub mod imports;
pub mod lab;
mod landscape;
mod live;
pub mod papers;
pub mod program;
pub mod thumbnail;

pub use landscape::Landscape;
pub use live::{BitRows, Frame, Inquiry, MOST_SERIES, Objection, RaceInfo, Snapshot, Watch};

use serde::{Deserialize, Serialize};

use self::batch::{BatchReply, BatchRequest};
use crate::error::Error;
use crate::report::csv::Grid;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Request {
    /// Prepares one run for each algorithm of this experiment.
    Open(String),
    /// Drops what is wrong in this experiment, and fills the gaps.
    RepairLink(String),
    /// Reads a pasted table as the reference front of this experiment's formula.
    AttachFront {
        link: String,
        table: String,
    },
    /// Brings every run to `target` evaluations, forward or back, or as near as one time slice allows.
    Advance {
        target: u64,
        watch: Watch,
    },
    Result,
    WriteFile(Draft),
    Batch(BatchRequest),
    /// Puts the table that a file holds into a formula.
    AddTable {
        formula: String,
        #[serde(with = "serde_bytes")]
        file: Vec<u8>,
    },
    /// Reads a file of towns.
    ReadTowns(#[serde(with = "serde_bytes")] Vec<u8>),
    Lab(lab::LabRequest),
    /// The picture of the problem with this id.
    Thumbnail(String),
    Class(class::ClassRequest),
}

/// A file that a worker finishes, since the page links no library for its format.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Draft {
    Csv(Grid),
    Png { image: Vec<u8>, comment: String },
}

#[derive(Debug, Serialize, Deserialize)]
pub enum Reply {
    Opened(Box<RaceInfo>),
    LinkRepaired(String),
    Frame(Box<Frame>),
    /// The slice ended on the way to the target.
    Underway,
    /// As JSON.
    Result(String),
    File(Vec<u8>),
    Batch(BatchReply),
    Refused(Error),
    /// Made by the page's side when the worker is gone.
    Died(String),
    TableAdded {
        formula: String,
        news: String,
    },
    /// As the link writes them.
    Towns(String),
    Lab(lab::LabReply),
    Thumbnail(Box<thumbnail::Thumbnail>),
    Class(class::ClassReply),
}
