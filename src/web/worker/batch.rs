//! The batch program, which is built for speed: it performs jobs, keeps the store, or runs a long live view.

use super::store::Store;
use crate::error::{Error, Result};
use crate::papers::Study;
use crate::web::protocol::batch::{BatchReply, BatchRequest, Shown};
use crate::web::protocol::{Reply, Request};
use crate::web::worker::{self, Clock, LiveWorker, json};

pub struct BatchWorker {
    clock: Clock,
    store: Option<Store>,
    live: LiveWorker,
}

/// Starts a batch worker.
pub fn main() {
    let mut worker = BatchWorker::new(js_sys::Date::now);
    worker::serve(move |request| worker.answer(request));
}

impl BatchWorker {
    pub fn new(clock: Clock) -> Self {
        Self { clock, store: None, live: LiveWorker::new(clock) }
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
                if self.store.as_ref().is_none_or(|store| store.workload != workload) {
                    self.store = Some(Store::new(workload)?);
                }
                let job_result = json(
                    &crate::experiment::Session::new(self.store()?.plan.clone(), super::script::offered())
                        .perform(job as usize)?,
                )?;
                BatchReply::Performed { job_result: (job, job_result), milliseconds: clock() - start }
            }
            BatchRequest::Open(workload) => {
                self.store = None;
                let store = self.store.insert(Store::new(workload)?);
                store.job_results.resize(store.plan.job_count(), None);
                BatchReply::Opened(
                    store.plan.jobs_by_repetition().into_iter().map(|job| job as u32).collect(),
                )
            }
            BatchRequest::Add(job_results) => self.store()?.add(job_results),
            BatchRequest::Import { name, text } => match self.store()?.import(&name, text.as_bytes()) {
                Err(error) => BatchReply::Rejected { name, reason: error.to_string() },
                Ok(reply) => reply,
            },
            BatchRequest::Remove(name) => {
                self.store()?.remove(&name);
                BatchReply::Added(Vec::new())
            }
            BatchRequest::Show(viewpoint) => {
                let shown = self.store()?.show(&viewpoint)?;
                BatchReply::Shown(Box::new(Shown { milliseconds: clock() - start, ..shown }))
            }
            BatchRequest::Export(export, viewpoint) => self.store()?.export(export, &viewpoint)?,
        })
    }

    fn store(&mut self) -> Result<&mut Store> {
        self.store.as_mut().ok_or_else(|| Error::new("no experiment is open"))
    }
}
