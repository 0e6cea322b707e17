//! The components of the compare view and the study pages.

mod choices;
mod figure_card;
mod files;
mod report;
mod run_bar;
mod studies;
mod table;

use super::BatchMsg;
use crate::web::page::components::Component;
use crate::web::page::dom::{El, Listeners};
use crate::web::page::state::{Msg, State, View};

/// Each view's parts are built when it first opens.
#[derive(Default)]
pub struct BatchView {
    compare: Vec<Box<dyn Component>>,
    study: Vec<Box<dyn Component>>,
}

impl Component for BatchView {
    fn render(&mut self, state: &State) {
        let (parts, id) = match state.options().view() {
            View::Compare => (&mut self.compare, "compare-view"),
            View::Study => (&mut self.study, "study-view"),
            View::Live | View::Lessons => return,
        };
        if parts.is_empty() {
            let (root, is_study) = (El::by_id(id), state.options().view() == View::Study);
            if is_study {
                parts.push(Box::new(studies::Studies::mount(&root)));
            }
            parts.push(Box::new(run_bar::RunBar::mount(&root)));
            let tools = root.add("div", "batch-tools");
            if !is_study {
                parts.push(Box::new(choices::Choices::mount(&tools)));
            }
            parts.push(Box::new(files::Files::mount(&tools, &root, is_study)));
            parts.push(Box::new(report::ReportView::mount(&root)));
        }
        parts.iter_mut().for_each(|part| part.render(state));
    }
}

/// A menu or a field with its name above it.
fn labelled(parent: &El, name: &str, tag: &str) -> El {
    let label = parent.add("label", "stacked");
    label.add("span", "").text(name);
    label.add(tag, "")
}

/// A link within the page that is followed by a message, which works in any frame.
fn point_to(anchor: &El, fragment: &str) -> El {
    anchor.set("href", &format!("#{fragment}")).flag("data-visit", true)
}

/// Follows the links of [`point_to`] under `root`. A click with a modifier key is the browser's.
fn follow_links(listeners: &mut Listeners, root: &El) {
    listeners.on(root, "click", |event| {
        let held = |key: &str| js_sys::Reflect::get(event, &key.into()).is_ok_and(|held| held.is_truthy());
        let anchor = El::target(event)?.0.closest("[data-visit]").ok()??;
        let fragment = anchor
            .get_attribute("href")
            .filter(|_| !["ctrlKey", "metaKey", "shiftKey"].into_iter().any(held))?;
        event.prevent_default();
        Some(Msg::Batch(BatchMsg::Visit(fragment[1..].into())))
    });
}
