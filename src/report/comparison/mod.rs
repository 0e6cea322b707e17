//! The tables, figures and files of a [`Comparison`](crate::analysis::comparison::Comparison).

mod figures;
mod ioh;
mod overview;
mod sweep;
mod tables;
mod target;
#[cfg(test)]
mod tests;
mod whole;
