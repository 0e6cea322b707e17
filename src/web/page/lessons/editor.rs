//! The editor of a lecturer's lesson. It stays above the experiment, from which the stages are taken.

use crate::error::listed;
use crate::experiment::Link;
use crate::lesson::{Lesson, Stage};
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{LessonField, LessonMsg, List, Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

const TEXTS: [(&str, LessonField); 3] = [
    ("draft-question", LessonField::Question),
    ("draft-task", LessonField::Task),
    ("draft-answer", LessonField::Answer),
];

pub struct Editor {
    _listeners: Listeners,
    /// Each stage's name field, and the line that says what it runs.
    rows: Vec<(El, El)>,
    row_listeners: Listeners,
    shown: Built<Option<Lesson>>,
}

fn listen_to_typing(listeners: &mut Listeners, input: &El, field: LessonField) {
    let typed = input.clone();
    listeners.on(input, "input", move |_| Some(Msg::Lesson(LessonMsg::Typed(field, typed.value()))));
}

impl Editor {
    pub fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        TEXTS.iter().for_each(|&(id, field)| listen_to_typing(&mut listeners, &El::by_id(id), field));
        listeners.single_click(&El::by_id("add-stage"), || Msg::Lesson(LessonMsg::AddStage));
        listeners.single_click(&El::by_id("finish-lesson"), || Msg::Lesson(LessonMsg::Finish));
        listeners.click(&El::by_id("close-editor"), || Msg::Lesson(LessonMsg::Write(false)));
        Self {
            _listeners: listeners,
            rows: Vec::new(),
            row_listeners: Listeners::new(sender),
            shown: Built::default(),
        }
    }

    fn build_rows(&mut self, count: usize) {
        let list = El::by_id("draft-stages");
        list.clear();
        self.rows.clear();
        self.row_listeners.clear();
        for place in 0..count {
            let (row, name) = (list.add("li", ""), format!("stage {}", place + 1));
            let label =
                row.add("input", "").set("type", "text").set("aria-label", &format!("Name of {name}"));
            listen_to_typing(
                &mut self.row_listeners,
                &label.set("placeholder", &format!("Stage {}", place + 1)),
                LessonField::Label(place),
            );
            let show = row.add_button("link", "").set("title", &format!("Show {name}"));
            self.row_listeners.with_state(&show, "click", move |state| {
                Some(state.visit_in_this_look(&state.lesson_draft()?.stages.get(place)?.link))
            });
            for (class, action, message) in [
                ("icon replace", "Put the experiment on show in", LessonMsg::ReplaceStage(place)),
                ("icon raise", "Move up", LessonMsg::RaiseStage(place)),
                ("icon remove", "Remove", LessonMsg::RemoveStage(place)),
            ] {
                let title = format!("{action} {name}");
                let button = row.add_button(class, "").set("title", &title).set("aria-label", &title);
                button.flag("disabled", matches!(message, LessonMsg::RaiseStage(0)));
                self.row_listeners.single_click(&button, move || Msg::Lesson(message.clone()));
            }
            self.rows.push((label, show));
        }
    }
}

/// What a stage runs, such as "Sphere: CMA-ES, Long steps".
fn summary(stage: &Stage) -> String {
    let link = Link::read(&stage.link).link;
    let names = |list: List| {
        listed(list.of(&link).iter().map(|spec| {
            spec.label().or(list.entry(&spec.id).map(|entry| entry.name.as_str())).unwrap_or(&spec.id)
        }))
    };
    match link.view.get("study") {
        Some(study) => study.into(),
        None => format!("{}: {}", names(List::Problems), names(List::Algorithms)),
    }
}

impl Component for Editor {
    fn render(&mut self, state: &State) {
        let draft = state.lesson_draft().filter(|_| state.can_be_a_stage());
        let root = El::by_id("lesson-editor");
        let opens = root.is("hidden") && draft.is_some();
        root.show(draft.is_some());
        El::by_id("draft-fault").text(state.teaching.fault);
        let is_outdated = self.shown.outdated_by(draft.clone());
        let Some(draft) = draft.filter(|_| is_outdated) else { return };
        for ((id, _), text) in TEXTS.iter().zip([&draft.question, &draft.task, &draft.answer]) {
            El::by_id(id).set_value(text);
        }
        if self.rows.len() != draft.stages.len() {
            root.keeping_focus(|| self.build_rows(draft.stages.len()));
        }
        for ((label, show), stage) in self.rows.iter().zip(&draft.stages) {
            label.set_value(&stage.label);
            show.text(&summary(stage));
        }
        if opens {
            El::by_id(TEXTS[0].0).focus();
        }
    }
}
