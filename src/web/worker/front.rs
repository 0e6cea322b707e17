//! A reference front that the user pasted, put into the link.

use crate::catalog::Spec;
use crate::error::Result;
use crate::experiment::Link;
use crate::math::exact_text;
use crate::problem::Instance;
use crate::sheet::Sheet;

/// A header picks the objectives' columns by name, so a table of solutions can be pasted whole.
pub fn attach(mut link: Link, table: &str) -> Result<Link> {
    let instance = Instance::from_spec(&Spec::new("formula"), link.attachments.get("formula"), None)?;
    let names: Vec<&str> =
        instance.definition.objectives.iter().map(|objective| objective.name.as_str()).collect();
    let front = Sheet::parse(table)
        .and_then(|sheet| sheet.matrix(&names))
        .map_err(|error| error.within("the reference front"))?;
    let rows = front.rows().map(|row| row.iter().copied().map(exact_text).collect::<Vec<_>>().join(","));
    link.attachments.set("front", &rows.collect::<Vec<_>>().join(";"));
    Ok(link)
}
