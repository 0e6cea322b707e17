//! The regularity model as drawings.

use super::{LocalPca, RegularityModel};
use crate::algorithm::sketch::Plane::{Decision, Objective};
use crate::algorithm::sketch::Shape::{Arrows, Points, Segments};
use crate::algorithm::{Role, Sketch, Story};
use crate::evaluate::Population;

impl LocalPca {
    pub fn draw(&self, sketch: &mut Sketch) {
        sketch.add(
            Decision,
            Segments,
            Role::Model,
            "Model",
            self.patches().flat_map(|patch| patch.outline()),
        );
    }
}

impl RegularityModel {
    pub fn draw(&self, sketch: &mut Sketch) {
        if self.options.denoise {
            self.draw_moves(sketch, Role::Trail);
        }
        self.pca.draw(sketch);
    }

    fn draw_moves(&self, sketch: &mut Sketch, role: Role) {
        let moves = self.front.x.rows().zip(self.points.rows()).filter(|(from, to)| from != to);
        sketch.add(Decision, Arrows, role, "De-noising", moves.flat_map(|(from, to)| [from, to]));
    }

    /// Tells how the model came from the host's `members` in the last generation.
    pub fn explain(&self, members: &Population, story: &mut Story) {
        if self.front.is_empty() {
            return;
        }
        self.explain_front(members, story);
        if self.options.denoise {
            let sketch = story.phase(
                "De-noise",
                "Each of them moves to the mean of the points near it that have been non-dominated so far. One lucky evaluation then counts for little.",
            );
            sketch.add(Decision, Points, Role::Faint, "Before", self.front.x.rows());
            self.draw_moves(sketch, Role::Plain);
            sketch.add(Decision, Points, Role::Focus, "After", self.points.rows());
        }
        self.explain_clusters(story);
        self.explain_pieces(story);
        self.explain_samples(story);
    }

    fn explain_front(&self, members: &Population, story: &mut Story) {
        let sentence = format!(
            "By their observed values, {} of the {} members are non-dominated. The model is built from these alone.",
            self.front.len(),
            members.len()
        );
        let sketch = story.phase("Select", sentence);
        for (plane, all, front) in
            [(Decision, &members.x, &self.front.x), (Objective, &members.f, &self.front.f)]
        {
            sketch.add(plane, Points, Role::Faint, "Population", all.rows());
            sketch.add(plane, Points, Role::Focus, "Non-dominated", front.rows());
        }
    }

    fn explain_clusters(&self, story: &mut Story) {
        let rule = match self.options.clusters {
            Some(count) => format!("Local PCA divides the points into at most {count} clusters."),
            None => format!(
                "Local PCA tries more and more clusters, until a flat piece explains {:.0}% of the variance in each or the points run out.",
                100.0 * self.options.flatness
            ),
        };
        let worst = self.pca.patches().map(|patch| patch.flatness()).fold(1.0, f64::min);
        let count = self.pca.patches().count();
        let sentence = format!("{rule} It ends with {count}, and the least flat has {:.0}%.", 100.0 * worst);
        let sketch = story.phase("Cluster", sentence);
        for (group, patch) in self.pca.patches().enumerate() {
            for (plane, rows) in [(Decision, &self.points), (Objective, &self.front.f)] {
                sketch.add(
                    plane,
                    Points,
                    Role::Group(group),
                    "",
                    patch.members.iter().map(|&member| rows.row(member)),
                );
            }
        }
    }

    fn explain_pieces(&self, story: &mut Story) {
        let piece = if self.pca.dimensions() == 1 { "segment" } else { "flat piece" };
        let reach =
            if self.options.endpoints { ", or to an earlier endpoint that still lies on it" } else { "" };
        let sketch = story.phase(
            "Fit",
            format!("Each cluster becomes a {piece} through its mean, out to its outermost members{reach}. The scatter around it is taken for noise."),
        );
        sketch.add(Decision, Points, Role::Faint, "Points", self.points.rows());
        for (group, patch) in self.pca.patches().enumerate() {
            sketch.add(Decision, Segments, Role::Group(group), "", patch.outline());
        }
        if self.options.endpoints {
            sketch.add(Decision, Points, Role::Focus, "Endpoints", self.endpoints.rows());
        }
    }

    fn explain_samples(&self, story: &mut Story) {
        let manner = if self.options.uniform { "evenly" } else { "at random" };
        let answer = if self.constrained { "" } else { ", and are the answer if the run ends now" };
        let sketch = story.phase(
            "Sample",
            format!(
                "{} points are spread {manner} over the model. They compete with the next children{answer}.",
                self.size
            ),
        );
        self.pca.draw(sketch);
        sketch.add(Decision, Points, Role::Focus, "Samples", self.samples.x.rows());
    }
}
