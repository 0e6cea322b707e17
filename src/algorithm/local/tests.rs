use crate::testing::{median_of, records};

#[test]
fn bfgs_follows_the_rosenbrock_valley_with_exact_gradients() {
    assert!(median_of("error", "problem=rosenbrock,n:10&algo=bfgs&budget=400&runs=11") < 1e-9);
}

#[test]
fn bfgs_finds_the_deepest_well_with_finite_differences() {
    assert!(median_of("error", "problem=simple-multimodal&algo=bfgs&budget=600&runs=11") < 1e-9);
}

#[test]
fn bfgs_slides_along_a_bound() {
    // In [1.5, 3] the first variable rests on its lower bound, and the valley floor is at x2 = 2.25.
    let best = median_of("best", "problem=rosenbrock,n:2,lo:1.5,hi:3&algo=bfgs&budget=100&runs=11");
    assert!((best - 0.25).abs() < 1e-9, "{best}");
}

#[test]
fn a_warm_annealer_escapes_minima_that_hold_a_frozen_one() {
    let error = |options| {
        median_of("error", &format!("problem=cec2005-f9&algo=sa,{options},step:0.01&runs=5&budget=30000"))
    };
    assert!(error("temperature:30,cooling:0.98") < 0.5 * error("temperature:0"));
}

#[test]
fn the_tabu_list_changes_the_walk() {
    let runs = records("problem=cec2005-f9,n:2&algo=tabu,tenure:0/5&budget=500");
    assert_ne!(runs[0].digest, runs[1].digest);
}
