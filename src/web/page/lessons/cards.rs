//! The Lessons view: the course week by week, with a card for each lesson and tour.

use crate::lesson::{Lesson, Week};
use crate::web::page::browser::dom::El;
use crate::web::page::state::{LessonMsg, Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

pub struct Cards {
    listeners: Listeners,
    is_built: bool,
    /// The cards' images that have yet to get their pictures, by id.
    blank: Vec<(String, El)>,
}

impl Cards {
    pub fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        listeners.click(&El::by_id("write-lesson"), || Msg::Lesson(LessonMsg::Write(true)));
        Self { listeners, is_built: false, blank: Vec::new() }
    }

    fn add_week(&mut self, week: &Week) {
        let row = El::by_id("weeks").add("li", "week");
        let head = row.add("div", "week-head");
        let heading = head.add("h3", "").set("tabindex", "-1");
        heading.add("small", "").text(&format!("{} ", week.name));
        heading.add("span", "").text(&week.title);
        head.add("p", "").text(&week.about);
        let shortcut = El::by_id("week-index").add_button("", week.name.trim_start_matches("Week "));
        shortcut.set("title", &week.title).set("aria-label", &format!("{}: {}", week.name, week.title));
        let target = row.clone();
        self.listeners.on(&shortcut, "click", move |_| {
            heading.focus();
            target.0.scroll_into_view();
            None
        });
        let list = row.add("ul", "gallery");
        for lesson in &week.lessons {
            self.add_card(&list.add("li", "lesson-card"), "Lesson", lesson, lesson.fragment(0));
        }
        for tour in &week.tours {
            let card = list.add("li", "tour-card");
            self.add_card(&card, "Step by step", tour, tour.stages[0].link.clone());
            card.add("p", "").text(&tour.task);
        }
    }

    fn add_card(&mut self, card: &El, kind: &str, lesson: &Lesson, fragment: String) {
        card.set("data-id", &lesson.id);
        let image = card.add("div", "picture").add("img", "").set("alt", "").show(false);
        self.blank.push((lesson.id.clone(), image));
        card.add("small", "").text(kind);
        let button = card.add("h4", "").add_button("", &lesson.question);
        self.listeners.with_state(&button, "click", move |state| Some(state.visit_in_this_look(&fragment)));
    }
}

impl Component for Cards {
    fn render(&mut self, state: &State) {
        let Some(course) = &state.teaching.course else { return };
        if !std::mem::replace(&mut self.is_built, true) {
            course.weeks.iter().for_each(|week| self.add_week(week));
        }
        let pictures = &state.teaching.pictures;
        if !pictures.is_empty() {
            for (id, image) in self.blank.drain(..) {
                let address = pictures.lines().find_map(|line| line.strip_prefix(&id)?.strip_prefix(' '));
                image.attribute("src", address).show(address.is_some());
            }
        }
    }
}
