//! Helpers for the unit tests.

use std::path::Path;

use crate::catalog::{Settings, Spec};
use crate::evaluate::{CostRule, Evaluator};
use crate::experiment::{Experiment, Link, RunRecord};
use crate::math::{Rng, Stream};
use crate::problem::{Instance, noise};

/// One generator for each case of a property test.
pub fn seeded(cases: u64) -> impl Iterator<Item = Rng> {
    (0..cases).map(|seed| Rng::new(seed, Stream::Algorithm))
}

pub fn instance(spec: &str) -> Instance {
    Instance::from_spec(&Spec::parse(spec).unwrap(), None, None).unwrap()
}

pub fn evaluator(problem: &str, noise: &str, cost: CostRule) -> Evaluator {
    let instance = instance(problem);
    let (noise, _) = noise::build(&Spec::parse(noise).unwrap(), instance.definition.sizes()).unwrap();
    Evaluator::new(instance.into(), noise, 1, cost, &Settings::default())
}

/// The finished runs of a link, without history.
pub fn records(link: &str) -> Vec<RunRecord> {
    let experiment = Experiment::new(Link::parse(link).unwrap()).unwrap();
    let finished = |index| {
        let mut run = experiment.start(index).unwrap().without_history();
        run.finish();
        run.record()
    };
    (0..experiment.run_count()).map(finished).collect()
}

/// The median of a metric over a link's runs; a missing value counts as infinite.
pub fn median_of(metric: &str, link: &str) -> f64 {
    let mut values: Vec<f64> =
        records(link).iter().map(|run| run.metric(metric).unwrap_or(f64::INFINITY)).collect();
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

/// The rows of one of the files of independently computed values in `tests/oracles/`.
pub fn oracle<Row: serde::de::DeserializeOwned>(name: &str) -> Vec<Row> {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/oracles").join(name);
    let rows: Vec<Row> = serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap();
    assert!(!rows.is_empty(), "{name} has no rows");
    rows
}

/// Relative above 1, absolute below.
#[track_caller]
pub fn assert_close(actual: f64, expected: f64, tolerance: f64, context: &str) {
    assert!(
        (actual - expected).abs() <= tolerance * expected.abs().max(1.0),
        "{context}: {actual} is not {expected}"
    );
}
