//! Performing jobs, for `run` and `study`.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::Arc;

use super::folder::Folder;
use super::output::{self, OutputFlags};
use super::simulator::Simulator;
use super::{io, pool};
use crate::algorithm::custom::OwnAlgorithms;
use crate::analysis::ResultStore;
use crate::error::Result;
use crate::experiment::job::JobList;
use crate::experiment::{Link, Session};
use crate::report::counted;

#[derive(clap::Args)]
pub struct WorkFlags {
    #[command(flatten)]
    threads: pool::Threads,
    /// Keep each finished run in this folder, and resume from it; at the end, write every export there
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Run only share I of N, with I from 1; `evoscope merge` joins the shares
    #[arg(long, value_name = "I/N", requires = "out", value_parser = Shard::parse)]
    shard: Option<Shard>,
    #[command(flatten)]
    output: OutputFlags,
}

/// Every `count`-th job, so that slow problems are spread over the shares.
#[derive(Clone, Copy)]
pub struct Shard {
    number: usize,
    count: NonZeroUsize,
}

impl Shard {
    fn parse(text: &str) -> Result<Self, String> {
        let numbers = text
            .split_once('/')
            .and_then(|(number, count)| number.trim().parse().ok().zip(count.trim().parse().ok()));
        numbers
            .map(|(number, count)| Self { number, count })
            .filter(|shard| (1..=shard.count.get()).contains(&shard.number))
            .ok_or_else(|| "write I/N with I from 1 to N, such as 2/8".into())
    }

    /// The number of the share that a job belongs to.
    pub fn owner(job: usize, count: NonZeroUsize) -> usize {
        job % count + 1
    }
}

impl WorkFlags {
    pub fn prints_only_tables(&self) -> bool {
        self.out.is_none() && !self.output.json
    }

    /// A simulator's runs take turns, since its `--jobs` already fills the machine.
    fn each<Done: Send>(
        &self,
        simulator: Option<&Simulator>,
        jobs: &[usize],
        work: impl Fn(usize) -> Result<Done> + Sync,
    ) -> Result<Vec<Done>> {
        let Some(simulator) = simulator else { return pool::map(jobs, work) };
        jobs.iter().map(|&job| simulator.during(job, self.out.as_deref(), || work(job))).collect()
    }

    /// Does the jobs, and returns the results that it has presented, which a share may not have.
    /// `view` has the keys that say how to compare.
    pub fn carry_out(
        &self,
        list: JobList,
        view: &Link,
        simulator: Option<&Simulator>,
    ) -> Result<Option<ResultStore>> {
        output::check_choices(&list, view)?;
        self.threads.start()?;
        let list = Arc::new(list);
        let perform = |job| Session::new(list.clone(), OwnAlgorithms::default()).perform(job);
        let present = |results, folder| {
            let store = ResultStore::with_results(list.clone(), results)?;
            self.output.present(&store, view, folder).map(|()| Some(store))
        };
        let mine =
            |&job: &usize| self.shard.is_none_or(|shard| Shard::owner(job, shard.count) == shard.number);
        let jobs: Vec<usize> = (0..list.job_count()).filter(mine).collect();
        let Some(path) = &self.out else {
            let results = self.each(simulator, &jobs, |job| perform(job).map(Some))?;
            return present(results, None);
        };
        let folder = Folder::claim(path, &list.workload, self.shard.map(|shard| shard.count))?;
        let mut pending = Vec::new();
        for &job in &jobs {
            pending.extend((!folder.is_done(&list, job)?).then_some(job));
        }
        if pending.len() < jobs.len() {
            io::tell(format!(
                "resuming: {} of {} are done",
                jobs.len() - pending.len(),
                counted(jobs.len(), "run")
            ));
        }
        self.each(simulator, &pending, |job| folder.store(job, &perform(job)?))?;
        if let Some(Shard { number, count }) = self.shard {
            io::tell(format!(
                "share {number} of {count} is done: {} in {}",
                counted(jobs.len(), "run"),
                path.display()
            ));
            if !self.output.json {
                return Ok(None);
            }
        }
        let results = (0..list.job_count())
            .map(|job| if mine(&job) { folder.load(&list, job) } else { Ok(None) })
            .collect::<Result<_>>()?;
        present(results, self.shard.is_none().then_some(path.as_path()))
    }
}
