//! An experiment or a study as numbered jobs, which any pool can perform in any order.

use serde::{Deserialize, Serialize};

use super::findings::PartFindings;
use super::part::{Keep, ReadyPart, Work};
use super::{Finding, Findings, Form, Study};
use crate::catalog::Entry;
use crate::error::{Error, Result};
use crate::experiment::link::{LINK_VERSION, MOST_RUNS};
use crate::experiment::listing::Listing;
use crate::experiment::record::Release;
use crate::experiment::{Experiment, Link};
use crate::report::{Report, counted};
use crate::stats::order;

/// All that decides the jobs and their results. It needs no catalog.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Assignment {
    /// The text of an experiment, as results record it.
    Experiment(String),
    Study {
        id: String,
        form: Form,
    },
}

impl Assignment {
    /// A link with a `study` key asks for that study: in its quick form, unless it says `size=full`.
    pub fn of_link(link: &Link) -> Result<Self> {
        let Some(id) = link.view.get("study") else { return Ok(Self::Experiment(link.experiment_text())) };
        let quick = match link.view.get("size").map(str::to_ascii_lowercase).as_deref() {
            None | Some("quick") => true,
            Some("full") => false,
            Some(other) => return Err(Error::unknown("size", other, ["quick", "full"])),
        };
        Ok(Self::Study {
            id: id.to_ascii_lowercase(),
            form: Form { quick, runs: Some(link.runs).filter(|&runs| runs > 1) },
        })
    }

    /// The fragment of its link.
    pub fn text(&self) -> String {
        match self {
            Self::Experiment(text) => text.clone(),
            Self::Study { id, form } => {
                let runs = form.runs.map_or(String::new(), |runs| format!("&runs={runs}"));
                format!("v={LINK_VERSION}&view=study&study={id}&size={}{runs}", form.pick("quick", "full"))
            }
        }
    }
}

pub struct Plan {
    pub assignment: Assignment,
    /// Who makes the findings: this program, unless they are read from what another release stored.
    pub release: Release,
    pub(super) parts: Vec<ReadyPart>,
}

impl Plan {
    /// Checks every link, so that no run is refused later.
    pub fn new(assignment: Assignment) -> Result<Self> {
        let parts = match &assignment {
            Assignment::Experiment(text) => {
                return Ok(Self::of_experiment(Experiment::new(Link::parse(text)?)?));
            }
            Assignment::Study { id, form } => (Study::find(id)?.parts)(*form),
        };
        let plan = Self {
            assignment,
            release: Release::current(),
            parts: parts.into_iter().map(ReadyPart::new).collect::<Result<_>>()?,
        };
        match plan.job_count() as u64 {
            jobs if jobs > MOST_RUNS => {
                Err(Error::new(format!("the study has {jobs} runs, and the limit is {MOST_RUNS}")))
            }
            _ => Ok(plan),
        }
    }

    pub fn of_experiment(experiment: Experiment) -> Self {
        let assignment = Assignment::Experiment(experiment.link.experiment_text());
        let keep = Keep { everything: true, ..Keep::default() };
        Self {
            assignment,
            release: Release::current(),
            parts: vec![ReadyPart { name: String::new(), work: Work::Runs(experiment, None), keep }],
        }
    }

    /// Keeps only the headline metrics of an experiment's runs, which is much cheaper.
    pub fn brief(mut self) -> Self {
        self.parts.iter_mut().for_each(|part| part.keep.everything = false);
        self
    }

    pub fn job_count(&self) -> usize {
        self.parts.iter().map(ReadyPart::job_count).sum()
    }

    /// The part of a job, and its number there.
    fn locate(&self, job: usize) -> Result<(&ReadyPart, usize)> {
        let mut rest = job;
        for part in &self.parts {
            match rest.checked_sub(part.job_count()) {
                Some(further) => rest = further,
                None => return Ok((part, rest)),
            }
        }
        Err(Error::new(format!("there is no job {job}")))
    }

    pub fn perform(&self, job: usize) -> Result<Finding> {
        let (part, number) = self.locate(job)?;
        part.perform(number)
    }

    /// The experiment, unless this is a study.
    pub fn experiment(&self) -> Option<&Experiment> {
        self.parts.first()?.experiment().filter(|_| matches!(self.assignment, Assignment::Experiment(_)))
    }

    /// Every job, the first run of every cell before any second one, so that tables fill evenly.
    pub fn jobs_by_repetition(&self) -> Vec<usize> {
        let repetitions = |part: &ReadyPart| {
            let runs = part.experiment().map_or(part.job_count(), |experiment| experiment.link.runs as usize);
            (0..part.job_count()).map(move |job| (job % runs) as f64 / runs as f64)
        };
        order(&self.parts.iter().flat_map(repetitions).collect::<Vec<_>>())
    }

    /// A job in words, for messages.
    pub fn describe(&self, job: usize) -> String {
        match self.locate(job).map(|(part, number)| (part, part.experiment(), number)) {
            Ok((_, Some(experiment), number)) => {
                let place = experiment.place(number);
                run_in_words(
                    &experiment.problems[place.problem].name,
                    &experiment.noises[place.noise].to_string(),
                    &experiment.algorithms[place.algorithm].to_string(),
                    experiment.link.seed + place.repetition,
                )
            }
            Ok((part, None, number)) => format!("job {number} of {}", part.name),
            Err(error) => error.to_string(),
        }
    }

    /// The report of a study on the jobs that are done; `findings` has a place for every job.
    pub fn study_report(&self, findings: &[Option<Finding>], listing: &Listing) -> Result<Report> {
        let Assignment::Study { id, form } = &self.assignment else {
            return Err(Error::new("this is an experiment, not a study"));
        };
        let study = Study::find(id)?;
        let mut report = Report::new(study.about.name, format!("#{}", self.assignment.text()));
        report.say(format!("{} Source: {}.", study.about.idea, study.about.citation.trim_end_matches('.')));
        if form.quick {
            report.say("This is the quick form, cut down from the full experiment. Judge by the full form.");
        }
        if let Some(runs) = form.runs {
            report.say(format!(
                "Repeated experiments have {} here, in place of the study's own number.",
                counted(runs as usize, "run")
            ));
        }
        let done = findings.iter().flatten().count();
        if done < findings.len() {
            report.say(format!("Incomplete: {done} of {} runs are done.", findings.len()));
        }
        let mut rest = findings;
        let mut parts = Vec::new();
        for part in &self.parts {
            let jobs = rest.split_off(..part.job_count()).unwrap_or_default();
            parts.push(PartFindings {
                name: &part.name,
                link: part.experiment().map(|experiment| &experiment.link),
                jobs,
            });
        }
        (study.report)(&Findings { listing, parts }, &mut report);
        Ok(report)
    }
}

pub(super) fn run_in_words(problem: &str, noise: &str, algorithm: &str, seed: u64) -> String {
    format!("problem={problem}&noise={noise}&algo={algorithm}&seed={seed}")
}
