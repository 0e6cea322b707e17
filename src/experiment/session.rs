//! The one way to run jobs, which the page, the command line and the bindings all use.

use std::sync::Arc;

use super::job::{JobList, JobResult};
use super::{Experiment, Link, Run, RunRecord};
use crate::algorithm::custom::OwnAlgorithms;
use crate::catalog::Settings;
use crate::error::{Error, Result, refuse};
use crate::problem::{Instance, Problem};

/// Checked jobs, with the algorithms that their host brings. Threads share the jobs, and have a session each.
pub struct Session {
    pub jobs: Arc<JobList>,
    own: OwnAlgorithms,
    /// Whether a run's record has its history.
    pub history: bool,
    /// The run that [`advance`](Self::advance) is at, and how many it has finished.
    current: Option<Run>,
    finished: usize,
}

/// What one call of [`Session::advance`] came to.
pub enum Progress {
    Stepped,
    /// The run needs the values of its pending points.
    Waiting,
    Finished(Box<RunRecord>),
}

impl Session {
    pub fn new(jobs: Arc<JobList>, own: OwnAlgorithms) -> Self {
        Self { jobs, own, history: true, current: None, finished: 0 }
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
                    .map_err(|error| error.within(name))?
                    .with_attachments(link.attachments.get("front"), link.attachments.get("point"))?;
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
        let run = Run::start(self.experiment()?.setup(job), &self.own)?;
        Ok(if self.history { run } else { run.without_history() })
    }

    /// The run that [`advance`](Self::advance) steps next.
    pub fn current(&mut self) -> Result<&mut Run> {
        let run = self.current.take().map_or_else(|| self.start(self.finished), Ok)?;
        Ok(self.current.insert(run))
    }

    /// Does one step of an experiment's runs, which it takes in order.
    pub fn advance(&mut self) -> Result<Progress> {
        let run = match &mut self.current {
            Some(run) => run,
            None => self.current()?,
        };
        run.step();
        if let Some(failure) = run.failure() {
            return Err(failure.clone());
        }
        if run.stop().is_none() {
            return Ok(if run.pending().is_some() { Progress::Waiting } else { Progress::Stepped });
        }
        let record = Box::new(run.record());
        (self.current, self.finished) = (None, self.finished + 1);
        Ok(Progress::Finished(record))
    }

    /// Does a whole job.
    pub fn perform(&self, job: usize) -> Result<JobResult> {
        let (group, number) = self.jobs.locate(job)?;
        group.perform(number, &self.own)
    }
}
