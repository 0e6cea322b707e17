//! Says before the runs that their results would not fit in memory, and offers to keep less.

use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{BatchMsg, Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

pub struct MemoryWarning {
    banner: El,
    /// Says what is left out, once less is kept.
    note: El,
    left_out: El,
    built: Built<Option<String>>,
    button_listeners: Listeners,
    _listeners: Listeners,
}

impl MemoryWarning {
    pub fn mount(parent: &El, sender: Sender) -> Self {
        let (banner, note) = (parent.add("div", "banner memory"), parent.add("p", "note kept"));
        let (left_out, mut listeners) = (note.add("span", ""), Listeners::new(sender));
        listeners.click(&note.add_button("link", "Keep everything"), || Msg::SetView("keep", String::new()));
        let button_listeners = Listeners::new(sender);
        Self { banner, note, left_out, built: Built::default(), button_listeners, _listeners: listeners }
    }
}

impl Component for MemoryWarning {
    fn render(&mut self, state: &State) {
        let left_out = match state.batch.keep.to_ascii_lowercase().as_str() {
            "objectives" => "The solutions' variables are not kept. ",
            "scores" => "Solutions and histories are not kept, so there are no fronts or curves. ",
            _ => "",
        };
        self.left_out.text(left_out);
        self.note.show(!left_out.is_empty());
        let excess = state.batch.excess();
        self.banner.show(excess.is_some());
        if !self.built.outdated_by(excess.map(|excess| excess.sentence.clone())) {
            return;
        }
        self.banner.clear();
        self.button_listeners.clear();
        let Some(excess) = excess else { return };
        self.banner.add("p", "").set("role", "status").text(&excess.sentence);
        let last_resort = ("all".into(), "Run all the same".into());
        for (place, (keep, text)) in excess.remedies.iter().cloned().chain([last_resort]).enumerate() {
            let button =
                self.banner.add_button(if place == 0 && keep != "all" { "primary" } else { "" }, &text);
            let sender = self.button_listeners.sender;
            self.button_listeners.click(&button, move || {
                sender.send(Msg::SetView("keep", keep.clone()));
                Msg::Batch(BatchMsg::Start)
            });
        }
    }
}
