//! Tests, totals and ranks of a comparison.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::metrics::share_definition;
use super::sample::Absence;
use super::{Case, Centre, Comparison, Correction, Sample, Test};
use crate::analysis::stats::{self, Friedman, RankTest, SIGNIFICANCE};
use crate::experiment::record::Number;

/// How an algorithm stands against the control.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    Better,
    NoDifference,
    Worse,
    TooFewRuns,
}

impl Verdict {
    pub fn sign(self) -> &'static str {
        match self {
            Self::Better => "+",
            Self::NoDifference => "=",
            Self::Worse => "-",
            Self::TooFewRuns => "?",
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Better => "better",
            Self::NoDifference => "no difference",
            Self::Worse => "worse",
            Self::TooFewRuns => "too few runs",
        }
    }
}

/// One algorithm against another on one case.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Versus {
    pub p: f64,
    /// After the correction, if there is one.
    pub adjusted_p: f64,
    /// The chance that a run of this algorithm beats a run of the other, ties counting half.
    pub a12: f64,
    pub verdict: Verdict,
}

impl Versus {
    /// `smallest_p` is the least that any outcome could have given, after the correction.
    fn new(test: &RankTest, a12: f64, adjusted_p: f64, smallest_p: f64) -> Self {
        let verdict = match test.direction {
            Ordering::Less if adjusted_p < SIGNIFICANCE => Verdict::Better,
            Ordering::Greater if adjusted_p < SIGNIFICANCE => Verdict::Worse,
            _ if smallest_p >= SIGNIFICANCE => Verdict::TooFewRuns,
            _ => Verdict::NoDifference,
        };
        Self { p: test.p, adjusted_p, a12, verdict }
    }
}

