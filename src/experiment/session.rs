//! The one way to run jobs, which the page, the command line and the bindings all use.

use std::sync::Arc;

use super::job::{JobList, JobResult};
use super::{Experiment, Link, Run};
use crate::algorithm::custom::OwnAlgorithms;
use crate::catalog::Settings;
use crate::error::{Error, Result, refuse};
use crate::problem::{Instance, Problem};

/// Checked jobs, with the algorithms that their host brings. Threads share the jobs, and have a session each.
#[derive(Clone)]
pub struct Session {
    pub jobs: Arc<JobList>,
    own: OwnAlgorithms,
}

impl Session {
    pub fn new(jobs: Arc<JobList>, own: OwnAlgorithms) -> Self {
        Self { jobs, own }
    }

    /// The experiment of a link. A `problem` of the host's takes the place of the link's.
    pub fn open(link: Link, problem: Option<(String, Box<dyn Problem>)>, own: OwnAlgorithms) -> Result<Self> {
        let experiment = match problem {
            None => Experiment::with_own(link, &own)?,
            Some(_) if !link.problems.is_empty() => {
                refuse!("the link names a problem beside your own; remove its problem key")
            }
            Some((name, problem)) => {
                let instance = Instance::new(name.clone(), problem, Settings::default(), link.budget)
                    .map_err(|error| error.within(name))?;
                Experiment::on_problems(link, vec![Arc::new(instance)], &own)?
            }
        };
        Ok(Self::new(Arc::new(JobList::of_experiment(experiment)), own))
    }

    pub fn experiment(&self) -> Result<&Experiment> {
        self.jobs.experiment().ok_or_else(|| Error::new("this is a study, not an experiment"))
    }

    /// One of an experiment's runs, for the host to step.
    pub fn start(&self, job: usize) -> Result<Run> {
        Run::start(self.experiment()?.setup(job), &self.own)
    }

    /// Does a whole job.
    pub fn perform(&self, job: usize) -> Result<JobResult> {
        let (group, number) = self.jobs.locate(job)?;
        group.perform(number, &self.own)
    }
}
