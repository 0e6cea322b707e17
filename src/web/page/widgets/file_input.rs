//! Taking the user's files, by a button or by a drop. Each `bring` is handed the file input or the drop's data.

use js_sys::Array;
use wasm_bindgen::JsValue;

use super::events::{Listeners, Sender};
use crate::web::page::browser::dom::{El, property};

/// Dragged text is left to the browser, so that it can be dropped into a field.
pub fn take_drops(zone: &El, listeners: &mut Listeners, bring: impl Fn(&JsValue, Sender) + Clone + 'static) {
    for kind in ["dragover", "dragleave", "drop"] {
        let (marked, sender, bring) = (zone.clone(), listeners.sender, bring.clone());
        listeners.on(zone, kind, move |event| {
            let dragged = property(event, "dataTransfer");
            if Array::from(&property(&dragged, "types")).includes(&"Files".into(), 0) {
                event.prevent_default();
                marked.flag("data-dropping", kind == "dragover");
                if kind == "drop" {
                    bring(&dragged, sender);
                }
            }
            None
        });
    }
}

/// Adds a button that opens the browser's file dialog. `kind` is a flag of its file input, such as `multiple`,
/// or is empty for one file.
pub fn add_picker(
    parent: &El,
    text: &str,
    kind: &str,
    listeners: &mut Listeners,
    bring: impl Fn(&JsValue, Sender) + 'static,
) -> El {
    let picker = parent.add("input", "").set("type", "file").show(false);
    if !kind.is_empty() {
        picker.flag(kind, true);
    }
    let (button, clicked, sender) = (parent.add_button("import", text), picker.clone(), listeners.sender);
    listeners.on(&button, "click", move |_| {
        clicked.0.click();
        None
    });
    listeners.on(&picker.clone(), "change", move |_| {
        bring(&picker.0, sender);
        picker.set_value("");
        None
    });
    button
}
