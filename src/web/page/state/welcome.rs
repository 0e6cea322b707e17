//! The bare address: its race, and the welcome above it.

use super::effect::Effect;
use super::message::Overlay;
use super::model::State;
use crate::experiment::Link;
use crate::problem::formula::gallery::GALLERY;

pub const OPENING_RACE: &str =
    "problem=winding&noise=0.1&algo=nsga2&algo=rtea&budget=20000&charts=objective,decision,igd";

/// The tab remembers that the welcome was closed.
const CLOSED: &str = "welcomed";

impl State {
    /// The welcome outlasts changes of all but the problem, so that the charts do not move under a slider.
    pub(super) fn settle_welcome(&mut self, is_bare: bool) {
        let is_opening = self.link.experiment_text() == Link::read(OPENING_RACE).link.experiment_text();
        self.welcomes = is_opening
            && (is_bare || self.memory.get(CLOSED).is_none())
            && self.options().text("lesson").is_empty()
            && self.lesson_draft().is_none();
    }

    pub(super) fn close_welcome(&mut self, effects: &mut Vec<Effect>) {
        self.remember(CLOSED, "1", effects);
        self.welcomes = false;
    }

    pub(super) fn solve_own_problem(&mut self, effects: &mut Vec<Effect>) {
        let mut link = Link::read("problem=formula&algo=auto").link;
        link.attachments.set("formula", GALLERY[0].text);
        self.navigate(&link.fragment(), true, effects);
        self.overlay = Overlay::Drawer;
    }
}
