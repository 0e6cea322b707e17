//! A figure with what the page needs to show it.

use std::rc::Rc;

use crate::math::squared_distance;
use crate::report::chart::layout::Layout;
use crate::report::chart::{Figure, Geometry, Ink, Layer, Point};
use crate::web::page::state::SolutionId;
use crate::web::protocol::Landscape;

/// How near the pointer must come to a solution, in pixels.
const REACH: f64 = 16.0;

#[derive(Clone, Default)]
pub struct Chart {
    pub figure: Figure,
    /// How many of the first layers seldom change, and are painted with the axes.
    pub still_layers: usize,
    /// Painted under everything.
    pub landscape: Option<Rc<Landscape>>,
    /// What it is a chart of. A zoom lasts as long as this and the axes stay the same.
    pub subject: String,
    /// The chart in words.
    pub summary: String,
    /// How to read it, such as a metric's formula.
    pub note: String,
    /// Where solutions can be pointed at. Neighbours of the same solution are joined by a line.
    pub targets: Vec<(Point, SolutionId)>,
    pub turnable: bool,
    /// It shows the phase being explained.
    pub explains: bool,
    /// Both axes have one scale, so that a circle looks round.
    pub square: bool,
}

impl Chart {
    /// The points of each solution: one, or those of its line.
    fn solutions(&self) -> impl Iterator<Item = &[(Point, SolutionId)]> {
        self.targets.chunk_by(|a, b| a.1 == b.1)
    }

    /// The solution within reach of a place, if there is one.
    pub fn solution_at(&self, layout: &Layout, place: Point) -> Option<SolutionId> {
        let shown =
            |point: Point| if layout.zoomed { layout.place(point) } else { layout.held(layout.place(point)) };
        let distance = |points: &[(Point, SolutionId)]| {
            let pieces = points.iter().zip(points.iter().skip(1).chain(points.last()));
            pieces
                .map(|(from, to)| distance_to_segment(place, shown(from.0), shown(to.0)))
                .fold(f64::INFINITY, f64::min)
        };
        let distances = self.solutions().map(|points| (distance(points), points[0].1));
        let near = distances.filter(|(distance, _)| *distance < REACH && layout.is_near(place, REACH));
        near.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, id)| id)
    }

    /// Rings round the chosen solutions, or bold lines over them.
    pub fn highlight(&self, is_chosen: impl Fn(SolutionId) -> bool) -> Layer {
        let chosen = self.solutions().filter(|points| is_chosen(points[0].1));
        let points = chosen.flat_map(|points| points.iter().map(|(point, _)| *point).chain([[f64::NAN; 2]]));
        match self.solutions().next() {
            Some([_, _, ..]) => Layer::new(Geometry::Path, Ink::Text, points).size(2.5),
            _ => Layer::new(Geometry::Markers, Ink::Text, points).size(7.0).open(),
        }
    }
}

fn distance_to_segment(place: Point, from: Point, to: Point) -> f64 {
    let along: f64 = (0..2).map(|axis| (place[axis] - from[axis]) * (to[axis] - from[axis])).sum();
    let share = (along / squared_distance(&from, &to).max(1e-9)).clamp(0.0, 1.0);
    squared_distance(&place, &[0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))).sqrt()
}
