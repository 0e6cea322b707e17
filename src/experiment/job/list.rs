//! The numbered jobs of a workload.

use super::group::{CheckedGroup, JobGroup};
use super::{Form, JobResult, Workload};
use crate::algorithm::custom::OwnAlgorithms;
use crate::error::{Error, Result, refuse};
use crate::experiment::link::MOST_RUNS;
use crate::experiment::record::Release;
use crate::experiment::{Experiment, Link, RunRecord};
use crate::math::order::sort_stably;

pub struct JobList {
    pub workload: Workload,
    /// Who makes the results: this program, unless they are read from what another release stored.
    pub release: Release,
    pub groups: Vec<CheckedGroup>,
}

impl JobList {
    /// Checks every link, so that no run is refused later. `study_jobs` looks a study up by its id.
    pub fn new(
        workload: Workload,
        own: &OwnAlgorithms,
        study_jobs: fn(&str, Form) -> Result<Vec<JobGroup>>,
    ) -> Result<Self> {
        match &workload {
            Workload::Experiment(text) => {
                Experiment::with_own(Link::parse(text)?, own).map(Self::of_experiment)
            }
            Workload::Study { id, form } => {
                let groups = study_jobs(id, *form)?;
                Self::of_groups(workload, groups)
            }
        }
    }

    pub fn of_groups(workload: Workload, groups: Vec<JobGroup>) -> Result<Self> {
        let groups = groups.into_iter().map(CheckedGroup::new).collect::<Result<_>>()?;
        let list = Self { workload, release: Release::current(), groups };
        if list.job_count() as u64 > MOST_RUNS {
            refuse!("the study has {} runs, and the limit is {MOST_RUNS}", list.job_count());
        }
        Ok(list)
    }

    pub fn of_experiment(experiment: Experiment) -> Self {
        Self {
            workload: Workload::Experiment(experiment.link.experiment_text()),
            release: Release::current(),
            groups: vec![CheckedGroup::of_experiment(experiment)],
        }
    }

    /// For a comparison of imported files alone.
    pub fn empty() -> Self {
        Self {
            workload: Workload::Experiment(String::new()),
            release: Release::current(),
            groups: Vec::new(),
        }
    }

    /// Keeps only the headline metrics of an experiment's runs, which is much cheaper, and the solutions to one's own problem.
    pub fn brief(mut self) -> Self {
        for group in &mut self.groups {
            group.keep.everything = false;
            group.keep.solutions |=
                group.experiment().is_some_and(|runs| runs.problems.iter().any(|problem| problem.is_own()));
        }
        self
    }

    pub fn job_count(&self) -> usize {
        self.groups.iter().map(CheckedGroup::job_count).sum()
    }

    /// The group of a job, and its number there.
    pub fn locate(&self, job: usize) -> Result<(&CheckedGroup, usize)> {
        let mut rest = job;
        for group in &self.groups {
            match rest.checked_sub(group.job_count()) {
                Some(further) => rest = further,
                None => return Ok((group, rest)),
            }
        }
        Err(Error::new(format!("there is no job {job}")))
    }

    /// The experiment, unless this is a study.
    pub fn experiment(&self) -> Option<&Experiment> {
        self.groups.first()?.experiment().filter(|_| !self.is_study())
    }

    /// Every job, the first run of every cell before any second one, so that tables fill evenly.
    pub fn jobs_by_repetition(&self) -> Vec<usize> {
        let shares_done = |group: &CheckedGroup| {
            let runs =
                group.experiment().map_or(group.job_count(), |experiment| experiment.link.runs as usize);
            (0..group.job_count()).map(move |job| (job % runs) as f64 / runs as f64)
        };
        let mut jobs: Vec<(usize, f64)> = self.groups.iter().flat_map(shares_done).enumerate().collect();
        sort_stably(&mut jobs, |a, b| a.1.total_cmp(&b.1));
        jobs.into_iter().map(|(job, _)| job).collect()
    }

    pub fn is_study(&self) -> bool {
        matches!(self.workload, Workload::Study { .. })
    }

    /// Gives a result that was made under the same key the names that this job has.
    pub fn adopt(&self, job: usize, result: &mut JobResult) -> Result<()> {
        let (group, number) = self.locate(job)?;
        match (group.experiment(), &mut result.record) {
            (Some(experiment), Some(record)) => record.rename(&experiment.setup(number)),
            _ => Ok(()),
        }
    }

    /// Whether `record` is this job's run as version 0.1 made it, on a formula that is read differently now.
    /// Such a formula has a caveat, which that version did not write.
    pub fn is_outdated(&self, job: usize, record: &RunRecord) -> bool {
        let Ok((group, number)) = self.locate(job) else { return false };
        record.reference.caveat.is_none()
            && group.experiment().is_some_and(|runs| runs.problems[runs.place(number).problem].is_corrected())
    }

    /// A job in words, for messages.
    pub fn describe(&self, job: usize) -> String {
        match self.locate(job).map(|(group, number)| (group, group.experiment(), number)) {
            Ok((_, Some(experiment), number)) => {
                let place = experiment.place(number);
                format!(
                    "problem={}&noise={}&algo={}&seed={}",
                    experiment.problems[place.problem].name,
                    experiment.noises[place.noise],
                    experiment.algorithms[place.algorithm],
                    experiment.link.seed + place.repetition,
                )
            }
            Ok((group, None, number)) => format!("job {number} of {}", group.name),
            Err(error) => error.to_string(),
        }
    }
}
