//! Table 1 with its Top-K curves, and the two readings of NSA against it.

use super::{FUNCTIONS, PAPER_RUNS, about, link, options, source, tallies};
use crate::analysis::comparison::{Case, Centre, Comparison, Contender, Sample, id_of};
use crate::experiment::job::{Form, JobGroup};
use crate::math::square;
use crate::papers::{Published, Study, StudyResults};
use crate::report::{Cell, Report, Table};

const ERRORS: Published = Published(include_str!("errors.csv"));
const JOBS: &str = "errors";
/// Means that are further apart than this many standard errors disagree.
const AGREEMENT: f64 = 3.0;

pub const TABLE: Study = Study {
    about: about(
        "nsa-table1",
        "Ten algorithms on CEC 2005",
        "NSA against nine rivals on the multimodal functions F6 to F25, with 30 variables and 300,000 evaluations.",
        source!("Table 1 and Fig. 3"),
    ),
    jobs: table_jobs,
    report: table_report,
};

pub const READINGS: Study = Study {
    about: about(
        "nsa-readings",
        "NSA as printed and as programmed",
        "The paper's text and its authors' program treat a process without peers differently. Which of them gives the published errors?",
        source!("Section 3.2 and Table 1"),
    ),
    jobs: |form| {
        let functions = form.pick(vec![9, 12], vec![6, 9, 10, 12, 13]);
        let algorithms = ["phc", "ncs", "nsa", "nsa,no-peers:as-printed"];
        vec![JobGroup::runs(JOBS, link(functions, &algorithms, form.runs(5, PAPER_RUNS)))]
    },
    report: |results, report| {
        let comparison = results.comparison(JOBS, options());
        report.table(comparison.table_beside(&published_cell));
        report.table(agreement(&comparison));
    },
};

fn table_jobs(form: Form) -> Vec<JobGroup> {
    let algorithms =
        ["phc", "sa", "tabu", "scatter", "gl25", "sade", "cmaes,sigma:0.25", "clpso", "ncs", "nsa"];
    vec![JobGroup::runs(JOBS, link(form.pick(9..=10, FUNCTIONS), &algorithms, form.runs(4, PAPER_RUNS)))]
}

fn table_report(results: &StudyResults, report: &mut Report) {
    let comparison = results.comparison(JOBS, options());
    report.say("Simulated annealing, tabu search and scatter search are our reconstructions. The paper gives no first step for CMA-ES; 0.25 is our reading. On the noisy F17, F24 and F25 our error is the true one of the point that looked best. Errors are rounded to 1e-8, so that runs on one plateau tie.");
    if comparison.algorithm("nsa").is_some() {
        report.table(tallies::table(&comparison));
    }
    report.table(comparison.table_beside(&published_cell));
    report.table(agreement(&comparison));
    report.say("In the paper's Top-K figure no curve lies above NSA's, which is the first to reach all 20 functions, at K = 6.");
    report.figure(comparison.top_k_curves());
}

/// Mean and standard deviation.
fn published(case: &Case, algorithm: &Contender) -> Option<(f64, f64)> {
    printed(id_of(&case.problem), id_of(&algorithm.spec))
}

pub fn printed(problem: &str, algorithm: &str) -> Option<(f64, f64)> {
    let row = [("problem", problem), ("algorithm", algorithm)];
    ERRORS.number("mean", &row).zip(ERRORS.number("std", &row))
}

fn published_cell(case: &Case, algorithm: &Contender) -> Option<Cell> {
    published(case, algorithm).map(|(mean, deviation)| Cell::number(mean).spread(deviation))
}

/// The measured mean less the published one, in standard errors of that difference.
fn gap(measured: (f64, f64), runs: usize, published: (f64, f64)) -> f64 {
    // The paper prints three digits, so a smaller difference says nothing, however small the deviations.
    if tallies::three_digits(measured.0) == tallies::three_digits(published.0) {
        return 0.0;
    }
    let variance = square(measured.1) / runs as f64 + square(published.1) / PAPER_RUNS as f64;
    (measured.0 - published.0) / variance.sqrt()
}

fn agreement(comparison: &Comparison) -> Table {
    let names: Vec<&str> = comparison.algorithms.iter().map(|algorithm| algorithm.name.as_str()).collect();
    let mut table =
        Table::new("Measured less published mean, in combined standard errors", &["Problem"], &names);
    let gap_of = |case: &Case, algorithm: &Contender, sample: &Sample| {
        let measured = sample.centre_and_spread(Centre::Mean).filter(|_| sample.runs.len() > 1)?;
        Some(gap(measured, sample.runs.len(), published(case, algorithm)?))
    };
    let mut counts = vec![(0, 0); names.len()];
    for case in &comparison.cases {
        let mut row = vec![Cell::text(&case.name)];
        for ((algorithm, sample), (agreeing, all)) in
            comparison.algorithms.iter().zip(&case.samples).zip(&mut counts)
        {
            let gap = gap_of(case, algorithm, sample);
            *agreeing += usize::from(gap.is_some_and(|gap| gap.abs() <= AGREEMENT));
            *all += usize::from(gap.is_some());
            row.push(Cell::number(gap));
        }
        table.row(row);
    }
    let shares = counts.iter().map(|(agreeing, all)| format!("{agreeing} of {all}"));
    table.footer_row([format!("Within {AGREEMENT}")].into_iter().chain(shares).map(Cell::text));
    table.note("Below 0, our error is the smaller. Means that agree to the paper's three digits count as 0.");
    table
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_gap_combines_both_standard_errors_and_forgives_rounding() {
        assert_eq!(gap((20.0, 6.0), 4, (10.0, 20.0)), 2.0);
        assert_eq!(gap((534.16, 0.0), 4, (534.0, 1e-4)), 0.0);
    }
}
