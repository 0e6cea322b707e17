//! What surrounds every view: navigation, theme, messages, and the text shown when copying is blocked.

mod address;
mod qr_code;
mod share;
mod toast;

use self::address::full_page_address;
use crate::web::page::browser::dom::El;
use crate::web::page::state::{Msg, Overlay, State, View};
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::page::widgets::{Component, Parts};

pub fn mount(sender: Sender) -> Parts {
    vec![
        Box::new(Shell::mount(sender)),
        Box::new(share::Share::mount(sender)),
        Box::new(toast::Toast::mount(sender)),
    ]
}

struct Shell {
    _listeners: Listeners,
}

impl Shell {
    fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        for (_, id) in View::ALL {
            listeners.click(&El::by_id(&format!("go-{id}")), move || Msg::SetView("view", id.into()));
        }
        listeners.click(&El::by_id("open-drawer"), || Msg::Show(Overlay::Drawer));
        listeners.click(&El::by_id("open-share"), || Msg::Show(Overlay::Share));
        for id in ["close-drawer", "drawer-scrim", "close-text"] {
            listeners.click(&El::by_id(id), || Msg::Show(Overlay::None));
        }
        listeners.on(&El::by_id("text-dialog"), "cancel", |_| Some(Msg::Show(Overlay::None)));
        listeners.on(&El::by_id("setup"), "keydown", |event| {
            let key = wasm_bindgen::JsCast::dyn_ref::<web_sys::KeyboardEvent>(event)?.key();
            (key == "Escape").then_some(Msg::Show(Overlay::None))
        });
        listeners.click(&El::by_id("salvage"), || Msg::RepairLink);
        listeners.click(&El::by_id("dismiss-notice"), || Msg::Notice(None));
        for id in ["copy-link", "embed-copy-link"] {
            listeners.with_state(&El::by_id(id), "click", |state| {
                Some(Msg::Copy { title: "Link", text: full_page_address(&state.link) })
            });
        }
        Self { _listeners: listeners }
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
            }
        }
        root.set(
            "data-theme",
            if state.theme() == crate::report::chart::Theme::Dark { "dark" } else { "light" },
        )
        .flag("data-embed", options.embedded());
        let drawer_open = state.overlay == Overlay::Drawer;
        if root.0.has_attribute("data-drawer") != drawer_open {
            root.flag("data-drawer", drawer_open);
            El::by_id("open-drawer").state("aria-expanded", drawer_open);
            let _ = El::by_id(if drawer_open { "close-drawer" } else { "open-drawer" }).0.focus();
        }

        El::by_id("alert").show(state.error.is_some());
        El::by_id("alert-text").text(state.error.as_deref().unwrap_or_default());
        El::by_id("salvage").show(state.formula_fault().is_none());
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
