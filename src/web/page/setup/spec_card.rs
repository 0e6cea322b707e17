//! One problem, noise model or algorithm in the controls: its menu, idea, parameters and source.

use crate::algorithm::{custom, declared};
use crate::catalog::Value;
use crate::experiment::listing::{Listed, ListedParameter};
use crate::report::chart::{Geometry, Ink, Layer, Theme};
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{Edit, List, Msg, Overlay, State, View};
use crate::web::page::widgets::canvas;
use crate::web::page::widgets::entries::{add_entries, chosen_entry, objections};
use crate::web::page::widgets::events::Sender;
use crate::web::page::widgets::field::{Fields, help_of};
use crate::web::page::widgets::stops::main_parameters;
use crate::web::protocol::Objection;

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

fn is_taken(shortcut: &Shortcut, list: List, index: usize, state: &State) -> bool {
    list.of(&state.link).get(index).is_some_and(|spec| spec.get(shortcut.key) == Some(shortcut.value))
}

/// The entry of one's own algorithm, with the parameters that its code declares in front.
fn with_declared(entry: &Listed, code: &str) -> Listed {
    let listed = |own: declared::Declared| ListedParameter {
        key: own.key,
        name: own.name.into(),
        help: "Declared by your code.".into(),
        kind: if own.default.contains(['.', 'e']) { "real" } else { "integer" }.into(),
        min: Some(-1e100),
        max: Some(1e100),
        options: Vec::new(),
        default: Some(Value::Text(own.default.into())),
        rule: None,
        per_objective: false,
    };
    let mut entry = entry.clone();
    entry.parameters.splice(..0, declared::parameters(code).into_iter().map(listed));
    entry
}

pub struct SpecCard {
    pub root: El,
    list: List,
    index: usize,
    head: Fields,
    colour: El,
    colour_built: Built<(usize, Theme)>,
    browse: El,
    menu: El,
    menu_built: Built<(Vec<Objection>, View)>,
    remove: El,
    body: El,
    parameters: Fields,
    body_built: Built<(Vec<String>, usize)>,
    shortcut: Option<(&'static Shortcut, El)>,
    /// The settings that differ from the defaults, shown while the form is folded.
    digest: Option<El>,
    folded: Option<El>,
    /// The parameters that have sliders.
    main_keys: Vec<String>,
}

impl SpecCard {
    pub fn mount(parent: &El, list: List, index: usize, state: &State, sender: Sender) -> Self {
        let root = parent.add("div", "card");
        let row = root.add("div", "card-head");
        let name = match list {
            List::Problems => "Problem",
            List::Noises => "Noise model",
            List::Algorithms => "Algorithm",
        };
        let (colour, mut head) =
            (row.add("span", "colour").show(list == List::Algorithms), Fields::new(sender));
        // The name opens the gallery, and the arrow beside it a plain list.
        let split = row.add("div", if list == List::Noises { "whole" } else { "split" });
        let browse = split.add_button("browse", "").set("aria-haspopup", "dialog").show(list != List::Noises);
        head.listeners.click(&browse, move || Msg::Show(Overlay::Picker(list, Some(index))));
        let menu = head.menu(&split, &format!("{name} {}", index + 1), list, index, state);
        let remove = row
            .add_button("icon remove", "")
            .set("aria-label", &format!("Remove {} {}", name.to_ascii_lowercase(), index + 1));
        head.listeners.single_click(&remove, move || Msg::Edit(Edit::Remove { list, index }));
        Self {
            body: root.add("div", ""),
            root,
            list,
            index,
            head,
            colour,
            colour_built: Built::default(),
            browse,
            menu,
            menu_built: Built::default(),
            remove,
            parameters: Fields::new(sender),
            body_built: Built::default(),
            shortcut: None,
            digest: None,
            folded: None,
            main_keys: Vec::new(),
        }
    }

    pub fn is_unfolded(&self) -> bool {
        self.folded.as_ref().is_some_and(|details| details.is("open"))
    }

