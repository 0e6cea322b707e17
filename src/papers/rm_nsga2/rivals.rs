//! RM-NSGA-II against its four rivals: Tables VI to VIII, and Figs 11 and 12.

use super::{CLOSE_UPS, NOISE_LEVELS, TESTABLE_RUNS, about, compare, link, published, source};
use crate::analysis::comparison::id_of;
use crate::experiment::job::{Form, JobGroup};
use crate::papers::{Study, StudyResults};
use crate::report::Report;

const JOBS: &str = "rivals";
const ALL_WFG: [u8; 9] = [1, 2, 3, 4, 5, 6, 7, 8, 9];

pub const ZDT: Study = Study {
    about: about(
        "rm-zdt",
        "RM-NSGA-II and its rivals on ZDT",
        "IGD on ZDT1-4 at four noise levels. The problems have two variables, since the paper's figures fit no more than three.",
        source!("Table VI"),
    ),
    jobs: |form| {
        let problems = ["zdt1,n:2", "zdt2,n:2", "zdt3,n:2", "zdt4,n:2"];
        contests(form.revise(&problems[1..3], &problems), form.pick(&["0", "0.1"], NOISE_LEVELS), form, 3)
    },
    report: |results, report| beside("VI", results, report),
};

pub const DTLZ: Study = Study {
    about: about(
        "rm-dtlz",
        "RM-NSGA-II and its rivals on DTLZ",
        "IGD on DTLZ1-4 with three objectives at four noise levels. DTLZ1 lacks its usual factor of a half, as the paper's figures imply.",
        source!("Table VII"),
    ),
    jobs: |form| {
        let problems = ["dtlz1,halved:off", "dtlz2", "dtlz3,n:7", "dtlz4"];
        contests(form.revise(&problems[..2], &problems), form.pick(&["0.1"], NOISE_LEVELS), form, 3)
    },
    report: |results, report| beside("VII", results, report),
};

pub const WFG: Study = Study {
    about: about(
        "rm-wfg",
        "RM-NSGA-II and its rivals on WFG",
        "IGD on WFG1-9 with two objectives, ten position variables and ten distance variables, at four noise levels.",
        source!("Table VIII"),
    ),
    jobs: |form| wfg_contests(form.revise(&[1, 3], &ALL_WFG), "k:10,n:20", form, 2),
    report: |results, report| beside("VIII", results, report),
};

pub const SMALL_WFG: Study = Study {
    about: about(
        "rm-wfg-small",
        "RM-NSGA-II and its rivals on WFG with one position variable",
        "The WFG table at the other plausible size: one position variable and ten distance variables. The paper's table of sizes is unreadable in our copy.",
        source!("Table VIII"),
    ),
    jobs: |form| wfg_contests(form.pick(&[1, 3], &ALL_WFG), "k:1,n:11", form, TESTABLE_RUNS),
    report: |results, report| beside("VIII", results, report),
};

pub const STRONG_NOISE: Study = Study {
    about: about(
        "rm-strong-noise",
        "RM-NSGA-II and its rivals under strong noise",
        "IGD on ZDT2 and DTLZ2 as the noise rises to 0.5. In the paper's figure, RM-NSGA-II is lowest at every level above 0.",
        source!("Fig. 11"),
    ),
    jobs: |form| {
        let noises = form.pick::<&[&str]>(&["0.1", "0.3", "0.5"], &["0", "0.1", "0.2", "0.3", "0.4", "0.5"]);
        contests(form.revise(&CLOSE_UPS[..1], CLOSE_UPS), noises, form, 3)
    },
    report: |results, report| {
        let comparison = compare(results, JOBS, "igd");
        comparison.against_noise().into_iter().for_each(|figure| report.figure(figure));
        report.table(comparison.table_beside(&|case, algorithm| {
            ["VI", "VII"].into_iter().find_map(|table| published(table, case, id_of(&algorithm.spec)))
        }));
        report.say("The published rows are from Tables VI and VII, which end at noise 0.2.");
    },
};

pub const CONVERGENCE: Study = Study {
    about: about(
        "rm-convergence",
        "How RM-NSGA-II and its rivals converge",
        "GD along the run on DTLZ2. In the paper's figure, the three methods made for noise converge better than the other two at noise 0.05 and 0.1, and RM-NSGA-II passes MOSPEA after 10,000 evaluations.",
        source!("Fig. 12"),
    ),
    jobs: |form| {
        let groups =
            contests(&["dtlz2"], form.revise(&["0.1"], form.pick(&["0", "0.1"], NOISE_LEVELS)), form, 3);
        groups.into_iter().map(|group| group.with_metrics(&["gd-rss"]).with_history(20)).collect()
    },
    report: |results, report| {
        let comparison = compare(results, JOBS, "gd-rss");
        comparison.cases.iter().for_each(|case| report.figure(comparison.convergence(case)));
        report.table(
            comparison.table_beside(&|case, algorithm| published("III", case, id_of(&algorithm.spec))),
        );
        report.say("The published figures are from Table III. This form of GD shrinks as a set grows, which favours RM-NSGA-II's 100 samples.");
    },
};

pub const USUAL_SIZES: Study = Study {
    about: about(
        "rm-usual-sizes",
        "RM-NSGA-II and its rivals on ZDT at the usual sizes",
        "Our addition: the contest of Table VI with the customary 30 variables, and 10 for ZDT4.",
        source!("Table VI"),
    ),
    jobs: |form| {
        contests(&["zdt1", "zdt2", "zdt3", "zdt4"], form.pick::<&[&str]>(&["0.1"], &["0.1", "0.2"]), form, 6)
    },
    report: |results, report| report.table(compare(results, JOBS, "igd").table()),
};

fn wfg_contests(numbers: &[u8], size: &str, form: Form, quick_runs: u64) -> Vec<JobGroup> {
    let noises = form.pick(&["0.1"][..], NOISE_LEVELS);
    numbers
        .iter()
        .flat_map(|number| contests(&[&format!("wfg{number},{size}")], noises, form, quick_runs))
        .collect()
}

/// A group for each problem and noise level, because MOSPEA must be told the level.
fn contests(problems: &[&str], noises: &[&str], form: Form, quick_runs: u64) -> Vec<JobGroup> {
    let contest = |problem: &str, noise: &str| {
        let mospea = format!("mospea,sd:{noise},label:MOSPEA");
        let algorithms = ["rm-nsga2", "nsga2-thin", "rm-meda", &mospea, "ntspea"];
        JobGroup::runs(JOBS, link(&[problem], &[noise], &algorithms, form, quick_runs)).with_metrics(&["igd"])
    };
    problems.iter().flat_map(|problem| noises.iter().map(|noise| contest(problem, noise))).collect()
}

fn beside(table: &str, results: &StudyResults, report: &mut Report) {
    let comparison = compare(results, JOBS, "igd");
    report.table(comparison.table_beside(&|case, algorithm| published(table, case, id_of(&algorithm.spec))));
}
