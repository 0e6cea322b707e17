//! A component builds its elements once in `mount`, and patches them from the state in `render`.
//! Components send messages and never call one another.

use super::events::Sender;
use crate::web::page::state::{State, View};

pub trait Component {
    fn render(&mut self, state: &State);
}

/// Components that are rendered in their order.
pub type Parts = Vec<Box<dyn Component>>;

impl Component for Parts {
    fn render(&mut self, state: &State) {
        self.iter_mut().for_each(|part| part.render(state));
    }
}

/// A view that is built when it first opens, and rendered only while it is open.
pub struct LazyView {
    view: View,
    sender: Sender,
    mount: fn(Sender) -> Parts,
    parts: Option<Parts>,
}

impl LazyView {
    pub fn new(view: View, sender: Sender, mount: fn(Sender) -> Parts) -> Self {
        Self { view, sender, mount, parts: None }
    }
}

impl Component for LazyView {
    fn render(&mut self, state: &State) {
        if state.options().view() == self.view {
            self.parts.get_or_insert_with(|| (self.mount)(self.sender)).render(state);
        }
    }
}
