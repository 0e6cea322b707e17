//! Our own solver for noise against the multi-objective algorithms in [`FULL_FIELD`].

pub mod claims;

use super::{Study, StudyResults};
use crate::analysis::comparison::{Centre, Comparison, Options};
use crate::analysis::stats::mean;
use crate::catalog::About;
use crate::experiment::job::{Form, JobGroup};
use crate::math::{exp, ln};
use crate::report::{Cell, Report, Table};

pub const ENTRIES: &[Study] = &[Study {
    about: About {
        id: "sieve-ranking",
        name: "Sieve against the field",
        group: "Sieve",
        idea: "Which multi-objective algorithm should you pick when you do not know how noisy the problem is?",
        citation: "our own experiment on the ZDT, DTLZ and WFG problems at their usual sizes",
        parameters: &[],
    },
    jobs,
    report,
}];

const ZDT_AND_DTLZ: &[&str] = &["zdt1", "zdt2", "zdt3", "zdt4", "dtlz1", "dtlz2", "dtlz3", "dtlz4"];
const WFG: &[&str] = &["wfg1", "wfg2", "wfg3", "wfg4", "wfg5", "wfg6", "wfg7", "wfg8", "wfg9"];
/// A method that is drawn to the bounds gains nothing on these.
const INSIDE: &[&str] = &["zdt1-interior", "zdt4", "dtlz1", "dtlz2", "dtlz3", "dtlz4"];
const NEAREST_RIVALS: &[&str] = &["sieve", "rtea", "nsga2"];

const FIELD: &str = "All the algorithms under noise";
const OFF_THE_BOUNDS: &str = "A Pareto set inside the box, and a curved one";
const CALM: &str = "Without noise";
const SHORT: &str = "A fifth of the budget";

/// The groups of jobs, a name for the problems, their ids, the rival, and the most that sieve's IGD may be of the rival's.
type Aim<'a> = (&'a [&'a str], &'a str, &'a [&'a str], &'a str, f64);

const AIMS: [Aim; 5] = [
    (&[FIELD], "ZDT and DTLZ", ZDT_AND_DTLZ, "rtea", 1.0 / 3.0),
    (&[FIELD], "ZDT and DTLZ", ZDT_AND_DTLZ, "rm-nsga2", 0.1),
    (&[FIELD, OFF_THE_BOUNDS], "Optimum inside the box", INSIDE, "rtea", 0.5),
    (&[CALM], "ZDT and DTLZ", ZDT_AND_DTLZ, "nsga2", 1.1),
    (&[SHORT], "ZDT and DTLZ, a fifth of the budget", ZDT_AND_DTLZ, "rtea", 1.0),
];

/// A fixed list, since a saved study must keep its jobs when the catalog grows.
const FULL_FIELD: &[&str] = &[
    "sieve",
    "nsga2",
    "nsga2-thin",
    "rm-nsga2",
    "moead",
    "spea2",
    "rm-meda",
    "mospea",
    "ntspea",
    "umda",
    "rtea",
    "pareto-rwbs",
    "selective-rwbs",
    "swa",
    "swa-tuned",
    "swa-conference",
    "sdm",
    "random",
];

fn link(problems: &[&str], algorithms: &[&str], rest: &str) -> String {
    let problems = problems.iter().map(|problem| format!("problem={problem}&"));
    problems.chain(algorithms.iter().map(|algorithm| format!("algo={algorithm}&"))).collect::<String>() + rest
}

fn jobs(form: Form) -> Vec<JobGroup> {
    let field = form.pick(vec!["sieve", "rtea", "nsga2", "rm-nsga2"], FULL_FIELD.into());
    let usual =
        form.revise(vec!["zdt1", "dtlz2"], form.pick(vec!["zdt1", "zdt4", "dtlz2"], ZDT_AND_DTLZ.to_vec()));
    let all = [&usual[..], form.revise(&[][..], form.pick(&["wfg7"][..], WFG))].concat();
    let levels = form.pick("0.1", "0.1/0.2");
    let group = |name: &str, problems: &[&str], algorithms: &[&str], noise: &str, budget: u64| {
        let rest = format!("noise={noise}&budget={budget}&runs={}", form.runs(form.revise(6, 3), 15));
        JobGroup::runs(name, link(problems, algorithms, &rest)).with_metrics(&["igd"])
    };
    vec![
        group(FIELD, &all, &field, levels, 50_000),
        group(OFF_THE_BOUNDS, &["zdt1-interior", "uf1"][..form.revise(1, 2)], NEAREST_RIVALS, levels, 50_000),
        group(CALM, &usual, &["sieve", "nsga2"], "0", 50_000),
        group(SHORT, &all, NEAREST_RIVALS, "0.1", 10_000),
    ]
}

fn report(results: &StudyResults, report: &mut Report) {
    report.table(aims(results));
    for heading in [FIELD, OFF_THE_BOUNDS, CALM, SHORT] {
        let comparison = results.comparison(heading, Options::default());
        report.heading(heading);
        if heading == FIELD {
            report.table(comparison.ranks());
            comparison.critical_difference().into_iter().for_each(|figure| report.figure(figure));
        }
        report.table(comparison.table());
    }
}

fn aims(results: &StudyResults) -> Table {
    let mut table = Table::new(
        "Sieve's IGD as a share of a rival's",
        &["problems", "rival", "noise"],
        &["share", "aim, at most"],
    );
    for (groups, name, problems, rival, aim) in AIMS {
        let comparisons: Vec<_> =
            groups.iter().map(|group| results.comparison(group, Options::default())).collect();
        for noise in ["0", "0.1", "0.2"] {
            let logs: Vec<f64> = comparisons
                .iter()
                .flat_map(|comparison| log_shares(comparison, problems, noise, rival))
                .collect();
            if let Some(log) = mean(&logs) {
                table.row(
                    [name, rival, noise].map(Cell::text).into_iter().chain([exp(log), aim].map(Cell::number)),
                );
            }
        }
    }
    table.note(
        "The geometric mean, over the problems that were run, of sieve's median divided by the rival's.",
    );
    table
}

/// For each of `problems` that both have run, the logarithm of sieve's median over the rival's.
fn log_shares(comparison: &Comparison, problems: &[&str], noise: &str, rival: &str) -> Vec<f64> {
    let cases = comparison
        .cases
        .iter()
        .filter(|case| case.noise == noise && problems.contains(&case.problem.as_str()));
    cases
        .filter_map(|case| {
            let median = |id| case.samples[comparison.algorithm(id)?].standing(Centre::Median);
            Some(ln(median("sieve")? / median(rival)?))
        })
        .collect()
}
