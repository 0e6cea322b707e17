//! Studies: the papers' experiments, measured beside published.
//!
//! # Adding a study
//!
//! `baseline/mod.rs` is a whole example. A paper has a folder here with an `ENTRIES` list, named in
//! `FAMILIES` below, and its published figures as CSV files, read by [`Published`]. A [`Study`] is two
//! functions:
//!
//! - `jobs` says what to run. A [`JobGroup`] is a list of independent jobs for any pool: the runs of a link
//!   ([`JobGroup::runs`], or [`JobGroup::watch`] to step them yourself for trajectories and first hits), or any
//!   other computation ([`JobGroup::compute`]). [`Form::pick`] and [`Form::runs`] choose between the quick
//!   form, which takes under a minute in a browser, and the paper's full one.
//! - `report` turns the [`StudyResults`] into sentences, tables and figures. It is also called while jobs are
//!   still missing, so it must cope with any share of them, and it must be quick: work belongs in a job.
//!   [`StudyResults::comparison`] gives the usual tables, tests and curves, and `chart::statistical` has bands,
//!   boxes and heat maps.
//!
//! A paper's study is named by at least one [`Claim`] in its paper's `claims.rs`, and has a [`Record`] of its full form.
//! `cargo test --lib every_study` checks every study's links, and its report on shortened runs.

mod auto;
mod baseline;
mod claims;
mod nsa;
mod published;
mod record;
mod results;
mod rm_nsga2;
mod rwbs;
mod saved;
mod sieve;
mod swa;
#[cfg(test)]
mod tests;

pub use claims::{Claim, Paper};
use published::Published;
pub use record::Record;
use results::StudyResults;
pub use saved::SavedStudy;

use crate::catalog::linking::part_of_each;
use crate::catalog::{About, Entry};
use crate::error::{Error, Result, refuse};
use crate::experiment::job::{Form, JobGroup, JobList, JobResult, Workload};
use crate::experiment::listing::{Listed, Listing};
use crate::report::{Report, counted};

const FAMILIES: &[&[Study]] = &[
    // One line for each paper.
    baseline::ENTRIES,
    swa::ENTRIES,
    rm_nsga2::ENTRIES,
    nsa::ENTRIES,
    rwbs::ENTRIES,
    sieve::ENTRIES,
    auto::ENTRIES,
];

/// The five papers, and then our own solver.
pub const PAPERS: [Paper; 6] = [
    rm_nsga2::claims::PAPER,
    rwbs::claims::PAPER,
    swa::claims::JOURNAL,
    swa::claims::CONFERENCE,
    nsa::claims::PAPER,
    sieve::claims::PAPER,
];

pub struct Study {
    /// `name` is the title, `group` the paper's short name, `idea` what the study asks, and `citation`
    /// the paper with the table or figure. It has no parameters.
    pub about: About,
    jobs: fn(Form) -> Vec<JobGroup>,
    report: fn(&StudyResults, &mut Report),
}

impl Study {
    pub fn listed() -> Vec<Listed> {
        let listed = |study: &Self| Listed {
            claims: study.claims().map(Claim::listed).collect(),
            ..Listed::new(study)
        };
        Self::all().map(listed).collect()
    }

    fn claims(&self) -> impl Iterator<Item = &'static Claim> {
        PAPERS.iter().flat_map(|paper| paper.claims).filter(|claim| claim.studies.contains(&self.about.id))
    }

    pub fn jobs_of(id: &str, form: Form) -> Result<Vec<JobGroup>> {
        type Jobs = fn(Form) -> Vec<JobGroup>;
        // A table without the reports, so that a worker that only performs jobs does not link them.
        const JOBS: &[(&str, Jobs)] = part_of_each!(FAMILIES, |study| (study.about.id, study.jobs));
        match JOBS.iter().find(|(known, _)| known.eq_ignore_ascii_case(id)) {
            Some((_, jobs)) => Ok(jobs(form)),
            None => Err(Error::unknown(Self::NOUN, id, JOBS.iter().map(|(known, _)| *known))),
        }
    }

    fn of_jobs(jobs: &JobList) -> Result<(&'static Self, Form)> {
        let Workload::Study { id, form } = &jobs.workload else {
            refuse!("this is an experiment, not a study")
        };
        Ok((Self::find(id)?, *form))
    }

    /// The claims with their verdicts, then the [`measured`](Self::measured) results.
    pub fn report(jobs: &JobList, results: &[Option<JobResult>], listing: &Listing) -> Result<Report> {
        let (study, _) = Self::of_jobs(jobs)?;
        let measured = Self::measured(jobs, results, listing)?;
        let mut report = Report::new(measured.title, measured.link);
        report.say(format!("{} Source: {}.", study.about.idea, study.about.citation.trim_end_matches('.')));
        study.claims().for_each(|claim| report.say(claim.listed().sentences()));
        report.blocks.extend(measured.blocks);
        Ok(report)
    }

    /// The report on the jobs that are done; `results` has a place for every job.
    pub fn measured(jobs: &JobList, results: &[Option<JobResult>], listing: &Listing) -> Result<Report> {
        let (study, form) = Self::of_jobs(jobs)?;
        let mut report = Report::new(study.about.name, format!("#{}", jobs.workload.text()));
        if form.quick {
            report.say("This is the quick form, cut down from the full experiment. Judge by the full form.");
        }
        if let Some(runs) = form.runs {
            report.say(format!(
                "Repeated experiments have {} here, in place of the study's own number.",
                counted(runs as usize, "run")
            ));
        }
        let done = results.iter().flatten().count();
        if done < results.len() {
            report.say(format!("Incomplete: {done} of {} runs are done.", results.len()));
        }
        (study.report)(&StudyResults::new(jobs, results, listing), &mut report);
        Ok(report)
    }
}

impl Entry for Study {
    const NOUN: &'static str = "study";

    fn about(&self) -> &About {
        &self.about
    }

    fn all() -> impl Iterator<Item = &'static Self> {
        FAMILIES.iter().copied().flatten()
    }
}
