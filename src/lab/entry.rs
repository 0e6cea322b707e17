//! What one row of the table says.

use super::{Lab, Table};
use crate::error::{Error, Result, excerpt, refuse};
use crate::math::exact_text;
use crate::problem::{Domain, Variable};
use crate::sheet::{is_placeholder, typed_number};

const FAILED: [&str; 4] = ["failed", "fail", "-", "x"];

#[derive(Clone, Debug, PartialEq)]
pub enum Status {
    Blank,
    /// This column's cell cannot be read, so the row is left out.
    Faulty(usize, Error),
    /// This variable's cell is empty, so the row is left out.
    Unset(usize),
    /// It has no results yet.
    Waiting,
    /// It was tried, and gave no results.
    Failed,
    /// It is the same as this earlier row, results included.
    Copy(usize),
    /// This variable has a value that the formula does not allow. The model still learns from the row.
    Outside(usize),
    /// This column has no result. The others count.
    Partial(usize),
    Measured,
}

impl Status {
    pub fn has_results(&self) -> bool {
        matches!(self, Self::Failed | Self::Outside(_) | Self::Partial(_) | Self::Measured)
    }
}

pub struct Entry {
    pub status: Status,
    pub x: Vec<f64>,
    /// The measured values. NaN where one is missing.
    pub results: Vec<f64>,
    /// Objectives with their own signs, then constraints. NaN where a result is missing.
    pub outputs: Vec<f64>,
}

fn number(cell: &str) -> Result<f64> {
    match typed_number(cell)? {
        value if value.abs() <= 1e150 => Ok(value),
        _ => refuse!("\"{}\" is not a finite number of a usable size", excerpt(cell)),
    }
}

fn setting(variable: &Variable, cell: &str) -> Result<f64> {
    let labels = &variable.labels;
    if !labels.is_empty() {
        let exact = labels.iter().position(|label| label == cell);
        let choice =
            exact.or_else(|| labels.iter().position(|label| label.to_lowercase() == cell.to_lowercase()));
        return choice
            .map(|choice| choice as f64)
            .ok_or_else(|| Error::unknown("choice", cell, labels.iter().map(String::as_str)));
    }
    match number(cell)? {
        value if variable.log && value <= 0.0 => refuse!("a value on a log scale must be above 0"),
        value => Ok(value),
    }
}

/// Steps such as 0.1 are not exact, so a typed value may differ from its level in the last bits.
fn allowed(variable: &Variable, value: f64) -> Option<f64> {
    let nearest = match variable.levels() {
        Some(_) => variable.value_at(variable.level_of(value)),
        None => value.clamp(variable.lo, variable.hi),
    };
    ((nearest - value).abs() <= 1e-9 * value.abs().max(nearest.abs())).then_some(nearest)
}

/// The values that a variable may take, in a few words.
pub fn range_text(variable: &Variable) -> String {
    match &variable.domain {
        _ if !variable.labels.is_empty() => variable.labels.join(", "),
        Domain::Listed(values) => Vec::from_iter(values.iter().copied().map(exact_text)).join(", "),
        _ => format!("{} to {}", exact_text(variable.lo), exact_text(variable.hi)),
    }
}

impl Lab {
    pub(super) fn read(&self, table: &Table, row: usize) -> Entry {
        let variables = self.variables();
        let cells: Vec<&str> = self.names().iter().map(|name| table.cell(row, name)).collect();
        let left_out = |status| Entry { status, x: Vec::new(), results: Vec::new(), outputs: Vec::new() };
        let (mut values, mut outside) = (Vec::new(), None);
        for (column, &cell) in cells.iter().enumerate() {
            let read = match variables.get(column) {
                _ if cell.is_empty() => Ok(f64::NAN),
                Some(variable) if is_placeholder(cell) && variable.labels.is_empty() => Ok(f64::NAN),
                Some(variable) => setting(variable, cell).map(|value| {
                    allowed(variable, value).unwrap_or_else(|| {
                        outside = outside.or(Some(column));
                        value
                    })
                }),
                None if is_placeholder(cell) || FAILED.contains(&cell.to_lowercase().as_str()) => {
                    Ok(f64::NAN)
                }
                None => number(cell),
            };
            match read {
                Ok(value) => values.push(value),
                Err(error) => return left_out(Status::Faulty(column, error)),
            }
        }
        let (x, results) = values.split_at(variables.len());
        let gap = values.iter().position(|value| value.is_nan());
        let status = match (gap, outside) {
            _ if cells.iter().all(|cell| cell.is_empty()) => return left_out(Status::Blank),
            (Some(column), _) if column < x.len() => return left_out(Status::Unset(column)),
            _ if cells[x.len()..].iter().all(|cell| cell.is_empty()) => Status::Waiting,
            _ if results.iter().all(|value| value.is_nan()) => Status::Failed,
            (_, Some(column)) => Status::Outside(column),
            (Some(column), None) => Status::Partial(column),
            (None, None) => Status::Measured,
        };
        Entry {
            status,
            outputs: self.formula().outputs_with(x, results),
            x: x.to_vec(),
            results: results.to_vec(),
        }
    }

    /// A status in words, and the column that it is about.
    pub fn describe(&self, status: &Status) -> (String, Option<usize>) {
        let name = |column: &usize| self.names().swap_remove(*column);
        match status {
            Status::Blank | Status::Measured => (String::new(), None),
            Status::Faulty(column, error) => (format!("{}: {error}", name(column)), Some(*column)),
            Status::Unset(column) => (format!("left out, since {} is empty", name(column)), Some(*column)),
            Status::Waiting => ("to try".into(), None),
            Status::Failed => ("failed; suggestions keep away from it".into(), None),
            Status::Copy(first) => (format!("the same as row {}, so it counts once", first + 1), None),
            Status::Outside(column) => {
                let range = range_text(&self.variables()[*column]);
                (
                    format!(
                        "{} is not among its values ({range}); the model still uses the row",
                        name(column)
                    ),
                    Some(*column),
                )
            }
            Status::Partial(column) => {
                (format!("{} is missing; the other results count", name(column)), None)
            }
        }
    }
}
