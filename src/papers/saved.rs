//! A study as a saved result, and back.

use serde::{Deserialize, Serialize};

use crate::analysis::ResultStore;
use crate::error::{Error, Result, refuse};
use crate::experiment::job::{JobList, JobResult};
use crate::experiment::{Link, Outcome};
use crate::report::Report;

/// The result format, with each job's result under `findings`.
#[derive(Serialize)]
pub struct SavedStudy<'a> {
    #[serde(flatten)]
    outcome: Outcome,
    report: &'a Report,
    findings: &'a [Option<JobResult>],
}

impl<'a> SavedStudy<'a> {
    pub fn new(store: &'a ResultStore, report: &'a Report) -> Self {
        let outcome = Outcome {
            experiment: store.jobs.workload.text(),
            release: store.jobs.release.clone(),
            ..Outcome::new(&Link::default(), Vec::new())
        };
        Self { outcome, report, findings: store.results() }
    }

    /// The result of each of `jobs`. The report is not read but made again, from these.
    pub fn read(jobs: &JobList, file: &[u8]) -> Result<Vec<Option<JobResult>>> {
        #[derive(Deserialize)]
        struct Saved {
            findings: Vec<Option<JobResult>>,
        }
        let saved: Saved = serde_json::from_str(&crate::sheet::decode(file)?)
            .map_err(|error| Error::new(format!("this is not a study that Evoscope saved: {error}")))?;
        if saved.findings.len() != jobs.job_count() {
            refuse!(
                "the saved study has {} runs, and this version of it has {}",
                saved.findings.len(),
                jobs.job_count()
            );
        }
        Ok(saved.findings)
    }
}
