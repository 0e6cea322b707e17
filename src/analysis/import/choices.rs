//! What an import found in its files, and what a user can choose. All of it is plain data.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// A file that the user gave. In a folder, its path starts with the folder's name and has `/` between the parts.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct InputFile {
    pub path: String,
    pub bytes: Vec<u8>,
}

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    /// A row for each run
    Values,
    /// A column for each algorithm
    ByAlgorithm,
    /// A column for each problem
    ByProblem,
    /// A column for each run
    ByRun,
    /// The fronts of runs, which are scored
    Fronts,
    /// One front, which is only drawn
    Front,
}

impl Kind {
    pub const ALL: [Self; 6] =
        [Self::Values, Self::ByAlgorithm, Self::ByProblem, Self::ByRun, Self::Fronts, Self::Front];

    pub fn words(self) -> &'static str {
        match self {
            Self::Values => "a row for each run",
            Self::ByAlgorithm => "a column for each algorithm",
            Self::ByProblem => "a column for each problem",
            Self::ByRun => "a column for each run",
            Self::Fronts => "the fronts of runs",
            Self::Front => "one front",
        }
    }
}

/// What a column is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Role {
    /// Further columns, such as the dimension, are added to the first one's name. So too for `Algorithm`.
    Problem,
    Algorithm,
    Run,
    Noise,
    Metric,
    /// The evaluations or the generation at which a front was saved.
    Checkpoint,
    /// The metric's values, or a front's objectives.
    Value,
}

impl Role {
    pub const ALL: [Self; 7] =
        [Self::Problem, Self::Algorithm, Self::Run, Self::Noise, Self::Metric, Self::Checkpoint, Self::Value];

    pub fn id(self) -> &'static str {
        ["problem", "algorithm", "run", "noise", "metric", "checkpoint", "value"][self as usize]
    }
}

/// What the user chose. What is left open is found from the files.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    pub kind: Option<Kind>,
    /// Each column by its name, or by its number from 1. An empty list says that no column has the role.
    pub columns: BTreeMap<Role, Vec<String>>,
    /// The first row is a header, even if it holds numbers.
    pub header: bool,
    /// The problem of every run or front, in place of what columns and paths say. So too for the next two.
    pub problem: Option<String>,
    pub algorithm: Option<String>,
    pub noise: Option<String>,
    /// The metric that the one column of values holds. A column called `value` otherwise holds each problem's
    /// usual metric.
    pub metric: Option<String>,
    /// Whether the values follow this program's definitions, and so can be tested against its runs.
    /// By default they do, unless the file is jMetal's.
    pub same_definitions: Option<bool>,
    /// How a folder's paths end, such as `{algorithm}/{problem}/run{run}_{evaluations}.csv`.
    pub pattern: Option<String>,
    /// The evaluations in a generation, where checkpoints count generations.
    pub generation_size: Option<u64>,
    /// Corrections for single files of a folder, by their paths.
    pub places: BTreeMap<String, Place>,
    /// The paths of a folder's files that are to be left out.
    pub left_out: Vec<String>,
}

/// Where a front belongs.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Place {
    pub algorithm: Option<String>,
    /// As a link writes it.
    pub problem: Option<String>,
    pub noise: Option<String>,
    pub run: Option<u64>,
    pub evaluations: Option<u64>,
    pub generation: Option<u64>,
}

impl Place {
    /// Fills the gaps from `other`.
    pub fn or(self, other: &Self) -> Self {
        let has_checkpoint = self.evaluations.or(self.generation).is_some();
        Self {
            algorithm: self.algorithm.or_else(|| other.algorithm.clone()),
            problem: self.problem.or_else(|| other.problem.clone()),
            noise: self.noise.or_else(|| other.noise.clone()),
            run: self.run.or(other.run),
            evaluations: if has_checkpoint { self.evaluations } else { other.evaluations },
            generation: if has_checkpoint { self.generation } else { other.generation },
        }
    }
}

/// How the files were read. It is filled as far as reading got, so that a refused file can be corrected.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Found {
    /// Absent for a saved result, and for a file that is no table.
    pub kind: Option<Kind>,
    /// Each column as [`Choices::columns`] takes it: its name, or else its number. In a folder, of the first file.
    pub columns: Vec<String>,
    /// The first rows, under those columns.
    pub preview: Vec<Vec<String>>,
    /// The columns that were used.
    pub roles: BTreeMap<Role, Vec<String>>,
    /// Whether the values name no metric. A host that lets the compared metric change should then pin
    /// [`Choices::metric`] to the one that is compared now.
    pub lacks_metric: bool,
    /// The comparison's problems, to choose from.
    pub problems: Vec<String>,
    /// Each file of a folder.
    pub files: Vec<MatchedFile>,
    /// Sentences on how the files were read.
    pub notes: Vec<String>,
    /// Sentences on what is missing, left out or in doubt. Each file's own fault is in `files`.
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct MatchedFile {
    pub path: String,
    /// Of its first front.
    pub place: Place,
    /// How many fronts it holds.
    pub fronts: usize,
    /// Why it was left out.
    pub fault: Option<String>,
}
