//! Figures 10 to 14.

use super::descent::{self, Descents};
use super::maps::{self, Map};
use super::{ACKLEY, AS_PRINTED, SIMPLE, about, source};
use crate::algorithm::Story;
use crate::experiment::Run;
use crate::experiment::job::{Form, JobGroup, Readings};
use crate::papers::{Study, StudyResults};
use crate::report::Report;
use crate::report::chart::{Figure, Geometry, Ink, Layer, Point};

/// Name, id and grid step.
const FORMS: [(&str, &str, f64); 3] =
    [("RWBS", "rwbs", 0.0), ("NNRWBS", "nnrwbs", 0.01), ("EHRWBS", "ehrwbs", 0.01)];

pub const STUDY: Study = Study {
    about: about(
        "rwbs-discrete",
        "RWBS on a grid",
        "Whether rounding to a grid of step 0.01 slows RWBS down, and whether the embedded hull, which the paper proposes and does not run, speeds it up.",
        source!("Figures 10 to 14"),
    ),
    jobs,
    report,
};

fn jobs(form: Form) -> Vec<JobGroup> {
    let first_step = |id| {
        JobGroup::watch(
            id,
            format!("problem={},grid:0.25&algo={id},{}", SIMPLE.problem, SIMPLE.sizes),
            note_first_step,
        )
    };
    let mut groups = vec![maps::group(SIMPLE.problem), first_step("nnrwbs"), first_step("ehrwbs")];
    for function in [SIMPLE, ACKLEY] {
        for (name, id, grid) in FORMS {
            let algorithm = format!("{id},{},generations:150,{AS_PRINTED}", function.sizes);
            let link = format!(
                "problem={},grid:{grid}&algo={algorithm}&budget=10000&runs={}",
                function.problem,
                form.runs(30, 100)
            );
            groups.push(descent::group([function.name, name], link));
        }
    }
    groups
}

/// Notes the lattice, and the points of the step's story under their labels.
fn note_first_step(run: &mut Run, readings: &mut Readings) {
    let variable = &run.setup.instance.definition.space.variables()[0];
    readings.add("levels", (0..variable.levels().unwrap_or(0)).map(|level| variable.value_at(level)));
    let mut story = Story::new([0, 1]);
    run.step();
    run.algorithm().explain(&mut story);
    for mark in story.phases.iter().flat_map(|phase| &phase.sketch.marks) {
        if readings.first(&mark.label).is_none() {
            readings.add(&mark.label, mark.points.values().iter().copied());
        }
    }
}

fn report(results: &StudyResults, report: &mut Report) {
    let mut table = descent::table("Real values against a grid", &[]);
    let mut curves = Vec::new();
    for (number, function) in (12..).zip([SIMPLE, ACKLEY]) {
        let mut layers = Vec::new();
        for (series, (name, ..)) in FORMS.into_iter().enumerate() {
            let Some(descents) = Descents::of(results, [function.name, name]) else { continue };
            table.row([function.name.into(), name.into()].into_iter().chain(descents.cells()));
            layers.push(descents.curve(name, Ink::Series(series)));
        }
        curves.push(descent::figure(format!("Figure {number}: {}", function.name), layers));
    }
    report.table(table);
    let figures = rounding(results).into_iter().chain(curves).chain(hulls(results));
    figures.for_each(|figure| report.figure(figure));
}

/// Contours and lattice, with the first step of an algorithm to draw on them.
fn backdrop<'a>(results: &StudyResults<'a>, algorithm: &str, title: &str) -> Option<(Figure, &'a Readings)> {
    let (map, step) = (Map::of(results, SIMPLE.problem)?, results.watched(algorithm).first()?.1);
    let levels = step.list("levels");
    let lattice = levels.iter().flat_map(|&y| levels.iter().map(move |&x| [x, y]));
    let mut figure = map.figure(title.into());
    figure.layers.push(map.contours(0, Ink::Muted));
    figure.layers.push(Layer::new(Geometry::Markers, Ink::Muted, lattice).size(0.9).label("Allowed points"));
    Some((figure, step))
}

fn marked(step: &Readings, label: &str, series: usize) -> Layer {
    Layer::new(Geometry::Markers, Ink::Series(series), step.points(label)).size(4.5).label(label)
}

fn rounding(results: &StudyResults) -> Option<Figure> {
    let (mut figure, step) =
        backdrop(results, "nnrwbs", "Figures 10 and 11: one NNRWBS step on a grid of 0.25")?;
    figure.layers.extend([
        Layer::new(Geometry::Arrows, Ink::Text, step.points("Reflection")).open().label("Reflection"),
        marked(step, "Drawn afresh", 0).label("Members"),
        marked(step, "As computed", 2).open(),
        marked(step, "As evaluated", 1),
    ]);
    Some(figure)
}

fn hulls(results: &StudyResults) -> Option<Figure> {
    let (mut figure, step) = backdrop(results, "ehrwbs", "Figure 14: the convex hull and the embedded hull")?;
    let hull = |label, series| {
        Layer::new(Geometry::Segments, Ink::Series(series), hull_edges(&step.points(label))).size(2.0)
    };
    figure.layers.extend([
        hull("Weights", 1).label("Embedded hull"),
        hull("Drawn afresh", 0).open().label("Convex hull"),
        marked(step, "Drawn afresh", 0).label("Members"),
        marked(step, "Corners", 1),
    ]);
    Some(figure)
}

/// The ends of each edge that has no point on its right. There are only a few points.
fn hull_edges(points: &[Point]) -> Vec<Point> {
    let is_edge = |[from, to]: &[Point; 2]| {
        points
            .iter()
            .all(|point| (to[0] - from[0]) * (point[1] - from[1]) >= (to[1] - from[1]) * (point[0] - from[0]))
    };
    let pairs = points.iter().flat_map(|&from| points.iter().map(move |&to| [from, to]));
    pairs.filter(|pair| pair[0] != pair[1] && is_edge(pair)).flatten().collect()
}
