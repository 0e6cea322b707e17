//! The button that runs the class, and the table of its race.

use crate::report::counted;
use crate::web::page::browser::dom::{self, Built, El};
use crate::web::page::state::{ClassMsg, Effect, Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::batch::TableCard;
use crate::web::page::widgets::events::{Listeners, Sender};

pub struct Results {
    table: TableCard,
    shown: Built<Option<usize>>,
    _listeners: Listeners,
}

impl Results {
    pub fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        listeners.on(&El::by_id("run-class"), "click", move |event| {
            if dom::click_count(event) < 2 {
                sender.send_with(|state| {
                    Some(Msg::Class(if state.class.is_running() { ClassMsg::Stop } else { ClassMsg::Run }))
                });
            }
            None
        });
        listeners.change(&El::by_id("class-seconds"), |seconds| {
            seconds.parse().map_or(Msg::Repaint, |seconds| Msg::Class(ClassMsg::Seconds(seconds)))
        });
        listeners.with_state(&El::by_id("save-class"), "click", |state| {
            let text = state.class.race.as_ref()?.ranking.as_ref()?.csv.clone();
            Some(Msg::Perform(Effect::Save { name: "evoscope-class.csv".into(), text }))
        });
        Self {
            table: TableCard::mount(&El::by_id("class-table")),
            shown: Built::default(),
            _listeners: listeners,
        }
    }
}

impl Component for Results {
    fn render(&mut self, state: &State) {
        let (class, race) = (&state.class, state.class.race.as_ref());
        El::by_id("class-race").show(!class.submissions.is_empty());
        let run = format!("Run {}", counted(class.submissions.len(), "submission"));
        El::by_id("run-class").text(if class.is_running() { "Stop" } else { &run });
        El::by_id("class-seconds").follow_value(&class.seconds.to_string());
        let (name, over, all) = race.map_or((None, 0, 0), |race| race.progress());
        El::by_id("class-progress").set("max", &all.max(1).to_string()).set("value", &over.to_string());
        El::by_id("class-status").text(&match (race, name) {
            (None, _) => "No code runs until you click.".into(),
            (Some(race), Some(name)) => {
                format!("{} {name}", if race.running { "Running" } else { "Stopped at" })
            }
            (Some(_), None) => "The race is over.".into(),
        });
        let ranking = race.and_then(|race| race.ranking.as_ref());
        ["class-table", "save-class"].iter().for_each(|id| drop(El::by_id(id).show(ranking.is_some())));
        if self.shown.outdated_by(race.map(|race| race.rankings)) {
            ranking.iter().for_each(|ranking| self.table.render(&ranking.table));
        }
    }
}
