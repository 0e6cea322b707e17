//! The batch program, which is built for speed: it performs jobs, keeps the desk, or runs a long live view.

use super::protocol::{BatchReply, BatchRequest, Export, Shown, Stored, Viewpoint};
use crate::chart::Point;
use crate::compare::{Comparison, Import, Options, fit_beside};
use crate::error::{Error, Result, refuse};
use crate::experiment::listing::Listing;
use crate::experiment::{Link, Outcome, RunRecord};
use crate::report::files::File;
use crate::report::{Block, Report, binary};
use crate::study::{Assignment, Finding, Plan};
use crate::web::protocol::{Reply, Request};
use crate::web::worker::{self, Clock, Solver, json};

pub struct BatchWorker {
    clock: Clock,
    desk: Option<Desk>,
    live: Solver,
}

struct Desk {
    assignment: String,
    plan: Plan,
    listing: Listing,
    findings: Vec<Option<Finding>>,
    tables: Vec<(String, Vec<RunRecord>)>,
    fronts: Vec<(String, Vec<Point>)>,
}

/// Starts a batch worker.
pub fn main() {
    let mut worker = BatchWorker::new(js_sys::Date::now);
    worker::serve(move |request| worker.answer(request));
}

impl BatchWorker {
    pub fn new(clock: Clock) -> Self {
        Self { clock, desk: None, live: Solver::new(clock) }
    }

    pub fn answer(&mut self, request: Request) -> Reply {
        match request {
            Request::Batch(request) => self.try_answer(request).map_or_else(Reply::Refused, Reply::Batch),
            request => self.live.answer(request),
        }
    }

    fn try_answer(&mut self, request: BatchRequest) -> Result<BatchReply> {
        let (clock, start) = (self.clock, (self.clock)());
        Ok(match request {
            BatchRequest::Studies => BatchReply::Studies(Listing::default().with_studies().studies),
            BatchRequest::Perform { assignment, job } => {
                if self.desk.as_ref().is_none_or(|desk| desk.assignment != assignment) {
                    self.desk = Some(Desk::new(assignment)?);
                }
                let finding = json(&self.desk()?.plan.perform(job as usize)?)?;
                BatchReply::Performed { finding: (job, finding), milliseconds: clock() - start }
            }
            BatchRequest::Open(assignment) => {
                self.desk = None;
                let desk = self.desk.insert(Desk::new(assignment)?);
                desk.findings.resize(desk.plan.job_count(), None);
                BatchReply::Opened(desk.plan.jobs_by_repetition().into_iter().map(|job| job as u32).collect())
            }
            BatchRequest::Add(findings) => self.desk()?.add(findings),
            BatchRequest::Import { name, text } => match self.desk()?.import(&name, text.as_bytes()) {
                Err(error) => BatchReply::Rejected { name, reason: error.to_string() },
                Ok(reply) => reply,
            },
            BatchRequest::Remove(name) => {
                self.desk()?.remove(&name);
                BatchReply::Added(Vec::new())
            }
            BatchRequest::Show(viewpoint) => {
                let shown = self.desk()?.show(&viewpoint)?;
                BatchReply::Shown(Box::new(Shown { milliseconds: clock() - start, ..shown }))
            }
            BatchRequest::Export(export, viewpoint) => self.desk()?.export(export, &viewpoint)?,
        })
    }

    fn desk(&mut self) -> Result<&mut Desk> {
        self.desk.as_mut().ok_or_else(|| Error::new("no experiment is open"))
    }
}

impl Desk {
    fn new(assignment: String) -> Result<Self> {
        let plan = Plan::new(Assignment::of_link(&Link::parse(&assignment)?)?)?;
        Ok(Self {
            assignment,
            plan,
            listing: Listing::of_catalog(),
            findings: Vec::new(),
            tables: Vec::new(),
            fronts: Vec::new(),
        })
    }

    /// A finding that storage has damaged is left out, and so is made again.
    fn add(&mut self, stored: Vec<Stored>) -> BatchReply {
        let readable =
            stored.into_iter().filter_map(|(job, json)| Some((job, serde_json::from_str(&json).ok()?)));
        self.take(&mut readable.into_iter())
    }

    fn take(&mut self, findings: &mut dyn Iterator<Item = (u32, Finding)>) -> BatchReply {
        let placed = |(job, finding)| {
            self.findings.get_mut(job as usize).map(|place| *place = Some(finding)).map(|()| job)
        };
        BatchReply::Added(findings.filter_map(placed).collect())
    }

    fn remove(&mut self, name: &str) {
        self.tables.retain(|(known, _)| known != name);
        self.fronts.retain(|(known, _)| known != name);
    }

    fn import(&mut self, name: &str, bytes: &[u8]) -> Result<BatchReply> {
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
        let assignment = Assignment::of_link(&Link::parse(&outcome.experiment)?)?;
        if assignment != self.plan.assignment {
            let view = if matches!(assignment, Assignment::Experiment(_)) { "&view=compare" } else { "" };
            // The page tells of another engine, as it does for a link.
            let fragment = format!("{}&engine={}{view}", assignment.text(), outcome.release.engine);
            return Ok(BatchReply::Foreign { name: name.into(), fragment });
        }
        let findings = match assignment {
            Assignment::Experiment(_) => self.plan.place_runs(&outcome.runs),
            Assignment::Study { .. } => self.plan.saved_findings(bytes)?,
        };
        Ok(self.take(&mut (0..).zip(findings).filter_map(|(job, finding)| Some((job, finding?)))))
    }

    fn own_records(&self) -> impl Iterator<Item = &RunRecord> {
        self.findings.iter().flatten().filter_map(|finding| finding.record.as_ref())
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

    fn show(&self, viewpoint: &Viewpoint) -> Result<Shown> {
        if self.plan.experiment().is_none() {
            let report = self.plan.study_report(&self.findings, &self.listing)?;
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

    fn export(&self, export: Export, viewpoint: &Viewpoint) -> Result<BatchReply> {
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
            None => json(
                &self
                    .plan
                    .saved_study(&self.findings, &self.plan.study_report(&self.findings, &self.listing)?),
            ),
        }
    }
}
