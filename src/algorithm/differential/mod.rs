//! Differential evolution: steps are differences between members.

mod de;
mod lshade;
mod sade;
#[cfg(test)]
mod tests;
mod trial;

use super::AlgorithmEntry;

pub const ENTRIES: &[AlgorithmEntry] = &[de::ENTRY, sade::ENTRY, lshade::ENTRY];

const GROUP: &str = "Differential evolution";
