use std::path::{Path, PathBuf};

use super::*;
use crate::analysis::comparison::Verdict;
use crate::experiment::record::Number;
use crate::experiment::{Link, RunRecord};
use crate::math::Digest;
use crate::report::Format;
use crate::testing::{assert_close, records};

const SHORT_BUDGET: u64 = 300;

fn workload(study: &Study, form: Form) -> Workload {
    Workload::Study { id: study.about.id.into(), form }
}

fn first_quick_form(runs: Option<u64>) -> Form {
    Form { quick: true, revised: false, runs }
}

fn job_list(study: &Study, form: Form) -> JobList {
    JobList::new(workload(study, form), &Default::default(), Study::jobs_of)
        .unwrap_or_else(|error| panic!("{}: {error}", study.about.id))
}

fn data_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("data")
}

fn stored_record(study: &Study) -> Record {
    let file = std::fs::read(data_folder().join(Record::file_name(study.about.id))).unwrap();
    serde_json::from_slice(&file).unwrap()
}

fn perform(list: &JobList, job: usize) -> JobResult {
    let (group, number) = list.locate(job).unwrap();
    group.perform(number, &Default::default()).unwrap()
}

/// A saved study is a list of results by job, so a released study must keep its jobs and their order.
#[test]
fn every_study_has_valid_links_an_id_of_its_own_and_its_recorded_jobs() {
    let mut lines = String::new();
    for study in Study::all() {
        let id = study.about.id;
        assert_eq!(Study::all().filter(|other| other.about.id == id).count(), 1, "{id}");
        let revised = Some(Form::quick_of(id)).filter(|form| form.revised);
        for form in [first_quick_form(None), Form::default()].into_iter().chain(revised) {
            let list = job_list(study, form);
            assert_eq!(
                Workload::of_link(&Link::parse(&list.workload.text()).unwrap()).unwrap(),
                list.workload
            );
            assert!(list.job_count() > 0, "{id}");
            let mut jobs = Digest::default();
            (0..list.job_count()).for_each(|job| jobs.add_bytes(list.describe(job).as_bytes()));
            lines += &format!("{} {} {}\n", list.workload.text(), list.job_count(), jobs.hex());
        }
    }
    let recorded = include_str!("../../tests/release/studies.txt");
    assert!(lines.lines().eq(recorded.lines()), "tests/release/studies.txt differs from:\n{lines}");
}

#[test]
fn every_study_of_a_paper_has_a_claim_and_every_claim_its_studies() {
    for study in Study::all().filter(|study| !study.about.citation.starts_with("our own")) {
        assert!(study.claims().next().is_some(), "{}", study.about.id);
    }
    for claim in PAPERS.iter().flat_map(|paper| paper.claims) {
        assert!(
            !claim.studies.is_empty() && claim.studies.iter().all(|id| Study::find(id).is_ok()),
            "{}",
            claim.claim
        );
    }
}

#[test]
fn every_quick_form_has_enough_runs_for_its_tests() {
    let listing = Listing::of_catalog();
    for study in Study::all() {
        let list = job_list(study, Form::quick_of(study.about.id));
        // Whether a test has enough runs does not depend on their values.
        let stand_in = |job| {
            let (group, number) = list.locate(job).unwrap();
            let setup =
                group.experiment().filter(|_| !group.runs_own_code() && !group.keep.solutions)?.setup(number);
            let metrics =
                ["igd", "gd-rss", "error", "best"].map(|id| (id.into(), Some(Number(job as f64)))).into();
            let (problem, noise, algorithm) =
                (setup.instance.name.clone(), setup.noise.to_string(), setup.algorithm.to_string());
            let record =
                RunRecord { problem, noise, algorithm, seed: setup.seed, metrics, ..RunRecord::default() };
            Some(JobResult { record: Some(record), ..JobResult::default() })
        };
        let report =
            Study::report(&list, &Vec::from_iter((0..list.job_count()).map(stand_in)), &listing).unwrap();
        let mut cells = report.tables().flat_map(|table| table.all_rows().flatten());
        assert!(cells.all(|cell| cell.verdict != Some(Verdict::TooFewRuns)), "{}", study.about.id);
    }
}

#[test]
fn every_study_has_a_record_of_its_jobs_and_a_sample_of_them_gives_the_same_bits() {
    assert_eq!(data_folder().join("studies").read_dir().unwrap().count(), Study::all().count());
    for study in Study::all() {
        let (id, list) = (study.about.id, job_list(study, Form::default()));
        let record = stored_record(study);
        let advice = format!("run: evoscope study {id} --record data/{}", Record::file_name(id));
        assert_eq!(record.shared_jobs(&list), list.job_count(), "{advice}");
        let mut results = vec![None; list.job_count()];
        for job in [0, list.job_count() * 5 / 13, list.job_count() - 1] {
            results[job] = Some(perform(&list, job));
        }
        assert_eq!(record.check(&list, &results).different, 0, "{advice}");
    }
}

#[test]
fn a_record_finds_its_runs_in_a_smaller_form_and_notices_a_changed_one() {
    let study = Study::find("rwbs-convergence").unwrap();
    let record = stored_record(study);
    let list = job_list(study, first_quick_form(Some(2)));
    let mut results = Vec::from_iter((0..list.job_count()).map(|job| (job < 4).then(|| perform(&list, job))));
    assert_eq!(record.check(&list, &results), record::Check { compared: 4, different: 0 });
    results[3].as_mut().unwrap().readings.add("more", [1.0]);
    assert_eq!(record.check(&list, &results), record::Check { compared: 4, different: 1 });
    assert!(Record::new(&list, &results, &Listing::default()).is_err());
}

