//! A sheet as sets of points: which columns are objectives, and where one set ends and the next begins.

use std::collections::{BTreeMap, BTreeSet};

use super::number::is_value;
use super::{Comment, Row, Sheet, layout, names, plain_name};
use crate::error::{Result, excerpt, refuse};
use crate::math::Matrix;

/// Objectives are often one of these with a number, counted from 0 or from 1.
const NUMBERED_STEMS: [&str; 5] = ["f", "values", "objective", "obj", "objectives"];
/// Optuna's objectives, which may have names in place of numbers.
const OPTUNA_PREFIX: &str = "values_";

/// What the reader of a sheet knows beforehand.
#[derive(Clone, Copy, Default)]
pub struct Wanted<'a> {
    /// The objectives' columns, if the user picked them.
    pub columns: &'a [usize],
    /// The objectives' names, if a problem or another file gives them.
    pub names: &'a [String],
    /// The columns that tell sets apart, if the user picked them.
    pub labels: &'a [usize],
}

pub struct Fronts {
    /// The objectives' columns.
    pub columns: Vec<usize>,
    /// At least one, in the file's order.
    pub sets: Vec<PointSet>,
    /// Rows that were left out, and readings that may not be what the file means.
    pub warnings: Vec<String>,
}

pub struct PointSet {
    /// Its first row, whose labels all its rows share.
    pub first: Row,
    /// From the MOEA Framework's `//NFE=` line.
    pub evaluations: Option<u64>,
    pub points: Matrix,
}

impl Fronts {
    /// The points of all the sets.
    pub fn union(&self) -> Matrix {
        Matrix::from_rows(self.columns.len(), self.sets.iter().flat_map(|set| set.points.rows()))
    }
}

impl Sheet {
    pub fn fronts(&self, wanted: Wanted) -> Result<Fronts> {
        let labels = if wanted.labels.is_empty() { self.label_columns()? } else { wanted.labels.into() };
        let columns = match wanted.columns {
            [] => self.objective_columns(wanted.names, &labels)?,
            picked => picked.into(),
        };
        if !wanted.names.is_empty() && columns.len() != wanted.names.len() {
            refuse!("expected {} objectives, found {}", wanted.names.len(), columns.len());
        }
        let mut warnings = self.doubts(&columns, wanted);
        let rows = self.usable_rows(&mut warnings)?;
        let mut places = BTreeMap::new();
        let mut groups: Vec<Vec<&Row>> = Vec::new();
        for row in rows {
            let key = Vec::from_iter(labels.iter().map(|&column| row.cell(column)));
            let place = *places.entry((key, labels.is_empty().then_some(row.block))).or_insert(groups.len());
            groups.resize(groups.len().max(place + 1), Vec::new());
            groups[place].push(row);
        }
        let set = |rows: Vec<&Row>| {
            let (first, evaluations) = (rows[0].clone(), self.evaluations_above(rows[0]));
            Ok(PointSet { first, evaluations, points: self.gather(rows, &columns)? })
        };
        Ok(Fronts { sets: groups.into_iter().map(set).collect::<Result<_>>()?, columns, warnings })
    }

    /// The columns that name a row's problem, algorithm, run and checkpoint.
    fn label_columns(&self) -> Result<Vec<usize>> {
        let mut labels = Vec::new();
        for names in [names::PROBLEM, names::ALGORITHM, names::RUN, names::NOISE] {
            labels.extend(self.column(names)?);
        }
        labels.extend(self.checkpoint_column()?);
        Ok(labels)
    }

    /// Where nearly every row has a count of its own, it says when the point was found, and parts no sets.
    pub fn checkpoint_column(&self) -> Result<Option<usize>> {
        let repeats = |&column: &usize| {
            2 * BTreeSet::from_iter(self.rows.iter().map(|row| row.cell(column))).len() <= self.rows.len()
        };
        Ok(self.column(names::EVALUATIONS)?.or(self.column(names::GENERATION)?).filter(repeats))
    }

    /// The columns that the file itself declares to be objectives, if it does.
    pub fn declared_objectives(&self) -> Option<Vec<usize>> {
        if let Some(count) = declared_count(&self.comments, "objectives") {
            let before =
                declared_count(&self.comments, "variables").filter(|_| self.width() > count).unwrap_or(0);
            return (before.saturating_add(count) <= self.width())
                .then(|| Vec::from_iter(before..before + count));
        }
        let names = Vec::from_iter((0..self.width()).map(|column| plain_name(self.name(column))));
        let numbered = |stem: &str| {
            let find = |number: usize| names.iter().position(|name| *name == format!("{stem}{number}"));
            Vec::from_iter(find(0).into_iter().chain((1..).map_while(find)))
        };
        let optuna =
            (0..self.width()).filter(|&column| self.name(column).starts_with(OPTUNA_PREFIX)).collect();
        NUMBERED_STEMS.into_iter().map(numbered).chain([optuna]).find(|columns| columns.len() > 1)
    }

