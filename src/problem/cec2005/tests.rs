use crate::catalog::Spec;
use crate::problem::Instance;
use crate::testing::{assert_close, instance, oracle, seeded};

fn function(number: u8, dimension: usize) -> Instance {
    instance(&format!("cec2005-f{number},n:{dimension}"))
}

/// The references are in extended precision, and these three magnify rounding.
fn tolerance(number: u8) -> f64 {
    if matches!(number, 22 | 24 | 25) { 1e-9 } else { 1e-11 }
}

#[test]
fn agrees_with_the_organisers_program() {
    #[derive(serde::Deserialize)]
    struct Row {
        function: u8,
        dimension: usize,
        x: Vec<f64>,
        f: f64,
    }
    for row in oracle::<Row>("cec2005.json") {
        let problem = function(row.function, row.dimension);
        assert_close(problem.outputs(&row.x)[0], row.f, tolerance(row.function), &problem.name);
    }
}

#[test]
#[ignore = "needs the organisers' files, in the folder that CEC2005_FILES names"]
fn agrees_with_the_official_test_vectors() {
    let folder = std::env::var("CEC2005_FILES").expect("CEC2005_FILES names no folder");
    for number in 1..=25 {
        let text = std::fs::read_to_string(format!("{folder}/test_data_func{number}.txt")).unwrap();
        let numbers: Vec<f64> = text.split_whitespace().map(|word| word.parse().unwrap()).collect();
        let (problem, (points, values)) = (function(number, 50), numbers.split_at(500));
        assert_eq!(values.len(), 10);
        for (x, &value) in points.chunks(50).zip(values) {
            assert_close(problem.outputs(x)[0], value, tolerance(number), &problem.name);
        }
    }
}

#[test]
fn the_optimum_is_reachable_and_has_exactly_the_bias() {
    for (number, dimension) in
        (1..=25).flat_map(|number| [2, 10, 30, 50].map(|dimension| (number, dimension)))
    {
        let problem = function(number, dimension);
        let (optimum, space) = (problem.optimum.as_ref().unwrap(), &problem.definition.space);
        let mut x = optimum.x.clone().unwrap();
        assert!(space.contains(&x), "{}", problem.name);
        assert_eq!(problem.outputs(&x), [optimum.value], "{}", problem.name);
        assert_eq!(space.is_bounded(), !matches!(number, 7 | 25));
        for mut rng in seeded(5) {
            space.sample(&mut x, &mut rng);
            assert!(problem.outputs(&x)[0] > optimum.value, "{}", problem.name);
        }
    }
}

#[test]
fn noise_raises_the_error_by_the_stated_share() {
    let mean_share = |number: u8| {
        let (problem, x) = (function(number, 2), [1.0, 1.0]);
        let (truth, bias) = (problem.outputs(&x)[0], problem.optimum.as_ref().unwrap().value);
        let share = |mut rng| {
            let mut observed = [0.0];
            problem.problem.extras().observe(&x, &mut observed, &mut rng);
            assert!(observed[0] >= truth);
            (observed[0] - truth) / (truth - bias)
        };
        seeded(4_000).map(share).sum::<f64>() / 4_000.0 / std::f64::consts::FRAC_2_PI.sqrt()
    };
    assert_close(mean_share(4), 0.4, 0.015, "F4");
    assert_close(mean_share(17), 0.2, 0.008, "F17");
    assert!((1e-6..0.05).contains(&mean_share(24)), "only one part of F24 is noisy");
    let noisy: Vec<u8> = (1..=25).filter(|&number| function(number, 2).problem.extras().is_noisy()).collect();
    assert_eq!(noisy, [4, 17, 24, 25]);
}

#[test]
fn f25_has_a_value_where_every_weight_underflows() {
    assert!(function(25, 10).outputs(&[1e4; 10])[0].is_finite());
}

#[test]
fn a_dimension_without_data_is_refused() {
    let error = Instance::from_spec(&Spec::parse("cec2005-f9,n:20").unwrap(), None, None).err().unwrap();
    assert!(error.to_string().contains("2, 10, 30, 50"), "{error}");
}
