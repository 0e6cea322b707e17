//! Schaffer's problem: two parabolas in one variable.

use super::front::along;
use crate::catalog::About;
use crate::math::{Matrix, square};
use crate::problem::{Definition, LOWER_BOUND, Problem, ProblemEntry, Space, UPPER_BOUND, Variable};

pub const ENTRY: ProblemEntry = ProblemEntry {
    about: About {
        id: "sch",
        name: "SCH",
        group: super::TRADE_OFFS,
        idea: "Two parabolas in one variable. Only the short stretch between their minima, from 0 to 2, is Pareto optimal.",
        citation: "Schaffer, \"Multiple Objective Optimization with Vector Evaluated Genetic Algorithms\", 1985",
        parameters: &[LOWER_BOUND, UPPER_BOUND],
    },
    build: |settings| {
        let bound = |key, usual| settings.optional(key).unwrap_or(usual);
        Ok(Box::new(Schaffer { lo: bound(LOWER_BOUND.key, -1e3), hi: bound(UPPER_BOUND.key, 1e3) }))
    },
};

/// It applies `lo` and `hi` itself, since its front is known for any box.
struct Schaffer {
    lo: f64,
    hi: f64,
}

impl Problem for Schaffer {
    fn definition(&self) -> Definition {
        Definition::over(Space::new(vec![Variable::real("x", self.lo, self.hi)]), 2).budget(5_000)
    }

    fn evaluate(&self, x: &[f64], outputs: &mut [f64]) {
        outputs.copy_from_slice(&[square(x[0]), square(x[0] - 2.0)]);
    }

    fn front(&self) -> Option<Matrix> {
        let [first, last] = [0.0, 2.0].map(|minimum: f64| minimum.clamp(self.lo, self.hi));
        Some(along(self, &[|share| [first + share * (last - first)]]))
    }
}
