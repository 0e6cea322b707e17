//! The wasm of the npm package, which only the scripts in `bindings/js/` call.
//!
//! The exports stand in a program of their own, since those of the library would be linked into the page too.

use evoscope::__binaries::js;
use js_sys::Function;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
pub struct Session(js::Session);

#[wasm_bindgen]
impl Session {
    #[wasm_bindgen(constructor)]
    pub fn new(
        link: &str,
        description: JsValue,
        evaluate: Option<Function>,
        names: Vec<String>,
        starts: Vec<Function>,
        history: bool,
    ) -> Result<Self, JsValue> {
        js::Session::new(link, description, evaluate, names.into_iter().zip(starts).collect(), history)
            .map(Self)
    }

    #[wasm_bindgen(js_name = runCount)]
    pub fn run_count(&self) -> usize {
        self.0.run_count()
    }

    pub fn step(&mut self) -> Result<JsValue, JsValue> {
        self.0.step()
    }

    pub fn tell(&mut self, results: JsValue) -> Result<(), JsValue> {
        self.0.tell(results)
    }

    pub fn frame(&self) -> Result<JsValue, JsValue> {
        self.0.frame()
    }
}

#[wasm_bindgen]
pub struct Optimizer(js::Optimizer);

#[wasm_bindgen]
impl Optimizer {
    #[wasm_bindgen(constructor)]
    pub fn new(
        link: &str,
        description: JsValue,
        names: Vec<String>,
        starts: Vec<Function>,
    ) -> Result<Self, JsValue> {
        js::Optimizer::new(link, description, names.into_iter().zip(starts).collect()).map(Self)
    }

    pub fn ask(&mut self) -> Result<JsValue, JsValue> {
        self.0.ask()
    }

    pub fn tell(&mut self, points: JsValue, results: JsValue) -> Result<(), JsValue> {
        self.0.tell(points, results)
    }

    pub fn result(&self) -> Result<JsValue, JsValue> {
        self.0.result()
    }

    pub fn log(&self) -> String {
        self.0.log()
    }

    pub fn resume(&mut self, log: &str) -> Result<(), JsValue> {
        self.0.resume(log)
    }
}

#[wasm_bindgen]
pub fn catalog() -> Result<JsValue, JsValue> {
    js::catalog()
}

#[wasm_bindgen]
pub fn table(result: JsValue, format: &str, view: &str) -> Result<String, JsValue> {
    js::table(result, format, view)
}

#[wasm_bindgen]
pub fn supply(name: &str, bytes: &[u8]) {
    js::supply(name, bytes);
}

fn main() {}
