//! Problems of two variables seen from above: Figures 1 to 3, and the contours under later figures.

use super::{FUNCTIONS, about, source};
use crate::catalog::Spec;
use crate::error::Result;
use crate::experiment::job::{Form, JobGroup, Readings};
use crate::math::contour::segment_ends;
use crate::papers::{Study, StudyResults};
use crate::problem::Instance;
use crate::report::Report;
use crate::report::chart::{Axis, Figure, Geometry, Ink, Layer, Point};

/// Samples along each variable: five to a ripple of the Ackley function.
const SIDE: usize = 101;
const CONTOURS: u32 = 8;

pub const STUDY: Study = Study {
    about: about(
        "rwbs-functions",
        "The RWBS paper's three functions",
        "The Ackley, Rastrigin and simple multimodal functions, as maps of their height.",
        source!("Figures 1 to 3"),
    ),
    jobs,
    report,
};

fn jobs(_: Form) -> Vec<JobGroup> {
    FUNCTIONS.map(|function| group(function.problem)).into()
}

fn report(results: &StudyResults, report: &mut Report) {
    for (number, function) in (1..).zip(FUNCTIONS) {
        let Some(map) = Map::of(results, function.problem) else { continue };
        let mut figure = map.figure(format!("Figure {number}: {}", function.name));
        let optimum = Layer::new(Geometry::Markers, Ink::Series(1), map.0.points("optimum"));
        figure.layers.extend([
            map.shading(),
            map.contours(0, Ink::Muted),
            optimum.size(5.0).label("Optimum"),
        ]);
        report.figure(figure);
    }
}

pub fn instance(problem: &str) -> Result<Instance> {
    Instance::from_spec(&Spec::parse(problem)?, None, None)
}

/// Samples a problem for [`Map::of`].
pub fn group(problem: &'static str) -> JobGroup {
    JobGroup::compute(format!("map of {problem}"), 1, move |_, readings| {
        let instance = instance(problem)?;
        let space = &instance.definition.space;
        readings.add("box", space.lower().iter().chain(space.upper()).copied());
        readings
            .add("optimum", instance.optimum.iter().flat_map(|optimum| optimum.x.iter().flatten().copied()));
        for node in nodes(&readings.points("box")) {
            for (objective, value) in instance.outputs(&node).into_iter().enumerate() {
                readings.add(&objective.to_string(), [value]);
            }
        }
        Ok(())
    })
}

/// Row by row, between the box's two corners.
fn nodes(corners: &[Point]) -> Vec<Point> {
    let along = |axis: usize, step: usize| {
        corners[0][axis] + (corners[1][axis] - corners[0][axis]) * step as f64 / (SIDE - 1) as f64
    };
    (0..SIDE * SIDE).map(|index| [along(0, index % SIDE), along(1, index / SIDE)]).collect()
}

pub struct Map<'a>(&'a Readings);

impl<'a> Map<'a> {
    pub fn of(results: &StudyResults<'a>, problem: &str) -> Option<Self> {
        Some(Self(results.computed(&format!("map of {problem}")).first()?.1))
    }

    /// Empty axes that span the box.
    pub fn figure(&self, title: String) -> Figure {
        let corners = self.0.points("box");
        let axis =
            |axis: usize| Axis::linear(format!("x{}", axis + 1)).range(corners[0][axis], corners[1][axis]);
        Figure::new(title, axis(0), axis(1))
    }

    /// An objective at each node, from 0 at its lowest to 1 at its highest.
    fn heights(&self, objective: usize) -> Vec<f64> {
        let values = self.0.list(&objective.to_string());
        let lowest = values.iter().copied().fold(f64::INFINITY, f64::min);
        let highest = values.iter().copied().fold(lowest, f64::max);
        values.iter().map(|value| (value - lowest) / (highest - lowest)).collect()
    }

    fn shading(&self) -> Layer {
        let nodes = nodes(&self.0.points("box"));
        let half = [0, 1].map(|axis| 0.5 * (nodes[SIDE + 1][axis] - nodes[0][axis]));
        let corners =
            nodes.iter().flat_map(|[x, y]| [[x - half[0], y - half[1]], [x + half[0], y + half[1]]]);
        Layer::new(Geometry::Cells(self.heights(0)), Ink::Text, corners)
    }

    pub fn contours(&self, objective: usize, ink: Ink) -> Layer {
        let (nodes, heights) = (nodes(&self.0.points("box")), self.heights(objective));
        let mut ends = Vec::new();
        for level in (1..=CONTOURS).map(|number| f64::from(number) / f64::from(CONTOURS + 1)) {
            for (from, to, share) in segment_ends(&heights, SIDE, level) {
                ends.push(
                    [0, 1].map(|axis| nodes[from][axis] + share * (nodes[to][axis] - nodes[from][axis])),
                );
            }
        }
        Layer::new(Geometry::Segments, ink, ends).size(0.7).opacity(0.6)
    }
}
