//! An algorithm written in JavaScript, stepped by `bindings/js/driver.js`.

use std::cell::RefCell;
use std::rc::Rc;

use js_sys::Function;
use wasm_bindgen::prelude::*;

use crate::algorithm::custom::{CRASH, Maker, OwnAlgorithms};
use crate::algorithm::{Algorithm, Quantities, Quantity, Task, declared};
use crate::catalog::Settings;
use crate::evaluate::{Evaluator, Population, Stop};
use crate::library::host::TaskFacts;
use crate::math::Rng;

#[wasm_bindgen]
extern "C" {
    type OwnCode;

    #[wasm_bindgen(method)]
    fn code(this: &OwnCode) -> Option<String>;

    /// `source` is the code with a run's parameters in it.
    #[wasm_bindgen(method)]
    fn starter(this: &OwnCode, source: &str) -> Function;

    type Driver;

    /// Gives the points that the algorithm holds as rows of variables, objectives and violation, or
    /// nothing when they have not changed.
    #[wasm_bindgen(method, catch)]
    fn step(
        this: &Driver,
        evaluate: &mut dyn FnMut(Vec<f64>) -> Vec<f64>,
        remaining: &dyn Fn() -> f64,
        draw: &mut dyn FnMut(u32) -> Vec<f64>,
    ) -> Result<Option<Vec<f64>>, JsValue>;

    #[wasm_bindgen(method, catch)]
    fn reported(this: &Driver) -> Result<Vec<JsValue>, JsValue>;

    #[wasm_bindgen(method, getter)]
    fn finished(this: &Driver) -> bool;
}

/// The algorithm that `www/scripts/worker-own-code.js` offers, which it does only in a sandbox.
pub fn offered() -> OwnAlgorithms {
    if cfg!(not(target_arch = "wasm32")) {
        return OwnAlgorithms::default();
    }
    let own = js_sys::Reflect::get(&js_sys::global(), &"ownAlgorithm".into()).unwrap_or_default();
    let own: OwnCode = own.unchecked_into();
    let code = own.code().unwrap_or_default();
    let keys = declared::parameters(&code).into_iter().map(|parameter| parameter.key).collect();
    let make = move |settings: &Settings, task: &Task| {
        maker(own.starter(&declared::with_values(&code, settings)))(settings, task)
    };
    OwnAlgorithms::unnamed(Rc::new(make), keys)
}

/// `start` takes the description of a task and returns a driver.
pub fn maker(start: Function) -> Maker {
    Rc::new(move |settings: &Settings, task: &Task| {
        let facts = TaskFacts::new(settings, task);
        Ok(Box::new(Scripted { start: start.clone(), facts, driver: None, held: task.empty_population() }))
    })
}

struct Scripted {
    start: Function,
    facts: TaskFacts,
    /// Made in the first step, so that checking an experiment runs none of the user's code.
    driver: Option<Driver>,
    held: Population,
}

impl Scripted {
    /// Returns whether the code has ended.
    fn advance(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<bool, JsValue> {
        let driver = match &mut self.driver {
            Some(driver) => driver,
            none => none.insert(
                self.start
                    .call1(&JsValue::NULL, &serde_wasm_bindgen::to_value(&self.facts)?)?
                    .unchecked_into(),
            ),
        };
        let (variables, objectives) = (self.held.x.columns(), self.held.f.columns());
        let evaluator = RefCell::new(evaluator);
        let mut evaluate = |mut row: Vec<f64>| {
            // Past the budget a point stays at infinity, so that its generation can still be finished.
            row.resize(variables + objectives + 1, f64::INFINITY);
            let (x, observed) = row.split_at_mut(variables);
            if let Ok(violation) = evaluator.borrow_mut().evaluate(x, &mut observed[..objectives]) {
                observed[objectives] = violation;
            }
            row
        };
        let remaining = || evaluator.borrow().remaining() as f64;
        // In batches, since a call from JavaScript costs more than a draw. Odd places are normal.
        let mut draw = |pairs: u32| (0..pairs).flat_map(|_| [rng.uniform(), rng.normal()]).collect();
        if let Some(rows) = driver.step(&mut evaluate, &remaining, &mut draw)? {
            self.held.set_rows(&rows);
        }
        Ok(driver.finished())
    }
}

impl Algorithm for Scripted {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        match self.advance(evaluator, rng) {
            Ok(false) => Ok(()),
            Ok(true) => Err(Stop::Early("its code ended".into())),
            Err(thrown) => Err(Stop::Early(format!("{CRASH}{}", describe(&thrown)))),
        }
    }

    fn recommend(&self) -> Population {
        self.held.clone()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.held)
    }

    fn quantities(&self, quantities: &mut Quantities) {
        for [name, value] in
            self.driver.as_ref().and_then(|driver| driver.reported().ok()).unwrap_or_default().as_chunks().0
        {
            let value = value.as_f64().unwrap_or(f64::NAN);
            quantities.add(Quantity::own(name.as_string().unwrap_or_default(), value > 0.0), value);
        }
    }
}

fn describe(thrown: &JsValue) -> String {
    let message = thrown.dyn_ref::<js_sys::Error>().and_then(|error| error.message().as_string());
    message.or_else(|| thrown.as_string()).unwrap_or_else(|| "it threw something that is no Error".into())
}
