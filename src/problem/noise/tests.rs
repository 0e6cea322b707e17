//! The models as an algorithm meets them: through the evaluator.

use std::f64::consts::{PI, SQRT_2};
use std::sync::Arc;

use super::{NoiseEntry, build};
use crate::algorithm::AlgorithmEntry;
use crate::catalog::{About, Entry, Settings, Spec};
use crate::evaluate::{CostRule, Evaluator, RESAMPLE};
use crate::experiment::{Run, Setup};
use crate::math::{Matrix, atan, dot};
use crate::problem::{Definition, Instance, Problem, Space, Variable};
use crate::testing::records;

const DRAWS: usize = 20_000;

/// Its objectives are its variables, so that an observation shows the noise itself.
struct Mirror(Vec<Variable>);

impl Problem for Mirror {
    fn definition(&self) -> Definition {
        Definition::over(Space::new(self.0.clone()), self.0.len())
    }

    fn evaluate(&self, x: &[f64], outputs: &mut [f64]) {
        outputs.copy_from_slice(x);
    }
}

struct Sphere;

impl Problem for Sphere {
    fn definition(&self) -> Definition {
        Definition::over(Space::cube(2, -1.0, 1.0), 1)
    }

    fn evaluate(&self, x: &[f64], outputs: &mut [f64]) {
        outputs[0] = dot(x, x);
    }
}

fn instance(problem: impl Problem + 'static, budget: usize) -> Arc<Instance> {
    Arc::new(
        Instance::new("test".into(), Box::new(problem), Settings::default(), Some(budget as u64)).unwrap(),
    )
}

/// Observes `x` until the budget is spent.
fn observations(instance: Arc<Instance>, noise: &str, samples: usize, x: &[f64]) -> Matrix {
    let sizes = instance.definition.sizes();
    let (noise, _) = build(&Spec::parse(noise).unwrap(), sizes).unwrap();
    let algorithm = Spec::parse(&format!("random,{}:{samples}", RESAMPLE.key)).unwrap();
    let settings = AlgorithmEntry::find("random").unwrap().settings(&algorithm, sizes).unwrap();
    let mut evaluator = Evaluator::new(instance, noise, 1, CostRule::Calls, &settings);
    let (mut seen, mut f) = (Matrix::new(sizes.objectives), vec![0.0; sizes.objectives]);
    while evaluator.evaluate(&mut x.to_vec(), &mut f).is_ok() {
        seen.push(&f);
    }
    seen
}

fn mirrored(noise: &str, samples: usize, x: &[f64]) -> Matrix {
    let mirror = Mirror(vec![Variable::real("x", -10.0, 10.0); x.len()]);
    observations(instance(mirror, DRAWS), noise, samples, x)
}

fn normal(z: f64) -> f64 {
    0.5 * libm::erfc(-z / SQRT_2)
}

/// Kolmogorov and Smirnov's test at the 0.1% level.
fn follows(seen: &Matrix, objective: usize, distribution: impl Fn(f64) -> f64) -> bool {
    let mut values: Vec<f64> = seen.column(objective).collect();
    values.sort_by(f64::total_cmp);
    let count = values.len() as f64;
    let gap = |(rank, &value)| (distribution(value) - (rank as f64 + 0.5) / count).abs();
    values.iter().enumerate().map(gap).all(|gap: f64| gap < 1.95 / count.sqrt())
}

