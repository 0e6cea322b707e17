//! The last boost as a drawing, and phase by phase.

use super::ensemble::Ensemble;
use super::proposal::Proposals;
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Role, Sketch, Story};
use crate::evaluate::Population;

/// The sentences in which the family's members differ.
#[derive(Clone)]
pub struct Rules {
    pub weighting: &'static str,
    pub combining: &'static str,
    pub surviving: &'static str,
}

pub struct Picture<'a> {
    pub ensemble: &'a Ensemble,
    pub proposals: &'a Proposals,
    pub rules: Rules,
}

/// Draws some members in the decision plane and, with several objectives, in the objective plane too.
fn add_members(
    sketch: &mut Sketch,
    role: Role,
    label: &str,
    members: &Population,
    indices: impl Iterator<Item = usize> + Clone,
    sizes: &[f64],
) {
    let planes = [(Plane::Decision, &members.x), (Plane::Objective, &members.f)];
    for (plane, rows) in planes.into_iter().take(members.f.columns()) {
        sketch.add(plane, Shape::Points, role, label, indices.clone().map(|index| rows.row(index))).sizes =
            sizes.into();
    }
}

fn add_all(sketch: &mut Sketch, role: Role, label: &str, members: &Population) {
    add_members(sketch, role, label, members, 0..members.len(), &[]);
}

