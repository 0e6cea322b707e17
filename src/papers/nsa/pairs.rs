//! What repulsion costs: the paper's run times, and its experiment with many processes.
//!
//! A study gives the same result on every machine, so its runs count compared pairs. The times beside them were
//! measured by `benches/nsa_times.py`.

use super::{FUNCTIONS, PAPER_RUNS, about, link, options, source};
use crate::algorithm::Built;
use crate::algorithm::nsa::PairCounter;
use crate::algorithm::{AlgorithmEntry, Task};
use crate::analysis::comparison::id_of;
use crate::analysis::stats::mean;
use crate::catalog::Entry;
use crate::error::Result;
use crate::experiment::job::{JobGroup, Readings};
use crate::experiment::{Run, RunRecord};
use crate::papers::{Published, Study, StudyResults};
use crate::report::chart::{Axis, Figure, Geometry, Ink, Layer, Point};
use crate::report::{Cell, Report, Table};

const TIMES: Published = Published(include_str!("times.csv"));
const OUR_TIMES: Published = Published(include_str!("our-times.csv"));
const TIMING: &str =
    "Our times are CPU seconds of a run on one core, the least of five, from benches/nsa_times.py.";
const JOBS: &str = "counted";
const PAIRS: &str = "pairs";
const ALGORITHMS: [&str; 2] = ["ncs", "nsa"];

pub const RUN_TIMES: Study = Study {
    about: about(
        "nsa-table2",
        "The work that asymmetry saves",
        "How many pairs of processes NCS and NSA compare for each evaluation, and their run times beside the paper's.",
        source!("Table 2"),
    ),
    jobs: |form| vec![counted(link(form.pick(6..=14, FUNCTIONS), &ALGORITHMS, form.runs(1, PAPER_RUNS)))],
    report: run_times_report,
};

pub const POPULATION: Study = Study {
    about: about(
        "nsa-population",
        "NCS and NSA with many processes",
        "Error and work on F7 as the same budget is shared among 10 to 100 processes.",
        source!("Figs. 6 and 7"),
    ),
    jobs: |form| {
        let sizes = form.pick("10/40/70/100", "10/20/30/40/50/60/70/80/90/100");
        let [ncs, nsa] = ALGORITHMS.map(|id| format!("{id},pop:{sizes}"));
        vec![counted(link([7], &[&ncs, &nsa], form.runs(2, PAPER_RUNS)))]
    },
    report: population_report,
};

fn counted(link: String) -> JobGroup {
    JobGroup::watch(JOBS, link, |run, readings| {
        readings.add(PAIRS, [finish_counting(run).expect("the link was checked")]);
    })
}

/// Makes the same run with a counter in it, and returns the pairs per evaluation.
fn finish_counting(run: &mut Run) -> Result<f64> {
    let setup = run.setup.clone();
    let definition = &setup.instance.definition;
    let settings =
        AlgorithmEntry::find(&setup.algorithm.id)?.settings(&setup.algorithm, definition.sizes())?;
    let counter = PairCounter::new(&settings, &Task::new(definition, 1))?;
    let pairs = counter.pairs.clone();
    *run = Run::with_algorithm(setup, Built::Own(Box::new(counter)), settings)?.without_history();
    run.finish();
    Ok(pairs.get() as f64 / run.counts().evaluations as f64)
}

type Watched<'a> = (&'a RunRecord, &'a Readings);

/// The mean of a quantity over the chosen runs, for NCS and for NSA.
fn means(
    runs: &[Watched],
    chosen: impl Fn(&RunRecord) -> bool,
    quantity: fn(&Watched) -> Option<f64>,
) -> [Option<f64>; 2] {
    ALGORITHMS.map(|id| {
        let own = runs.iter().filter(|(record, _)| id_of(&record.algorithm) == id && chosen(record));
        mean(&own.filter_map(quantity).collect::<Vec<_>>())
    })
}

fn pairs((_, readings): &Watched) -> Option<f64> {
    readings.first(PAIRS)
}

fn our_times(problem: &str, processes: u64) -> [Option<f64>; 2] {
    ALGORITHMS.map(|id| OUR_TIMES.number(id, &[("problem", problem), ("processes", &processes.to_string())]))
}

