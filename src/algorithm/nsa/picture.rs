//! The processes as a drawing, and the last iteration as a story.

use super::repulsion::Repulsion;
use super::search::Search;
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Role, Sketch, Story};
use crate::evaluate::Population;
use crate::math::{exact_text, short_text};

/// More trails and circles than this would hide each other.
const MOST_DRAWN: usize = 100;

impl Search {
    pub(super) fn draw_processes(&self, sketch: &mut Sketch) {
        for (index, (trail, x)) in self.trails.iter().zip(self.current.x.rows()).enumerate().take(MOST_DRAWN)
        {
            trail.draw(sketch, Role::Group(index), x);
        }
        self.draw_distributions(sketch, &self.current, Role::Model);
    }

    fn draw_distributions(&self, sketch: &mut Sketch, centres: &Population, role: Role) {
        for (x, step) in centres.x.rows().zip(&self.steps).take(MOST_DRAWN) {
            self.ranges.outline(sketch, role, "Search distribution", x, step.size);
        }
    }

    fn draw_parents(&self, sketch: &mut Sketch, circles: Role) {
        self.draw_distributions(sketch, &self.parents, circles);
        sketch.add(Plane::Decision, Shape::Points, Role::Plain, "Processes", self.parents.x.rows());
    }

    /// Arrows from parent to child for the chosen processes.
    fn draw_moves(&self, sketch: &mut Sketch, role: Role, label: &str, chosen: impl Fn(usize) -> bool) {
        let moves = (0..self.decisions.len()).filter(|&index| chosen(index));
        let ends = moves.flat_map(|index| [self.parents.x.row(index), self.children.x.row(index)]);
        sketch.add(Plane::Decision, Shape::Arrows, role, label, ends);
    }

    pub(super) fn tell_last_iteration(&self, story: &mut Story) {
        if self.decisions.is_empty() {
            return;
        }
        let sizes = || self.steps.iter().map(|step| 100.0 * step.size);
        let sentence = format!(
            "Each process searches a Gaussian around its point. Their standard deviations are now {}% to {}% of the range.",
            short_text(sizes().fold(f64::INFINITY, f64::min)),
            short_text(sizes().fold(0.0, f64::max)),
        );
        self.draw_parents(story.phase("Distributions", sentence), Role::Model);

        let better = |index: usize| self.children.fitness(index) < self.parents.fitness(index);
        let count =
            |chosen: &dyn Fn(usize) -> bool| (0..self.decisions.len()).filter(|&index| chosen(index)).count();
        let sentence = format!(
            "Each process draws one child. Better than their parents: {} of {}.",
            count(&better),
            self.decisions.len()
        );
        let sketch = story.phase("Children", sentence);
        self.draw_parents(sketch, Role::Faint);
        self.draw_moves(sketch, Role::Focus, "Better child", better);
        self.draw_moves(sketch, Role::Plain, "Other child", |index| !better(index));

        if let Some(repulsion) = &self.repulsion {
            self.tell_repulsion(story, repulsion);
        }

        let accepted = |index: usize| self.decisions[index].accepted;
        let rule = match self.repulsion {
            Some(_) => {
                "A child replaces its parent if its value and its distance from the others, taken together, pass a slightly random threshold."
            }
            None => "A child replaces its parent only if it is better.",
        };
        let (kept, worse) = (count(&accepted), count(&|index| accepted(index) && !better(index)));
        let sketch =
            story.phase("Selection", format!("{rule} Kept: {kept}. Kept although no better: {worse}."));
        self.draw_parents(sketch, Role::Faint);
        self.draw_moves(sketch, Role::Faint, "Rejected", |index| !accepted(index));
        self.draw_moves(sketch, Role::Focus, "Kept, better", |index| accepted(index) && better(index));
        self.draw_moves(sketch, Role::Jump, "Kept, no better", |index| accepted(index) && !better(index));
    }

    fn tell_repulsion(&self, story: &mut Story, repulsion: &Repulsion) {
        let (title, rule) = if repulsion.asymmetry == 0.0 {
            (
                "Repulsion",
                "Each process is pushed away from the one whose Gaussian overlaps its own most.".into(),
            )
        } else {
            let factor = exact_text(repulsion.asymmetry);
            let rule = format!(
                "A process avoids only those whose step is over {factor} times smaller, and they ignore it."
            );
            ("Asymmetric repulsion", rule)
        };
        let all_pairs = self.steps.len() * (self.steps.len() - 1);
        let outcome = match repulsion.pairs() {
            0 if all_pairs > 0 => "No two steps differ that much now, so nobody is pushed.".into(),
            pairs => format!("Pairs compared: {pairs} of {all_pairs}."),
        };
        let sketch = story.phase(title, format!("{rule} {outcome}"));
        self.draw_parents(sketch, Role::Model);
        let pushes = self.decisions.iter().enumerate().filter_map(|(index, decision)| {
            Some([self.parents.x.row(decision.separation?.nearest), self.parents.x.row(index)])
        });
        sketch.add(Plane::Decision, Shape::Arrows, Role::Focus, "Pushes away", pushes.flatten());
    }
}
