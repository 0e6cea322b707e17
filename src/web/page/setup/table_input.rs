//! Brings a table into the formula's editor: by a paste, a drop or a button.

use js_sys::Function;
use wasm_bindgen::{JsCast, JsValue};
use wasm_bindgen_futures::spawn_local;

use crate::error::excerpt;
use crate::web::page::browser::dom::{El, property};
use crate::web::page::browser::storage;
use crate::web::page::browser::worker_handle::WorkerHandle;
use crate::web::page::state::{Msg, OwnMsg};
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::page::widgets::file_input::{add_picker, take_drops};
use crate::web::protocol::{Reply, Request};

/// `field` is the editor's text area. The button goes into `parent`.
pub fn mount(parent: &El, field: &El, listeners: &mut Listeners) {
    let sender = listeners.sender;
    let editor = field.clone();
    let take = move |holder: &JsValue, sender: Sender| bring(holder, &editor, sender);
    add_picker(parent, "Add a table…", "", listeners, take.clone())
        .set("title", "Or drop a CSV file on the editor, or paste cells into it");
    take_drops(field, listeners, take);
    let editor = field.clone();
    listeners.on(field, "paste", move |event| {
        let clipboard = property(event, "clipboardData");
        let read: Function = property(&clipboard, "getData").unchecked_into();
        let pasted = read.call1(&clipboard, &"text/plain".into()).ok()?.as_string()?;
        let caret = property(&editor.0, "selectionStart").as_f64()? as usize;
        let before = js_sys::JsString::from(editor.value()).slice(0, caret as u32).as_string()?;
        if is_table(&pasted) && !awaits_data(&before) {
            event.prevent_default();
            add("What you pasted".into(), pasted.into_bytes(), &editor, sender);
        }
        None
    });
}

/// Names above rows with numbers, and nothing of a formula.
fn is_table(text: &str) -> bool {
    let mut lines = text.lines().filter(|line| !line.trim().is_empty());
    let has_names = lines
        .next()
        .is_some_and(|header| header.contains(char::is_alphabetic) && !header.contains(['=', '#']));
    let is_number = |cell: &str| {
        cell.contains(|c: char| c.is_ascii_digit())
            && cell.chars().all(|c| c.is_ascii_digit() || "+-−.eE\"".contains(c))
    };
    let is_statement = |line: &str| {
        let first = line.split(' ').next().unwrap_or_default().trim();
        ["var", "let", "minimize", "maximize", "table", "end"].contains(&first)
            || line.contains(['=', '<', '>', '^', '*'])
    };
    let rows = Vec::from_iter(lines);
    let with_numbers = rows.iter().filter(|row| row.split([' ', '\t', ',', ';']).any(is_number)).count();
    let is_formula =
        rows.iter().copied().any(is_statement) || text.starts_with("var ") || text.starts_with("table");
    has_names && with_numbers > 1 && 2 * with_numbers > rows.len() && !is_formula
}

/// Whether the text so far has opened a table or a list, where the user means the paste to go.
fn awaits_data(before: &str) -> bool {
    let last_mark = before.lines().map(str::trim).rfind(|line| ["table", "end"].contains(line));
    last_mark == Some("table") || before.trim_end().ends_with('[')
}

fn bring(holder: &JsValue, editor: &El, sender: Sender) {
    let (reading, editor) = (storage::first_file(holder), editor.clone());
    spawn_local(async move {
        match reading.await {
            Some((name, Ok(bytes))) => add(excerpt(&name), bytes, &editor, sender),
            Some((name, Err(fault))) => sender.send(refusal(&excerpt(&name), &fault)),
            None => {}
        }
    });
}

fn add(name: String, file: Vec<u8>, editor: &El, sender: Sender) {
    let (editor, before) = (editor.clone(), editor.value());
    WorkerHandle::ask_once(Request::AddTable { formula: before.clone(), file: file.clone() }, move |reply| {
        match reply {
            // What was typed in the meantime must not be lost.
            Reply::TableAdded { .. } if editor.value() != before => {
                add(name.clone(), file.clone(), &editor, sender)
            }
            Reply::TableAdded { formula, news } => sender.send(Msg::Own(OwnMsg::Table { formula, news })),
            Reply::Refused(error) => sender.send(refusal(&name, &error.to_string())),
            _ => sender.send(refusal(&name, "the worker stopped; try again")),
        }
    });
}

fn refusal(name: &str, fault: &str) -> Msg {
    Msg::Notice(Some(format!("{name} was not added as a table: {fault}.")))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_names_above_numbers_are_taken_as_a_table() {
        for table in [
            "t\ty\r\n0\t2.31\r\n2\t1.87\r\n",
            "time (s);mass\n0;1,5\n1;2,5",
            "city,x\nRome,1\nOslo,2",
            "y\n1\n2",
        ] {
            assert!(is_table(table), "{table}");
        }
        for other in [
            "1\t2\n3\t4\n5\t6",
            "var x in [0, 1]\nvar y in [0, 2]\nminimize x + 1",
            "table\nt y\n0 1\n1 2\nend",
            "x",
        ] {
            assert!(!is_table(other), "{other}");
        }
        assert!(awaits_data("var a in [0, 1]\ntable\n") && !awaits_data("table\nt\n1\nend\n"));
    }
}
