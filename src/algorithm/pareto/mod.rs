//! Multi-objective algorithms: the classics, those for many objectives, and RM-NSGA-II and its rivals.

mod age_moea2;
mod directions;
mod generational;
mod hyperplane;
mod ibea;
mod moead;
mod mospea;
mod nsga2;
mod nsga3;
mod ntspea;
mod offspring;
mod pruning;
mod regularity;
mod rm_meda;
mod rm_nsga2;
mod rvea;
mod samplers;
mod scaling;
mod single_child;
mod sms_emoa;
mod spea2;
mod survival;
#[cfg(test)]
mod tests;
mod umda;

pub use samplers::Sampler;

use super::operator::weights::next_layered_size;
use super::{AlgorithmEntry, population_size};
use crate::catalog::{Kind, Parameter};

pub const ENTRIES: &[AlgorithmEntry] = &[
    nsga2::ENTRY,
    rm_nsga2::NSGA2_THIN,
    rm_nsga2::RM_NSGA2,
    moead::ENTRY,
    moead::DIFFERENTIAL,
    nsga3::ENTRY,
    rvea::ENTRY,
    sms_emoa::ENTRY,
    ibea::ENTRY,
    age_moea2::ENTRY,
    spea2::ENTRY,
    rm_meda::ENTRY,
    mospea::ENTRY,
    ntspea::ENTRY,
    umda::ENTRY,
];

/// What the page shows at its bare address.
pub const OPENING_RACE: &[AlgorithmEntry] = &[nsga2::ENTRY, rm_nsga2::RM_NSGA2, super::noisy::rtea::ENTRY];

const GROUP: &str = "Multi-objective";

/// `pop` for the methods that compare every pair of points, where a larger one would freeze a step.
const POPULATION: Parameter =
    Parameter { kind: Kind::Integer { min: 2.0, max: 2_000.0 }, ..population_size(2, 100) };

/// `pop` for the methods that are made for many objectives. They share a default, so that they compare fairly.
pub const fn growing_population(most: f64) -> Parameter {
    Parameter { kind: Kind::Integer { min: 2.0, max: most }, ..POPULATION }.rule(
        "100, or from four objectives the next size of a set of directions",
        |_, sizes| {
            if sizes.objectives < 4 { 100.0 } else { next_layered_size(sizes.objectives, 100) as f64 }
        },
    )
}
