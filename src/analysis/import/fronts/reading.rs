//! The fronts in one file.

use super::path::PathReader;
use super::problems::Problems;
use crate::analysis::comparison::Front;
use crate::analysis::import::columns::Columns;
use crate::analysis::import::labels::Numbering;
use crate::analysis::import::{Choices, Found, InputFile, Kind, Place, Role, file_name, open, stem};
use crate::error::{Error, Result, listed, refuse};
use crate::experiment::Link;
use crate::math::Matrix;
use crate::problem::Instance;
use crate::sheet::{Fronts, PointSet, Sheet, Wanted, names};

pub struct PlacedFront {
    pub place: Place,
    pub points: Matrix,
}

/// A choice goes before a column, and a column before the path, which gave `of_path`.
pub fn fronts(
    file: &InputFile,
    of_path: &Place,
    choices: &Choices,
    problems: &mut Problems,
    found: &mut Found,
) -> Result<Vec<PlacedFront>> {
    if file.bytes.trim_ascii().is_empty() {
        refuse!("the file is empty");
    }
    let sheet = open(file, choices)?;
    if found.columns.is_empty() {
        found.preview(&sheet);
    }
    let Choices { algorithm, problem, noise, .. } = choices.clone();
    let chosen = choices.places.get(&file.path).cloned().unwrap_or_default();
    let chosen = chosen.or(&Place { algorithm, problem, noise, ..Place::default() });
    let mut columns = Columns::named(&sheet, choices)?;
    columns.offer(Role::Checkpoint, sheet.checkpoint_column()?);
    let candidates = problems.candidates(chosen.problem.as_deref().or(of_path.problem.as_deref()));
    let fronts = split(&sheet, &mut columns, candidates.first().map(|instance| &**instance))?;
    if !found.roles.contains_key(&Role::Value) {
        found.used(&sheet, &columns);
    }
    // The same doubt in a thousand files is said once.
    for doubt in &fronts.warnings {
        let ending = format!(": {doubt}.");
        match found.warnings.iter_mut().find(|known| known.ends_with(&ending)) {
            Some(known) if !known.contains(" and other files: ") => {
                *known = known.replace(&ending, &format!(" and other files{ending}"))
            }
            Some(_) => {}
            None => found.warnings.push(format!("{}{ending}", file.path)),
        }
    }
    let is_timed = |set: &PointSet| set.evaluations.is_some() || columns.first(Role::Checkpoint).is_some();
    let has_runs =
        columns.first(Role::Run).is_none() && fronts.sets.len() > 1 && !fronts.sets.iter().any(is_timed);
    let is_labelled = [Role::Problem, Role::Algorithm].iter().any(|&role| columns.first(role).is_some());
    if has_runs && !is_labelled && of_path.run.is_some() {
        let (path, line) = (&file.path, fronts.sets[1].first.line);
        found
            .warnings
            .push(format!("{path} has a gap above line {line}, so each of its sets is read as a run."));
    }
    // The number in the name of a file of many runs is no run's.
    let of_path = &Place { run: of_path.run.filter(|_| !has_runs || is_labelled), ..of_path.clone() };
    let mut numbering = Numbering::default();
    let placed = |set: PointSet| {
        let of_row = place_of(&sheet, &columns, &set, &mut numbering)?;
        Ok(PlacedFront { place: chosen.clone().or(&of_row).or(of_path), points: set.points })
    };
    fronts.sets.into_iter().map(placed).collect()
}

/// The problem's own names pick the objectives, if the header has them.
fn split(sheet: &Sheet, columns: &mut Columns, problem: Option<&Instance>) -> Result<Fronts> {
    let objectives = problem.iter().flat_map(|instance| &instance.definition.objectives);
    let mut names = Vec::from_iter(objectives.map(|objective| objective.name.clone()));
    if names.first().is_some_and(|name| name == "f1")
        || names.iter().any(|name| sheet.column(&[name]) == Ok(None))
    {
        names.clear();
    }
    let roles = [Role::Problem, Role::Algorithm, Role::Run, Role::Noise, Role::Checkpoint];
    let labels = roles.map(|role| columns.of(role)).concat();
    let fronts = sheet.fronts(Wanted { columns: columns.of(Role::Value), names: &names, labels: &labels })?;
    columns.roles.insert(Role::Value, fronts.columns.clone());
    Ok(fronts)
}

fn place_of(sheet: &Sheet, columns: &Columns, set: &PointSet, numbering: &mut Numbering) -> Result<Place> {
    let row = &set.first;
    let column = columns.first(Role::Checkpoint);
    let checkpoint = column.map(|column| sheet.number(row, column)).transpose()?.map(|at| at as u64);
    let counts_generations =
        column.is_some_and(|column| names::is_among(sheet.name(column), names::GENERATION));
    Ok(Place {
        algorithm: columns.label(Role::Algorithm, sheet, row)?,
        problem: columns.label(Role::Problem, sheet, row)?,
        noise: columns.noise(sheet, row),
        run: columns.first(Role::Run).map(|column| numbering.of_label(sheet, row, column)).transpose()?,
        evaluations: checkpoint.filter(|_| !counts_generations).or(set.evaluations),
        generation: checkpoint.filter(|_| counts_generations),
    })
}

/// A file's one front, for the chart of one problem. `None` if the file holds the fronts of several runs.
pub fn lone(
    file: &InputFile,
    sheet: &Sheet,
    choices: &Choices,
    link: &Link,
    found: &mut Found,
) -> Result<Option<Front>> {
    let unfit = |error: Error| {
        error.within("expected the columns problem, algorithm, run and value, or a front; pick the columns if they have other names")
    };
    let mut problems = Problems::new(link);
    let named = PathReader::new().parse(stem(file_name(&file.path)), 0).place.problem;
    let wanted = choices.problem.clone().or(named);
    let candidates = problems.candidates(wanted.as_deref());
    let mut columns = Columns { kind: Kind::Front, ..Columns::named(sheet, choices)? };
    let fronts = split(sheet, &mut columns, candidates.first().map(|instance| &**instance)).map_err(unfit)?;
    let objectives = fronts.columns.len();
    if objectives < 2 {
        return Err(unfit(Error::new("found one column")));
    }
    let is_double_spaced = fronts.sets.iter().all(|set| set.points.len() == 1);
    if choices.kind.is_none() && fronts.sets.len() > 1 && !is_double_spaced {
        return Ok(None);
    }
    found.used(sheet, &columns);
    found
        .warnings
        .extend(fronts.warnings.iter().map(|doubt| format!("In {}, {doubt}.", file_name(&file.path))));
    let fitting =
        Vec::from_iter(candidates.iter().filter(|known| known.definition.objectives.len() == objectives));
    match (&fitting[..], &wanted) {
        ([], _) if found.problems.is_empty() => {}
        ([], Some(name)) => refuse!(
            "it is a front of {objectives} objectives for {name}, and the comparison has no such problem"
        ),
        ([], None) => {
            refuse!("it is a front of {objectives} objectives, and no problem of the comparison has so many")
        }
        ([only], _) => found.notes.push(format!("It is drawn as a front of {}.", only.name)),
        ([first, others @ ..], _) => found.warnings.push(format!(
            "It is drawn as a front of {}, but would also fit {}; say which problem it is for.",
            first.name,
            listed(others.iter().map(|known| &known.name))
        )),
    }
    Ok(Some(Front { problem: fitting.first().map(|instance| instance.name.clone()), points: fronts.union() }))
}
