//! Tables of data, between a line `table` and a line `end`. Each column becomes a vector.

use std::collections::BTreeSet;

use super::characters;
use super::lexer::LONGEST_NAME;
use super::parser::Name;
use super::place::{Place, refuse_at};
use crate::error::{Error, Result, excerpt, refuse};
use crate::sheet::{Row, Sheet, is_placeholder, plain_name};

const MOST_ROWS: usize = 20_000;
/// Half of what a link may hold, since escaping lengthens it.
const LONGEST_TEXT: usize = 1_000_000;
const MOST_TABLES: usize = 100;
const MOST_COLUMNS: usize = 1_000;

pub struct Column {
    pub name: Name,
    /// A column of notes is no fault until the formula uses it.
    pub numbers: Result<Vec<f64>>,
}

#[derive(Default)]
pub struct Tables {
    pub columns: Vec<Column>,
    pub rows: usize,
    /// The cells of each column that is not all numbers.
    texts: Vec<Vec<String>>,
}

/// The text with its tables blanked out, and their columns.
pub fn take_out(text: &str) -> Result<(String, Tables)> {
    if text.len() > LONGEST_TEXT {
        refuse!(
            "with its tables, the text is longer than the limit of {LONGEST_TEXT} characters; leave out columns or digits"
        );
    }
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let lines: Vec<&str> = text.split(characters::LINE_ENDS).collect();
    let (mut rest, mut tables, mut count) = (String::new(), Tables::default(), 0);
    let (mut next, mut is_a_name) = (0, false);
    while let Some(line) = lines.get(next) {
        next += 1;
        if is_a_name || !is_only(line, "table") {
            is_a_name |= code(line)
                .split(|c: char| !c.is_alphanumeric() && c != '_')
                .any(|word| word.eq_ignore_ascii_case("table"));
            rest.extend([line, "\n"]);
            continue;
        }
        let place = Place { line: next, column: 1 };
        let Some(length) = lines[next..].iter().position(|line| is_only(line, "end")) else {
            refuse_at!(place, "this table has no end; add a line with only end under its last row");
        };
        count += 1;
        if count > MOST_TABLES {
            refuse_at!(place, "this passes the limit of {MOST_TABLES} tables");
        }
        tables.add(&lines[next..next + length].join("\n"), place)?;
        rest += &"\n".repeat(length + 2);
        next += length + 1;
    }
    rest.pop();
    Ok((rest, tables))
}

fn code(line: &str) -> &str {
    line.split('#').next().unwrap_or_default()
}

fn is_only(line: &str, word: &str) -> bool {
    code(line).trim_matches(|c: char| c.is_whitespace() || ":\u{1a}".contains(c)).eq_ignore_ascii_case(word)
}

impl Tables {
    /// A column that lists just these choices in another order, so that a choice would pick the wrong row.
    pub fn other_order(&self, labels: &[&str]) -> Option<&[String]> {
        let plain = |names: &mut dyn Iterator<Item = &str>| Vec::from_iter(names.map(plain_name));
        let wanted = plain(&mut labels.iter().copied());
        let is_reordered = |cells: &&Vec<String>| {
            let listed = plain(&mut cells.iter().map(String::as_str));
            listed != wanted && BTreeSet::from_iter(&listed) == BTreeSet::from_iter(&wanted)
        };
        self.texts.iter().filter(|cells| cells.len() == labels.len()).find(is_reordered).map(Vec::as_slice)
    }

