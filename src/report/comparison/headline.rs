//! The sentence that opens a comparison: who won, and how surely.

use crate::analysis::comparison::{Case, Centre, Comparison, Verdict, Versus};
use crate::analysis::stats::{SIGNIFICANCE, order};
use crate::error::listed;
use crate::math::short_text;

/// The rivals of the leading algorithm, each with its test against the leader.
struct Duels(Vec<(usize, Versus)>);

impl Duels {
    /// If the leader beats every rival, the largest p-value of those tests.
    fn win(&self) -> Option<f64> {
        let beaten = self.0.iter().all(|(_, versus)| versus.verdict == Verdict::Worse);
        self.0.iter().map(|(_, versus)| versus.adjusted_p).reduce(f64::max).filter(|_| beaten)
    }

    fn has(&self, verdict: Verdict) -> bool {
        self.0.iter().any(|(_, versus)| versus.verdict == verdict)
    }
}

impl Comparison<'_> {
    /// `None` for a single algorithm.
    pub fn headline(&self) -> Option<String> {
        let distinct =
            Vec::from_iter((0..self.algorithms.len()).filter(|&index| self.original(index) == index));
        if distinct.len() < 2 {
            return (self.algorithms.len() > 1)
                .then(|| "No winner can be named: the algorithms made the very same runs.".into());
        }
        let ranked =
            |case: &Case| distinct.iter().filter(|&&index| case.samples[index].gives_grounds()).count();
        let cases = Vec::from_iter(self.distinct_cases().filter(|case| ranked(case) > 1));
        let Some(leader) = self.leader(&cases, &distinct) else {
            return Some(format!("No winner can be named: {}.", self.lack_of_grounds()));
        };
        let duels = |results: Vec<Option<Versus>>| {
            Duels(distinct.iter().filter_map(|&index| Some((index, results[index]?))).collect())
        };
        let across = duels(self.across_problems(leader));
        let rows = Vec::from_iter(cases.iter().map(|case| duels(self.against(case, leader))));
        let is_tested =
            |duels: &Duels| duels.0.iter().any(|(_, versus)| versus.verdict != Verdict::TooFewRuns);
        let sentence = match &rows[..] {
            _ if is_tested(&across) => {
                self.of_one_test(leader, &across, &format!("over {} problems", cases.len()))
            }
            _ if !rows.iter().any(is_tested) => {
                "No winner can be named: there are too few runs to tell".into()
            }
            [only] => self.of_one_test(leader, only, &format!("on {}", cases[0].name)),
            _ => self.of_many_tests(leader, &rows),
        };
        let is_absent = |&&index: &&usize| cases.iter().all(|case| !case.samples[index].gives_grounds());
        let absent =
            Vec::from_iter(distinct.iter().filter(is_absent).map(|&index| &self.algorithms[index].name));
        let exception = if absent.is_empty() {
            String::new()
        } else {
            format!("; {} could not be compared", listed(absent))
        };
        Some(format!("{sentence}{exception}."))
    }

    /// The algorithm that is ahead of the largest share of its rivals, summed over the cases.
    fn leader(&self, cases: &[&Case], algorithms: &[usize]) -> Option<usize> {
        let mut scores = vec![0.0; self.algorithms.len()];
        for case in cases {
            let ranked = Vec::from_iter(
                algorithms.iter().copied().filter(|&index| case.samples[index].gives_grounds()),
            );
            let standing = |&index: &usize| case.samples[index].standing(self.options.centre);
            let standings = Vec::from_iter(ranked.iter().filter_map(standing));
            let sorted = Vec::from_iter(order(&standings).into_iter().map(|place| standings[place]));
            for (&index, &own) in ranked.iter().zip(&standings) {
                let behind = sorted.len() - sorted.partition_point(|&other| other <= own);
                let not_ahead = sorted.len() - sorted.partition_point(|&other| other < own);
                scores[index] += (behind + not_ahead) as f64 / sorted.len() as f64;
            }
        }
        (0..scores.len()).rev().max_by(|&a, &b| scores[a].total_cmp(&scores[b])).filter(|_| !cases.is_empty())
    }

    fn lack_of_grounds(&self) -> &'static str {
        let samples = || self.cases.iter().flat_map(|case| &case.samples);
        if samples().any(|sample| sample.is_unlike) {
            "the values have different definitions"
        } else if samples().any(|sample| !sample.left_out.is_empty()) {
            "runs crashed, or their values were not computed"
        } else {
            "no problem has values of two algorithms"
        }
    }

    fn of_one_test(&self, leader: usize, duels: &Duels, place: &str) -> String {
        let name = &self.algorithms[leader].name;
        let names = |holds: fn(Verdict) -> bool| {
            listed(
                duels
                    .0
                    .iter()
                    .filter(|(_, versus)| holds(versus.verdict))
                    .map(|(index, _)| &self.algorithms[*index].name),
            )
        };
        match duels.win() {
            Some(p) => {
                let sign = if duels.0.len() > 1 { "at most" } else { "=" };
                format!(
                    "{name} wins {place}: it is significantly better than {} (p {sign} {})",
                    names(|_| true),
                    short_text(p)
                )
            }
            None if !duels.has(Verdict::Worse) && !duels.has(Verdict::Better) => {
                format!(
                    "There is no clear winner {place}: {name} does not differ significantly from {}",
                    names(|_| true)
                )
            }
            None => {
                let centre = if self.options.centre == Centre::Mean { "mean" } else { "median" };
                let lead = if place.starts_with("on ") {
                    format!("has the best {centre}")
                } else {
                    "ranks first".into()
                };
                let rivals = names(|verdict| verdict != Verdict::Worse);
                format!(
                    "There is no single winner {place}: {name} {lead}, but is not significantly better than {rivals}"
                )
            }
        }
    }

    fn of_many_tests(&self, leader: usize, rows: &[Duels]) -> String {
        let (name, count) = (&self.algorithms[leader].name, rows.len());
        let wins = Vec::from_iter(rows.iter().filter_map(Duels::win));
        let losses = rows.iter().filter(|duels| duels.has(Verdict::Better)).count();
        let Some(largest_p) = wins.iter().copied().reduce(f64::max) else {
            return format!(
                "There is no clear winner: {name} ranks first, but is not significantly better than all its rivals on any of the {count} problems"
            );
        };
        let rivals = match &self.algorithms[..] {
            [_, _] => &self.algorithms[1 - leader].name,
            _ => "every rival",
        };
        let record = format!(
            "significantly better than {rivals} on {} of {count} problems (p at most {}), and is beaten on {}",
            wins.len(),
            short_text(largest_p),
            if losses == 0 { "none".into() } else { losses.to_string() }
        );
        // Among many problems, a few small p-values come by chance.
        let is_sure = wins.iter().any(|p| p * (count as f64) < SIGNIFICANCE)
            || wins.len() as f64 > 1.0 + 4.0 * SIGNIFICANCE * count as f64;
        match losses {
            0 if 2 * wins.len() > count => format!("{name} wins: it is {record}"),
            _ if is_sure && wins.len() > losses => {
                format!("{name} leads, but not everywhere: it is {record}")
            }
            _ => format!("There is no clear winner: {name} is {record}"),
        }
    }
}