impl Comparison<'_> {
    pub fn test_against_control(&mut self) {
        for row in 0..self.cases.len() {
            let Case { samples, metric, .. } = &mut self.cases[row];
            let standard = [&samples[self.control]]
                .into_iter()
                .chain(&*samples)
                .find_map(|sample| sample.runs.first().copied());
            for sample in samples {
                let pair = sample.runs.first().zip(standard);
                sample.is_unlike =
                    pair.is_some_and(|(own, standard)| !share_definition(own, standard, metric));
            }
            let results = self.against(&self.cases[row], self.control);
            self.cases[row]
                .samples
                .iter_mut()
                .zip(results)
                .for_each(|(sample, versus)| sample.versus = versus);
        }
    }

    /// Every algorithm against one of them.
    pub fn against(&self, case: &Case, control: usize) -> Vec<Option<Versus>> {
        let base = &case.samples[control];
        self.judge(control, |index| {
            let sample = &case.samples[index];
            (base.gives_grounds() && sample.gives_grounds())
                .then(|| (self.test(sample, base), stats::a12(&base.losses, &sample.losses)))
        })
    }

    /// Where each algorithm has one value for each problem, the signed-rank test pairs the problems, as Demšar
    /// advises. A12 is then the share of problems won.
    pub fn across_problems(&self, control: usize) -> Vec<Option<Versus>> {
        let has_runs = self.cases.iter().flat_map(|case| &case.samples).any(|sample| sample.runs.len() > 1);
        let is_mixed = self.shared_metric().is_none();
        self.judge(control, |index| {
            let pair = |case: &Case| {
                let [own, base] = [index, control].map(|column| &case.samples[column]);
                (!has_runs && !is_mixed && own.gives_grounds() && base.gives_grounds())
                    .then(|| (own.losses[0], base.losses[0]))
            };
            let (own, base): (Vec<f64>, Vec<f64>) = self.distinct_cases().filter_map(pair).unzip();
            let won: f64 = own.iter().zip(&base).map(|(&own, &base)| stats::a12(&[base], &[own])).sum();
            (own.len() > 1).then(|| (stats::signed_rank(&own, &base), won / own.len() as f64))
        })
    }

    /// Corrects the tests of the algorithms against `control` as one family, in which a copy has no place of its own.
    fn judge(&self, control: usize, test: impl Fn(usize) -> Option<(RankTest, f64)>) -> Vec<Option<Versus>> {
        let is_rival = |&index: &usize| self.original(index) == index && index != self.original(control);
        let rivals = (0..self.algorithms.len()).filter(is_rival);
        let family = Vec::from_iter(rivals.filter_map(|index| Some((index, test(index)?))));
        let adjusted = |part: fn(&RankTest) -> f64| {
            let values = Vec::from_iter(family.iter().map(|(_, (test, _))| part(test)));
            if self.options.correction == Correction::Holm { stats::holm(&values) } else { values }
        };
        let (p_values, smallest) = (adjusted(|test| test.p), adjusted(|test| test.smallest_p));
        let mut results = vec![None; self.algorithms.len()];
        for (position, (index, (test, a12))) in family.iter().enumerate() {
            results[*index] = Some(Versus::new(test, *a12, p_values[position], smallest[position]));
        }
        for index in (0..results.len()).filter(|index| *index != control && !is_rival(index)) {
            results[index] = match self.original(index) {
                original if original != self.original(control) => results[original],
                _ => test(index).map(|(test, a12)| Versus::new(&test, a12, test.p, test.smallest_p)),
            };
        }
        results
    }

    fn test(&self, sample: &Sample, base: &Sample) -> RankTest {
        if self.options.test == Test::RankSum {
            return stats::rank_sum(&sample.losses, &base.losses);
        }
        let partner =
            |seed| base.runs.binary_search_by_key(&seed, |run| run.seed).ok().map(|index| base.losses[index]);
        let pairs = sample
            .runs
            .iter()
            .zip(&sample.losses)
            .filter_map(|(run, &loss)| Some((loss, partner(run.seed)?)));
        let (own, partners): (Vec<f64>, Vec<f64>) = pairs.unzip();
        stats::signed_rank(&own, &partners)
    }

    /// On how many cases an algorithm is better than, no different from and worse than the control.
    pub fn totals(&self, algorithm: usize) -> [usize; 3] {
        let verdicts = || {
            self.distinct_cases()
                .filter_map(|case| case.samples[algorithm].versus)
                .map(|versus| versus.verdict)
        };
        [Verdict::Better, Verdict::NoDifference, Verdict::Worse]
            .map(|kind| verdicts().filter(|&v| v == kind).count())
    }

    pub fn distinct_cases(&self) -> impl Iterator<Item = &Case<'_>> {
        self.cases.iter().filter(|case| case.copy_of.is_none())
    }

    /// The cases on which every algorithm can be ranked.
    fn complete_cases(&self) -> impl Iterator<Item = &Case<'_>> {
        self.distinct_cases().filter(|case| case.samples.iter().all(Sample::gives_grounds))
    }

    /// Ranks the algorithms on each complete case by the table's centre. A copy has its original's rank.
    pub fn friedman(&self) -> Option<Friedman> {
        let originals =
            Vec::from_iter((0..self.algorithms.len()).filter(|&index| self.original(index) == index));
        let row = |case: &Case| {
            originals.iter().filter_map(|&index| case.samples[index].standing(self.options.centre)).collect()
        };
        let friedman = Friedman::of(&self.complete_cases().map(row).collect::<Vec<_>>())?;
        let rank = |index| {
            friedman.mean_ranks[originals.partition_point(|&original| original < self.original(index))]
        };
        Some(Friedman { mean_ranks: (0..self.algorithms.len()).map(rank).collect(), ..friedman })
    }

    /// For each algorithm and each K from 1, the cases on which fewer than K rivals are significantly better.
    pub fn top_k(&self) -> Vec<Vec<usize>> {
        let mut counts = vec![vec![0; self.algorithms.len()]; self.algorithms.len()];
        for case in self.complete_cases() {
            for (algorithm, counts) in counts.iter_mut().enumerate() {
                let results = self.against(case, algorithm).into_iter().zip(&self.algorithms);
                let rivals = results.filter_map(|(versus, rival)| versus.filter(|_| rival.copy_of.is_none()));
                let ahead = rivals.filter(|rival| rival.verdict == Verdict::Better).count();
                counts[ahead..].iter_mut().for_each(|count| *count += 1);
            }
        }
        counts
    }

    /// Every statistic, for programs.
    pub fn to_json(&self) -> Value {
        let cell = |case: &Case, algorithm: &str, sample: &Sample| {
            let [mean, median] =
                [Centre::Mean, Centre::Median].map(|centre| sample.centre_and_spread(centre));
            let versus = sample.versus;
            json!({
                "problem": case.problem, "noise": case.noise, "algorithm": algorithm, "metric": case.metric,
                "runs": sample.runs.len(), "missing": sample.missing(),
                "not_computed": sample.count(Absence::NotComputed), "crashed": sample.count(Absence::Crashed),
                "mean": mean.map(|pair| Number(pair.0)), "sd": mean.map(|pair| Number(pair.1)),
                "median": median.map(|pair| Number(pair.0)), "iqr": median.map(|pair| Number(pair.1)),
                "p": versus.map(|v| v.p), "adjusted_p": versus.map(|v| v.adjusted_p),
                "a12": versus.map(|v| v.a12), "verdict": versus.map(|v| v.verdict),
            })
        };
        let across_problems = self.across_problems(self.control);
        let total = |(index, algorithm): (usize, &super::Contender)| {
            let [wins, draws, losses] = self.totals(index);
            let mut total =
                json!({"algorithm": algorithm.spec, "wins": wins, "draws": draws, "losses": losses});
            if let Some(Versus { p, adjusted_p, verdict, .. }) = across_problems[index] {
                total["across_problems"] = json!({"p": p, "adjusted_p": adjusted_p, "verdict": verdict});
            }
            total
        };
        json!({
            "format": crate::experiment::record::RESULT_FORMAT,
            "version": env!("CARGO_PKG_VERSION"),
            "experiment": self.options.link.as_ref().map(|link| link.experiment_text()),
            "algorithms": Vec::from_iter(self.algorithms.iter().map(|algorithm| &algorithm.spec)),
            "control": self.algorithms.get(self.control).map(|control| &control.spec),
            "test": self.test_words(),
            "cells": Vec::from_iter(self.attempted_cells().map(|(case, algorithm, sample)| cell(case, &algorithm.spec, sample))),
            "totals": Vec::from_iter(self.algorithms.iter().enumerate().filter(|(index, _)| *index != self.control).map(total)),
            "friedman": self.friedman(),
        })
    }

    pub fn test_words(&self) -> String {
        let corrected = self.options.correction == Correction::Holm && self.algorithms.len() > 2;
        let correction = if corrected { ", with Holm's correction on each problem" } else { "" };
        format!("two-sided {} test at {SIGNIFICANCE}{correction}", self.options.test.words())
    }
}
