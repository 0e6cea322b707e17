//! The recent moves of some streams, kept for drawing. The search never reads them.

use std::collections::VecDeque;

use super::terrain::{Sites, Terrain};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Role, Sketch, Story};
use crate::math::Matrix;

/// More paths than this hide the landscape.
const MOST_TRACED: usize = 25;
const REMEMBERED_STEPS: usize = 6;

/// What happened to one stream in one step.
#[derive(Clone, Copy, Default)]
pub struct Move {
    /// It had no gradient, and took trial points.
    pub by_trials: bool,
    pub at_random: bool,
    /// It found a point lower than its best so far.
    pub improved: bool,
}

/// One step. Row by row: where a traced stream started, flowed to and penetrated to.
#[derive(Clone)]
struct Step {
    stages: [Matrix; 3],
    /// Of all streams, traced or not.
    moves: Vec<Move>,
    stride: usize,
}

#[derive(Clone)]
pub struct Trails {
    stride: usize,
    variables: usize,
    /// The latest first.
    steps: VecDeque<Step>,
}

impl Trails {
    pub fn new(streams: usize, variables: usize) -> Self {
        Self { stride: streams.div_ceil(MOST_TRACED), variables, steps: VecDeque::new() }
    }

    /// Streams must be recorded in order; stream 0 begins a step.
    pub fn record(&mut self, stream: usize, stages: [&[f64]; 3], made: Move) {
        if stream == 0 {
            let oldest = if self.steps.len() == REMEMBERED_STEPS { self.steps.pop_back() } else { None };
            let mut step = oldest.unwrap_or_else(|| Step {
                stages: std::array::from_fn(|_| Matrix::new(self.variables)),
                moves: Vec::new(),
                stride: self.stride,
            });
            step.stages.iter_mut().for_each(Matrix::clear);
            step.moves.clear();
            self.steps.push_front(step);
        }
        let step = &mut self.steps[0];
        step.moves.push(made);
        if stream.is_multiple_of(self.stride) {
            step.stages.iter_mut().zip(stages).for_each(|(points, x)| points.push(x));
        }
    }

    pub fn draw(&self, sketch: &mut Sketch) {
        for (stage, by_trials, role, label) in [
            (0, Some(false), Role::Trail, "downstream"),
            (0, Some(true), Role::Model, "downstream, with no gradient"),
            (1, None, Role::Jump, "penetration"),
        ] {
            let mut ends = self.steps.iter().flat_map(|step| step.legs_by(stage, by_trials)).peekable();
            if ends.peek().is_some() {
                sketch.add(Plane::Decision, Shape::Segments, role, label, ends);
            }
        }
    }

    /// Adds the downstream phase, where `rule` says how a stream flows. False before the first move.
    pub fn explain_flow(&self, story: &mut Story, rule: &str) -> bool {
        let Some(step) = self.steps.front() else { return false };
        let (all, estimated) = (step.moves.len(), self.count(|made| made.by_trials));
        let sentence = format!(
            "{rule} Of {all} streams, {} had a gradient to follow and {estimated} estimated the slope from trial points.{}",
            all - estimated,
            if self.stride > 1 { format!(" One stream in {} is drawn.", self.stride) } else { String::new() }
        );
        let sketch = story.phase("Flow downstream", sentence);
        sketch.add(Plane::Decision, Shape::Points, Role::Plain, "start", step.stages[0].rows());
        sketch.add(Plane::Decision, Shape::Arrows, Role::Trail, "downstream", step.legs_by(0, Some(false)));
        sketch.add(
            Plane::Decision,
            Shape::Arrows,
            Role::Focus,
            "with no gradient",
            step.legs_by(0, Some(true)),
        );
        true
    }

    /// Adds the penetration phase, where `learning` says what the streams that do not jump at random do.
    pub fn explain_penetration(&self, story: &mut Story, learning: &str) {
        let Some(step) = self.steps.front() else { return };
        let random = self.count(|made| made.at_random);
        let sentence = format!(
            "{} streams {learning}; the further one had flowed, the less it seeped. {random} penetrated at random, which redraws each variable with a small chance.",
            step.moves.len() - random
        );
        let sketch = story.phase("Penetrate", sentence);
        sketch.add(Plane::Decision, Shape::Segments, Role::Faint, "downstream", step.legs(0));
        sketch.add(Plane::Decision, Shape::Arrows, Role::Jump, "penetration", step.legs(1));
        sketch.add(Plane::Decision, Shape::Points, Role::Focus, "evaluated point", step.stages[2].rows());
    }

    /// How many streams did this in the last step.
    pub fn count(&self, did: impl Fn(&Move) -> bool) -> usize {
        self.steps.front().map_or(0, |step| step.moves.iter().filter(|made| did(made)).count())
    }
}

impl Step {
    /// The two ends of each move that began at `stage` and went somewhere.
    fn legs(&self, stage: usize) -> impl Iterator<Item = &[f64]> {
        self.legs_by(stage, None)
    }

    /// The same, of only the streams that did or did not take trial points.
    fn legs_by(&self, stage: usize, by_trials: Option<bool>) -> impl Iterator<Item = &[f64]> {
        let pairs = self.stages[stage].rows().zip(self.stages[stage + 1].rows());
        let chosen = pairs.zip(self.moves.iter().step_by(self.stride)).filter(move |((from, to), made)| {
            from != to && by_trials.is_none_or(|wanted| made.by_trials == wanted)
        });
        chosen.flat_map(|((from, to), _)| [from, to])
    }
}

/// Draws points in the plane of the first and the last part, if the objectives are split.
pub fn draw_parts(sketch: &mut Sketch, terrain: &Terrain, sites: &Sites, role: Role, label: &str) {
    if let [first, .., last] = terrain.split.as_slice() {
        sketch.part_names = [first.name.clone(), last.name.clone()];
        let ends = sites.parts.rows().map(|parts| [parts[0], parts[parts.len() - 1]]);
        sketch.add(Plane::Parts, Shape::Points, role, label, ends.filter(|[first, _]| first.is_finite()));
    }
}
