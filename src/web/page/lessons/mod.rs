//! The course's cards, the panel of the lesson that is open, and the editor of a lecturer's own.

mod cards;
mod editor;
mod panel;

use super::state::View;
use super::widgets::events::Sender;
use super::widgets::{LazyView, Parts};

pub fn mount(sender: Sender) -> Parts {
    vec![
        Box::new(LazyView::new(View::Lessons, sender, |sender| vec![Box::new(cards::Cards::mount(sender))])),
        Box::new(panel::Panel::mount(sender)),
        Box::new(editor::Editor::mount(sender)),
    ]
}
