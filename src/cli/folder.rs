//! The folder of `--out`: `experiment.json` says whose it is, and `runs/` has a file for each finished job.

use std::fs;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::io::{self, failed};
use super::overwriting;
use crate::analysis::comparison::id_of;
use crate::error::{Error, Result, excerpt, listed, refuse};
use crate::experiment::job::{JobList, JobResult, Workload};
use crate::experiment::link::ENGINE;
use crate::experiment::record::{Number, Release};
use crate::experiment::{RunRecord, Setup};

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
        if manifest_path.exists() {
            Self::open(path)?.check_holds(workload, ENGINE)?;
        }
        // The exports come last, and a refusal should not wait for the runs.
        overwriting::check(path, overwriting::FIXED_NAMES, Some(&workload.text()))?;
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
            let (theirs, ours) = (self.manifest.workload.text(), workload.text());
            refuse!(
                "{} holds another experiment, and each needs a folder of its own. That one has {}, and this one has {}",
                self.path.display(),
                keys_apart(&theirs, &ours),
                keys_apart(&ours, &theirs)
            );
        }
        Ok(())
    }

    fn file(&self, job: usize) -> PathBuf {
        self.path.join(format!("runs/{job:06}.json"))
    }

    pub fn store(&self, job: usize, result: &JobResult) -> Result<()> {
        io::write_json(&self.file(job), result)
    }

    /// Whether a job has a run that others can be added to.
    pub fn is_done(&self, jobs: &JobList, job: usize) -> Result<bool> {
        let Some(result) = self.load(jobs, job)? else { return Ok(false) };
        if result.record.is_some_and(|record| jobs.is_outdated(job, &record)) {
            refuse!(
                "{} has runs of version 0.1, which read this formula differently; choose another folder. `evoscope merge` opens this one alone",
                self.path.display()
            );
        }
        Ok(true)
    }

    /// A file that a crash of the machine left damaged counts as not done. One of another job is refused.
    pub fn load(&self, jobs: &JobList, job: usize) -> Result<Option<JobResult>> {
        let path = self.file(job);
        let read = || serde_json::from_slice::<JobResult>(&fs::read(&path).ok()?).ok();
        let Some(result) = read() else { return Ok(None) };
        let (group, number) = jobs.locate(job)?;
        let difference = match (group.experiment(), &result.record) {
            (Some(experiment), Some(record)) => {
                let same_engine = self.manifest.release.engine == ENGINE && !jobs.is_outdated(job, record);
                difference(record, &experiment.setup(number), same_engine)
            }
            (None, None) => None,
            _ => Some("kind of job"),
        };
        match difference {
            Some(what) => refuse!(
                "{} is not the run {}: it has another {what}. Move the file away, and run the experiment again to replace it",
                path.display(),
                jobs.describe(job)
            ),
            None => Ok(Some(result)),
        }
    }
}

/// The keys of a link that `other` does not have, or has with other values.
fn keys_apart(link: &str, other: &str) -> String {
    let apart = Vec::from_iter(link.split('&').filter(|key| other.split('&').all(|known| known != *key)));
    if apart.is_empty() { "no other keys".into() } else { listed(apart) }
}

/// What shows that `record` is not the run of `setup`. Another engine may compute other values.
fn difference(record: &RunRecord, setup: &Setup, same_engine: bool) -> Option<&'static str> {
    let instance = &setup.instance;
    let numbers = |values: Vec<f64>| Vec::from_iter(values.into_iter().map(Number));
    let has_other_point = || {
        let point = instance.reference_point().map(|point| numbers(instance.definition.oriented(point)));
        record.reference.hypervolume_point != point
            || record.reference.front_size != instance.front().map(|front| front.len())
    };
    // A record does not hold a typed problem's text, but its solutions have that problem's values.
    let has_other_values = || {
        record.solutions.first().is_some_and(|solution| {
            let x = Vec::from_iter(solution.x.iter().map(|value| value.0));
            x.len() != instance.definition.space.dimension()
                || !numbers(instance.outputs(&x)).starts_with(&solution.f)
        })
    };
    let is_typed = id_of(&instance.name) == "formula" && !instance.is_measured();
    let differences = [
        (record.problem != instance.name, "problem"),
        (record.algorithm != setup.algorithm.to_string(), "algorithm"),
        (record.noise != setup.noise.to_string(), "noise"),
        (record.seed != setup.seed, "seed"),
        (record.cost != setup.cost.id(), "cost rule"),
        (same_engine && record.budget != instance.definition.budget, "budget"),
        (same_engine && is_typed && has_other_values(), "formula"),
        (same_engine && id_of(&instance.name) == "tsp" && has_other_values(), "set of towns"),
        (same_engine && has_other_point(), "reference front or point"),
    ];
    differences.into_iter().find(|(differs, _)| *differs).map(|(_, what)| what)
}
