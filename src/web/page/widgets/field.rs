//! Labelled inputs that edit the link, made from the catalog.

use crate::experiment::listing::{Listed, ListedParameter};
use crate::math::order::sort_stably;
use crate::web::page::browser::dom::El;
use crate::web::page::state::{Edit, List, Msg, State, level_of, noise_model};
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::protocol::Objection;

type Reader = Box<dyn Fn(&State) -> String>;

/// A group of inputs, each with a way to read its value from the state.
pub struct Fields {
    pub listeners: Listeners,
    inputs: Vec<(El, Reader)>,
}

/// Adds a labelled input of the given tag, and returns it.
fn labelled(parent: &El, name: &str, tag: &str) -> El {
    let label = parent.add("label", "field");
    label.add("span", "").text(name);
    label.add(tag, "")
}

fn text_input(parent: &El, name: &str, placeholder: &str) -> El {
    labelled(parent, name, "input")
        .set("type", "text")
        .set("placeholder", placeholder)
        .set("autocomplete", "off")
        .set("spellcheck", "false")
}

impl Fields {
    pub fn new(sender: Sender) -> Self {
        Self { listeners: Listeners::new(sender), inputs: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.listeners.clear();
        self.inputs.clear();
    }

    pub fn bind(
        &mut self,
        input: &El,
        read: impl Fn(&State) -> String + 'static,
        edit: impl Fn(String) -> Edit + 'static,
    ) {
        self.listeners.change(input, move |value| Msg::Edit(edit(value)));
        self.inputs.push((input.clone(), Box::new(read)));
    }

    /// A link key with one value, such as `seed`.
    pub fn key(
        &mut self,
        parent: &El,
        name: &str,
        key: &'static str,
        read: impl Fn(&State) -> String + 'static,
    ) -> El {
        let input = text_input(parent, name, "").set("name", key).set("inputmode", "numeric");
        self.bind(&input, read, move |text| Edit::Key(key, text));
        input
    }

    pub fn parameter(&mut self, parent: &El, parameter: &ListedParameter, list: List, index: usize) {
        let default = parameter.default_text();
        let input = match parameter.kind.as_str() {
            "switch" => labelled(parent, &parameter.name, "input").set("type", "checkbox"),
            "choice" => {
                let select = labelled(parent, &parameter.name, "select");
                parameter.options.iter().for_each(|option| drop(select.add_option(option, option)));
                select
            }
            _ => text_input(parent, &parameter.name, &default),
        };
        input.set("name", &parameter.key);
        let range = parameter
            .min
            .zip(parameter.max)
            .filter(|(_, max)| *max < 1e9)
            .map(|(min, max)| format!(" From {min} to {max}."));
        parent.add("p", "help").text(&format!("{}{}", parameter.help, range.unwrap_or_default()));
        // A switch or a menu cannot be left empty, so it shows its default, which the link then omits.
        let shown_default =
            if ["switch", "choice"].contains(&parameter.kind.as_str()) { default } else { String::new() };
        let (key, read_key, omitted) = (parameter.key.clone(), parameter.key.clone(), shown_default.clone());
        self.bind(
            &input,
            move |state| {
                list.of(&state.link)
                    .get(index)
                    .and_then(|spec| spec.get(&read_key))
                    .unwrap_or(&shown_default)
                    .into()
            },
            move |value| Edit::Parameter {
                list,
                index,
                key: key.clone(),
                value: if value == omitted { String::new() } else { value },
            },
        );
    }

    /// The menu that chooses an entry. It says why an algorithm cannot take the problem.
    pub fn menu(&mut self, parent: &El, name: &str, list: List, index: usize, state: &State) -> El {
        let select = parent.add("select", "menu").set("aria-label", name);
        add_entries(&select, list, state);
        let chosen = move |state: &State| chosen_id(state, list, index);
        self.bind(&select, chosen, move |id| Edit::Choose { list, index, id });
        select
    }

    /// A slider for the usual levels, and a field for any.
    pub fn noise_level(&mut self, parent: &El, name: &str, index: usize) {
        let level = move |state: &State| {
            let given = state.link.noises.get(index).zip(state.listing.as_deref());
            given.map_or_else(|| "0".into(), |(spec, listing)| level_of(spec, listing))
        };
        let row = parent.add("div", "level");
        let typed = text_input(&row, name, "0").set("name", "noise");
        self.bind(&typed, level, move |level| Edit::NoiseLevel { index, level, sliding: false });
        let slider = row
            .add("input", "")
            .set("type", "range")
            .set("max", "0.5")
            .set("step", "0.01")
            .set("aria-label", &format!("{name}, slider"));
        let slid = slider.clone();
        self.listeners.on(&slider, "input", move |_| {
            Some(Msg::Edit(Edit::NoiseLevel { index, level: slid.value(), sliding: true }))
        });
        self.inputs.push((slider, Box::new(level)));
    }

    pub fn render(&self, state: &State) {
        for (input, read) in &self.inputs {
            let value = read(state);
            match input.0.get_attribute("type").as_deref() {
                Some("checkbox") => input
                    .set_checked(["on", "true", "yes", "1"].contains(&value.to_ascii_lowercase().as_str())),
                // A slider cannot show a sweep.
                Some("range") => input.show(!value.contains('/')).follow_value(&value),
                _ => input.follow_value(&value),
            }
        }
    }
}

pub fn chosen_id(state: &State, list: List, index: usize) -> String {
    match (list, list.of(&state.link).get(index)) {
        (List::Noises, spec) => spec.map_or("gaussian", noise_model).into(),
        (_, spec) => spec.map(|spec| spec.id.clone()).unwrap_or_default(),
    }
}

pub fn chosen_entry(state: &State, list: List, index: usize) -> Option<&Listed> {
    let id = chosen_id(state, list, index);
    list.entries(state.listing.as_ref()?).iter().find(|entry| entry.id == id)
}

/// Why algorithms cannot take the problem in the live view.
pub fn objections(state: &State) -> &[Objection] {
    let live = state.options().view() == crate::web::page::state::View::Live;
    state.live.race.as_ref().filter(|_| live).map_or(&[], |race| &race.objections)
}

/// Options by group, with those that cannot be chosen last.
pub fn add_entries(select: &El, list: List, state: &State) {
    const UNSUITED: &str = "Not for this problem";
    let Some(listing) = &state.listing else { return };
    let objection =
        |entry: &Listed| objections(state).iter().find(|(id, _)| list == List::Algorithms && *id == entry.id);
    let mut entries: Vec<&Listed> = list.entries(listing).iter().collect();
    sort_stably(&mut entries, |a, b| objection(a).is_some().cmp(&objection(b).is_some()));
    let mut groups: Vec<(&str, El)> = Vec::new();
    for entry in entries {
        let heading = if objection(entry).is_some() { UNSUITED } else { &entry.group };
        let place = groups.iter().position(|(known, _)| *known == heading).unwrap_or_else(|| {
            groups.push((heading, select.add("optgroup", "").set("label", heading)));
            groups.len() - 1
        });
        let text = objection(entry)
            .map_or_else(|| entry.name.clone(), |(_, reason)| format!("{}: {reason}", entry.name));
        groups[place].1.add_option(&entry.id, &text).flag("disabled", objection(entry).is_some());
    }
}
