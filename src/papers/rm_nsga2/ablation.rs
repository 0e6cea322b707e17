//! What each part of the model is worth: Tables III and IV, Fig. 10, and the model in other hosts.

use std::collections::BTreeMap;

use super::{CLOSE_UPS, NOISE_LEVELS, about, compare, link, published, source};
use crate::analysis::comparison::id_of;
use crate::analysis::stats::Summary;
use crate::experiment::Run;
use crate::experiment::job::{Form, JobGroup, Readings};
use crate::math::squared_distance;
use crate::papers::{Study, StudyResults};
use crate::report::chart::{Axis, Figure, Ink};
use crate::report::{Cell, Report, Table};

const JOBS: &str = "ablation";
const METRICS: &[&str] = &["gd-rss", "minimal-spacing", "igd"];
/// As a link writes them, and as a legend does.
const ENDPOINT_VARIANTS: [(&str, &str); 2] =
    [("rm-nsga2", "With endpoint maintenance"), ("rm-nsga2,endpoints:off", "Without")];
const HOST_IDS: [&str; 2] = ["moead", "spea2"];

pub const DENOISING: Study = Study {
    about: about(
        "rm-denoising",
        "RM-NSGA-II with and without extra de-noising",
        "What averaging each point with its earlier neighbours does to convergence, evenness and IGD. The step is our reading, which averages only the variables of the first front.",
        source!("Table III"),
    ),
    jobs: |form| with_and_without("denoise", form),
    report: |results, report| beside("III", results, report),
};

pub const PRINTED_DENOISING: Study = Study {
    about: about(
        "rm-denoising-printed",
        "RM-NSGA-II's de-noising as printed",
        "Every new solution takes the mean variables and objective values of the similar ones before it. The paper gives no radius, so three are tried, as shares of the ranges.",
        source!("Section V-B and Table III"),
    ),
    jobs: |form| {
        let printed = ["0.0001", "0.001", "0.01"]
            .map(|radius| format!("rm-nsga2,averaging:printed,similarity:{radius},label:Printed {radius}"));
        let others = [
            "rm-nsga2,denoise:off,label:No de-noising",
            "rm-nsga2,label:Our reading",
            "nsga2-thin,label:NSGA-II",
        ];
        let radii = form.pick(&printed[..2], &printed).iter().map(String::as_str);
        let algorithms =
            Vec::from_iter(others[..1].iter().copied().chain(radii).chain(others[1..].iter().copied()));
        let problems = form.pick(&CLOSE_UPS[..1], &["zdt2,n:2", "dtlz2", "zdt1"]);
        vec![JobGroup::runs(JOBS, link(problems, &["0.1"], &algorithms, form, 6)).with_metrics(&["igd"])]
    },
    report: |results, report| {
        report.table(compare(results, JOBS, "igd").table_beside(&|case, algorithm| {
            let column = match algorithm.spec.as_str() {
                spec if spec.contains("denoise:off") => "without",
                spec => id_of(spec),
            };
            ["III", "VI", "VII"]
                .into_iter()
                .find_map(|table| published(table, case, column))
                .filter(|_| case.problem != "zdt1")
        }));
        report.say("ZDT1 has 30 variables here, a size at which the paper's figures do not fit.");
    },
};

pub const UNIFORM: Study = Study {
    about: about(
        "rm-uniform",
        "RM-NSGA-II with and without the uniform sampling matrix",
        "What sampling the model at even positions, in place of random ones, does to convergence, evenness and IGD.",
        source!("Table IV"),
    ),
    jobs: |form| with_and_without("uniform", form),
    report: |results, report| beside("IV", results, report),
};

pub const ENDPOINTS: Study = Study {
    about: about(
        "rm-endpoints",
        "RM-NSGA-II with and without endpoint maintenance",
        "The mean distance from the corners of the Pareto set to the nearest recommended point. In the paper's figure it is smaller with endpoint maintenance.",
        source!("Fig. 10"),
    ),
    jobs: |form| {
        let algorithms = ENDPOINT_VARIANTS.map(|(spec, _)| spec);
        let link = link(CLOSE_UPS, &["0.1", "0.2"], &algorithms, form, 6);
        vec![JobGroup::watch(JOBS, link, follow_corners).with_metrics(&["igd"])]
    },
    report: report_corners,
};

