//! What surrounds every view: navigation, theme, messages, and the text shown when copying is blocked.

mod address;
mod drawer;
mod embed_controls;
mod embed_offer;
mod qr_code;
mod share;
mod toast;
mod welcome;

use self::address::{copy_link, full_page_address};
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{Msg, Overlay, State, View};
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::page::widgets::{Component, Parts};

pub fn mount(sender: Sender) -> Parts {
    vec![
        Box::new(Shell::mount(sender)),
        Box::new(welcome::Welcome::mount(sender)),
        Box::new(drawer::Drawer::mount(sender)),
        Box::new(embed_controls::EmbedControls::mount(sender)),
        Box::new(share::Share::mount(sender)),
        Box::new(toast::Toast::mount(sender)),
    ]
}

struct Shell {
    /// A new view or lesson opens at its top.
    place: Built<(View, String)>,
    _listeners: Listeners,
}

impl Shell {
    fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        for (_, id) in View::ALL {
            listeners.click(&El::by_id(&format!("go-{id}")), move || Msg::Open(id));
        }
        listeners.click(&El::by_id("open-share"), || Msg::Show(Overlay::Share));
        for id in ["share", "qr-dialog", "picker", "text-dialog"] {
            let dialog = El::by_id(id);
            listeners.on(&dialog, "cancel", |_| Some(Msg::Show(Overlay::None)));
            if let Some(cross) = dialog.find(".dialog-head button") {
                listeners.click(&cross, || Msg::Show(Overlay::None));
            }
        }
        listeners.click(&El::by_id("repair-link"), || Msg::RepairLink);
        listeners.click(&El::by_id("dismiss-notice"), || Msg::Notice(None));
        for id in ["copy-link", "embed-copy-link"] {
            listeners.with_state(&El::by_id(id), "click", |state| Some(copy_link(state)));
        }
        Self { place: Built::default(), _listeners: listeners }
    }
}

impl Component for Shell {
    fn render(&mut self, state: &State) {
        let (options, root) = (state.options(), El::root());
        for (view, id) in View::ALL {
            let current = view == options.view();
            El::by_id(&format!("go-{id}")).attribute("aria-current", current.then_some("page"));
            El::by_id(&format!("{id}-view")).show(current);
            if current {
                root.set("data-view", id);
                let page = El::by_id(&format!("go-{id}")).0.get_attribute("data-manual");
                El::by_id("open-manual").set("href", page.as_deref().unwrap_or("manual/index.html"));
            }
        }
        root.set(
            "data-theme",
            if state.theme() == crate::report::chart::Theme::Dark { "dark" } else { "light" },
        )
        .flag("data-embed", options.embedded());
        let view = El::by_id(&format!("{}-view", options.view().id()));
        let top = view.find(":scope > *");
        let [controls_before, caption_before] = match options.view() {
            View::Live => ["explainer", "below"].map(|id| Some(El::by_id(id))),
            _ => [top.clone(), top],
        };
        El::by_id("caption").move_into(&view, caption_before.as_ref());
        El::by_id("embed-controls").move_into(&view, controls_before.as_ref());
        if self.place.outdated_by((options.view(), options.text("lesson").into())) {
            root.find("main").inspect(|main| main.0.set_scroll_top(0));
        }

        El::by_id("alert").show(state.error.is_some());
        El::by_id("alert-text").text(state.error.as_deref().unwrap_or_default());
        El::by_id("repair-link").show(state.formula_fault().is_none());
        El::by_id("notice").show(state.notice.is_some());
        El::by_id("notice-text").text(state.notice.as_deref().unwrap_or_default());
        El::by_id("caption").text(options.text("caption")).show(!options.text("caption").is_empty());
        if options.embedded() {
            El::by_id("open-full").set("href", &full_page_address(&state.link));
        }

        let dialog = El::by_id("text-dialog");
        if let (Overlay::Text { title, text }, false) = (&state.overlay, dialog.is("open")) {
            El::by_id("text-title").text(title);
            El::by_id("text-body").set_value(text);
        }
        dialog.show_modal(matches!(state.overlay, Overlay::Text { .. }));
    }
}
