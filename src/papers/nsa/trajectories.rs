//! The paths of four processes over the two-dimensional F18.

use super::{about, options, source};
use crate::algorithm::{Role, Sketch};
use crate::analysis::stats::order;
use crate::catalog::Spec;
use crate::error::Result;
use crate::experiment::Run;
use crate::experiment::job::{Form, JobGroup, Readings};
use crate::papers::{Study, StudyResults};
use crate::problem::Instance;
use crate::report::Report;
use crate::report::chart::{Axis, Figure, Geometry, Ink, Layer, Point};

const PROBLEM: &str = "cec2005-f18,n:2";
const PROCESSES: usize = 4;
const BOUND: f64 = 5.0;
/// Cells along each side of the landscape.
const SIDE: usize = 50;

pub const STUDY: Study = Study {
    about: about(
        "nsa-trajectories",
        "Search trajectories on F18",
        "Where four processes go on the two-dimensional F18 when they climb alone, all repel each other, or repel asymmetrically.",
        source!("Fig. 4"),
    ),
    jobs,
    report,
};

fn jobs(form: Form) -> Vec<JobGroup> {
    let algorithms = ["phc", "ncs", "nsa"].map(|id| format!("algo={id},pop:{PROCESSES}")).join("&");
    let link = |runs| format!("problem={PROBLEM}&{algorithms}&budget=20000&runs={runs}");
    vec![
        JobGroup::compute("landscape", 1, |_, readings| note_landscape(readings)),
        JobGroup::watch("trails", link(1), note_trails),
        JobGroup::runs("errors", link(form.runs(20, 100))),
    ]
}

/// A point on the diagonal of a cell: its lower left corner at an offset of 0, its upper right at 1.
fn grid_point(cell: usize, offset: f64) -> Point {
    [cell % SIDE, cell / SIDE].map(|place| BOUND * (2.0 * (place as f64 + offset) / SIDE as f64 - 1.0))
}

fn note_landscape(readings: &mut Readings) -> Result<()> {
    let instance = Instance::from_spec(&Spec::parse(PROBLEM)?, None, None)?;
    let values: Vec<f64> = (0..SIDE * SIDE).map(|cell| instance.outputs(&grid_point(cell, 0.5))[0]).collect();
    let mut shades = vec![0.0; values.len()];
    for (rank, cell) in order(&values).into_iter().enumerate() {
        // The root gives the best values, where the search ends up, the most shades.
        shades[cell] = (rank as f64 / values.len() as f64).sqrt();
    }
    readings.add("shades", shades);
    readings.add("optimum", instance.optimum.and_then(|optimum| optimum.x).into_iter().flatten());
    Ok(())
}

fn note_trails(run: &mut Run, readings: &mut Readings) {
    run.finish();
    let mut sketch = Sketch::new([0, 1]);
    run.algorithm().draw(&mut sketch);
    for mark in &sketch.marks {
        if let Role::Group(process) = mark.role {
            readings.add(&process.to_string(), mark.points.values().iter().copied());
        }
    }
}

fn figure(title: String, landscape: &Readings, trails: &Readings) -> Figure {
    let axis = |name| Axis::linear(name).range(-BOUND, BOUND);
    let mut figure = Figure::new(title, axis("x1"), axis("x2"));
    let corners = (0..SIDE * SIDE).flat_map(|cell| [grid_point(cell, 0.0), grid_point(cell, 1.0)]);
    figure.layers.push(Layer::new(Geometry::Cells(landscape.list("shades")), Ink::Text, corners));
    for process in 0..PROCESSES {
        let (ink, trail) = (Ink::Series(process), trails.points(&process.to_string()));
        let (start, end) = (trail.first().copied(), trail.last().copied());
        figure.layers.extend([
            Layer::new(Geometry::Path, ink, trail).label(format!("Process {}", process + 1)),
            Layer::new(Geometry::Markers, ink, start).size(4.5).open(),
            Layer::new(Geometry::Markers, ink, end).size(4.5),
        ]);
    }
    figure.layers.push(
        Layer::new(Geometry::Markers, Ink::Text, landscape.points("optimum"))
            .size(7.0)
            .open()
            .label("Optimum"),
    );
    figure
}

fn report(results: &StudyResults, report: &mut Report) {
    report.say("Each path runs from a hollow marker to a filled one, through at most 64 of its moves. The paper gives no budget; ours is 20,000 evaluations.");
    for (_, landscape) in results.computed("landscape") {
        for (record, trails) in results.watched("trails") {
            let name = crate::analysis::comparison::id_of(&record.algorithm).to_uppercase();
            report.figure(figure(format!("{name} on F18, seed {}", record.seed), landscape, trails));
        }
    }
    report.say("The paper shows one run of each and prints no errors. One picture proves little, so here are more seeds.");
    report.table(results.comparison("errors", options()).table());
}
