//! Statements to a problem.

use std::collections::BTreeSet;

use super::expression::{Expression, Form};
use super::fit::Fit;
use super::graph::{Slot, Step};
use super::parser::Name;
use super::place::{Place, refuse_at};
use super::program::Program;
use super::scope::Scope;
use super::statement::{self, Body, Statement};
use super::value::Value;
use super::{Formula, layout, lexer, rows, table};
use crate::error::{Result, refuse};
use crate::problem::decomposition::Part;
use crate::problem::{Constraint, Definition, MOST_OBJECTIVES, Objective, Variable};

/// The most that the water-stream algorithm has been tried with.
pub const MOST_PARTS: usize = 4;
const MOST_FITS: usize = 30;

/// What the statements have declared so far, each with the node of its value. An empty name is
/// filled in at the end.
#[derive(Default)]
pub struct Declared {
    pub variables: Vec<Variable>,
    /// The nodes of the variables that are not real.
    pub discrete: BTreeSet<Slot>,
    pub constraints: Vec<(Constraint, Slot)>,
    pub wordings: Vec<String>,
    /// The equalities without `within`, by position.
    pub without_tolerance: Vec<usize>,
    measured: Vec<String>,
    objectives: Vec<(Objective, Slot)>,
    parts: Vec<(Part, Slot)>,
    fits: Vec<Fit>,
    subdomains: Vec<Slot>,
}

pub fn compile(text: &str) -> Result<Formula> {
    let (text, tables) = table::take_out(text)?;
    let pasted = rows::with_commas(&lexer::scan(&text)?)?;
    let statements = statement::parse(&layout::arrange(&pasted.tokens)?)?;
    let (mut scope, mut declared) = (Scope::new(&statements, &tables)?, Declared::default());
    statements.iter().try_for_each(|statement| declared.add(statement, &mut scope))?;
    if declared.variables.is_empty() {
        refuse!("it has no variable; add a line such as: var x in [0, 1]");
    }
    if declared.objectives.is_empty() {
        let example = if tables.rows > 0 { "fit y = a * x + b" } else { "minimize cost = x^2" };
        refuse!("it has no objective; add a line such as: {example}");
    }
    if !declared.fits.is_empty() && !declared.measured.is_empty() {
        refuse!("a fit cannot go with measure; put the measurements in a table");
    }
    declared.name_the_unnamed();
    let equalities = declared.tighten_small_equalities(&scope.graph);
    let is_corrected = equalities.tightened.is_some() || pasted.were_subtractions;
    let mut warnings = Vec::from_iter(equalities.tightened.or(equalities.blurred));
    warnings.extend(declared.range_warning());
    warnings.extend(scope.warnings.iter().map(ToString::to_string));
    warnings.extend(pasted.were_subtractions.then(|| rows::SUBTRACTION_WARNING.into()));
    let caveat = (!warnings.is_empty()).then(|| warnings.join(" "));
    let (objectives, mut outputs): (_, Vec<Slot>) = declared.objectives.into_iter().unzip();
    let (constraints, constraint_values): (_, Vec<Slot>) = declared.constraints.into_iter().unzip();
    let (parts, part_values): (_, Vec<Slot>) = declared.parts.into_iter().unzip();
    let needs_measurement = scope.graph.needs_measurement();
    let measured_constraints =
        constraint_values.iter().map(|&slot| needs_measurement[slot as usize]).collect();
    outputs.extend(constraint_values);
    Ok(Formula {
        definition: Definition { objectives, constraints, caveat, ..Definition::new(declared.variables) },
        is_corrected,
        measured: declared.measured,
        wordings: declared.wordings,
        measured_constraints,
        outputs: Program::new(&scope.graph, &outputs),
        parts,
        part_values: Program::new(&scope.graph, &part_values),
        fits: declared.fits.into_iter().map(|fit| (Program::new(&scope.graph, &fit.nodes), fit)).collect(),
        subdomains: Program::new(&scope.graph, &declared.subdomains),
    })
}

