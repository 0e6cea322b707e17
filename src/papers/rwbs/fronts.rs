//! Figures 15 to 21. The paper shows one run of each; here many are scored, and the median one is drawn.

use super::maps::{self, Map};
use super::{about, source};
use crate::analysis::comparison::{Case, Comparison, Options};
use crate::experiment::RunRecord;
use crate::experiment::job::{Form, JobGroup, Readings};
use crate::experiment::record::Solution;
use crate::math::{Rng, Stream};
use crate::papers::{Study, StudyResults};
use crate::report::chart::{Axis, Figure, Geometry, Ink, Layer, Point};
use crate::report::{Report, Table};

pub const STUDY: Study = Study {
    about: about(
        "rwbs-pareto",
        "Pareto-RWBS against NSGA-II",
        "Pareto-RWBS and NSGA-II on four small problems, beside our selective form of RWBS and random search.",
        source!("Figures 15 to 21"),
    ),
    jobs,
    report,
};

struct Recipe {
    name: &'static str,
    problem: &'static str,
    size: u64,
    boosts: u64,
    /// The paper's numbers for the objective space and the decision space.
    figures: (Option<u32>, Option<u32>),
}

const KURSAWE: Recipe =
    Recipe { name: "KUR", problem: "kur,n:2", size: 25, boosts: 10, figures: (Some(16), Some(17)) };
const MULTIMODAL: Recipe =
    Recipe { name: "Multimodal", problem: "deb-multimodal", figures: (Some(18), Some(19)), ..KURSAWE };
const DISCONTINUOUS: Recipe = Recipe {
    name: "Discontinuous",
    problem: "deb-discontinuous",
    size: 50,
    boosts: 20,
    figures: (Some(20), Some(21)),
};
const RECIPES: [Recipe; 5] = [
    Recipe { name: "SCH", problem: "sch,lo:-1,hi:1", figures: (Some(15), None), ..KURSAWE },
    // The paper's box cuts off half the front, so the usual one is scored too.
    Recipe { name: "SCH, usual box", problem: "sch", figures: (None, None), ..KURSAWE },
    KURSAWE,
    MULTIMODAL,
    DISCONTINUOUS,
];

const GENERATIONS: u64 = 100;
const NSGA2: &str = "nsga2,pop:30,eta-c:20";
const RUNS: &str = "runs";
const DRAWN: [&str; 3] = ["Pareto-RWBS", "NSGA-II at 1500", "Selective RWBS"];
const CLOUD_POINTS: usize = 3_000;
/// The ranges of x1 that make the discontinuous front.
const PIECES: [(f64, f64); 4] = [(0.0, 0.0831), (0.2524, 0.3206), (0.5122, 0.5684), (0.7659, 0.8176)];
const NEAR: f64 = 0.01;
/// The product of the multimodal problem's objectives on its false front.
const FALSE_FRONT: f64 = 1.2;

fn jobs(form: Form) -> Vec<JobGroup> {
    let mut groups = Vec::new();
    for Recipe { problem, size, boosts, figures, .. } in RECIPES {
        let budget = size + (GENERATIONS - 1) * size / 5 + 2 * GENERATIONS * boosts;
        for (algorithm, label, budget) in [
            (format!("pareto-rwbs,pop:{size},boosts:{boosts}"), DRAWN[0], budget),
            (NSGA2.into(), DRAWN[1], 1_500),
            (NSGA2.into(), "NSGA-II", budget),
            (format!("selective-rwbs,pop:{size},boosts:{boosts}"), DRAWN[2], budget),
            (format!("random,pop:{size}"), "Random search", budget),
        ] {
            let link = format!(
                "problem={problem}&algo={algorithm},label:{label}&budget={budget}&runs={}",
                form.runs(11, 100)
            );
            groups.push(JobGroup::runs(RUNS, link).with_metrics(&["igd-scaled"]).with_solutions());
        }
        groups.extend(figures.0.map(|_| cloud(problem)));
        groups.extend(figures.1.map(|_| maps::group(problem)));
    }
    groups
}

/// The objectives of uniform points, and the true front.
fn cloud(problem: &'static str) -> JobGroup {
    JobGroup::compute(problem, 1, move |_, readings| {
        let (instance, mut rng) = (maps::instance(problem)?, Rng::new(1, Stream::Problem));
        let mut x = instance.definition.space.lower().to_vec();
        for _ in 0..CLOUD_POINTS {
            instance.definition.space.sample(&mut x, &mut rng);
            readings.add("cloud", instance.outputs(&x));
        }
        readings
            .add("front", instance.problem.front().iter().flat_map(|front| front.values().iter().copied()));
        Ok(())
    })
}

