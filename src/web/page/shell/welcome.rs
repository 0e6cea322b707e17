//! What a first visitor sees above the opening race: what this is, and the ways in.

use crate::web::page::browser::dom::El;
use crate::web::page::state::{Msg, State, View};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

pub struct Welcome {
    _listeners: Listeners,
}

impl Welcome {
    pub fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        for (way, view) in [("learn", "lessons"), ("compare", "compare"), ("check", "study")] {
            listeners.click(&El::by_id(&format!("way-{way}")), move || Msg::Open(view));
        }
        listeners.click(&El::by_id("way-solve"), || Msg::SolveOwnProblem);
        listeners.click(&El::by_id("close-welcome"), || Msg::CloseWelcome);
        Self { _listeners: listeners }
    }
}

impl Component for Welcome {
    fn render(&mut self, state: &State) {
        let shown = state.welcomes && state.options().view() == View::Live && !state.options().embedded();
        let loses_focus = !shown && El::by_id("welcome").matches(":focus-within");
        El::root().flag("data-welcome", shown);
        if loses_focus {
            El::by_id(&format!("go-{}", state.options().view().id())).focus();
        }
    }
}
