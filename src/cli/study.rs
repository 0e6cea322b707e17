//! `evoscope study`

use super::work::WorkFlags;
use crate::catalog::Entry;
use crate::error::{Result, refuse};
use crate::experiment::Link;
use crate::experiment::job::{Form, Workload};
use crate::papers::Study;

/// Runs one of the papers' experiments, and shows measured beside published
#[derive(clap::Args)]
pub struct Arguments {
    /// The study's id from `evoscope list`, or the link of its page
    name: String,
    /// Run the quick form, in place of the paper's full one
    #[arg(long)]
    quick: bool,
    /// Runs of each repeated experiment [default: the study's]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u64).range(1..=100_000))]
    runs: Option<u64>,
    #[command(flatten)]
    work: WorkFlags,
}

pub fn execute(arguments: &Arguments) -> Result<()> {
    let (name, form) = if arguments.name.contains('=') {
        match Workload::of_link(&Link::parse(&arguments.name)?)? {
            Workload::Study { id, form } => (id, form),
            Workload::Experiment(_) => refuse!("the link names no study; give it to evoscope run"),
        }
    } else {
        (arguments.name.clone(), Form::default())
    };
    let form = Form { quick: arguments.quick || form.quick, runs: arguments.runs.or(form.runs) };
    let jobs = super::job_list(Workload::Study { id: Study::find(&name)?.about.id.into(), form })?;
    arguments.work.carry_out(jobs, &Link::default())
}
