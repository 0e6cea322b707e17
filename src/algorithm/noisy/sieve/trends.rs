//! Each objective's mean slope along each tied variable, from the polishing pairs. A variable that was
//! tied by mistake shows opposite slopes here long before single probes could tell.

use super::meter::Meter;
use crate::algorithm::Task;
use crate::math::Matrix;
use crate::math::linalg::add_scaled;

/// A slope counts when it is this many standard errors from 0, and would, across the variable's
/// range, cover this share of the objective's.
const PROOF: f64 = 4.0;
const LEAST_SHARE: f64 = 0.1;

#[derive(Clone)]
pub struct Trends {
    /// By objective and variable: half a pair's difference times its step, summed.
    sums: Matrix,
    /// By objective: the squares of those half differences, summed.
    squares: Vec<f64>,
    pairs: f64,
}

impl Trends {
    pub fn new(task: &Task) -> Self {
        Self {
            sums: Matrix::zeros(task.objectives, task.variables()),
            squares: vec![0.0; task.objectives],
            pairs: 0.0,
        }
    }

    pub fn clear(&mut self) {
        self.sums.values_mut().fill(0.0);
        self.squares.fill(0.0);
        self.pairs = 0.0;
    }

    pub fn note(&mut self, step: &[f64], ahead: &[f64], behind: &[f64]) {
        for ((sums, squares), (ahead, behind)) in
            self.sums.rows_mut().zip(&mut self.squares).zip(ahead.iter().zip(behind))
        {
            let difference = 0.5 * (ahead - behind);
            add_scaled(sums, difference, step);
            *squares += difference * difference;
        }
        self.pairs += 1.0;
    }

    /// Whether one objective clearly rises along the variable and another falls. `reach` is the
    /// size of its steps as a share of its range.
    pub fn conflict(&self, variable: usize, reach: f64, meter: &Meter) -> bool {
        let goes = |direction: f64| {
            self.sums.column(variable).zip(self.squares.iter().zip(&meter.ranges)).any(
                |(sum, (squares, range))| {
                    direction * sum > (PROOF * squares.sqrt()).max(LEAST_SHARE * range * reach * self.pairs)
                },
            )
        };
        goes(1.0) && goes(-1.0)
    }
}
