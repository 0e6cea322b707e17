//! Brief confirmations, and the offer to undo what destroyed work.

use crate::web::page::browser::dom::{self, El};
use crate::web::page::state::{Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

pub struct Toast {
    _listeners: Listeners,
}

impl Toast {
    pub fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        listeners.click(&El::by_id("undo"), || Msg::Undo);
        listeners.click(&El::by_id("dismiss-undo"), || Msg::DismissUndo);
        listeners.on(&El::root(), "keydown", |event| {
            let key = dom::key_event(event).filter(|key| key.ctrl_key() || key.meta_key())?;
            // A text field has an undo of its own.
            let is_typing = El::target(event)?.matches("textarea, input[type=text]");
            (key.key() == "z" && !is_typing).then_some(Msg::Undo)
        });
        Self { _listeners: listeners }
    }
}

impl Component for Toast {
    fn render(&mut self, state: &State) {
        // Nothing outside an open dialog or drawer can be reached.
        let holders = ["dialog[open]", "[data-drawer] #setup", "main"];
        if let Some(holder) = holders.into_iter().find_map(|selector| El::root().find(selector)) {
            El::by_id("toasts").move_into(&holder, None);
        }
        El::by_id("toast").text(state.toast.as_deref().unwrap_or_default());
        El::by_id("undo-text").text(state.undo.as_ref().map_or("", |undo| &undo.text));
        El::by_id("undo-buttons").show(state.undo.is_some());
    }
}
