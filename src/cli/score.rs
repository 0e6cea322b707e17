//! `evoscope score`

use std::path::{Path, PathBuf};

use super::io;
use super::problem::{ProblemFlags, from_table, join};
use crate::catalog::Entry;
use crate::error::{Result, refuse};
use crate::math::tree::PointTree;
use crate::math::{Matrix, exact_text};
use crate::metric::{EMPTY_BOX, Effort, MetricEntry, Needs, Scoring};
use crate::problem::{Instance, MOST_OBJECTIVES, parse_point, point_past};
use crate::sheet::Sheet;

/// Scores a set of objective vectors by one metric
///
/// Prints one number. The rows are scored as given, dominated and repeated ones too. Every objective
/// is minimised, unless the problem says otherwise.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  evoscope score --metric igd --problem zdt1 front.csv
  evoscope score --metric igd-plus --reference best.csv front.csv
  evoscope score --metric hv --point 1.1,1.1 front.csv")]
pub struct Arguments {
    /// igd, igd-plus, igd-scaled, gd, gd-rss, hv, spacing or minimal-spacing
    #[arg(long, value_name = "M")]
    metric: String,
    /// A reference front, one point per row
    #[arg(long, value_name = "R.csv", conflicts_with = "problem")]
    reference: Option<PathBuf>,
    #[command(flatten)]
    problem: ProblemFlags,
    /// The hypervolume's point [default: a tenth of the reference front's extent past its worst values]
    #[arg(long, value_name = "1.1,1.1", allow_hyphen_values = true)]
    point: Option<String>,
    /// One row of objective values per solution. A header with the objectives' names picks the
    /// columns. - is standard input
    #[arg(value_name = "FRONT.csv", default_value = "-")]
    front: PathBuf,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    let metric = MetricEntry::find(&arguments.metric)?;
    arguments.check(metric)?;
    let instance = arguments.problem.optional()?;
    let instance = instance.as_ref();
    let (points, names) = from_table(&arguments.front, |sheet| read_objectives(sheet, instance, None))?;
    let read_reference = |path| from_table(path, |sheet| read_objectives(sheet, instance, Some(&names)));
    let own_reference = arguments
        .reference
        .as_deref()
        .map(read_reference)
        .transpose()?
        .map(|(front, _)| PointTree::new(front));
    let reference = own_reference.as_ref().or_else(|| instance?.front_tree());
    let flip =
        |point: &[f64]| instance.map_or_else(|| point.into(), |instance| instance.definition.oriented(point));
    let reference_point = match (&arguments.point, &own_reference) {
        (Some(text), _) => Some(flip(&read_point(text, names.len())?)),
        (None, Some(front)) => point_past(front.points()),
        (None, None) => instance.and_then(Instance::reference_point).map(Vec::from),
    };
    let id = metric.about.id;
    match (metric.needs, &reference_point) {
        (Needs::Reference, _) if reference.is_none() => {
            refuse!("{id} needs a reference front: give --reference, or a --problem whose front is known")
        }
        (Needs::Reference, _) => {
            instance
                .iter()
                .flat_map(|instance| &instance.definition.caveat)
                .for_each(|caveat| io::tell(format!("note: {caveat}")));
        }
        (Needs::Point, None) => refuse!("{id} needs a point: give --point, --reference or --problem"),
        (Needs::Point, Some(reference_point)) if arguments.point.is_none() => {
            io::tell(format!("note: the hypervolume's point is {}", join(&flip(reference_point))));
        }
        _ => {}
    }
    let scoring = Scoring {
        points: &points,
        reference,
        reference_point: reference_point.as_deref(),
        run: None,
        effort: Effort::FULL,
    };
    match (metric.compute)(&scoring) {
        Some(value) => {
            if metric.needs == Needs::Point && value == 0.0 {
                io::tell(format!("note: {EMPTY_BOX}"));
            }
            io::print(exact_text(value) + "\n")
        }
        None if points.len() == 1 => refuse!("{id} needs at least two points"),
        None => refuse!(
            "{id} of {} points with {} objectives would take too long: the limit is about a second's work. Use fewer points, or another metric",
            points.len(),
            points.columns()
        ),
    }
}

impl Arguments {
    fn check(&self, metric: &MetricEntry) -> Result<()> {
        let id = metric.about.id;
        if metric.needs == Needs::Run {
            refuse!("{id} describes a run, not a file of objective values; `evoscope run --json` reports it");
        }
        if self.point.is_some() && metric.needs != Needs::Point {
            refuse!("--point is for hv; {id} does not use it");
        }
        if self.front == Path::new("-") && self.reference.as_ref() == Some(&self.front) {
            refuse!("only one of the two files can be standard input");
        }
        Ok(())
    }
}

/// The minimised values with the names of their columns: the problem's, else `known`, else the file's own.
fn read_objectives(
    sheet: &Sheet,
    instance: Option<&Instance>,
    known: Option<&[String]>,
) -> Result<(Matrix, Vec<String>)> {
    let names = match (instance, known) {
        (Some(instance), _) => {
            instance.definition.objectives.iter().map(|objective| objective.name.clone()).collect()
        }
        (None, Some(known)) => known.to_vec(),
        (None, None) => sheet.objective_names(),
    };
    if names.len() as u64 > MOST_OBJECTIVES {
        refuse!(
            "a row has {} values, and the limit is {} objectives; put one point on each row",
            names.len(),
            MOST_OBJECTIVES
        );
    }
    let mut points = sheet.matrix(&names)?;
    if let Some(instance) = instance {
        points.rows_mut().for_each(|row| instance.definition.orient(row));
    }
    Ok((points, names))
}

fn read_point(text: &str, objectives: usize) -> Result<Vec<f64>> {
    let point = parse_point(text).map_err(|error| error.within("--point"))?;
    if point.len() != objectives {
        refuse!("--point has {} values, but the front has {objectives} columns", point.len());
    }
    Ok(point)
}
