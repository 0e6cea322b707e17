//! COCO's figure for BBOB: the share of function, target and run combinations that are solved within a
//! number of evaluations, for each number of variables.

use std::collections::BTreeMap;

use super::target::timing_notes;
use crate::analysis::comparison::timeline::{Precision, Timeline};
use crate::analysis::comparison::{Case, Comparison, id_of, is_imported, is_noisy};
use crate::experiment::improvements::standard_target;
use crate::math::{log10, pow};
use crate::report::Report;
use crate::report::chart::{Axis, Figure, Geometry, Ink, Layer, Point};

/// The errors from 100 down to 1e-8, five to a power of ten.
const TARGETS: usize = 51;
/// The file's header says what it holds, and where it is from.
const BEST_TIMES: &str = include_str!("../../../data/bbob/best-times.txt");
const BEST_LABEL: &str = "Best of 2009-16 (COCO)";
/// A curve is given at this many budgets to a power of ten, however many runs it stands for.
const STEPS_PER_DECADE: f64 = 40.0;

/// The BBOB cases that share a number of variables and a noise.
struct Panel<'b, 'a> {
    variables: u64,
    /// Each with its function's number.
    cases: Vec<(u64, &'b Case<'a>)>,
}

impl Comparison<'_> {
    /// Adds nothing unless there are runs on BBOB with a history.
    pub(super) fn add_runtime_ecdfs(&self, report: &mut Report, most_figures: usize) {
        let mut precisions = Vec::new();
        let figures: Vec<Figure> = self
            .bbob_panels()
            .take(most_figures)
            .filter_map(|panel| self.runtime_ecdf(&panel, &mut precisions))
            .collect();
        if figures.is_empty() {
            return;
        }
        let has_reference =
            figures.iter().flat_map(|figure| &figure.layers).any(|layer| layer.label == BEST_LABEL);
        report.heading("Runtime distributions on BBOB");
        figures.into_iter().for_each(|figure| report.figure(figure));
        report.say(format!(
            "Each run has {TARGETS} targets: errors from 100 down to 1e-8, five to a power of ten. A curve is the share of them reached within a number of evaluations, with no simulated restarts. {}",
            timing_notes(&precisions).join(" ")
        ));
        if has_reference {
            report.say("The dashed line takes, for each function and target, the lowest expected running time of any algorithm in the BBOB workshops of 2009 to 2016, so no single algorithm attains it. Its data are from the COCO platform (cocopp, copyright the NumBBO/CoCO team, BSD 3-Clause licence).");
        }
    }

    fn bbob_panels(&self) -> impl Iterator<Item = Panel<'_, '_>> {
        let mut panels: BTreeMap<(u64, &str), Vec<_>> = BTreeMap::new();
        for case in self.distinct_cases() {
            let function = id_of(&case.problem).strip_prefix("bbob-f").and_then(|number| number.parse().ok());
            let variables = case.records().find_map(|run| run.parameters.problem.get("n")?.as_u64());
            if let Some((function, variables)) = function.zip(variables) {
                panels.entry((variables, &case.noise)).or_default().push((function, case));
            }
        }
        panels.into_iter().map(|((variables, _), cases)| Panel { variables, cases })
    }

    /// Notes in `precisions` how each run was timed.
    fn runtime_ecdf(&self, panel: &Panel, precisions: &mut Vec<Precision>) -> Option<Figure> {
        let runs = || panel.cases.iter().flat_map(|(_, case)| case.records()).filter(|run| !is_imported(run));
        let (first, budget) = (runs().next()?, runs().map(|run| run.budget).max()?);
        let mut layers = Vec::new();
        for (index, algorithm) in self.algorithms.iter().enumerate() {
            let mut times = Vec::new();
            for run in panel.cases.iter().flat_map(|(_, case)| &case.samples[index].runs) {
                let Some(timeline) = Timeline::of(run, "error") else { continue };
                times.extend(targets().map(|target| timeline.time_to(target, 1.0).unwrap_or(u64::MAX)));
                precisions.push(timeline.precision);
            }
            if !times.is_empty() {
                let points = distribution(times, panel.variables, budget);
                layers.push(Layer::new(Geometry::Curve, Ink::Series(index), points).label(&algorithm.name));
            }
        }
        if layers.is_empty() {
            return None;
        }
        let best = panel.cases.iter().map(|(function, _)| best_times(*function, panel.variables));
        if let Some(times) = best.collect::<Option<Vec<_>>>().filter(|_| !is_noisy(first)) {
            let points = distribution(times.concat(), panel.variables, budget);
            layers.insert(0, Layer::new(Geometry::Curve, Ink::Muted, points).open().label(BEST_LABEL));
        }
        let noise = if is_noisy(first) { format!(", noise {}", first.noise) } else { String::new() };
        let title = format!("BBOB {}, {} variables{noise}", panel.functions(), panel.variables);
        let y = Axis::linear("Share of targets reached").range(-0.03, 1.03);
        Some(Figure { layers, ..Figure::new(title, Axis::log("Evaluations per variable"), y) })
    }
}

