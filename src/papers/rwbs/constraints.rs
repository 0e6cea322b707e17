//! The paper's remarks on constraints, which it does not measure.

use super::{about, source};
use crate::analysis::comparison::Options;
use crate::experiment::job::{Form, JobGroup};
use crate::papers::{Study, StudyResults};
use crate::report::Report;

const BOOSTS: [u32; 2] = [15, 60];

pub const STUDY: Study = Study {
    about: about(
        "rwbs-constraints",
        "Constraint handling for RWBS",
        "The paper expects the death penalty to suit RWBS badly and repair to suit it well. Both are compared with a penalty and with Deb's feasibility rules.",
        source!("sections 4 and 6; the experiment is ours"),
    ),
    jobs,
    report,
};

fn jobs(form: Form) -> Vec<JobGroup> {
    let part = |boosts: u32| {
        let algorithm =
            |handling| format!("&algo=nnrwbs,boosts:{boosts},constraints:{handling},label:{handling}");
        let algorithms = ["feasibility", "death", "penalty", "repair"].map(algorithm).concat();
        let problems = "problem=g06&problem=g08&problem=welded-beam&problem=pressure-vessel&problem=knapsack";
        JobGroup::runs(
            boosts.to_string(),
            format!("{problems}{algorithms}&budget=10000&runs={}", form.runs(11, 100)),
        )
    };
    BOOSTS.map(part).into()
}

fn report(results: &StudyResults, report: &mut Report) {
    for boosts in BOOSTS {
        let mut table = results.comparison(&boosts.to_string(), Options::default()).table();
        table.title = format!("{boosts} boosts a generation. {}", table.title);
        report.table(table);
    }
}
