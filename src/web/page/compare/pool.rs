//! The browser's side of many runs: workers, storage and files.

use js_sys::{Array, Promise, Uint8Array};
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::{BatchEffect, BatchMsg};
use crate::experiment::link::ENGINE;
use crate::web::page::app::send;
use crate::web::page::state::Msg;
use crate::web::page::worker_handle::WorkerHandle;
use crate::web::page::{dom, host};
use crate::web::protocol::Request;

#[wasm_bindgen(js_namespace = evoscopeStore)]
extern "C" {
    /// Resolves to pairs of a job's number and its job result.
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
    store: WorkerHandle,
    runners: Vec<WorkerHandle>,
}

pub fn tell(message: BatchMsg) {
    send(Msg::Batch(message));
}

fn engine(runner: Option<usize>) -> WorkerHandle {
    WorkerHandle::new("batch", move |reply| tell(BatchMsg::Reply(runner, reply)))
}

impl Pool {
    /// No worker starts until one is needed.
    pub fn new() -> Self {
        let cores = CORES.with(|cores| cores.unwrap_or(2)) as usize;
        tell(BatchMsg::Surroundings { address: host::address(false), cores });
        Self { store: engine(None), runners: Vec::new() }
    }

    pub fn perform(&mut self, effect: BatchEffect) {
        match effect {
            BatchEffect::Ask(None, request) => self.store.ask(Request::Batch(request)),
            BatchEffect::Ask(Some(runner), request) => {
                self.runners.extend((self.runners.len()..=runner).map(|runner| engine(Some(runner))));
                self.runners[runner].ask(Request::Batch(request));
            }
            BatchEffect::StopPool => self.runners.drain(..).for_each(|runner| {
                runner.abandon();
                runner.stop_worker();
            }),
            BatchEffect::AbandonDesk => self.store.abandon(),
            BatchEffect::Restore { workload, from } => {
                let loading = load(&stored_name(&workload), from);
                spawn_local(async move {
                    let pairs = stored(loading).await.map_or_else(Array::new, JsCast::unchecked_into);
                    let pair = |pair: Array| Some((pair.get(0).as_f64()? as u32, pair.get(1).as_string()?));
                    let job_results = pairs.iter().filter_map(|item| pair(item.unchecked_into())).collect();
                    tell(BatchMsg::Restored { workload, job_results });
                });
            }
            BatchEffect::Store { workload, job_result: (job, json) } => {
                watch(put(&stored_name(&workload), job, &json))
            }
            BatchEffect::Forget(workload) => watch(forget(&stored_name(&workload))),
            BatchEffect::Rest(milliseconds) => dom::after(milliseconds, || tell(BatchMsg::Rested)),
            BatchEffect::SaveBytes { name, bytes } => save_bytes(&name, &bytes),
        }
    }
}

/// Runs of two engines are never mixed.
fn stored_name(workload: &str) -> String {
    format!("{ENGINE} {workload}")
}

async fn stored(work: Promise) -> Option<JsValue> {
    JsFuture::from(work).await.inspect_err(|_| tell(BatchMsg::StorageRefused)).ok()
}

fn watch(work: Promise) {
    spawn_local(async { drop(stored(work).await) });
}

pub fn save_bytes(name: &str, bytes: &[u8]) {
    if !host::download(name, &Uint8Array::from(bytes)) {
        send(Msg::Notice(Some(format!(
            "If {name} was not saved, this frame blocks downloads: open the link in a tab of its own."
        ))));
    }
}
