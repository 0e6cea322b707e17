//! Values as people type them into a field, before they go into the link.

use crate::error::{Result, excerpt, refuse};
use crate::experiment::listing::ListedParameter;
use crate::math::{Decimal, exact_text};

/// Refuses a comma, which would split the link's notation, and says what to write for each thing it may mean.
pub fn without_commas(text: &str, takes_decimals: bool, takes_lists: bool) -> Result<&str> {
    let (text, pieces) = (text.trim(), Vec::from_iter(text.split(',').map(str::trim)));
    if pieces.len() == 1 {
        return Ok(text);
    }
    let is_whole = |piece: &&str| piece.trim_start_matches('-').parse::<u64>().is_ok();
    let is_number = pieces.iter().all(is_whole) && !text.contains(' ');
    let is_grouped = is_number && pieces[0] != "0" && pieces[1..].iter().all(|piece| piece.len() == 3);
    let ways = [
        (is_grouped, "", "for one number"),
        (is_number && takes_decimals && pieces.len() == 2, ".", "for a decimal"),
        (
            takes_lists && !pieces.iter().any(|piece| piece.len() > 1 && piece.starts_with("00")),
            "/",
            "to try each value",
        ),
    ];
    let ways = ways.into_iter().filter(|way| way.0);
    let ways: Vec<String> =
        ways.map(|(_, joint, purpose)| format!("{} {purpose}", excerpt(&pieces.join(joint)))).collect();
    match ways.is_empty() {
        true => refuse!("\"{}\" has a comma, but this field takes one number", excerpt(text)),
        false => refuse!("\"{}\" has a comma. Write {}", excerpt(text), ways.join(", or ")),
    }
}

/// The text for the link. The default's rule, such as `1/n`, gives the default, and `1/30` is a fraction
/// where it cannot be a sweep.
pub fn parameter_value(text: &str, parameter: Option<&ListedParameter>) -> Result<String> {
    let is_real = parameter.is_none_or(|parameter| parameter.kind == "real");
    let text = without_commas(text, is_real, true)?;
    let Some(parameter) = parameter else { return Ok(text.into()) };
    let fraction = || {
        let (above, below) = text.split_once('/')?;
        let [above, below] = [above, below].map(|part| Decimal::parse(part.trim()).and_then(Decimal::whole));
        let (below, most) = (below? as f64, parameter.max?);
        Some(above? as f64 / below).filter(|&quotient| is_real && below > most && quotient <= most)
    };
    Ok(match fraction() {
        _ if parameter.rule.as_deref() == Some(text) => String::new(),
        Some(quotient) => exact_text(quotient),
        None => text.into(),
    })
}
