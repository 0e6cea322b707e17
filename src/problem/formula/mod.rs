//! Problems typed as formulas: text, tokens, statements, a graph of operations, a flat program.

mod calls;
mod characters;
mod choices;
mod compiler;
mod constraints;
mod declaration;
mod expression;
mod fit;
pub mod gallery;
mod graph;
mod hints;
mod indexing;
mod layout;
mod lexer;
mod lowering;
mod operation;
mod parser;
mod place;
mod program;
mod rows;
mod scope;
mod statement;
mod table;
#[cfg(test)]
mod tests;
mod value;
mod variables;

pub use compiler::compile;
pub use fit::{Fitted, spans_decades};
pub use place::Place;
use program::Program;
pub use table::with_table;

use super::decomposition::{Decomposition, Part};
use super::{Definition, Extras, Problem, ProblemEntry};
use crate::catalog::About;
use crate::error::refuse;
use crate::math::Matrix;

pub const ID: &str = "formula";

pub const ENTRIES: &[ProblemEntry] = &[ProblemEntry {
    about: About {
        id: ID,
        name: "Your own formula",
        group: "Your own",
        idea: "Type variables, objectives and constraints. The text travels in the link.",
        citation: "",
        parameters: &[],
    },
    build: |settings| match &settings.text {
        Some(text) => Ok(Box::new(compile(text)?)),
        None => refuse!("it has no text yet; type one on the page, or give it with --formula FILE"),
    },
}];

pub struct Formula {
    definition: Definition,
    is_corrected: bool,
    /// The names of the values that come from outside.
    measured: Vec<String>,
    /// One for each constraint.
    wordings: Vec<String>,
    measured_constraints: Vec<bool>,
    /// Objectives, then constraints.
    outputs: Program,
    parts: Vec<Part>,
    /// One output for each of `parts`.
    part_values: Program,
    /// Each with the program of its nodes.
    fits: Vec<(Program, fit::Fit)>,
    /// For each of `parts`, 0 outside its non-differentiable subdomain.
    subdomains: Program,
}

impl Formula {
    /// Whether version 0.1 read this text differently. The definition then has a caveat that says how.
    pub fn is_corrected(&self) -> bool {
        self.is_corrected
    }

    /// The names after `measure`, in their order.
    pub fn measured(&self) -> &[String] {
        &self.measured
    }

    /// For each constraint, whether it depends on a measured value.
    pub fn measured_constraints(&self) -> &[bool] {
        &self.measured_constraints
    }

    /// A constraint as it was typed, with its indices.
    pub fn wording(&self, constraint: usize) -> &str {
        &self.wordings[constraint]
    }

    /// The objectives with their own signs, then the constraints, given one value for each measured name.
    pub fn outputs_with(&self, x: &[f64], measured: &[f64]) -> Vec<f64> {
        assert_eq!(measured.len(), self.measured.len());
        self.outputs.values(&[x, measured].concat())
    }
}

impl Problem for Formula {
    fn definition(&self) -> Definition {
        self.definition.clone()
    }

    /// What depends on a measured value is NaN.
    fn evaluate(&self, x: &[f64], outputs: &mut [f64]) {
        match self.measured.len() {
            0 => self.outputs.evaluate(x, outputs),
            unknown => outputs.copy_from_slice(&self.outputs_with(x, &vec![f64::NAN; unknown])),
        }
    }

    fn extras(&self) -> &dyn Extras {
        self
    }
}

impl Extras for Formula {
    fn has_gradient(&self) -> bool {
        self.measured.is_empty()
    }

    fn is_measured(&self) -> bool {
        !self.measured.is_empty()
    }

    fn formula(&self) -> Option<&Formula> {
        Some(self)
    }

    fn gradient(&self, x: &[f64], jacobian: &mut Matrix) {
        self.outputs.differentiate(x, jacobian.rows_mut().enumerate());
    }

    fn decomposition(&self) -> Option<&dyn Decomposition> {
        if self.parts.is_empty() || self.is_measured() { None } else { Some(self) }
    }

    fn is_expensive(&self) -> bool {
        self.outputs.len() > 5_000
    }
}

impl Decomposition for Formula {
    fn parts(&self) -> Vec<Part> {
        self.parts.clone()
    }

    fn evaluate(&self, x: &[f64], parts: &mut [f64]) {
        self.part_values.evaluate(x, parts);
    }

    fn gradient(&self, x: &[f64], part: usize, gradient: &mut [f64]) {
        self.part_values.differentiate(x, [(part, gradient)]);
    }

    fn is_smooth_at(&self, x: &[f64], part: usize) -> bool {
        let mut inside = [0.0; compiler::MOST_PARTS];
        self.subdomains.evaluate(x, &mut inside[..self.parts.len()]);
        inside[part] == 0.0
    }
}
