//! The four tables on SF1 to SF4 and MF1 to MF5, in which every cell has a budget of its own.

use super::{about, conference, journal};
use crate::analysis::comparison::{Case, Centre, Comparison, Options, id_of};
use crate::experiment::RunRecord;
use crate::experiment::job::{Form, JobGroup};
use crate::papers::{Published, Study, StudyResults};
use crate::report::chart::Axis;
use crate::report::{Cell, Report, Table};

pub const JOURNAL: Published = Published(include_str!("journal.csv"));
pub const CONFERENCE: Published = Published(include_str!("conference.csv"));
const RUNS: &str = "runs";
const ALL_MF: &[&str] = &["mf1", "mf2", "mf3", "mf4", "mf5"];

/// An algorithm, and the paper's name for the column whose budgets and figures go with it.
type Column = (&'static str, &'static str);

const LEVEL_SET: Column = ("level-set-ea", "EA");
pub const STEEPEST_DESCENT: Column = ("sdm", "SDM");
pub const NSGA2: Column = ("nsga2,pc:1,eta-c:20,label:NSGA-II", "NSGA-II");
pub const MOEAD: Column = ("moead,label:MOEA/D", "MOEA/D");

const RECONSTRUCTION: &str = "The level-set EA is our reconstruction from an abstract, so its figures say nothing about the EA that the paper ran.";
const MISPRINT: &str = "MF3 and MF5 have their misprints corrected, and the study swa-multi-printed runs them as printed. No 100 points can have an IGD below 0.0034 on MF1.";

pub const JOURNAL_SINGLE: Study = Study {
    about: about(
        "swa-single",
        "SWA on SF1 to SF4",
        "Does the journal's SWA reach exactly 0 on Rastrigin's and Ackley's functions, given their parts and free gradients?",
        journal!("Table III and Figures 5 to 7"),
    ),
    jobs: |form| TABLE_III.jobs(form),
    report: |results, report| TABLE_III.report(results, report),
};
const TABLE_III: Benchmark = Benchmark {
    published: JOURNAL,
    suite: Suite::Single(""),
    quick_runs: 10,
    columns: &[("swa", "SWA"), ("swa-tuned", "SWA"), LEVEL_SET, ("pswarm", "PSwarm")],
    curves: &[("sf1", 10), ("sf1", 50), ("sf1", 100)],
    remarks: &[
        RECONSTRUCTION,
        "SF2 and SF4 never exceed 22.4, so most of the published PSwarm figures for them are impossible.",
    ],
};

pub const JOURNAL_MULTI: Study = Study {
    about: about(
        "swa-multi",
        "SWA on MF1 to MF5",
        "Does the journal's SWA find better fronts than NSGA-II and MOEA/D, with fewer evaluations but with parts and free gradients?",
        journal!("Table IV"),
    ),
    jobs: |form| TABLE_IV.jobs(form),
    report: |results, report| TABLE_IV.report(results, report),
};
const TABLE_IV: Benchmark = Benchmark {
    published: JOURNAL,
    suite: Suite::Multi(ALL_MF),
    quick_runs: 2,
    columns: &[
        ("swa,label:SWA", "SWA"),
        ("swa,archive:on,label:SWA with its whole archive", "SWA"),
        ("swa-tuned,label:SWA, tuned (ours)", "SWA"),
        NSGA2,
        MOEAD,
    ],
    curves: &[],
    remarks: &[
        MISPRINT,
        "The split of the MF problems is ours. The whole archive has far more points than the other columns, which flatters its IGD.",
    ],
};

pub const CONFERENCE_SINGLE: Study = Study {
    about: about(
        "swa-conference-single",
        "The conference SWA on SF1 to SF4",
        "Does the conference paper's SWA reach exactly 0 within 2,000 evaluations, given free gradients and line searches?",
        conference!("Table 1 and Figures 4 and 5"),
    ),
    jobs: |form| TABLE_1.jobs(form),
    report: |results, report| TABLE_1.report(results, report),
};
const TABLE_1: Benchmark = Benchmark {
    published: CONFERENCE,
    suite: Suite::Single(",paper:conference"),
    quick_runs: 10,
    columns: &[("swa-conference", "SWA"), LEVEL_SET, STEEPEST_DESCENT],
    curves: &[("sf1", 10), ("sf2", 100)],
    remarks: &[RECONSTRUCTION],
};

pub const CONFERENCE_MULTI: Study = Study {
    about: about(
        "swa-conference-multi",
        "The conference SWA on MF1 to MF5",
        "Does the conference paper's SWA find better fronts than NSGA-II, MOEA/D and steepest descent, given free gradients and line searches?",
        conference!("Table 2"),
    ),
    jobs: |form| TABLE_2.jobs(form),
    report: |results, report| TABLE_2.report(results, report),
};
const TABLE_2: Benchmark = Benchmark {
    published: CONFERENCE,
    suite: Suite::Multi(ALL_MF),
    quick_runs: 2,
    columns: &[
        ("swa-conference,label:SWA, conference version", "SWA"),
        NSGA2,
        MOEAD,
        ("sdm,label:Steepest descent", "SDM"),
    ],
    curves: &[],
    remarks: &[MISPRINT],
};

