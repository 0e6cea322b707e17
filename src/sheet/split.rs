//! From text to rows of cells and comments.

use super::number::is_value;
use super::{Comment, MOST_CELLS, Row};
use crate::error::{Error, Result, refuse};

/// Stands for any run of spaces and tabs.
pub const BLANKS: char = ' ';
/// A tie goes to the first.
pub const SEPARATORS: [char; 5] = ['\t', ';', '|', ',', BLANKS];
/// The separator is chosen on this many lines.
const VOTING_LINES: usize = 200;
/// A last line of ours. It ends up inside a cell only if a quotation mark is left open.
const END_MARK: &str = "\0";

/// The lines of a file. A comment leaves an empty line in its place.
pub struct Lines<'a> {
    pub table: Vec<&'a str>,
    pub comments: Vec<Comment>,
}

impl<'a> Lines<'a> {
    pub fn of(text: &'a str) -> Self {
        let last = text.lines().rev().map(str::trim).find(|line| !line.is_empty() && !line.starts_with('#'));
        let only_numbers =
            last.is_some_and(|line| !line.contains(|c: char| c.is_alphabetic() && !"eE".contains(c)));
        let mut lines = Self { table: Vec::new(), comments: Vec::new() };
        for (line, number) in text.lines().zip(1..) {
            let comment = comment_in(line, only_numbers);
            lines.table.push(if comment.is_some() { "" } else { line });
            lines.comments.extend(comment.map(|text| Comment { line: number, text: text.into() }));
        }
        lines
    }

    /// The separator that Excel's `sep=` line names, or else the one that most lines read best with.
    pub fn separator(&self) -> char {
        let declared =
            self.table.first().and_then(|line| line.trim_matches('"').strip_prefix("sep=")?.parse().ok());
        if let Some(separator) = declared.filter(char::is_ascii) {
            return separator;
        }
        let sample = Vec::from_iter(
            self.table.iter().copied().filter(|line| !line.trim().is_empty()).take(VOTING_LINES),
        );
        let readings = SEPARATORS.map(|separator| readings(&sample, separator));
        let mut votes = [0; SEPARATORS.len()];
        for line in 0..sample.len() {
            let of_line = || readings.iter().map(|readings| readings[line]);
            let best = of_line().max_by_key(|&(numbers, words)| (numbers, -words));
            for (votes, (numbers, words)) in
                votes.iter_mut().zip(of_line()).filter(|&(_, own)| Some(own) == best)
            {
                *votes += if words == 0 { 4 * numbers } else { numbers };
            }
        }
        (0..votes.len()).rev().max_by_key(|&index| votes[index]).map_or(',', |index| SEPARATORS[index])
    }
}

/// `#1` and `#N/A` are cells. So is `#name`, except among rows of numbers alone.
fn comment_in(line: &str, among_numbers: bool) -> Option<&str> {
    let line = line.trim();
    if let Some(text) = line.strip_prefix("//") {
        return Some(text.trim());
    }
    let text = line.strip_prefix(['#', '%'])?;
    let is_cell =
        || line.split(SEPARATORS).next().is_some_and(|cell| is_value(cell) || cell.ends_with(['!', '?']));
    let is_comment = text.is_empty()
        || text.starts_with([' ', '\t', '#', '%'])
        || (among_numbers
            && text.starts_with(|c: char| c.is_alphabetic() || "-=*".contains(c))
            && !is_cell());
    is_comment.then(|| text.trim_start_matches(['#', '%']).trim())
}

/// For each line, how many numbers and how many words `separator` finds in it.
fn readings(lines: &[&str], separator: char) -> Vec<(i64, i64)> {
    let mut readings = vec![(0, 0); lines.len()];
    let occurs = separator == ',' || lines.iter().any(|line| line.contains(separator));
    for row in occurs.then(|| records(lines, separator)).into_iter().flatten().map_while(Result::ok) {
        let numbers = row.cells.iter().filter(|cell| is_value(cell)).count() as i64;
        let words = row.cells.iter().filter(|cell| !cell.is_empty()).count() as i64 - numbers;
        // Names hold spaces, so blanks give way to a clearer separator. "0,5" alone is two numbers.
        let gives_way = separator == BLANKS && words > 0 && lines[row.line - 1].contains(['\t', ';', '|']);
        if !gives_way && (separator == ',' || row.cells.len() > 1) {
            readings[row.line - 1] = (numbers, words);
        }
    }
    readings
}

/// The rows that hold anything. They keep their empty cells.
pub fn rows(lines: &[&str], separator: char) -> Result<Vec<Row>> {
    let (mut rows, mut cells, mut block) = (Vec::new(), 0, 0);
    for row in records(lines, separator) {
        let row = row?;
        cells += row.cells.len();
        if cells > MOST_CELLS {
            refuse!("line {}: the table has more than the limit of {MOST_CELLS} cells", row.line);
        }
        if row.cells.iter().all(String::is_empty) {
            block += 1;
        } else {
            rows.push(Row { block, ..row });
        }
    }
    Ok(rows)
}

/// A row for each line, the empty ones too, unless a quoted cell spans lines.
fn records(lines: &[&str], separator: char) -> impl Iterator<Item = Result<Row>> {
    let mut text = String::new();
    lines.iter().for_each(|line| push_unpadded(&mut text, line, separator));
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator as u8)
        .from_reader(std::io::Cursor::new(text + END_MARK));
    reader.into_records().filter_map(move |record| {
        let record = match record {
            Ok(record) => record,
            Err(error) => return Some(Err(Error::new(error.to_string()))),
        };
        let line = record.position()?.line() as usize;
        let is_quoted = lines.get(line - 1)?.trim_start().starts_with('"');
        if record.as_slice().ends_with(END_MARK) {
            return Some(Err(Error::new(format!("line {line}: a quotation mark is never closed"))));
        }
        let cells = record.iter().map(str::trim).filter(|cell| separator != BLANKS || !cell.is_empty());
        Some(Ok(Row {
            line,
            block: 0,
            is_quoted,
            cells: cells.take(MOST_CELLS + 1).map(String::from).collect(),
        }))
    })
}

/// Typed files have a space between a separator and a quote, which CSV does not allow.
fn push_unpadded(text: &mut String, line: &str, separator: char) {
    for piece in line.split_inclusive(separator) {
        let bare = piece.trim_start_matches(|c: char| c.is_whitespace() && c != separator);
        let is_empty_quote = bare.trim_end_matches(separator).trim_end() == "\"\"";
        let opens_quote = bare.starts_with('"') && (!bare.starts_with("\"\"") || is_empty_quote);
        let piece = if opens_quote { bare } else { piece };
        text.extend(piece.chars().map(|c| if separator == BLANKS && c == '\t' { BLANKS } else { c }));
    }
    // The reader would pass over an empty line, and misnumber the next one.
    text.push_str(if line.is_empty() { " \n" } else { "\n" });
}
