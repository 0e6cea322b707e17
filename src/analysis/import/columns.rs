//! Another tool's table of results, as run records.

use std::collections::{BTreeMap, BTreeSet};

use unicode_normalization::UnicodeNormalization;

use super::UNNAMED_METRIC;
use crate::error::{Result, excerpt, refuse};
use crate::experiment::RunRecord;
use crate::experiment::record::Number;
use crate::sheet::FORMULA_STARTS;
use crate::sheet::{Row, Sheet};

const MOST_CELLS: usize = 100_000;
const MISSING_WORDS: [&str; 7] = ["", "na", "n/a", "#n/a", "null", "none", "-"];

#[derive(Default)]
pub struct Columns {
    problem: usize,
    algorithm: usize,
    run: Option<usize>,
    noise: Option<usize>,
    metric: Option<usize>,
    /// Each with the metric that it holds, unless the `metric` column says.
    values: Vec<(usize, String)>,
    width: usize,
}

impl Columns {
    /// `None` when the sheet has no names of problems and algorithms.
    pub fn find(sheet: &Sheet) -> Result<Option<Self>> {
        let Some(header) = &sheet.header else { return Ok(Self::by_position(sheet)) };
        let problem = sheet.column(&["problem", "problem name", "function", "instance", "benchmark"])?;
        let algorithm =
            sheet.column(&["algorithm", "algorithm name", "algo", "solver", "method", "optimizer"])?;
        let (problem, algorithm) = match (problem, algorithm) {
            (Some(problem), Some(algorithm)) => (problem, algorithm),
            (None, None) => return Ok(None),
            (None, _) => refuse!("line {}: the header has no column called problem", header.line),
            (_, None) => refuse!("line {}: the header has no column called algorithm", header.line),
        };
        let run = sheet.column(&["run", "execution id", "run id", "seed", "trial", "repetition"])?;
        let (noise, metric) =
            (sheet.column(&["noise"])?, sheet.column(&["metric", "indicator name", "indicator"])?);
        let named = [Some(problem), Some(algorithm), run, noise, metric];
        let holds_metric = |column: &usize| {
            let has_number = |row| sheet.number(row, *column).is_ok();
            !named.contains(&Some(*column))
                && !header.cell(*column).is_empty()
                && sheet.rows.iter().any(has_number)
        };
        let values: Vec<_> = match sheet.column(&["value", "indicator value"])? {
            Some(column) => vec![(column, UNNAMED_METRIC.into())],
            None => (0..header.cells.len())
                .filter(holds_metric)
                .map(|column| (column, metric_id(header.cell(column))))
                .collect(),
        };
        if values.is_empty() || (values.len() > 1 && (metric.is_some() || run.is_none())) {
            refuse!("line {}: the header needs a column called run and one called value", header.line);
        }
        Ok(Some(Self { problem, algorithm, run, noise, metric, values, width: header.cells.len() }))
    }

    /// `problem,algorithm,run,value`, or jMetal's `algorithm,problem,indicator,run,value`.
    fn by_position(sheet: &Sheet) -> Option<Self> {
        let first = &sheet.rows[0];
        let is_name = |column| sheet.number(first, column).is_err();
        let ending = |width: usize| Self {
            run: Some(width - 2),
            values: vec![(width - 1, UNNAMED_METRIC.into())],
            width,
            ..Self::default()
        };
        match first.cells.len() {
            4 if is_name(1) => Some(Self { problem: 0, algorithm: 1, ..ending(4) }),
            5 if is_name(2) => Some(Self { algorithm: 0, problem: 1, metric: Some(2), ..ending(5) }),
            _ => None,
        }
    }

