//! What the state holds, and what can be read from it.

use super::batch::Batch;
use super::class::Class;
use super::course::Teaching;
use super::edit::Field;
use super::listing::LISTING;
use super::live::Live;
use super::message::{Msg, Overlay, ResultUse, Surroundings};
use super::options::{Options, Speed, View};
use crate::algorithm::custom;
use crate::experiment::Link;
use crate::experiment::link::Texts;
use crate::experiment::listing::Listed;
use crate::problem::formula::Place;
use crate::report::chart::Theme;

#[derive(Default)]
pub struct State {
    pub link: Link,
    pub live: Live,
    pub batch: Batch,
    pub teaching: Teaching,
    pub lab: super::lab::LabState,
    pub class: Class,
    /// Why nothing runs.
    pub error: Option<String>,
    /// Worth saying, but the run goes on.
    pub notice: Option<String>,
    /// A brief confirmation.
    pub toast: Option<String>,
    pub undo: Option<Undo>,
    pub surroundings: Surroundings,
    pub overlay: Overlay,
    /// Whether the opening race has its welcome above it.
    pub welcomes: bool,
    /// View keys chosen in the Share dialog, for the embed alone.
    pub(super) embed_keys: Vec<(&'static str, String)>,
    /// Whether the experiment is yet to be started, because the page was out of view.
    pub(super) start_pending: bool,
    pub(super) result_wanted: Vec<ResultUse>,
    pub(super) result_asked: bool,
    /// Whether the newest history entry is that of a slider which is still being moved.
    pub(super) sliding: bool,
    pub(super) worker_deaths: u32,
    pub(super) own: OwnWork,
    pub(super) editing: Option<super::towns::Editing>,
    pub(super) rejected: Vec<Rejected>,
    /// The field whose edit came last before the error.
    pub(super) last_typed: Option<Field>,
    /// What this tab keeps across reloads.
    pub(super) memory: Texts,
}

/// A field's text that the link cannot hold.
pub struct Rejected {
    pub field: Field,
    pub text: String,
    pub reason: String,
}

/// The offer to take back the last action that destroyed work.
pub struct Undo {
    /// What happened.
    pub text: String,
    /// The message that brings the work back.
    pub(super) message: Msg,
}

pub const TEMPLATE: &str = include_str!("own_algorithm.js");

#[derive(Default)]
pub struct OwnWork {
    /// The last code that the user chose to run.
    pub allowed: Option<String>,
    /// The code that workers have been given.
    pub handed_out: Option<String>,
    /// Texts taken out of the link while their entry is not chosen.
    pub shelved: Texts,
    /// The problem has just changed, so the algorithms may no longer suit it.
    pub problem_is_new: bool,
}

/// The link of the embed that the Share dialog offers.
pub fn embed_link(state: &State) -> Link {
    let mut link = state.link.clone();
    link.view.set("embed", "1");
    // Many runs wait for a click unless the link says otherwise.
    if state.shows_batch() && link.view.get("autoplay").is_none() {
        link.view.set("autoplay", "1");
    }
    state.embed_keys.iter().for_each(|(key, text)| link.view.set(key, text));
    link
}

impl State {
    pub fn options(&self) -> Options<'_> {
        Options(&self.link)
    }

    pub fn theme(&self) -> Theme {
        if self.options().dark().unwrap_or(self.surroundings.dark) { Theme::Dark } else { Theme::Light }
    }

    /// Whether the live view should load the solvers that are built for speed. Those built for size give
    /// the same bits and arrive sooner, and they keep up with a paced run.
    pub fn needs_speed(&self) -> bool {
        const LONGEST_PACED_RUN: u64 = 100_000;
        let budget = self.link.budget.or(self.live.race.as_ref().map(|race| race.definition.budget));
        self.options().speed() == Speed::Max || budget.is_some_and(|budget| budget > LONGEST_PACED_RUN)
    }

    pub fn in_view(&self) -> bool {
        !self.surroundings.out_of_view && !self.surroundings.off_stage
    }

    /// The value of `<html data-state>`.
    pub fn status(&self) -> &'static str {
        match self.options().view() {
            _ if self.error.is_some() => "error",
            _ if self.teaching.waiting.is_some() => "loading",
            View::Lessons if self.teaching.course.is_none() => "loading",
            _ if self.start_pending || self.code_waits() => "paused",
            View::Live => self.live.status(self.in_view()),
            View::Compare | View::Study => self.batch.status(),
            View::Lab => self.lab.status(),
            View::Class => self.class.status(),
            View::Lessons => "paused",
        }
    }

    /// Only a race that plays needs every frame.
    pub fn is_animated(&self) -> bool {
        let plays = self.options().view() == View::Live && self.status() == "running" && self.live.moving();
        plays && !self.is_covered()
    }

    /// Whether a modal dialog lies over the view. A race waits meanwhile, so that the dialog scrolls smoothly.
    pub fn is_covered(&self) -> bool {
        !matches!(self.overlay, Overlay::None | Overlay::Drawer)
    }

    pub fn shows_batch(&self) -> bool {
        matches!(self.options().view(), View::Compare | View::Study)
    }

    /// Whether the controls take several problems, noise levels and runs.
    pub fn takes_many_runs(&self) -> bool {
        matches!(self.options().view(), View::Compare | View::Class)
    }

    pub fn has_formula(&self) -> bool {
        self.link.problems.iter().any(|spec| spec.id == "formula")
    }

    /// The code of the user's algorithm, if the experiment has one.
    pub fn code(&self) -> Option<&str> {
        let listed = self.link.algorithms.iter().any(|spec| spec.id == custom::ID);
        let on_show = matches!(self.options().view(), View::Live | View::Compare);
        (listed && on_show).then(|| self.link.attachments.get("code").unwrap_or(TEMPLATE))
    }

    /// Nothing runs while this holds.
    pub fn code_waits(&self) -> bool {
        self.code().is_some_and(|code| self.own.allowed.as_deref() != Some(code))
    }

    /// What is wrong with the formula, and where if it has a place.
    pub fn formula_fault(&self) -> Option<(Option<Place>, &str)> {
        self.error.as_deref()?.strip_prefix("formula: ").map(Place::split_off)
    }

    /// Shows `text` with an Undo button, which sends `message`. The offer stands until it is taken, dismissed
    /// or replaced.
    pub(super) fn offer_undo(&mut self, text: String, message: Msg) {
        self.undo = Some(Undo { text, message });
    }

    /// Adds sentences to the notice that is shown.
    pub(super) fn add_notice(&mut self, sentences: impl IntoIterator<Item = String>) {
        let all: Vec<String> = self.notice.take().into_iter().chain(sentences).collect();
        self.notice = (!all.is_empty()).then(|| all.join(" "));
    }

    pub fn listed_metric(&self, id: &str) -> Option<&Listed> {
        LISTING.metrics.iter().find(|metric| metric.id == id)
    }

    pub fn metric_name<'a>(&'a self, id: &'a str) -> &'a str {
        let quantity = self.live.race.as_ref().and_then(|race| race.quantity(id));
        self.listed_metric(id).map_or(quantity.map_or(id, |quantity| &quantity.name), |metric| &metric.name)
    }
}
