//! One imported file or folder: how it was read, and a form to correct that.

use std::rc::Rc;

use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{BatchMsg, ImportedFile, Msg};
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::protocol::imports::{ImportSummary, Question, QuestionTable};

/// A table of the form shows this many rows at a time.
const PAGE: usize = 40;

pub struct Card {
    pub id: String,
    pub root: El,
    gist: El,
    remarks: El,
    fold: El,
    questions: El,
    /// For the files and for the columns: the table's frame, and the menu of its pages.
    tables: [(El, El); 2],
    summary: Option<Rc<ImportSummary>>,
    pages: Built<[String; 2]>,
    field_listeners: Listeners,
    _listeners: Listeners,
}

impl Card {
    pub fn mount(list: &El, file: &ImportedFile, sender: Sender) -> Self {
        let (root, mut listeners) = (list.add("li", ""), Listeners::new(sender));
        let head = root.add("div", "import-head");
        head.add("strong", "").text(&file.name);
        let gist = head.add("span", "").text("Reading…");
        let remove = head.add_button("icon remove", "").set("aria-label", &format!("Remove {}", file.name));
        let id = file.id.clone();
        listeners.single_click(&remove, move || Msg::Batch(BatchMsg::RemoveFile(id.clone())));
        let (remarks, fold) = (root.add("div", "remarks"), root.add("details", "").show(false));
        fold.add("summary", "").text("See or correct how it is read");
        let questions = fold.add("div", "choices");
        let tables = ["files", "columns"].map(|what| {
            let frame = fold.add("div", "table form").set("tabindex", "0").set("role", "group");
            let pages = fold.add("select", "").set("aria-label", &format!("Which {what} are listed"));
            listeners.change(&pages, |_| Msg::Repaint);
            (frame.set("aria-label", &format!("The {what} of {}", file.name)), pages)
        });
        Self {
            id: file.id.clone(),
            root,
            gist,
            remarks,
            fold,
            questions,
            tables,
            summary: None,
            pages: Built::default(),
            field_listeners: Listeners::new(sender),
            _listeners: listeners,
        }
    }

    pub fn render(&mut self, file: &ImportedFile) {
        let Some(summary) = &file.summary else { return };
        let before = self.summary.replace(summary.clone());
        let turned = self.pages.outdated_by(self.tables.each_ref().map(|(_, pages)| pages.value()));
        if !turned && before.as_ref().is_some_and(|before| Rc::ptr_eq(before, summary)) {
            return;
        }
        self.gist.text(&summary.gist);
        self.fold.show(!summary.questions.is_empty());
        if before.is_none() && summary.fault.is_some() {
            self.fold.flag("open", true);
        }
        self.remarks.clear();
        let fault = summary.fault.as_ref().map(|fault| format!("Not in the table: {fault}."));
        for (class, sentences) in
            [("fault", fault.as_slice()), ("warning", &summary.warnings), ("note", &summary.notes)]
        {
            sentences.iter().for_each(|sentence| drop(self.remarks.add("p", class).text(sentence)));
        }
        self.build_form(summary, file);
    }

    fn build_form(&mut self, summary: &ImportSummary, file: &ImportedFile) {
        // The user may be typing in the next field by now.
        let focused = self
            .fold
            .find("[id]:focus")
            .map(|field| (field.0.id(), field.matches("input").then(|| field.value())));
        self.field_listeners.clear();
        self.questions.clear();
        for question in &summary.questions {
            let label = self.questions.add("label", "stacked");
            label.add("span", "").text(&question.label);
            self.add_field(&label, question, file);
        }
        for ((frame, pages), table) in self.tables.clone().iter().zip(&summary.tables) {
            self.build_table(frame, turn_pages(pages, table.rows.len()), table, file);
        }
        if let Some((id, typed)) = focused
            && let Some(field) = self.fold.find(&format!("#{id}"))
        {
            typed.inspect(|typed| field.set_value(typed));
            let _ = field.0.focus();
        }
    }

    fn build_table(&mut self, frame: &El, page: usize, content: &QuestionTable, file: &ImportedFile) {
        let scrolled = frame.0.scroll_top();
        frame.show(!content.rows.is_empty()).clear();
        let table = frame.add("table", "");
        let head = table.add("thead", "").add("tr", "");
        content.headings.iter().for_each(|heading| drop(head.add("th", "").text(heading)));
        let body = table.add("tbody", "");
        for row in content.rows.iter().skip(page * PAGE).take(PAGE) {
            let line = body.add("tr", "");
            line.add("th", "").set("scope", "row").text(&row.name);
            for question in &row.questions {
                self.add_field(&line.add("td", ""), question, file).set("aria-label", &question.label);
            }
            line.add("td", if row.is_faulty { "fault" } else { "note" }).text(&row.remark);
        }
        frame.0.set_scroll_top(scrolled);
    }

    fn add_field(&mut self, parent: &El, question: &Question, file: &ImportedFile) -> El {
        let (id, key) = (self.id.clone(), question.key.clone());
        let is_typed = question.options.is_empty();
        let field = parent.add(if is_typed { "input" } else { "select" }, "");
        question.options.iter().for_each(|(value, text)| drop(field.add_option(value, text)));
        let given =
            if is_typed { file.answer(&key).unwrap_or_default() } else { &question.assumed }.to_owned();
        if is_typed {
            field.set("type", "text").set("autocomplete", "off").set("placeholder", &question.assumed);
        }
        // An id that any key can have, by which the field gets its focus back.
        let letters = String::from_iter(key.bytes().map(|byte| format!("-{byte}")));
        field.set("name", &key).set("id", &format!("answer-{id}{letters}")).set_value(&given);
        // Text that was put back after a rebuild fires no `change`, so leaving the field counts too.
        let sent = Rc::new(std::cell::RefCell::new(given));
        for kind in ["change", "blur"] {
            let (id, key, source, sent) = (id.clone(), key.clone(), field.clone(), sent.clone());
            self.field_listeners.on(&field, kind, move |_| {
                let answer = source.value();
                (sent.replace(answer.clone()) != answer)
                    .then(|| Msg::Batch(BatchMsg::Answer(id.clone(), (key.clone(), answer))))
            });
        }
        field
    }
}

/// Fits the menu of pages to this many rows, and returns the chosen page.
fn turn_pages(menu: &El, rows: usize) -> usize {
    let pages = rows.div_ceil(PAGE);
    if menu.show(pages > 1).0.child_element_count() as usize != pages {
        menu.clear();
        for page in 0..pages {
            menu.add_option(
                &page.to_string(),
                &format!("{} to {} of {rows}", page * PAGE + 1, rows.min((page + 1) * PAGE)),
            );
        }
    }
    menu.value().parse().unwrap_or(0)
}
