//! One round of selection under noise, and what a model makes of it: Figs 4 to 6.

use std::ops::RangeInclusive;

use super::{about, source};
use crate::algorithm::operator::crowding::CrowdedSurvival;
use crate::algorithm::{Sampler, Task};
use crate::analysis::stats::mean;
use crate::catalog::Spec;
use crate::error::Result;
use crate::evaluate::Population;
use crate::evaluate::sorting::first_front;
use crate::experiment::job::{JobGroup, Readings};
use crate::math::{Matrix, Rng, Stream, square};
use crate::papers::{Study, StudyResults};
use crate::problem::Instance;
use crate::report::chart::{Axis, Figure, Geometry, Ink, Layer};
use crate::report::{Cell, Report, Table};

const JOBS: &str = "trials";
const SELECTED: &str = "Selected";
const MODEL: &str = "One segment";
const SAMPLES: usize = 100;
/// Points along a side of the grid, and how many of the grid are selected.
const GRID: usize = 51;
const GRID_NOISES: [f64; 3] = [0.0, 0.1, 0.2];
const RANDOM_POINTS: usize = 500;
const SAMPLER_NOISES: [f64; 2] = [0.1, 0.2];
const SIZES: RangeInclusive<usize> = 2..=30;
const TABLE_SIZES: [usize; 3] = [2, 5, 30];
/// The paper's text can mean one PCA or RM-MEDA's five clusters, so both are shown.
const RIVAL_SAMPLERS: [(&str, Sampler); 4] = [
    (MODEL, Sampler::Model(1)),
    ("Five segments", Sampler::Model(5)),
    ("UMDA", Sampler::Marginals),
    ("SBX", Sampler::Crossover),
];

pub const SELECTION: Study = Study {
    about: about(
        "rm-selection",
        "What noise does to selection, and to a model of it",
        "The best 51 points of a 51 by 51 grid on F1-F4, and one segment fitted to them. In the paper's figures the points scatter as noise grows, and the segment stays near the Pareto set on F1 and F2 only.",
        source!("Figs 4 and 5"),
    ),
    jobs: |form| vec![trials(&GRID_NOISES, form.runs(5, 30), select_from_grid)],
    report: report_grids,
};

pub const SAMPLERS: Study = Study {
    about: about(
        "rm-samplers",
        "The regularity model, UMDA and SBX as de-noisers",
        "How near to the Pareto set new points lie when made from the non-dominated of 500 noisy random ones. In the paper's figure, only the model's are nearer than those on all of F1-F4, from five variables on.",
        source!("Fig. 6"),
    ),
    jobs: |form| vec![trials(&SAMPLER_NOISES, form.runs(5, 30), sample_at_every_size)],
    report: report_samplers,
};

/// One of F1 to F4 at one noise level.
#[derive(Clone, Copy)]
struct Setting {
    problem: u64,
    noise: f64,
}

impl Setting {
    fn of_job(job: u64, noises: &[f64]) -> Self {
        let levels = noises.len() as u64;
        Self { problem: 1 + job / levels, noise: noises[(job % levels) as usize] }
    }

    fn name(self) -> String {
        format!("F{}, noise {}", self.problem, self.noise)
    }

    fn instance(self, variables: usize) -> Result<Instance> {
        Instance::from_spec(&Spec::parse(&format!("rm-f{},n:{variables}", self.problem))?, None, None)
    }

    /// The value that every variable but the first has on the Pareto set.
    fn best(self) -> f64 {
        if self.problem <= 2 { 0.5 } else { 0.0 }
    }

    fn observe(self, instance: &Instance, points: &mut Population, rng: &mut Rng) {
        for (x, f) in points.x.rows().zip(points.f.rows_mut()) {
            instance.problem.evaluate(x, f);
            f.iter_mut().for_each(|value| *value += self.noise * rng.normal());
        }
    }

    fn mean_distance_to_pareto_set(self, points: &Matrix) -> f64 {
        let distance = |x: &[f64]| x[1..].iter().map(|value| square(value - self.best())).sum::<f64>().sqrt();
        points.rows().map(distance).sum::<f64>() / points.len() as f64
    }
}

/// A job for each setting, which repeats `trial` with the seeds from 1.
fn trials(
    noises: &'static [f64],
    count: u64,
    trial: fn(Setting, &mut Rng, &mut Readings) -> Result<()>,
) -> JobGroup {
    JobGroup::compute(JOBS, 4 * noises.len() as u64, move |job, readings| {
        let setting = Setting::of_job(job, noises);
        (1..=count).try_for_each(|seed| trial(setting, &mut Rng::new(seed, Stream::Algorithm), readings))
    })
}

