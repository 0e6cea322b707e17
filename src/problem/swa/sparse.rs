//! Sparse regression: a fit's squared error against a penalty that favours zero coefficients.

use std::sync::Arc;

use super::{GROUP, JOURNAL_PAPER, differentiable};
use crate::catalog::{About, Parameter};
use crate::math::Matrix;
use crate::problem::decomposition::{Decomposition, Part};
use crate::problem::regression::{COEFFICIENTS, PENALTY_PART, Regression, TRUE_COEFFICIENTS, is_zero};
use crate::problem::{Definition, Extras, Problem, ProblemEntry, Variable};

pub const ENTRY: ProblemEntry = ProblemEntry {
    about: About {
        id: "sparse-regression",
        name: "Sparse regression",
        group: GROUP,
        idea: "Fits eight coefficients, five of which are truly zero, to 100 observations with outliers. It offers gradients and two parts: the squared error, and a penalty with a kink at every zero.",
        citation: JOURNAL_PAPER,
        parameters: &[
            Parameter::integer("m", "Objectives", 1, 2, 1).help(
                "1 minimises the squared error plus lambda times the penalty. 2 finds the whole trade-off between them.",
            ),
            Parameter::choice("penalty", "Penalty", &["l1", "half"])
                .help("l1 sums the sizes of the coefficients. half sums the square roots of their sizes."),
            Parameter::real("lambda", "Penalty weight", 0.0, 1e9, 100.0)
                .help("With one objective: the larger it is, the more coefficients are zero."),
            Parameter::integer("data", "Data set", 1, 1_000_000_000, 1).help("The seed of the observations."),
            Parameter::real("outliers", "Outliers", 0.0, 1.0, 0.3)
                .help("The chance that an observation's error comes from a Cauchy distribution, not a normal one."),
        ],
    },
    build: |settings| {
        Ok(Box::new(SparseRegression {
            data: Arc::new(Regression::generate(settings.real("data") as u64, settings.real("outliers"))),
            half: settings.text("penalty") == "half",
            weight: (settings.count("m") == 1).then(|| settings.real("lambda")),
        }))
    },
};

struct SparseRegression {
    data: Arc<Regression>,
    half: bool,
    /// λ, unless error and penalty are objectives of their own.
    weight: Option<f64>,
}

impl SparseRegression {
    fn names(&self) -> [&'static str; 2] {
        ["squared error", if self.half { "l1/2 penalty" } else { "l1 penalty" }]
    }

    fn values(&self, x: &[f64]) -> [f64; 2] {
        let penalty = x.iter().map(|x| if self.half { x.abs().sqrt() } else { x.abs() }).sum();
        [self.data.squared_error(x), penalty]
    }

    /// The derivative of each part by one coefficient. At the penalty's kink it is the subgradient 0.
    fn slopes(&self, x: &[f64], index: usize) -> [f64; 2] {
        let penalty = match x[index] {
            0.0 => 0.0,
            value if self.half => (0.5 / value.abs().sqrt()).copysign(value),
            value => value.signum(),
        };
        [-2.0 * self.data.correlation(x, index), penalty]
    }

    /// The objectives from the parts, or their derivatives from the parts' derivatives.
    fn combine(&self, [error, penalty]: [f64; 2]) -> impl Iterator<Item = f64> {
        let first = error + self.weight.map_or(0.0, |weight| weight * penalty);
        std::iter::once(first).chain(self.weight.is_none().then_some(penalty))
    }
}

impl Problem for SparseRegression {
    fn definition(&self) -> Definition {
        let definition =
            Definition::new((1..=COEFFICIENTS).map(|index| Variable::real(format!("x{index}"), -1.0, 5.0)));
        match self.weight {
            Some(_) => definition.minimize("penalised error"),
            None => self.names().into_iter().fold(definition, Definition::minimize),
        }
    }

    fn evaluate(&self, x: &[f64], outputs: &mut [f64]) {
        outputs.iter_mut().zip(self.combine(self.values(x))).for_each(|(output, value)| *output = value);
    }

    fn extras(&self) -> &dyn Extras {
        self
    }
}

impl Extras for SparseRegression {
    fn has_gradient(&self) -> bool {
        true
    }

    fn gradient(&self, x: &[f64], jacobian: &mut Matrix) {
        for index in 0..x.len() {
            let slopes = self.combine(self.slopes(x, index));
            jacobian.rows_mut().zip(slopes).for_each(|(row, slope)| row[index] = slope);
        }
    }

    fn decomposition(&self) -> Option<&dyn Decomposition> {
        Some(self)
    }

    fn true_solution(&self) -> Option<Vec<f64>> {
        Some(TRUE_COEFFICIENTS.into())
    }

    fn regression(&self) -> Option<(Arc<Regression>, Option<f64>)> {
        Some((self.data.clone(), self.weight))
    }
}

impl Decomposition for SparseRegression {
    fn parts(&self) -> Vec<Part> {
        self.names().map(differentiable).into()
    }

    fn evaluate(&self, x: &[f64], parts: &mut [f64]) {
        parts.copy_from_slice(&self.values(x));
    }

    fn gradient(&self, x: &[f64], part: usize, gradient: &mut [f64]) {
        gradient.iter_mut().enumerate().for_each(|(index, slope)| *slope = self.slopes(x, index)[part]);
    }

    fn is_smooth_at(&self, x: &[f64], part: usize) -> bool {
        part != PENALTY_PART || !x.iter().copied().any(is_zero)
    }
}
