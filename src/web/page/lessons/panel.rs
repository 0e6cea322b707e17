//! The lesson that is open: its question, its stages and its hidden answer.

use crate::experiment::Link;
use crate::lesson::{Lesson, is_own};
use crate::web::page::browser::dom::{self, Built, El};
use crate::web::page::state::{LessonMsg, Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

pub struct Panel {
    _listeners: Listeners,
    /// Empty while no lesson is open.
    stages: Vec<(El, Link)>,
    stage_listeners: Listeners,
    built: Built<(String, bool)>,
}

impl Panel {
    pub fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        listeners.click(&El::by_id("close-lesson"), || Msg::Lesson(LessonMsg::Close));
        listeners.click(&El::by_id("adapt-lesson"), || Msg::Lesson(LessonMsg::Adapt));
        listeners.on(&El::by_id("next-lesson"), "click", move |event| {
            // The second click of a double click would skip a lesson.
            if dom::click_count(event) < 2 {
                sender.send_with(|state| Some(state.visit_in_this_look(&next_lesson(state)?.fragment(0))));
            }
            None
        });
        Self {
            _listeners: listeners,
            stages: Vec::new(),
            stage_listeners: Listeners::new(sender),
            built: Built::default(),
        }
    }

    fn build(&mut self, lesson: &Lesson, state: &State) {
        let week = state.teaching.course.as_ref().and_then(|course| course.find(&lesson.id));
        let place = week.map(|(week, _)| format!("{} · {}", week.name, week.title));
        El::by_id("lesson-week").text(place.as_deref().unwrap_or("Lesson"));
        El::by_id("lesson-question").text(&lesson.question);
        El::by_id("lesson-task").text(&lesson.task);
        El::by_id("lesson-answer").text(&lesson.answer);
        El::by_id("lesson-reveal").flag("open", false).show(!lesson.answer.trim().is_empty());
        El::by_id("adapt-lesson").text(if is_own(&lesson.id) { "Edit" } else { "Edit a copy" });
        El::by_id("next-lesson").show(next_lesson(state).is_some());
        let group = El::by_id("lesson-stages").show(lesson.stages.len() > 1);
        group.clear();
        for (place, stage) in lesson.stages.iter().enumerate() {
            let label = if stage.label.trim().is_empty() {
                format!("Stage {}", place + 1)
            } else {
                stage.label.clone()
            };
            let (button, fragment) = (group.add_button("", &label), lesson.fragment(place));
            self.stage_listeners
                .with_state(&button, "click", move |state| Some(state.visit_in_this_look(&fragment)));
            self.stages.push((button, Link::read(&stage.link).link));
        }
    }
}

fn next_lesson(state: &State) -> Option<&Lesson> {
    let lessons = state.teaching.course.as_ref()?.lessons().map(|(_, lesson)| lesson);
    lessons.skip_while(|lesson| !lesson.id.eq_ignore_ascii_case(state.options().text("lesson"))).nth(1)
}

/// `None` for another experiment. Stages with the same one are told apart by their seeds and views.
fn likeness(stage: &Link, link: &Link) -> Option<usize> {
    let is_same = Link { seed: link.seed, ..stage.clone() }.experiment_text() == link.experiment_text();
    let keys = ["charts", "explain", "at", "values", "axes", "metric"].iter();
    let agreeing = keys.filter(|key| stage.view.get(key) == link.view.get(key)).count();
    is_same.then_some(agreeing + usize::from(stage.seed == link.seed))
}

impl Component for Panel {
    fn render(&mut self, state: &State) {
        if self.built.outdated_by((state.options().text("lesson").into(), state.teaching.course.is_some())) {
            self.stages.clear();
            self.stage_listeners.clear();
            state.lesson().iter().for_each(|lesson| self.build(lesson, state));
        }
        let is_open = !self.stages.is_empty() && state.lesson_draft().is_none();
        let opens = is_open && El::by_id("lesson").is("hidden");
        El::by_id("lesson").show(is_open);
        // The button that opened the lesson is hidden now, and would drop the focus.
        if opens && El::root().find(":is(#weeks, #lesson-editor) :focus").is_some() {
            El::by_id("lesson-question").focus();
        }
        let likenesses = self.stages.iter().map(|(_, stage)| likeness(stage, &state.link));
        let shown = likenesses.enumerate().rev().max_by_key(|(_, likeness)| *likeness);
        for (place, (button, _)) in self.stages.iter().enumerate() {
            button.state("aria-pressed", matches!(shown, Some((shown, Some(_))) if shown == place));
        }
    }
}
