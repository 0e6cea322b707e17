//! The menus that say how to compare. None of them repeats a run.

use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

/// A value in the link, and its name in the menu.
type Choice<Text> = (Text, Text);

/// Link key, name, and the two choices; the first is the default.
const FIXED: [(&str, &str, [Choice<&str>; 2]); 3] = [
    ("summary", "Summary", [("", "Median (IQR)"), ("mean", "Mean (SD)")]),
    ("test", "Wilcoxon test", [("", "Rank-sum"), ("signed-rank", "Signed-rank")]),
    ("correction", "Correction", [("", "Holm"), ("none", "None")]),
];

pub struct Choices {
    root: El,
    /// The metric's and the control's.
    found: [(El, Built<Vec<Choice<String>>>); 2],
    fixed: [El; 3],
    target: El,
    faults: El,
    _listeners: Listeners,
}

impl Choices {
    pub fn mount(parent: &El, sender: Sender) -> Self {
        let root = parent.add("div", "choices").set("role", "group").set("aria-label", "How to compare");
        let mut listeners = Listeners::new(sender);
        let mut field = |key: &'static str, name, tag| {
            let field = labelled(&root, name, tag).set("name", key);
            listeners.change(&field, move |value| Msg::SetView(key, value));
            field
        };
        let found = [("metric", "Metric"), ("control", "Against")]
            .map(|(key, name)| (field(key, name, "select"), Built::default()));
        let fixed = FIXED.map(|(key, name, options)| {
            let menu = field(key, name, "select");
            options.iter().for_each(|(value, text)| drop(menu.add_option(value, text)));
            menu
        });
        let target = field("target", "Target value", "input")
            .set("type", "text")
            .set("placeholder", "none")
            .set("autocomplete", "off");
        let faults = root.add("p", "fault").set("id", "choice-faults").set("role", "status");
        target.set("aria-describedby", "choice-faults");
        Self { root, found, fixed, target, faults, _listeners: listeners }
    }
}

impl Component for Choices {
    fn render(&mut self, state: &State) {
        let shown = state.batch.shown.as_ref().filter(|shown| !shown.controls.0.is_empty());
        self.root.show(shown.is_some());
        let Some(shown) = shown else { return };
        for ((menu, built), (options, chosen)) in self.found.iter_mut().zip([&shown.metrics, &shown.controls])
        {
            if built.outdated_by(options.clone()) {
                menu.clear();
                options.iter().for_each(|(value, text)| drop(menu.add_option(value, text)));
                menu.attribute("data-value", None);
            }
            options.get(*chosen).inspect(|(value, _)| menu.follow_value(value));
        }
        for (menu, (key, _, [_, (other, _)])) in self.fixed.iter().zip(FIXED) {
            menu.follow_value(if state.options().text(key).eq_ignore_ascii_case(other) { other } else { "" });
        }
        self.target.follow_value(state.options().text("target"));
        self.target.state("aria-invalid", shown.faults.iter().any(|(key, _)| key == "target"));
        let faults = Vec::from_iter(shown.faults.iter().map(|(_, fault)| format!("Not applied: {fault}.")));
        self.faults.show(!faults.is_empty()).text(&faults.join(" "));
    }
}

/// A menu or a field with its name above it.
fn labelled(parent: &El, name: &str, tag: &str) -> El {
    let label = parent.add("label", "stacked");
    label.add("span", "").text(name);
    label.add(tag, "")
}
