//! The submissions, each with its parameters, why it is out, its code and what it wrote to the console.

use crate::algorithm::declared;
use crate::report::counted;
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{ClassMsg, Msg, State, Submission};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

struct Card {
    /// Each with its key.
    fields: Vec<(String, El)>,
    failure: El,
    console: El,
    log: El,
    logged: Built<usize>,
}

pub struct Roll {
    cards: Vec<Card>,
    built: Built<Vec<String>>,
    listeners: Listeners,
}

impl Roll {
    pub fn mount(sender: Sender) -> Self {
        Self { cards: Vec::new(), built: Built::default(), listeners: Listeners::new(sender) }
    }

    fn add_card(&mut self, parent: &El, submission: &Submission) {
        let (place, item) = (self.cards.len(), parent.add("li", ""));
        let head = item.add("div", "roll-head");
        head.add("strong", "").text(submission.name());
        let mut fields = Vec::new();
        for parameter in declared::parameters(&submission.code) {
            let label = head.add("label", "field");
            label.add("span", "").text(parameter.name);
            let field = label.add("input", "").set("type", "text").set("name", &parameter.key);
            field.set("placeholder", parameter.default).set("title", "A list such as 1/2/5 tries each value");
            let (key, changed) = (parameter.key.clone(), field.clone());
            self.listeners.change(&field, move |value| {
                changed.forget_value();
                Msg::Class(ClassMsg::Parameter(place, key.clone(), value))
            });
            fields.push((parameter.key, field));
        }
        let remove =
            head.add_button("icon remove", "").set("aria-label", &format!("Remove {}", submission.name()));
        self.listeners.single_click(&remove, move || Msg::Class(ClassMsg::Remove(place)));
        let failure = item.add("p", "field-note").flag("data-fault", true);
        let code = item.add("details", "");
        code.add("summary", "").text(&format!("Code, {}", counted(submission.code.lines().count(), "line")));
        code.add("pre", "").set("tabindex", "0").text(&submission.code);
        let console = item.add("details", "console");
        console.add("summary", "").text("Console");
        let log = console.add("pre", "").set("tabindex", "0");
        self.cards.push(Card { fields, failure, console, log, logged: Built::default() });
    }
}

impl Component for Roll {
    fn render(&mut self, state: &State) {
        let (submissions, root) = (&state.class.submissions, El::by_id("roll"));
        if self.built.outdated_by(submissions.iter().map(|submission| submission.name().into()).collect()) {
            root.keeping_focus(|| {
                root.clear();
                self.cards.clear();
                self.listeners.clear();
                submissions.iter().for_each(|submission| self.add_card(&root, submission));
            });
        }
        let race = state.class.race.as_ref();
        for (place, (card, submission)) in self.cards.iter_mut().zip(submissions).enumerate() {
            card.fields
                .iter()
                .for_each(|(key, field)| field.follow_value(submission.spec.get(key).unwrap_or_default()));
            card.failure.text(&race.and_then(|race| race.failure_of(place)).unwrap_or_default());
            let lines = race.map_or(&[][..], |race| &race.logs[place]);
            if card.logged.outdated_by(lines.len()) {
                card.console.show(!lines.is_empty());
                card.log.text(&lines.join("\n"));
            }
        }
    }
}
