//! Another tool's table of results, as run records.

use std::collections::{BTreeMap, BTreeSet};

use super::columns::{Columns, VALUE_NAMES, distinct};
use super::labels::{Numbering, Spellings, name};
use super::{Choices, Found, Kind, Role, stem};
use crate::algorithm::custom::CRASH;
use crate::analysis::comparison::sample::Absence;
use crate::analysis::comparison::{UNNAMED_METRIC, is_bookkeeping, metric_id};
use crate::error::{Result, listed, refuse};
use crate::experiment::RunRecord;
use crate::experiment::record::Number;
use crate::sheet::{Row, Sheet, names};

const MOST_CELLS: usize = 100_000;
const MISSING_WORDS: [&str; 7] = ["", "na", "n/a", "#n/a", "null", "none", "-"];
/// Rows under a table that has a column for each algorithm.
const TOTAL_NAMES: &[&str] =
    &["mean", "average", "avg", "median", "total", "rank", "mean rank", "average rank", "wins"];
/// The metrics that are left out where they would take too long.
const COSTLY_METRICS: [&str; 2] = ["hv", "minimal-spacing"];

/// A sheet of values, with all that is known of it.
pub struct ValueTable<'a> {
    pub file: &'a str,
    pub sheet: &'a Sheet,
    pub columns: &'a Columns,
    pub choices: &'a Choices,
}

impl ValueTable<'_> {
    pub fn records(&self, found: &mut Found) -> Result<Vec<RunRecord>> {
        let Self { sheet, columns, choices, .. } = *self;
        let metrics = self.metrics()?;
        found.lacks_metric =
            !columns.roles.contains_key(&Role::Metric) && metrics.iter().any(|id| id == UNNAMED_METRIC);
        let status = sheet.column(&["status"])?;
        let mut records: Vec<RunRecord> = Vec::new();
        let (mut places, mut lines) = (BTreeMap::new(), BTreeMap::new());
        let mut numbering = Numbering::default();
        let (mut problems, mut algorithms) = (Spellings::default(), Spellings::default());
        for row in &sheet.rows {
            if row.cells.len() > sheet.width() {
                let hint = "put names with separators in quotes, and with decimal commas use semicolons";
                refuse!(
                    "line {}: expected {} values, found {}; {hint}",
                    row.line,
                    sheet.width(),
                    row.cells.len()
                );
            }
            if columns.kind != Kind::Values && names::is_among(row.cell(0), TOTAL_NAMES) {
                found.warnings.push(format!("Line {} is taken for a total, and left out.", row.line));
                continue;
            }
            let noise =
                choices.noise.clone().or_else(|| columns.noise(sheet, row)).unwrap_or_else(|| "0".into());
            let named_metric = columns.label(Role::Metric, sheet, row)?.map(|name| metric_id(&name));
            let mut seed_of_row = None;
            for (position, (&column, metric)) in columns.of(Role::Value).iter().zip(&metrics).enumerate() {
                // A shorter column of a wide table ends in empty cells, which are no runs.
                if columns.kind != Kind::Values && row.cell(column).is_empty() {
                    continue;
                }
                let metric = named_metric.as_ref().unwrap_or(metric);
                let (problem, algorithm) = (self.problem(row, column, found)?, self.algorithm(row, column)?);
                problems.check(&problem, row.line)?;
                algorithms.check(&algorithm, row.line)?;
                let seed = match (columns.kind, columns.first(Role::Run), seed_of_row) {
                    (Kind::ByRun, ..) => position as u64 + 1,
                    (_, _, Some(seed)) => seed,
                    (_, Some(run), _) => numbering.of_label(sheet, row, run)?,
                    _ => {
                        let [problem, algorithm] =
                            [Role::Problem, Role::Algorithm].map(|role| columns.label(role, sheet, row));
                        numbering.next([
                            &problem?.unwrap_or_default(),
                            &noise,
                            &algorithm?.unwrap_or_default(),
                            named_metric.as_deref().unwrap_or_default(),
                        ])
                    }
                };
                seed_of_row = Some(seed);
                let place = *places
                    .entry((problem.clone(), noise.clone(), algorithm.clone(), seed))
                    .or_insert_with(|| {
                        records.push(RunRecord {
                            problem,
                            algorithm,
                            noise: noise.clone(),
                            seed,
                            ..RunRecord::default()
                        });
                        records.len() - 1
                    });
                if let Some(earlier) = lines.insert((place, metric.clone()), row.line) {
                    if earlier == row.line {
                        refuse!(
                            "line {earlier}: two of its values have the same name; give each column a name of its own, in a header of one row"
                        );
                    }
                    refuse!(
                        "line {}: it has the same problem, algorithm and run as line {earlier}; if another column tells them apart, pick it as a part of the problem or the algorithm",
                        row.line
                    );
                }
                self.fill(&mut records[place], metric, row, column, status)?;
            }
        }
        check_size(&records)?;
        if !choices.same_definitions.unwrap_or(!self.is_jmetals()) {
            let source = if self.is_jmetals() { "jMetal" } else { self.file };
            records.iter_mut().for_each(|record| record.reference.defined_by = Some(source.into()));
        }
        found.warnings.extend(self.pooling());
        Ok(records)
    }

    /// For each column of values, the metric that it holds unless a `metric` column says.
    fn metrics(&self) -> Result<Vec<String>> {
        let Self { sheet, columns, choices, .. } = *self;
        let values = columns.of(Role::Value);
        if values.is_empty() {
            refuse!("no column holds values; call one value, or pick it");
        }
        let results = values.iter().filter(|&&column| !is_bookkeeping(sheet.name(column))).count();
        let metric = |&column: &usize| {
            let header = sheet.name(column);
            let is_unnamed =
                columns.kind != Kind::Values || header.is_empty() || names::is_among(header, VALUE_NAMES);
            match &choices.metric {
                Some(chosen) if is_unnamed || (results == 1 && !is_bookkeeping(header)) => metric_id(chosen),
                _ if is_unnamed => UNNAMED_METRIC.into(),
                _ => metric_id(header),
            }
        };
        Ok(values.iter().map(metric).collect())
    }

    fn problem(&self, row: &Row, column: usize, found: &Found) -> Result<String> {
        match (
            &self.choices.problem,
            self.label(Role::Problem, Kind::ByProblem, row, column)?,
            &found.problems[..],
        ) {
            (Some(chosen), ..) => Ok(chosen.clone()),
            (_, Some(label), _) => Ok(label),
            (_, _, [only]) => Ok(only.clone()),
            (_, _, []) => Ok("problem".into()),
            _ => refuse!(
                "the header has no column called problem; pick one, or say which problem the values are for"
            ),
        }
    }

    fn algorithm(&self, row: &Row, column: usize) -> Result<String> {
        let label = self.label(Role::Algorithm, Kind::ByAlgorithm, row, column)?;
        Ok(self.choices.algorithm.clone().or(label).unwrap_or_else(|| stem(self.file).into()))
    }

    /// From the header of the value's column in a table of kind `wide`, or else from the row.
    fn label(&self, role: Role, wide: Kind, row: &Row, column: usize) -> Result<Option<String>> {
        match &self.sheet.header {
            _ if self.columns.kind != wide => self.columns.label(role, self.sheet, row),
            Some(header) => name(header, column, role.id()).map(Some),
            None => Ok(Some(format!("column {}", self.sheet.number_of(column)))),
        }
    }

    /// Takes a cell's value, or the reason why there is none.
    fn fill(
        &self,
        record: &mut RunRecord,
        metric: &str,
        row: &Row,
        column: usize,
        status: Option<usize>,
    ) -> Result<()> {
        let cell = row.cell(column);
        let stated = Absence::of_words(cell).or_else(|| Absence::of_words(row.cell(status?)));
        let is_word = Absence::of_words(cell).is_some()
            || MISSING_WORDS.iter().any(|word| word.eq_ignore_ascii_case(cell));
        let value = if is_word {
            None
        } else {
            Some(self.sheet.number(row, column)?).filter(|value| !value.is_nan())
        };
        // The first release's runs.csv has no status, and no other cause for a gap in a cheap metric.
        let is_old_gap = || {
            status.is_none()
                && !COSTLY_METRICS.contains(&metric)
                && self.sheet.comments.first().is_some_and(|comment| comment.text.starts_with("Evoscope "))
        };
        if stated == Some(Absence::Crashed) {
            record.stop = format!("{CRASH}the imported file says so");
        } else if value.is_none() && (stated == Some(Absence::Infeasible) || is_old_gap()) {
            record.warning = Some("no feasible point was found".into());
        }
        record.metrics.insert(metric.into(), value.map(Number));
        Ok(())
    }

    /// jMetal scales the fronts, and has its own formula for IGD and its own point for the hypervolume.
    fn is_jmetals(&self) -> bool {
        self.columns.first(Role::Metric).is_some_and(|column| match self.sheet.name(column) {
            "" => self.sheet.width() == 5 && column == 2,
            header => names::is_among(header, &["indicator name"]),
        })
    }

    /// Without a column of runs, rows that differ in a setting would pass for repetitions.
    fn pooling(&self) -> Option<String> {
        let Self { sheet, columns, .. } = *self;
        let is_setting = |&column: &usize| {
            columns.is_free(column)
                && !is_bookkeeping(sheet.name(column))
                && (2..=sheet.rows.len() / 2).contains(&distinct(sheet, &[column]))
        };
        let settings = Vec::from_iter((0..sheet.width()).filter(is_setting).map(|column| sheet.name(column)));
        (!settings.is_empty() && columns.first(Role::Run).is_none()).then(|| {
            format!(
                "Rows that differ in {} are pooled as runs. To part them, pick that as a part of the problem or the algorithm.",
                listed(settings)
            )
        })
    }
}

