//! Tables as people save them. Every CSV input comes through here.
//!
//! The separator, the encoding and the decimal mark are found from the file. Titles, comments, blank
//! lines and a header are set aside. What could be read in two ways is refused, with its line.

mod encoding;
mod layout;
mod number;
mod split;
#[cfg(test)]
mod tests;

use std::collections::BTreeSet;

pub use encoding::decode;

use crate::error::{Result, excerpt, refuse};
use crate::math::Matrix;
use number::DecimalMarks;

/// A spreadsheet runs a field that starts with one of these, unless an apostrophe comes first.
pub const FORMULA_STARTS: [char; 4] = ['=', '+', '-', '@'];

pub const MOST_BYTES: usize = 100_000_000;
const MOST_CELLS: usize = 5_000_000;

#[derive(Clone, Debug)]
pub struct Row {
    /// Where it starts in the file, counted from 1.
    pub line: usize,
    /// Trimmed and unquoted, without the empty ones at the end.
    pub cells: Vec<String>,
}

impl Row {
    /// Empty where the row is too short.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }
}

pub struct Sheet {
    /// The row of names just above the data, if there is one.
    pub header: Option<Row>,
    /// The data; never empty.
    pub rows: Vec<Row>,
    marks: DecimalMarks,
}

impl Sheet {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        if bytes.len() > MOST_BYTES {
            refuse!("the file is larger than the limit of {} MB", MOST_BYTES / 1_000_000);
        }
        let text = decode(bytes)?;
        let separator = split::separator(&text);
        let (header, rows) = layout::header_and_data(split::rows(&text, separator)?, separator)?;
        let marks = DecimalMarks::seen_in(rows.iter().flat_map(|row| &row.cells), separator);
        Ok(Self { header, rows, marks })
    }

    /// The column whose header is the first of `names` to be found, in any case and spacing.
    pub fn column(&self, names: &[&str]) -> Result<Option<usize>> {
        let Some(header) = &self.header else { return Ok(None) };
        for name in names {
            let matching = |same: fn(&str, &str) -> bool| -> Vec<usize> {
                (0..header.cells.len()).filter(|&column| same(header.cell(column), name)).collect()
            };
            let exact = matching(|cell, name| cell == name);
            match if exact.is_empty() { matching(is_same_name) } else { exact }[..] {
                [] => {}
                [column] => return Ok(Some(column)),
                _ => refuse!("line {}: more than one column is called \"{}\"", header.line, excerpt(name)),
            }
        }
        Ok(None)
    }

    /// A cell as a number, which may be infinite or NaN if the cell says so.
    pub fn number(&self, row: &Row, column: usize) -> Result<f64> {
        self.marks.read(row.cell(column)).map_err(|error| error.within(place(row, column)))
    }

    /// Finite numbers, one column for each of `names`. A header that has all the names picks and
    /// orders the columns; otherwise the table must have just so many.
    pub fn matrix(&self, names: &[impl AsRef<str>]) -> Result<Matrix> {
        let mut named = Vec::new();
        for name in names {
            named.push(self.column(&[name.as_ref()])?);
        }
        if let Some(columns) = named.iter().copied().collect::<Option<Vec<usize>>>() {
            names.last().map_or(Ok(()), |last| self.check_no_sequel(last.as_ref()))?;
            return self.gather(&columns, self.header.as_ref().map_or(0, |header| header.cells.len()));
        }
        let first = &self.rows[0];
        if first.cells.len() != names.len() {
            let hint = if first.cells.len() == 2 * names.len() {
                "; with decimal commas, separate values by semicolons"
            } else {
                ""
            };
            refuse!(
                "line {}: expected {}, found {}{hint}",
                first.line,
                values(names.len()),
                first.cells.len()
            );
        }
        if let Some((place, name)) =
            names.iter().enumerate().find(|&(place, _)| named[place].is_some_and(|column| column != place))
        {
            let name = excerpt(name.as_ref());
            refuse!(
                "the header has \"{name}\" elsewhere than in column {}, but lacks other names; name every column, or none",
                place + 1
            );
        }
        self.gather(&Vec::from_iter(0..names.len()), names.len())
    }

    /// The columns that hold objectives: `f1`, `f2` and so on if the header has them, else all.
    pub fn objective_names(&self) -> Vec<String> {
        let name = |index: usize| format!("f{}", index + 1);
        let numbered = (0..).take_while(|&index| matches!(self.column(&[&name(index)]), Ok(Some(_)))).count();
        let width = self.rows[0].cells.len();
        let is_distinct = |names: &[String]| BTreeSet::from_iter(names).len() == width;
        match &self.header {
            _ if numbered > 1 => (0..numbered).map(name).collect(),
            Some(header) if header.cells.len() == width && is_distinct(&header.cells) => header.cells.clone(),
            _ => (0..width).map(name).collect(),
        }
    }

    /// A column `x3` beside the wanted `x1` and `x2` means that the file is for another size of problem.
    fn check_no_sequel(&self, last: &str) -> Result<()> {
        let stem = last.trim_end_matches(|c: char| c.is_ascii_digit() || c == ']');
        let Ok(number) = last[stem.len()..].trim_end_matches(']').parse::<u32>() else { return Ok(()) };
        if let Some((column, header)) =
            self.column(&[&format!("{stem}{}", u64::from(number) + 1)])?.zip(self.header.as_ref())
        {
            refuse!(
                "line {}: the table goes on to \"{}\", but \"{last}\" should be the last",
                header.line,
                excerpt(header.cell(column))
            );
        }
        Ok(())
    }

    fn gather(&self, columns: &[usize], width: usize) -> Result<Matrix> {
        let mut matrix = Matrix::new(columns.len());
        for row in &self.rows {
            if row.cells.len() > width || columns.iter().any(|&column| column >= row.cells.len()) {
                refuse!("line {}: expected {}, found {}", row.line, values(width), row.cells.len());
            }
            for (value, &column) in matrix.push_filled(0.0).iter_mut().zip(columns) {
                *value = self.number(row, column)?;
                if !value.is_finite() {
                    refuse!(
                        "{}: \"{}\" is not a finite number",
                        place(row, column),
                        excerpt(row.cell(column))
                    );
                }
            }
        }
        Ok(matrix)
    }
}

fn is_same_name(a: &str, b: &str) -> bool {
    let plain =
        |name: &str| name.to_lowercase().replace(|c: char| c.is_whitespace() || "_-[]".contains(c), "");
    plain(a) == plain(b)
}

fn place(row: &Row, column: usize) -> String {
    format!("line {}, column {}", row.line, column + 1)
}

fn values(count: usize) -> String {
    format!("{count} value{}", if count == 1 { "" } else { "s" })
}
