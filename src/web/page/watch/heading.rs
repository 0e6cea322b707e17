//! What is being watched, with the way to a comparison of it, or back to the one that it came from.

use crate::experiment::Link;
use crate::problem::discrete::Depiction;
use crate::report::counted;
use crate::web::page::browser::dom::El;
use crate::web::page::state::{List, Msg, Options, State, View};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::entries::chosen_entry;
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::protocol::RaceInfo;

pub struct Heading {
    _listeners: Listeners,
}

impl Heading {
    pub fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        listeners.with_state(&El::by_id("back-to-table"), "click", |state| {
            Some(Msg::Visit(state.origin()?.into()))
        });
        listeners.click(&El::by_id("compare-these"), || Msg::SetView("view", "compare".into()));
        Self { _listeners: listeners }
    }
}

fn size_in_words(race: &RaceInfo) -> String {
    let space = &race.definition.space;
    match race.depiction {
        Some(Depiction::Tour(_)) => counted(space.dimension(), "town"),
        Some(Depiction::Board) => counted(space.dimension(), "queen"),
        Some(Depiction::Fit { .. }) => format!("trees of up to {} nodes", space.dimension()),
        None => counted(space.dimension(), "variable"),
    }
}

impl Component for Heading {
    fn render(&mut self, state: &State) {
        let (origin, embedded) = (state.origin(), state.options().embedded());
        El::by_id("heading").show(state.error.is_none() && (!embedded || origin.is_some()));
        El::by_id("compare-these").show(origin.is_none());
        let is_study = origin.is_some_and(|origin| Options(&Link::read(origin).link).view() == View::Study);
        El::by_id("back-to-table").show(origin.is_some()).text(if is_study {
            "← Back to the study"
        } else {
            "← Back to the comparison"
        });
        let race = state.live.race.as_deref();
        let noise = state.link.noises.first().map(ToString::to_string).filter(|noise| noise != "0");
        let facts = [race.map(size_in_words), noise.map(|noise| format!("noise {noise}"))];
        El::by_id("problem-name")
            .text(chosen_entry(state, List::Problems, 0).map_or("", |entry| &entry.name));
        El::by_id("problem-facts").text(&facts.into_iter().flatten().collect::<Vec<_>>().join(", "));
    }
}
