//! What the page needs to know about an experiment, as plain data.

use crate::algorithm::{Abilities, AlgorithmEntry, Quantity};
use crate::catalog::{Entry, Spec};
use crate::evaluate::CostRule;
use crate::experiment::Run;
use crate::experiment::listing::ABILITIES;
use crate::metric::MetricEntry;
use crate::problem::noise;
use crate::web::protocol::RaceInfo;

/// `runs` share one problem and one noise model.
pub fn describe(runs: &[Run]) -> RaceInfo {
    let setup = &runs[0].setup;
    let instance = &*setup.instance;
    let added_noise =
        noise::build(&setup.noise, instance.definition.sizes()).is_ok_and(|(noise, _)| noise.is_some());
    let noisy = added_noise || instance.problem.extras().is_noisy();
    let mut metrics = MetricEntry::headline(instance);
    for metric in MetricEntry::applicable(instance) {
        if metrics.iter().all(|listed| listed.about.id != metric.about.id) {
            metrics.push(metric);
        }
    }
    let objection = |&(id, abilities): &(&str, Abilities)| Some((id.into(), abilities.objection(instance)?));
    let mut race = RaceInfo {
        definition: instance.definition.clone(),
        front: instance.front().cloned(),
        reference_point: instance.reference_point().map(Vec::from),
        optimum: instance.optimum.clone(),
        other_optima: instance.problem.extras().other_optima(),
        depiction: instance.problem.extras().depiction(),
        true_solution: instance.problem.extras().true_solution(),
        noisy,
        // The picture of a tour is its answer.
        is_own: instance.is_own() && instance.problem.extras().depiction().is_none(),
        series: runs.iter().map(|run| series_name(&run.setup.algorithm, runs)).collect(),
        metrics: metrics.iter().map(|metric| metric.about.id.into()).collect(),
        objections: ABILITIES.iter().filter_map(objection).collect(),
        ruled: runs.iter().map(ruled_values).collect(),
        notes: instance
            .definition
            .caveat
            .iter()
            .cloned()
            .chain(privileges(runs, noisy))
            .chain(lacking_order_operators(runs))
            .collect(),
        quantities: Vec::new(),
    };
    race.offer(quantities(runs));
    race
}

/// Those that any of the algorithms reports now.
pub fn quantities(runs: &[Run]) -> Vec<Quantity> {
    let mut all = Vec::new();
    runs.iter().for_each(|run| run.quantities().list_in(&mut all));
    all
}

fn ruled_values(run: &Run) -> Vec<(String, f64)> {
    let (spec, sizes) = (&run.setup.algorithm, run.setup.instance.definition.sizes());
    let Ok(entry) = AlgorithmEntry::find(&spec.id) else { return Vec::new() };
    let settings = entry.settings(spec, sizes).unwrap_or_default();
    let ruled = entry.parameters().filter(|parameter| parameter.fallback.fixed().is_none());
    ruled.filter_map(|parameter| Some((parameter.key.into(), settings.optional(parameter.key)?))).collect()
}

/// The label, or the name with its settings when the same algorithm runs twice.
pub fn series_name(spec: &Spec, runs: &[Run]) -> String {
    let name = AlgorithmEntry::find(&spec.id).map_or(spec.id.as_str(), |entry| entry.about.name);
    let twins = runs.iter().filter(|run| run.setup.algorithm.id == spec.id).count() > 1;
    let with_edition = Spec::differ_in_edition(runs.iter().map(|run| &run.setup.algorithm));
    let settings: Vec<String> =
        spec.shown_values(with_edition).map(|(key, value)| format!("{key} {value}")).collect();
    match spec.label() {
        Some(label) => label.into(),
        None if twins && !settings.is_empty() => format!("{name} ({})", settings.join(", ")),
        None => name.into(),
    }
}

fn lacking_order_operators(runs: &[Run]) -> impl Iterator<Item = String> {
    let lacks = |run: &&Run| {
        !run.setup.instance.definition.space.permutations().is_empty()
            && AlgorithmEntry::find(&run.setup.algorithm.id).is_ok_and(|entry| entry.abilities.orders_by_rank)
    };
    runs.iter().filter(lacks).map(|run| {
        let name = series_name(&run.setup.algorithm, runs);
        format!("{name} has no operators for orders. Its numbers are turned into one by rank, which searches poorly.")
    })
}

/// Says which algorithms are given more than objective values, and at what price.
fn privileges(runs: &[Run], noisy: bool) -> Option<String> {
    let setup = &runs[0].setup;
    let (extras, definition) = (setup.instance.problem.extras(), &setup.instance.definition);
    let withheld = noisy || !definition.constraints.is_empty();
    let gift = |run: &Run| {
        let entry = AlgorithmEntry::find(&run.setup.algorithm.id).ok()?;
        let settings = entry.settings(&run.setup.algorithm, definition.sizes()).ok()?;
        let takes_parts = entry.abilities.parts_switch.is_some_and(|key| settings.switch(key));
        let gift = match () {
            () if entry.abilities.needs_regression => "the problem's data",
            () if withheld || !entry.abilities.gradients => return None,
            () if takes_parts && extras.decomposition().is_some() => {
                "the objective split into parts, and their exact gradients"
            }
            () if extras.has_gradient() => "exact gradients",
            () => return None,
        };
        Some(format!("{} is given {gift}. ", series_name(&run.setup.algorithm, runs)))
    };
    let gifts: String = runs.iter().filter_map(gift).collect();
    let price = match setup.cost {
        CostRule::Calls => "A gradient is charged as one evaluation.",
        CostRule::BlackBox => "A gradient is charged as one evaluation per variable.",
        CostRule::Paper => {
            "With cost=paper, gradients and trial points are free, so the comparison is not on equal terms."
        }
    };
    (!gifts.is_empty() || setup.cost == CostRule::Paper).then(|| gifts + price)
}
