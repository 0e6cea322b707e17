//! What the page and a batch worker say to each other.

use serde::{Deserialize, Serialize};

use crate::experiment::listing::Listed;
use crate::report::{Format, Report};

/// A job's number with its job result as JSON, which the page stores and passes on unread.
pub type Stored = (u32, String);

/// A workload is the fragment of its link.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum BatchRequest {
    Studies,
    Perform {
        workload: String,
        job: u32,
    },
    /// Clears the store, and lays out this workload.
    Open(String),
    Add(Vec<Stored>),
    Import {
        name: String,
        text: String,
    },
    Remove(String),
    Show(Viewpoint),
    Export(Export, Viewpoint),
}

/// How the job results are looked at.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Viewpoint {
    /// The page's whole link, with its view keys.
    pub link: String,
    pub maximize: bool,
    pub only_imports: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Export {
    Tables(Format),
    Runs,
    Iohanalyzer,
    Result,
    /// The result, for the page's API.
    Published,
}

#[derive(Debug, Serialize, Deserialize)]
pub enum BatchReply {
    Studies(Vec<Listed>),
    Performed {
        job_result: Stored,
        milliseconds: f64,
    },
    /// Every job, in the order in which to perform them.
    Opened(Vec<u32>),
    /// The jobs whose job results the store took.
    Added(Vec<u32>),
    /// The file is a saved result of another link.
    Foreign {
        name: String,
        fragment: String,
    },
    Rejected {
        name: String,
        reason: String,
    },
    Shown(Box<Shown>),
    Text {
        export: Export,
        name: String,
        text: String,
    },
    Archive {
        name: String,
        bytes: Vec<u8>,
    },
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub struct Shown {
    pub report: Report,
    /// What the menus offer, as value and name; the chosen one has its position beside it.
    pub metrics: (Vec<(String, String)>, usize),
    pub controls: (Vec<(String, String)>, usize),
    pub milliseconds: f64,
}
