//! Errors as the page words them.

/// Errors are written as clauses. Ids keep their case, so only a leading article is raised.
pub fn sentence(clause: &str) -> String {
    let raised = ["the ", "a ", "no ", "unknown "].iter().any(|start| clause.starts_with(start));
    let text = if raised { clause[..1].to_ascii_uppercase() + &clause[1..] } else { clause.into() };
    if text.ends_with(['.', '?']) || text.contains('\n') { text } else { text + "." }
}
