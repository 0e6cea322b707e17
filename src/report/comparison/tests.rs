use crate::analysis::comparison::{Verdict, *};
use crate::analysis::import::Import;
use crate::experiment::RunRecord;
use crate::experiment::listing::Listing;
use crate::experiment::record::{Checkpoint, Number};
use crate::experiment::{Experiment, Link};
use crate::report::Format;
use crate::report::chart::Geometry;
use crate::testing::records;

fn runs(problem: &str, algorithm: &str, values: &[f64]) -> Vec<RunRecord> {
    let run = |(seed, &value): (usize, &f64)| RunRecord {
        problem: problem.into(),
        algorithm: algorithm.into(),
        seed: seed as u64,
        metrics: [("error".into(), (!value.is_nan()).then_some(Number(value)))].into(),
        warning: value.is_nan().then(|| "no valid point was found".into()),
        ..RunRecord::default()
    };
    values.iter().enumerate().map(run).collect()
}

fn compared<T>(records: &[RunRecord], options: Options, look: impl FnOnce(&Comparison) -> T) -> T {
    look(&Comparison::new(&Vec::from_iter(records), &Listing::default(), options))
}

fn verdict(records: &[RunRecord], options: Options) -> Verdict {
    compared(records, options, |comparison| comparison.cases[0].samples[1].versus.unwrap().verdict)
}

