//! The key of a job: a fingerprint of all that decides its result, and of nothing else.
//!
//! Stored runs are found by their keys, so a key must stay the same from release to release.

use serde::{Deserialize, Serialize};

use super::JobList;
use super::group::CheckedGroup;
use crate::algorithm::{AlgorithmEntry, custom};
use crate::catalog::{Entry, Sizes, Spec};
use crate::error::Result;
use crate::experiment::Experiment;
use crate::math::Digest;
use crate::problem::noise::{self, NoiseEntry};
use crate::problem::{Instance, ProblemEntry};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct JobKey {
    /// Shared by the runs that differ only in their seed.
    pub cell: u64,
    /// The seed, or the number of a job that is not a run.
    pub seed: u64,
}

impl JobList {
    /// The key of every job. Two jobs with the same key give the same result, but for the names in it.
    pub fn keys(&self) -> Result<Vec<JobKey>> {
        let mut keys = Vec::with_capacity(self.job_count());
        for (index, group) in self.groups.iter().enumerate() {
            let base = extended(&Digest::default(), &format!("engine {}", self.release.engine));
            let base = extended(&base, &self.recipe(index, group));
            match group.experiment() {
                Some(experiment) => add_run_keys(experiment, &base, &mut keys)?,
                None => {
                    keys.extend((0..group.job_count() as u64).map(|seed| JobKey { cell: base.bits(), seed }))
                }
            }
        }
        Ok(keys)
    }

    /// What a group makes of a run. A study's own code has no name but its place in that study.
    fn recipe(&self, index: usize, group: &CheckedGroup) -> String {
        if group.runs_own_code() { format!("{} {index}", self.workload.text()) } else { group.keep.text() }
    }
}

fn extended(digest: &Digest, text: &str) -> Digest {
    let mut digest = digest.clone();
    digest.add_bytes(&(text.len() as u64).to_le_bytes());
    digest.add_bytes(text.as_bytes());
    digest
}

fn add_run_keys(experiment: &Experiment, base: &Digest, keys: &mut Vec<JobKey>) -> Result<()> {
    let link = &experiment.link;
    let code = extended(&Digest::default(), link.attachments.get("code").unwrap_or_default()).hex();
    for instance in &experiment.problems {
        let sizes = instance.definition.sizes();
        let with_problem = extended(&extended(base, link.cost.id()), &problem_text(experiment, instance)?);
        for noise in &experiment.noises {
            let noise = canonical::<NoiseEntry>(&noise::spelled_out(noise)?, sizes, &[])?;
            let with_noise = extended(&with_problem, &noise);
            for algorithm in &experiment.algorithms {
                // The label of one's own algorithm says which one is meant.
                let algorithm = match algorithm.id.as_str() {
                    custom::ID => canonical::<AlgorithmEntry>(algorithm, sizes, &[])? + &code,
                    _ => canonical::<AlgorithmEntry>(algorithm, sizes, &["label"])?,
                };
                let cell = extended(&with_noise, &algorithm).bits();
                keys.extend((0..link.runs).map(|repetition| JobKey { cell, seed: link.seed + repetition }));
            }
        }
    }
    Ok(())
}

fn problem_text(experiment: &Experiment, instance: &Instance) -> Result<String> {
    let spec = Spec::parse(&instance.name)?;
    let attachment =
        |key, counts: bool| experiment.link.attachments.get(key).filter(|_| counts).unwrap_or_default();
    let has_front = instance.definition.objectives.len() > 1;
    Ok([
        &canonical::<ProblemEntry>(&spec, Sizes::default(), &["budget"])?,
        &instance.definition.budget.to_string(),
        attachment("front", has_front),
        attachment("point", has_front),
        experiment.link.problem_text(&spec.id).unwrap_or_default(),
    ]
    .join("\0")
        + if instance.is_corrected() { "\0corrected" } else { "" })
}

fn canonical<E: Entry>(spec: &Spec, sizes: Sizes, ignored: &[&str]) -> Result<String> {
    let entry = E::find(&spec.id)?;
    Ok(entry.canonical(spec, &entry.settings(spec, sizes)?, ignored))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::Link;

    fn jobs(link: &str) -> JobList {
        JobList::of_experiment(Experiment::new(Link::parse(link).unwrap()).unwrap())
    }

    fn last_key(link: &str) -> JobKey {
        *jobs(link).keys().unwrap().last().unwrap()
    }

    const PLAIN: &str = "problem=zdt1,n:5&noise=0.1&algo=nsga2,pop:20&budget=500&seed=3";

    #[test]
    fn spelling_labels_and_other_jobs_do_not_count() {
        for link in [
            "problem=ZDT1,n:5.0,budget:500&noise=gaussian,sd:1e-1&algo=nsga2,label:A,resample:1,pop:20&seed=3",
            "problem=zdt2&problem=zdt1,n:5&noise=0/0.1&algo=random&algo=nsga2,pop:10/20&budget=500&runs=3",
            "problem=zdt1,n:5&noise=gaussian&algo=nsga2,pop:20&budget=500&seed=3&formula=x&code=y&metric=hv",
        ] {
            assert_eq!(last_key(link), last_key(PLAIN), "{link}");
        }
    }

    #[test]
    fn everything_that_decides_a_result_counts() {
        let changes = [
            ("n:5", "n:6"),
            ("zdt1", "zdt2"),
            ("0.1", "0.10000000000000002"),
            ("0.1", "uniform"),
            ("pop:20", "pop:20,resample:2"),
            ("nsga2", "spea2"),
            ("500", "501"),
            ("seed=3", "seed=4"),
            ("seed=3", "seed=3&cost=paper"),
            ("seed=3", "seed=3&point=2,2"),
            ("seed=3", "seed=3&front=2,2"),
        ];
        let mut keys = Vec::from(changes.map(|(old, new)| last_key(&PLAIN.replace(old, new))));
        keys.extend([last_key(PLAIN), jobs(PLAIN).brief().keys().unwrap()[0]]);
        keys.extend(
            ["x", "-x"]
                .map(|f| last_key(&format!("problem=formula&algo=de&formula=var x in [0,1]\nminimize {f}"))),
        );
        keys.extend(
            ["1,1", "1,2"].map(|town| last_key(&format!("problem=tsp&algo=sa&towns=0,0/0,1/{town}"))),
        );
        assert_eq!(std::collections::BTreeSet::from_iter(&keys).len(), keys.len());
    }

    /// The numbers are the keys from before the readings were corrected.
    #[test]
    fn only_a_formula_whose_reading_was_corrected_has_a_new_key() {
        for (lines, is_corrected, earlier) in [
            ("s.t. x * y == 1e-5", true, 15_599_832_532_675_158_153),
            ("let c = [1 -2]", true, 7_869_409_725_605_041_608),
            ("s.t. x * y == 1e-5 within 1e-9", false, 6_091_667_331_981_812_242),
            ("s.t. x * y == 0.005", false, 13_242_552_020_604_349_953),
            ("let c = [1 - 2]", false, 5_407_895_198_469_114_987),
            ("let c = [1 2 -3]", false, 3_279_122_200_864_241_451),
        ] {
            let key =
                last_key(&format!("problem=formula&algo=de&formula=var x, y in [0, 1]; min x; {lines}"));
            assert_eq!(key.cell != earlier, is_corrected, "{lines}");
        }
    }

    #[test]
    fn a_key_stays_the_same_from_release_to_release() {
        assert_eq!(last_key(PLAIN), JobKey { cell: 14_431_235_382_774_837_040, seed: 3 });
    }
}
