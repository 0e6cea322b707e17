//! The dialog that picks an entry of the catalog: problems as pictures, algorithms as cards.

use super::pictures::Pictures;
use crate::experiment::listing::Listed;
use crate::report::counted;
use crate::web::page::browser::dom::{self, Built, El};
use crate::web::page::state::{Edit, List, Msg, Overlay, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::entries::{UNSUITED, chosen_id, grouped_entries};
use crate::web::page::widgets::events::{Listeners, Sender};

/// One of each kind of problem and algorithm, shown above the catalog's own groups.
const FIRST_TO_TRY: &[&str] = &[
    "rastrigin",
    "rosenbrock",
    "himmelblau",
    "tnk",
    "winding",
    "zdt3",
    "dtlz2",
    "onemax",
    "tsp",
    "queens",
    "symbolic-regression",
    "formula",
    "auto",
    "ga",
    "de",
    "pso",
    "cmaes",
    "sa",
    "nsga2",
    "moead",
    "random",
    "custom",
];
/// Among those, these open in two variables, so that the chart is the picture that was clicked.
const PLANAR: &[&str] = &["rastrigin", "rosenbrock"];
/// The buttons beside the search field. A click puts its text into the field.
const PROBLEM_KINDS: &[&str] = &["one objective", "2 objectives", "3 objectives", "constraints", "discrete"];
const ALGORITHM_KINDS: &[&str] = &["one objective", "several objectives", "discrete", "noise"];

pub struct Picker {
    cards: Vec<El>,
    /// The heading of each group, with how many cards there are up to its end.
    groups: Vec<(El, usize)>,
    kinds: Vec<(&'static str, El)>,
    pictures: Pictures,
    built: Built<Option<(List, Option<usize>)>>,
    filtered: Built<(String, usize)>,
    card_listeners: Listeners,
    _listeners: Listeners,
}

impl Picker {
    pub fn mount(sender: Sender) -> Self {
        let (mut listeners, search) = (Listeners::new(sender), El::by_id("picker-search"));
        listeners.on(&search, "input", |_| Some(Msg::Repaint));
        listeners.on(&search.clone(), "keydown", move |event| {
            dom::key_event(event).filter(|key| key.key() == "Enter" && !search.value().trim().is_empty())?;
            event.prevent_default();
            let found = El::by_id("picker-list");
            let first = |selector: &str| found.find(&format!("li:not([hidden]){selector} button:enabled"));
            first("[data-named]").or_else(|| first(""))?.0.click();
            None
        });
        Self {
            cards: Vec::new(),
            groups: Vec::new(),
            kinds: Vec::new(),
            pictures: Pictures::new(sender),
            built: Built::default(),
            filtered: Built::default(),
            card_listeners: Listeners::new(sender),
            _listeners: listeners,
        }
    }

    /// Without an `index`, the entry is added to the list.
    fn build(&mut self, list: List, index: Option<usize>, state: &State) {
        let (root, is_problem) = (El::by_id("picker-list"), list == List::Problems);
        El::by_id("picker").set("data-list", if is_problem { "problems" } else { "algorithms" });
        El::by_id("picker-title").text(&format!(
            "{} {}",
            if index.is_some() { "Pick" } else { "Add" },
            if is_problem { "a problem" } else { "an algorithm" }
        ));
        El::by_id("picker-search").set_value("");
        for &kind in if is_problem { PROBLEM_KINDS } else { ALGORITHM_KINDS } {
            let button = El::by_id("picker-kinds").add_button("", kind);
            self.card_listeners.click(&button, move || {
                let search = El::by_id("picker-search");
                search.set_value(if search.value() == kind { "" } else { kind });
                Msg::Repaint
            });
            self.kinds.push((kind, button));
        }
        let mut groups = grouped_entries(list, state);
        let all = || groups.iter().flat_map(|(_, entries)| entries.iter().copied());
        let suited = |id: &&str| all().find(|(entry, objection)| entry.id == *id && objection.is_none());
        let first = FIRST_TO_TRY.iter().filter_map(suited).collect();
        groups.insert(0, ("", first));
        let current = index.map(|index| chosen_id(state, list, index));
        for (heading, entries) in groups {
            let section = root.add("section", "").flag("data-first", heading.is_empty());
            section.add("h3", "").text(if heading.is_empty() { "Good to start with" } else { heading });
            let holder = section.add("ul", "");
            for (entry, objection) in entries {
                let card = holder.add("li", "").set("data-id", &entry.id);
                let button = fill_card(&card, entry, objection);
                button.attribute("aria-current", (current.as_ref() == Some(&entry.id)).then_some("true"));
                // The search also looks at the name of the entry's group.
                card.set("data-group", if heading == UNSUITED { &entry.group } else { heading });
                let is_planar =
                    heading.is_empty() && PLANAR.contains(&entry.id.as_str()) && !state.takes_many_runs();
                let id =
                    if is_planar && index.is_some() { format!("{},n:2", entry.id) } else { entry.id.clone() };
                let sender = self.card_listeners.sender;
                self.card_listeners.single_click(&button, move || {
                    sender.send(Msg::Show(Overlay::None));
                    let id = id.clone();
                    Msg::Edit(match index {
                        Some(index) => Edit::Choose { list, index, id },
                        None => Edit::Add { list, id },
                    })
                });
                self.cards.push(card);
            }
            self.groups.push((section, self.cards.len()));
        }
    }

    fn filter(&self, query: &str, noun: &str) {
        let (mut start, mut found) = (0, 0);
        for (section, end) in &self.groups {
            let (is_first, mut any) = (section.matches("[data-first]"), false);
            for card in &self.cards[start..*end] {
                let attribute = |name| card.0.get_attribute(name).unwrap_or_default();
                let parts = [
                    attribute("data-id"),
                    attribute("data-group"),
                    card.0.text_content().unwrap_or_default(),
                ];
                let shown = if is_first { query.is_empty() } else { fits(query, &parts.join(" ")) };
                let name = card.find("strong").and_then(|name| name.0.text_content()).unwrap_or_default();
                let is_named = [&parts[0], &name].iter().any(|name| plain(name).trim() == plain(query));
                card.show(shown).flag("data-named", is_named);
                (any, found) = (any || shown, found + usize::from(shown && !is_first));
            }
            section.show(any);
            start = *end;
        }
        self.kinds.iter().for_each(|(kind, button)| drop(button.state("aria-pressed", *kind == query)));
        El::by_id("picker-count").text(&counted(found, noun));
        El::by_id("picker-none").show(found == 0 && !self.pictures.is_busy());
    }
}

/// Lower case without hyphens and slashes, so that "cmaes" finds CMA-ES.
fn plain(text: &str) -> String {
    text.chars()
        .filter(|letter| !['-', '/'].contains(letter))
        .map(|letter| letter.to_ascii_lowercase())
        .collect()
}

/// A kind must stand in the text as it is. Other words may come in any order.
fn fits(query: &str, text: &str) -> bool {
    let text = plain(text);
    match PROBLEM_KINDS.contains(&query) || ALGORITHM_KINDS.contains(&query) {
        true => text.contains(query),
        false => plain(query).split(' ').all(|word| text.contains(word)),
    }
}

fn fill_card(card: &El, entry: &Listed, objection: Option<&str>) -> El {
    let button = card.add_button("", "").flag("disabled", objection.is_some());
    if entry.abilities.is_none() {
        button.set("title", &entry.idea).add("canvas", "").set("aria-hidden", "true");
    }
    button.add("strong", "").text(&entry.name);
    let kind = entry.abilities.map(|able| {
        let words = [
            (able.one_objective, "one objective"),
            (able.several_objectives, "several objectives"),
            (able.discrete, "discrete"),
        ];
        Vec::from_iter(words.into_iter().filter_map(|(holds, word)| holds.then_some(word))).join(", ")
    });
    let kind = objection.map(|reason| format!("It {reason}.")).or(kind);
    button.add("small", "").text(&kind.unwrap_or_default());
    button.add("span", "").text(&entry.idea);
    button
}

impl Component for Picker {
    fn render(&mut self, state: &State) {
        let open = if let Overlay::Picker(list, index) = state.overlay { Some((list, index)) } else { None };
        let opens = self.built.outdated_by(open);
        if opens {
            ["picker-list", "picker-kinds"].iter().for_each(|id| El::by_id(id).clear());
            self.card_listeners.clear();
            (self.cards, self.groups, self.kinds) = Default::default();
            self.filtered = Built::default();
            open.into_iter().for_each(|(list, index)| self.build(list, index, state));
        }
        El::by_id("picker").show_modal(open.is_some());
        let Some((list, _)) = open else { return };
        let is_problem = list == List::Problems;
        if is_problem {
            self.pictures.render(&self.cards, opens, state.theme());
        }
        // A picture brings the kind of its problem, which is searched too.
        let query = El::by_id("picker-search").value().trim().to_owned();
        if self.filtered.outdated_by((query.clone(), self.pictures.count())) {
            self.filter(&query, if is_problem { "problem" } else { "algorithm" });
        }
    }
}
