//! An experiment that JavaScript advances step by step, so that its event loop can run in between.

use js_sys::Function;
use wasm_bindgen::JsValue;

use super::problem::with_own_work;
use super::values::{measurements_from_js, points_to_js, thrown, to_js};
use crate::experiment::{self, Outcome, Progress, RunRecord};

/// The runs of an experiment, done in order.
pub struct Session(experiment::Session);

impl Session {
    /// Without `evaluate`, a described problem is a measured one, whose values are told.
    pub fn new(
        link: &str,
        description: JsValue,
        evaluate: Option<Function>,
        algorithms: Vec<(String, Function)>,
        history: bool,
    ) -> Result<Self, JsValue> {
        let opened =
            with_own_work(link, description, evaluate, algorithms).and_then(|runner| runner.session());
        let mut session = opened.map_err(thrown)?;
        session.history = history;
        Ok(Self(session))
    }

    /// How many runs the experiment has.
    pub fn run_count(&self) -> usize {
        self.0.jobs.job_count()
    }

    /// Advances one generation. Gives the record of a run that ended, an array of the points that it waits
    /// for, or nothing.
    pub fn step(&mut self) -> Result<JsValue, JsValue> {
        match self.0.advance().map_err(thrown)? {
            Progress::Stepped => Ok(JsValue::UNDEFINED),
            Progress::Waiting => points_to_js(self.0.current().map_err(thrown)?.pending()),
            Progress::Finished(record) => to_js(&record),
        }
    }

    /// Takes a result for each point that the run waits for.
    pub fn tell(&mut self, results: JsValue) -> Result<(), JsValue> {
        let results = measurements_from_js(results)?;
        self.0.current().and_then(|run| run.tell(results)).map_err(thrown)
    }

    /// The result without its runs.
    pub fn frame(&self) -> Result<JsValue, JsValue> {
        to_js(&Outcome::<RunRecord>::new(&self.0.experiment().map_err(thrown)?.link, Vec::new()))
    }
}
