//! Figures 7 to 9.

use super::descent::{TARGET, follow};
use super::{ACKLEY, AS_PRINTED, Function, RASTRIGIN, SIMPLE, about, source};
use crate::analysis::stats::mean;
use crate::experiment::job::{Form, JobGroup};
use crate::papers::{Study, StudyResults};
use crate::report::chart::statistical::heat_map;
use crate::report::chart::{Axis, AxisKind};
use crate::report::{Cell, Report, Table};

/// The paper gives the two ranges, and not the steps within them.
const SIZES: [u32; 10] = [3, 5, 8, 11, 15, 20, 25, 30, 40, 50];
const BOOSTS: [u32; 8] = [3, 5, 8, 11, 15, 20, 25, 30];
const BUDGET: u64 = 20_000;
const FUNCTIONS: [Function; 3] = [SIMPLE, RASTRIGIN, ACKLEY];
const HIT: &str = "hit";

pub const STUDY: Study = Study {
    about: about(
        "rwbs-sensitivity",
        "RWBS's population size and boosts",
        "How the evaluations that RWBS needs depend on its two main parameters.",
        source!("Figures 7 to 9"),
    ),
    jobs,
    report,
};

fn cell_name(function: &Function, size: u32, boosts: u32) -> String {
    format!("{} {size} {boosts}", function.name)
}

fn jobs(form: Form) -> Vec<JobGroup> {
    let mut groups = Vec::new();
    for function in &FUNCTIONS {
        for (size, boosts) in SIZES.into_iter().flat_map(|size| BOOSTS.map(|boosts| (size, boosts))) {
            let algorithm = format!("rwbs,pop:{size},boosts:{boosts},{AS_PRINTED}");
            let link = format!(
                "problem={}&algo={algorithm}&budget={BUDGET}&runs={}",
                function.problem,
                form.runs(5, 50)
            );
            groups.push(JobGroup::watch(cell_name(function, size, boosts), link, |run, readings| {
                follow(run, TARGET, |[evaluations, error]| {
                    readings.add(HIT, (error <= TARGET).then_some(evaluations))
                });
            }));
        }
    }
    groups
}

/// The mean first hit, with a miss counted as the budget; `None` when most runs miss.
fn mean_first_hit(results: &StudyResults, group: &str) -> Option<f64> {
    let hits: Vec<Option<f64>> =
        results.watched(group).iter().map(|(_, readings)| readings.first(HIT)).collect();
    let costs: Vec<f64> = hits.iter().map(|hit| hit.unwrap_or(BUDGET as f64)).collect();
    mean(&costs).filter(|_| 2 * hits.iter().flatten().count() >= hits.len()).map(f64::round)
}

fn report(results: &StudyResults, report: &mut Report) {
    report.say(format!(
        "Each cell is the mean number of evaluations until the error is at most {TARGET}. A run that misses counts as {BUDGET}. A cell in which most runs miss is crossed out; the paper draws such cells as 0."
    ));
    let [sizes, boosts] =
        [&SIZES[..], &BOOSTS].map(|values| values.iter().map(u32::to_string).collect::<Vec<_>>());
    for (number, function) in (7..).zip(&FUNCTIONS) {
        let grid = SIZES
            .map(|size| BOOSTS.map(|boosts| mean_first_hit(results, &cell_name(function, size, boosts))));
        let title = format!("Figure {number}: {}", function.name);
        let headings: Vec<String> = boosts.iter().map(|boosts| format!("{boosts} boosts")).collect();
        let mut table =
            Table::new(&title, &["Population"], &headings.iter().map(String::as_str).collect::<Vec<_>>());
        for (size, row) in sizes.iter().zip(grid) {
            table.row(
                [size.as_str().into()]
                    .into_iter()
                    .chain(row.map(|hit| hit.map_or(Cell::text("×"), Cell::number))),
            );
        }
        let axis = |label, names: &[String]| Axis::new(label, AxisKind::Categories(names.to_vec()));
        report.figure(heat_map(
            &title,
            axis("Population", &sizes),
            axis("Boosts", &boosts),
            &|size, boosts| Some(grid[size][boosts].unwrap_or(f64::INFINITY)),
        ));
        report.table(table);
    }
}
