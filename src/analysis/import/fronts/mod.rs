//! One's own results: a front for each run, and perhaps for each checkpoint, scored by this program's metrics.

mod matching;
mod path;
mod pattern;
mod problems;
mod reading;
mod scoring;

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

pub use matching::{is_ignored, names_a_run};
use problems::Problems;
use reading::PlacedFront;
pub use reading::lone;
use scoring::{END, Series};

use super::{Choices, Found, InputFile, Kind, MatchedFile, Place, values};
use crate::error::{Error, Result, excerpt, listed, refuse};
use crate::experiment::{Link, RunRecord};
use crate::problem::Instance;

const MOST_SERIES: usize = 2_000;

/// The fronts that were read, by algorithm and problem.
#[derive(Default)]
struct Collection {
    series: Vec<Series>,
    /// One for each series; `None` for a problem outside the catalog.
    instances: Vec<Option<Rc<Instance>>>,
}

/// A file that cannot be used is named in `found`, and the rest are kept.
pub fn read(
    files: &[&InputFile],
    choices: &Choices,
    link: &Link,
    found: &mut Found,
) -> Result<Vec<RunRecord>> {
    let (mut files, ignored): (Vec<&InputFile>, Vec<_>) =
        files.iter().partition(|file| files.len() == 1 || !is_ignored(&file.path));
    files.sort_by_key(|file| &file.path);
    let mut problems = Problems::new(link);
    let places = matching::places(&Vec::from_iter(files.iter().map(|file| file.path.as_str())), choices)?;
    let mut contents = Vec::new();
    for (file, place) in files.iter().zip(places) {
        let shown = place.clone().unwrap_or_default();
        found.files.push(MatchedFile { path: file.path.clone(), place: shown, ..MatchedFile::default() });
        contents.push(match place {
            _ if choices.left_out.contains(&file.path) => Err(Error::new("it was left out by choice")),
            place => place.and_then(|place| reading::fronts(file, &place, choices, &mut problems, found)),
        });
    }
    found.kind = Some(Kind::Fronts);
    let mut collection = collect(contents, &mut problems, &mut found.files)?;
    if collection.series.is_empty() {
        match &found.files[..] {
            [] => refuse!("there are no fronts in it; expected a text file of objective values for each run"),
            [only] => refuse!("{}", only.fault.as_deref().unwrap_or_default()),
            [first, ..] => {
                refuse!("no file can be used; {}: {}", first.path, first.fault.as_deref().unwrap_or_default())
            }
        }
    }
    scoring::check_runs(&collection.series, found);
    collection.series.iter_mut().for_each(|series| series.check_checkpoints(found));
    collection.describe(found);
    let visible =
        ignored.iter().map(|file| super::file_name(&file.path)).filter(|name| !name.starts_with('.'));
    let passed_over = BTreeSet::from_iter(visible);
    if !passed_over.is_empty() {
        found.notes.push(format!("Passed over, as no fronts: {}.", listed(passed_over)));
    }
    let records = collection.records(&problems, choices, found)?;
    values::check_size(&records)?;
    let mut said = BTreeSet::new();
    found.warnings.retain(|warning| said.insert(warning.clone()));
    Ok(records)
}

fn collect(
    contents: Vec<Result<Vec<PlacedFront>>>,
    problems: &mut Problems,
    files: &mut [MatchedFile],
) -> Result<Collection> {
    let mut widths: BTreeMap<Option<String>, BTreeMap<usize, usize>> = BTreeMap::new();
    for front in contents.iter().flatten().flatten() {
        *widths.entry(front.place.problem.clone()).or_default().entry(front.points.columns()).or_default() +=
            1;
    }
    let names_problems = widths.keys().any(Option::is_some);
    let mut collection = Collection::default();
    // Fronts without a run's number come last, and get the next free ones.
    let mut contents = Vec::from_iter(files.iter_mut().zip(contents));
    contents.sort_by_key(|(file, _)| file.place.run.is_none());
    for (file, fronts) in contents {
        let add_all = |fronts: Vec<PlacedFront>| {
            let mut own_runs = BTreeMap::new();
            for PlacedFront { place, points } in fronts {
                if place.problem.is_none() && names_problems {
                    refuse!("its path names no problem of the catalog");
                }
                let usual = widths[&place.problem]
                    .iter()
                    .rev()
                    .max_by_key(|&(_, count)| count)
                    .map_or(0, |(&width, _)| width);
                let instance = problems.find(place.problem.as_deref(), points.columns(), usual)?;
                let index = collection.series_for(&place, instance);
                let series = &mut collection.series[index];
                let checkpoint = place.evaluations.or(place.generation);
                let next = series.runs.last_key_value().map_or(1, |(last, _)| last.saturating_add(1));
                // Checkpoints without a run's number are one run, and those of one file its own.
                let run = match place.run {
                    Some(run) => run,
                    None if file.place.evaluations.or(file.place.generation).is_some()
                        && file.fronts == 0 =>
                    {
                        1
                    }
                    None if checkpoint.is_some() => *own_runs.entry(index).or_insert(next),
                    None => next,
                };
                let fronts = series.runs.entry(run).or_default();
                if fronts.contains_key(&checkpoint.unwrap_or(END)) {
                    refuse!(
                        "run {run} of {} already has a front there; say in a pattern what tells them apart",
                        series.name()
                    );
                }
                fronts.insert(checkpoint.unwrap_or(END), points);
                series.counts_generations |= place.generation.is_some();
                if file.fronts == 0 {
                    file.place = Place { problem: Some(series.problem.clone()), run: Some(run), ..place };
                }
                file.fronts += 1;
                if collection.series.len() > MOST_SERIES {
                    break;
                }
            }
            Ok(())
        };
        file.fault = fronts.and_then(add_all).err().map(|error| error.to_string());
        if collection.series.len() > MOST_SERIES {
            refuse!(
                "there are more than the limit of {MOST_SERIES} pairs of an algorithm and a problem; say in a pattern what the paths mean"
            );
        }
    }
    Ok(collection)
}

