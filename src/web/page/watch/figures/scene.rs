//! What every live chart is made from.

use crate::algorithm::Sketch;
use crate::algorithm::sketch::Plane;
use crate::report::chart::{Geometry, Ink, Layer};
use crate::web::page::state::State;
use crate::web::page::widgets::chart::Chart;
use crate::web::protocol::{Frame, RaceInfo, Snapshot};

/// Past this, points are drawn by sample; more cannot be told apart, and would slow the page.
pub const MOST_DRAWN: usize = 1_500;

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

    pub fn series(self) -> impl Iterator<Item = (usize, &'a str, &'a Snapshot)> {
        self.race
            .series
            .iter()
            .zip(&self.frame.snapshots)
            .enumerate()
            .map(|(index, (name, snapshot))| (index, name.as_str(), snapshot))
    }

    /// The drawing of the phase being explained, which replaces the usual contents of a plane that it draws in.
    pub fn phase(self, plane: Plane) -> Option<(usize, &'a Sketch)> {
        let sketch = &self.frame.story.get(self.state.live.phase)?.sketch;
        let draws = sketch.marks.iter().any(|mark| mark.plane == plane);
        self.state.options().explained().filter(|_| draws).map(|series| (series, sketch))
    }

    pub fn sketches(self, plane: Plane) -> Vec<(usize, &'a Sketch)> {
        self.phase(plane).map_or_else(
            || self.series().map(|(index, _, snapshot)| (index, &snapshot.sketch)).collect(),
            |phase| vec![phase],
        )
    }

    /// Rings the picked solutions and the one pointed at.
    pub fn highlight(self, chart: &mut Chart) {
        let live = &self.state.live;
        let chosen =
            chart.targets.iter().filter(|(_, id)| live.pointed == Some(*id) || live.picked.contains(id));
        chart
            .figure
            .layers
            .push(Layer::new(Geometry::Markers, Ink::Text, chosen.map(|(point, _)| *point)).size(7.0).open());
    }
}

/// Row indices, evenly sampled when there are too many to draw.
pub fn drawn(count: usize) -> impl Iterator<Item = usize> + Clone {
    (0..count).step_by(count.div_ceil(MOST_DRAWN).max(1))
}
