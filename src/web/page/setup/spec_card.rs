//! One problem, noise model or algorithm in the controls: its menu, idea, parameters and source.

use crate::experiment::listing::Listed;
use crate::report::chart::{Geometry, Ink, Layer};
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{Edit, List, Msg, State};
use crate::web::page::widgets::events::Sender;
use crate::web::page::widgets::field::{Fields, chosen_entry};
use crate::web::page::widgets::plot;

/// A setting that is worth one click, for the problems whose ids start with `ids`.
struct Shortcut {
    ids: &'static str,
    key: &'static str,
    value: &'static str,
    /// The button's text, to set it and to go back to the default.
    texts: [&'static str; 2],
}

const SHORTCUTS: &[Shortcut] = &[
    Shortcut {
        ids: "zdt",
        key: "n",
        value: "2",
        texts: ["Try the RM-NSGA-II paper's 2 variables", "Try the usual number of variables"],
    },
    Shortcut {
        ids: "sparse-regression",
        key: "m",
        value: "2",
        texts: ["See error against sparsity", "Add them up to one objective"],
    },
];

fn shortcut(id: &str) -> Option<&'static Shortcut> {
    SHORTCUTS.iter().find(|shortcut| id.starts_with(shortcut.ids))
}

pub struct SpecCard {
    list: List,
    index: usize,
    head: Fields,
    body: El,
    parameters: Fields,
    body_built: Built<(String, usize, bool)>,
    /// The settings that differ from the defaults, shown while the form is folded.
    digest: Option<El>,
    folded: Option<El>,
}

impl SpecCard {
    pub fn mount(
        parent: &El,
        list: List,
        index: usize,
        removable: bool,
        state: &State,
        sender: Sender,
    ) -> Self {
        let card = parent.add("div", "card");
        let row = card.add("div", "card-head");
        let name = match list {
            List::Problems => "Problem",
            List::Noises => "Noise model",
            List::Algorithms => "Algorithm",
        };
        if list == List::Algorithms {
            // A sweep takes one colour for each of its values.
            let series = state.link.algorithms[..index]
                .iter()
                .map(|spec| spec.variants().map_or(1, |all| all.len()))
                .sum();
            plot::swatch(&row, &Layer::new(Geometry::Curve, Ink::Series(series), []), state.theme());
        }
        let mut head = Fields::new(sender);
        head.menu(&row, &format!("{name} {}", index + 1), list, index, state);
        if removable {
            let remove = row
                .add_button("icon remove", "")
                .set("aria-label", &format!("Remove {} {}", name.to_ascii_lowercase(), index + 1));
            head.listeners.click(&remove, move || Msg::Edit(Edit::Remove { list, index }));
        }
        Self {
            list,
            index,
            head,
            body: card.add("div", ""),
            parameters: Fields::new(sender),
            body_built: Built::default(),
            digest: None,
            folded: None,
        }
    }

    pub fn render(&mut self, state: &State) {
        let (entry, spec) =
            (chosen_entry(state, self.list, self.index), self.list.of(&state.link).get(self.index));
        let objectives = state
            .live
            .race
            .as_ref()
            .filter(|_| self.list == List::Noises)
            .map_or(0, |race| race.definition.objectives.len());
        let shortcut_taken = spec.is_some_and(|spec| {
            shortcut(&spec.id).is_some_and(|shortcut| spec.get(shortcut.key) == Some(shortcut.value))
        });
        if self.body_built.outdated_by((
            entry.map(|entry| entry.id.clone()).unwrap_or_default(),
            objectives,
            shortcut_taken,
        )) {
            let was_open = self.folded.take().is_some_and(|details| details.is("open"));
            self.body.clear();
            self.parameters.clear();
            if let Some(entry) = entry {
                self.build(entry, objectives, shortcut_taken, was_open);
            }
        }
        if let Some(digest) = &self.digest {
            let settings =
                spec.iter().flat_map(|spec| &spec.values).map(|(key, value)| format!("{key} {value}"));
            digest.text(&settings.collect::<Vec<_>>().join(", "));
        }
        self.head.render(state);
        self.parameters.render(state);
    }

    fn build(&mut self, entry: &Listed, objectives: usize, shortcut_taken: bool, open: bool) {
        let (list, index) = (self.list, self.index);
        let mut parameters = entry.parameters.iter();
        if list == List::Noises {
            self.parameters.noise_level(
                &self.body,
                parameters.next().map_or("Level", |level| &level.name),
                index,
            );
        } else {
            self.body.add("p", "idea").text(&entry.idea);
        }
        if let Some(shortcut) = shortcut(&entry.id) {
            let button = self
                .body
                .add_button("link", shortcut.texts[usize::from(shortcut_taken)])
                .set("name", "shortcut");
            let value = if shortcut_taken { "" } else { shortcut.value };
            self.parameters.listeners.click(&button, move || {
                Msg::Edit(Edit::Parameter { list, index, key: shortcut.key.into(), value: value.into() })
            });
        }
        let details = self.body.add("details", "").flag("open", open);
        self.digest = Some(details.add("summary", "").text("Parameters").add("span", "digest"));
        parameters.for_each(|parameter| self.parameters.parameter(&details, parameter, list, index));
        for parameter in entry.parameters.iter().filter(|parameter| parameter.per_objective && objectives > 1)
        {
            for objective in 1..=objectives {
                let mut own = parameter.clone();
                (own.key, own.name) =
                    (format!("{}{objective}", parameter.key), format!("For objective {objective}"));
                (own.default, own.rule, own.help) = (None, Some("as above".into()), String::new());
                self.parameters.parameter(&details, &own, list, index);
            }
        }
        if list == List::Noises {
            details.add("p", "idea").text(&entry.idea);
        }
        details.add("p", "citation").text(&entry.citation);
        self.folded = Some(details);
    }
}
