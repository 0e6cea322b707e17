//! `evoscope merge`

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::folder::{Folder, Manifest};
use super::io;
use super::output::{self, ComparisonFlags, OutputFlags};
use super::work::Shard;
use crate::analysis::ResultStore;
use crate::error::{Result, refuse};
use crate::experiment::Link;
use crate::experiment::job::{JobList, JobResult};
use crate::report::counted;

const MOST_NAMED: usize = 10;

/// Joins the folders that `--shard I/N --out DIR` wrote
#[derive(clap::Args)]
pub struct Arguments {
    #[arg(value_name = "DIR", required = true)]
    folders: Vec<PathBuf>,
    /// Go on with the runs that are there, when some are missing
    #[arg(long)]
    partial: bool,
    /// Write every export to this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    comparison: ComparisonFlags,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    let folders = arguments.folders.iter().map(|path| Folder::open(path)).collect::<Result<Vec<_>>>()?;
    let Manifest { workload, release, .. } = &folders[0].manifest;
    folders.iter().try_for_each(|folder| folder.check_holds(workload, release.engine))?;
    let mut jobs = super::job_list(workload.clone())?;
    jobs.release = release.clone();
    let mut view = Link::default();
    arguments.comparison.apply_to(&mut view);
    output::check_choices(&jobs, &view)?;
    let results =
        (0..jobs.job_count()).map(|job| agreed(&jobs, &folders, job)).collect::<Result<Vec<_>>>()?;
    let records =
        results.iter().enumerate().filter_map(|(job, result)| Some((job, result.as_ref()?.record.as_ref()?)));
    let readings =
        BTreeSet::from_iter(records.map(|(job, record)| (&record.problem, jobs.is_outdated(job, record))));
    if readings.iter().any(|&(problem, is_outdated)| is_outdated && readings.contains(&(problem, false))) {
        refuse!(
            "some of the runs are from version 0.1, which read this formula differently; run those again"
        );
    }
    let missing: Vec<usize> = (0..results.len()).filter(|&job| results[job].is_none()).collect();
    if !missing.is_empty() {
        let gaps = describe_gaps(&jobs, &folders[0], &missing);
        if !arguments.partial {
            refuse!("{gaps}\nRun what is missing, or pass --partial.");
        }
        io::tell(format!("warning: {gaps}"));
    }
    arguments.output.present(
        &ResultStore::with_results(jobs.into(), results)?,
        &view,
        arguments.out.as_deref(),
    )
}

/// Folders may overlap, but then they must agree.
fn agreed(jobs: &JobList, folders: &[Folder], job: usize) -> Result<Option<JobResult>> {
    let loaded = folders.iter().map(|folder| folder.load(jobs, job)).collect::<Result<Vec<_>>>()?;
    let mut copies = folders.iter().zip(loaded).filter_map(|(folder, result)| Some((folder, result?)));
    let Some((first, result)) = copies.next() else { return Ok(None) };
    match copies.find(|(_, copy)| *copy != result) {
        Some((other, _)) => refuse!(
            "{} and {} disagree on {}",
            first.path.display(),
            other.path.display(),
            jobs.describe(job)
        ),
        None => Ok(Some(result)),
    }
}

fn describe_gaps(jobs: &JobList, folder: &Folder, missing: &[usize]) -> String {
    let mut text = format!("missing {} of {}", missing.len(), counted(jobs.job_count(), "run"));
    if let Some(count) = folder.manifest.shares {
        let shares: BTreeSet<usize> = missing.iter().map(|&job| Shard::owner(job, count)).collect();
        let names: Vec<String> = shares.iter().map(|share| format!("{share}/{count}")).collect();
        text += &format!(", from share {}", names.join(", "));
    }
    text.extend(missing.iter().take(MOST_NAMED).map(|&job| format!("\n  {}", jobs.describe(job))));
    if missing.len() > MOST_NAMED {
        text += &format!("\n  and {} more", missing.len() - MOST_NAMED);
    }
    text
}
