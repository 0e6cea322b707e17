//! The folder of `--out`: `experiment.json` says whose it is, and `runs/` has a file for each finished job.

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::io::{self, failed};
use crate::error::{Error, Result, excerpt, refuse};
use crate::experiment::job::{JobResult, Workload};
use crate::experiment::link::ENGINE;
use crate::experiment::record::Release;

const MANIFEST: &str = "experiment.json";

pub struct Folder {
    pub path: PathBuf,
    pub manifest: Manifest,
}

#[derive(Serialize, Deserialize)]
pub struct Manifest {
    #[serde(flatten)]
    pub release: Release,
    #[serde(rename = "assignment")]
    pub workload: Workload,
    /// Into how many shares the work was split.
    pub shares: Option<NonZeroUsize>,
}

impl Folder {
    /// Starts a folder, or resumes one of the same workload. Several shares may use one folder at once.
    pub fn claim(path: &Path, workload: &Workload, shares: Option<NonZeroUsize>) -> Result<Self> {
        let (manifest_path, runs) = (path.join(MANIFEST), path.join("runs"));
        fs::create_dir_all(path).map_err(failed("create", path))?;
        // The manifest comes first, so `runs` without one is somebody else's.
        if runs.exists() && !manifest_path.exists() {
            refuse!("{} has runs but no {MANIFEST}; choose another folder", path.display());
        }
        if !manifest_path.exists() {
            let manifest = Manifest { release: Release::current(), workload: workload.clone(), shares };
            io::write_json(&manifest_path, &manifest)?;
        }
        let folder = Self::open(path)?;
        folder.check_holds(workload, ENGINE)?;
        fs::create_dir_all(&runs).map_err(failed("create", &runs))?;
        Ok(folder)
    }

    pub fn open(path: &Path) -> Result<Self> {
        let not_ours = |cause: String| {
            Error::new(format!("{} is not a folder that --out wrote: {cause}", path.display()))
        };
        let text = io::read_text(&path.join(MANIFEST)).map_err(|error| not_ours(error.to_string()))?;
        let manifest: Manifest =
            serde_json::from_str(&text).map_err(|error| not_ours(format!("{MANIFEST}: {error}")))?;
        Ok(Self { path: path.into(), manifest })
    }

    /// Runs of two engines are never mixed.
    pub fn check_holds(&self, workload: &Workload, engine: u64) -> Result<()> {
        let theirs = &self.manifest.release;
        if theirs.engine != engine {
            refuse!(
                "{} is from Evoscope {}, whose engine {} gives other runs than engine {engine}; `evoscope merge` opens it alone",
                self.path.display(),
                excerpt(&theirs.version),
                theirs.engine
            );
        }
        if self.manifest.workload != *workload {
            let theirs = self
                .manifest
                .workload
                .text()
                .chars()
                .filter(|c| !c.is_control())
                .take(300)
                .collect::<String>();
            refuse!("{} holds another experiment: {theirs}", self.path.display());
        }
        Ok(())
    }

    fn file(&self, job: usize) -> PathBuf {
        self.path.join(format!("runs/{job:06}.json"))
    }

    pub fn store(&self, job: usize, result: &JobResult) -> Result<()> {
        io::write_json(&self.file(job), result)
    }

    /// A file that a crash of the machine left damaged counts as not done.
    pub fn load(&self, job: usize) -> Option<JobResult> {
        serde_json::from_slice(&fs::read(self.file(job)).ok()?).ok()
    }
}
