//! A problem's variables, objectives and constraints, as another language hands them over.

use serde::Deserialize;

use crate::error::{Result, refuse};
use crate::problem::{Constraint, Definition, MOST_VARIABLES, Objective, Variable};

/// A problem without its function.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Description {
    pub(crate) name: String,
    variables: Vec<DescribedVariable>,
    objectives: Vec<DescribedObjective>,
    constraints: Vec<DescribedConstraint>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DescribedVariable {
    name: String,
    min: Option<f64>,
    max: Option<f64>,
    integer: Option<bool>,
    log: Option<bool>,
    values: Option<Vec<f64>>,
    choices: Option<Vec<String>>,
    permutation: Option<u64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DescribedObjective {
    name: String,
    maximize: Option<bool>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct DescribedConstraint {
    name: String,
    equality: Option<bool>,
}

impl DescribedVariable {
    /// A permutation is several variables.
    fn into_variables(self) -> Result<Vec<Variable>> {
        let name = self.name;
        let variable = match (self.min, self.max, self.values, self.choices, self.permutation) {
            (Some(min), Some(max), None, None, None) => match (self.integer, self.log) {
                (Some(true), Some(true)) => refuse!("{name} cannot be both an integer and on a log scale"),
                (Some(true), _) if min.fract() != 0.0 || max.fract() != 0.0 => {
                    refuse!("{name} is an integer, so its min and max must be whole numbers")
                }
                (Some(true), _) => Variable::stepped(name, min, max, 1.0),
                (_, Some(true)) => Variable::log(name, min, max),
                _ => Variable::real(name, min, max),
            },
            (None, None, Some(values), None, None) if !values.is_empty() => Variable::one_of(name, &values),
            (None, None, None, Some(labels), None) if !labels.is_empty() => Variable::named(name, labels),
            (None, None, None, None, Some(size @ 2..=MOST_VARIABLES)) => {
                return Ok(Variable::permutation(&name, size as usize));
            }
            (None, None, None, None, Some(size)) => {
                refuse!("{name} must be a permutation of 2 to {MOST_VARIABLES} items, not {size}")
            }
            _ => refuse!("{name} needs either a finite min and max, or a list of values"),
        };
        Ok(vec![variable])
    }
}

impl Description {
    pub(crate) fn into_definition(self) -> Result<Definition> {
        let mut variables = Vec::new();
        for variable in self.variables {
            variables.extend(variable.into_variables()?);
        }
        let objective =
            |DescribedObjective { name, maximize }| Objective { name, maximize: maximize == Some(true) };
        let constraint =
            |DescribedConstraint { name, equality }| Constraint::new(name, equality == Some(true));
        Ok(Definition {
            objectives: self.objectives.into_iter().map(objective).collect(),
            constraints: self.constraints.into_iter().map(constraint).collect(),
            ..Definition::new(variables)
        })
    }
}
