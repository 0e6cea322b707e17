//! `evoscope run`

use super::experiment::ExperimentFlags;
use super::output::ComparisonFlags;
use super::simulator::SimulatorFlags;
use super::work::WorkFlags;
use crate::analysis::comparison::Options;
use crate::error::Result;
use crate::experiment::Experiment;
use crate::experiment::job::{JobList, Workload};

/// Runs an experiment, given as a link or as flags
#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    experiment: ExperimentFlags,
    #[command(flatten)]
    work: WorkFlags,
    #[command(flatten)]
    comparison: ComparisonFlags,
    #[command(flatten)]
    simulator: SimulatorFlags,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    let mut link = arguments.experiment.link()?;
    arguments.comparison.apply_to(&mut link);
    let options = Options::of_link(&link)?;
    if let Some((simulator, experiment)) =
        arguments.simulator.open(&mut link, arguments.experiment.names_no_algorithm())?
    {
        return arguments
            .work
            .carry_out(JobList::of_experiment(experiment), &link, Some(&simulator))
            .map(drop);
    }
    let jobs = match Workload::of_link(&link)? {
        study @ Workload::Study { .. } => super::job_list(study)?,
        Workload::Experiment(_) => JobList::of_experiment(Experiment::new(link.clone())?),
    };
    let brief = arguments.work.prints_only_tables() && options.metric.is_none() && options.target.is_none();
    arguments.work.carry_out(if brief { jobs.brief() } else { jobs }, &link, None).map(drop)
}
