//! How much RWBS gains when the optimum is in the middle of the box.

use super::descent::{self, Descents};
use super::{ACKLEY, AS_PRINTED, RASTRIGIN, about, source};
use crate::analysis::comparison::Options;
use crate::experiment::job::{Form, JobGroup};
use crate::papers::{Study, StudyResults};
use crate::report::Report;
use crate::report::chart::Ink;

const PLACES: [&str; 2] = ["centred", "moved"];
const ALGORITHMS: [&str; 2] = ["RWBS", "GA"];

pub const STUDY: Study = Study {
    about: about(
        "rwbs-centre",
        "Why a centred optimum flatters RWBS",
        "The mean of uniform points lies near the middle of the box, which is where the paper's Ackley and Rastrigin functions have their optimum. Here the optimum is moved.",
        source!("Table 1; the moved optimum is ours"),
    ),
    jobs,
    report,
};

fn jobs(form: Form) -> Vec<JobGroup> {
    let runs = form.runs(30, 100);
    let mut groups = Vec::new();
    for function in [ACKLEY, RASTRIGIN] {
        let rwbs = format!("rwbs,{},{AS_PRINTED}", function.sizes);
        for (name, algorithm) in ALGORITHMS.into_iter().zip([&rwbs, "ga"]) {
            let [centred, moved] = PLACES.map(|place| format!("{}, {place}", function.name));
            let link = format!("algo={algorithm}&budget=10000&problem={}", function.problem);
            groups.push(descent::group([&centred, name], format!("{link}&runs={runs}")));
            // Each run has its own seed and its own shift of the optimum.
            groups.extend(
                (1..=runs).map(|shift| {
                    descent::group([&moved, name], format!("{link},shift:{shift}&seed={shift}"))
                }),
            );
        }
    }
    let larger = "problem=rastrigin,n:10,shift:0/1/2/3&problem=ackley,n:10,shift:0/1/2/3&algo=rwbs&algo=ga&algo=de&budget=2000";
    groups.push(JobGroup::runs("larger", format!("{larger}&runs={runs}")));
    groups
}

fn report(results: &StudyResults, report: &mut Report) {
    let mut table = descent::table("Two variables", &[]);
    let mut figures = Vec::new();
    for function in [ACKLEY, RASTRIGIN] {
        let mut curves = Vec::new();
        for place in PLACES {
            let problem = format!("{}, {place}", function.name);
            for (series, name) in ALGORITHMS.into_iter().enumerate() {
                let Some(descents) = Descents::of(results, [&problem, name]) else { continue };
                table.row([problem.as_str().into(), name.into()].into_iter().chain(descents.cells()));
                let curve = descents.curve(&format!("{name}, {place}"), Ink::Series(series));
                curves.push(if place == PLACES[0] { curve } else { curve.open() });
            }
        }
        figures.push(descent::figure(function.name.into(), curves));
    }
    report.table(table);
    figures.into_iter().for_each(|figure| report.figure(figure));
    let mut larger = results.comparison("larger", Options::default()).table();
    larger.title = format!("Ten variables, 2,000 evaluations. {}", larger.title);
    report.table(larger);
}
