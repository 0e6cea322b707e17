//! A run's evaluation log as JSON, from which the run can be resumed.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::Link;
use super::record::{Number, Release};
use crate::error::{Error, Result, refuse};
use crate::evaluate::Log;
use crate::math::Matrix;
use crate::problem::Definition;

const LOG_FORMAT: u64 = 1;

#[derive(Serialize, Deserialize)]
struct SavedLog {
    format: u64,
    #[serde(flatten)]
    release: Release,
    experiment: String,
    points: Vec<Vec<Number>>,
    outputs: Vec<Vec<Number>>,
    /// Why an evaluation failed, by its position from 0.
    failures: BTreeMap<String, String>,
}

impl Log {
    pub(crate) fn to_json(&self, link: &Link) -> String {
        let rows =
            |matrix: &Matrix| matrix.rows().map(|row| row.iter().copied().map(Number).collect()).collect();
        let saved = SavedLog {
            format: LOG_FORMAT,
            release: Release::current(),
            experiment: link.experiment_text(),
            points: rows(self.points()),
            outputs: rows(self.outputs()),
            failures: self
                .failures()
                .iter()
                .map(|(position, cause)| (position.to_string(), cause.clone()))
                .collect(),
        };
        serde_json::to_string(&saved).expect("a log has only text keys")
    }

    pub(crate) fn from_json(text: &str, link: &Link, definition: &Definition) -> Result<Self> {
        let mut saved: SavedLog = serde_json::from_str(text)
            .map_err(|error| Error::new(format!("this is not a log that Evoscope saved: {error}")))?;
        if saved.format != LOG_FORMAT {
            refuse!("the log has format {}, and this Evoscope reads format {LOG_FORMAT}", saved.format);
        }
        if saved.experiment != link.experiment_text() {
            refuse!(
                "the log is of another experiment: {}",
                saved.experiment.chars().take(300).collect::<String>()
            );
        }
        let variables = definition.space.dimension();
        if let Some(point) = saved.points.iter().find(|point| point.len() != variables) {
            refuse!("a point of the log has {} variables, and the problem has {variables}", point.len());
        }
        let plain = |row: &Vec<Number>| row.iter().map(|number| number.0).collect::<Vec<_>>();
        let measurements = saved.outputs.iter().enumerate().map(|(position, outputs)| {
            saved.failures.remove(&position.to_string()).map_or_else(|| Ok(plain(outputs)), Err)
        });
        let mut log = Self::new(definition);
        log.append(&Matrix::from_rows(variables, saved.points.iter().map(plain)), measurements.collect())
            .map_err(|error| error.within("the log"))?;
        Ok(log)
    }
}