impl Declared {
    fn add<'a>(&mut self, statement: &'a Statement, scope: &mut Scope<'a>) -> Result<()> {
        match &statement.body {
            Body::Variables(declaration) => self.add_variables(declaration, scope),
            Body::Measured(names) => names.iter().try_for_each(|name| {
                self.measured.push(name.text.clone());
                let value = Value::Single(scope.graph.measured());
                scope.define(name, value)
            }),
            Body::Value(name, value) => scope.lower(value).and_then(|value| scope.define(name, value)),
            Body::Array(name, counters, value) => {
                let array = scope.tabulate(counters, &mut |scope, _| scope.single(value))?;
                scope.define(name, array)
            }
            Body::Part(name, value, subdomain) => {
                check_room(self.parts.len(), MOST_PARTS, "parts", statement.place)?;
                let slot = define(name, value, scope)?;
                let differentiable = subdomain.is_some() || !scope.graph.is_stepwise(slot);
                self.parts.push((Part { name: name.text.clone(), differentiable }, slot));
                self.subdomains.push(match subdomain {
                    Some(condition) => scope.single(condition)?,
                    None => scope.graph.constant(0.0),
                });
                Ok(())
            }
            Body::Objective { name, maximize, value } => {
                let (name, slot) = match (name, &value.form) {
                    (Some(name), _) => (name.text.clone(), define(name, value, scope)?),
                    (None, Form::Name(name)) if !self.is_taken(&name.text) => {
                        (name.text.clone(), scope.single(value)?)
                    }
                    (None, _) => (String::new(), scope.single(value)?),
                };
                self.add_objective(Objective { name, maximize: *maximize }, slot, statement.place)
            }
            Body::Constraints { constraints, counters } => {
                scope.repeat(counters, &[], &mut |scope, counts| {
                    constraints
                        .iter()
                        .try_for_each(|requirement| self.add_constraints(requirement, counts, scope))
                })
            }
            Body::Fit(data, model) => self.add_fit(data, model, statement.place, scope),
        }
    }

    fn add_objective(&mut self, objective: Objective, slot: Slot, place: Place) -> Result<()> {
        check_room(self.objectives.len(), MOST_OBJECTIVES as usize, "objectives", place)?;
        self.objectives.push((objective, slot));
        Ok(())
    }

    /// All fits share one objective.
    fn add_fit<'a>(
        &mut self,
        data: &'a Expression,
        model: &'a Expression,
        place: Place,
        scope: &mut Scope<'a>,
    ) -> Result<()> {
        check_room(self.fits.len(), MOST_FITS, "fits", place)?;
        let objective = self.fits.first().map_or(self.objectives.len(), |first| first.objective);
        let (fit, squares) = Fit::new(data, model, objective, scope)?;
        self.fits.push(fit);
        if let Some((_, earlier)) = self.objectives.get_mut(objective) {
            *earlier = scope.graph.step(Step::Sum([*earlier, squares].into()));
            return Ok(());
        }
        let name = if scope.is_users("sse") { "sse'" } else { "sse" };
        self.add_objective(Objective { name: name.into(), maximize: false }, squares, place)
    }

    /// Whether a column of the results already has this name.
    fn is_taken(&self, name: &str) -> bool {
        self.variables.iter().any(|variable| variable.name == name)
            || self.objectives.iter().any(|(objective, _)| objective.name == name)
    }

    fn name_the_unnamed(&mut self) {
        for index in 0..self.objectives.len() {
            if self.objectives[index].0.name.is_empty() {
                let mut name =
                    if self.objectives.len() == 1 { "f".into() } else { format!("f{}", index + 1) };
                while self.is_taken(&name) {
                    name.push('\'');
                }
                self.objectives[index].0.name = name;
            }
        }
        for (number, (constraint, _)) in (1..).zip(&mut self.constraints) {
            if constraint.name.is_empty() {
                constraint.name = format!("g{number}");
            }
        }
    }
}

pub fn check_room(present: usize, most: usize, what: &str, place: Place) -> Result<()> {
    if present >= most {
        refuse_at!(place, "this passes the limit of {most} {what}");
    }
    Ok(())
}

fn define<'a>(name: &'a Name, value: &'a Expression, scope: &mut Scope<'a>) -> Result<Slot> {
    let slot = scope.single(value)?;
    scope.define(name, Value::Single(slot))?;
    Ok(slot)
}
