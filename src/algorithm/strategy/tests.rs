use crate::algorithm::{Role, Sketch};
use crate::experiment::{Experiment, Link};
use crate::testing::{median_of, records};

#[test]
fn cmaes_learns_a_rotated_ill_conditioned_bowl_and_says_why_it_stops() {
    for run in records("problem=cec2005-f3&algo=cmaes&runs=3") {
        assert!(run.metric("error").unwrap() < 1e-8 && run.evaluations < 9_000, "{}", run.evaluations);
        assert!(run.stop.contains("tolerance"));
    }
}

#[test]
fn cmaes_with_restarts_spends_the_budget_and_gains_on_rastrigin() {
    let link = |restart| format!("problem=cec2005-f10&algo=cmaes,restart:{restart}&runs=3&budget=50000");
    assert!(records(&link("on")).iter().all(|run| run.stop == "budget"));
    assert!(median_of("error", &link("on")) < 0.5 * median_of("error", &link("off")));
}

#[test]
fn the_ellipse_of_cmaes_grows_as_thin_as_the_valley() {
    let experiment = Experiment::new(Link::parse("problem=cec2005-f3,n:2&algo=cmaes").unwrap()).unwrap();
    let (mut run, mut sketch) = (experiment.start(0).unwrap(), Sketch::new([0, 1]));
    run.finish();
    run.algorithm().draw(&mut sketch);
    let outline = &sketch.marks.iter().find(|mark| mark.role == Role::Model).unwrap().points;
    // Two conjugate diameters give the area, and the sum of the axes' squares.
    let diameter = |from: usize| [0, 1].map(|axis| outline.row(from)[axis] - outline.row(from + 24)[axis]);
    let ([a, b], [c, d]) = (diameter(0), diameter(12));
    let axis_ratio = (a * a + b * b + c * c + d * d) / (a * d - b * c).abs();
    assert!((200.0..5_000.0).contains(&axis_ratio), "{axis_ratio}");
}

#[test]
fn cmaes_solves_rosenbrock_about_as_soon_as_pycma() {
    // From benches/cmaes_evaluations.py.
    const PYCMA_MEDIAN: f64 = 5_330.0;
    let link = Link::parse("problem=rosenbrock,n:10&algo=cmaes&budget=10000&runs=21").unwrap();
    let experiment = Experiment::new(link).unwrap();
    let evaluations_to_target = |index| {
        let mut run = experiment.start(index).unwrap().without_history();
        while run.stop().is_none() {
            run.step();
            if run.algorithm().recommend().fitness(0).value <= 1e-8 {
                return run.counts().evaluations as f64;
            }
        }
        f64::INFINITY
    };
    let counts: Vec<f64> = (0..experiment.run_count()).map(evaluations_to_target).collect();
    let median = crate::analysis::stats::median(&counts).unwrap();
    println!("median {median} of {counts:?}");
    assert!(median <= 1.3 * PYCMA_MEDIAN);
}

#[test]
fn the_active_update_learns_the_discus_much_sooner() {
    let evaluations = |active| {
        let runs = records(&format!("problem=bbob-f11&algo=cmaes,active:{active}&runs=3"));
        assert!(runs.iter().all(|run| run.metric("error").unwrap() < 1e-8));
        runs.iter().map(|run| run.evaluations).sum::<u64>() as f64
    };
    assert!(evaluations("on") < 0.7 * evaluations("off"));
}

#[test]
fn bipop_solves_multimodal_problems_that_one_start_does_not() {
    for problem in ["bbob-f15,n:3", "bbob-f22,n:3"] {
        let error = |bipop| median_of("error", &format!("problem={problem}&algo=cmaes,bipop:{bipop}&runs=5"));
        assert!(error("on") < 1e-8 && error("off") > 1e-2, "{problem}: {} and {}", error("on"), error("off"));
    }
}
