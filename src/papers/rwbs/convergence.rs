//! Table 1 and Figures 4 to 6.

use super::descent::{self, Descents, TARGET};
use super::{AS_PRINTED, FUNCTIONS, about, source};
use crate::analysis::comparison::id_of;
use crate::experiment::job::{Form, JobGroup};
use crate::papers::{Published, Study, StudyResults};
use crate::report::chart::{Geometry, Ink, Layer};
use crate::report::{Cell, Report};

const TABLE: Published = Published(include_str!("table1.csv"));
/// As the paper names them. MSGS is its multi-start gradient search.
const ALGORITHMS: [&str; 4] = ["RWBS", "GA", "MSGS", "Random search"];

pub const STUDY: Study = Study {
    about: about(
        "rwbs-convergence",
        "RWBS against three baselines",
        "How soon RWBS, a genetic algorithm, multi-start BFGS and random search come near the optimum of three functions of two variables.",
        source!("Table 1 and Figures 4 to 6"),
    ),
    jobs,
    report,
};

fn jobs(form: Form) -> Vec<JobGroup> {
    let mut groups = Vec::new();
    for function in FUNCTIONS {
        let rwbs = format!("rwbs,{},generations:150,{AS_PRINTED}", function.sizes);
        for (name, algorithm) in ALGORITHMS.into_iter().zip([&rwbs, "ga", "bfgs", "random,pop:10"]) {
            // The paper's gradients are finite differences.
            let link = format!(
                "problem={}&algo={algorithm}&budget=10000&cost=black-box&runs={}",
                function.problem,
                form.runs(30, 100)
            );
            groups.push(descent::group([function.name, name], link));
        }
    }
    groups
}

fn report(results: &StudyResults, report: &mut Report) {
    let mut table = descent::table("Table 1", &["Published"]);
    table.note(
        "The paper's figures match the crossing of the mean curve, although its caption suggests first hits.",
    );
    let mut figures = Vec::new();
    for (number, function) in (4..).zip(FUNCTIONS) {
        let mut layers = Vec::new();
        for (series, name) in ALGORITHMS.into_iter().enumerate() {
            let Some(descents) = Descents::of(results, [function.name, name]) else { continue };
            let printed =
                |column| TABLE.number(column, &[("problem", id_of(function.problem)), ("algorithm", name)]);
            let published = printed("more_than")
                .map_or(printed("evaluations").into(), |bound| Cell::text(format!("> {bound}")));
            table.row([function.name.into(), name.into(), published].into_iter().chain(descents.cells()));
            layers.push(descents.curve(name, Ink::Series(series)));
            layers.extend(printed("evaluations").map(|crossing| {
                Layer::new(Geometry::Markers, Ink::Series(series), [[crossing, TARGET]])
                    .open()
                    .size(5.0)
                    .label(format!("{name}, published"))
            }));
        }
        figures.push(descent::figure(format!("Figure {number}: {}", function.name), layers));
    }
    report.table(table);
    figures.into_iter().for_each(|figure| report.figure(figure));
}
