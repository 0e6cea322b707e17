//! The batch program, which is built for speed: it performs jobs, keeps the result store, or runs a long live view.

use super::reporter::Reporter;
use super::script;
use crate::error::{Error, Result};
use crate::experiment::job::{JobList, Workload};
use crate::experiment::{Link, Session};
use crate::papers::Study;
use crate::web::protocol::batch::{BatchReply, BatchRequest, Shown};
use crate::web::protocol::{Reply, Request};
use crate::web::worker::{self, Clock, LiveWorker, json};

pub struct BatchWorker {
    clock: Clock,
    /// With the text of its workload.
    session: Option<(String, Session)>,
    reporter: Option<Reporter>,
    live: LiveWorker,
}

/// Starts a batch worker.
pub fn main() {
    let mut worker = BatchWorker::new(js_sys::Date::now);
    worker::serve(move |request| worker.answer(request));
}

impl BatchWorker {
    pub fn new(clock: Clock) -> Self {
        Self { clock, session: None, reporter: None, live: LiveWorker::new(clock) }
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
            BatchRequest::Perform { workload, job } => {
                let job_result = json(&self.session(workload)?.perform(job as usize)?)?;
                BatchReply::Performed { job_result: (job, job_result), milliseconds: clock() - start }
            }
            BatchRequest::Open(workload) => {
                self.reporter = None;
                let jobs = self.session(workload)?.jobs.clone();
                let order = jobs.jobs_by_repetition().into_iter().map(|job| job as u32).collect();
                self.reporter = Some(Reporter::new(jobs)?);
                BatchReply::Opened(order)
            }
            BatchRequest::Add(job_results) => self.reporter()?.add(job_results)?,
            BatchRequest::Import { name, text } => match self.reporter()?.import(&name, text.as_bytes()) {
                Err(error) => BatchReply::Rejected { name, reason: error.to_string() },
                Ok(reply) => reply,
            },
            BatchRequest::Remove(name) => {
                self.reporter()?.store.remove_import(&name);
                BatchReply::Added(Vec::new())
            }
            BatchRequest::Show(viewpoint) => {
                let shown = self.reporter()?.show(&viewpoint)?;
                BatchReply::Shown(Box::new(Shown { milliseconds: clock() - start, ..shown }))
            }
            BatchRequest::Export(export, viewpoint) => self.reporter()?.export(export, &viewpoint)?,
        })
    }

    fn session(&mut self, workload: String) -> Result<&Session> {
        let open = match self.session.take().filter(|(open, _)| *open == workload) {
            Some(open) => open,
            None => {
                let own = script::offered();
                let jobs = JobList::new(Workload::of_link(&Link::parse(&workload)?)?, &own, Study::jobs_of)?;
                (workload, Session::new(jobs.into(), own))
            }
        };
        Ok(&self.session.insert(open).1)
    }

    fn reporter(&mut self) -> Result<&mut Reporter> {
        self.reporter.as_mut().ok_or_else(|| Error::new("no experiment is open"))
    }
}
