//! The buttons that export, and those that import.

use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;

use crate::error::excerpt;
use crate::report::Format;
use crate::web::page::browser::dom::El;
use crate::web::page::browser::storage;
use crate::web::page::state::{BatchMsg, Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::page::widgets::file_input::{add_picker, take_drops};
use crate::web::protocol::batch::Export;

/// Each with whether a study has it too.
const EXPORTS: [(&str, Export, bool); 6] = [
    ("LaTeX", Export::Tables(Format::Latex), true),
    ("Markdown", Export::Tables(Format::Markdown), true),
    ("CSV", Export::Tables(Format::Csv), true),
    ("Runs (CSV)", Export::Runs, false),
    ("IOHanalyzer", Export::Iohanalyzer, false),
    ("Result (JSON)", Export::Result, true),
];

pub struct Files {
    exports: El,
    _listeners: Listeners,
}

impl Files {
    pub fn mount(parent: &El, drop_zone: &El, is_study: bool, sender: Sender) -> Self {
        let (row, mut listeners) = (parent.add("div", "files"), Listeners::new(sender));
        let exports = row.add("div", "exports").set("role", "group").set("aria-label", "Export");
        exports.add("span", "").set("aria-hidden", "true").text("Export");
        for (name, export, _) in EXPORTS.into_iter().filter(|(_, _, for_studies)| *for_studies || !is_study) {
            listeners.click(&exports.add_button("", name), move || Msg::Batch(BatchMsg::Export(export)));
        }
        let pickers = row.add("div", "pickers");
        if is_study {
            add_picker(&pickers, "Open a saved result…", "multiple", &mut listeners, bring);
        } else {
            add_picker(&pickers, "Import…", "multiple", &mut listeners, bring).set(
                "title",
                "Or drop it here: a saved result, another tool's table, a front, or a ZIP of fronts",
            );
            add_picker(&pickers, "Folder of fronts…", "webkitdirectory", &mut listeners, bring).set(
                "title",
                "One file for each run of your algorithm. Evoscope scores them by its own definitions",
            );
        }
        take_drops(drop_zone, &mut listeners, bring);
        Self { exports, _listeners: listeners }
    }
}

impl Component for Files {
    fn render(&mut self, state: &State) {
        let batch = &state.batch;
        self.exports
            .show(batch.shown.is_some() && (batch.progress.finished > 0 || !batch.imports.files.is_empty()));
    }
}

/// Imports what a file input or a drop holds, in its order.
fn bring(holder: &JsValue, sender: Sender) {
    let keeping = storage::keep_uploads(holder);
    spawn_local(async move {
        let mut faults = Vec::new();
        for (name, kept) in keeping.await {
            match kept {
                Ok(id) => sender.send(Msg::Batch(BatchMsg::File { id, name, answers: Vec::new() })),
                Err(fault) => faults.push(format!("{} was not imported: {fault}.", excerpt(&name))),
            }
        }
        if !faults.is_empty() {
            sender.send(Msg::Notice(Some(faults.join(" "))));
        }
    });
}
