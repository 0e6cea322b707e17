//! Files that join a comparison: saved results, other tools' values, and fronts.

mod columns;

use columns::Columns;

use super::comparison::UNNAMED_METRIC;
use crate::error::{Error, Result, refuse};
use crate::experiment::record::RESULT_FORMAT;
use crate::experiment::{Outcome, RunRecord};
use crate::sheet::{self, Sheet};

pub enum Import {
    /// A result that Evoscope wrote.
    Saved(Outcome),
    /// Another tool's runs, which have nothing but names and metrics.
    Values(Vec<RunRecord>),
    /// The first two objectives of each point.
    Front(Vec<[f64; 2]>),
}

impl Import {
    pub fn read(bytes: &[u8]) -> Result<Self> {
        let text = sheet::decode(bytes)?;
        if text.trim_start().starts_with('{') {
            return saved(&text).map(Self::Saved);
        }
        let sheet = Sheet::read(bytes)?;
        match Columns::find(&sheet)? {
            Some(columns) => columns.records(&sheet).map(Self::Values),
            None => front(&sheet).map(Self::Front),
        }
    }
}

fn saved(text: &str) -> Result<Outcome> {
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

fn front(sheet: &Sheet) -> Result<Vec<[f64; 2]>> {
    let expected = "expected the columns problem, algorithm, run and value, or a front with only numbers";
    let points = sheet.matrix(&sheet.objective_names()).map_err(|error| error.within(expected))?;
    if points.columns() < 2 {
        refuse!("{expected}; found one column");
    }
    Ok(points.rows().map(|row| [row[0], row[1]]).collect())
}
