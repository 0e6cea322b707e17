//! Jobs' keys as the browser's storage writes them, also for runs that version 0.1 stored by number.

use super::retention::Retention;
use crate::algorithm::custom;
use crate::error::Result;
use crate::experiment::job::{JobKey, JobList, JobResult};
use crate::web::protocol::batch::{JobCell, Stored};

/// A quick algorithm's pace, which stands in for the time that version 0.1 did not store.
const EVALUATIONS_PER_MS: f64 = 1_000.0;
const CELL_DIGITS: usize = 16;

fn cell_id(key: JobKey, retention: Retention) -> String {
    format!("{:0CELL_DIGITS$x}{}", key.cell, retention.suffix())
}

pub fn parse(text: &str) -> Option<JobKey> {
    let (cell, seed) = text.split_once(' ')?;
    Some(JobKey { cell: u64::from_str_radix(cell.get(..CELL_DIGITS)?, 16).ok()?, seed: seed.parse().ok()? })
}

/// `keys` has the key of each of `jobs`.
pub fn cells(jobs: &JobList, keys: &[JobKey], retention: Retention) -> Vec<JobCell> {
    let mut next_job = 0;
    let cell = |run: &[JobKey]| {
        let first_job = next_job;
        next_job += run.len();
        JobCell {
            id: cell_id(run[0], retention),
            first_job: first_job as u32,
            first_seed: run[0].seed,
            runs: run.len() as u32,
            runs_users_code: jobs.experiment().is_some_and(|experiment| {
                experiment.algorithms[experiment.place(first_job).algorithm].id == custom::ID
            }),
        }
    };
    keys.chunk_by(|one, next| one.cell == next.cell && one.seed + 1 == next.seed).map(cell).collect()
}

/// Whether the user's code failed in this run.
pub fn crashed(result: &JobResult) -> bool {
    result.record.as_ref().is_some_and(|record| record.stop.starts_with(custom::CRASH))
}

/// A result of version 0.1 under its own key.
pub struct Migrated {
    pub key: JobKey,
    pub result: JobResult,
    pub stored: Stored,
    pub milliseconds: f64,
}

/// Leaves out a result that is damaged, that crashed, that is outdated, or that is not the job of its number.
pub fn migrate(origin: &JobList, numbered: Vec<Stored>) -> Result<Vec<Migrated>> {
    let keys = origin.keys()?;
    let migrated = |(number, json): Stored| {
        let job: usize = number.parse().ok()?;
        let (key, result) = (*keys.get(job)?, serde_json::from_str(&json).ok()?);
        let mut renamed = JobResult::clone(&result);
        origin.adopt(job, &mut renamed).ok()?;
        let record = result.record.as_ref();
        let is_its_job = renamed == result
            && record.is_none_or(|record| record.seed == key.seed && !origin.is_outdated(job, record));
        let milliseconds = record.map_or(0.0, |record| record.evaluations as f64 / EVALUATIONS_PER_MS);
        let stored = (format!("{} {}", cell_id(key, Retention::All), key.seed), json);
        (is_its_job && !crashed(&result)).then_some(Migrated { key, result, stored, milliseconds })
    };
    Ok(numbered.into_iter().filter_map(migrated).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::experiment::{Link, Session};

    #[test]
    fn a_run_of_a_formula_that_is_read_differently_now_is_not_migrated() {
        for (list, kept) in [("[1 -2]", 0), ("[1, -2]", 1)] {
            let link = format!(
                "problem=formula&algo=random&budget=5&formula=var x in [0, 1]; let c = {list}; min x"
            );
            let session = Session::open(Link::parse(&link).unwrap(), None, Default::default()).unwrap();
            let mut result = session.perform(0).unwrap();
            assert!(!session.jobs.is_outdated(0, result.record.as_ref().unwrap()));
            result.record.as_mut().unwrap().reference.caveat = None;
            let stored = vec![("0".into(), serde_json::to_string(&result).unwrap())];
            assert_eq!(migrate(&session.jobs, stored).unwrap().len(), kept, "{list}");
        }
    }
}
