//! What the papers' results rest on: the split, the cost rule and the place of the optimum, varied one at a time.

use super::about;
use crate::analysis::comparison::Options;
use crate::experiment::job::{Form, JobGroup};
use crate::papers::{Study, StudyResults};
use crate::report::Report;

pub const STUDY: Study = Study {
    about: about(
        "swa-ingredients",
        "SWA: the algorithm or the benchmark?",
        "What is left of SWA's results without the hand-made split, without free gradients, or with the optimum off the centre of the box?",
        "our own experiment on the problems of both water-stream papers",
    ),
    jobs,
    report,
};

const SPLIT_OR_NOT: &str = "algo=swa&algo=swa-tuned&algo=swa-tuned,split:off&cost=paper";

/// A heading, and the links of the runs in the table under it.
fn questions() -> [(&'static str, Vec<String>); 4] {
    let problems =
        |options: &str| (1..=4).map(|index| format!("problem=sf{index},{options}&")).collect::<String>();
    let costs = ["paper", "calls", "black-box"].map(|cost| {
        let sizes = "problem=sf1,n:10,budget:3000&problem=sf1,n:100,budget:10000";
        format!("{sizes}&algo=swa-tuned,label:Tuned with cost {cost}&cost={cost}")
    });
    [
        ("The split, one objective", vec![format!("{}{SPLIT_OR_NOT}&budget=3000", problems("shift:0/1"))]),
        ("The split, two objectives", vec![format!("problem=mf1,shift:0/1&{SPLIT_OR_NOT}&budget=10000")]),
        ("The cost of a gradient", costs.into()),
        (
            "The centre of the box",
            vec![format!(
                "{}algo=swa-conference&algo=sdm&budget=800&cost=paper",
                problems("paper:conference,shift:0/1")
            )],
        ),
    ]
}

fn jobs(form: Form) -> Vec<JobGroup> {
    let with_runs = |(heading, links): (&'static str, Vec<String>)| {
        links
            .into_iter()
            .map(move |link| JobGroup::runs(heading, format!("{link}&runs={}", form.runs(7, 21))))
    };
    questions().into_iter().flat_map(with_runs).collect()
}

fn report(results: &StudyResults, report: &mut Report) {
    for (heading, _) in questions() {
        report.heading(heading);
        report.table(results.comparison(heading, Options::default()).table());
    }
}
