//! Runs, scores and ranks the algorithms of a class race.

use crate::algorithm::custom::{CRASH, OwnAlgorithms};
use crate::analysis::stats::{Ranks, Summary, order};
use crate::error::{Error, Result, refuse};
use crate::evaluate::{Population, Stop};
use crate::experiment::{Experiment, Link, Session};
use crate::metric::{self, Assessed, MetricEntry};
use crate::problem::Instance;
use crate::report::{Cell, Table, counted, csv};
use crate::web::protocol::class::{ClassReply, ClassRequest, REMARK, Ranking, Standing};

/// More points give a better IGD, so every submission has the usual population as its limit.
const MOST_POINTS: usize = 100;

/// Keeps the last experiment, whose reference fronts are slow to make.
#[derive(Default)]
pub struct Judge(Option<(String, Experiment)>);

impl Judge {
    pub fn answer(&mut self, request: ClassRequest, own: &OwnAlgorithms) -> Result<ClassReply> {
        Ok(match request {
            ClassRequest::Attempt { link, run } => ClassReply::Points(attempt(&link, run, own)?),
            ClassRequest::Score { link, run, points, capped } => {
                ClassReply::Score(score(&self.experiment(link)?.setup(run).instance, &points, capped)?)
            }
            ClassRequest::Rank { link, standings } => {
                ClassReply::Ranked(rank(self.experiment(link)?, &standings)?)
            }
        })
    }

    fn experiment(&mut self, link: String) -> Result<&Experiment> {
        let open = match self.0.take().filter(|(open, _)| *open == link) {
            Some(open) => open,
            None => (link.clone(), Experiment::new(Link::parse(&link)?)?),
        };
        Ok(&self.0.insert(open).1)
    }
}

fn attempt(link: &str, run: usize, own: &OwnAlgorithms) -> Result<Vec<f64>> {
    let mut run = Session::open(Link::parse(link)?, None, own.clone())?.start(run)?.without_history();
    run.finish();
    if let Some(Stop::Early(reason)) = run.stop()
        && let Some(thrown) = reason.strip_prefix(CRASH)
    {
        refuse!("{thrown}");
    }
    Ok(run.solutions().x.values().to_vec())
}

fn metric_of(instance: &Instance) -> Result<&'static MetricEntry> {
    let metric = MetricEntry::headline(instance).first().copied();
    metric.ok_or_else(|| Error::new(format!("no metric applies to {}", instance.name)))
}

/// Trusts nothing but the variables, and moves those into the problem's space.
fn score(instance: &Instance, points: &[f64], capped: bool) -> Result<Option<f64>> {
    let (variables, objectives) =
        (instance.definition.space.dimension(), instance.definition.objectives.len());
    // Of several points for one objective, the true values would pick the best.
    let most = if objectives == 1 { 1 } else { MOST_POINTS };
    if !points.len().is_multiple_of(variables) || (capped && points.len() > most * variables) {
        refuse!(
            "it did not hand in at most {} of {}",
            counted(most, "point"),
            counted(variables, "variable")
        );
    }
    let mut population = Population::new(variables, objectives);
    points.chunks_exact(variables).for_each(|x| population.push(x, &vec![f64::NAN; objectives], 0.0));
    Ok(metric::score(&[metric_of(instance)?], instance, &Assessed::new(instance, population))[0])
}