    pub fn records(&self, sheet: &Sheet) -> Result<Vec<RunRecord>> {
        let mut records: Vec<RunRecord> = Vec::new();
        let (mut places, mut lines) = (BTreeMap::new(), BTreeMap::new());
        let mut numbering = Numbering::default();
        let (mut problems, mut algorithms) = (Spellings::default(), Spellings::default());
        for row in &sheet.rows {
            if row.cells.len() > self.width {
                let hint = "put names with separators in quotes, and with decimal commas use semicolons";
                refuse!(
                    "line {}: expected {} values, found {}; {hint}",
                    row.line,
                    self.width,
                    row.cells.len()
                );
            }
            let (problem, algorithm) =
                (name(row, self.problem, "problem")?, name(row, self.algorithm, "algorithm")?);
            problems.check(&problem, row.line)?;
            algorithms.check(&algorithm, row.line)?;
            let noise = match self.noise.filter(|&column| !row.cell(column).is_empty()) {
                Some(column) => sheet
                    .number(row, column)
                    .map_or_else(|_| row.cell(column).into(), crate::math::exact_text),
                None => "0".into(),
            };
            let named_metric = self
                .metric
                .map(|column| name(row, column, "metric"))
                .transpose()?
                .map(|name| metric_id(&name));
            let seed = match self.run {
                Some(column) => numbering.of_label(sheet, row, column)?,
                None => numbering.next([
                    &problem,
                    &noise,
                    &algorithm,
                    named_metric.as_deref().unwrap_or_default(),
                ]),
            };
            let place = *places
                .entry((problem.clone(), noise.clone(), algorithm.clone(), seed))
                .or_insert_with(|| {
                    records.push(RunRecord { problem, algorithm, noise, seed, ..RunRecord::default() });
                    records.len() - 1
                });
            for (column, metric) in &self.values {
                let metric = named_metric.as_ref().unwrap_or(metric);
                if let Some(earlier) = lines.insert((place, metric.clone()), row.line) {
                    refuse!(
                        "line {}: it has the same problem, algorithm and run as line {earlier}",
                        row.line
                    );
                }
                records[place].metrics.insert(metric.clone(), value(sheet, row, *column)?);
            }
        }
        let cases = BTreeSet::from_iter(records.iter().map(|record| (&record.problem, &record.noise))).len();
        if cases.saturating_mul(algorithms.0.len()) > MOST_CELLS {
            refuse!(
                "{cases} problems by {} algorithms is more than the limit of {MOST_CELLS} cells",
                algorithms.0.len()
            );
        }
        Ok(records)
    }
}

/// Each name with the line where it first stands. A slip in one row would otherwise split a sample in two.
#[derive(Default)]
struct Spellings(BTreeMap<String, (String, usize)>);

impl Spellings {
    fn check(&mut self, name: &str, line: usize) -> Result<()> {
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
struct Numbering(BTreeMap<String, u64>);

impl Numbering {
    /// Named runs are numbered past any seed.
    fn of_label(&mut self, sheet: &Sheet, row: &Row, column: usize) -> Result<u64> {
        let whole = |number: &f64| number.fract() == 0.0 && (0.0..1e15).contains(number);
        if let Some(number) =
            row.cell(column).parse().ok().or(sheet.number(row, column).ok().filter(whole).map(|n| n as u64))
        {
            return Ok(number);
        }
        let next = (1 << 52) + self.0.len() as u64;
        Ok(*self.0.entry(name(row, column, "run")?).or_insert(next))
    }

    fn next(&mut self, group: [&str; 4]) -> u64 {
        *self.0.entry(group.join("\0")).and_modify(|count| *count += 1).or_insert(1)
    }
}

fn name(row: &Row, column: usize, what: &str) -> Result<String> {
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

fn value(sheet: &Sheet, row: &Row, column: usize) -> Result<Option<Number>> {
    if MISSING_WORDS.iter().any(|word| word.eq_ignore_ascii_case(row.cell(column))) {
        return Ok(None);
    }
    Ok(Some(Number(sheet.number(row, column)?)).filter(|number| !number.0.is_nan()))
}

fn metric_id(name: &str) -> String {
    match name.to_lowercase().as_str() {
        "hypervolume" => "hv".into(),
        "igd+" | "igd_plus" | "igdplus" => "igd-plus".into(),
        other => excerpt(other),
    }
}
