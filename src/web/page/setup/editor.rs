//! A text area with line numbers, grey comments and a mark at a fault. Its own text is transparent: what
//! shows is a copy under it, which also gives it its height.

use wasm_bindgen::JsCast;
use web_sys::{HtmlElement, KeyboardEvent};

use crate::problem::formula::Place;
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{Msg, OwnMsg};
use crate::web::page::widgets::events::Listeners;

/// Lines past this share one element and have no numbers.
const MOST_NUMBERED_LINES: usize = 2_000;

pub struct Editor {
    pub field: El,
    frame: El,
    copy: El,
    fault: El,
    /// What starts a comment.
    comment: &'static str,
    built: Built<(String, Option<Place>)>,
}

impl Editor {
    /// `id` is that of the text area, and the link key of its text. `run` is sent for Ctrl+Enter.
    pub fn mount(
        parent: &El,
        id: &'static str,
        label: &str,
        comment: &'static str,
        listeners: &mut Listeners,
        run: fn(String) -> Msg,
    ) -> Self {
        let frame = parent.add("div", "editor");
        let sheet = frame.add("div", "");
        let (copy, field) = (sheet.add("div", "copy").state("aria-hidden", true), sheet.add("textarea", ""));
        let fault_id = format!("{id}-fault");
        let fault = parent.add("p", "fault").set("id", &fault_id);
        field
            .set("id", id)
            .set("aria-label", label)
            .set("aria-describedby", &fault_id)
            .set("spellcheck", "false");
        for helper in ["autocomplete", "autocapitalize", "autocorrect"] {
            field.set(helper, "off");
        }
        let typed = field.clone();
        listeners.on(&field, "input", move |_| Some(Msg::Own(OwnMsg::Typed(id, typed.value()))));
        let typed = field.clone();
        listeners.on(&field, "keydown", move |event| {
            let key = event
                .dyn_ref::<KeyboardEvent>()
                .filter(|key| key.key() == "Enter" && (key.ctrl_key() || key.meta_key()))?;
            key.prevent_default();
            Some(run(typed.value()))
        });
        Self { field, frame, copy, fault, comment, built: Built::default() }
    }

    /// Whether the field holds `text`, whose line ends a text area rewrites.
    pub fn holds(&self, text: &str) -> bool {
        self.field.value() == text.replace("\r\n", "\n").replace('\r', "\n")
    }

    /// `fault` is in `text`, so its mark goes as soon as `draft` differs from that.
    pub fn render(&mut self, text: &str, draft: &str, fault: Option<(Option<Place>, &str)>) {
        self.field.follow_value(draft);
        let words = fault.map(|(place, words)| match place {
            Some(Place { line, column }) => format!("Line {line}, column {column}: {words}"),
            None => words.into(),
        });
        self.fault.text(words.as_deref().unwrap_or_default()).show(fault.is_some());
        self.field.state("aria-invalid", fault.is_some());
        let (shown, place) =
            (self.field.value(), fault.and_then(|(place, _)| place).filter(|_| self.holds(text)));
        if self.built.outdated_by((shown.clone(), place)) {
            self.copy.clear();
            for (number, line) in (1..).zip(shown.splitn(MOST_NUMBERED_LINES, '\n')) {
                self.add_line(line, place.filter(|place| place.line == number));
            }
            if let Ok(Some(row)) = self.copy.0.query_selector(".faulty") {
                let top = row.unchecked_into::<HtmlElement>().offset_top();
                self.frame.0.set_scroll_top(top - self.frame.0.client_height() / 2);
            }
        }
    }

    fn add_line(&self, line: &str, fault: Option<Place>) {
        let row = self.copy.add("div", if fault.is_some() { "faulty" } else { "" });
        let Some(Place { column, .. }) = fault else {
            let (text, comment) = line.split_at(line.find(self.comment).unwrap_or(line.len()));
            row.text(text).add("span", "comment").text(comment);
            return;
        };
        let mut characters = line.chars();
        row.text(&characters.by_ref().take(column.saturating_sub(1)).collect::<String>());
        row.add("mark", "").text(&characters.next().unwrap_or(' ').to_string());
        row.add("span", "").text(characters.as_str());
    }
}

/// A folded list of forms, each with its meaning.
pub fn add_reference(parent: &El, title: &str, forms: &[(&str, &str)]) {
    let details = parent.add("details", "reference");
    details.add("summary", "").text(title);
    let list = details.add("dl", "");
    for (form, meaning) in forms {
        list.add("dt", "").text(form);
        list.add("dd", "").text(meaning);
    }
}