pub enum Suite {
    /// SF1 to SF4, with the parameter that selects the paper's definition.
    Single(&'static str),
    Multi(&'static [&'static str]),
}

pub struct Benchmark {
    pub published: Published,
    pub suite: Suite,
    pub quick_runs: u64,
    pub columns: &'static [Column],
    /// The problems and sizes whose convergence the paper plots.
    pub curves: &'static [(&'static str, u64)],
    pub remarks: &'static [&'static str],
}

impl Benchmark {
    pub fn jobs(&self, form: Form) -> Vec<JobGroup> {
        let (problems, sizes): (&[&str], &[u64]) = match self.suite {
            Suite::Single(_) => (&["sf1", "sf2", "sf3", "sf4"], &[10, 50, 100]),
            Suite::Multi(problems) => (form.revise(&problems[..2], problems), &[10, 50]),
        };
        let mut groups = Vec::new();
        for &problem in problems {
            for &size in form.pick(&sizes[..1], sizes) {
                groups.extend(self.columns.iter().map(|&column| self.group(problem, size, column, form)));
            }
        }
        groups
    }

    fn group(&self, problem: &str, size: u64, (algorithm, theirs): Column, form: Form) -> JobGroup {
        let budget = self.figure("evaluations", problem, size, theirs).unwrap_or_default();
        let (options, runs, metric): (_, _, &[&str]) = match self.suite {
            Suite::Single(definition) => {
                (format!("{definition}&algo={algorithm}"), form.runs(self.quick_runs, 20), &["best"])
            }
            Suite::Multi(_) => {
                let population = if matches!(id_of(problem), "mf4" | "mf5") { 300 } else { 100 };
                (
                    format!("&algo={algorithm},pop:{population}"),
                    form.runs(form.revise(8, self.quick_runs), 20),
                    &["igd"],
                )
            }
        };
        let link = format!("problem={problem},n:{size}{options}&budget={budget}&cost=paper&runs={runs}");
        let group = JobGroup::runs(RUNS, link).with_metrics(metric);
        if self.curves.contains(&(problem, size)) { group.with_history(50) } else { group }
    }

    fn figure(&self, statistic: &str, problem: &str, size: u64, theirs: &str) -> Option<f64> {
        self.published.number(
            statistic,
            &[("problem", id_of(problem)), ("n", &size.to_string()), ("algorithm", theirs)],
        )
    }

    /// What the paper prints for the column that an algorithm's runs stand beside.
    fn beside(&self, statistic: &str, case: &Case, algorithm: &str) -> Option<f64> {
        let (_, theirs) = self.columns.iter().find(|(ours, _)| id_of(ours) == id_of(algorithm))?;
        let size = case.records().next()?.parameters.problem.get("n")?.as_u64()?;
        self.figure(statistic, id_of(&case.problem), size, theirs)
    }

    pub fn report(&self, results: &StudyResults, report: &mut Report) {
        let comparison = results.comparison(RUNS, Options { centre: Centre::Mean, ..Options::default() });
        let mut means = comparison
            .table_beside(&|case, algorithm| self.beside("mean", case, &algorithm.spec).map(Cell::from));
        means.note("Each algorithm has the budget that the paper gives it; the next table lists them.");
        self.remarks.iter().for_each(|&remark| means.note(remark));
        report.table(means);
        report.table(self.best_runs(&comparison));
        for case in &comparison.cases {
            let mut figure = comparison.convergence(case);
            (figure.x, figure.y) = (Axis::log("Evaluations"), Axis::log("Best value").range(1e-15, 1e4));
            report.figure(figure);
        }
    }

    fn best_runs(&self, comparison: &Comparison) -> Table {
        let values = ["Budget", "Calls made", "Best run", "Published best"];
        let mut table = Table::new("Best runs, and what they took", &["Problem", "Algorithm"], &values);
        for (case, algorithm, sample) in comparison.cells() {
            let calls = |run: &&RunRecord| run.evaluations + run.free_evaluations + run.gradient_calls;
            let mean_calls = sample.runs.iter().map(calls).sum::<u64>() / sample.runs.len() as u64;
            table.row([
                Cell::text(&case.name),
                Cell::text(&algorithm.name),
                (sample.runs[0].budget as f64).into(),
                (mean_calls as f64).into(),
                sample.values().into_iter().reduce(f64::min).into(),
                self.beside("best", case, &algorithm.spec).into(),
            ]);
        }
        table.note("Calls made is the mean number of evaluations, trial points and gradients, whether charged or not.");
        table
    }
}