    fn add(&mut self, text: &str, place: Place) -> Result<()> {
        let sheet = read_under(place, text)?;
        let Some(header) = &sheet.header else {
            refuse_at!(place, "a table needs a first row with a name for each column, such as: t y");
        };
        self.rows += sheet.rows.len();
        if self.rows > MOST_ROWS {
            refuse_at!(place, "this passes the limit of {MOST_ROWS} rows of data");
        }
        if self.columns.len() + sheet.width() > MOST_COLUMNS {
            refuse_at!(place, "this passes the limit of {MOST_COLUMNS} columns");
        }
        let start_of = |row: &Row| Place { line: row.line, column: 1 };
        // With only spaces between the cells, nothing shows which one of a short row is missing.
        let ends_in_numbers = sheet.rows.iter().any(|row| sheet.number(row, sheet.width() - 1).is_ok());
        let is_spaced = !text.contains(['\t', ',', ';', '|']);
        let is_faulty = |row: &&Row| {
            row.cells.len() > sheet.width()
                || (row.cells.len() < sheet.width() && is_spaced && ends_in_numbers)
        };
        if let Some(row) = sheet.rows.iter().find(is_faulty) {
            refuse_at!(start_of(row), "this row has {} values for {} names", row.cells.len(), sheet.width());
        }
        for column in 0..sheet.width() {
            let text = name_of(sheet.name(column));
            let number = |row: &Row| match sheet.number(row, column) {
                Ok(number) if number.is_finite() => Ok(number),
                Err(error) if row.cell(column).contains(|c: char| c.is_ascii_digit()) => Err(error),
                _ => Err(not_a_number(&text, row.cell(column), start_of(row))),
            };
            let numbers: Result<Vec<f64>> = sheet.rows.iter().map(number).collect();
            if numbers.is_err() && sheet.rows.iter().all(|row| !row.cell(column).is_empty()) {
                self.texts.push(sheet.rows.iter().map(|row| row.cell(column).into()).collect());
            }
            if !text.is_empty() {
                self.columns.push(Column { name: Name { text, place: start_of(header) }, numbers });
            }
        }
        Ok(())
    }
}

/// The table under the line `place`, with the formula's line numbers and without the rows that `#` leaves out.
fn read_under(place: Place, text: &str) -> Result<Sheet> {
    let Ok(mut sheet) = Sheet::parse(text) else {
        // Blank lines in front give the fault its line. Every table would be too slow this way.
        return Sheet::parse(&("\n".repeat(place.line) + text)).map_err(|error| error.within(place));
    };
    sheet.header.iter_mut().chain(&mut sheet.rows).for_each(|row| row.line += place.line);
    // Where every row starts so, as with #1 and #2, these are labels.
    let is_kept = |row: &Row| !row.cell(0).starts_with('#') || is_placeholder(row.cell(0));
    if sheet.rows.iter().any(is_kept) {
        sheet.rows.retain(is_kept);
    }
    Ok(sheet)
}

fn not_a_number(column: &str, cell: &str, place: Place) -> Error {
    let found = if cell.is_empty() { "is empty".into() } else { format!("holds \"{}\"", excerpt(cell)) };
    place.fault(format!("in this row {column} {found}; give it a number, or put # before the row"))
}

/// A header such as `Flow rate (l/s)` as the name `Flow_rate`.
fn name_of(header: &str) -> String {
    let plain: String = characters::plain(header).into_iter().map(|(character, _)| character).collect();
    let without_unit = plain.split(['(', '[']).next().unwrap_or_default();
    let words =
        without_unit.split(|c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    let name = Vec::from_iter(words).join("_");
    let lead = if name.starts_with(char::is_numeric) { "_" } else { "" };
    lead.chars().chain(name.chars()).take(LONGEST_NAME).collect()
}

/// `formula` with a table at its end, or in place of the one that has the same columns, and the columns' names.
pub fn with_table(formula: &str, table: &str) -> Result<(String, Vec<String>)> {
    let names = |text: &str| -> Result<Vec<String>> {
        Ok(take_out(text)?.1.columns.into_iter().map(|column| column.name.text).collect())
    };
    // Read alone first, so that a fault has the file's own line number.
    Sheet::parse(table)?;
    let block = format!("table\n{}\nend", table.trim_matches(['\n', '\r']));
    let new = names(&block).map_err(|error| Error::new(Place::split_off(&error.to_string()).1))?;
    let mut lines: Vec<&str> = formula.trim_end().lines().collect();
    let spans =
        (0..lines.len()).filter(|&start| is_only(lines[start], "table")).take(MOST_TABLES).filter_map(
            |start| Some(start..=start + lines[start..].iter().position(|line| is_only(line, "end"))?),
        );
    let old = Vec::from_iter(spans)
        .into_iter()
        .find(|span| names(&lines[span.clone()].join("\n")).as_ref() == Ok(&new));
    match old {
        Some(span) => drop(lines.splice(span, [block.as_str()])),
        None => lines.extend(["", &block]),
    }
    Ok((lines.join("\n").trim_start().to_owned() + "\n", new))
}