impl Collection {
    fn series_for(&mut self, place: &Place, instance: Option<Rc<Instance>>) -> usize {
        let problem = instance.as_ref().map(|instance| &instance.name).or(place.problem.as_ref());
        let wanted = Series {
            algorithm: place.algorithm.clone().unwrap_or_default(),
            problem: problem.map_or(problems::UNNAMED, String::as_str).into(),
            noise: place.noise.clone().unwrap_or_else(|| "0".into()),
            ..Series::default()
        };
        let is_same = |known: &Series| {
            (&known.algorithm, &known.problem, &known.noise)
                == (&wanted.algorithm, &wanted.problem, &wanted.noise)
        };
        self.series.iter().rposition(is_same).unwrap_or_else(|| {
            self.series.push(wanted);
            self.instances.push(instance);
            self.series.len() - 1
        })
    }

    fn describe(&self, found: &mut Found) {
        for series in &self.series {
            let runs = match series.runs.len() {
                1 => "1 run".into(),
                runs => format!("{runs} runs"),
            };
            let checkpoints = match series.runs.values().map(BTreeMap::len).max() {
                Some(most) if most > 1 => format!(" with {most} checkpoints"),
                _ => String::new(),
            };
            let is_own = |file: &&MatchedFile| {
                let Place { algorithm, problem, .. } = &file.place;
                file.fault.is_none()
                    && (algorithm.as_ref(), problem.as_ref())
                        == (Some(&series.algorithm), Some(&series.problem))
            };
            let example = found.files.iter().find(is_own).filter(|_| found.files.len() > 1);
            let example = example.map_or(String::new(), |file| {
                let at = file.place.evaluations.map(|at| format!(" at {at} evaluations"));
                let at =
                    at.or(file.place.generation.map(|at| format!(" at generation {at}"))).unwrap_or_default();
                format!(", such as {} for run {}{at}", file.path, file.place.run.unwrap_or(1))
            });
            found.notes.push(format!("{}: {runs}{checkpoints}{example}.", series.name()));
        }
    }

    fn records(&self, problems: &Problems, choices: &Choices, found: &mut Found) -> Result<Vec<RunRecord>> {
        let mut pools: BTreeMap<&str, Rc<Instance>> = BTreeMap::new();
        let mut records = Vec::new();
        for (series, instance) in self.series.iter().zip(&self.instances) {
            let Some(instance) = instance else {
                if !pools.contains_key(series.problem.as_str()) {
                    let rivals = self.series.iter().filter(|other| other.problem == series.problem);
                    let fronts = rivals.flat_map(|other| {
                        other.runs.values().filter_map(|fronts| fronts.values().next_back())
                    });
                    pools.insert(
                        &series.problem,
                        problems::pooled(&series.problem, &Vec::from_iter(fronts))?.into(),
                    );
                    let name = if series.problem == problems::UNNAMED {
                        "No problem is named".into()
                    } else {
                        format!("{} is not in the catalog", excerpt(&series.problem))
                    };
                    found.warnings.push(format!("{name}, so every objective is minimised, and the reference front is the best of all these fronts."));
                }
                let pool = &pools[series.problem.as_str()];
                let mut digest = crate::math::Digest::default();
                digest.add_numbers(pool.front().map_or(&[], |front| front.values()));
                for mut record in series.records(pool, None, choices, found) {
                    record.reference.defined_by = Some(format!("the pooled front {}", &digest.hex()[..6]));
                    records.push(record);
                }
                continue;
            };
            let budget = problems.is_compared(instance).then_some(instance.definition.budget);
            records.extend(series.records(instance, budget, choices, found));
        }
        Ok(records)
    }
}
