//! The batch program, which is built for speed: it performs jobs, keeps the desk, or runs a long live view.

use super::desk::Desk;
use super::protocol::{BatchReply, BatchRequest, Shown};
use crate::error::{Error, Result};
use crate::study::Study;
use crate::web::protocol::{Reply, Request};
use crate::web::worker::{self, Clock, Solver, json};

pub struct BatchWorker {
    clock: Clock,
    desk: Option<Desk>,
    live: Solver,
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
            BatchRequest::Studies => BatchReply::Studies(Study::listed()),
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