pub fn check_size(records: &[RunRecord]) -> Result<()> {
    let cases = BTreeSet::from_iter(records.iter().map(|record| (&record.problem, &record.noise))).len();
    let algorithms = BTreeSet::from_iter(records.iter().map(|record| &record.algorithm)).len();
    if cases.saturating_mul(algorithms) > MOST_CELLS {
        refuse!("{cases} problems by {algorithms} algorithms is more than the limit of {MOST_CELLS} cells");
    }
    Ok(())
}

/// Whether there are cells such as `4.8e-3 (2.0e-4)` or `0.5 ± 0.1`, or PlatEMO's row of verdicts.
pub fn has_summaries(text: &str) -> bool {
    let is_digit = |c: char| c.is_ascii_digit();
    let summaries = |line: &str| {
        let is_summary = |&(at, mark): &(usize, &str)| {
            let word =
                line[..at].trim_end().rsplit([',', ';', '\t', '|', ' ', '"']).next().unwrap_or_default();
            word.contains('.')
                && word.parse::<f64>().is_ok()
                && line[at + mark.len()..].trim_start().starts_with(is_digit)
        };
        line.match_indices(['(', '±']).take(100).filter(is_summary).count()
    };
    let lines = || text.lines().filter(|line| !line.starts_with('#')).take(500);
    lines().map(summaries).sum::<usize>() > 1 || lines().any(|line| line.contains("+/-/="))
}