/// Runs are cut short, and a computation does its first job only.
#[test]
fn every_study_reports_on_any_share_of_its_jobs() {
    let (listing, mut lines) = (Listing::of_catalog(), String::new());
    for study in Study::all() {
        println!("{}", study.about.id);
        let groups = (study.jobs)(first_quick_form(Some(2)));
        let groups = groups.into_iter().map(|group| group.shortened(SHORT_BUDGET)).collect();
        let list = JobList::of_groups(workload(study, first_quick_form(Some(2))), groups).unwrap();
        let mut results = Vec::new();
        for group in &list.groups {
            let wanted = |job: usize| job == 0 || group.experiment().is_some();
            results.extend(
                (0..group.job_count())
                    .map(|job| wanted(job).then(|| group.perform(job, &Default::default()).unwrap())),
            );
        }
        let stored: Vec<Option<JobResult>> =
            serde_json::from_str(&serde_json::to_string(&results).unwrap()).unwrap();
        assert!(stored == results, "a result changes when it is stored");
        let shares: [fn(usize) -> bool; 4] = [|_| false, |job| job == 0, |job| job % 3 == 2, |_| true];
        let reports = shares.map(|is_done| {
            let share: Vec<_> =
                results.iter().enumerate().map(|(job, done)| done.clone().filter(|_| is_done(job))).collect();
            Study::report(&list, &share, &listing).unwrap()
        });
        assert!(reports.iter().all(|report| report.write(Format::Text).contains("quick form")));
        assert!(
            reports[3].tables().count() + reports[3].figures().count() > 0 && !reports[3].files().is_empty()
        );
        let numbers = reported_numbers(&reports[3]);
        assert_ne!(numbers, reported_numbers(&reports[0]));
        let mut digest = Digest::default();
        digest.add_numbers(&numbers);
        lines += &format!("{} {} {}\n", study.about.id, numbers.len(), digest.hex());
    }
    let recorded = include_str!("reported-numbers.txt");
    assert!(lines == recorded, "src/papers/reported-numbers.txt differs from:\n{lines}");
}

/// Those of its tables' cells, also inside a text such as "3-2-1", and of its figures.
fn reported_numbers(report: &Report) -> Vec<f64> {
    let mut numbers = Vec::new();
    for cell in report.tables().flat_map(|table| table.all_rows().flatten()) {
        numbers.extend([cell.value, cell.spread].iter().flatten().map(|number| number.0));
        numbers.extend(cell.text.split([' ', '-']).filter_map(|word| word.parse::<f64>().ok()));
    }
    let layers = report.figures().flat_map(|figure| &figure.layers);
    numbers.extend(layers.flat_map(|layer| layer.points.as_flattened()));
    numbers
}

#[test]
fn a_study_reports_the_mean_and_deviation_of_its_runs_beside_the_published_ones() {
    let (study, form) = (Study::find("nsga2-baseline").unwrap(), first_quick_form(Some(3)));
    let groups = (study.jobs)(form).into_iter().map(|group| group.shortened(SHORT_BUDGET)).collect();
    let list = JobList::of_groups(workload(study, form), groups).unwrap();
    let results: Vec<_> =
        (0..list.job_count()).map(|job| list.groups[0].perform(job, &Default::default()).ok()).collect();
    let report = Study::report(&list, &results, &Listing::of_catalog()).unwrap();
    let rows = &report.tables().next().unwrap().rows;
    let numbers = |row: usize| [rows[row][2].value, rows[row][2].spread].map(|number| number.unwrap().0);

    // The seventh of the eight cases, whose published row follows its measured one.
    let runs = records(&format!("problem=zdt2,n:2&noise=0.1&algo=nsga2-thin&budget={SHORT_BUDGET}&runs=3"));
    let values: Vec<f64> = runs.iter().map(|run| run.metric("igd").unwrap()).collect();
    let mean = values.iter().sum::<f64>() / 3.0;
    let deviation = (values.iter().map(|value| (value - mean) * (value - mean)).sum::<f64>() / 2.0).sqrt();
    assert_close(numbers(12)[0], mean, 1e-14, "mean");
    assert_close(numbers(12)[1], deviation, 1e-14, "deviation");
    assert_eq!(numbers(13), [0.0940, 0.0208]);
}

#[test]
fn published_figures_are_found_by_their_columns() {
    let table = Published("# A source\nproblem,statistic,value\nF6,mean,2.61E+01\nF6,std,23.5\n");
    assert_eq!(table.number("value", &[("statistic", "std"), ("problem", "f6")]), Some(23.5));
    assert_eq!(table.number("value", &[("problem", "F7")]), None);
}

#[test]
fn a_watcher_notes_what_it_sees_and_may_stop_early() {
    let group = JobGroup::watch("steps", "problem=zdt1&algo=nsga2,pop:10&runs=2", |run, readings| {
        for step in [1.0, 2.0] {
            run.step();
            readings.add("path", [step, run.counts().evaluations as f64]);
        }
    });
    let result = JobList::of_groups(Workload::Experiment(String::new()), vec![group]).unwrap().groups[0]
        .perform(1, &Default::default())
        .unwrap();
    assert_eq!(result.readings.points("path"), [[1.0, 10.0], [2.0, 20.0]]);
    assert_eq!(result.record.map(|record| (record.seed, record.evaluations)), Some((2, 20)));
}
