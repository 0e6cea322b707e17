//! Ask and tell, with JavaScript's values.

use js_sys::Function;
use wasm_bindgen::JsValue;

use super::problem::with_own_work;
use super::values::{measurements_from_js, points_to_js, thrown, to_js};
use crate::library;

/// The library's optimizer, whose methods these are.
pub struct Optimizer(library::Optimizer);

impl Optimizer {
    /// For the described problem, or else for the link's.
    pub fn new(
        link: &str,
        description: JsValue,
        algorithms: Vec<(String, Function)>,
    ) -> Result<Self, JsValue> {
        with_own_work(link, description, None, algorithms)
            .and_then(|runner| runner.optimizer())
            .map(Self)
            .map_err(thrown)
    }

    /// No points once the run has ended.
    pub fn ask(&mut self) -> Result<JsValue, JsValue> {
        points_to_js(self.0.ask().map_err(thrown)?.as_ref())
    }

    /// Takes the points that were asked for, with a result for each.
    pub fn tell(&mut self, points: JsValue, results: JsValue) -> Result<(), JsValue> {
        let points: Vec<Vec<f64>> = serde_wasm_bindgen::from_value(points)?;
        self.0.tell_rows(points.iter().map(Vec::as_slice), measurements_from_js(results)?).map_err(thrown)
    }

    /// The result so far.
    pub fn result(&self) -> Result<JsValue, JsValue> {
        to_js(&self.0.results().0)
    }

    /// All that was told, as text.
    pub fn log(&self) -> String {
        self.0.log()
    }

    /// Goes on from a log.
    pub fn resume(&mut self, log: &str) -> Result<(), JsValue> {
        self.0.resume(log).map_err(thrown)
    }
}
