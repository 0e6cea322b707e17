//! The live view's charts and tables, made from the state as plain data.

mod curves;
mod decision;
pub mod heat_map;
mod marks;
mod objective;
pub mod tables;

use std::rc::Rc;

use super::state::{SolutionId, State};
use crate::algorithm::Sketch;
use crate::algorithm::sketch::Plane;
use crate::report::chart::{Figure, Geometry, Ink, Layer, Point};
use crate::web::protocol::{Frame, Landscape, RaceInfo, Snapshot};

/// Past this, points are drawn by sample; more cannot be told apart, and would slow the page.
const MOST_DRAWN: usize = 1_500;

#[derive(Clone, Default)]
pub struct Chart {
    pub figure: Figure,
    /// How many of the first layers seldom change, and are painted with the axes.
    pub still_layers: usize,
    /// Painted under everything, over the rectangle between two corners.
    pub landscape: Option<(Rc<Landscape>, [Point; 2])>,
    /// The chart in words.
    pub summary: String,
    /// How to read it, such as a metric's formula.
    pub note: String,
    /// Where solutions can be pointed at.
    pub targets: Vec<(Point, SolutionId)>,
    pub turnable: bool,
    /// It shows the phase being explained.
    pub explains: bool,
    /// Both axes have one scale, so that a circle looks round.
    pub square: bool,
}

/// The state, when there is a frame to draw.
#[derive(Clone, Copy)]
pub struct Scene<'a> {
    pub state: &'a State,
    pub race: &'a RaceInfo,
    pub frame: &'a Frame,
}

impl<'a> Scene<'a> {
    pub fn of(state: &'a State) -> Option<Self> {
        Some(Self { state, race: state.live.race.as_ref()?, frame: state.live.frame.as_ref()? })
    }

    /// `None` when there is nothing to show, as for parts that no algorithm draws.
    pub fn chart(self, id: &str) -> Option<Chart> {
        match id {
            "objective" => Some(objective::chart(self)),
            "decision" => Some(decision::chart(self)),
            "coefficients" => decision::coefficients(self),
            "parts" => marks::parts_chart(self),
            metric => curves::chart(self, metric),
        }
    }

    fn series(self) -> impl Iterator<Item = (usize, &'a str, &'a Snapshot)> {
        self.race
            .series
            .iter()
            .zip(&self.frame.snapshots)
            .enumerate()
            .map(|(index, (name, snapshot))| (index, name.as_str(), snapshot))
    }

    /// The drawing of the phase being explained, which replaces the usual contents of a plane that it draws in.
    fn phase(self, plane: Plane) -> Option<(usize, &'a Sketch)> {
        let sketch = &self.frame.story.get(self.state.live.phase)?.sketch;
        let draws = sketch.marks.iter().any(|mark| mark.plane == plane);
        self.state.options().explained().filter(|_| draws).map(|series| (series, sketch))
    }

    fn sketches(self, plane: Plane) -> Vec<(usize, &'a Sketch)> {
        self.phase(plane).map_or_else(
            || self.series().map(|(index, _, snapshot)| (index, &snapshot.sketch)).collect(),
            |phase| vec![phase],
        )
    }
}

impl Chart {
    /// Rings the picked solutions and the one pointed at.
    fn highlight(&mut self, scene: Scene) {
        let live = &scene.state.live;
        let chosen =
            self.targets.iter().filter(|(_, id)| live.pointed == Some(*id) || live.picked.contains(id));
        self.figure
            .layers
            .push(Layer::new(Geometry::Markers, Ink::Text, chosen.map(|(point, _)| *point)).size(7.0).open());
    }
}

/// Row indices, evenly sampled when there are too many to draw.
fn drawn(count: usize) -> impl Iterator<Item = usize> + Clone {
    (0..count).step_by(count.div_ceil(MOST_DRAWN).max(1))
}
