//! What whole runs of these algorithms must achieve.

use crate::algorithm::{Role, Sketch, Story};
use crate::experiment::{Experiment, Link, Run};
use crate::testing::{median_of, records};

/// The median IGD of three runs at the RM-NSGA-II paper's budget.
fn igd(problem: &str, noise: f64, algorithm: &str) -> f64 {
    median_of("igd", &format!("problem={problem}&noise={noise}&algo={algorithm}&budget=50000&runs=3"))
}

#[track_caller]
fn assert_within(factor: f64, measured: f64, expected: f64) {
    assert!((expected / factor..=expected * factor).contains(&measured), "{measured} is far from {expected}");
}

fn start(link: &str) -> crate::error::Result<Run> {
    Ok(Experiment::new(Link::parse(link)?)?.start(0)?.without_history())
}

/// The expected figures are the means of an independent prototype of the same readings of the paper.
#[test]
fn rm_nsga2_beats_its_base_under_noise_and_loses_without() {
    for (problem, noise, base, with_model) in
        [("zdt2,n:2", 0.0, 0.0039, 0.0133), ("zdt2,n:2", 0.1, 0.075, 0.022), ("dtlz2", 0.1, 0.170, 0.070)]
    {
        let measured = [igd(problem, noise, "nsga2-thin"), igd(problem, noise, "rm-nsga2")];
        assert_within(1.3, measured[0], base);
        assert_within(if noise > 0.0 { 2.0 } else { 3.0 }, measured[1], with_model);
        assert_eq!(measured[1] < measured[0], noise > 0.0);
    }
}

#[test]
fn the_rivals_are_near_their_published_figures_on_noisy_dtlz2() {
    for (algorithm, published) in [("rm-meda", 0.1636), ("mospea,sd:0.1", 0.2363), ("ntspea", 0.1893)] {
        assert_within(1.3, igd("dtlz2", 0.1, algorithm), published);
    }
}

#[test]
fn the_classics_solve_zdt1() {
    for (algorithm, bar) in [("moead", 0.006), ("spea2", 0.005), ("umda", 0.012)] {
        let measured = median_of("igd", &format!("problem=zdt1&algo={algorithm}&budget=25000&runs=5"));
        assert!(measured < bar, "{algorithm}: {measured}");
    }
}

#[test]
fn the_model_helps_other_hosts_under_noise() {
    for host in ["moead", "spea2"] {
        assert!(
            igd("dtlz2", 0.1, &format!("{host},regularity:on")) < 0.75 * igd("dtlz2", 0.1, host),
            "{host}"
        );
    }
}

#[test]
fn every_switch_of_rm_nsga2_changes_the_run() {
    let switches =
        ["denoise", "adaptive", "endpoints", "uniform"].map(|key| format!("&algo=rm-nsga2,{key}:off"));
    let runs = records(&format!("problem=zdt1,n:2&noise=0.1&budget=4000&algo=rm-nsga2{}", switches.concat()));
    let digests: std::collections::BTreeSet<_> = runs.iter().map(|run| &run.digest).collect();
    assert_eq!(digests.len(), 5);
}

#[test]
fn moead_runs_at_exactly_its_population_size() {
    for (objectives, size) in [(2, 7), (3, 100), (5, 3), (10, 100)] {
        let mut run = start(&format!("problem=dtlz2,m:{objectives}&algo=moead,pop:{size}")).unwrap();
        (0..3).for_each(|_| run.step());
        assert_eq!(run.algorithm().population().unwrap().len(), size);
        assert_eq!(run.counts().evaluations, 3 * size as u64);
    }
}

#[test]
fn the_story_ends_with_the_points_that_are_recommended() {
    let mut run = start("problem=zdt1,n:2&noise=0.1&algo=rm-nsga2").unwrap();
    (0..5).for_each(|_| run.step());
    let (mut story, mut sketch) = (Story::new([0, 1]), Sketch::new([0, 1]));
    run.algorithm().explain(&mut story);
    run.algorithm().draw(&mut sketch);
    let titles: Vec<&str> = story.phases.iter().map(|phase| phase.title.as_str()).collect();
    assert_eq!(titles, ["Select", "De-noise", "Cluster", "Fit", "Sample"]);
    let samples = story.phases[4].sketch.marks.iter().find(|mark| mark.role == Role::Focus).unwrap();
    assert_eq!(samples.points, run.algorithm().recommend().x);
    assert!(sketch.marks.len() == 2 && sketch.marks.iter().all(|mark| mark.points.len() >= 2));
}

#[test]
fn what_cannot_run_is_refused_with_its_reason() {
    for (link, reason) in [
        ("problem=zdt1,n:1000&algo=rm-nsga2,pop:1000", "limit is 300000"),
        ("problem=zdt1&algo=spea2,pop:5000", "to 2000"),
        ("problem=zdt1&algo=ntspea,trusted:0.5", "below suspect"),
    ] {
        assert!(start(link).err().unwrap().to_string().contains(reason), "{link}");
    }
}

const FOR_MANY: [&str; 6] = ["nsga3", "rvea", "sms-emoa", "ibea", "age-moea2", "moead-de"];

#[test]
fn the_methods_for_many_objectives_approach_the_front_where_nsga2_leaves_it() {
    for objectives in [8, 15] {
        let distance = |algorithm: &str| {
            let mut run =
                start(&format!("problem=dtlz2,m:{objectives}&algo={algorithm}&budget=10000")).unwrap();
            run.finish();
            // The front is the unit sphere.
            let values = run.solutions().truth;
            values.rows().map(|f| crate::math::dot(f, f).sqrt() - 1.0).sum::<f64>() / values.len() as f64
        };
        let floor = distance("nsga2");
        for algorithm in FOR_MANY {
            let measured = distance(algorithm);
            assert!(
                measured < floor / 3.0,
                "{algorithm}, {objectives} objectives: {measured} against {floor}"
            );
        }
    }
}

#[test]
fn the_methods_for_many_objectives_cover_a_constrained_front_and_draw_their_idea() {
    for algorithm in FOR_MANY {
        let igd = median_of("igd", &format!("problem=tnk&algo={algorithm}&budget=10000&runs=3"));
        assert!(igd < 0.05, "{algorithm}: {igd}");
        for objectives in [2, 3, 6] {
            let mut run = start(&format!("problem=dtlz2,m:{objectives}&algo={algorithm}")).unwrap();
            (0..5).for_each(|_| run.step());
            let mut sketch = Sketch::new([0, 1]);
            run.algorithm().draw(&mut sketch);
            let points = &sketch.marks[0].points;
            assert!(points.columns() == objectives && points.row(0).iter().all(|value| value.is_finite()));
        }
    }
}

#[test]
fn normalising_lets_both_moeads_cover_objectives_of_unlike_ranges() {
    const UNLIKE: &str = "problem=formula&formula=var x in [0, 1]%0Aminimize x%0Aminimize 1000 * (1 - x)&front=0,1000;0.25,750;0.5,500;0.75,250;1,0";
    for algorithm in ["moead", "moead-de"] {
        let igd = |switch: &str| {
            median_of("igd-scaled", &format!("{UNLIKE}&algo={algorithm},normalise:{switch}&budget=5000"))
        };
        assert!(igd("on") < 0.5 * igd("off"), "{algorithm}");
    }
}
