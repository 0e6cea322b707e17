//! The button that runs the class, and the table of its race.

use crate::catalog::Spec;
use crate::error::listed;
use crate::experiment::Link;
use crate::report::counted;
use crate::web::page::browser::dom::{self, Built, El};
use crate::web::page::state::{ClassMsg, Effect, Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::batch::TableCard;
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::page::widgets::grouped;
use crate::web::protocol::class::REMARK;

pub struct Results {
    table: TableCard,
    /// The table on show, as CSV.
    shown: Built<String>,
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

/// What every submission is to do. On a phone the controls that say so are out of sight.
fn task(link: &Link) -> String {
    let names = |specs: &[Spec]| listed(specs.iter().map(Spec::to_string));
    let mut text = format!("Each makes {}", counted(link.runs as usize, "run"));
    text.extend(link.budget.map(|budget| format!(" of {} evaluations", grouped(budget))));
    text += &format!(" on {}", names(&link.problems));
    text.extend((!link.noises.is_empty()).then(|| format!(", with noise {}", names(&link.noises))));
    text + ". You can change that in the controls."
}

impl Component for Results {
    fn render(&mut self, state: &State) {
        let (class, race) = (&state.class, state.class.race.as_ref());
        El::by_id("class-race").show(!class.submissions.is_empty());
        El::by_id("class-task").text(&task(&state.link));
        let run_all = format!("Run {}", counted(class.submissions.len(), "submission"));
        let (action, status) = match race.map(|race| (race.running, race.next_name())) {
            None => (run_all.as_str(), "No code runs until you click.".into()),
            Some((true, name)) => ("Stop", format!("Running {}", name.unwrap_or_default())),
            Some((false, Some(name))) => ("Run the rest", format!("{name} is next.")),
            Some((false, None)) => ("Run again", "The race is over.".into()),
        };
        El::by_id("run-class").text(action);
        El::by_id("class-status").text(&status);
        El::by_id("class-seconds").follow_value(&class.seconds.to_string());
        let (over, all) = race.map_or((0, 0), |race| race.progress());
        El::by_id("class-progress").set("max", &all.max(1).to_string()).set("value", &over.to_string());
        let ranking = race.and_then(|race| race.ranking.as_ref());
        El::by_id("save-class").show(ranking.is_some());
        let holder = El::by_id("class-table").show(ranking.is_some());
        if let Some(ranking) = ranking.filter(|ranking| self.shown.outdated_by(ranking.csv.clone())) {
            holder.flag("data-remarks", ranking.table.columns.last().is_some_and(|last| last == REMARK));
            self.table.render(&ranking.table);
        }
    }
}
