//! A worker's result store, and the reports and exports that the page asks of it.

use std::sync::Arc;

use super::json;
use crate::analysis::ResultStore;
use crate::analysis::comparison::{Comparison, Options};
use crate::analysis::import::Import;
use crate::error::Result;
use crate::experiment::job::{JobList, JobResult, Workload};
use crate::experiment::listing::Listing;
use crate::experiment::{Link, Outcome};
use crate::papers::{SavedStudy, Study};
use crate::report::files::File;
use crate::report::{Block, Report, binary};
use crate::web::protocol::batch::{BatchReply, Export, Shown, Stored, Viewpoint};

pub struct Reporter {
    pub store: ResultStore,
    listing: Listing,
}

fn added(jobs: Vec<usize>) -> BatchReply {
    BatchReply::Added(jobs.into_iter().map(|job| job as u32).collect())
}

impl Reporter {
    pub fn new(jobs: Arc<JobList>) -> Result<Self> {
        Ok(Self { store: ResultStore::new(jobs)?, listing: Listing::of_catalog() })
    }

    /// A result that storage has damaged is left out, and so is made again.
    pub fn add(&mut self, stored: Vec<Stored>) -> Result<BatchReply> {
        self.take(stored.into_iter().map(|(job, json)| (job as usize, serde_json::from_str(&json).ok())))
    }

    fn take(&mut self, results: impl Iterator<Item = (usize, Option<JobResult>)>) -> Result<BatchReply> {
        let mut served = Vec::new();
        for (job, result) in results {
            if let (Some(&key), Some(result)) = (self.store.keys().get(job), result) {
                served.extend(self.store.add(key, result)?);
            }
        }
        Ok(added(served))
    }

    pub fn import(&mut self, name: &str, bytes: &[u8]) -> Result<BatchReply> {
        self.store.remove_import(name);
        match Import::read(bytes)? {
            Import::Saved(outcome) => self.reopen(name, outcome, bytes),
            import => self.store.import(name, import).map(|()| added(Vec::new())),
        }
    }

    fn reopen(&mut self, name: &str, outcome: Outcome, bytes: &[u8]) -> Result<BatchReply> {
        let workload = Workload::of_link(&Link::parse(&outcome.experiment)?)?;
        if workload != self.store.jobs.workload {
            let view = if matches!(workload, Workload::Experiment(_)) { "&view=compare" } else { "" };
            // The page tells of another engine, as it does for a link.
            let fragment = format!("{}&engine={}{view}", workload.text(), outcome.release.engine);
            return Ok(BatchReply::Foreign { name: name.into(), fragment });
        }
        match workload {
            Workload::Experiment(_) => self.store.add_runs(outcome.runs).map(added),
            Workload::Study { .. } => {
                self.take(SavedStudy::read(&self.store.jobs, bytes)?.into_iter().enumerate())
            }
        }
    }

    fn study_report(&self) -> Result<Report> {
        Study::report(&self.store.jobs, self.store.results(), &self.listing)
    }

    /// Hands `look` the comparison of own and imported runs, with its report.
    fn compare<T>(&self, viewpoint: &Viewpoint, look: impl FnOnce(&Comparison, Report) -> T) -> T {
        let link = Link::read(&viewpoint.link).link;
        let (options, fault) = match Options::of_link(&link) {
            Ok(options) => (options, None),
            Err(error) => (Options { link: Some(link), ..Options::default() }, Some(error)),
        };
        let options = Options { maximize: viewpoint.maximize, ..options };
        self.store.compare(&self.listing, options, viewpoint.only_imports, |comparison| {
            let mut report = Report { link: viewpoint.link.clone(), ..comparison.report() };
            let remark = fault.map(|fault| Block::Text(format!("The usual choices apply, since {fault}.")));
            report.blocks.splice(..0, remark);
            look(comparison, report)
        })
    }

    pub fn show(&self, viewpoint: &Viewpoint) -> Result<Shown> {
        if self.store.jobs.is_study() {
            let report = self.study_report()?;
            return Ok(Shown {
                report: Report { link: viewpoint.link.clone(), ..report },
                ..Shown::default()
            });
        }
        Ok(self.compare(viewpoint, |comparison, report| {
            let metrics = comparison.metric_choices();
            let shown =
                metrics.iter().position(|id| comparison.cases.first().is_some_and(|case| case.metric == *id));
            let named = metrics.into_iter().map(|id| (id.into(), comparison.metric_name(id))).collect();
            let controls =
                comparison.algorithms.iter().map(|known| (known.spec.clone(), known.name.clone())).collect();
            Shown {
                report,
                metrics: (named, shown.unwrap_or(0)),
                controls: (controls, comparison.control),
                milliseconds: 0.0,
            }
        }))
    }

    pub fn export(&self, export: Export, viewpoint: &Viewpoint) -> Result<BatchReply> {
        let File { name, text } = match export {
            Export::Tables(format) => self.show(viewpoint)?.report.file(format),
            Export::Runs => {
                self.compare(viewpoint, |comparison, report| comparison.runs_file(&report.source()))
            }
            Export::Iohanalyzer => {
                let files = self
                    .compare(viewpoint, |comparison, report| comparison.iohanalyzer_files(&report.source()));
                return Ok(BatchReply::Archive {
                    name: "evoscope-iohanalyzer.zip".into(),
                    bytes: binary::zip(&files)?,
                });
            }
            Export::Result | Export::Published => File { name: "result.json".into(), text: self.result()? },
        };
        Ok(BatchReply::Text { export, name: format!("evoscope-{name}"), text })
    }

    fn result(&self) -> Result<String> {
        match self.store.outcome() {
            Some(outcome) => json(&outcome),
            None => json(&SavedStudy::new(&self.store, &self.study_report()?)),
        }
    }
}
