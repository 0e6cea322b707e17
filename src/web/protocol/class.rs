//! The class race. A submission runs in a sandbox and hands in points; a worker that holds no submitted code scores them.

use serde::{Deserialize, Serialize};

use crate::report::Table;

/// The ranking's last column, if a row is out or has yet to run.
pub const REMARK: &str = "Remark";

/// Each `link` has one algorithm, and its runs are counted by problem, noise level and seed.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ClassRequest {
    Attempt {
        link: String,
        run: usize,
    },
    /// With `capped`, it refuses more points than a submission may hand in.
    Score {
        link: String,
        run: usize,
        points: Vec<f64>,
        capped: bool,
    },
    Rank {
        link: String,
        standings: Vec<Standing>,
    },
}

#[derive(Debug, Serialize, Deserialize)]
pub enum ClassReply {
    /// The variables of the recommended points, one point after the other.
    Points(Vec<f64>),
    /// Absent when no point is feasible.
    Score(Option<f64>),
    Ranked(Ranking),
}

/// How far an algorithm has come.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Standing {
    pub name: String,
    pub scores: Vec<Option<f64>>,
    /// Why it is out of the race.
    pub failure: Option<String>,
}

impl Standing {
    pub fn why_out(&self) -> Option<String> {
        self.failure.as_ref().map(|failure| format!("Out in run {}: {failure}", self.scores.len() + 1))
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Ranking {
    pub table: Table,
    pub csv: String,
    /// How many runs each algorithm makes.
    pub runs: usize,
}
