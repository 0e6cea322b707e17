//! Values and errors on their way to and from JavaScript.

use js_sys::Reflect;
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::JsValue;

use crate::error::{Error, Result};
use crate::math::Matrix;
use crate::problem::measured::Measurement;

/// The value that parsing its JSON would give.
pub fn to_js(value: &impl Serialize) -> Result<JsValue, JsValue> {
    Ok(value.serialize(&Serializer::json_compatible())?)
}

/// By way of a JSON value, since only that shows a misspelt field.
pub fn from_js<T: DeserializeOwned>(value: JsValue) -> Result<T> {
    let value = serde_wasm_bindgen::from_value(value).map_err(|error| Error::new(error.to_string()))?;
    serde_json::from_value(value).map_err(|error| Error::new(error.to_string()))
}

/// An array of arrays, which is empty for `None`.
pub fn points_to_js(points: Option<&Matrix>) -> Result<JsValue, JsValue> {
    to_js(&Vec::from_iter(points.into_iter().flat_map(Matrix::rows)))
}

/// Each is `{Ok: numbers}` or `{Err: text}`.
pub fn measurements_from_js(results: JsValue) -> Result<Vec<Measurement>, JsValue> {
    Ok(serde_wasm_bindgen::from_value(results)?)
}

/// An exception whose `missingAsset` names the data file to supply, if one is lacking.
pub fn thrown(error: Error) -> JsValue {
    let exception = js_sys::Error::new(&error.to_string());
    match Reflect::set(&exception, &"missingAsset".into(), &error.missing_asset().into()) {
        Ok(_) => exception.into(),
        Err(other) => other,
    }
}
