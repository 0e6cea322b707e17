//! Particle swarms.

mod clpso;
mod particles;
mod pso;
mod pswarm;

use super::AlgorithmEntry;

pub const ENTRIES: &[AlgorithmEntry] = &[pso::ENTRY, clpso::ENTRY, pswarm::ENTRY];

const GROUP: &str = "Particle swarms";