    pub fn unfold(&self, open: bool) {
        self.folded.iter().for_each(|details| drop(details.flag("open", open)));
    }

    pub fn render(&mut self, state: &State) {
        let (entry, spec) =
            (chosen_entry(state, self.list, self.index), self.list.of(&state.link).get(self.index));
        let race = state.live.race.as_ref().filter(|_| self.list == List::Noises);
        let objectives = race.map_or(0, |race| race.definition.objectives.len());
        let code =
            state.code().filter(|_| entry.is_some_and(|entry| entry.id == custom::ID)).unwrap_or_default();
        let own = declared::parameters(code).into_iter().map(|own| format!("{}:{}", own.name, own.default));
        if self
            .body_built
            .outdated_by((entry.map(|entry| entry.id.clone()).into_iter().chain(own).collect(), objectives))
        {
            let was_open = self.is_unfolded();
            self.body.clone().keeping_focus(|| {
                self.body.clear();
                self.parameters.clear();
                entry
                    .into_iter()
                    .for_each(|entry| self.build(&with_declared(entry, code), objectives, was_open));
            });
        }
        self.browse.text(entry.map_or("Choose", |entry| &entry.name));
        if let Some((shortcut, button)) = &self.shortcut {
            button.text(shortcut.texts[usize::from(is_taken(shortcut, self.list, self.index, state))]);
        }
        if let Some(digest) = &self.digest {
            let comparing = state.options().view() != View::Live;
            let values = spec.iter().flat_map(|spec| &spec.values);
            let folded = values.filter(|(key, _)| comparing || !self.main_keys.contains(key));
            let settings = folded.map(|(key, value)| format!("{key} {value}"));
            digest.text(&settings.collect::<Vec<_>>().join(", "));
        }
        if self.list == List::Algorithms {
            self.render_algorithm(state);
        }
        self.remove.show(self.list.of(&state.link).len() > 1);
        self.head.render(state);
        self.parameters.render(state);
    }

    /// Its colour, and which entries of its menu suit the problem.
    fn render_algorithm(&mut self, state: &State) {
        let series = state.options().series_before(self.index);
        if self.colour_built.outdated_by((series, state.theme())) {
            self.colour.clear();
            canvas::swatch(
                &self.colour,
                &Layer::new(Geometry::Curve, Ink::Series(series), []),
                state.theme(),
            );
        }
        if self.menu_built.outdated_by((objections(state).to_vec(), state.options().view())) {
            self.menu.clear();
            add_entries(&self.menu, self.list, state);
            self.menu.forget_value();
        }
    }

    fn build(&mut self, entry: &Listed, objectives: usize, open: bool) {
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
        self.shortcut = shortcut(&entry.id).map(|shortcut| {
            let button = self.body.add_button("link", "").set("name", "shortcut");
            self.parameters.listeners.with_state(&button, "click", move |state| {
                let value = if is_taken(shortcut, list, index, state) { "" } else { shortcut.value };
                Some(Msg::Edit(Edit::Parameter {
                    list,
                    index,
                    key: shortcut.key.into(),
                    value: value.into(),
                }))
            });
            (shortcut, button)
        });
        let main = main_parameters(if list == List::Noises { &[] } else { &entry.parameters });
        self.main_keys = main.iter().map(|parameter| parameter.key.clone()).collect();
        main.iter().for_each(|parameter| self.parameters.dial(&self.body, parameter, list, index));
        let details = self.body.add("details", "").flag("open", open);
        self.digest = Some(details.add("summary", "").text("More settings").add("span", "digest"));
        for parameter in &main {
            details.add("p", "help").text(&format!("{}: {}", parameter.name, help_of(parameter)));
        }
        for parameter in parameters.filter(|parameter| !self.main_keys.contains(&parameter.key)) {
            self.parameters.parameter(&details, parameter, list, index);
        }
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
