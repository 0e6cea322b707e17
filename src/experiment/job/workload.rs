//! What a set of jobs is for: an experiment, or a study at some size.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result};
use crate::experiment::Link;
use crate::experiment::link::LINK_VERSION;

/// All that decides the jobs and their results. It needs no catalog.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Workload {
    /// The text of an experiment, as results record it.
    Experiment(String),
    Study {
        id: String,
        form: Form,
    },
}

impl Workload {
    /// A link with a `study` key asks for that study: in its quick form, unless it says `size=full`.
    pub fn of_link(link: &Link) -> Result<Self> {
        let Some(id) = link.view.get("study") else { return Ok(Self::Experiment(link.experiment_text())) };
        let quick = match link.view.get("size").map(str::to_ascii_lowercase).as_deref() {
            None | Some("quick") => true,
            Some("full") => false,
            Some(other) => return Err(Error::unknown("size", other, ["quick", "full"])),
        };
        Ok(Self::Study {
            id: id.to_ascii_lowercase(),
            form: Form { quick, runs: Some(link.runs).filter(|&runs| runs > 1) },
        })
    }

    /// The fragment of its link.
    pub fn text(&self) -> String {
        match self {
            Self::Experiment(text) => text.clone(),
            Self::Study { id, form } => {
                let runs = form.runs.map_or(String::new(), |runs| format!("&runs={runs}"));
                format!("v={LINK_VERSION}&view=study&study={id}&size={}{runs}", form.pick("quick", "full"))
            }
        }
    }
}

/// How large a study is run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Form {
    pub quick: bool,
    /// The user's number of runs, in place of the study's.
    pub runs: Option<u64>,
}

impl Form {
    pub fn pick<T>(self, quick: T, full: T) -> T {
        if self.quick { quick } else { full }
    }

    /// A number of runs that the user may override.
    pub fn runs(self, quick: u64, full: u64) -> u64 {
        self.runs.unwrap_or(self.pick(quick, full))
    }
}
