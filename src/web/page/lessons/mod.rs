//! The galleries of lessons and tours, and the panel of the lesson that is open.

use crate::experiment::Link;
use crate::lesson::{LESSONS, Lesson, TOURS};
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

pub struct Lessons {
    _listeners: Listeners,
    stages: Vec<El>,
    stage_listeners: Listeners,
    built: Built<Option<&'static str>>,
}

impl Lessons {
    pub fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        let mut card = |list: &str, [kicker, title, text]: [&str; 3], fragment: String| {
            let card = El::by_id(list).add("li", "");
            card.add("small", "").text(kicker);
            listeners.with_state(&card.add("h3", "").add_button("", title), "click", move |state| {
                visit(&fragment, state)
            });
            card.add("p", "").text(text);
        };
        for (number, lesson) in (1..).zip(LESSONS) {
            card(
                "lesson-list",
                [&format!("Lesson {number}"), lesson.question, lesson.task],
                lesson.fragment(0),
            );
        }
        for tour in TOURS {
            card("tour-list", ["Step by step", tour.algorithm, tour.subject], tour.link.into());
        }
        listeners.click(&El::by_id("close-lesson"), || Msg::SetView("lesson", String::new()));
        Self {
            _listeners: listeners,
            stages: Vec::new(),
            stage_listeners: Listeners::new(sender),
            built: Built::default(),
        }
    }
}

/// The page keeps its look and caption, so that a lesson can be embedded.
fn visit(fragment: &str, state: &State) -> Option<Msg> {
    let mut link = Link::read(fragment).link;
    ["embed", "theme", "controls", "caption"]
        .iter()
        .for_each(|key| link.view.set(key, state.options().text(key)));
    Some(Msg::Visit(link.fragment()))
}

impl Component for Lessons {
    fn render(&mut self, state: &State) {
        let lesson = Lesson::find(state.options().text("lesson"));
        El::by_id("lesson").show(lesson.is_some());
        let outdated = self.built.outdated_by(lesson.map(|lesson| lesson.id));
        let Some(lesson) = lesson else { return };
        if outdated {
            El::by_id("lesson-question").text(lesson.question);
            El::by_id("lesson-task").text(lesson.task);
            El::by_id("lesson-answer").text(lesson.answer);
            El::by_id("lesson-reveal").flag("open", false);
            let group = El::by_id("lesson-stages").show(lesson.stages.len() > 1);
            group.clear();
            self.stage_listeners.clear();
            self.stages = lesson.stages.iter().map(|(text, _)| group.add_button("", text)).collect();
            self.stages.iter().enumerate().for_each(|(stage, button)| {
                self.stage_listeners
                    .with_state(button, "click", move |state| visit(&lesson.fragment(stage), state))
            });
        }
        for (button, (_, text)) in self.stages.iter().zip(lesson.stages) {
            let stage = Link { seed: state.link.seed, ..Link::read(text).link };
            button.state("aria-pressed", stage.experiment_text() == state.link.experiment_text());
        }
    }
}
