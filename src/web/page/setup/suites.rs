//! A whole suite of problems in one choice, and one field for the parameters of all its problems.

use crate::catalog::Spec;
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{Edit, LISTING, Msg, State};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

pub struct Suites {
    root: El,
    menu: El,
    rows: El,
    /// The ids of the suites in the link, each with its field.
    fields: Vec<(String, El)>,
    built: Built<Vec<String>>,
    row_listeners: Listeners,
    _listeners: Listeners,
}

impl Suites {
    pub fn mount(sender: Sender) -> Self {
        let (root, mut listeners) = (El::by_id("suites"), Listeners::new(sender));
        let menu = root.add("select", "adder").set("aria-label", "Add a whole suite");
        listeners.choose(&menu, |id| (!id.is_empty()).then_some(Msg::Edit(Edit::Suite(id))));
        let (rows, row_listeners) = (root.add("div", ""), Listeners::new(sender));
        Self {
            root,
            menu,
            rows,
            fields: Vec::new(),
            built: Built::default(),
            row_listeners,
            _listeners: listeners,
        }
    }
}

impl Component for Suites {
    fn render(&mut self, state: &State) {
        let comparing = state.takes_many_runs();
        self.root.show(comparing);
        if !comparing {
            return;
        }
        let present = state.link.problems_and_suites().into_iter().filter(|(key, _)| *key == "suite");
        let present: Vec<Spec> = present.map(|(_, suite)| suite).collect();
        if self.built.outdated_by(present.iter().map(|suite| suite.id.clone()).collect()) {
            [&self.menu, &self.rows].into_iter().for_each(El::clear);
            self.menu.add_option("", "+ Add a whole suite").flag("hidden", true);
            self.row_listeners.clear();
            self.fields.clear();
            for suite in &LISTING.suites {
                self.menu
                    .add_option(&suite.id, &format!("{} ({} problems)", suite.name, suite.problems.len()));
                if present.iter().any(|spec| spec.id == suite.id) {
                    let (label, id) = (self.rows.add("label", "field"), suite.id.clone());
                    label.add("span", "").text(&format!("For all of {}", suite.name));
                    let field = label.add("input", "").set("type", "text").set("placeholder", "such as n:20");
                    self.fields.push((id.clone(), field.set("name", &format!("suite-{id}"))));
                    self.row_listeners
                        .change(&field.clone(), move |values| with_values(&id, &values, &field));
                }
            }
        }
        self.menu.follow_value("");
        for (id, field) in &self.fields {
            let text = present.iter().find(|suite| suite.id == *id).map(Spec::to_string).unwrap_or_default();
            field.follow_value(text.split_once(',').map_or("", |(_, values)| values));
        }
    }
}

/// Text that is no list of parameters is named, and leaves the field.
fn with_values(id: &str, values: &str, field: &El) -> Msg {
    let text = format!("{id},{values}").trim_end_matches([',', ' ']).to_owned();
    match Spec::parse(&text) {
        Ok(_) => Msg::Edit(Edit::Suite(text)),
        Err(error) => {
            field.forget_value();
            Msg::Notice(Some(format!("Not applied: {error}.")))
        }
    }
}
