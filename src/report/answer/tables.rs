//! The answer's tables.

use super::{Answer, Candidate};
use crate::math::exact_text;
use crate::problem::{Domain, Space, Variable};
use crate::report::csv::{Grid, field};
use crate::report::{Cell, Table};

/// The table of a front has at most this many columns of variables.
const MOST_VARIABLE_COLUMNS: usize = 8;
/// A value this share of its range from a bound counts as on it.
const AT_BOUND: f64 = 1e-6;

/// Each variable's index, name and value. An order is one entry.
fn entries(space: &Space, x: &[f64]) -> Vec<(usize, String, Cell)> {
    let entry = |(index, variable): (usize, &Variable)| match space.permutation_at(index) {
        Some(order) => (order.start == index).then(|| {
            let items = Vec::from_iter(x[order].iter().copied().map(exact_text));
            (index, variable.name.trim_end_matches("[1]").into(), Cell::text(items.join(", ")))
        }),
        None => Some((
            index,
            variable.name.clone(),
            variable.label(x[index]).map_or(Cell::precise(x[index]), Cell::text),
        )),
    };
    space.variables().iter().enumerate().filter_map(entry).collect()
}

fn remark(variable: &Variable, value: f64) -> &'static str {
    let [lo, at, hi] = [variable.lo, value, variable.hi].map(|value| variable.position(value));
    match () {
        () if variable.domain != Domain::Real => "",
        () if lo == hi => "fixed",
        // In a very wide range, a value can be near a bound by that measure and yet far from it.
        () if at - lo <= AT_BOUND * (hi - lo).min(lo.abs().max(1.0)) => "at lower bound",
        () if hi - at <= AT_BOUND * (hi - lo).min(hi.abs().max(1.0)) => "at upper bound",
        () => "",
    }
}

impl Answer<'_> {
    pub(super) fn solution_table(&self, solution: &Candidate) -> Table {
        let (definition, x) = (&self.instance.definition, &solution.x);
        let errors = self.formula().map_or_else(|| vec![None; x.len()], |formula| formula.standard_errors(x));
        let mut table = Table::new("Solution", &["name"], &["value", "standard error", "remark"]);
        for (objective, &value) in definition.objectives.iter().zip(&solution.f) {
            let sense = if objective.maximize { "maximised" } else { "minimised" };
            table.row([objective.name.as_str().into(), Cell::precise(value), Cell::default(), sense.into()]);
        }
        let mut is_held = !definition.constraints.is_empty();
        for (index, name, value) in entries(&definition.space, x) {
            let remark = remark(&definition.space.variables()[index], x[index]);
            is_held |= remark.ends_with("bound");
            table.row([name.into(), value, errors[index].into(), remark.into()]);
        }
        if self.instance.is_measured() {
            table.note(
                "The values are as they were measured. With noise, the best of many is likely to be a lucky one, so measure it again.",
            );
        }
        if errors.contains(&Some(f64::INFINITY)) {
            table.note("An infinite standard error means that the data do not determine the value.");
        }
        if is_held && errors.iter().any(Option::is_some) {
            table.note("The standard errors ignore bounds and constraints.");
        }
        table.without_empty_columns()
    }

    pub(super) fn constraint_table(&self, values: &[f64]) -> Table {
        let mut table = Table::new("Constraints", &["constraint"], &["slack", "tolerance", "status"]);
        for (index, (constraint, &value)) in
            self.instance.definition.constraints.iter().zip(values).enumerate()
        {
            let slack = Some(0.0 - constraint.excess(value)).filter(|slack| !slack.is_nan());
            table.row([
                match self.formula() {
                    Some(formula) => format!("{}: {}", constraint.name, formula.wording(index)).into(),
                    None => constraint.name.as_str().into(),
                },
                slack.into(),
                constraint.tolerance.into(),
                slack.map_or("unknown", |slack| if slack < 0.0 { "broken" } else { "holds" }).into(),
            ]);
        }
        table.note("Slack is the room that is left, with the tolerance counted in.");
        table
    }

    /// At most `rows` solutions, evenly spread over the list.
    pub(super) fn front_table(&self, rows: usize) -> Table {
        let (definition, count) = (&self.instance.definition, self.solutions.len());
        let mut table = Table::new("Front", &[], &[]);
        table.columns.extend(definition.objectives.iter().map(|objective| objective.name.clone()));
        let variables = entries(&definition.space, definition.space.lower());
        table.columns.extend(variables.iter().take(MOST_VARIABLE_COLUMNS).map(|(_, name, _)| name.clone()));
        let rows = rows.min(count);
        for row in 0..rows {
            let solution = &self.solutions[row * (count - 1) / (rows - 1).max(1)];
            let values = entries(&definition.space, &solution.x).into_iter().take(MOST_VARIABLE_COLUMNS);
            let values = values.map(|(_, _, value)| Cell { precise: false, ..value });
            table.row(solution.f.iter().map(|&value| value.into()).chain(values));
        }
        if rows < count || variables.len() > MOST_VARIABLE_COLUMNS {
            table.note(format!(
                "These are {rows} of the {count} solutions. Watch lists a run's own, and --out writes all to answer.csv."
            ));
        }
        table
    }

    /// A row for each solution: its objectives, its variables, and the slack of each constraint.
    pub(super) fn grid(&self, source: &str) -> Grid {
        let definition = &self.instance.definition;
        let (variables, constraints) = (definition.space.variables(), &definition.constraints);
        let header = (definition.objectives.iter().map(|objective| field(&objective.name)))
            .chain(variables.iter().map(|variable| field(&variable.name)))
            .chain(constraints.iter().map(|constraint| field(&format!("{} slack", constraint.name))));
        let row = |solution: &Candidate| {
            let x = variables
                .iter()
                .zip(&solution.x)
                .map(|(variable, &value)| variable.label(value).map_or_else(|| exact_text(value), field));
            let slacks = constraints.iter().zip(self.constraint_values(solution));
            let slacks = slacks.map(|(constraint, value)| exact_text(-constraint.excess(value)));
            solution.f.iter().copied().map(exact_text).chain(x).chain(slacks).collect()
        };
        Grid {
            comment: Some(source.into()),
            rows: [header.collect()].into_iter().chain(self.solutions.iter().map(row)).collect(),
        }
    }
}