const LOW: [f64; 6] = [1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
const HIGH: [f64; 6] = [11.0, 12.0, 13.0, 14.0, 15.0, 16.0];

#[test]
fn the_table_marks_the_best_and_names_the_control() {
    let records =
        [runs("p", "a", &HIGH), runs("p", "b", &LOW), runs("q", "a", &LOW), runs("q", "b", &LOW)].concat();
    let table = compared(&records, Options::default(), |comparison| comparison.table());
    assert_eq!(table.columns, ["Problem", "a", "b"]);
    let cell = &table.rows[0][2];
    assert_eq!(
        (cell.shown().as_str(), cell.best, cell.verdict),
        ("3.500 (2.500)", true, Some(Verdict::Better))
    );
    assert_eq!(table.rows[1][2].verdict, Some(Verdict::NoDifference));
    assert_eq!(table.footer[0][2].text, "1 / 1 / 0");
    assert!(table.notes[0].starts_with("Against a:"));
}

#[test]
fn an_edition_is_named_only_beside_another() {
    let listing = Listing::of_catalog();
    for (specs, names) in [
        (["auto,edition:1", "auto,pop:20,edition:1"], ["Auto", "Auto pop:20"]),
        (["auto,edition:1", "auto,edition:2"], ["Auto edition:1", "Auto edition:2"]),
    ] {
        let records =
            specs.map(|spec| RunRecord { digest: "0".into(), ..runs("sphere", spec, &[1.0]).remove(0) });
        let comparison = Comparison::new(&records.each_ref(), &listing, Options::default());
        assert_eq!(
            Vec::from_iter(comparison.algorithms.iter().map(|algorithm| algorithm.name.as_str())),
            names
        );
    }
}

#[test]
fn larger_is_better_where_the_records_say_so() {
    let mut records = [runs("p", "a", &HIGH), runs("p", "b", &LOW)].concat();
    records[0].reference.maximised = vec!["error".into()];
    assert_eq!(verdict(&records, Options::default()), Verdict::Worse);
    assert!(compared(&records, Options::default(), |comparison| comparison.table().rows[0][1].best));
}

#[test]
fn at_a_resolution_rounding_errors_on_a_plateau_tie() {
    let plateau = |values: [f64; 6]| values.map(|value| 500.0 + 1e-12 * (value - 8.0));
    let records = [runs("p", "a", &plateau(HIGH)), runs("p", "b", &plateau(LOW))].concat();
    assert_eq!(verdict(&records, Options::default()), Verdict::Better);
    assert_eq!(
        verdict(&records, Options { resolution: Some(1e-8), ..Options::default() }),
        Verdict::NoDifference
    );
}

#[test]
fn a_run_that_found_nothing_feasible_ranks_last() {
    let records =
        [runs("p", "a", &HIGH), runs("p", "b", &[f64::NAN; 6]), runs("p", "c", &[0.0, f64::NAN])].concat();
    assert_eq!(verdict(&records, Options::default()), Verdict::Worse);
    let table = compared(&records, Options { centre: Centre::Mean, ..Options::default() }, |comparison| {
        comparison.table()
    });
    let shown: Vec<_> = table.rows[0][1..].iter().map(|cell| (cell.shown(), cell.best)).collect();
    assert_eq!(
        shown,
        [("13.50 (1.871)".into(), true), ("none".into(), false), ("0 [1 of 2 missing]".into(), false)]
    );
}

#[test]
fn it_says_when_there_are_too_few_runs() {
    let records = |count: usize| [runs("p", "a", &HIGH[..count]), runs("p", "b", &LOW[..count])].concat();
    assert_eq!(verdict(&records(3), Options::default()), Verdict::TooFewRuns);
    assert_eq!(verdict(&records(4), Options::default()), Verdict::Better);
    let paired = || Options { test: Test::SignedRank, ..Options::default() };
    assert_eq!(verdict(&records(5), paired()), Verdict::TooFewRuns);
    assert_eq!(verdict(&records(6), paired()), Verdict::Better);
    let repeated = [records(3), records(3)].concat();
    assert_eq!(verdict(&repeated, Options::default()), Verdict::TooFewRuns);
    let family = [records(4), runs("p", "c", &LOW[..4])].concat();
    assert_eq!(verdict(&family, Options::default()), Verdict::TooFewRuns);
    assert_eq!(
        verdict(&family, Options { correction: Correction::None, ..Options::default() }),
        Verdict::Better
    );
}

#[test]
fn top_k_counts_significantly_better_rivals() {
    let records = [runs("p", "a", &LOW), runs("p", "b", &LOW), runs("p", "c", &HIGH)].concat();
    assert_eq!(
        compared(&records, Options::default(), |comparison| comparison.top_k()),
        [[1, 1, 1], [1, 1, 1], [0, 0, 1]]
    );
}

#[test]
fn the_time_to_a_target_counts_failures() {
    let mut records = runs("p", "a", &[0.5, 3.0]);
    for record in &mut records {
        record.evaluations = 100;
        record.history =
            [40, 100].map(|evaluations| Checkpoint { evaluations, metrics: record.metrics.clone() }).into();
    }
    let table = compared(&records, Options::default(), |comparison| comparison.target_table(1.0));
    assert_eq!(
        table.rows[0][2..].iter().map(|cell| cell.shown()).collect::<Vec<_>>(),
        ["1 of 2", "50 %", "40", "140"]
    );
    let figure = compared(&records, Options::default(), |comparison| comparison.target_ecdf(1.0));
    assert_eq!(figure.layers[0].points, [[0.0, 0.0], [40.0, 0.0], [40.0, 0.5], [100.0, 0.5]]);
}

#[test]
fn a_curve_counts_an_infeasible_checkpoint_as_worst_and_leaves_out_an_uncomputed_one() {
    let checkpoint = |evaluations, values: [Option<f64>; 2]| Checkpoint {
        evaluations,
        metrics: ["hv", "hv-estimate"]
            .map(String::from)
            .into_iter()
            .zip(values.map(|value| value.map(Number)))
            .collect(),
    };
    let mut records = runs("p", "a", &[1.0, 2.0, 3.0]);
    for (record, volume) in records.iter_mut().zip([1.0, 2.0, 3.0]) {
        let for_others = Some(volume).filter(|&volume| volume < 3.0);
        record.history = vec![checkpoint(10, [for_others; 2]), checkpoint(20, [for_others, Some(volume)])];
    }
    let curve = compared(&records, Options::default(), |comparison| {
        comparison.cases[0].samples[0].progress("hv", -1.0)
    });
    assert_eq!(Vec::from_iter(curve.iter().map(|(at, summary)| (*at, summary.median))), [(10.0, 1.0)]);
}

#[test]
fn two_swept_parameters_give_a_heat_map() {
    let records = records("problem=zdt1,n:3/5&algo=nsga2,pop:4/6/8&budget=40");
    let maps = compared(&records, Options::default(), |comparison| comparison.heat_maps());
    assert_eq!((maps.len(), maps[0].x.label.as_str(), maps[0].y.label.as_str()), (1, "n", "pop"));
    assert!(matches!(&maps[0].layers[0].geometry, Geometry::Cells(shares) if shares.len() == 6));
}

#[test]
fn a_cell_opens_its_median_run() {
    let all = records("problem=zdt1&noise=0.1&algo=nsga2,pop:10&budget=100&runs=3&seed=7");
    let cell = compared(&all, Options::default(), |comparison| comparison.table().rows[0][1].clone());
    assert_eq!(records(&cell.opens.unwrap())[0].metric("igd"), cell.value.map(|value| value.0));
}

#[test]
fn a_report_can_be_made_of_any_share_of_the_runs() {
    let text =
        "problem=zdt1&problem=zdt2&noise=0/0.1&algo=nsga2,pop:10&algo=random&budget=60&runs=2&target=3";
    let link = Link::parse(text).unwrap();
    let experiment = Experiment::new(link.clone()).unwrap();
    let finished = |index| {
        let mut run = experiment.start(index).unwrap();
        run.finish();
        run.record()
    };
    let all: Vec<RunRecord> = (0..experiment.run_count()).map(finished).collect();
    let report =
        |count| compared(&all[..count], Options::of_link(&link).unwrap(), |comparison| comparison.report());
    assert!((0..all.len()).all(|count| !report(count).write(Format::Text).contains("NaN")));
    // For each of four cases, three figures, two panels and two of attainment. Then two against noise, the ECDF,
    // the critical difference and Top-K.
    assert_eq!(report(all.len()).figures().count(), 33);
    let files = compared(&all, Options::default(), |comparison| comparison.iohanalyzer_files("source"));
    assert_eq!(files.len(), 16);
}

#[test]
fn a_table_gives_the_caveat_and_says_why_a_hypervolume_is_missing() {
    let notes = |link: &str, metric: &str| {
        let options = Options { metric: Some(metric.into()), ..Options::default() };
        compared(&records(link), options, |comparison| comparison.table().notes.join(" "))
    };
    assert!(notes("problem=wfg3,m:3&algo=nsga2&budget=100", "igd").contains("the customary line"));
    let too_dear = format!("problem=dtlz2,m:20&algo=nsga2,pop:400&budget=400&point={}", ["9"; 20].join(","));
    assert!(notes(&too_dear, "hv").contains("too long"));
}

#[test]
fn an_imported_name_is_the_same_however_its_accents_are_stored() {
    let file = "problem,algorithm,run,value\np,B\u{fc}che,1,1\np,Bu\u{308}che,2,2\n";
    let Ok(Import::Values(runs)) = Import::read(file.as_bytes()) else { panic!("not read as values") };
    assert!(runs.len() == 2 && runs.iter().all(|run| run.algorithm == "B\u{fc}che"));
    let wide = Import::read("p,GA,1,1\np,\u{ff27}\u{ff21},2,2\n".as_bytes()).err().unwrap();
    assert!(wide.to_string().starts_with("line 2"), "{wide}");
}

#[test]
fn one_hypervolume_that_is_too_costly_turns_the_whole_table_to_estimates() {
    let mut runs = records("problem=zdt1,n:3&problem=dtlz2,m:4&algo=nsga2&algo=random&budget=300&runs=2");
    let options = Options { metric: Some("hv".into()), ..Options::default() };
    let metrics = |runs: &[RunRecord]| {
        compared(runs, options.clone(), |comparison| {
            comparison.check_choices().unwrap();
            assert!(
                comparison.cases.iter().flat_map(|case| &case.samples).all(|sample| sample.runs.len() == 2)
            );
            (
                Vec::from_iter(comparison.cases.iter().map(|case| case.metric.clone())),
                comparison.definitions().concat(),
            )
        })
    };
    assert_eq!(metrics(&runs).0, ["hv"; 2]);
    runs[7].metrics.insert("hv".into(), None);
    let (ids, words) = metrics(&runs);
    assert_eq!(ids, ["hv-estimate"; 2]);
    assert!(words.contains("larger is better") && words.contains("all are estimated"), "{words}");
}