#[test]
fn each_model_follows_its_distribution() {
    type Distribution = fn(f64) -> f64;
    let cases: [(&str, Distribution); 8] = [
        ("0.5", normal),
        ("uniform,sd:0.5", |z| (0.5 + z / 12f64.sqrt()).clamp(0.0, 1.0)),
        ("heavy-tailed,scale:0.5,df:1", |z| 0.5 + atan(z) / PI),
        ("heavy-tailed,scale:0.5", |z| 0.5 + 0.5 * z / (2.0 + z * z).sqrt()),
        ("heavy-tailed,scale:0.5,df:1000", normal),
        ("outliers,sd:0.5,rate:0.2,factor:10", |z| 0.8 * normal(z) + 0.2 * normal(z / 10.0)),
        ("multiplicative,sd:0.125", normal),
        ("variables,sd:0.025", normal),
    ];
    for (noise, distribution) in cases {
        for x in [&[4.0][..], &[4.0, -4.0]] {
            let (seen, last) = (mirrored(noise, 1, x), x.len() - 1);
            assert!(follows(&seen, last, |value| distribution((value - x[last]) / 0.5)), "{noise}");
            assert!(!follows(&seen, last, |value| distribution((value - x[last]) / 0.6)), "{noise}");
        }
    }
}

#[test]
fn each_objective_has_its_own_level_and_its_own_draw() {
    let seen = mirrored("gaussian,sd:2,sd2:0.5,sd3:0", 1, &[0.0, 0.0, 1.0]);
    assert!(follows(&seen, 0, |value| normal(value / 2.0)) && follows(&seen, 1, |value| normal(value / 0.5)));
    assert!(seen.column(2).all(|value| value == 1.0));
    let correlation = seen.rows().map(|row| row[0] * row[1]).sum::<f64>() / DRAWS as f64;
    assert!(correlation.abs() < 0.03, "{correlation}");
}

#[test]
fn multiplicative_noise_vanishes_at_zero() {
    assert!(mirrored("multiplicative", 1, &[0.0]).column(0).all(|value| value == 0.0));
}

#[test]
fn noise_on_the_variables_keeps_to_the_space() {
    let mirror = Mirror(vec![
        Variable::real("a", 0.0, 1.0),
        Variable::integer("b", 0, 10),
        Variable::real("frozen", 2.0, 2.0),
        Variable::categorical("c", 5),
    ]);
    let instance = instance(mirror, 500);
    let seen = observations(instance.clone(), "variables,sd:0.3", 1, &[0.0, 5.0, 2.0, 3.0]);
    assert!(seen.rows().all(|row| instance.definition.space.contains(row) && row[3] == 3.0));
    assert!(seen.column(0).any(|value| value > 0.0) && seen.column(1).any(|value| value != 5.0));
}

#[test]
fn level_zero_is_no_noise() {
    let digest =
        |noise: &str| records(&format!("problem=zdt1&algo=nsga2&budget=300{noise}")).remove(0).digest;
    for About { id, parameters, .. } in NoiseEntry::all().map(Entry::about) {
        assert_eq!(digest(&format!("&noise={id},{}:0", parameters[0].key)), digest(""), "{id}");
        assert_ne!(digest(&format!("&noise={id}")), digest(""), "{id}");
    }
}

#[test]
fn resampling_shrinks_the_noise_and_is_charged() {
    let seen = mirrored("1", 4, &[3.0]);
    assert_eq!(seen.len(), DRAWS / 4);
    assert!(follows(&seen, 0, |value| normal((value - 3.0) / 0.5)));
}

#[test]
fn resampling_without_noise_only_shortens_the_run() {
    let digest = |rest: &str| records(&format!("problem=zdt1&algo=nsga2{rest}")).remove(0).digest;
    assert_eq!(digest(",resample:5&budget=2500"), digest("&budget=500"));
}

#[test]
fn a_lucky_reading_does_not_flatter_the_result() {
    let (noise, algorithm) = (Spec::new("1"), Spec::new("random"));
    let setup = Setup { instance: instance(Sphere, 2_000), noise, algorithm, cost: CostRule::Calls, seed: 1 };
    let mut run = Run::start(setup, &Default::default()).unwrap();
    run.finish();
    let solutions = run.solutions();
    let x = solutions.x.row(0);
    assert!(solutions.observed.row(0)[0] < -1.5, "the best reading lies below the sphere's minimum");
    assert_eq!(run.record().metric("best"), Some(dot(x, x)));
}
