//! Runs from several sources in one table.

use std::collections::{BTreeMap, BTreeSet};

use super::metrics::share_definition;
use super::{display_name, id_of, is_given, is_imported};
use crate::catalog::Spec;
use crate::experiment::RunRecord;
use crate::experiment::listing::Listing;

/// Makes a file's runs fit beside `present`. Its problems take the spelling that is there, so that they
/// share rows. An algorithm whose runs would be mixed with unlike ones gets the file's name added.
pub fn fit_beside(
    present: &[&RunRecord],
    mut runs: Vec<RunRecord>,
    file: &str,
    listing: &Listing,
) -> Vec<RunRecord> {
    let problems: BTreeMap<&str, &RunRecord> =
        present.iter().map(|&run| (run.problem.as_str(), run)).collect();
    let mut spellings: BTreeMap<String, String> = BTreeMap::new();
    for run in runs.iter_mut().filter(|run| is_given(run)) {
        let spelling =
            spellings.entry(run.problem.clone()).or_insert_with_key(|text| spelled(text, &problems).into());
        run.problem = spelling.clone();
    }
    let name = |run: &RunRecord| display_name(run, &run.algorithm, &listing.algorithms);
    let kinds: BTreeSet<(String, bool)> = present.iter().map(|run| (name(run), is_imported(run))).collect();
    let mut cells: BTreeMap<[&str; 3], BTreeMap<u64, &RunRecord>> = BTreeMap::new();
    for run in present {
        cells.entry([&run.problem, &run.noise, &run.algorithm]).or_default().insert(run.seed, run);
    }
    let clashes = |run: &&RunRecord| {
        let unlike = |cell: &BTreeMap<u64, &RunRecord>| {
            cell.values().take(1).any(|other| {
                (other.budget, &other.cost) != (run.budget, &run.cost)
                    || !["hv", "igd"].iter().all(|metric| share_definition(other, run, metric))
            }) || cell.get(&run.seed).is_some_and(|other| other.metrics != run.metrics)
        };
        kinds.contains(&(name(run), !is_imported(run)))
            || cells.get(&[run.problem.as_str(), &run.noise, &run.algorithm]).is_some_and(unlike)
    };
    let clashing: BTreeSet<String> = runs.iter().filter(clashes).map(|run| run.algorithm.clone()).collect();
    for run in runs.iter_mut().filter(|run| clashing.contains(&run.algorithm)) {
        let label = format!("{} ({file})", name(run));
        run.algorithm = match Spec::parse(&run.algorithm) {
            Ok(mut spec) if !is_imported(run) => {
                spec.set("label", &label);
                spec.to_string()
            }
            _ => label,
        };
    }
    runs
}

/// The one known problem that `text` can mean, or else `text`. `ZDT1,n:30` means a ZDT1 with 30 variables, however
/// that is written. `problems` has a run of each.
fn spelled<'a>(text: &'a str, problems: &BTreeMap<&'a str, &RunRecord>) -> &'a str {
    if let Some(same) = problems.keys().find(|known| known.eq_ignore_ascii_case(text)) {
        return same;
    }
    let Ok(spec) = Spec::parse(text) else { return text };
    let has_settings = |run: &RunRecord| {
        let solution = run.solutions.first();
        let setting =
            |key: &str| match (run.parameters.problem.get(key).filter(|value| !value.is_null()), key) {
                (Some(value), _) => {
                    Some(value.to_string().trim_matches('"').trim_end_matches(".0").to_owned())
                }
                (None, "m") => Some(solution?.f.len().to_string()),
                (None, "n") => Some(solution?.x.len().to_string()),
                _ => None,
            };
        spec.values.iter().all(|(key, value)| setting(key).as_ref() == Some(value))
    };
    let mut fitting = problems
        .iter()
        .filter(|(known, run)| id_of(known).eq_ignore_ascii_case(&spec.id) && has_settings(run));
    fitting.next().filter(|_| fitting.next().is_none()).map_or(text, |(known, _)| known)
}
