//! `evoscope study`

use std::path::PathBuf;

use super::io;
use super::work::WorkFlags;
use crate::catalog::Entry;
use crate::error::{Result, refuse};
use crate::experiment::Link;
use crate::experiment::job::{Form, Workload};
use crate::experiment::listing::Listing;
use crate::papers::{Record, Study};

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
    /// Also write the tables and a fingerprint of every run, as the page shows and checks them
    #[arg(long, value_name = "FILE", conflicts_with_all = ["quick", "runs", "shard"])]
    record: Option<PathBuf>,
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
    let id = Study::find(&name)?.about.id;
    let size = if arguments.quick { Form::quick_of(id) } else { form };
    let form = Form { runs: arguments.runs.or(form.runs), ..size };
    if arguments.record.is_some() && form != Form::default() {
        refuse!("--record needs the study's full form; give the study's id in place of the link");
    }
    let jobs = super::job_list(Workload::Study { id: id.into(), form })?;
    let store = arguments.work.carry_out(jobs, &Link::default(), None)?;
    if let Some((path, store)) = arguments.record.as_ref().zip(store) {
        io::write_json(path, &Record::new(&store.jobs, store.results(), &Listing::of_catalog())?)?;
    }
    Ok(())
}
