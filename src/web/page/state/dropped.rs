//! Naming what the page has changed in an experiment without being asked.

use super::edit::List;
use crate::catalog::Spec;
use crate::error::excerpt;
use crate::experiment::Link;

pub fn name(spec: &Spec, list: List) -> String {
    match list.entry(&spec.id) {
        _ if list == List::Noises => format!("noise {}", excerpt(&spec.id)),
        Some(entry) => entry.name.clone(),
        None => excerpt(&spec.id),
    }
}

/// The items of `from` that `to` lacks, and with `settings` also the values that it lacks. An item counts as
/// kept when `to` has its id; with `replaced`, also when another has taken its place.
fn missing(from: &Link, to: &Link, settings: bool, replaced: bool) -> Vec<String> {
    let mut names = Vec::new();
    for list in [List::Problems, List::Noises, List::Algorithms] {
        for (index, spec) in list.of(from).iter().enumerate() {
            let heirs = list.of(to).iter().enumerate();
            let heirs: Vec<_> =
                heirs.filter(|(place, heir)| heir.id == spec.id || (replaced && *place == index)).collect();
            let name = name(spec, list);
            let lost =
                spec.values.iter().filter(|(key, _)| heirs.iter().all(|(_, heir)| heir.get(key).is_none()));
            match heirs.is_empty() {
                true => names.push(name),
                false if settings => {
                    names.extend(lost.map(|(key, value)| format!("{key} {} of {name}", excerpt(value))))
                }
                false => {}
            }
        }
    }
    names
}

fn sentence(start: &str, names: Vec<String>) -> Option<String> {
    (!names.is_empty()).then(|| format!("{start}: {}.", names.join(", ")))
}

/// What went with the problem when another was chosen.
pub fn by_new_problem(before: &Link, after: &Link) -> Option<String> {
    let mut names = missing(before, after, true, true);
    names.extend(
        before
            .budget
            .filter(|_| after.budget.is_none())
            .map(|budget| format!("the budget of {budget} evaluations")),
    );
    for (key, name) in [("point", "the hypervolume point"), ("front", "the reference front")] {
        names.extend(
            (before.attachments.get(key).is_some() && after.attachments.get(key).is_none())
                .then(|| name.into()),
        );
    }
    sentence("Not carried over to this problem", names)
}

/// What a repair of the link took out and put in.
pub fn by_repair(before: &Link, after: &Link) -> Vec<String> {
    let left_out = sentence("Left out, as not possible here", missing(before, after, true, false));
    left_out.into_iter().chain(sentence("Added", missing(after, before, false, false))).collect()
}
