//! What the Share dialog offers for an embed: only the charts and controls that would do something in it.

use crate::web::page::state::{EMBED_CONTROLS, List, Options, State, View, embed_link};
use crate::web::page::widgets::entries::chosen_entry;

/// A link key, an item of its list, and that item's name.
pub type Choice = (&'static str, String, String);

pub fn choices(state: &State) -> Vec<Choice> {
    let race = state.live.race.as_ref().filter(|_| state.options().view() == View::Live);
    let snapshots = || state.live.frame.iter().flat_map(|frame| &frame.snapshots);
    let is_drawn =
        |id: &&str| *id != "parts" || snapshots().any(|snapshot| !snapshot.sketch.part_names[0].is_empty());
    let charts = race.into_iter().flat_map(|race| Options::possible_charts(race)).filter(is_drawn);
    let controls = EMBED_CONTROLS.iter().filter(|(id, _)| has_effect(state, id));
    let charts = charts.map(|id| ("charts", id.into(), chart_name(state, id).into()));
    let controls = controls.map(|&(id, name)| ("controls", id.into(), name.into()));
    charts.chain(controls).chain(parameters(state)).collect()
}

/// Every parameter of the problem, the noise and the algorithms that no other control stands for.
fn parameters(state: &State) -> Vec<Choice> {
    let mut choices = Vec::new();
    let algorithms = (0..state.link.algorithms.len()).map(|index| (List::Algorithms, index));
    let places = [(List::Problems, 0), (List::Noises, 0)].into_iter().chain(algorithms);
    for (list, index) in places.filter(|_| has_effect(state, "noise")) {
        let Some(entry) = chosen_entry(state, list, index) else { continue };
        // A noise model's first parameter is its level.
        for parameter in entry.parameters.iter().skip(usize::from(list == List::Noises)) {
            let item = format!("{}.{}", entry.id, parameter.key);
            let choice = ("controls", item, format!("{}: {}", entry.name, parameter.name));
            if !["n", "budget", "label"].contains(&parameter.key.as_str()) && !choices.contains(&choice) {
                choices.push(choice);
            }
        }
    }
    choices
}

fn has_effect(state: &State, control: &str) -> bool {
    let has_parameter = |list: List| {
        let entries = (0..list.of(&state.link).len()).filter_map(|index| chosen_entry(state, list, index));
        entries.flat_map(|entry| &entry.parameters).any(|parameter| parameter.key == control)
    };
    let shows = |id: &str| chosen(state, "charts").iter().any(|chart| chart == id);
    match (state.options().view(), control, state.live.race.as_deref()) {
        (View::Study | View::Class | View::Lessons | View::Lab, ..) => false,
        (_, "n", _) => has_parameter(List::Problems),
        (_, "pop", _) => has_parameter(List::Algorithms),
        (_, "budget", _) => state.link.problems.iter().any(|spec| spec.get("budget").is_none()),
        (_, "noise" | "problem" | "algo", _) => true,
        (View::Compare, ..) | (_, _, None) => false,
        (_, "values", Some(race)) => race.noisy && shows("objective"),
        (_, "axes", Some(race)) => race.definition.space.dimension() > 2 && shows("decision"),
        (_, "panels", Some(race)) => race.series.len() > 1 && shows("decision"),
        (_, "metric", Some(race)) => race.metrics.iter().any(|id| shows(id)),
        (_, "towns", _) => state.has_tour() && shows("tour"),
        _ => true,
    }
}

/// A figure that opens at a set moment or in Explain mode always waits, and a list has nothing to start.
pub fn can_start_by_itself(state: &State) -> bool {
    let options = state.options();
    match options.view() {
        View::Class | View::Lessons | View::Lab => false,
        View::Study => !options.text("study").is_empty(),
        _ => options.start_at().is_none() && options.explained().is_none() && state.code().is_none(),
    }
}

/// The charts or controls that the embed has now.
pub fn chosen(state: &State, key: &str) -> Vec<String> {
    let link = embed_link(state);
    match &state.live.race {
        Some(race) if key == "charts" => Options(&link).charts(race),
        _ => Options(&link).list(key),
    }
}

fn chart_name<'a>(state: &'a State, id: &'a str) -> &'a str {
    match id {
        "objective" => "Objective space",
        "decision" => "Decision space",
        "parts" => "Parts",
        "coefficients" => "Coefficients",
        "bits" => "Bits",
        "tour" => "Tour",
        "board" => "Board",
        "tree" => "Tree",
        "fit" => "Fit",
        metric => state.metric_name(metric),
    }
}
