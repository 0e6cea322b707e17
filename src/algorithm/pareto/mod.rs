//! Multi-objective algorithms: the classics, RM-NSGA-II and its rivals.

mod moead;
mod mospea;
mod nsga2;
mod ntspea;
mod offspring;
mod pruning;
mod regularity;
mod rm_meda;
mod rm_nsga2;
mod samplers;
mod single_child;
mod spea2;
mod survival;
#[cfg(test)]
mod tests;
mod umda;

pub use samplers::Sampler;

use super::{AlgorithmEntry, population_size};
use crate::catalog::{Kind, Parameter};

pub const ENTRIES: &[AlgorithmEntry] = &[
    nsga2::ENTRY,
    rm_nsga2::NSGA2_THIN,
    rm_nsga2::RM_NSGA2,
    moead::ENTRY,
    spea2::ENTRY,
    rm_meda::ENTRY,
    mospea::ENTRY,
    ntspea::ENTRY,
    umda::ENTRY,
];

/// What the page shows at its bare address.
pub const OPENING_RACE: &[AlgorithmEntry] = &[nsga2::ENTRY, rm_nsga2::RM_NSGA2];

const GROUP: &str = "Multi-objective";

/// `pop` for the methods that compare every pair of points, where a larger one would freeze a step.
const POPULATION: Parameter =
    Parameter { kind: Kind::Integer { min: 2.0, max: 2_000.0 }, ..population_size(2, 100) };
