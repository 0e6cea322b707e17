//! A study's finished jobs, as its report reads them.

use crate::analysis::comparison::{Comparison, Options};
use crate::experiment::job::{JobList, JobResult, Readings};
use crate::experiment::listing::Listing;
use crate::experiment::{Link, RunRecord};

/// The finished jobs of a study, by group, in the jobs' order.
pub struct StudyResults<'a> {
    listing: &'a Listing,
    groups: Vec<GroupResults<'a>>,
}

struct GroupResults<'a> {
    name: &'a str,
    link: Option<&'a Link>,
    jobs: &'a [Option<JobResult>],
}

impl<'a> StudyResults<'a> {
    /// `results` has a place for every job.
    pub(super) fn new(jobs: &'a JobList, mut results: &'a [Option<JobResult>], listing: &'a Listing) -> Self {
        let groups = jobs.groups.iter().map(|group| GroupResults {
            name: &group.name,
            link: group.experiment().map(|experiment| &experiment.link),
            jobs: results.split_off(..group.job_count()).unwrap_or_default(),
        });
        Self { listing, groups: groups.collect() }
    }

    fn finished(&self, group: &str) -> Vec<(u64, &'a JobResult)> {
        let named: Vec<_> = self.groups.iter().filter(|known| known.name == group).collect();
        let numbered = named.into_iter().flat_map(|group| (0..).zip(group.jobs));
        numbered.filter_map(|(job, result)| Some((job, result.as_ref()?))).collect()
    }

    pub fn records(&self, group: &str) -> Vec<&'a RunRecord> {
        self.watched(group).into_iter().map(|(record, _)| record).collect()
    }

    /// Each run with what its watcher noted.
    pub fn watched(&self, group: &str) -> Vec<(&'a RunRecord, &'a Readings)> {
        self.finished(group)
            .into_iter()
            .filter_map(|(_, job)| Some((job.record.as_ref()?, &job.readings)))
            .collect()
    }

    /// Each job's number with what it noted.
    pub fn computed(&self, group: &str) -> Vec<(u64, &'a Readings)> {
        self.finished(group).into_iter().map(|(number, job)| (number, &job.readings)).collect()
    }

    /// The group's runs as a comparison. Algorithms with the same label share a column.
    pub fn comparison(&self, group: &str, options: Options) -> Comparison<'a> {
        let link = self.groups.iter().find(|known| known.name == group).and_then(|group| group.link.cloned());
        Comparison::new(&self.records(group), self.listing, Options { link, ..options })
    }
}
