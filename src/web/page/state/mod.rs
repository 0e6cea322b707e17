//! The page's one state. Events become a [`Msg`]; `update` changes the state and returns effects.
//! Nothing here touches the browser.

mod edit;
mod fitting;
mod live;
mod options;
mod own_work;
mod ranges;
#[cfg(test)]
mod tests;
mod update;

use std::rc::Rc;

pub use edit::{Edit, List, level_of, noise_model};
pub use live::{Live, LiveMsg, SolutionId, Sorting};
pub use options::{EMBED_CONTROLS, Options, Speed, Values, View};

pub use own_work::{OwnMsg, TEMPLATE};

pub(super) use update::sentence;

use super::compare::{Batch, BatchEffect, BatchMsg};
use crate::experiment::Link;
use crate::experiment::listing::{Listed, Listing};
use crate::report::chart::Theme;
use crate::web::protocol::{Reply, Request};

#[derive(Default)]
pub struct State {
    pub link: Link,
    pub listing: Option<Rc<Listing>>,
    pub live: Live,
    pub batch: Batch,
    /// Why nothing runs.
    pub error: Option<String>,
    /// Worth saying, but the run goes on.
    pub notice: Option<String>,
    /// A brief confirmation.
    pub toast: Option<String>,
    pub surroundings: Surroundings,
    pub overlay: Overlay,
    /// View keys chosen in the Share dialog, for the embed alone.
    embed_keys: Vec<(&'static str, String)>,
    /// Whether the experiment is yet to be started, because the page was out of view.
    start_pending: bool,
    result_wanted: Vec<ResultUse>,
    result_asked: bool,
    /// The slider whose last move made the newest history entry.
    sliding: Option<&'static str>,
    worker_deaths: u32,
    own: own_work::OwnWork,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Surroundings {
    pub framed: bool,
    /// Scrolled out of view in the host page.
    pub out_of_view: bool,
    /// On a slide that is not showing.
    pub off_stage: bool,
    pub dark: bool,
    pub reduced_motion: bool,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Overlay {
    #[default]
    None,
    /// The controls, on a narrow screen.
    Drawer,
    Share,
    /// The link's QR code, as large as the screen allows.
    QrCode,
    /// Selectable text, for where the clipboard or downloads are blocked.
    Text {
        title: String,
        text: String,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ResultUse {
    Publish,
    Save,
}

pub enum Msg {
    /// The address changed, or the page has just opened.
    Navigated(String),
    /// Go to this fragment, as a new history entry.
    Visit(String),
    Edit(Edit),
    /// A key that only affects the view; an empty text removes it.
    SetView(&'static str, String),
    /// The same for the embed that the Share dialog offers.
    SetEmbed(&'static str, String),
    /// Run the parts of a faulty link that are right.
    RepairLink,
    Live(LiveMsg),
    Own(OwnMsg),
    Batch(BatchMsg),
    Worker(Reply),
    Surroundings(Surroundings),
    Show(Overlay),
    Notice(Option<String>),
    Toast(Option<String>),
    WantResult(ResultUse),
    Copy {
        title: &'static str,
        text: String,
    },
    Save {
        name: String,
        text: String,
    },
    /// An element changed its size.
    Repaint,
}

#[derive(Debug, PartialEq)]
pub enum Effect {
    Ask(Request),
    Batch(BatchEffect),
    /// Forget whatever the worker was asked; no reply to it will come.
    Abandon,
    /// From now on, workers hold this code of the user's and run in a sandbox.
    AllowCode(Option<String>),
    WriteLink {
        fragment: String,
        new_entry: bool,
    },
    /// Hands the result, as JSON, to the page's API.
    Publish(String),
    Copy {
        title: &'static str,
        text: String,
    },
    Save {
        name: String,
        text: String,
    },
}

/// The link of the embed that the Share dialog offers.
pub fn embed_link(state: &State) -> Link {
    let mut link = state.link.clone();
    link.view.set("embed", "1");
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
            _ if self.start_pending || self.code_waits() => "paused",
            View::Live => self.live.status(self.in_view()),
            View::Compare | View::Study => self.batch.status(),
            _ if self.listing.is_none() => "loading",
            _ => "paused",
        }
    }

    pub fn listed_metric(&self, id: &str) -> Option<&Listed> {
        self.listing.as_ref()?.metrics.iter().find(|metric| metric.id == id)
    }

    pub fn metric_name<'a>(&'a self, id: &'a str) -> &'a str {
        self.listed_metric(id).map_or(id, |metric| &metric.name)
    }
}
