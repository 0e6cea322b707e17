//! StudyResults as saved results, and back.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, refuse};
use crate::experiment::job::{JobList, JobResult};
use crate::experiment::{Link, Outcome, RunRecord};
use crate::report::Report;

/// The result format, with the runs under `findings` beside what was noted on them.
#[derive(Serialize)]
pub struct SavedStudy<'a> {
    #[serde(flatten)]
    outcome: Outcome,
    report: &'a Report,
    findings: &'a [Option<JobResult>],
}

impl JobList {
    pub fn saved_study<'a>(&self, findings: &'a [Option<JobResult>], report: &'a Report) -> SavedStudy<'a> {
        let outcome = Outcome {
            experiment: self.workload.text(),
            release: self.release.clone(),
            ..Outcome::new(&Link::default(), Vec::new())
        };
        SavedStudy { outcome, report, findings }
    }

    /// Each job's finding among an experiment's saved runs, which may be incomplete.
    pub fn place_runs(&self, runs: &[RunRecord]) -> Vec<Option<JobResult>> {
        let described = runs.iter().map(|run| {
            (
                format!(
                    "problem={}&noise={}&algo={}&seed={}",
                    run.problem, run.noise, run.algorithm, run.seed
                ),
                run,
            )
        });
        let saved: BTreeMap<String, &RunRecord> = described.collect();
        let finding = |&run: &&RunRecord| JobResult { record: Some(run.clone()), ..JobResult::default() };
        (0..self.job_count()).map(|job| saved.get(&self.describe(job)).map(finding)).collect()
    }

    /// The report is not read but made again, from these.
    pub fn saved_findings(&self, file: &[u8]) -> Result<Vec<Option<JobResult>>> {
        #[derive(Deserialize)]
        struct Saved {
            findings: Vec<Option<JobResult>>,
        }
        let saved: Saved = serde_json::from_str(&crate::sheet::decode(file)?)
            .map_err(|error| Error::new(format!("this is not a study that Evoscope saved: {error}")))?;
        if saved.findings.len() != self.job_count() {
            refuse!(
                "the saved study has {} runs, and this version of it has {}",
                saved.findings.len(),
                self.job_count()
            );
        }
        Ok(saved.findings)
    }
}
