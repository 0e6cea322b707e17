//! Finished jobs and imported files, and the comparison that they make together.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::comparison::{Comparison, Options, fit_beside};
use super::import::Import;
use crate::error::{Result, refuse};
use crate::experiment::job::{JobKey, JobList, JobResult};
use crate::experiment::listing::Listing;
use crate::experiment::record::UNFINISHED;
use crate::experiment::{Outcome, RunRecord};

pub struct ResultStore {
    pub jobs: Arc<JobList>,
    /// One place for each job.
    results: Vec<Option<JobResult>>,
    keys: Vec<JobKey>,
    /// A link may name the same run more than once.
    jobs_by_key: BTreeMap<JobKey, Vec<usize>>,
    /// By the names of their files.
    imports: Vec<(String, Import)>,
}

impl ResultStore {
    pub fn new(jobs: Arc<JobList>) -> Result<Self> {
        let keys = jobs.keys()?;
        let mut jobs_by_key: BTreeMap<JobKey, Vec<usize>> = BTreeMap::new();
        keys.iter().enumerate().for_each(|(job, &key)| jobs_by_key.entry(key).or_default().push(job));
        Ok(Self { results: vec![None; keys.len()], jobs, keys, jobs_by_key, imports: Vec::new() })
    }

    /// `results` has a place for every job, in their order.
    pub fn with_results(jobs: Arc<JobList>, results: Vec<Option<JobResult>>) -> Result<Self> {
        Ok(Self { results, ..Self::new(jobs)? })
    }

    /// The key of each job.
    pub fn keys(&self) -> &[JobKey] {
        &self.keys
    }

    /// A place for each job.
    pub fn results(&self) -> &[Option<JobResult>] {
        &self.results
    }

    /// Takes a result from any experiment or study, and returns the jobs that it serves here.
    pub fn add(&mut self, key: JobKey, result: JobResult) -> Result<Vec<usize>> {
        let served = self.jobs_by_key.get(&key).cloned().unwrap_or_default();
        for (&job, mut result) in served.iter().zip(std::iter::repeat_n(result, served.len())) {
            self.jobs.adopt(job, &mut result)?;
            self.results[job] = Some(result);
        }
        Ok(served)
    }

    /// Takes the runs of this experiment's saved result, which may be incomplete, and returns their jobs.
    pub fn add_runs(&mut self, runs: Vec<RunRecord>) -> Result<Vec<usize>> {
        self.add_runs_of(&self.jobs.clone(), runs)
    }

    /// The same for the saved result of `origin`, of which only the runs that this experiment has too are taken.
    pub fn add_runs_of(&mut self, origin: &JobList, runs: Vec<RunRecord>) -> Result<Vec<usize>> {
        let jobs = origin.experiment().map_or_else(Vec::new, |experiment| experiment.indices_of(&runs));
        let (keys, is_foreign) = (origin.keys()?, origin.workload != self.jobs.workload);
        let mut served = Vec::new();
        for (job, run) in jobs.into_iter().zip(runs).filter_map(|(job, run)| Some((job?, run))) {
            // An outdated run is shown in its own experiment, but serves no other.
            if run.stop == UNFINISHED || (is_foreign && origin.is_outdated(job, &run)) {
                continue;
            }
            served.extend(self.add(keys[job], JobResult { record: Some(run), ..JobResult::default() })?);
        }
        Ok(served)
    }

    /// Sets a file's runs or front beside the jobs' runs.
    pub fn import(&mut self, name: &str, import: Import) -> Result<()> {
        if self.jobs.is_study() {
            refuse!("tables and fronts join a comparison, not a study");
        }
        self.imports.push((name.into(), import));
        Ok(())
    }

    pub fn remove_import(&mut self, name: &str) {
        self.imports.retain(|(known, _)| known != name);
    }

    /// Sorts the imports, and so their columns, by a place for each name.
    pub fn order_imports(&mut self, place: impl Fn(&str) -> Option<usize>) {
        self.imports.sort_by_key(|(name, _)| place(name));
    }

    fn records(&self) -> impl Iterator<Item = &RunRecord> {
        self.results.iter().flatten().filter_map(|result| result.record.as_ref())
    }

    /// The jobs' runs in the result format, unless they are a study's.
    pub fn outcome(&self) -> Option<Outcome<&RunRecord>> {
        let outcome = Outcome::new(&self.jobs.experiment()?.link, self.records().collect());
        Some(Outcome { release: self.jobs.release.clone(), ..outcome })
    }

    /// Hands `look` the comparison of the jobs' runs and the imported ones, or of the imported ones alone.
    pub fn compare<T>(
        &self,
        listing: &Listing,
        mut options: Options,
        only_imports: bool,
        look: impl FnOnce(&Comparison) -> T,
    ) -> T {
        let own: Vec<&RunRecord> = self.records().filter(|_| !only_imports).collect();
        let mut imported: Vec<RunRecord> = Vec::new();
        for (name, import) in &self.imports {
            match import {
                Import::Front(points) => options.fronts.push((name.clone(), points.clone())),
                Import::Values(runs) | Import::Saved(Outcome { runs, .. }) => {
                    let present = Vec::from_iter(own.iter().copied().chain(&imported));
                    imported.extend(fit_beside(&present, runs.clone(), name, listing));
                }
            }
        }
        look(&Comparison::new(&Vec::from_iter(own.into_iter().chain(&imported)), listing, options))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithm::custom::OwnAlgorithms;
    use crate::experiment::{Link, Session};

    fn session(link: &str) -> Session {
        Session::open(Link::parse(link).unwrap(), None, OwnAlgorithms::default()).unwrap()
    }

    #[test]
    fn a_finished_run_serves_any_comparison_that_holds_it() {
        let first = session("problem=zdt1,n:3&noise=0.1&algo=nsga2,pop:8&budget=80&runs=2");
        let second = session(
            "problem=zdt1,n:3,budget:80&noise=gaussian&algo=random&algo=nsga2,pop:8,label:A&algo=nsga2,pop:8.0&seed=2&runs=2",
        );
        let mut store = ResultStore::new(second.jobs.clone()).unwrap();
        let keys = first.jobs.keys().unwrap();
        assert!(store.add(keys[0], first.perform(0).unwrap()).unwrap().is_empty());
        assert_eq!(store.add(keys[1], first.perform(1).unwrap()).unwrap(), [2, 4]);
        for job in [2, 4] {
            assert_eq!(store.results()[job], Some(second.perform(job).unwrap()));
        }
    }

    #[test]
    fn an_incomplete_saved_result_fills_its_own_places() {
        let session = session(
            "problem=zdt1,n:3&problem=zdt2,n:3&noise=0/1&algo=random&algo=nsga2&budget=9&seed=5&runs=3",
        );
        let jobs = [22, 0, 7, 13];
        let runs = jobs.map(|job| session.perform(job).unwrap().record.unwrap());
        let stranger = RunRecord { seed: 8, ..runs[0].clone() };
        let mut store = ResultStore::new(session.jobs.clone()).unwrap();
        assert_eq!(store.add_runs([&runs[..], &[stranger]].concat()).unwrap(), jobs);
    }
}
