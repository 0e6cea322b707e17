//! The tables, figures and files of a [`Comparison`](crate::analysis::comparison::Comparison).

mod figures;
mod headline;
mod ioh;
mod notes;
mod overview;
mod panels;
mod runtime_ecdf;
mod surfaces;
mod sweep;
mod tables;
mod target;
#[cfg(test)]
mod tests;
mod whole;