fn run_times_report(results: &StudyResults, report: &mut Report) {
    let columns = [
        "NCS, pairs",
        "NSA, pairs",
        "NCS, our time",
        "NSA, our time",
        "Ratio",
        "NCS, published time",
        "NSA, published time",
        "Published ratio",
    ];
    let mut table = Table::new("Pairs compared per evaluation, and run times", &["Problem"], &columns);
    let runs = results.watched(JOBS);
    for case in results.comparison(JOBS, options()).cases {
        let measured = means(&runs, |record| record.problem == case.problem, pairs);
        let published = ALGORITHMS.map(|id| TIMES.number(id, &[("problem", id_of(&case.problem))]));
        let times = [our_times(id_of(&case.problem), 10), published];
        let with_ratios =
            times.into_iter().flat_map(|[ncs, nsa]| [ncs, nsa, ncs.zip(nsa).map(|(ncs, nsa)| ncs / nsa)]);
        table.row(
            [Cell::text(case.name)]
                .into_iter()
                .chain(measured.into_iter().chain(with_ratios).map(Cell::number)),
        );
    }
    table.note(format!("{TIMING} The paper's are from MATLAB, and have no unit."));
    report.table(table);
}

fn population_report(results: &StudyResults, report: &mut Report) {
    let runs = results.watched(JOBS);
    let size = |record: &RunRecord| record.parameters.algorithm.get("pop")?.as_u64();
    let sizes: std::collections::BTreeSet<u64> = runs.iter().filter_map(|(record, _)| size(record)).collect();
    let columns = [
        "NCS, error",
        "NSA, error",
        "NCS less NSA",
        "NCS, pairs",
        "NSA, pairs",
        "NCS, our time",
        "NSA, our time",
    ];
    let mut table =
        Table::new("Mean error, pairs compared per evaluation, and run time", &["Processes"], &columns);
    let mut curves: [Vec<Point>; 7] = Default::default();
    for processes in sizes {
        let chosen = |record: &RunRecord| size(record) == Some(processes);
        let [ncs, nsa] = means(&runs, chosen, |(record, _)| record.metric("error"));
        let [ncs_pairs, nsa_pairs] = means(&runs, chosen, pairs);
        let [ncs_time, nsa_time] = our_times("cec2005-f7", processes);
        let values =
            [ncs, nsa, ncs.zip(nsa).map(|(ncs, nsa)| ncs - nsa), ncs_pairs, nsa_pairs, ncs_time, nsa_time];
        table.row([Cell::text(processes.to_string())].into_iter().chain(values.map(Cell::number)));
        curves
            .iter_mut()
            .zip(values)
            .for_each(|(curve, value)| curve.extend(value.map(|value| [processes as f64, value])));
    }
    report.say("The paper prints no numbers for these figures. It reports that with more processes NCS gets much worse and slower, while NSA copes and, with one processor for each process, gets faster.");
    table.note(TIMING);
    report.table(table);
    for (title, quantity, curves) in [
        ("Error", "Mean error", &curves[..3]),
        ("Work", "Pairs per evaluation", &curves[3..5]),
        ("Time", "CPU seconds", &curves[5..]),
    ] {
        let mut figure = Figure::new(
            format!("{title} against processes"),
            Axis::linear("Processes"),
            Axis::linear(quantity),
        );
        for (index, (curve, label)) in curves.iter().zip(["NCS", "NSA", "NCS less NSA"]).enumerate() {
            figure.layers.push(Layer::new(Geometry::Curve, Ink::Series(index), curve.clone()).label(label));
            figure.layers.push(Layer::new(Geometry::Markers, Ink::Series(index), curve.clone()));
        }
        report.figure(figure);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::{Experiment, Link};
    use crate::testing::records;

    #[test]
    fn counting_leaves_the_run_as_it_is() {
        let link = "problem=cec2005-f9&algo=ncs&algo=nsa,asymmetry:1.05&budget=5000";
        let experiment = Experiment::new(Link::parse(link).unwrap()).unwrap();
        let [ncs, nsa] = [0, 1].map(|index| {
            let mut run = experiment.start(index).unwrap();
            let pairs = finish_counting(&mut run).unwrap();
            assert_eq!(run.record(), records(link)[index]);
            pairs
        });
        // The first ten evaluations compare nothing.
        assert_eq!(ncs, 9.0 * 4990.0 / 5000.0);
        assert!(nsa > 0.0 && nsa < 4.5, "{nsa}");
    }
}
