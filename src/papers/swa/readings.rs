//! The same tables under the other readings of what the papers leave open or misprint.

use super::benchmarks::{Benchmark, CONFERENCE, JOURNAL, MOEAD, NSGA2, STEEPEST_DESCENT, Suite};
use super::{about, conference, journal};
use crate::analysis::comparison::Options;
use crate::experiment::job::{Form, JobGroup};
use crate::papers::{Study, StudyResults};
use crate::report::Report;

pub const WEIGHTS: Study = Study {
    about: about(
        "swa-weights",
        "SWA with other weights",
        "The constant 0.1 in equation 12 damps the step more when the weights are small, and the paper gives neither their scale nor their form. Does any choice reach exactly 0?",
        journal!("equation 12 and Table III"),
    ),
    jobs: |form| BY_WEIGHTS.jobs(form),
    report: |results, report| BY_WEIGHTS.report(results, report),
};
const BY_WEIGHTS: Benchmark = Benchmark {
    published: JOURNAL,
    suite: Suite::Single(""),
    quick_runs: 10,
    columns: &[
        ("swa,label:Weights sum to 1", "SWA"),
        ("swa,scale:100,label:Sum to 100", "SWA"),
        ("swa,scale:10000,label:Sum to 1e4", "SWA"),
        ("swa,scale:1e10,label:Sum to 1e10", "SWA"),
        ("swa,weights:reciprocal,label:Reciprocal", "SWA"),
    ],
    curves: &[("sf1", 10), ("sf2", 10)],
    remarks: &[],
};

pub const PRINTED_PROBLEMS: Study = Study {
    about: about(
        "swa-multi-printed",
        "SWA on MF3 and MF5 as printed",
        "MF3 with its printed angle, and MF3 and MF5 with their printed means too. IGD is measured from each problem's own front.",
        journal!("Table IV"),
    ),
    jobs: |form| AS_PRINTED.jobs(Form { revised: form.quick, ..form }),
    report: |results, report| AS_PRINTED.report(results, report),
};
const AS_PRINTED: Benchmark = Benchmark {
    published: JOURNAL,
    suite: Suite::Multi(&["mf3,angle:printed", "mf3,angle:printed,means:printed", "mf5,means:printed"]),
    quick_runs: 8,
    columns: &[
        ("swa,label:SWA", "SWA"),
        ("swa,archive:on,label:SWA with its whole archive", "SWA"),
        NSGA2,
        MOEAD,
    ],
    curves: &[],
    remarks: &["The split of the MF problems is ours."],
};

pub const CONFERENCE_OUTPUT: Study = Study {
    about: about(
        "swa-conference-output",
        "The conference SWA with its output as printed",
        "Step 3 outputs the streams' last locations. By default ours also counts the points that the line search ended on. How much does that help it?",
        conference!("step 3 and Table 1"),
    ),
    jobs: |form| BY_OUTPUT.jobs(form),
    report: |results, report| BY_OUTPUT.report(results, report),
};
const BY_OUTPUT: Benchmark = Benchmark {
    published: CONFERENCE,
    suite: Suite::Single(",paper:conference"),
    quick_runs: 10,
    columns: &[
        ("swa-conference,output:streams,label:Output as printed", "SWA"),
        ("swa-conference,label:With line-search points", "SWA"),
        STEEPEST_DESCENT,
    ],
    curves: &[],
    remarks: &[],
};

pub const CAUSES: Study = Study {
    about: about(
        "swa-multi-causes",
        "What SWA's results on MF1 rest on",
        "The journal's SWA with and without our split, and the conference SWA with less and less penetration. Each has the budget that its paper gives.",
        "our own experiment on MF1 of both water-stream papers",
    ),
    jobs: |form| {
        let group = |(algorithms, budget): (&[&str], u64)| {
            let (algorithms, runs) = (algorithms.join("&algo="), form.runs(8, 20));
            let link = format!("problem=mf1&algo={algorithms}&budget={budget}&cost=paper&runs={runs}");
            JobGroup::runs("runs", link).with_metrics(&["igd"])
        };
        let journal = [
            "swa,label:Journal",
            "swa,archive:on,label:Journal with archive",
            "swa,archive:on,split:off,label:The same with no split",
        ];
        let conference = [
            "swa-conference,label:Conference",
            "swa-conference,keep-descent:on,label:Descents kept",
            "sdm,label:No penetration",
        ];
        [(&[NSGA2.0][..], 50_000), (&journal, 10_000), (&conference, 2_000)].map(group).into()
    },
    report: |results, report| report.table(results.comparison("runs", Options::default()).table()),
};

pub const DOMAINS: Study = Study {
    about: about(
        "swa-domains",
        "SWA's domain decomposition",
        "Does SWA gain from using gradients outside the non-differentiable subdomain and a search with no gradient inside it? The paper allows three such searches, and runs one.",
        journal!("sections II-C and III-A; the experiment is ours"),
    ),
    jobs: domain_jobs,
    report: domain_report,
};

/// A heading, and the link's cost rule.
const COSTS: [(&str, &str); 2] =
    [("Trial points are free, as in the paper", "paper"), ("Every call is charged", "calls")];

fn domain_jobs(form: Form) -> Vec<JobGroup> {
    let algorithms = [("kernel", "Kernel"), ("hooke-jeeves", "Hooke-Jeeves"), ("powell", "Powell")].map(|(id, name)| {
        format!("&algo=swa,search:{id},label:{name}&algo=swa,search:{id},gradients:off,label:{name} everywhere")
    });
    let problems =
        form.pick("sparse-regression,penalty:half", "sparse-regression,penalty:half/l1&problem=sf1");
    let link = |cost| {
        format!("problem={problems}{}&budget=1500&cost={cost}&runs={}", algorithms.concat(), form.runs(7, 21))
    };
    COSTS.map(|(heading, cost)| JobGroup::runs(heading, link(cost)).with_metrics(&["best"])).into()
}

fn domain_report(results: &StudyResults, report: &mut Report) {
    for (heading, _) in COSTS {
        report.heading(heading);
        report.table(results.comparison(heading, Options::default()).table());
    }
    report.say("\"Everywhere\" takes no gradients, so it has no domain decomposition. SF1 has no non-differentiable subdomain.");
}
