//! `evoscope merge`

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::folder::{Folder, Manifest};
use super::io;
use super::output::{self, ComparisonFlags, OutputFlags};
use super::work::Shard;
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
    let Manifest { assignment, release, .. } = &folders[0].manifest;
    folders.iter().try_for_each(|folder| folder.check_holds(assignment, release.engine))?;
    let mut plan = JobList::new(assignment.clone(), &Default::default(), crate::papers::Study::jobs_of)?;
    plan.release = release.clone();
    let mut view = Link::default();
    arguments.comparison.apply_to(&mut view);
    output::check_choices(&plan, &view)?;
    let findings =
        (0..plan.job_count()).map(|job| agreed(&plan, &folders, job)).collect::<Result<Vec<_>>>()?;
    let missing: Vec<usize> = (0..findings.len()).filter(|&job| findings[job].is_none()).collect();
    if !missing.is_empty() {
        let gaps = describe_gaps(&plan, &folders[0], &missing);
        if !arguments.partial {
            refuse!("{gaps}\nRun what is missing, or pass --partial.");
        }
        io::tell(format!("warning: {gaps}"));
    }
    arguments.output.present(&plan, findings, &view, arguments.out.as_deref())
}

/// Folders may overlap, but then they must agree.
fn agreed(plan: &JobList, folders: &[Folder], job: usize) -> Result<Option<JobResult>> {
    let mut copies = folders.iter().filter_map(|folder| Some((folder, folder.load(job)?)));
    let Some((first, finding)) = copies.next() else { return Ok(None) };
    match copies.find(|(_, copy)| *copy != finding) {
        Some((other, _)) => refuse!(
            "{} and {} disagree on {}",
            first.path.display(),
            other.path.display(),
            plan.describe(job)
        ),
        None => Ok(Some(finding)),
    }
}

fn describe_gaps(plan: &JobList, folder: &Folder, missing: &[usize]) -> String {
    let mut text = format!("missing {} of {}", missing.len(), counted(plan.job_count(), "run"));
    if let Some(count) = folder.manifest.shares {
        let shares: BTreeSet<usize> = missing.iter().map(|&job| Shard::owner(job, count)).collect();
        let names: Vec<String> = shares.iter().map(|share| format!("{share}/{count}")).collect();
        text += &format!(", from share {}", names.join(", "));
    }
    text.extend(missing.iter().take(MOST_NAMED).map(|&job| format!("\n  {}", plan.describe(job))));
    if missing.len() > MOST_NAMED {
        text += &format!("\n  and {} more", missing.len() - MOST_NAMED);
    }
    text
}
