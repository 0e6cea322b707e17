//! One workload's job results and imported files, and the reports and exports made of them.

use crate::analysis::comparison::{Comparison, Options, fit_beside};
use crate::analysis::import::Import;
use crate::error::{Result, refuse};
use crate::experiment::job::{JobList, JobResult, Workload};
use crate::experiment::listing::Listing;
use crate::experiment::{Link, Outcome, RunRecord};
use crate::report::chart::Point;
use crate::report::files::File;
use crate::report::{Block, Report, binary};
use crate::web::protocol::batch::{BatchReply, Export, Shown, Stored, Viewpoint};
use crate::web::worker::json;

pub struct Store {
    pub workload: String,
    pub plan: std::sync::Arc<JobList>,
    listing: Listing,
    pub job_results: Vec<Option<JobResult>>,
    tables: Vec<(String, Vec<RunRecord>)>,
    fronts: Vec<(String, Vec<Point>)>,
}

impl Store {
    pub fn new(workload: String) -> Result<Self> {
        let plan = JobList::new(
            Workload::of_link(&Link::parse(&workload)?)?,
            &super::script::offered(),
            crate::papers::Study::jobs_of,
        )?;
        Ok(Self {
            workload,
            plan: plan.into(),
            listing: Listing::of_catalog(),
            job_results: Vec::new(),
            tables: Vec::new(),
            fronts: Vec::new(),
        })
    }

    /// A job result that storage has damaged is left out, and so is made again.
    pub fn add(&mut self, stored: Vec<Stored>) -> BatchReply {
        let readable =
            stored.into_iter().filter_map(|(job, json)| Some((job, serde_json::from_str(&json).ok()?)));
        self.take(&mut readable.into_iter())
    }

    fn take(&mut self, job_results: &mut dyn Iterator<Item = (u32, JobResult)>) -> BatchReply {
        let placed = |(job, job_result)| {
            self.job_results.get_mut(job as usize).map(|place| *place = Some(job_result)).map(|()| job)
        };
        BatchReply::Added(job_results.filter_map(placed).collect())
    }

    pub fn remove(&mut self, name: &str) {
        self.tables.retain(|(known, _)| known != name);
        self.fronts.retain(|(known, _)| known != name);
    }

    pub fn import(&mut self, name: &str, bytes: &[u8]) -> Result<BatchReply> {
        self.remove(name);
        match Import::read(bytes)? {
            Import::Saved(outcome) => return self.reopen(name, outcome, bytes),
            _ if self.plan.experiment().is_none() => {
                refuse!("tables and fronts join a comparison, not a study")
            }
            Import::Values(runs) => self.tables.push((name.into(), runs)),
            Import::Front(points) => self.fronts.push((name.into(), points)),
        }
        Ok(BatchReply::Added(Vec::new()))
    }

    fn reopen(&mut self, name: &str, outcome: Outcome, bytes: &[u8]) -> Result<BatchReply> {
        let workload = Workload::of_link(&Link::parse(&outcome.experiment)?)?;
        if workload != self.plan.workload {
            let view = if matches!(workload, Workload::Experiment(_)) { "&view=compare" } else { "" };
            // The page tells of another engine, as it does for a link.
            let fragment = format!("{}&engine={}{view}", workload.text(), outcome.release.engine);
            return Ok(BatchReply::Foreign { name: name.into(), fragment });
        }
        let job_results = match workload {
            Workload::Experiment(_) => self.plan.place_runs(&outcome.runs),
            Workload::Study { .. } => self.plan.saved_findings(bytes)?,
        };
        Ok(self.take(&mut (0..).zip(job_results).filter_map(|(job, job_result)| Some((job, job_result?)))))
    }

    fn own_records(&self) -> impl Iterator<Item = &RunRecord> {
        self.job_results.iter().flatten().filter_map(|job_result| job_result.record.as_ref())
    }

    /// Hands `look` the comparison of own and imported runs, with its report.
    fn compare<T>(&self, viewpoint: &Viewpoint, look: impl FnOnce(&Comparison, Report) -> T) -> T {
        let link = Link::read(&viewpoint.link).link;
        let (options, fault) = match Options::of_link(&link) {
            Ok(options) => (options, None),
            Err(error) => (Options { link: Some(link), ..Options::default() }, Some(error)),
        };
        let own: Vec<&RunRecord> = self.own_records().filter(|_| !viewpoint.only_imports).collect();
        let mut imported: Vec<RunRecord> = Vec::new();
        for (name, runs) in &self.tables {
            let fitted = fit_beside(
                &Vec::from_iter(own.iter().copied().chain(&imported)),
                runs.clone(),
                name,
                &self.listing,
            );
            imported.extend(fitted);
        }
        let options = Options { maximize: viewpoint.maximize, fronts: self.fronts.clone(), ..options };
        let comparison =
            Comparison::new(&Vec::from_iter(own.into_iter().chain(&imported)), &self.listing, options);
        let mut report = Report { link: viewpoint.link.clone(), ..comparison.report() };
        report
            .blocks
            .splice(..0, fault.map(|fault| Block::Text(format!("The usual choices apply, since {fault}."))));
        look(&comparison, report)
    }

    pub fn show(&self, viewpoint: &Viewpoint) -> Result<Shown> {
        if self.plan.experiment().is_none() {
            let report = crate::papers::Study::report(&self.plan, &self.job_results, &self.listing)?;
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
                    bytes: binary::zip(&files),
                });
            }
            Export::Result | Export::Published => File { name: "result.json".into(), text: self.result()? },
        };
        Ok(BatchReply::Text { export, name: format!("evoscope-{name}"), text })
    }

    fn result(&self) -> Result<String> {
        match self.plan.experiment() {
            Some(experiment) => json(&Outcome::new(&experiment.link, self.own_records().cloned().collect())),
            None => json(&self.plan.saved_study(
                &self.job_results,
                &crate::papers::Study::report(&self.plan, &self.job_results, &self.listing)?,
            )),
        }
    }
}
