//! What the algorithms achieve. The expected medians come from an independent prototype.

use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Role, Sketch, Story};
use crate::experiment::{Experiment, Link, Run};
use crate::testing::{assert_close, median_of, records};

#[track_caller]
fn assert_median(metric: &str, link: &str, expected: f64, factor: f64) {
    let median = median_of(metric, link);
    assert!(
        (expected / factor..=expected * factor).contains(&median),
        "{link}: {median} is not near {expected}"
    );
}

fn after_steps(link: &str, steps: usize) -> Run {
    let mut run = Experiment::new(Link::parse(link).unwrap()).unwrap().start(0).unwrap();
    (0..steps).for_each(|_| run.step());
    run
}

#[test]
fn the_tuned_preset_solves_sf1_to_sf4_on_the_journals_budgets_shifted_too() {
    for (variables, budget) in [(10, 3_000), (50, 5_000), (100, 10_000)] {
        for index in 1..=4 {
            let link = format!(
                "problem=sf{index},n:{variables},shift:0/1&algo=swa-tuned&budget={budget}&cost=paper"
            );
            assert!(records(&link).iter().all(|run| run.metric("best").unwrap() < 1e-12), "{link}");
        }
    }
}

#[test]
fn single_objective_medians_agree_with_the_prototype() {
    for (options, expected) in [
        ("algo=swa&budget=3000&cost=paper", [1.8e-4, 1.6, 1.7e-4, 2.1]),
        ("algo=swa-tuned,split:off&budget=3000&cost=paper", [19.0, 20.0, 23.0, 20.0]),
        ("algo=pswarm&budget=6000", [4.0, 20.0, 9.8, 20.0]),
        ("algo=level-set-ea&budget=12000", [2.3, 20.0, 4.9, 20.0]),
    ] {
        for (index, expected) in (1..).zip(expected) {
            assert_median("best", &format!("problem=sf{index}&{options}&runs=11"), expected, 2.0);
        }
    }
    assert_median("best", "problem=sf1&algo=swa,gradients:off&budget=3000&cost=paper&runs=5", 38.0, 1.5);
}

#[test]
fn the_cost_rule_decides_how_far_a_budget_goes() {
    for (cost, gradients, least, most) in
        [("paper", 2_950, 0.0, 1e-130), ("calls", 1_475, 1e-80, 1e-60), ("black-box", 268, 1e-10, 1e-5)]
    {
        let link = format!("problem=sf1&algo=swa-tuned&budget=3000&cost={cost}");
        assert_eq!(records(&link)[0].gradient_calls, gradients, "{cost}");
        assert!((least..most).contains(&median_of("best", &format!("{link}&runs=21"))), "{cost}");
    }
}

#[test]
fn the_conference_version_finds_sf2s_funnel_only_at_the_centre_of_the_box() {
    let link = |problem| {
        format!("problem={problem},paper:conference&algo=swa-conference&budget=800&cost=paper&runs=11")
    };
    assert!(median_of("best", &link("sf2")) < 1e-2);
    assert_median("best", &link("sf2,shift:1"), 7.4, 1.1);
    assert_median("best", &link("sf1"), 8.9, 2.0);
    assert_median("best", &link("sf1").replace("swa-conference", "sdm"), 9.8, 2.0);
}

#[test]
fn mf1_is_solved_with_the_split_and_not_without() {
    let link = |algorithm| format!("problem=mf1&algo={algorithm}&budget=10000&cost=paper&runs=5");
    assert!(median_of("igd", &link("swa-tuned")) <= 0.0057);
    assert!(records(&link("swa-tuned")).iter().all(|run| run.solutions.len() <= 100));
    assert_median("igd", &link("swa-tuned,split:off"), 0.81, 2.0);
    assert_median("igd", &link("swa"), 0.0048, 1.5);
    assert_median("igd", &link("swa,archive:on"), 0.0026, 1.5);
}

#[test]
fn the_other_fronts_agree_with_the_prototype() {
    for (problem, budget, printed, tuned) in [
        ("mf2", 10_000, 0.0042, 0.0050),
        ("mf3", 10_000, 0.0085, 0.0094),
        ("mf4", 30_000, 0.035, 0.044),
        ("mf5", 30_000, 0.036, 0.029),
    ] {
        for (algorithm, expected) in [("swa", printed), ("swa-tuned", tuned)] {
            let link = format!("problem={problem}&algo={algorithm}&budget={budget}&cost=paper&runs=3");
            assert_median("igd", &link, expected, 1.5);
        }
    }
}

#[test]
fn every_run_spends_its_budget_when_trial_points_are_free() {
    let algorithms = "algo=swa&algo=swa-tuned&algo=swa-conference&algo=sdm";
    let link = format!(
        "problem=sphere,n:2&problem=sf2,n:2&problem=mf1,n:2&noise=0/1&{algorithms}&budget=900&cost=paper"
    );
    for run in records(&link) {
        assert_eq!(
            (run.stop.as_str(), run.evaluations),
            ("budget", 900),
            "{} on {}",
            run.algorithm,
            run.problem
        );
        assert!(run.noise == "0" || (run.gradient_calls == 0 && run.free_evaluations > 0));
    }
}

