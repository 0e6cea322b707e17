//! Which NSGA-II the regularity paper compares with. It is also the example of a study.

use super::{Published, Study, StudyResults};
use crate::analysis::comparison::{Centre, Options, id_of};
use crate::catalog::About;
use crate::experiment::job::{Form, JobGroup};
use crate::report::{Cell, Report};

const TABLE: Published = Published(include_str!("published.csv"));

pub const ENTRIES: &[Study] = &[Study {
    about: About {
        id: "nsga2-baseline",
        name: "Two forms of NSGA-II under noise",
        group: "RM-NSGA-II",
        idea: "The textbook NSGA-II and the thinned form, against the figures that the paper prints for NSGA-II.",
        citation: "Wang, Zhang, Jiao and Yao, \"Regularity Model for Noisy Multiobjective Optimization\", 2016, Table VI",
        parameters: &[],
    },
    jobs,
    report,
}];

fn jobs(form: Form) -> Vec<JobGroup> {
    let link = format!(
        "problem=zdt1,n:2&problem=zdt2,n:2&noise=0/0.05/0.1/0.2&algo=nsga2-thin&algo=nsga2&budget=50000&runs={}",
        form.runs(5, 30)
    );
    vec![JobGroup::runs("zdt", link).with_metrics(&["igd"])]
}

fn report(results: &StudyResults, report: &mut Report) {
    let comparison = results.comparison("zdt", Options { centre: Centre::Mean, ..Options::default() });
    report.table(comparison.table_beside(&|case, algorithm| {
        let figure =
            |column| TABLE.number(column, &[("problem", id_of(&case.problem)), ("sigma", &case.noise)]);
        (algorithm.spec == "nsga2-thin").then(|| Cell::number(figure("mean")).spread(figure("std")))
    }));
    comparison.against_noise().into_iter().for_each(|figure| report.figure(figure));
}
