use crate::algorithm::{Role, Sketch};
use crate::experiment::{Experiment, Link};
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

#[test]
fn tabu_search_goes_on_when_every_move_is_tabu() {
    let runs = records("problem=trap,n:4&algo=tabu&runs=11&budget=2000");
    assert!(runs.iter().all(|run| run.metric("error") == Some(0.0)));
}

#[test]
fn nelder_mead_converges_and_stops_unless_it_restarts() {
    let runs = records("problem=rosenbrock,n:2&algo=nelder-mead,restart:off/on&budget=1000");
    assert!(runs.iter().all(|run| run.metric("error").unwrap() < 1e-18));
    assert!(runs[0].stop.contains("tolerance") && runs[1].stop == "budget");
}

#[test]
fn adaptive_coefficients_help_nelder_mead_with_many_variables() {
    let error = |adaptive| {
        median_of(
            "error",
            &format!("problem=sphere,n:30&algo=nelder-mead,adaptive:{adaptive}&budget=5000&runs=3"),
        )
    };
    assert!(error("on") < 0.01 * error("off"), "{} and {}", error("on"), error("off"));
}

#[test]
fn nelder_mead_draws_the_three_edges_of_its_triangle() {
    let experiment =
        Experiment::new(Link::parse("problem=sphere,n:2&algo=nelder-mead&budget=20").unwrap()).unwrap();
    let (mut run, mut sketch) = (experiment.start(0).unwrap(), Sketch::new([0, 1]));
    (0..4).for_each(|_| run.step());
    run.algorithm().draw(&mut sketch);
    let ends = &sketch.marks.iter().find(|mark| mark.role == Role::Model).unwrap().points;
    let vertices = run.algorithm().population().unwrap().x.rows();
    assert_eq!(
        Vec::from_iter(vertices.map(|vertex| ends.rows().filter(|&end| end == vertex).count())),
        [2; 3]
    );
}
