//! An experiment that JavaScript advances step by step, so that it can breathe and be aborted.

use js_sys::{Function, Reflect};
use serde::Serialize;
use wasm_bindgen::JsValue;

use super::problem;
use crate::analysis::comparison::{Comparison, Options};
use crate::error::Error;
use crate::experiment::listing::Listing;
use crate::experiment::{Link, Outcome, Run};
use crate::library::Runner;
use crate::report::Format;
use crate::web::worker::script;

pub use crate::problem::assets::supply;

/// The runs of an experiment, done in order.
pub struct Session {
    core: crate::experiment::Session,
    history: bool,
    current: Option<Run>,
    finished: usize,
}

impl Session {
    /// `problem` is a description with its function, and each algorithm has a name.
    pub fn new(
        link: &str,
        problem: Option<(String, Function)>,
        algorithms: Vec<(String, Function)>,
        history: bool,
    ) -> Result<Self, JsValue> {
        let mut runner = Runner::new(link);
        if let Some((description, evaluate)) = problem {
            let problem = problem::Scripted::new(&description, evaluate).map_err(thrown)?;
            runner = runner.problem(problem.name.clone(), problem);
        }
        for (name, start) in algorithms {
            runner = runner.algorithm_from(name, script::maker(start));
        }
        Ok(Self { core: runner.session().map_err(thrown)?, history, current: None, finished: 0 })
    }

    /// How many runs the experiment has.
    pub fn run_count(&self) -> usize {
        self.core.jobs.job_count()
    }

    /// Advances one generation. Gives the record of a run, as JSON, when that ended it.
    pub fn step(&mut self) -> Result<Option<String>, JsValue> {
        let run = match &mut self.current {
            Some(run) => run,
            none => {
                let run = self.core.start(self.finished).map_err(thrown)?;
                none.insert(if self.history { run } else { run.without_history() })
            }
        };
        run.step();
        let Some(run) = self.current.take_if(|run| run.stop().is_some()) else { return Ok(None) };
        self.finished += 1;
        json(&run.record()).map(Some)
    }

    /// The result without its runs, as JSON.
    pub fn frame(&self) -> Result<String, JsValue> {
        json(&Outcome::<crate::experiment::RunRecord>::new(
            &self.core.experiment().map_err(thrown)?.link,
            Vec::new(),
        ))
    }
}

/// As JSON.
pub fn catalog() -> Result<String, JsValue> {
    json(&Listing::of_catalog())
}

/// The statistics of a result, given as JSON. `view` has the link keys that choose them.
pub fn table(result: &str, format: &str, view: &str) -> Result<String, JsValue> {
    let written = || {
        let formats = [
            ("text", Format::Text),
            ("markdown", Format::Markdown),
            ("csv", Format::Csv),
            ("latex", Format::Latex),
        ];
        let known = formats.iter().find(|(id, _)| *id == format);
        let (_, format) = known.ok_or_else(|| Error::unknown("format", format, formats.map(|(id, _)| id)))?;
        let outcome: Outcome = serde_json::from_str(result)
            .map_err(|error| Error::new(error.to_string()).within("table takes a result of run"))?;
        let options = Options::of_link(&Link::parse(&format!("{}&{view}", outcome.experiment))?)?;
        Ok(Comparison::new(&Vec::from_iter(&outcome.runs), &Listing::of_catalog(), options)
            .report()
            .write(*format))
    };
    written().map_err(thrown)
}

fn json(value: &impl Serialize) -> Result<String, JsValue> {
    serde_json::to_string(value).map_err(|error| thrown(Error::new(error.to_string())))
}

/// An exception whose `missingAsset` names the data file to supply, if one is lacking.
fn thrown(error: Error) -> JsValue {
    let exception = js_sys::Error::new(&error.to_string());
    match Reflect::set(&exception, &"missingAsset".into(), &error.missing_asset().into()) {
        Ok(_) => exception.into(),
        Err(other) => other,
    }
}