impl Panel<'_, '_> {
    /// Such as "f1-f5, f8".
    fn functions(&self) -> String {
        let mut numbers: Vec<u64> = self.cases.iter().map(|(function, _)| *function).collect();
        numbers.sort_unstable();
        numbers.dedup();
        let stretches = numbers.chunk_by(|a, b| a.abs_diff(*b) == 1).map(|stretch| match stretch {
            [first, .., last] => format!("f{first}-f{last}"),
            _ => format!("f{}", stretch[0]),
        });
        stretches.collect::<Vec<_>>().join(", ")
    }
}

fn targets() -> impl Iterator<Item = f64> {
    (-40..=10).rev().map(standard_target)
}

/// The share of `times` within each of some budgets from 1 to `budget`, against evaluations per variable.
fn distribution(mut times: Vec<u64>, variables: u64, budget: u64) -> Vec<Point> {
    times.sort_unstable();
    let steps = (STEPS_PER_DECADE * log10(budget as f64)) as u32;
    let mut budgets: Vec<u64> = (0..steps)
        .map(|step| pow(10.0, f64::from(step) / STEPS_PER_DECADE).round() as u64)
        .chain([budget])
        .collect();
    budgets.dedup();
    let share = |spent: u64| times.partition_point(|&time| time <= spent) as f64 / times.len() as f64;
    budgets.into_iter().map(|spent| [spent as f64 / variables as f64, share(spent)]).collect()
}

/// One for each target. COCO has them for 2, 3, 5, 10, 20 and 40 variables.
fn best_times(function: u64, variables: u64) -> Option<Vec<u64>> {
    let key = format!("f{function} n{variables} ");
    let rises = BEST_TIMES.lines().find_map(|line| line.strip_prefix(&key))?.split(' ');
    let add = |time: &mut u64, rise: &str| {
        *time += rise.parse::<u64>().ok()?;
        Some(*time)
    };
    Some(rises.scan(0, add).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::comparison::Options;
    use crate::experiment::listing::Listing;
    use crate::experiment::{Experiment, Link, RunRecord};
    use crate::report::Format;

    fn report_of(link: &str, change: impl Fn(&mut RunRecord)) -> (Vec<RunRecord>, Report) {
        let experiment = Experiment::new(Link::parse(link).unwrap()).unwrap();
        let finished = |index| {
            let mut run = experiment.start(index).unwrap();
            run.finish();
            run.record()
        };
        let mut records: Vec<RunRecord> = (0..experiment.run_count()).map(finished).collect();
        records.iter_mut().for_each(change);
        let mut report = Report::new("", "");
        Comparison::new(&Vec::from_iter(&records), &Listing::default(), Options::default())
            .add_runtime_ecdfs(&mut report, 9);
        (records, report)
    }

    #[test]
    fn the_best_times_are_complete_and_are_cocos() {
        for (function, variables) in
            (1..=24).flat_map(|function| [2, 3, 5, 10, 20, 40].map(|variables| (function, variables)))
        {
            assert_eq!(best_times(function, variables).unwrap().len(), TARGETS);
        }
        let times = best_times(24, 10).unwrap();
        assert_eq!([times[0], times[1], times[50]], [66, 217, 19_453_139]);
        assert_eq!(targets().count(), TARGETS);
    }

    #[test]
    fn a_curve_ends_at_the_share_of_targets_that_the_final_errors_reach() {
        let link = "problem=bbob-f1,n:2/4&problem=bbob-f2,n:2&problem=bbob-f5,n:2&problem=sphere&algo=cmaes&budget=200&runs=2";
        let (records, report) = report_of(link, |_| {});
        let [two, four] = Vec::from_iter(report.figures())[..] else { panic!("{report:?}") };
        assert_eq!([&two.title, &four.title], ["BBOB f1-f2, f5, 2 variables", "BBOB f1, 4 variables"]);
        let errors =
            records.iter().filter(|run| run.problem.ends_with("n:2")).map(|run| run.metric("error").unwrap());
        let reached: usize = errors.map(|error| targets().filter(|&target| error <= target).count()).sum();
        assert_eq!(two.layers[1].points.last(), Some(&[100.0, reached as f64 / (6.0 * 51.0)]));
        // COCO has no times for four variables.
        assert_eq!((two.layers[0].label.as_str(), four.layers.len()), (BEST_LABEL, 1));
    }

    #[test]
    fn noisy_and_older_runs_say_that_they_are_timed_by_checkpoint() {
        let link = "problem=bbob-f1,n:2&algo=cmaes&budget=200";
        let reports = [
            report_of(link, |_| {}).1,
            report_of(link, |run| run.improvements = None).1,
            report_of(&format!("{link}&noise=0.1"), |_| {}).1,
        ];
        let says = |words| reports.each_ref().map(|report| report.write(Format::Markdown).contains(words));
        assert_eq!((says("by checkpoint"), says("NumBBO")), ([false, true, true], [true, true, false]));
    }
}
