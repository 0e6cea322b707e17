//! The names and numbers that say whose a row is.

use std::collections::BTreeMap;

use unicode_normalization::UnicodeNormalization;

use super::Role;
use super::columns::Columns;
use crate::error::{Result, excerpt, refuse};
use crate::math::exact_text;
use crate::sheet::{FORMULA_STARTS, Row, Sheet, names};

impl Columns {
    /// The name of a row's problem or algorithm. Further columns are added as a link writes parameters.
    pub fn label(&self, role: Role, sheet: &Sheet, row: &Row) -> Result<Option<String>> {
        let Some((&first, settings)) = self.of(role).split_first() else { return Ok(None) };
        let mut label = name(row, first, role.id())?;
        for &column in settings.iter().filter(|&&column| !row.cell(column).is_empty()) {
            let key = match sheet.name(column) {
                key if role == Role::Problem && names::is_among(key, names::DIMENSION) => "n",
                key if role == Role::Problem && names::is_among(key, names::OBJECTIVE_COUNT) => "m",
                key => key,
            };
            label += &format!(",{key}:{}", plain_number(sheet, row, column));
        }
        Ok(Some(label))
    }

    pub fn noise(&self, sheet: &Sheet, row: &Row) -> Option<String> {
        let column = self.first(Role::Noise).filter(|&column| !row.cell(column).is_empty())?;
        Some(plain_number(sheet, row, column))
    }
}

/// One spelling for 10 and 10.0, or else the cell's text.
fn plain_number(sheet: &Sheet, row: &Row, column: usize) -> String {
    sheet.number(row, column).map_or_else(|_| row.cell(column).into(), exact_text)
}

/// Each name with the line where it first stands. A slip in one row would otherwise split a sample in two.
#[derive(Default)]
pub struct Spellings(BTreeMap<String, (String, usize)>);

impl Spellings {
    pub fn check(&mut self, name: &str, line: usize) -> Result<()> {
        let plain = name.trim_end_matches('.').nfkc().collect::<String>().to_lowercase();
        let (first, first_line) = self.0.entry(plain).or_insert_with(|| (name.into(), line));
        if first != name {
            let (name, first) = (excerpt(name), excerpt(first));
            refuse!(
                "line {line}: \"{name}\" is written \"{first}\" on line {first_line}; use one spelling, or names that differ more"
            );
        }
        Ok(())
    }
}

/// Numbers for runs that have names, or nothing at all.
#[derive(Default)]
pub struct Numbering(BTreeMap<String, u64>);

impl Numbering {
    /// Named runs are numbered past any seed.
    pub fn of_label(&mut self, sheet: &Sheet, row: &Row, column: usize) -> Result<u64> {
        let whole = |number: &f64| number.fract() == 0.0 && (0.0..1e15).contains(number);
        if let Some(number) =
            row.cell(column).parse().ok().or(sheet.number(row, column).ok().filter(whole).map(|n| n as u64))
        {
            return Ok(number);
        }
        let next = (1 << 52) + self.0.len() as u64;
        Ok(*self.0.entry(name(row, column, "run")?).or_insert(next))
    }

    pub fn next(&mut self, group: [&str; 4]) -> u64 {
        *self.0.entry(group.join("\0")).and_modify(|count| *count += 1).or_insert(1)
    }
}

pub fn name(row: &Row, column: usize, what: &str) -> Result<String> {
    match row.cell(column) {
        "" => refuse!("line {}: the {what} is empty", row.line),
        // Exports guard a name that a spreadsheet would run.
        text => {
            let text =
                text.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS)).unwrap_or(text);
            // macOS writes an accent as a character of its own.
            Ok(text.nfc().collect())
        }
    }
}
