//! The worker: all solver code in the browser runs here.

mod front;
mod landscape;
mod plan;
mod salvage;
mod session;

use js_sys::{Reflect, Uint8Array};
use wasm_bindgen::prelude::*;

use super::protocol::{Reply, Request};
use crate::algorithm::custom;
use crate::error::{Error, Result};
use crate::experiment::Link;
use crate::experiment::listing::Listing;
use crate::problem::assets;
use session::Session;

/// Milliseconds. It only cuts work into slices, and never changes a run.
pub type Clock = fn() -> f64;

pub struct Solver {
    clock: Clock,
    session: Option<Session>,
}

impl Solver {
    pub fn new(clock: Clock) -> Self {
        Self { clock, session: None }
    }

    pub fn answer(&mut self, request: Request) -> Reply {
        self.try_answer(request).unwrap_or_else(Reply::Refused)
    }

    fn try_answer(&mut self, request: Request) -> Result<Reply> {
        Ok(match request {
            Request::Listing => Reply::Listing(Box::new(Listing::of_catalog())),
            Request::Open(link) => {
                self.session = None;
                let session = self.session.insert(Session::open(Link::parse(&link)?, self.clock)?);
                Reply::Opened(Box::new(plan::describe(session.runs())))
            }
            Request::Salvage(link) => {
                Reply::Salvaged(salvage::salvage(Link::read(&link).link)?.experiment_text())
            }
            Request::AttachFront { link, table } => {
                Reply::Salvaged(front::attach(Link::parse(&link)?, &table)?.experiment_text())
            }
            Request::Advance { target, watch } => self.session()?.advance(target, &watch)?,
            Request::Result => Reply::Result(json(&self.session()?.outcome())?),
            Request::Batch(_) => Reply::Refused(Error::new("many runs need the batch worker")),
        })
    }

    fn session(&mut self) -> Result<&mut Session> {
        self.session.as_mut().ok_or_else(|| Error::new("no experiment is open"))
    }
}

pub(super) fn json(value: &impl serde::Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(|error| Error::new(error.to_string()))
}

/// Starts the live view's worker.
pub fn main() {
    let mut solver = Solver::new(js_sys::Date::now);
    serve(move |request| solver.answer(request));
}

/// Hands `www/scripts/worker-start.js` its two functions.
pub(super) fn serve(mut answer: impl FnMut(Request) -> Reply + 'static) {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
    let start = Reflect::get(&js_sys::global(), &"startOwnAlgorithm".into()).unwrap_or_default();
    custom::supply(start.dyn_into().ok().map(crate::js::algorithm::maker));
    let answer = Closure::<dyn FnMut(Vec<u8>) -> Uint8Array>::new(move |request: Vec<u8>| {
        let reply = match postcard::from_bytes(&request) {
            Ok(request) => answer(request),
            Err(error) => Reply::Refused(Error::new(error.to_string())),
        };
        postcard::to_allocvec(&reply).unwrap_or_default().as_slice().into()
    });
    let supply =
        Closure::<dyn Fn(String, Vec<u8>)>::new(|name: String, bytes: Vec<u8>| assets::supply(&name, &bytes));
    for (name, function) in [("answer", answer.into_js_value()), ("supply", supply.into_js_value())] {
        let _ = Reflect::set(&js_sys::global(), &name.into(), &function);
    }
}
