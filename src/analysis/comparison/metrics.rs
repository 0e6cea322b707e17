//! Which metric a row is compared by, and whether two runs mean the same by it.

use super::sample::Absence;
use super::{Case, ESTIMATE, UNNAMED_METRIC, USUAL_METRICS};
use crate::error::excerpt;
use crate::experiment::RunRecord;
use crate::sheet::{names, plain_name};

/// Columns that say what a run cost or when it was made, and not how good it was.
const BOOKKEEPING: &[&str] = &[
    "seed",
    "trial",
    "budget",
    "time",
    "seconds",
    "runtime",
    "duration",
    "elapsed",
    "wall time",
    "cpu time",
    "time s",
    "iterations",
    "generations",
    "index",
    "id",
];

/// Among columns that are no metrics of ours, one with such a word is most likely the result.
const QUALITY_WORDS: [&str; 6] = ["fitness", "best", "error", "loss", "objective", "score"];

pub fn is_bookkeeping(name: &str) -> bool {
    [BOOKKEEPING, names::EVALUATIONS, names::GENERATION].iter().any(|known| names::is_among(name, known))
}

/// This program's id for a metric that another tool or a user names.
pub fn metric_id(name: &str) -> String {
    match plain_name(name).as_str() {
        "hypervolume" => "hv".into(),
        "igd+" | "igdplus" | "igdp" | "invertedgenerationaldistanceplus" => "igd-plus".into(),
        "invertedgenerationaldistance" => "igd".into(),
        "generationaldistance" => "gd".into(),
        _ => excerpt(&name.to_lowercase()),
    }
}

/// The metric that these runs are compared by unless another is chosen. Unnamed values are taken to be of it.
pub fn usual_metric<'a>(runs: impl Iterator<Item = &'a RunRecord> + Clone) -> &'a str {
    let ids = || runs.clone().flat_map(|run| run.metrics.keys()).map(String::as_str);
    let named = || ids().filter(|&id| id != UNNAMED_METRIC);
    let usual = USUAL_METRICS.into_iter().find(|id| runs.clone().any(|run| run.metrics.contains_key(*id)));
    usual
        .or_else(|| named().find(|id| QUALITY_WORDS.iter().any(|word| id.contains(word))))
        .or_else(|| named().find(|id| !is_bookkeeping(id)))
        .or_else(|| ids().next())
        .unwrap_or_default()
}

/// Whether a table's hypervolumes must all give way to their estimates: some run's was too costly, and every run
/// has an estimate.
pub fn needs_estimate(cases: &[Case]) -> bool {
    let runs = || cases.iter().filter(|case| case.metric == "hv").flat_map(Case::records);
    runs().any(|run| Absence::of(run, "hv") == Some(Absence::NotComputed) && run.metric(ESTIMATE).is_some())
        && runs().all(|run| run.metrics.contains_key(ESTIMATE))
}

/// Whether values of `metric` from the two runs can be compared. A table of values does not say what it was
/// measured against, and is believed.
pub fn share_definition(a: &RunRecord, b: &RunRecord, metric: &str) -> bool {
    fn agree<T: PartialEq>(a: &Option<T>, b: &Option<T>) -> bool {
        a.is_none() || b.is_none() || a == b
    }
    let (a, b) = (&a.reference, &b.reference);
    a.defined_by == b.defined_by
        && (!metric.starts_with("hv") || agree(&a.hypervolume_point, &b.hypervolume_point))
        && (!metric.contains("gd") || agree(&a.front_size, &b.front_size))
}
