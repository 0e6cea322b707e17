//! Links within the page.

use crate::web::page::browser::dom::{self, El};
use crate::web::page::state::{BatchMsg, Msg};
use crate::web::page::widgets::events::Listeners;

/// A link within the page that is followed by a message, which works in any frame.
pub fn point_to(anchor: &El, fragment: &str) -> El {
    anchor.set("href", &format!("#{fragment}")).flag("data-visit", true)
}

/// Follows the links of [`point_to`] under `root`. A click with a modifier key is the browser's.
pub fn follow_links(listeners: &mut Listeners, root: &El) {
    listeners.on(root, "click", |event| {
        let held = |key: &str| dom::property(event, key).is_truthy();
        let anchor = El::target(event)?.0.closest("[data-visit]").ok()??;
        let fragment = anchor
            .get_attribute("href")
            .filter(|_| !["ctrlKey", "metaKey", "shiftKey"].into_iter().any(held))?;
        event.prevent_default();
        Some(Msg::Batch(BatchMsg::Visit(fragment[1..].into())))
    });
}
