//! The few controls of an embedded figure, which its author names in the link's `controls` key.

use crate::web::page::browser::dom::{Built, El};
use crate::web::page::state::{List, State, View};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::entries::{chosen_entry, chosen_id};
use crate::web::page::widgets::events::Sender;
use crate::web::page::widgets::field::Fields;

pub struct EmbedControls {
    fields: Fields,
    built: Built<(Vec<String>, Vec<String>, bool)>,
}

impl Component for EmbedControls {
    fn render(&mut self, state: &State) {
        let wanted =
            if state.options().embedded() && matches!(state.options().view(), View::Live | View::Compare) {
                state.options().list("controls")
            } else {
                Vec::new()
            };
        let places: Vec<(List, usize)> = [(List::Problems, 0), (List::Noises, 0)]
            .into_iter()
            .chain((0..state.link.algorithms.len()).map(|index| (List::Algorithms, index)))
            .collect();
        let ids = places.iter().map(|&(list, index)| chosen_id(state, list, index)).collect();
        if self.built.outdated_by((wanted.clone(), ids, state.live.race.is_some())) {
            let root = El::by_id("embed-controls");
            root.keeping_focus(|| {
                root.clear();
                self.fields.clear();
                wanted.iter().for_each(|control| self.add(&root, control, &places, state));
            });
        }
        self.fields.render(state);
    }
}

impl EmbedControls {
    pub fn mount(sender: Sender) -> Self {
        Self { fields: Fields::new(sender), built: Built::default() }
    }

    fn add(&mut self, root: &El, control: &str, places: &[(List, usize)], state: &State) {
        match control {
            "noise" => self.fields.noise_level(root, "Noise", 0),
            "problem" => drop(self.fields.menu(root, "Problem", List::Problems, 0, state)),
            "algo" => places[2..].iter().for_each(|&(list, index)| {
                drop(self.fields.menu(root, &format!("Algorithm {}", index + 1), list, index, state))
            }),
            "budget" => drop(self.fields.key(root, "Evaluations", "budget", |state| {
                let usual = state
                    .live
                    .race
                    .as_ref()
                    .filter(|_| !state.shows_batch())
                    .map(|race| race.definition.budget);
                state.link.budget.or(usual).map(|budget| budget.to_string()).unwrap_or_default()
            })),
            // Any other word is the key of a parameter: `pop` wherever it occurs, or `de.pop` for one entry.
            word => {
                let (id, key) = word.rsplit_once('.').unwrap_or(("", word));
                for (&(list, index), entry) in
                    places.iter().filter_map(|place| Some((place, chosen_entry(state, place.0, place.1)?)))
                {
                    let is_named = if id.is_empty() { list != List::Noises } else { id == entry.id };
                    for mut parameter in
                        entry.parameters.iter().filter(|parameter| is_named && parameter.key == key).cloned()
                    {
                        if list == List::Algorithms && state.link.algorithms.len() > 1 {
                            parameter.name = format!("{}, {}", parameter.name, entry.name);
                        }
                        self.fields.dial(root, &parameter, list, index);
                    }
                }
            }
        }
    }
}