#[test]
fn typed_problems_run_with_parts_negative_values_and_steps() {
    let best = |lines: &str, options: &str| {
        let formula = format!("var x[10] in [-5.12, 5.12]\n{lines}");
        let formula = percent_encoding::utf8_percent_encode(&formula, percent_encoding::NON_ALPHANUMERIC);
        median_of("best", &format!("problem=formula&formula={formula}&algo=swa-tuned&runs=5&{options}"))
    };
    // SF1 with 1 added to both parts. The step rule assumes an optimum of 0, which no longer holds.
    let lifted = "part a = 1 + sum(i = 1..10, x[i]^2)
        part b = 1 + 10 * sum(i = 1..10, 1 - cos(2 * pi * x[i]))
        minimize f = a + b - 2";
    assert!((1e-9..1e-7).contains(&best(lifted, "budget=3000&cost=paper")));
    assert_close(
        best("minimize f = sum(i = 1..10, (x[i] - 1)^2) - 450", "budget=10000"),
        -450.0,
        1e-4,
        "sphere",
    );
    assert_eq!(best("minimize f = sum(i = 1..10, floor(x[i] + 0.5)^2)", "budget=20000"), 0.0);
}

#[test]
fn a_step_that_would_freeze_the_run_is_refused() {
    let refused = Experiment::new(Link::parse("problem=sf1,n:10000&algo=sdm").unwrap()).err().unwrap();
    assert!(refused.to_string().contains("the limit is 1000000000"), "{refused}");
}

#[test]
fn the_lasso_agrees_with_an_independent_solver() {
    // From scikit-learn 1.9.1 on the same data: Lasso(alpha = lambda / 200, fit_intercept = False, tol = 1e-14).
    let (small, first, second) = (
        [
            2.573852565,
            2.313938917,
            -0.331531399,
            0.119279701,
            1.833425737,
            0.295794836,
            -0.171565405,
            0.400640961,
        ],
        [2.375493079, 1.958078726, 0.0, 0.0, 1.667072961, 0.022534365, 0.0, 0.0],
        [2.073068909, 2.499598649, 0.0, 0.0, 0.984880029, 0.0, 1.097104375, 0.0],
    );
    for (options, expected) in [("data:1,lambda:10", small), ("data:1", first), ("data:2", second)] {
        let run = &records(&format!("problem=sparse-regression,{options}&algo=lasso"))[0];
        for (actual, expected) in run.solutions[0].x.iter().zip(expected) {
            assert_close(actual.0, expected, 1e-7, options);
        }
        assert_eq!(run.evaluations, run.gradient_calls + 2, "the empty fit, the sweeps and the result");
    }
}

#[test]
fn the_classical_solvers_find_most_true_zeros() {
    let data: Vec<String> = (1..=100).map(|seed| seed.to_string()).collect();
    for (algorithm, expected) in [("lasso", 4.34), ("half-thresholding", 4.38)] {
        let runs = records(&format!(
            "problem=sparse-regression,m:2,data:{}&algo={algorithm},fits:bic",
            data.join("/")
        ));
        assert!(runs.iter().all(|run| run.stop == "every fit is finished"));
        let mean = runs.iter().map(|run| run.metric("can").unwrap()).sum::<f64>() / 100.0;
        assert!((mean - expected).abs() < 0.2, "{algorithm}: {mean}");
    }
}

#[test]
fn only_the_tuned_preset_makes_sparse_fits() {
    let link = |id| {
        format!(
            "problem=sparse-regression,m:2,penalty:half&algo={id},pop:50,lowest:on&budget=1550&cost=paper&runs=5"
        )
    };
    assert!(median_of("deg", &link("swa")) > 7.5);
    assert!(median_of("deg", &link("swa-tuned")) < 4.5);
}

#[test]
fn the_classical_solvers_say_why_they_stop_under_noise() {
    let run = &records("problem=sparse-regression&algo=lasso&noise=1")[0];
    assert!(run.stop.contains("withheld") && run.evaluations == 1 && run.solutions.len() == 1);
}

#[test]
fn paths_join_up_and_end_at_the_streams() {
    let run = after_steps("problem=sf1,n:2&algo=swa,pop:10,random:0", 2);
    let mut sketch = Sketch::new([0, 1]);
    run.algorithm().draw(&mut sketch);
    let mark = |role| &sketch.marks.iter().find(|mark| mark.role == role).unwrap().points;
    let (downstream, penetration) = (mark(Role::Trail), mark(Role::Jump));
    for stream in 0..10 {
        assert_eq!(downstream.row(2 * stream + 1), penetration.row(2 * stream));
        assert_eq!(penetration.row(2 * stream + 1), run.algorithm().population().unwrap().x.row(stream));
    }
    assert_eq!(sketch.part_names, ["sphere", "ripple"]);
    let parts = &sketch.marks.iter().find(|mark| mark.plane == Plane::Parts).unwrap().points;
    for (parts, f) in parts.rows().zip(run.algorithm().population().unwrap().f.rows()) {
        assert_close(parts[0] + parts[1], f[0], 1e-12, "the parts of a stream");
    }
}

#[test]
fn the_story_tells_the_last_step() {
    let story = |link, steps| {
        let mut story = Story::new([0, 1]);
        after_steps(link, steps).algorithm().explain(&mut story);
        story.phases
    };
    assert!(story("problem=sf1&algo=swa", 1).is_empty());
    let phases = story("problem=sf1&algo=swa,pop:10,random:1,gradients:off", 3);
    assert!(phases[0].sentence.contains("(sphere, ripple)") && phases[0].sentence.contains("10 estimated"));
    assert!(phases[1].sentence.contains("10 penetrated at random"));
    assert!(phases[0].sketch.marks.iter().any(|mark| mark.shape == Shape::Arrows && mark.points.len() == 20));
    assert_eq!(story("problem=sf1&algo=swa-conference", 2).len(), 3);
    assert_eq!(story("problem=sf1&algo=sdm", 2).len(), 2);
}
