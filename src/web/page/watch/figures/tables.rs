//! The charts' numbers as tables, for the page and for CSV.

use std::cmp::Ordering;

use super::scene::Scene;
use crate::math::exact_text;
use crate::math::order::sort_stably;
use crate::report::csv::{Grid, field};
use crate::web::page::state::SolutionId;

pub struct Row {
    pub id: SolutionId,
    /// NaN where there is no value.
    pub numbers: Vec<f64>,
}

/// The first column, the algorithm's name, is in neither `columns` nor `numbers`.
pub struct Table {
    pub columns: Vec<String>,
    pub rows: Vec<Row>,
    /// Whether its last columns are the variables.
    pub has_variables: bool,
}

/// Objectives with their own signs, then observations, the violation and the variables.
pub fn solution_columns(scene: Scene) -> Vec<String> {
    let definition = &scene.race.definition;
    let objectives = definition.objectives.iter().map(|objective| objective.name.clone());
    let observed = objectives.clone().map(|name| format!("observed {name}")).filter(|_| scene.race.noisy);
    let violation = (!definition.constraints.is_empty()).then(|| "violation".into());
    objectives
        .chain(observed)
        .chain(violation)
        .chain(definition.space.variables().iter().map(|variable| variable.name.clone()))
        .collect()
}

pub fn solution(scene: Scene, id @ (series, index): SolutionId) -> Row {
    let (definition, solutions) = (&scene.race.definition, &scene.frame.snapshots[series].solutions);
    let own = |row: &[f64]| {
        row.iter()
            .zip(&definition.objectives)
            .map(|(value, objective)| value * objective.sign())
            .collect::<Vec<_>>()
    };
    let mut numbers = own(solutions.truth.row(index));
    numbers.extend(own(solutions.observed.row(index)).into_iter().filter(|_| scene.race.noisy));
    numbers.extend((!definition.constraints.is_empty()).then_some(solutions.violation[index]));
    numbers.extend(solutions.x.row(index));
    Row { id, numbers }
}

pub fn solutions(scene: Scene, is_wanted: impl Fn(SolutionId) -> bool) -> Table {
    let ids = scene
        .series()
        .flat_map(|(series, _, snapshot)| (0..snapshot.solutions.len()).map(move |index| (series, index)));
    let mut rows = Vec::from_iter(ids.filter(|&id| is_wanted(id)).map(|id| solution(scene, id)));
    if scene.race.is_own {
        let x = |row: &Row| (row.id.0, scene.frame.snapshots[row.id.0].solutions.x.row(row.id.1));
        sort_stably(&mut rows, |a, b| x(a).partial_cmp(&x(b)).unwrap_or(Ordering::Equal));
        // Of a repeated solution, a row that is picked stays.
        rows.dedup_by(|later, kept| {
            let is_repeat = x(later) == x(kept);
            if is_repeat && scene.state.live.picked.contains(&later.id) {
                kept.id = later.id;
            }
            is_repeat
        });
    }
    Table { columns: solution_columns(scene), rows, has_variables: true }
}

/// The name of the choice in a column of a solution's numbers.
pub fn label<'a>(scene: Scene<'a>, row: &Row, column: usize) -> Option<&'a str> {
    let variables = scene.race.definition.space.variables();
    variables[(column + variables.len()).checked_sub(row.numbers.len())?].label(row.numbers[column])
}

pub fn curves(scene: Scene) -> Table {
    let names = scene.frame.metrics.iter().map(|id| scene.state.metric_name(id).into());
    let rows = scene.series().flat_map(|(series, _, snapshot)| {
        let past = snapshot
            .samples
            .iter()
            .enumerate()
            .filter(|(_, sample)| sample.evaluations <= snapshot.counts.evaluations);
        past.map(move |(index, sample)| {
            let values = sample.values.iter().map(|value| value.unwrap_or(f64::NAN));
            Row {
                id: (series, index),
                numbers: [sample.evaluations as f64].into_iter().chain(values).collect(),
            }
        })
    });
    Table {
        columns: ["evaluations".into()].into_iter().chain(names).collect(),
        rows: rows.collect(),
        has_variables: false,
    }
}

impl Table {
    pub fn label<'a>(&self, scene: Scene<'a>, row: &Row, column: usize) -> Option<&'a str> {
        self.has_variables.then(|| label(scene, row, column))?
    }

    /// Missing values go last either way.
    pub fn sort(&mut self, column: usize, descending: bool) {
        let key = |row: &Row| {
            row.numbers
                .get(column)
                .map(|&number| if descending { -number } else { number })
                .filter(|number| !number.is_nan())
        };
        sort_stably(&mut self.rows, |a, b| {
            key(a).unwrap_or(f64::INFINITY).total_cmp(&key(b).unwrap_or(f64::INFINITY))
        });
    }

    /// Each algorithm's rows together, by their first objective.
    pub fn sort_along_fronts(&mut self) {
        self.sort(0, false);
        sort_stably(&mut self.rows, |a, b| a.id.0.cmp(&b.id.0));
    }

    /// The link and version go in two last columns of the first row, so that the file stays a plain table.
    pub fn csv(&self, scene: Scene) -> Grid {
        let header = ["algorithm"]
            .into_iter()
            .chain(self.columns.iter().map(String::as_str))
            .chain(["link", "version"]);
        let source =
            [field(&format!("#{}", scene.state.link.experiment_text())), env!("CARGO_PKG_VERSION").into()];
        let rows = self.rows.iter().enumerate().map(|(index, row)| {
            let numbers = row.numbers.iter().enumerate().map(|(column, &number)| {
                match self.label(scene, row, column) {
                    Some(label) => field(label),
                    None if number.is_nan() => String::new(),
                    None => exact_text(number),
                }
            });
            let source = if index == 0 { source.clone() } else { Default::default() };
            [field(&scene.race.series[row.id.0])].into_iter().chain(numbers).chain(source).collect()
        });
        Grid { comment: None, rows: [header.map(field).collect()].into_iter().chain(rows).collect() }
    }
}
