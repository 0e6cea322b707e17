//! Runs from several sources in one table.

use std::collections::{BTreeMap, BTreeSet};

use super::{display_name, id_of, is_imported};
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
    let problems: BTreeSet<&str> = present.iter().map(|run| run.problem.as_str()).collect();
    let spelled = |text: &str| {
        let same = problems.iter().find(|known| known.eq_ignore_ascii_case(text));
        let mut variants = problems.iter().filter(|known| id_of(known).eq_ignore_ascii_case(text));
        same.or(variants.next().filter(|_| variants.next().is_none())).map(|known| known.to_string())
    };
    for run in runs.iter_mut().filter(|run| is_imported(run)) {
        run.problem = spelled(&run.problem).unwrap_or_else(|| run.problem.clone());
    }
    let name = |run: &RunRecord| display_name(run, &run.algorithm, &listing.algorithms);
    let kinds: BTreeSet<(String, bool)> = present.iter().map(|run| (name(run), is_imported(run))).collect();
    let mut cells: BTreeMap<[&str; 3], BTreeMap<u64, &RunRecord>> = BTreeMap::new();
    for run in present {
        cells.entry([&run.problem, &run.noise, &run.algorithm]).or_default().insert(run.seed, run);
    }
    let clashes = |run: &&RunRecord| {
        let unlike = |cell: &BTreeMap<u64, &RunRecord>| {
            cell.values().take(1).any(|other| (other.budget, &other.cost) != (run.budget, &run.cost))
                || cell.get(&run.seed).is_some_and(|other| other.metrics != run.metrics)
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
