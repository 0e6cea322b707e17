//! `evoscope compare`

use std::path::PathBuf;

use super::io;
use super::output::{self, ComparisonFlags, OutputFlags};
use crate::analysis::comparison::{Comparison, Options, fit_beside};
use crate::analysis::import::Import;
use crate::error::{Result, refuse};
use crate::experiment::job::{JobList, Workload};
use crate::experiment::listing::Listing;
use crate::experiment::{Link, RunRecord};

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
    let listing = Listing::of_catalog();
    let mut records: Vec<RunRecord> = Vec::new();
    let (mut saved_link, mut fronts) = (None, Vec::new());
    for path in &arguments.files {
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let bytes = io::read_bytes(path)?;
        let runs = match Import::read(&bytes).map_err(|error| error.within(path.display()))? {
            Import::Values(runs) => runs,
            Import::Front(points) => {
                fronts.push((name.into_owned(), points));
                continue;
            }
            Import::Saved(outcome) => {
                let link = Link::parse(&outcome.experiment).map_err(|error| error.within(path.display()))?;
                if let study @ Workload::Study { .. } = Workload::of_link(&link)? {
                    if arguments.files.len() > 1 {
                        refuse!("{} is a study, which is opened alone", path.display());
                    }
                    let mut plan = JobList::new(study, &Default::default(), crate::papers::Study::jobs_of)?;
                    plan.release = outcome.release;
                    let findings =
                        plan.saved_findings(&bytes).map_err(|error| error.within(path.display()))?;
                    return arguments.output.present(&plan, findings, &link, arguments.out.as_deref());
                }
                saved_link.get_or_insert(link);
                outcome.runs
            }
        };
        let fitted = fit_beside(&Vec::from_iter(&records), runs, &name, &listing);
        records.extend(fitted);
    }
    if records.is_empty() {
        refuse!("found no runs; a table of results needs the columns problem, algorithm, run and value");
    }
    let mut link = saved_link.clone().unwrap_or_default();
    link.view.set("view", "compare");
    arguments.comparison.apply_to(&mut link);
    let options = Options { maximize: arguments.maximize, fronts, ..Options::of_link(&link)? };
    let options = Options { link: saved_link.and(Some(link)), ..options };
    let comparison = Comparison::new(&Vec::from_iter(&records), &listing, options);
    comparison.check_choices()?;
    let report = comparison.report();
    if let Some(folder) = &arguments.out {
        output::export(folder, &comparison, &report)?;
    }
    if arguments.output.json {
        io::print_json(&comparison.to_json())
    } else {
        io::print(report.write(arguments.output.format))
    }
}
