use crate::experiment::{Experiment, Link};
use crate::testing::{instance, median_of, records};

#[test]
fn differential_evolution_solves_the_design_problems() {
    for id in ["gear-train", "pressure-vessel", "welded-beam", "knapsack"] {
        let (problem, link) = (instance(id), format!("problem={id}&algo=de&budget=30000&runs=11"));
        let goal = if id == "gear-train" { 1e-9 } else { 0.01 * problem.optimum.as_ref().unwrap().value };
        assert!(median_of("error", &link) < goal, "{id}");
        for solution in records(&link).iter().map(|run| &run.solutions[0]) {
            let x: Vec<f64> = solution.x.iter().map(|value| value.0).collect();
            assert!(solution.violation.0 == 0.0 && problem.definition.space.contains(&x), "{id}: {x:?}");
        }
    }
}

#[test]
fn every_base_point_closes_in_on_the_sphere() {
    for base in ["rand", "best", "current-to-best"] {
        let link = format!("problem=sphere,n:5,shift:1&algo=de,f:0.6,base:{base}&runs=3");
        assert!(median_of("error", &link) < 1e-10, "{base}");
    }
}

#[test]
fn lshade_shrinks_from_18_members_a_variable_to_4_in_a_straight_line() {
    let experiment =
        Experiment::new(Link::parse("problem=bbob-f15,n:5&algo=lshade&budget=8600").unwrap()).unwrap();
    let mut run = experiment.start(0).unwrap().without_history();
    run.step();
    assert_eq!(run.algorithm().population().unwrap().len(), 90);
    while run.stop().is_none() {
        run.step();
        let planned = 90.0 - run.counts().evaluations as f64 / 100.0;
        assert!((run.algorithm().population().unwrap().len() as f64 - planned).abs() < 0.501);
    }
}

#[test]
fn lshade_solves_a_rotated_ellipsoid_and_constrained_problems() {
    for problem in ["bbob-f10,n:5", "g06", "welded-beam"] {
        assert!(
            median_of("error", &format!("problem={problem}&algo=lshade&budget=20000&runs=3")) < 1e-5,
            "{problem}"
        );
    }
}
