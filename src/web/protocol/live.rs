//! What the live view asks to see of its runs, and the frames that it gets.

use serde::{Deserialize, Serialize};

use super::landscape::Landscape;
use crate::algorithm::Quantity;
use crate::algorithm::sketch::{Phase, Sketch};
use crate::evaluate::Counts;
use crate::experiment::trace::Sample;
use crate::math::Matrix;
use crate::metric::Assessed;
use crate::problem::discrete::Depiction;
use crate::problem::{Definition, Optimum};
use crate::report::Block;
use crate::report::chart::Window;

/// The live view shows no more algorithms than its charts can tell apart.
pub const MOST_SERIES: usize = 12;

/// What a frame is to hold. It never changes a run.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Watch {
    pub axes: [usize; 2],
    pub metrics: Vec<String>,
    /// The series whose last step is told.
    pub explain: Option<usize>,
    pub landscape: bool,
    /// The ranges of the two variables that the landscape is to cover.
    pub region: Window,
    /// Only the frame at the target is wanted, not those on the way.
    pub target_only: bool,
    /// Set when the answer to one's own problem is wanted.
    pub answer: Option<Inquiry>,
}

/// Which solution of a front the answer shows.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Inquiry {
    /// For each objective, with its own sign.
    pub ranges: Vec<(f64, f64)>,
    /// A series, and a row of its solutions.
    pub picked: Option<(usize, usize)>,
}

/// An algorithm's id, and why it cannot take the problem.
pub type Objection = (String, String);

/// What stays the same during the runs.
#[derive(Debug, Serialize, Deserialize)]
pub struct RaceInfo {
    pub definition: Definition,
    /// Minimised, like every objective value in a frame.
    pub front: Option<Matrix>,
    pub reference_point: Option<Vec<f64>>,
    pub optimum: Option<Optimum>,
    pub other_optima: Vec<Vec<f64>>,
    pub depiction: Option<Depiction>,
    pub true_solution: Option<Vec<f64>>,
    pub noisy: bool,
    /// Whether it is the user's own problem.
    pub is_own: bool,
    /// The name of each run's algorithm.
    pub series: Vec<String>,
    /// The ids of the metrics that apply, the headline ones first, and then those of `quantities`.
    pub metrics: Vec<String>,
    pub objections: Vec<Objection>,
    /// For each run, the parameters whose defaults follow a rule, with their values here.
    pub ruled: Vec<Vec<(String, f64)>>,
    /// What a reader must know to judge the results.
    pub notes: Vec<String>,
    /// The algorithms' inner numbers that can have a curve.
    pub quantities: Vec<Quantity>,
}

impl RaceInfo {
    /// Lists the quantities that are new. An algorithm may report one only later in its run.
    pub fn offer(&mut self, quantities: Vec<Quantity>) {
        for quantity in quantities {
            if self.metrics.iter().all(|id| *id != quantity.id) {
                self.metrics.push(quantity.id.to_string());
                self.quantities.push(quantity);
            }
        }
    }

    pub fn quantity(&self, id: &str) -> Option<&Quantity> {
        self.quantities.iter().find(|quantity| quantity.id == id)
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Frame {
    /// The target that gives this frame.
    pub target: u64,
    /// The evaluations of the run that is furthest behind; the budget once all have ended.
    pub position: u64,
    /// The position one generation earlier.
    pub previous: u64,
    pub finished: bool,
    /// The metrics of each snapshot's `values` and `samples`.
    pub metrics: Vec<String>,
    pub snapshots: Vec<Snapshot>,
    /// The inner quantities that the algorithms report now.
    pub quantities: Vec<Quantity>,
    pub story: Vec<Phase>,
    /// Whether later steps have phases, if this one has none.
    pub story_follows: bool,
    /// Only when it has changed.
    pub landscape: Option<Landscape>,
    /// A sentence, then tables and figures.
    pub answer: Vec<Block>,
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Snapshot {
    pub counts: Counts,
    /// Why it ended before the budget.
    pub early_stop: Option<String>,
    pub solutions: Assessed,
    /// The working population in the two shown variables.
    pub population: Vec<[f64; 2]>,
    pub sketch: Sketch,
    /// Only for a problem on bits.
    pub bits: Option<BitRows>,
    pub values: Vec<Option<f64>>,
    /// As far as the run has ever been, which may be past this frame.
    pub samples: Vec<Sample>,
    /// What it says that it is doing.
    pub remark: Option<String>,
}

/// Some of a population's strings from best to worst, or one string at several times.
#[derive(Debug, Serialize, Deserialize)]
pub struct BitRows {
    pub rows: Vec<Vec<bool>>,
    pub members: usize,
    pub over_time: bool,
}
