use super::part::{ReadyPart, Work};
use super::*;
use crate::experiment::Link;
use crate::experiment::listing::Listing;
use crate::experiment::record::Release;
use crate::math::Digest;
use crate::report::Format;

const SHORT_BUDGET: u64 = 300;

fn assignment(study: &Study, quick: bool, runs: Option<u64>) -> Assignment {
    Assignment::Study { id: study.about.id.into(), form: Form { quick, runs } }
}

fn shortened(mut part: Part) -> ReadyPart {
    if let Work::Runs(text, _) = &mut part.work {
        let mut link = Link::parse(text).unwrap();
        link.problems.iter_mut().for_each(|problem| problem.set("budget", ""));
        link.budget = Some(SHORT_BUDGET);
        *text = link.experiment_text();
    }
    ReadyPart::new(part).unwrap()
}

/// A saved study is a list of findings by job, so a released study must keep its jobs and their order.
#[test]
fn every_study_has_valid_links_an_id_of_its_own_and_its_recorded_jobs() {
    let mut lines = String::new();
    for study in Study::all() {
        let id = study.about.id;
        assert_eq!(Study::all().filter(|other| other.about.id == id).count(), 1, "{id}");
        for quick in [true, false] {
            let assignment = assignment(study, quick, None);
            assert_eq!(Assignment::of_link(&Link::parse(&assignment.text()).unwrap()).unwrap(), assignment);
            let plan = Plan::new(assignment).unwrap_or_else(|error| panic!("{id}: {error}"));
            assert!(plan.job_count() > 0, "{id}");
            let mut jobs = Digest::default();
            (0..plan.job_count()).for_each(|job| jobs.add_bytes(plan.describe(job).as_bytes()));
            lines += &format!("{} {} {}\n", plan.assignment.text(), plan.job_count(), jobs.hex());
        }
    }
    let recorded = include_str!("../../tests/release/studies.txt");
    assert!(lines.lines().eq(recorded.lines()), "tests/release/studies.txt differs from:\n{lines}");
}

/// Runs are cut short, and a computation does its first job only.
#[test]
fn every_study_reports_on_any_share_of_its_jobs() {
    let listing = Listing::of_catalog();
    for study in Study::all() {
        println!("{}", study.about.id);
        let parts = (study.parts)(Form { quick: true, runs: Some(2) }).into_iter().map(shortened).collect();
        let plan = Plan { assignment: assignment(study, true, Some(2)), release: Release::current(), parts };
        let mut findings = Vec::new();
        for part in &plan.parts {
            let wanted = |job: usize| job == 0 || part.experiment().is_some();
            findings.extend((0..part.job_count()).map(|job| wanted(job).then(|| part.perform(job).unwrap())));
        }
        let stored: Vec<Option<Finding>> =
            serde_json::from_str(&serde_json::to_string(&findings).unwrap()).unwrap();
        assert!(stored == findings, "a finding changes when it is stored");
        let shares: [fn(usize) -> bool; 4] = [|_| false, |job| job == 0, |job| job % 3 == 2, |_| true];
        let reports = shares.map(|is_done| {
            let share: Vec<_> = findings
                .iter()
                .enumerate()
                .map(|(job, done)| done.clone().filter(|_| is_done(job)))
                .collect();
            plan.study_report(&share, &listing).unwrap()
        });
        assert!(reports.iter().all(|report| report.write(Format::Text).contains("quick form")));
        assert!(
            reports[3].tables().count() + reports[3].figures().count() > 0 && !reports[3].files().is_empty()
        );
    }
}

#[test]
fn published_figures_are_found_by_their_columns() {
    let table = Published("# A source\nproblem,statistic,value\nF6,mean,2.61E+01\nF6,std,23.5\n");
    assert_eq!(table.number("value", &[("statistic", "std"), ("problem", "f6")]), Some(23.5));
    assert_eq!(table.number("value", &[("problem", "F7")]), None);
}

#[test]
fn a_watcher_notes_what_it_sees_and_may_stop_early() {
    let part = Part::watch("steps", "problem=zdt1&algo=nsga2,pop:10&runs=2", |run, readings| {
        for step in [1.0, 2.0] {
            run.step();
            readings.add("path", [step, run.counts().evaluations as f64]);
        }
    });
    let finding = ReadyPart::new(part).unwrap().perform(1).unwrap();
    assert_eq!(finding.readings.points("path"), [[1.0, 10.0], [2.0, 20.0]]);
    assert_eq!(finding.record.map(|record| (record.seed, record.evaluations)), Some((2, 20)));
}
