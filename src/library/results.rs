//! Results as the library hands them out.

use crate::experiment::record::{Number, Solution};
use crate::experiment::{Outcome, RunRecord};
use crate::math::Matrix;

/// The results of an experiment.
#[derive(Clone, Debug)]
pub struct Results(pub(crate) Outcome);

impl Results {
    /// The runs, ordered by problem, noise level, algorithm and seed.
    pub fn runs(&self) -> impl ExactSizeIterator<Item = RunResult<'_>> {
        self.0.runs.iter().map(RunResult)
    }

    /// Everything about every run, as `evoscope run --json` prints it.
    pub fn to_json(&self) -> String {
        serde_json::to_string(&self.0).expect("a result has only text keys")
    }
}

/// The result of one algorithm on one problem with one seed.
#[derive(Clone, Copy, Debug)]
pub struct RunResult<'a>(&'a RunRecord);

impl<'a> RunResult<'a> {
    /// The problem as the link writes it, or the name of your own.
    pub fn problem(&self) -> &'a str {
        &self.0.problem
    }

    /// The algorithm as the link writes it.
    pub fn algorithm(&self) -> &'a str {
        &self.0.algorithm
    }

    /// A metric by its id, such as `igd` or `best`. `None` where it does not exist, as when nothing
    /// is feasible.
    pub fn metric(&self, id: &str) -> Option<f64> {
        self.0.metric(id)
    }

    /// The feasible solutions that the algorithm recommends: one row of variables for each.
    pub fn points(&self) -> Matrix {
        self.feasible_rows(|solution| &solution.x)
    }

    /// The true objective values of [`points`](Self::points), each with its own sign.
    pub fn values(&self) -> Matrix {
        self.feasible_rows(|solution| &solution.f)
    }

    fn feasible_rows(&self, row: fn(&Solution) -> &[Number]) -> Matrix {
        let solutions = &self.0.solutions;
        let feasible = solutions.iter().filter(|solution| solution.violation.0 == 0.0);
        Matrix::from_rows(
            solutions.first().map_or(0, |first| row(first).len()),
            feasible.map(|solution| row(solution).iter().map(|number| number.0).collect::<Vec<_>>()),
        )
    }
}
