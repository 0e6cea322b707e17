//! Files that join a comparison: saved results, other tools' values, and fronts.

pub mod archive;
mod choices;
mod columns;
mod fronts;
mod labels;
mod values;

use std::borrow::Cow;

pub use choices::{Choices, Found, InputFile, Kind, MatchedFile, Place, Role};
use columns::{Columns, NEEDS_RUNS};
pub use fronts::{is_ignored, names_a_run};
use values::ValueTable;

use super::comparison::Front;
use crate::catalog::Spec;
use crate::error::{Error, Result, listed, refuse};
use crate::experiment::record::RESULT_FORMAT;
use crate::experiment::{Link, Outcome, RunRecord};
use crate::sheet::{self, Sheet};

const PREVIEW_ROWS: usize = 5;
const PREVIEW_COLUMNS: usize = 200;

pub enum Import {
    /// A result that Evoscope wrote.
    Saved(Outcome),
    /// Runs from elsewhere: a table's values, or fronts that were scored here.
    Values(Vec<RunRecord>),
    /// Points to draw on one problem's chart.
    Front(Front),
}

/// What an import came to, and how.
pub struct Reading {
    pub import: Result<Import>,
    pub found: Found,
}

impl Import {
    /// One file by itself, with every choice left open.
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let file = InputFile { path: "imported".into(), bytes: bytes.into() };
        Self::read_files(&[file], &Choices::default(), &Link::default()).import
    }

    /// One file, or the files of a folder or a ZIP archive. Fronts are scored on the problems of `link`, which
    /// is the comparison that they join, or else on the catalog's.
    pub fn read_files(files: &[InputFile], choices: &Choices, link: &Link) -> Reading {
        let problems = link.problems.iter().flat_map(|spec| spec.variants().unwrap_or_default());
        let mut found =
            Found { problems: problems.map(|spec| Spec::to_string(&spec)).collect(), ..Found::default() };
        Reading { import: read_files(files, choices, link, &mut found), found }
    }

    /// Whether a file is JSON, and so at best a saved result.
    pub fn is_saved(bytes: &[u8]) -> bool {
        bytes.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'{')
    }
}

fn read_files(given: &[InputFile], choices: &Choices, link: &Link, found: &mut Found) -> Result<Import> {
    if let [file] = given
        && !archive::is_archive(file)
    {
        return read_file(file, choices, link, found);
    }
    let mut files: Vec<Cow<InputFile>> = Vec::new();
    for file in given {
        if archive::is_archive(file) && (given.len() == 1 || file.path.to_lowercase().ends_with(".zip")) {
            let (unpacked, faults) = archive::unpack(file)?;
            files.extend(unpacked.into_iter().map(Cow::Owned));
            found.warnings.extend(faults);
        } else {
            files.push(Cow::Borrowed(file));
        }
        archive::check_limits(files.len(), 0)?;
        if archive::is_archive(file) {
            archive::check_limits(0, files.iter().map(|file| file.bytes.len() as u64).sum())?;
        }
    }
    // A folder that `--out` wrote holds its result.
    let saved =
        files.iter().filter(|file| file.path.ends_with("/result.json") && Import::is_saved(&file.bytes));
    let data = Vec::from_iter(files.iter().filter(|file| !is_ignored(&file.path)));
    match (&Vec::from_iter(saved)[..], &data[..]) {
        ([file], _) if files.iter().any(|file| file.path.ends_with("/runs.csv")) => {
            read_file(file, choices, link, found)
        }
        (_, [file]) if !names_a_run(&file.path) => read_file(file, choices, link, found),
        _ => fronts::read(&Vec::from_iter(files.iter().map(|file| &**file)), choices, link, found)
            .map(Import::Values),
    }
}

fn read_file(file: &InputFile, choices: &Choices, link: &Link, found: &mut Found) -> Result<Import> {
    if Import::is_saved(&file.bytes) {
        return read_saved(&sheet::decode(&file.bytes)?).map(Import::Saved);
    }
    if file.bytes.len() <= sheet::MOST_BYTES && values::has_summaries(&sheet::decode(&file.bytes)?) {
        refuse!("{NEEDS_RUNS}");
    }
    let sheet = open(file, choices)?;
    found.preview(&sheet);
    let mut columns = Columns::find(&sheet, choices)?;
    found.used(&sheet, &columns);
    if columns.kind == Kind::Front {
        if let Some(front) = fronts::lone(file, &sheet, choices, link, found)? {
            return Ok(Import::Front(front));
        }
        columns.kind = Kind::Fronts;
    }
    if columns.kind == Kind::Fronts {
        return fronts::read(&[file], choices, link, found).map(Import::Values);
    }
    if columns.kind != Kind::Values {
        let names = listed(found.roles.get(&Role::Value).into_iter().flatten());
        found.notes.push(format!("It is read as {}: {names}.", columns.kind.words()));
    }
    let table = ValueTable { file: file_name(&file.path), sheet: &sheet, columns: &columns, choices };
    table.records(found).map(Import::Values)
}

fn open(file: &InputFile, choices: &Choices) -> Result<Sheet> {
    let sheet = Sheet::read(&file.bytes)?;
    if choices.header { sheet.with_header() } else { Ok(sheet) }
}

/// The JSON of a result.
pub fn read_saved(text: &str) -> Result<Outcome> {
    #[derive(serde::Deserialize)]
    struct Version {
        format: u64,
    }
    let unreadable = |error| Error::new(format!("this is not a result that Evoscope saved: {error}"));
    match serde_json::from_str::<Version>(text).map_err(unreadable)?.format {
        RESULT_FORMAT => serde_json::from_str(text).map_err(unreadable),
        other => refuse!("the result has format {other}, and this Evoscope reads format {RESULT_FORMAT}"),
    }
}

impl Found {
    fn preview(&mut self, sheet: &Sheet) {
        let shown = 0..sheet.width().min(PREVIEW_COLUMNS);
        self.columns = shown.clone().map(|column| wish_for(sheet, column)).collect();
        let cells =
            |row: &sheet::Row| shown.clone().map(|column| crate::error::excerpt(row.cell(column))).collect();
        self.preview = sheet.rows.iter().take(PREVIEW_ROWS).map(cells).collect();
    }

    fn used(&mut self, sheet: &Sheet, columns: &Columns) {
        let wishes = |columns: &[usize]| columns.iter().map(|&column| wish_for(sheet, column)).collect();
        self.roles = columns.roles.iter().map(|(&role, columns)| (role, wishes(columns))).collect();
        self.kind = Some(columns.kind);
    }
}

/// The text that picks a column.
fn wish_for(sheet: &Sheet, column: usize) -> String {
    let name = sheet.name(column);
    if sheet.pick(name) == Ok(column) { name.into() } else { sheet.number_of(column).to_string() }
}

fn file_name(path: &str) -> &str {
    path.rsplit('/').next().unwrap_or(path)
}

/// A file's name without its ending. The number in `FUN.3` is no ending.
fn stem(path: &str) -> &str {
    let name = file_name(path);
    let ending = name.rsplit_once('.').filter(|(_, ending)| ending.starts_with(char::is_alphabetic));
    ending.map_or(name, |(stem, _)| stem)
}
