//! The catalog, and a result's table.

use wasm_bindgen::JsValue;

use super::values::{from_js, thrown, to_js};
use crate::analysis::comparison::{Comparison, Options};
use crate::experiment::listing::Listing;
use crate::experiment::{Link, Outcome};
use crate::library::host::format_named;

/// What `evoscope list --json` prints.
pub fn catalog() -> Result<JsValue, JsValue> {
    to_js(&Listing::of_catalog())
}

/// The statistics of a result. `view` has the link keys that choose them.
pub fn table(result: JsValue, format: &str, view: &str) -> Result<String, JsValue> {
    let written = || {
        let format = format_named(format)?;
        let outcome: Outcome =
            from_js(result).map_err(|error| error.within("table takes a result of run"))?;
        let link = Link::parse(&format!("{}&{view}", outcome.experiment))?;
        let listing = Listing::of_catalog();
        let comparison = Comparison::new(&Vec::from_iter(&outcome.runs), &listing, Options::of_link(&link)?);
        comparison.check_choices()?;
        Ok(comparison.report().write(format))
    };
    written().map_err(thrown)
}