fn rank(experiment: &Experiment, standings: &[Standing]) -> Result<Ranking> {
    let (runs, seeds) = (experiment.run_count(), experiment.link.runs as usize);
    let (finished, others): (Vec<&Standing>, Vec<&Standing>) =
        standings.iter().partition(|standing| standing.scores.len() == runs);
    let cases = runs / seeds;
    let mut table = Table::new("Results", &["Algorithm"], &[if cases > 1 { "Mean rank" } else { "Rank" }]);
    let (mut cells, mut ranks) = (vec![Vec::new(); finished.len()], vec![0.0; finished.len()]);
    for first in (0..runs).step_by(seeds) {
        let setup = experiment.setup(first);
        let metric = metric_of(&setup.instance)?;
        let noise = if setup.noise.id == "0" { String::new() } else { format!(", noise {}", setup.noise) };
        table.columns.push(format!("{} on {}{noise}", metric.about.name, setup.instance.name));
        let sign = if (metric.maximised)(&setup.instance) { -1.0 } else { 1.0 };
        let summary = |standing: &&Standing| {
            let scores = standing.scores[first..first + seeds].iter();
            Summary::of(&Vec::from_iter(
                scores.map(|score| score.map_or(f64::INFINITY, |score| sign * score)),
            ))
        };
        let summaries = Vec::from_iter(finished.iter().filter_map(summary));
        let medians = Vec::from_iter(summaries.iter().map(|summary| summary.median));
        for (row, (summary, rank)) in summaries.iter().zip(Ranks::new(&medians).of).enumerate() {
            ranks[row] += rank;
            let spread = (seeds > 1).then(|| summary.interquartile_range());
            let best = medians.iter().all(|&other| summary.median <= other);
            cells[row].push(match summary.median {
                f64::INFINITY => Cell::text("nothing feasible"),
                median => Cell { best, ..Cell::number(sign * median).spread(spread) },
            });
        }
    }
    table.columns.push(REMARK.into());
    for row in order(&ranks) {
        let head = [Cell::text(&finished[row].name), Cell::number(ranks[row] / cases as f64)];
        table.row(head.into_iter().chain(cells[row].clone()));
    }
    for standing in others {
        let remark = standing.why_out().unwrap_or_else(|| "Still to run".into());
        let (rank, gap) = (if standing.failure.is_some() { "out" } else { "" }, vec![Cell::default(); cases]);
        table.row(
            [Cell::text(&standing.name), Cell::text(rank)].into_iter().chain(gap).chain([Cell::text(remark)]),
        );
    }
    table.note(match seeds {
        1 => "Each made one run on the same seed, so luck can decide the order. The best is in bold.".into(),
        _ => format!(
            "The median of {seeds} runs on the same seeds, with the interquartile range in brackets. The best is in bold."
        ),
    });
    let csv =
        csv::single(&table, &Link { algorithms: Vec::new(), ..experiment.link.clone() }.experiment_text());
    Ok(Ranking { table: table.without_empty_columns(), csv, runs })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::instance;

    #[test]
    fn forged_points_are_moved_into_the_space_or_refused() {
        let sphere = instance("sphere,n:2,lo:1,hi:3");
        assert_eq!(score(&sphere, &[0.0, f64::NAN], true), Ok(Some(2.0)));
        assert_eq!(score(&sphere, &[], true), Ok(None));
        for forged in [&[1.0; 3][..], &[1.0; 4]] {
            assert!(score(&sphere, forged, true).is_err());
        }
    }

    #[test]
    fn a_larger_value_ranks_first_where_it_is_better_and_a_failure_has_no_rank() {
        let experiment =
            Experiment::new(Link::parse("problem=knapsack&algo=random&runs=3").unwrap()).unwrap();
        let larger_is_better =
            (metric_of(&experiment.problems[0]).unwrap().maximised)(&experiment.problems[0]);
        let standing = |name: &str, scores: &[Option<f64>]| Standing {
            name: name.into(),
            scores: scores.to_vec(),
            failure: (scores.len() < 3).then(|| "it threw".into()),
        };
        let standings = [
            standing("out", &[Some(0.0)]),
            standing("none", &[None, None, Some(5.0)]),
            standing("low", &[Some(1.0), Some(2.0), Some(9.0)]),
            standing("high", &[Some(4.0), Some(3.0), Some(8.0)]),
        ];
        let rows = rank(&experiment, &standings).unwrap().table.rows;
        let expected =
            if larger_is_better { ["high", "low", "none", "out"] } else { ["low", "high", "none", "out"] };
        assert!(rows.iter().map(|row| &row[0].text).eq(expected));
        assert_eq!([rows[3][1].shown(), rows[3][3].shown()], ["out", "Out in run 2: it threw"]);
    }
}
