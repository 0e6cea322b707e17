//! Tables and runs as CSV, with every digit.

use csv::{QuoteStyle, WriterBuilder};
use serde::{Deserialize, Serialize};

use super::{Cell, Report, Table, one_line};
use crate::math::exact_text;
use crate::sheet::FORMULA_STARTS;

/// The cells of a CSV file, before they are quoted. The page makes these, and a worker writes them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    /// The text of a `#` line above the rows.
    pub comment: Option<String>,
    pub rows: Vec<Vec<String>>,
}

/// The report's tables, each under a comment with its title.
pub fn write(report: &Report) -> String {
    let titled = |table: &Table| single(table, &table.title.replace([',', ';'], ""));
    comment(&report.source()) + &report.tables().map(titled).collect::<Vec<_>>().join("\n")
}

/// One table under the source line, which suits programs that read a single header.
pub fn single(table: &Table, source: &str) -> String {
    Grid::of_table(table, source).write()
}

/// It stays one field in a spreadsheet, and a link in it still opens.
fn comment(text: &str) -> String {
    format!("# {}\n", one_line(text).replace(',', "%2C").replace(';', "%3B").replace('"', "%22"))
}

impl Grid {
    /// A cell's number, spread, words and verdict each get a column, where any row has one.
    pub fn of_table(table: &Table, comment: &str) -> Self {
        type Part = fn(&Cell) -> Option<String>;
        const PARTS: [(&str, Part); 4] = [
            ("", |cell| cell.value.map(|value| exact_text(value.0))),
            (" spread", |cell| cell.spread.map(|spread| exact_text(spread.0))),
            (" note", |cell| Some(field(&cell.text)).filter(|text| !text.is_empty())),
            (" verdict", |cell| cell.verdict.map(|verdict| verdict.words().into())),
        ];
        let mut lines = vec![Vec::new(); 1 + table.rows.len() + table.footer.len()];
        for (column, name) in table.columns.iter().enumerate() {
            let cells = table.all_rows().map(|row| &row[column]);
            let mut used: Vec<_> =
                PARTS.iter().filter(|(_, part)| cells.clone().any(|cell| part(cell).is_some())).collect();
            if used.is_empty() {
                used.push(&PARTS[0]);
            }
            for (position, (suffix, part)) in used.into_iter().enumerate() {
                lines[0].push(field(&format!("{name}{}", if position == 0 { "" } else { suffix })));
                lines[1..]
                    .iter_mut()
                    .zip(cells.clone())
                    .for_each(|(line, cell)| line.push(part(cell).unwrap_or_default()));
            }
        }
        Self { comment: Some(comment.into()), rows: lines }
    }

    pub fn write(&self) -> String {
        // Some spreadsheets part cells at semicolons.
        let has_semicolon = self.rows.iter().flatten().any(|cell| cell.contains(';'));
        let mut writer = WriterBuilder::new()
            .flexible(true)
            .comment(Some(b'#'))
            .quote_style(if has_semicolon { QuoteStyle::NonNumeric } else { QuoteStyle::Necessary })
            .from_writer(Vec::new());
        for row in &self.rows {
            // Writing to memory cannot fail.
            let _ = writer.write_record(row);
        }
        let bytes = writer.into_inner().unwrap_or_default();
        self.comment.as_deref().map(comment).unwrap_or_default() + &String::from_utf8_lossy(&bytes)
    }
}

/// Text as a cell that no spreadsheet runs as a formula.
pub fn field(text: &str) -> String {
    let text = one_line(text);
    if text.trim_start().starts_with(FORMULA_STARTS) { format!("'{text}") } else { text }
}
