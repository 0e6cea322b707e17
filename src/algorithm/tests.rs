//! Tests that span several families.

use crate::experiment::{Experiment, Link};
use crate::testing::median_of;

const GLOBAL_OPTIMISERS: [&str; 8] = ["cmaes", "pso", "clpso", "sade", "gl25", "sa", "tabu", "scatter"];

#[test]
fn each_beats_random_search_a_hundredfold_on_a_bowl() {
    let error =
        |algorithm| median_of("error", &format!("problem=cec2005-f1&algo={algorithm}&budget=30000&runs=3"));
    let floor = error("random");
    for id in GLOBAL_OPTIMISERS {
        assert!(error(id) < floor / 100.0, "{}", id);
    }
}

#[test]
fn each_leaves_the_starting_range_of_an_unbounded_problem() {
    for id in GLOBAL_OPTIMISERS {
        // No point of the starting range has an error below 1,200.
        let error = median_of("error", &format!("problem=cec2005-f7&algo={}&budget=50000", id));
        assert!(error < 100.0, "{}: {error}", id);
    }
}

#[test]
fn clpso_and_sade_solve_the_separable_rastrigin_and_plain_pso_does_not() {
    let error = |algorithm| median_of("error", &format!("problem=cec2005-f9&algo={algorithm}&runs=3"));
    assert!(error("clpso") < 1e-8 && error("sade") < 1e-8);
    assert!(error("pso") > 0.9);
}

#[test]
fn sizes_that_would_freeze_a_step_are_refused() {
    for link in [
        "problem=sphere,n:501&algo=cmaes",
        "problem=sphere,n:100&algo=scatter,pop:500",
        "problem=sphere,n:200&algo=ncs,pop:1000",
    ] {
        let error = Experiment::new(Link::parse(link).unwrap()).err().unwrap();
        assert!(error.to_string().contains("the limit is"), "{error}");
    }
}
