//! The worker: all solver code in the browser runs here.

mod answer;
pub mod batch;
mod bit_rows;
mod class;
mod clock;
mod front;
mod import_form;
mod lab;
mod landscape;
mod papers;
mod race;
mod race_info;
mod reporter;
mod retention;
pub mod script;
mod storage_keys;
mod table;
mod thumbnail;
mod uploads;

use js_sys::{Reflect, Uint8Array};
use wasm_bindgen::prelude::*;

use super::protocol::{Draft, Reply, Request};
use crate::algorithm::custom::OwnAlgorithms;
use crate::error::{Error, Result};
use crate::experiment::Link;
use crate::problem::assets;
use crate::problem::discrete::tsplib;
use crate::report::binary;
pub use clock::Clock;
use race::Race;

pub struct LiveWorker {
    clock: Clock,
    own: OwnAlgorithms,
    race: Option<Race>,
    answerer: Option<answer::Answerer>,
}

impl LiveWorker {
    pub fn new(clock: Clock) -> Self {
        Self { clock, own: script::offered(), race: None, answerer: Some(answer::details) }
    }

    pub fn answer(&mut self, request: Request) -> Reply {
        match request {
            Request::AttachFront { link, table } => Link::parse(&link)
                .and_then(|link| front::attach(link, &table))
                .map_or_else(Reply::Refused, |link| Reply::LinkRepaired(link.experiment_text())),
            Request::ReadTowns(bytes) => {
                tsplib::read(&bytes).map_or_else(Reply::Refused, |towns| Reply::Towns(towns.to_string()))
            }
            Request::WriteFile(Draft::Csv(grid)) => Reply::File(grid.write().into_bytes()),
            Request::WriteFile(Draft::Png { image, comment }) => binary::png_with_comment(image, &comment)
                .map_or_else(|| Reply::Refused(Error::new("the image is empty")), Reply::File),
            Request::AddTable { formula, file } => table::add(&formula, &file)
                .map_or_else(Reply::Refused, |(formula, news)| Reply::TableAdded { formula, news }),
            Request::Lab(request) => Reply::Lab(lab::answer(request)),
            Request::Thumbnail(id) => thumbnail::thumbnail(&id)
                .map_or_else(Reply::Refused, |picture| Reply::Thumbnail(picture.into())),
            request => self.answer_runs(request),
        }
    }

    /// Answers only what needs no reader of files, so that a program that calls nothing else links none.
    fn answer_runs(&mut self, request: Request) -> Reply {
        self.try_answer(request).unwrap_or_else(Reply::Refused)
    }

    fn try_answer(&mut self, request: Request) -> Result<Reply> {
        Ok(match request {
            Request::Open(link) => {
                self.race = None;
                let race = self.race.insert(Race::open(Link::parse(&link)?, &self.own, self.clock)?);
                Reply::Opened(Box::new(race_info::describe(race.runs())))
            }
            Request::RepairLink(link) => Reply::LinkRepaired(
                crate::experiment::link_repair::repair(Link::read(&link).link, &self.own)?.experiment_text(),
            ),
            Request::Advance { target, watch } => {
                let answerer = self.answerer;
                self.race()?.advance(target, &watch, answerer)?
            }
            Request::Result => Reply::Result(json(&self.race()?.outcome()?)?),
            _ => Reply::Refused(Error::new("this needs the batch worker")),
        })
    }

    fn race(&mut self) -> Result<&mut Race> {
        self.race.as_mut().ok_or_else(|| Error::new("no experiment is open"))
    }
}

pub(super) fn json(value: &impl serde::Serialize) -> Result<String> {
    serde_json::to_string(value).map_err(|error| Error::new(error.to_string()))
}

/// Starts the first worker, which runs the opening race.
pub fn main() {
    let mut solver =
        LiveWorker { clock: js_sys::Date::now, own: script::offered(), race: None, answerer: None };
    serve(move |request| solver.answer_runs(request));
}

/// Hands `www/scripts/worker-start.js` its two functions.
pub(super) fn serve(mut answer: impl FnMut(Request) -> Reply + 'static) {
    std::panic::set_hook(Box::new(|panic| wasm_bindgen::throw_str(&panic.to_string())));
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