impl Picture<'_> {
    /// False when the budget ended before the step's new points were all evaluated.
    fn is_complete(&self) -> bool {
        !self.proposals.trials.is_empty() && self.proposals.trials.len() == self.proposals.exact.len()
    }

    fn means(&self) -> impl Iterator<Item = &[f64]> {
        self.proposals.exact.rows().step_by(2)
    }

    fn images(&self) -> impl Iterator<Item = &[f64]> {
        self.proposals.exact.rows().skip(1).step_by(2)
    }

    fn add_weighted_members(&self, sketch: &mut Sketch, role: Role) {
        let last = &self.ensemble.last;
        let heaviest = last.weights.iter().copied().fold(0.0, f64::max);
        let sizes: Vec<f64> = last.weights.iter().map(|weight| weight / heaviest).collect();
        add_members(sketch, role, "Weights", &last.members, 0..sizes.len(), &sizes);
    }

    fn add_reflections(&self, sketch: &mut Sketch) {
        let arrows = self.means().zip(self.images()).flat_map(|(mean, image)| [mean, image]);
        sketch.add(Plane::Decision, Shape::Arrows, Role::Jump, "Reflection", arrows);
        sketch.add(Plane::Decision, Shape::Points, Role::Model, "Weighted mean", self.means());
        sketch.add(Plane::Decision, Shape::Points, Role::Focus, "Mirror image", self.images());
    }

    pub fn draw(&self, sketch: &mut Sketch) {
        if !self.is_complete() {
            return;
        }
        self.add_reflections(sketch);
        add_all(sketch, Role::Faint, "Removed", &self.ensemble.last.removed);
    }

    pub fn explain(&self, story: &mut Story) {
        story.follows = true;
        if !self.is_complete() {
            return;
        }
        self.tell_new_members(story);
        let sentence = format!("{} Larger points weigh more.", self.rules.weighting);
        self.add_weighted_members(story.phase("Boost the weights", sentence), Role::Plain);
        self.tell_combination(story);
        self.tell_reflection(story);
        self.tell_adjustment(story);
        self.tell_survival(story);
    }

    fn tell_new_members(&self, story: &mut Story) {
        let last = &self.ensemble.last;
        let (members, size) = (&last.members, last.members.len() - last.corners);
        if let Some(elites) = last.elites {
            let sentence = match elites {
                0 => format!("The first {size} members are drawn at random, with equal weights."),
                _ => format!(
                    "The best {elites} of {size} stay and the rest are drawn afresh. All weights are made equal."
                ),
            };
            let sketch = story.phase("Begin a generation", sentence);
            add_members(sketch, Role::Plain, "Drawn afresh", members, elites..size, &[]);
            add_members(sketch, Role::Focus, "Kept", members, 0..elites, &[]);
        }
        if last.corners > 0 {
            let sentence = "Corners of the members' bounding box are evaluated and join for this boost, so the mean can reach further.";
            let sketch = story.phase("Add the corners", sentence);
            add_members(sketch, Role::Plain, "Members", members, 0..size, &[]);
            add_members(sketch, Role::Focus, "Corners", members, size..members.len(), &[]);
        }
    }

    fn tell_combination(&self, story: &mut Story) {
        let Proposals { parents, mirrors, trials, .. } = self.proposals;
        let groups = parents.chunks(parents.len() / mirrors.len()).zip(self.means());
        let points = &self.ensemble.last.members.x;
        let pulls =
            groups.flat_map(|(group, mean)| group.iter().flat_map(move |&parent| [points.row(parent), mean]));
        let sketch = story.phase("Combine", self.rules.combining);
        sketch.add(Plane::Decision, Shape::Segments, Role::Faint, "", pulls);
        self.add_weighted_members(sketch, Role::Plain);
        sketch.add(Plane::Decision, Shape::Points, Role::Model, "Weighted mean", self.means());
        if trials.f.columns() > 1 {
            sketch.add(
                Plane::Objective,
                Shape::Points,
                Role::Model,
                "Weighted mean",
                trials.f.rows().step_by(2),
            );
        }
    }

    fn tell_reflection(&self, story: &mut Story) {
        let Proposals { mirrors, trials, .. } = self.proposals;
        let sentence = "The mean is mirrored in the best of the members that made it. This is how the search can leave the region that they span.";
        let sketch = story.phase("Reflect", sentence);
        self.add_weighted_members(sketch, Role::Faint);
        add_members(sketch, Role::Plain, "Best", &self.ensemble.last.members, mirrors.iter().copied(), &[]);
        self.add_reflections(sketch);
        if trials.f.columns() > 1 {
            sketch.add(
                Plane::Objective,
                Shape::Points,
                Role::Focus,
                "Mirror image",
                trials.f.rows().skip(1).step_by(2),
            );
        }
    }

    fn tell_adjustment(&self, story: &mut Story) {
        let Proposals { exact, trials, .. } = self.proposals;
        if *exact == trials.x {
            return;
        }
        let sentence = "A new point between the allowed values, outside the box or in need of repair moves to an allowed place before it counts.";
        let sketch = story.phase("Move to allowed points", sentence);
        self.add_weighted_members(sketch, Role::Faint);
        let moves = exact
            .rows()
            .zip(trials.x.rows())
            .filter(|(from, to)| from != to)
            .flat_map(|(from, to)| [from, to]);
        sketch.add(Plane::Decision, Shape::Arrows, Role::Jump, "", moves);
        sketch.add(Plane::Decision, Shape::Points, Role::Model, "As computed", exact.rows());
        add_all(sketch, Role::Focus, "As evaluated", trials);
    }

    fn tell_survival(&self, story: &mut Story) {
        let Ensemble { members, last, .. } = self.ensemble;
        let is_new =
            |&index: &usize| self.proposals.trials.x.rows().any(|trial| trial == members.x.row(index));
        let sentence = match (last.removed.len() == last.corners, last.corners) {
            (true, _) => "Neither new point has a usable cost, so neither joins.".into(),
            (false, 0) => self.rules.surviving.into(),
            (false, corners) => {
                format!("{} Then the worst {corners} leave, one for each corner.", self.rules.surviving)
            }
        };
        let sketch = story.phase("Replace", sentence);
        add_all(sketch, Role::Faint, "Removed", &last.removed);
        add_members(
            sketch,
            Role::Plain,
            "Members",
            members,
            (0..members.len()).filter(|index| !is_new(index)),
            &[],
        );
        add_members(sketch, Role::Focus, "New", members, (0..members.len()).filter(is_new), &[]);
    }
}
