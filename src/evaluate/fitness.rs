//! An observation of a single objective, and how two compare.

use std::cmp::Ordering;

use super::PENALTY_WEIGHT;

/// `<` follows Deb's feasibility rules: the smaller violation
/// wins, then the smaller value. Neither is ever NaN; a failed evaluation is infinite in both.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Fitness {
    pub violation: f64,
    pub value: f64,
}

impl Fitness {
    pub const WORST: Self = Self { violation: f64::INFINITY, value: f64::INFINITY };

    pub fn order(&self, other: &Self) -> Ordering {
        self.partial_cmp(other).unwrap_or(Ordering::Equal)
    }

    /// One number, for methods that do arithmetic on it. It may be infinite.
    pub fn penalised(&self) -> f64 {
        self.value + PENALTY_WEIGHT * self.violation
    }
}
