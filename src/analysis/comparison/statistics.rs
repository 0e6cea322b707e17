//! Tests, totals and ranks of a comparison.

use std::cmp::Ordering;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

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

impl Comparison<'_> {
    pub fn test_against_control(&mut self) {
        for row in 0..self.cases.len() {
            let results = self.against(&self.cases[row], self.control);
            self.cases[row]
                .samples
                .iter_mut()
                .zip(results)
                .for_each(|(sample, versus)| sample.versus = versus);
        }
    }

    /// Every algorithm against one of them.
    fn against(&self, case: &Case, control: usize) -> Vec<Option<Versus>> {
        let base = &case.samples[control];
        let tested = |&index: &usize| {
            index != control && !base.runs.is_empty() && !case.samples[index].runs.is_empty()
        };
        let rivals: Vec<usize> = (0..case.samples.len()).filter(tested).collect();
        let tests: Vec<RankTest> =
            rivals.iter().map(|&index| self.test(&case.samples[index], base)).collect();
        let adjusted = |part: fn(&RankTest) -> f64| {
            let family: Vec<f64> = tests.iter().map(part).collect();
            if self.options.correction == Correction::Holm { stats::holm(&family) } else { family }
        };
        let (p_values, smallest) = (adjusted(|test| test.p), adjusted(|test| test.smallest_p));
        let mut results = vec![None; case.samples.len()];
        for (position, (&index, test)) in rivals.iter().zip(&tests).enumerate() {
            let verdict = match test.direction {
                Ordering::Less if p_values[position] < SIGNIFICANCE => Verdict::Better,
                Ordering::Greater if p_values[position] < SIGNIFICANCE => Verdict::Worse,
                _ if smallest[position] >= SIGNIFICANCE => Verdict::TooFewRuns,
                _ => Verdict::NoDifference,
            };
            let a12 = stats::a12(&base.losses, &case.samples[index].losses);
            results[index] = Some(Versus { p: test.p, adjusted_p: p_values[position], a12, verdict });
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
            self.cases.iter().filter_map(|case| case.samples[algorithm].versus).map(|versus| versus.verdict)
        };
        [Verdict::Better, Verdict::NoDifference, Verdict::Worse]
            .map(|kind| verdicts().filter(|&v| v == kind).count())
    }

    /// The cases on which every algorithm has runs.
    fn complete_cases(&self) -> impl Iterator<Item = &Case<'_>> {
        self.cases.iter().filter(|case| case.samples.iter().all(|sample| !sample.runs.is_empty()))
    }

    /// Ranks the algorithms on each complete case by the table's centre.
    pub fn friedman(&self) -> Option<Friedman> {
        let row = |case: &Case| {
            case.samples.iter().filter_map(|sample| sample.standing(self.options.centre)).collect()
        };
        Friedman::of(&self.complete_cases().map(row).collect::<Vec<_>>())
    }

    /// For each algorithm and each K from 1, the cases on which fewer than K rivals are significantly better.
    pub fn top_k(&self) -> Vec<Vec<usize>> {
        let mut counts = vec![vec![0; self.algorithms.len()]; self.algorithms.len()];
        for case in self.complete_cases() {
            for (algorithm, counts) in counts.iter_mut().enumerate() {
                let rivals = self.against(case, algorithm).into_iter().flatten();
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
                "mean": mean.map(|pair| Number(pair.0)), "sd": mean.map(|pair| Number(pair.1)),
                "median": median.map(|pair| Number(pair.0)), "iqr": median.map(|pair| Number(pair.1)),
                "p": versus.map(|v| v.p), "adjusted_p": versus.map(|v| v.adjusted_p),
                "a12": versus.map(|v| v.a12), "verdict": versus.map(|v| v.verdict),
            })
        };
        let total = |(index, algorithm): (usize, &super::Contender)| {
            let [wins, draws, losses] = self.totals(index);
            json!({"algorithm": algorithm.spec, "wins": wins, "draws": draws, "losses": losses})
        };
        json!({
            "format": crate::experiment::record::RESULT_FORMAT,
            "version": env!("CARGO_PKG_VERSION"),
            "experiment": self.options.link.as_ref().map(|link| link.experiment_text()),
            "algorithms": Vec::from_iter(self.algorithms.iter().map(|algorithm| &algorithm.spec)),
            "control": self.algorithms.get(self.control).map(|control| &control.spec),
            "test": self.test_words(),
            "cells": Vec::from_iter(self.cells().map(|(case, algorithm, sample)| cell(case, &algorithm.spec, sample))),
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
