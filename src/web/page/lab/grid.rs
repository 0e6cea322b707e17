//! The table of experiments, with a field for each cell.

use js_sys::{Function, Reflect};
use wasm_bindgen::JsCast;
use web_sys::Event;

use crate::web::page::browser::dom::{self, Built, El};
use crate::web::page::state::{LabMsg, Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

/// A cell is taken after this pause in the typing, so that closing the tab does not lose it.
const TYPING_PAUSE_MS: i32 = 700;

pub struct Grid {
    rows: Vec<Row>,
    header: Built<(Vec<String>, Vec<String>)>,
    edition: Built<u32>,
    _listeners: Listeners,
}

struct Row {
    root: El,
    fields: Vec<El>,
    remark: El,
}

/// The row and the column of an event's field. A row's button has the column after the last.
fn place_of(event: &Event) -> Option<(usize, usize)> {
    let place = El::target(event)?.0.get_attribute("data-cell")?;
    let (row, column) = place.split_once('-')?;
    row.parse().ok().zip(column.parse().ok())
}

fn column_name(column: usize) -> Option<String> {
    El::by_id("lab-head").find(&format!("th:nth-child({}) > b", column + 2))?.0.text_content()
}

fn edit_of(field: &El, (row, column): (usize, usize)) -> Option<Msg> {
    Some(Msg::Lab(LabMsg::Cells(vec![(row, column_name(column)?, field.value())])))
}

/// Cells from a spreadsheet fill the table to the right of the field and under it.
fn pasted_cells(event: &Event) -> Option<Msg> {
    let ((top, left), clipboard) = (place_of(event)?, Reflect::get(event, &"clipboardData".into()).ok()?);
    let get_data: Function = Reflect::get(&clipboard, &"getData".into()).ok()?.unchecked_into();
    let text = get_data.call1(&clipboard, &"text".into()).ok()?.as_string()?;
    if !text.trim().contains(['\t', '\n']) {
        return None;
    }
    event.prevent_default();
    let mut cells = Vec::new();
    for (row, line) in (top..).zip(text.lines()) {
        for (column, cell) in (left..).zip(line.split('\t')) {
            let Some(name) = column_name(column) else {
                let cause = "the cells do not fit here; a table with a header goes under \"Paste a table\"";
                return Some(Msg::Lab(LabMsg::Failed(cause.into())));
            };
            cells.push((row, name, cell.into()));
        }
    }
    Some(Msg::Lab(LabMsg::Cells(cells)))
}

impl Grid {
    pub fn mount(sender: Sender) -> Self {
        let (mut listeners, body) = (Listeners::new(sender), El::by_id("lab-rows"));
        listeners.on(&body, "change", |event| {
            let field = El::target(event)?;
            field.forget_value();
            edit_of(&field, place_of(event)?)
        });
        listeners.on(&body, "input", move |event| {
            let (place, field) = (place_of(event)?, El::target(event)?);
            let typed = field.value();
            dom::after(TYPING_PAUSE_MS, move || {
                if field.0.is_connected() && field.value() == typed && field.hold_value(typed.trim()) {
                    edit_of(&field, place).into_iter().for_each(|edit| sender.send(edit));
                }
            });
            None
        });
        listeners.on(&body, "click", |event| {
            let deletes = El::target(event)?.matches("button") && dom::click_count(event) < 2;
            place_of(event).filter(|_| deletes).map(|(row, _)| Msg::Lab(LabMsg::DeleteRow(row)))
        });
        listeners.on(&body, "keydown", |event| {
            let (row, column) = place_of(event)?;
            let row = match dom::key_event(event)?.key().as_str() {
                "Enter" | "ArrowDown" => row + 1,
                "ArrowUp" => row.checked_sub(1)?,
                _ => return None,
            };
            El::by_id("lab-rows").find(&format!("input[data-cell='{row}-{column}']"))?.focus();
            event.prevent_default();
            None
        });
        listeners.on(&body, "paste", pasted_cells);
        Self { rows: Vec::new(), header: Built::default(), edition: Built::default(), _listeners: listeners }
    }

    fn add_row(&mut self, columns: &[String]) {
        let (root, row) = (El::by_id("lab-rows").add("tr", ""), self.rows.len());
        let place = |element: El, column: usize, label: &str| {
            element
                .set("data-cell", &format!("{row}-{column}"))
                .set("aria-label", &format!("{label} row {}", row + 1))
        };
        root.add("th", "").set("scope", "row").text(&(row + 1).to_string());
        let field = |(column, name): (usize, &String)| {
            let field = root.add("td", "").add("input", "").set("type", "text").set("autocomplete", "off");
            place(field, column, &format!("{name},"))
        };
        let fields = columns.iter().enumerate().map(field).collect();
        let remark = root.add("td", "remark");
        place(root.add("td", "").add_button("icon remove", ""), columns.len(), "Delete");
        self.rows.push(Row { root, fields, remark });
    }
}

impl Component for Grid {
    fn render(&mut self, state: &State) {
        let (table, findings) = (&state.lab.table, state.lab.findings.as_ref());
        if !self.edition.outdated_by(state.lab.edition) {
            return;
        }
        let columns = table.columns_after(findings.map_or(&[][..], |findings| &findings.columns));
        let hints = findings.map_or(Vec::new(), |findings| findings.hints.clone());
        if self.header.outdated_by((columns.clone(), hints.clone())) {
            let head = El::by_id("lab-head");
            head.clear();
            head.add("th", "").text("Row");
            for (index, name) in columns.iter().enumerate() {
                let (cell, hint) =
                    (head.add("th", ""), if hints.is_empty() { "" } else { "not in the formula" });
                cell.add("b", "").text(name);
                cell.add("small", "").text(hints.get(index).map_or(hint, String::as_str));
            }
            head.add("th", "remark").set("colspan", "2").text("Status");
            self.rows.drain(..).for_each(|row| row.root.0.remove());
        }
        self.rows.drain(table.rows.len().min(self.rows.len())..).for_each(|row| row.root.0.remove());
        let grown = self.rows.len() < table.rows.len();
        while self.rows.len() < table.rows.len() {
            self.add_row(&columns);
        }
        for (index, row) in self.rows.iter().enumerate() {
            let remark = findings.and_then(|findings| findings.rows.get(index));
            let fault = remark.and_then(|remark| remark.fault);
            row.remark.text(remark.map_or("", |remark| &remark.text)).flag("data-fault", fault.is_some());
            row.root.flag("data-waiting", remark.is_some_and(|remark| remark.waiting));
            row.root.flag("data-best", remark.is_some_and(|remark| remark.best));
            for (column, (field, name)) in row.fields.iter().zip(&columns).enumerate() {
                field
                    .attribute("aria-invalid", (fault == Some(column)).then_some("true"))
                    .follow_value(table.cell(index, name));
            }
        }
        El::by_id("lab-empty").show(table.rows.is_empty());
        let frame = El::by_id("lab-table").show(!columns.is_empty());
        if grown {
            frame.0.set_scroll_top(frame.0.scroll_height());
        }
    }
}
