//! Performs the effects of many runs in the browser.
//!
//! A pool of workers performs the jobs. One more worker, the store, holds the results and the imported
//! files, and makes reports and exports of them. The page only schedules and shows.

use js_sys::{Array, Promise};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::browser::worker_handle::WorkerHandle;
use super::browser::{dom, host};
use super::state::{BatchEffect, BatchMsg, Msg};
use super::widgets::events::Sender;
use crate::experiment::link::ENGINE;
use crate::web::protocol::Request;

#[wasm_bindgen(js_namespace = evoscopeStore)]
extern "C" {
    /// Resolves to pairs of a job's number and its result.
    fn load(workload: &str, from: u32) -> Promise;
    fn put(workload: &str, job: u32, job_result: &str) -> Promise;
    fn forget(workload: &str) -> Promise;
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(thread_local_v2, js_namespace = navigator, js_name = hardwareConcurrency)]
    static CORES: Option<u32>;
}

pub struct Pool {
    sender: Sender,
    store: WorkerHandle,
    runners: Vec<WorkerHandle>,
}

fn batch_worker(runner: Option<usize>, sender: Sender) -> WorkerHandle {
    WorkerHandle::new(move |reply| sender.send(Msg::Batch(BatchMsg::Reply(runner, reply))))
}

impl Pool {
    /// No worker starts until one is needed.
    pub fn new(sender: Sender) -> Self {
        let cores = CORES.with(|cores| cores.unwrap_or(2)) as usize;
        sender.send(Msg::Batch(BatchMsg::Surroundings { address: host::address(false), cores }));
        Self { sender, store: batch_worker(None, sender), runners: Vec::new() }
    }

    pub fn perform(&mut self, effect: BatchEffect) {
        let sender = self.sender;
        let tell = move |message| sender.send(Msg::Batch(message));
        match effect {
            BatchEffect::Ask(None, request) => self.store.ask(Request::Batch(request)),
            BatchEffect::Ask(Some(runner), request) => {
                self.runners
                    .extend((self.runners.len()..=runner).map(|runner| batch_worker(Some(runner), sender)));
                self.runners[runner].ask(Request::Batch(request));
            }
            BatchEffect::StopPool => self.runners.drain(..).for_each(|runner| {
                runner.abandon();
                runner.stop_worker();
            }),
            BatchEffect::AbandonStore => self.store.abandon(),
            BatchEffect::Restore { workload, from } => {
                let loading = load(&stored_name(&workload), from);
                spawn_local(async move {
                    let pairs = stored(loading, sender).await.map_or_else(Array::new, JsCast::unchecked_into);
                    let pair = |pair: Array| Some((pair.get(0).as_f64()? as u32, pair.get(1).as_string()?));
                    let job_results = pairs.iter().filter_map(|item| pair(item.unchecked_into())).collect();
                    tell(BatchMsg::Restored { workload, job_results });
                });
            }
            BatchEffect::Store { workload, job_result: (job, json) } => {
                watch(put(&stored_name(&workload), job, &json), sender)
            }
            BatchEffect::Forget(workload) => watch(forget(&stored_name(&workload)), sender),
            BatchEffect::Rest(milliseconds) => dom::after(milliseconds, move || tell(BatchMsg::Rested)),
        }
    }
}

/// Runs of two engines are never mixed.
fn stored_name(workload: &str) -> String {
    format!("{ENGINE} {workload}")
}

async fn stored(work: Promise, sender: Sender) -> Option<JsValue> {
    JsFuture::from(work).await.inspect_err(|_| sender.send(Msg::Batch(BatchMsg::StorageRefused))).ok()
}

fn watch(work: Promise, sender: Sender) {
    spawn_local(async move { drop(stored(work, sender).await) });
}
