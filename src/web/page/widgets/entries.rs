//! The catalog's entries as menus and the gallery offer them, and which of them the link has chosen.

use crate::algorithm::custom;
use crate::experiment::listing::Listed;
use crate::math::order::sort_stably;
use crate::web::page::browser::dom::El;
use crate::web::page::state::{List, State, View, noise_model};
use crate::web::protocol::Objection;

pub fn chosen_id(state: &State, list: List, index: usize) -> String {
    match (list, list.of(&state.link).get(index)) {
        (List::Noises, spec) => spec.map_or("gaussian", noise_model).into(),
        (_, spec) => spec.map(|spec| spec.id.clone()).unwrap_or_default(),
    }
}

pub fn chosen_entry(state: &State, list: List, index: usize) -> Option<&Listed> {
    list.entry(&chosen_id(state, list, index))
}

/// Why algorithms cannot take the problem in the live view.
pub fn objections(state: &State) -> &[Objection] {
    let live = state.options().view() == View::Live;
    state.live.race.as_ref().filter(|_| live).map_or(&[], |race| &race.objections)
}

pub const UNSUITED: &str = "Not for this problem";
/// A heading and its entries, each with why it cannot be chosen.
pub type Group<'a> = (&'a str, Vec<(&'a Listed, Option<&'a str>)>);

/// The entries that cannot be chosen come last.
pub fn grouped_entries(list: List, state: &State) -> Vec<Group<'_>> {
    let objection = |entry: &Listed| {
        let found = objections(state).iter().find(|(id, _)| list == List::Algorithms && *id == entry.id);
        let is_misplaced = entry.id == custom::ID && state.options().view() == View::Class;
        found.map(|(_, reason)| reason.as_str()).or(is_misplaced.then_some("joins a class as a submission"))
    };
    let mut entries: Vec<&Listed> = list.entries().iter().collect();
    sort_stably(&mut entries, |a, b| objection(a).is_some().cmp(&objection(b).is_some()));
    let mut groups: Vec<Group> = Vec::new();
    for entry in entries {
        let heading = if objection(entry).is_some() { UNSUITED } else { &entry.group };
        let place = groups.iter().position(|(known, _)| *known == heading).unwrap_or_else(|| {
            groups.push((heading, Vec::new()));
            groups.len() - 1
        });
        groups[place].1.push((entry, objection(entry)));
    }
    groups
}

pub fn add_entries(select: &El, list: List, state: &State) {
    for (heading, entries) in grouped_entries(list, state) {
        let group = select.add("optgroup", "").set("label", heading);
        for (entry, objection) in entries {
            let text =
                objection.map_or_else(|| entry.name.clone(), |reason| format!("{}: {reason}", entry.name));
            group.add_option(&entry.id, &text).flag("disabled", objection.is_some());
        }
    }
}