fn select_from_grid(setting: Setting, rng: &mut Rng, readings: &mut Readings) -> Result<()> {
    let instance = setting.instance(2)?;
    let task = Task::new(&instance.definition, 1);
    let mut grid = task.empty_population();
    for index in 0..GRID * GRID {
        grid.push_unevaluated(&[index / GRID, index % GRID].map(|step| step as f64 / (GRID - 1) as f64));
    }
    setting.observe(&instance, &mut grid, rng);
    let selected = grid.x.select(CrowdedSurvival::default().select(&grid, GRID));
    let model = Sampler::Model(1).sample(&selected, SAMPLES, &task, rng)?;
    for (name, points) in [(SELECTED, selected), (MODEL, model)] {
        if readings.first(name).is_none() {
            readings.add(&drawing_of(name), points.values().iter().copied());
        }
        readings.add(name, [setting.mean_distance_to_pareto_set(&points)]);
    }
    Ok(())
}

fn drawing_of(name: &str) -> String {
    format!("{name}: points")
}

fn report_grids(results: &StudyResults, report: &mut Report) {
    let mut table = Table::new("Mean distance to the Pareto set", &["Problem"], &[SELECTED, MODEL]);
    for (job, readings) in results.computed(JOBS) {
        let setting = Setting::of_job(job, &GRID_NOISES);
        let distances = [SELECTED, MODEL].map(|name| Cell::number(mean(&readings.list(name))));
        table.row([Cell::text(setting.name())].into_iter().chain(distances));
        let axis = |label| Axis::linear(label).range(-0.05, 1.05);
        let mut figure = Figure::new(format!("{}: first trial", setting.name()), axis("x1"), axis("x2"));
        figure.layers = vec![
            Layer::new(Geometry::Path, Ink::Muted, [0.0, 1.0].map(|x| [x, setting.best()]))
                .label("Pareto set"),
            Layer::new(Geometry::Markers, Ink::Series(0), readings.points(&drawing_of(SELECTED)))
                .label(SELECTED),
            Layer::new(Geometry::Path, Ink::Series(1), readings.points(&drawing_of(MODEL)))
                .size(2.5)
                .label(MODEL),
        ];
        report.figure(figure);
    }
    report.table(table);
}

fn sample_at_every_size(setting: Setting, rng: &mut Rng, readings: &mut Readings) -> Result<()> {
    for variables in SIZES {
        let instance = setting.instance(variables)?;
        let task = Task::new(&instance.definition, 1);
        let mut points = task.empty_population();
        points.push_uniform(RANDOM_POINTS, &task.space, rng);
        setting.observe(&instance, &mut points, rng);
        let selected = points.x.select(&first_front(&points.f, &points.violation));
        readings.add(&at_size(SELECTED, variables), [setting.mean_distance_to_pareto_set(&selected)]);
        for (name, sampler) in RIVAL_SAMPLERS {
            let samples = sampler.sample(&selected, SAMPLES, &task, rng)?;
            readings.add(&at_size(name, variables), [setting.mean_distance_to_pareto_set(&samples)]);
        }
    }
    Ok(())
}

fn at_size(name: &str, variables: usize) -> String {
    format!("{name}: {variables}")
}

fn report_samplers(results: &StudyResults, report: &mut Report) {
    let names: Vec<&str> = [SELECTED].into_iter().chain(RIVAL_SAMPLERS.map(|(name, _)| name)).collect();
    let title = "Mean distance to the Pareto set";
    let mut table = Table::new(title, &["Problem", "Variables"], &names);
    for (job, readings) in results.computed(JOBS) {
        let setting = Setting::of_job(job, &SAMPLER_NOISES);
        let distance = |name, variables| mean(&readings.list(&at_size(name, variables)));
        let mut figure = Figure::new(setting.name(), Axis::linear("Variables"), Axis::linear(title));
        for (index, &name) in names.iter().enumerate() {
            let curve = SIZES.filter_map(|variables| Some([variables as f64, distance(name, variables)?]));
            figure.layers.push(Layer::new(Geometry::Curve, Ink::Series(index), curve).label(name));
        }
        report.figure(figure);
        for variables in TABLE_SIZES {
            let labels = [setting.name(), variables.to_string()].map(Cell::text);
            table.row(labels.into_iter().chain(names.iter().map(|name| distance(name, variables).into())));
        }
    }
    report.table(table);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    fn after_ten(
        trial: fn(Setting, &mut Rng, &mut Readings) -> Result<()>,
        problem: u64,
        noise: f64,
    ) -> Readings {
        let mut readings = Readings::default();
        seeded(10).for_each(|mut rng| trial(Setting { problem, noise }, &mut rng, &mut readings).unwrap());
        readings
    }

    #[test]
    fn without_noise_the_selected_grid_points_are_the_pareto_set() {
        for problem in 1..=4 {
            let readings = after_ten(select_from_grid, problem, 0.0);
            assert_eq!([SELECTED, MODEL].map(|name| mean(&readings.list(name))), [Some(0.0); 2]);
        }
    }

    #[test]
    fn only_the_model_halves_the_distance_on_a_symmetric_problem() {
        let readings = after_ten(sample_at_every_size, 1, 0.1);
        let distance = |name| mean(&readings.list(&at_size(name, 30))).unwrap();
        assert!(distance(MODEL) < 0.5 * distance(SELECTED));
        assert!(distance("UMDA").min(distance("SBX")) > 0.9 * distance(SELECTED));
    }
}