    fn objective_columns(&self, wanted: &[String], labels: &[usize]) -> Result<Vec<usize>> {
        let by_name = |name: &String| self.column(&[name, &format!("{OPTUNA_PREFIX}{name}")]);
        let named: Option<Vec<usize>> = wanted.iter().map(by_name).collect::<Result<_>>()?;
        let named = named.filter(|columns| !columns.is_empty());
        // `f1` and `f2` beside an `f0` or an `f3` are not all the objectives.
        let is_part = |named: &[usize], all: &[usize]| named.len() < all.len() && wanted[0] == "f1";
        match (named, self.declared_objectives()) {
            (Some(named), Some(declared)) if is_part(&named, &declared) => return Ok(declared),
            (Some(columns), _) | (None, Some(columns)) => return Ok(columns),
            (None, None) => {}
        }
        let is_index =
            |column| column == 0 && self.header.is_some() && names::is_among(self.name(0), &["index", "id"]);
        let is_word = |cell: &str| !cell.is_empty() && !is_value(cell) && !cell.contains(char::is_numeric);
        let is_text = |column| self.header.is_some() && self.rows.iter().all(|row| is_word(row.cell(column)));
        let unlabelled = Vec::from_iter(
            (0..self.width())
                .filter(|&column| !labels.contains(&column) && !is_index(column) && !is_text(column)),
        );
        match wanted.len() {
            0 if unlabelled.len() > 1 => Ok(unlabelled),
            0 => Ok(Vec::from_iter(0..self.width())),
            count if count == unlabelled.len() && count < self.width() => Ok(unlabelled),
            _ => self.columns_for(wanted),
        }
    }

    /// pandas writes numbers for names, which cannot be told from a point or an objective.
    fn doubts(&self, columns: &[usize], wanted: Wanted) -> Vec<String> {
        let mut doubts = Vec::new();
        if self.header.is_none() && self.first_row_may_be_header() {
            let line = self.rows[0].line;
            doubts.push(format!("line {line} is read as a point, but may be the header that pandas writes"));
        }
        if wanted.columns.is_empty()
            && columns.len() > 2
            && columns[0] == 0
            && layout::counts_rows(&self.rows)
        {
            doubts.push(
                "column 1 is read as an objective, but may be an index, since it counts the rows".into(),
            );
        }
        if wanted.names.is_empty() && self.comments.iter().any(|comment| comment.text.contains("Maximize")) {
            doubts
                .push("the file maximises an objective, but without a problem every one is minimised".into());
        }
        doubts
    }

    /// It is 0, 1, 2 and so on, and no column below mixes whole numbers with fractions, as pandas never does.
    pub fn first_row_may_be_header(&self) -> bool {
        let [first, rest @ ..] = &self.rows[..] else { return false };
        let is_uniform = |column: usize| {
            let whole = rest.iter().filter(|row| row.cell(column).parse::<i64>().is_ok()).count();
            (whole == 0 && !rest.is_empty()) || (whole == rest.len() && whole > 2)
        };
        first.cells.len() > 1
            && first
                .cells
                .iter()
                .enumerate()
                .all(|(column, cell)| *cell == column.to_string() && is_uniform(column))
    }

    /// Without Optuna's unfinished trials and the MOEA Framework's infeasible solutions.
    fn usable_rows(&self, warnings: &mut Vec<String>) -> Result<Vec<&Row>> {
        let state =
            self.column(&["state"])?.filter(|_| self.column(&["number"]).is_ok_and(|found| found.is_some()));
        let count = |what| declared_count(&self.comments, what).unwrap_or(0);
        let first_constraint = count("variables").saturating_add(count("objectives"));
        let constraints =
            first_constraint..first_constraint.saturating_add(count("constraints")).min(self.width());
        let is_usable = |row: &&Row| {
            state.is_none_or(|column| row.cell(column).to_uppercase().contains("COMPLETE"))
                && constraints.clone().all(|column| self.number(row, column) == Ok(0.0))
        };
        let rows = Vec::from_iter(self.rows.iter().filter(is_usable));
        let what =
            if state.is_some() { "trials that are not complete" } else { "rows that break a constraint" };
        match self.rows.iter().find(|row| !is_usable(row)) {
            Some(_) if rows.is_empty() => refuse!("the file has only {what}"),
            Some(first) => warnings.push(format!(
                "{what} are left out: {} of {}, the first on line {} ({})",
                self.rows.len() - rows.len(),
                self.rows.len(),
                first.line,
                excerpt(first.cell(state.unwrap_or(constraints.start)))
            )),
            None => {}
        }
        Ok(rows)
    }

    /// From the comments that stand directly above a row.
    fn evaluations_above(&self, row: &Row) -> Option<u64> {
        let above = &self.comments[..self.comments.partition_point(|comment| comment.line < row.line)];
        let adjoining =
            above.iter().rev().zip(1..).take_while(|(comment, distance)| comment.line + distance == row.line);
        let mut own = adjoining.map(|(comment, _)| comment.text.as_str()).take_while(|text| !text.is_empty());
        own.find_map(|text| text.strip_prefix("NFE=")?.trim().parse().ok())
    }
}

/// The MOEA Framework heads a file with `# NumberOfObjectives=2`, or before version 5 with `# Objectives = 2`.
pub fn declared_count(comments: &[Comment], what: &str) -> Option<usize> {
    let count = |what: &str| {
        comments.iter().find_map(|comment| {
            let (key, value) = comment.text.split_once('=')?;
            (plain_name(key).trim_start_matches("numberof") == what).then(|| value.trim().parse().ok())?
        })
    };
    count("variables").and(count(what))
}
