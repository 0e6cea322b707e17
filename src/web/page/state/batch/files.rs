//! What the page knows about the imported files.

use std::rc::Rc;

use crate::web::protocol::imports::{Answer, ImportSummary};

#[derive(Clone, Default)]
pub struct Imports {
    pub files: Vec<ImportedFile>,
    pub maximize: bool,
    pub only_imports: bool,
    /// Ids that the user removed, which no other comparison's notes may bring back.
    pub(super) removed: Vec<String>,
    /// A saved table is being reopened, so the files noted for its experiment give way.
    pub(super) replacing: bool,
}

/// A file or a folder. Its bytes are in the browser's storage.
#[derive(Clone, Default)]
pub struct ImportedFile {
    pub id: String,
    pub name: String,
    pub answers: Vec<Answer>,
    pub summary: Option<Rc<ImportSummary>>,
    pub(super) delivery: Delivery,
    /// Brought since the last report.
    pub(super) fresh: bool,
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Delivery {
    #[default]
    Due,
    Sent,
    Read,
}

impl Imports {
    /// Whether any file is a table or a front, which the two switches are about.
    pub fn have_other_runs(&self) -> bool {
        self.files.iter().any(|file| !file.is_saved_result())
    }

    pub fn hide_own_runs(&self) -> bool {
        self.only_imports && self.have_other_runs()
    }
}

impl ImportedFile {
    pub fn answer(&self, key: &str) -> Option<&str> {
        self.answers.iter().find(|(known, _)| known == key).map(|(_, answer)| answer.as_str())
    }

    /// Its runs are the experiment's own.
    pub fn is_saved_result(&self) -> bool {
        self.summary.as_ref().is_some_and(|summary| summary.is_saved_result)
    }
}
