use crate::testing::{assert_close, instance, oracle, seeded};

#[test]
fn values_and_optimal_values_are_cocos() {
    #[derive(serde::Deserialize)]
    struct Row {
        n: usize,
        instance: u64,
        x: Vec<f64>,
        /// One for each function.
        f: Vec<f64>,
        optimum: Vec<f64>,
    }
    for row in oracle::<Row>("bbob.json") {
        for number in 1..=24 {
            let problem = instance(&format!("bbob-f{number},n:{},instance:{}", row.n, row.instance));
            assert_close(problem.outputs(&row.x)[0], row.f[number - 1], 1e-9, &problem.name);
            assert_close(problem.optimum.unwrap().value, row.optimum[number - 1], 1e-13, &problem.name);
        }
    }
}

#[test]
fn the_optimum_has_its_value_and_no_point_near_or_far_is_lower() {
    for (number, mut rng) in (1..=24).cycle().zip(seeded(96)) {
        let problem =
            instance(&format!("bbob-f{number},n:{},instance:{}", 2 + rng.below(12), 1 + rng.below(999)));
        let (optimum, name) = (problem.optimum.as_ref().unwrap(), &problem.name);
        let place = optimum.x.as_ref().unwrap();
        assert!(problem.definition.space.contains(place), "{name}");
        assert!((problem.outputs(place)[0] - optimum.value).abs() < 1e-11, "{name}");
        for radius in [1e-12, 1e-6, 1e-2, 1.0, 10.0].repeat(4) {
            let x: Vec<f64> = place.iter().map(|value| value + rng.between(-radius, radius)).collect();
            assert!(problem.outputs(&x)[0] >= optimum.value - 1e-11, "{name} at {x:?}");
        }
    }
}