pub const HOSTS: Study = Study {
    about: about(
        "rm-hosts",
        "The regularity model in MOEA/D and SPEA2",
        "Our addition: the paper says that its model improves any algorithm under noise, but tries only NSGA-II.",
        source!("Section V"),
    ),
    jobs: |form| {
        let noises = form.pick::<&[&str]>(&["0.1"], &["0.1", "0.2"]);
        let group = |host: &str| {
            let algorithms = [host, &format!("{host},regularity:on")];
            JobGroup::runs(host, link(&["zdt2,n:2", "dtlz2", "zdt1"], noises, &algorithms, form, 6))
        };
        HOST_IDS.map(group).into()
    },
    report: |results, report| {
        for host in HOST_IDS {
            report.table(compare(results, host, "igd").table());
        }
    },
};

fn with_and_without(switch: &str, form: Form) -> Vec<JobGroup> {
    let algorithms = ["rm-nsga2", &format!("rm-nsga2,{switch}:off")];
    let noises = form.pick(&["0.1"][..], NOISE_LEVELS);
    vec![JobGroup::runs(JOBS, link(CLOSE_UPS, noises, &algorithms, form, 6)).with_metrics(METRICS)]
}

fn beside(table: &str, results: &StudyResults, report: &mut Report) {
    for metric in METRICS {
        report.table(compare(results, JOBS, metric).table_beside(&|case, algorithm| {
            published(table, case, if algorithm.spec == "rm-nsga2" { "rm-nsga2" } else { "without" })
        }));
    }
}

/// Notes after each generation how far the recommended points are from the Pareto set's corners.
fn follow_corners(run: &mut Run, readings: &mut Readings) {
    let instance = &run.setup.instance;
    let (variables, free) = (instance.definition.space.dimension(), instance.definition.objectives.len() - 1);
    // On both problems the first m - 1 variables span the set, and the rest have one best value.
    let best = if id_of(&instance.name) == "dtlz2" { 0.5 } else { 0.0 };
    let corner =
        |bits: u32| (0..variables).map(|i| if i < free { f64::from(bits >> i & 1) } else { best }).collect();
    let corners: Vec<Vec<f64>> = (0..1 << free).map(corner).collect();
    while run.stop().is_none() {
        run.step();
        let points = run.algorithm().recommend().x;
        let gap = |corner: &Vec<f64>| {
            points.rows().map(|x| squared_distance(x, corner)).fold(f64::INFINITY, f64::min).sqrt()
        };
        readings.add("distance", [corners.iter().map(gap).sum::<f64>() / corners.len() as f64]);
    }
}

fn report_corners(results: &StudyResults, report: &mut Report) {
    let comparison = compare(results, JOBS, "igd");
    let mut curves: BTreeMap<[&str; 3], Vec<Vec<f64>>> = BTreeMap::new();
    for (run, readings) in results.watched(JOBS) {
        curves.entry([&run.problem, &run.noise, &run.algorithm]).or_default().push(readings.list("distance"));
    }
    let title = "Distance to the true endpoints at the end: mean (standard deviation)";
    let mut table = Table::new(title, &["Problem"], &ENDPOINT_VARIANTS.map(|(_, label)| label));
    for case in &comparison.cases {
        let mut figure = Figure::new(
            &case.name,
            Axis::linear("Generation"),
            Axis::linear("Distance to the true endpoints"),
        );
        let mut cells = vec![Cell::text(&case.name)];
        for (index, (spec, label)) in ENDPOINT_VARIANTS.into_iter().enumerate() {
            let runs = curves.get(&[&*case.problem, &case.noise, spec]).map_or(&[][..], Vec::as_slice);
            let at = |generation: usize| {
                let distances =
                    Vec::from_iter(runs.iter().filter_map(|curve| curve.get(generation).copied()));
                Some((generation as f64, Summary::of(&distances)?))
            };
            let summaries: Vec<_> = (0..).map_while(at).collect();
            figure.add_band(label, Ink::Series(index), &summaries);
            cells.push(
                summaries
                    .last()
                    .map_or_else(Cell::default, |(_, end)| Cell::number(end.mean).spread(end.deviation)),
            );
        }
        report.figure(figure);
        table.row(cells);
    }
    report.table(table);
    report.table(comparison.table());
}
