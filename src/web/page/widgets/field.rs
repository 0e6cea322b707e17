//! Labelled inputs that edit the link, made from the catalog.

use std::cell::Cell;

use super::entries::{add_entries, chosen_id};
use super::slider::Slider;
use crate::experiment::listing::ListedParameter;
use crate::web::page::browser::dom::El;
use crate::web::page::state::{Edit, Field, List, Msg, State, level_of};
use crate::web::page::widgets::events::{Listeners, Sender};

thread_local! {
    /// Gives each field's note an id of its own.
    static NOTES_MADE: Cell<u32> = const { Cell::new(0) };
}

struct Input {
    element: El,
    read: Box<dyn Fn(&State) -> String>,
    note: Option<(Field, El)>,
}

/// A group of inputs, each with a way to read its value from the state.
pub struct Fields {
    pub listeners: Listeners,
    inputs: Vec<Input>,
    sliders: Vec<Slider>,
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
        Self { listeners: Listeners::new(sender), inputs: Vec::new(), sliders: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.listeners.clear();
        self.inputs.clear();
        self.sliders.clear();
    }

    /// `field` is what the state knows the input by. Its error stands under it.
    pub fn bind(
        &mut self,
        input: &El,
        field: Field,
        read: impl Fn(&State) -> String + 'static,
        edit: impl Fn(String) -> Edit + 'static,
    ) {
        let changed = input.clone();
        self.listeners.change(input, move |value| {
            // The field then shows the value as it was understood.
            changed.forget_value();
            Msg::Edit(edit(value))
        });
        let id = format!("note-{}", NOTES_MADE.replace(NOTES_MADE.get() + 1));
        let note = El::new("p", "field-note").set("id", &id).set("aria-live", "polite");
        input
            .set("aria-describedby", &id)
            .0
            .parent_element()
            .inspect(|label| drop(label.after_with_node_1(&note.0)));
        self.inputs.push(Input { element: input.clone(), read: Box::new(read), note: Some((field, note)) });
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
        self.bind(&input, Field::Key(key), read, move |text| Edit::Key(key, text));
        input
    }

    /// A parameter in one row, with a slider if it has stops.
    pub fn dial(&mut self, parent: &El, parameter: &ListedParameter, list: List, index: usize) {
        let row = parent.add("div", "dial").set("title", &parameter.help);
        let field = self.input(&row, parameter, list, index);
        self.sliders.extend(Slider::mount(&row, field, parameter, (list, index), &mut self.listeners));
    }

    /// A parameter with its help under it.
    pub fn parameter(&mut self, parent: &El, parameter: &ListedParameter, list: List, index: usize) {
        self.input(parent, parameter, list, index);
        parent.add("p", "help").text(&help_of(parameter));
    }

    fn input(&mut self, parent: &El, parameter: &ListedParameter, list: List, index: usize) -> El {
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
        // A switch or a menu cannot be left empty, so it shows its default, which the link then omits.
        let shown_default =
            if ["switch", "choice"].contains(&parameter.kind.as_str()) { default } else { String::new() };
        let (key, read_key, omitted) = (parameter.key.clone(), parameter.key.clone(), shown_default.clone());
        self.bind(
            &input,
            Field::Parameter(list, index, parameter.key.clone()),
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
        input
    }

    /// The menu that chooses an entry. It says why an algorithm cannot take the problem.
    pub fn menu(&mut self, parent: &El, name: &str, list: List, index: usize, state: &State) -> El {
        let select = parent.add("select", "menu").set("aria-label", name);
        add_entries(&select, list, state);
        let chosen = move |state: &State| chosen_id(state, list, index);
        self.listeners.choose(&select, move |id| Some(Msg::Edit(Edit::Choose { list, index, id })));
        self.inputs.push(Input { element: select.clone(), read: Box::new(chosen), note: None });
        select
    }

    /// A slider for the usual levels, and a field for any.
    pub fn noise_level(&mut self, parent: &El, name: &str, index: usize) {
        let level = move |state: &State| state.link.noises.get(index).map_or_else(|| "0".into(), level_of);
        let row = parent.add("div", "dial level");
        let typed = text_input(&row, name, "0").set("name", "noise");
        self.bind(&typed, Field::NoiseLevel(index), level, move |level| Edit::NoiseLevel { index, level });
        let slider = row
            .add("input", "")
            .set("type", "range")
            .set("max", "0.5")
            .set("step", "0.01")
            .set("aria-label", &format!("{name}, slider"));
        let slid = slider.clone();
        self.listeners
            .on(&slider, "input", move |_| Some(Msg::Slide(Edit::NoiseLevel { index, level: slid.value() })));
        self.listeners.change(&slider, |_| Msg::SlideEnded);
        self.inputs.push(Input { element: slider, read: Box::new(level), note: None });
    }

    pub fn render(&self, state: &State) {
        self.sliders.iter().for_each(|slider| slider.render(state));
        for Input { element: input, read, note } in &self.inputs {
            let rejected = note.as_ref().and_then(|(field, _)| state.rejected_text(field));
            let value = rejected.map_or_else(|| read(state), String::from);
            if let Some((field, note)) = note {
                let fault = state.fault_of(field);
                let is_new = fault.is_some() && !note.matches("[data-fault]");
                input.attribute("aria-invalid", fault.map(|_| "true"));
                let text = fault.map(String::from).or_else(|| state.remark_on(field));
                note.text(&text.unwrap_or_default()).flag("data-fault", fault.is_some());
                if let (true, Ok(Some(fold))) = (is_new, note.0.closest("details")) {
                    let _ = fold.set_attribute("open", "");
                }
            }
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

pub fn help_of(parameter: &ListedParameter) -> String {
    let range = parameter.min.zip(parameter.max).filter(|(_, max)| *max < 1e9);
    let range = range.map(|(min, max)| format!(" From {min} to {max}."));
    format!("{}{}", parameter.help, range.unwrap_or_default())
}