fn report(results: &StudyResults, report: &mut Report) {
    let comparison =
        results.comparison(RUNS, Options { metric: Some("igd-scaled".into()), ..Options::default() });
    let mut table = comparison.table();
    table.note("The paper gives NSGA-II 1,500 evaluations. The other columns have what Pareto-RWBS uses in 100 generations: 2,520, or 5,040 on the discontinuous problem. The paper prints no figures to set beside these.");
    report.table(table);
    report.table(regions_found(&comparison));
    for recipe in RECIPES {
        let Some(case) = case_of(&comparison, &recipe) else { continue };
        if let (Some(number), Some((_, backdrop))) =
            (recipe.figures.0, results.computed(recipe.problem).first())
        {
            let found = median_runs(&comparison, case, |solution| [solution.f[0].0, solution.f[1].0]);
            let whole = objective_space(
                format!("Figure {number}: {}, objective space", recipe.name),
                backdrop,
                found,
            );
            let close_up =
                (recipe.problem == KURSAWE.problem).then(|| close_up(&whole, (-10.2, -6.8), (-8.5, 1.0)));
            [whole].into_iter().chain(close_up).for_each(|figure| report.figure(figure));
        }
        if let (Some(number), Some(map)) = (recipe.figures.1, Map::of(results, recipe.problem)) {
            let mut figure = map.figure(format!("Figure {number}: {}, decision space", recipe.name));
            figure.layers.push(map.contours(0, Ink::Text).label("Contours of f1"));
            figure.layers.push(map.contours(1, Ink::Series(4)).label("Contours of f2"));
            figure
                .layers
                .extend(median_runs(&comparison, case, |solution| [solution.x[0].0, solution.x[1].0]));
            report.figure(figure);
        }
    }
}

fn case_of<'a, 'b>(comparison: &'b Comparison<'a>, recipe: &Recipe) -> Option<&'b Case<'a>> {
    comparison.cases.iter().find(|case| case.problem == recipe.problem)
}

fn median_runs(comparison: &Comparison, case: &Case, place: fn(&Solution) -> Point) -> Vec<Layer> {
    let layer = |(series, name)| {
        let run = case.samples[comparison.algorithm(name)?].median_run()?;
        Some(Layer::new(Geometry::Markers, Ink::Series(series), run.solutions.iter().map(place)).label(name))
    };
    // Reversed, so that the paper's own method is on top.
    DRAWN.into_iter().enumerate().rev().filter_map(layer).collect()
}

fn objective_space(title: String, backdrop: &Readings, found: Vec<Layer>) -> Figure {
    let mut figure = Figure::new(title, Axis::linear("f1"), Axis::linear("f2"));
    let dots = |name, ink| Layer::new(Geometry::Markers, ink, backdrop.points(name)).size(0.9);
    figure.layers.push(dots("cloud", Ink::Muted).opacity(0.4).label("Random points"));
    figure.layers.push(dots("front", Ink::Text).label("True front"));
    figure.layers.extend(found);
    figure
}

fn close_up(whole: &Figure, across: (f64, f64), up: (f64, f64)) -> Figure {
    let mut figure = whole.clone();
    figure.title.push_str(", close up");
    (figure.x.range, figure.y.range) = (Some(across), Some(up));
    for layer in &mut figure.layers {
        layer.points.retain(|[x, y]| (across.0..=across.1).contains(x) && (up.0..=up.1).contains(y));
    }
    figure
}

fn passes_the_false_front(run: &RunRecord) -> bool {
    run.solutions.iter().any(|solution| solution.f[0].0 * solution.f[1].0 < FALSE_FRONT - NEAR)
}

/// `height` is how far above the front, in the second variable, a point may lie.
fn has_every_piece(run: &RunRecord, height: f64) -> bool {
    PIECES.iter().all(|(start, end)| {
        run.solutions.iter().any(|solution| {
            (start - NEAR..=end + NEAR).contains(&solution.x[0].0) && solution.x[1].0 <= height
        })
    })
}

fn regions_found(comparison: &Comparison) -> Table {
    let names: Vec<&str> = comparison.algorithms.iter().map(|algorithm| algorithm.name.as_str()).collect();
    let mut table = Table::new("Runs that find the hard regions", &["Region"], &names);
    for (region, recipe, finds) in [
        ("The narrow valley", MULTIMODAL, passes_the_false_front as fn(&RunRecord) -> bool),
        ("All four pieces, near the front", DISCONTINUOUS, |run| has_every_piece(run, NEAR)),
        ("All four pieces, at any distance", DISCONTINUOUS, |run| has_every_piece(run, f64::INFINITY)),
    ] {
        let Some(case) = case_of(comparison, &recipe) else { continue };
        let counts = case.samples.iter().map(|sample| {
            format!("{} of {}", sample.runs.iter().filter(|run| finds(run)).count(), sample.runs.len()).into()
        });
        table.row([region.into()].into_iter().chain(counts));
    }
    table.note(format!("A run is in the valley when a point lies below the false front, and on a piece when a point is within {NEAR} of it in the first variable. Near the front, the second is within {NEAR} too."));
    table
}
