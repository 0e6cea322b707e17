//! Exports, and imports by button or by drop.

use js_sys::{Array, Function, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use crate::error::{Error, Result, excerpt, refuse};
use crate::report::Format;
use crate::sheet;
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::browser::host;
use crate::web::page::state::BatchMsg;
use crate::web::page::state::{Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::protocol::batch::Export;

const LARGEST_FILE: f64 = 400e6;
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
    imports: El,
    list: El,
    switches: [El; 2],
    built: Built<Vec<String>>,
    list_listeners: Listeners,
    is_study: bool,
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
        let picker = row.add("input", "").set("type", "file").flag("multiple", true).show(false);
        let button = row.add_button("import", if is_study { "Open a saved result…" } else { "Import…" });
        button.set("title", "Or drop a file here: a saved result, rows of problem,algorithm,run,value, jMetal's summary, or a front");
        let (clicked, chosen) = (picker.clone(), picker.clone());
        listeners.on(&button, "click", move |_| {
            clicked.0.click();
            None
        });
        listeners.on(&picker, "change", move |_| {
            read_files(&chosen.0, sender);
            chosen.set_value("");
            None
        });
        for kind in ["dragover", "dragleave", "drop"] {
            let zone = drop_zone.clone();
            listeners.on(drop_zone, kind, move |event| {
                event.prevent_default();
                zone.flag("data-dropping", kind == "dragover");
                (kind == "drop").then(|| read_files(&property(event, "dataTransfer"), sender));
                None
            });
        }
        let imports = parent.add("div", "imports");
        let list = imports.add("ul", "").set("aria-label", "Imported files");
        let mut switch = |text, message: fn(bool) -> BatchMsg| {
            let label = imports.add("label", "choice");
            let input = label.add("input", "").set("type", "checkbox");
            label.add("span", "").text(text);
            listeners.change(&input, move |value| Msg::Batch(message(value == "on")));
            input
        };
        let switches = [
            switch("Only imported runs", BatchMsg::OnlyImports),
            switch("Larger imported values are better", BatchMsg::Maximize),
        ];
        Self {
            exports,
            imports,
            list,
            switches,
            built: Built::default(),
            list_listeners: Listeners::new(sender),
            is_study,
            _listeners: listeners,
        }
    }
}

impl Component for Files {
    fn render(&mut self, state: &State) {
        let batch = &state.batch;
        self.exports.show(batch.shown.is_some() && (batch.progress.finished > 0 || !batch.files.is_empty()));
        let names: Vec<String> =
            batch.files.iter().filter(|file| !file.is_saved_result()).map(|file| file.name.clone()).collect();
        self.imports.show(!names.is_empty() && !self.is_study);
        self.switches
            .iter()
            .zip([batch.only_imports, batch.maximize])
            .for_each(|(switch, on)| switch.set_checked(on));
        if self.built.outdated_by(names.clone()) {
            self.list.clear();
            self.list_listeners.clear();
            for name in names {
                let item = self.list.add("li", "");
                item.add("span", "").text(&name);
                let remove = item.add_button("icon remove", "").set("aria-label", &format!("Remove {name}"));
                self.list_listeners.click(&remove, move || Msg::Batch(BatchMsg::RemoveFile(name.clone())));
            }
        }
    }
}

fn property(object: &JsValue, name: &str) -> JsValue {
    Reflect::get(object, &name.into()).unwrap_or_default()
}

/// Reads the `files` of a file input or a drop, in their order.
fn read_files(holder: &JsValue, sender: Sender) {
    let list = property(holder, "files");
    let files = if list.is_truthy() { Array::from(&list) } else { Array::new() };
    spawn_local(async move {
        for file in files {
            let name = property(&file, "name").as_string().unwrap_or_default();
            sender.send(match text_of(&file).await {
                Ok(text) => Msg::Batch(BatchMsg::File { name, text }),
                Err(error) => Msg::Notice(Some(format!("{} was not imported: {error}.", excerpt(&name)))),
            });
        }
    });
}

async fn text_of(file: &JsValue) -> Result<String> {
    if property(file, "size").as_f64().is_some_and(|size| size > LARGEST_FILE) {
        refuse!("it is larger than the limit of {} MB", LARGEST_FILE / 1e6);
    }
    let failed = |error| Error::new(host::describe(&error));
    let reading = property(file, "arrayBuffer").unchecked_into::<Function>().call0(file).map_err(failed)?;
    let buffer = JsFuture::from(reading.unchecked_into::<js_sys::Promise>()).await.map_err(failed)?;
    sheet::decode(&Uint8Array::new(&buffer).to_vec())
}
