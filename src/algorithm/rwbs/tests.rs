use crate::algorithm::Story;
use crate::algorithm::sketch::{Mark, Plane};
use crate::experiment::{Experiment, Link, Run};
use crate::testing::{assert_close, median_of, records};

const PAPER: &str = "xi:0.02,baseline:zero";
const ACKLEY: &str = "ackley,n:2,lo:-10,hi:10";

fn runs(link: &str) -> impl Iterator<Item = Run> {
    let experiment = Experiment::new(Link::parse(link).unwrap()).unwrap();
    (0..experiment.run_count()).map(move |index| experiment.start(index).unwrap().without_history())
}

/// The evaluation at which the mean error of 100 runs falls to 0.05.
fn crossing(problem: &str, algorithm: &str, budget: usize) -> Option<usize> {
    let mut sums = vec![0.0; budget + 1];
    for mut run in runs(&format!("problem={problem}&algo={algorithm}&budget={budget}&runs=100")) {
        let optimum = run.setup.instance.optimum.as_ref().unwrap().value;
        let mut errors = Vec::new();
        while run.stop().is_none() {
            run.step();
            errors.resize(run.counts().evaluations as usize, errors.last().copied().unwrap_or(f64::INFINITY));
            errors.push(run.algorithm().recommend().fitness(0).value - optimum);
        }
        sums.iter_mut().zip(errors).for_each(|(sum, error)| *sum += error);
    }
    sums.iter().position(|sum| sum / 100.0 <= 0.05)
}

#[test]
fn the_mean_error_falls_as_fast_as_in_the_paper() {
    // The paper has 253, 1,773 and 173. The bands hold the spread between batches of 100 seeds.
    for (problem, options, band) in [
        (ACKLEY, "", 200..=450),
        ("rastrigin,n:2,lo:-5,hi:5", "", 1_200..=2_900),
        ("simple-multimodal", "pop:6,boosts:5", 120..=280),
    ] {
        let evaluations = crossing(problem, &format!("rwbs,{PAPER},{options}"), *band.end());
        assert!(
            evaluations.is_some_and(|evaluations| band.contains(&evaluations)),
            "{problem}: {evaluations:?}"
        );
    }
}

#[test]
fn a_fine_grid_does_not_slow_it_down() {
    assert!(crossing(&format!("{ACKLEY},grid:0.01"), &format!("nnrwbs,{PAPER}"), 450).is_some());
}

#[test]
fn the_pareto_forms_match_an_independent_implementation() {
    // Median scaled IGD of Pareto-RWBS, then the selective form; one cell has two peaks and no useful median.
    for (problem, options, expected) in [
        ("sch,lo:-1,hi:1", "", [Some(0.054), Some(0.018)]),
        ("sch", "", [Some(0.058), Some(0.019)]),
        ("kur,n:2", "", [Some(0.101), Some(0.017)]),
        ("deb-multimodal", "", [Some(0.132), None]),
        ("deb-discontinuous", "pop:50,boosts:20", [Some(0.099), Some(0.0071)]),
    ] {
        for (algorithm, expected) in ["pareto-rwbs", "selective-rwbs"].into_iter().zip(expected) {
            let Some(expected) = expected else { continue };
            let link =
                format!("problem={problem}&algo={algorithm},generations:100,{options}&budget=6000&runs=31");
            assert_close(median_of("igd-scaled", &link) / expected, 1.0, 0.25, &link);
        }
    }
}

#[test]
fn a_hundred_generations_take_the_evaluations_that_the_paper_implies() {
    for run in records("problem=kur&algo=pareto-rwbs,generations:100&algo=selective-rwbs,generations:100") {
        assert_eq!(
            (run.evaluations, run.stop.as_str()),
            (25 + 99 * 5 + 2 * 100 * 10, "it ran all its generations")
        );
    }
}

#[test]
fn the_death_penalty_is_the_one_handling_that_fails_on_a_thin_crescent() {
    for handling in ["feasibility", "penalty", "repair", "death"] {
        let error = median_of("error", &format!("problem=g06&algo=rwbs,constraints:{handling}&runs=11"));
        assert_eq!(error < 69.6, handling != "death", "{handling}: {error}");
    }
}

#[test]
fn a_run_that_finds_nothing_feasible_says_so() {
    let run = &records("problem=g06&algo=rwbs,constraints:death&budget=50")[0];
    assert!(run.warning.as_ref().unwrap().starts_with("no feasible point") && run.metric("error").is_none());
}

#[test]
fn the_discrete_forms_pack_a_good_knapsack() {
    for algorithm in ["nnrwbs", "ehrwbs"] {
        assert!(
            median_of("error", &format!("problem=knapsack&algo={algorithm}&runs=11")) < 14.58,
            "{algorithm}"
        );
    }
}

#[test]
fn the_best_cost_never_rises() {
    for mut run in
        runs("problem=pressure-vessel&problem=g08&algo=nnrwbs,pop:3&algo=ehrwbs&budget=2000&runs=3")
    {
        let mut best = crate::evaluate::Fitness::WORST;
        while run.stop().is_none() {
            run.step();
            let cost = run.algorithm().recommend().fitness(0);
            assert!(cost <= best);
            best = cost;
        }
    }
}

fn story_after(steps: usize, link: &str) -> Story {
    let (mut run, mut story) = (runs(link).next().unwrap(), Story::new([0, 1]));
    (0..steps).for_each(|_| run.step());
    run.algorithm().explain(&mut story);
    story
}

#[test]
fn the_story_shows_the_real_mean_and_its_mirror_image() {
    let story = story_after(5, "problem=simple-multimodal&algo=rwbs");
    let marks = || story.phases.iter().flat_map(|phase| &phase.sketch.marks);
    let find =
        |label| marks().find(|mark: &&Mark| mark.label == label && mark.plane == Plane::Decision).unwrap();
    let members = find("Weights");
    for axis in 0..2 {
        let moment: f64 = members.points.column(axis).zip(&members.sizes).map(|(x, size)| x * size).sum();
        let [mean, best, image] =
            ["Weighted mean", "Best", "Mirror image"].map(|label| find(label).points.row(0)[axis]);
        assert_close(mean, moment / members.sizes.iter().sum::<f64>(), 1e-12, "mean");
        assert_close(image, 2.0 * best - mean, 1e-12, "image");
    }
}

#[test]
fn the_story_of_a_first_step_on_a_grid_has_every_phase() {
    let story = story_after(1, "problem=simple-multimodal,grid:0.25&algo=ehrwbs");
    let titles: Vec<&str> = story.phases.iter().map(|phase| phase.title.as_str()).collect();
    let expected = [
        "Begin a generation",
        "Add the corners",
        "Boost the weights",
        "Combine",
        "Reflect",
        "Move to allowed points",
        "Replace",
    ];
    assert_eq!(titles, expected);
}
