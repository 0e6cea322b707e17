//! The Lab's formula, and the buttons that add rows or take them out.

use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;

use crate::problem::formula::Place;
use crate::web::page::browser::dom::El;
use crate::web::page::browser::storage;
use crate::web::page::setup::editor::Editor;
use crate::web::page::state::{LAB_EDITOR, LabMsg, Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::page::widgets::file_input::take_drops;
use crate::web::protocol::lab::Task;

pub struct Controls {
    editor: Editor,
    _listeners: Listeners,
}

fn task(task: Task) -> Msg {
    Msg::Lab(LabMsg::Do(task))
}

/// Adds the rows of the file in a drop or a file input.
fn import(holder: &JsValue, sender: Sender) {
    let reading = storage::first_file(holder);
    spawn_local(async move {
        match reading.await {
            Some((_, Ok(bytes))) => sender.send(task(Task::Import(bytes))),
            Some((name, Err(fault))) => {
                sender.send(Msg::Lab(LabMsg::Failed(format!("{name} was not read: {fault}"))))
            }
            None => {}
        }
    });
}

impl Controls {
    pub fn mount(sender: Sender) -> Self {
        let (mut listeners, formula) = (Listeners::new(sender), |text| Msg::Lab(LabMsg::Formula(text)));
        let label = "Variables and measured values";
        let editor = Editor::mount(&El::by_id("lab-editor"), LAB_EDITOR, label, "#", &mut listeners, formula);
        listeners.change(&editor.field, formula);
        listeners.with_state(&El::by_id("lab-apply"), "click", move |state| {
            Some(formula(state.editor_text(LAB_EDITOR).into()))
        });
        listeners.single_click(&El::by_id("lab-suggest"), || {
            task(Task::Suggest(El::by_id("lab-count").value().trim().parse().unwrap_or(0)))
        });
        listeners.single_click(&El::by_id("lab-add"), || Msg::Lab(LabMsg::AddRow));
        listeners.single_click(&El::by_id("lab-save"), || task(Task::Export));
        listeners.single_click(&El::by_id("lab-add-pasted"), || {
            task(Task::Import(El::by_id("lab-pasted").value().into()))
        });
        listeners.on(&El::by_id("lab-open"), "click", |_| {
            El::by_id("lab-file").set_value("");
            El::by_id("lab-file").0.click();
            None
        });
        listeners.on(&El::by_id("lab-file"), "change", move |_| {
            import(&El::by_id("lab-file").0, sender);
            None
        });
        take_drops(&El::by_id("lab-view"), &mut listeners, import);
        Self { editor, _listeners: listeners }
    }
}

impl Component for Controls {
    fn render(&mut self, state: &State) {
        let (lab, sent, draft) = (&state.lab, state.sent_text(LAB_EDITOR), state.editor_text(LAB_EDITOR));
        self.editor.render(sent, draft, lab.formula_fault.as_deref().map(Place::split_off));
        El::by_id("lab-apply").state("aria-disabled", sent == draft);
        El::by_id("lab-suggest").state("aria-disabled", lab.is_busy());
        let (text, failed) = &lab.outcome;
        El::by_id("lab-outcome")
            .text(if lab.is_busy() { "Working…" } else { text })
            .flag("data-fault", *failed);
        El::by_id("lab-unkept").show(lab.unkept);
    }
}
