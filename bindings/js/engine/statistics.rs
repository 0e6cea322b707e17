//! The catalog, and a result's table.

use wasm_bindgen::JsValue;

use super::values::{from_js, thrown, to_js};
use crate::analysis::comparison::{Comparison, Options};
use crate::error::Error;
use crate::experiment::listing::Listing;
use crate::experiment::{Link, Outcome};
use crate::report::Format;

/// What `evoscope list --json` prints.
pub fn catalog() -> Result<JsValue, JsValue> {
    to_js(&Listing::of_catalog())
}

/// The statistics of a result. `view` has the link keys that choose them.
pub fn table(result: JsValue, format: &str, view: &str) -> Result<String, JsValue> {
    let written = || {
        let formats = [
            ("text", Format::Text),
            ("markdown", Format::Markdown),
            ("csv", Format::Csv),
            ("latex", Format::Latex),
        ];
        let known = formats.iter().find(|(id, _)| *id == format);
        let (_, format) = known.ok_or_else(|| Error::unknown("format", format, formats.map(|(id, _)| id)))?;
        let outcome: Outcome =
            from_js(result).map_err(|error| error.within("table takes a result of run"))?;
        let options = Options::of_link(&Link::parse(&format!("{}&{view}", outcome.experiment))?)?;
        Ok(Comparison::new(&Vec::from_iter(&outcome.runs), &Listing::of_catalog(), options)
            .report()
            .write(*format))
    };
    written().map_err(thrown)
}
