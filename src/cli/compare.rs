//! `evoscope compare`

use std::path::PathBuf;

use super::io;
use super::output::{self, ComparisonFlags, OutputFlags};
use crate::analysis::ResultStore;
use crate::analysis::comparison::{Comparison, Options};
use crate::analysis::import::Import;
use crate::error::{Result, refuse};
use crate::experiment::Link;
use crate::experiment::job::{JobList, Workload};
use crate::experiment::listing::Listing;
use crate::papers::SavedStudy;

/// Compares algorithms from files of results
#[derive(clap::Args)]
pub struct Arguments {
    /// Rows of problem,algorithm,run,value; jMetal's summary; a saved JSON result; or a front for the charts
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,
    /// Write every export to this folder
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    #[command(flatten)]
    output: OutputFlags,
    #[command(flatten)]
    comparison: ComparisonFlags,
    /// Larger imported values are better, as is assumed only for the hypervolume
    #[arg(long)]
    maximize: bool,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    let mut store = ResultStore::new(JobList::empty().into())?;
    let mut saved_link = None;
    for path in &arguments.files {
        let in_file = |error: crate::Error| error.within(path.display());
        let bytes = io::read_bytes(path)?;
        let import = Import::read(&bytes).map_err(in_file)?;
        if let Import::Saved(outcome) = &import {
            let link = Link::parse(&outcome.experiment).map_err(in_file)?;
            if let study @ Workload::Study { .. } = Workload::of_link(&link)? {
                if arguments.files.len() > 1 {
                    refuse!("{} is a study, which is opened alone", path.display());
                }
                let jobs = JobList { release: outcome.release.clone(), ..super::job_list(study)? };
                let results = SavedStudy::read(&jobs, &bytes).map_err(in_file)?;
                let store = ResultStore::with_results(jobs.into(), results)?;
                return arguments.output.present(&store, &link, arguments.out.as_deref());
            }
            saved_link.get_or_insert(link);
        }
        store.import(&path.file_name().unwrap_or_default().to_string_lossy(), import)?;
    }
    let mut link = saved_link.clone().unwrap_or_default();
    link.view.set("view", "compare");
    arguments.comparison.apply_to(&mut link);
    let options = Options { maximize: arguments.maximize, ..Options::of_link(&link)? };
    let options = Options { link: saved_link.and(Some(link)), ..options };
    store.compare(&Listing::of_catalog(), options, false, |comparison| present(arguments, comparison))
}

fn present(arguments: &Arguments, comparison: &Comparison) -> Result<()> {
    if comparison.cases.is_empty() {
        refuse!("found no runs; a table of results needs the columns problem, algorithm, run and value");
    }
    comparison.check_choices()?;
    let report = comparison.report();
    if let Some(folder) = &arguments.out {
        output::export(folder, comparison, &report)?;
    }
    if arguments.output.json {
        io::print_json(&comparison.to_json())
    } else {
        io::print(report.write(arguments.output.format))
    }
}
