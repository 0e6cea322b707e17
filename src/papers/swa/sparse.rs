//! The journal's first experiment: how many true zeros are found, by the sparsity of the fit.

use super::{about, journal};
use crate::analysis::comparison::id_of;
use crate::experiment::Run;
use crate::experiment::job::{Form, JobGroup, Readings};
use crate::papers::{Published, Study, StudyResults};
use crate::problem::regression::{COEFFICIENTS, is_zero};
use crate::report::chart::{Axis, Figure, Geometry, Ink, Layer};
use crate::report::{Cell, Table, counted};

const TABLES: Published = Published(include_str!("sparse.csv"));
const STREAMS: u64 = 50;
const PRESETS: [(&str, &str); 2] = [("swa", "SWA"), ("swa-tuned", "SWA, tuned (ours)")];

pub const STUDY: Study = Study {
    about: about(
        "swa-sparse",
        "SWA on sparse regression",
        "Do SWA's fits have more of the true zeros than those of the Lasso and of half thresholding? Each run has a data set of its own.",
        journal!("Tables I and II and Figures 3 and 4"),
    ),
    jobs: |form| PENALTIES.iter().flat_map(|penalty| penalty.jobs(form)).collect(),
    report: |results, report| {
        for penalty in &PENALTIES {
            let fits = penalty.fits(results);
            report.table(penalty.table(&fits));
            report.figure(penalty.figure(&fits));
        }
    },
};

pub const READINGS: Study = Study {
    about: about(
        "swa-sparse-readings",
        "SWA on sparse regression, under other readings",
        "Do SWA's fits have zeros with other weights, or with the direct searches that the paper allows in place of its kernel estimate?",
        journal!("Tables I and II"),
    ),
    jobs: |form| {
        let algorithms =
            OTHER_READINGS.map(|(options, _)| format!("algo=swa,pop:{STREAMS},lowest:on{options}")).join("&");
        let group = |penalty: &Penalty, data| {
            penalty.group(data, &format!("{algorithms}&budget={}", penalty.budget()))
        };
        PENALTIES
            .iter()
            .flat_map(|penalty| (1..=form.runs(10, 100)).map(move |data| group(penalty, data)))
            .collect()
    },
    report: |results, report| {
        PENALTIES.iter().for_each(|penalty| report.table(penalty.table_of_readings(results)))
    },
};

const OTHER_READINGS: [(&str, &str); 6] = [
    ("", "Kernel estimate"),
    (",scale:10000", "Weights that sum to 10,000"),
    (",weights:reciprocal", "Reciprocal weights"),
    (",search:hooke-jeeves", "Hooke-Jeeves"),
    (",search:powell", "Powell"),
    (",search:hooke-jeeves,gradients:off", "Hooke-Jeeves, with no gradients"),
];

struct Penalty {
    id: &'static str,
    name: &'static str,
    fluxions: u64,
    /// The id and name of the classical solver.
    rival: (&'static str, &'static str),
}

const PENALTIES: [Penalty; 2] = [
    Penalty { id: "half", name: "l1/2", fluxions: 30, rival: ("half-thresholding", "Half thresholding") },
    Penalty { id: "l1", name: "l1", fluxions: 50, rival: ("lasso", "Lasso") },
];

/// One recommended solution.
struct Fit<'a> {
    algorithm: &'a str,
    spec: &'a str,
    data_set: u64,
    objectives: [f64; 2],
    non_zeros: usize,
    correct_zeros: f64,
}

fn note_fits(run: &mut Run, readings: &mut Readings) {
    run.finish();
    let truth = run.setup.instance.problem.extras().true_solution().unwrap_or_default();
    let solutions = run.solutions();
    for (x, f) in solutions.x.rows().zip(solutions.truth.rows()) {
        let non_zeros = x.iter().filter(|&&x| !is_zero(x)).count();
        let correct_zeros = x.iter().zip(&truth).filter(|&(&x, &truth)| is_zero(x) && truth == 0.0).count();
        readings.add("fits", [f[0], f[1], non_zeros as f64, correct_zeros as f64]);
    }
}

impl Penalty {
    fn jobs(&self, form: Form) -> impl Iterator<Item = JobGroup> {
        let presets = PRESETS.map(|(id, _)| format!("algo={id},pop:{STREAMS},lowest:on")).join("&");
        let algorithms =
            [format!("{presets}&budget={}", self.budget()), format!("algo={},fits:bic", self.rival.0)];
        (1..=form.runs(30, 100))
            .flat_map(move |data| algorithms.each_ref().map(|algorithms| self.group(data, algorithms)))
    }

    fn budget(&self) -> u64 {
        STREAMS * (self.fluxions + 1)
    }

    fn group(&self, data: u64, algorithms: &str) -> JobGroup {
        let problem = format!("sparse-regression,m:2,penalty:{},data:{data}", self.id);
        let link = format!("problem={problem}&{algorithms}&cost=paper&seed={data}");
        JobGroup::watch(self.id, link, note_fits).with_metrics(&["can"])
    }

    fn table_of_readings(&self, results: &StudyResults) -> Table {
        let title = format!("The {} penalty: shares of SWA's final fits", self.name);
        let mut table =
            Table::new(title, &["Reading"], &["With a zero", "With at most 3 non-zeros", "Published"]);
        let published = (1..=3).filter_map(|deg| {
            TABLES.number("share", &[("penalty", self.id), ("algorithm", "swa"), ("deg", &deg.to_string())])
        });
        let (fits, published) = (self.fits(results), published.sum::<f64>());
        for (options, name) in OTHER_READINGS {
            let own = fits.iter().filter(|fit| fit.spec.ends_with(&format!("lowest:on{options}")));
            let sizes = Vec::from_iter(own.map(|fit| fit.non_zeros));
            let share = |most| sizes.iter().filter(|&&size| size <= most).count() as f64 / sizes.len() as f64;
            if !sizes.is_empty() {
                table.row([name.into(), share(COEFFICIENTS - 1).into(), share(3).into(), published.into()]);
            }
        }
        table.note("The true model has 3 non-zeros. Published is the paper's share of fits with at most 3.");
        table
    }

    fn fits<'a>(&self, results: &StudyResults<'a>) -> Vec<Fit<'a>> {
        let mut fits = Vec::new();
        for (record, readings) in results.watched(self.id) {
            fits.extend(readings.list("fits").as_chunks().0.iter().map(
                |&[error, penalty, non_zeros, correct_zeros]| Fit {
                    algorithm: id_of(&record.algorithm),
                    spec: &record.algorithm,
                    data_set: record.seed,
                    objectives: [error, penalty],
                    non_zeros: non_zeros as usize,
                    correct_zeros,
                },
            ));
        }
        fits
    }

    fn table(&self, fits: &[Fit]) -> Table {
        let data_sets = fits.chunk_by(|a, b| a.data_set == b.data_set).count();
        let title = format!("The {} penalty on {}", self.name, counted(data_sets, "data set"));
        let values = ["Share", "Published share", "CAN", "Published CAN", "Lost"];
        let mut table = Table::new(title, &["Algorithm", "Deg"], &values);
        let sizes =
            PRESETS.into_iter().flat_map(|preset| (0..=COEFFICIENTS).map(move |size| (preset, Some(size))));
        for ((id, name), size) in [(self.rival, None)].into_iter().chain(sizes) {
            let all = fits.iter().filter(|fit| fit.algorithm == id);
            let group = all.clone().filter(|fit| size.is_none_or(|size| fit.non_zeros == size));
            let count = group.clone().count() as f64;
            let mean =
                |value: fn(&Fit) -> f64| (count > 0.0).then(|| group.clone().map(value).sum::<f64>() / count);
            let deg = size.map_or("any".into(), |size| size.to_string());
            let theirs = if size.is_some() { "swa" } else { id };
            let published =
                |column| TABLES.number(column, &[("penalty", self.id), ("algorithm", theirs), ("deg", &deg)]);
            let total = all.count() as f64;
            if count > 0.0 || (total > 0.0 && published("can").is_some()) {
                let lost = mean(|fit| (COEFFICIENTS - fit.non_zeros) as f64 - fit.correct_zeros);
                let numbers = [
                    Some(count / total),
                    published("share"),
                    mean(|fit| fit.correct_zeros),
                    published("can"),
                    lost,
                ];
                table.row([name, &deg].map(Cell::text).into_iter().chain(numbers.map(Cell::number)));
            }
        }
        table.note("Deg counts a fit's non-zero coefficients, CAN how many of the 5 true zeros it has, and Lost how many of the 3 true non-zeros it lacks.");
        table.note("SWA's fits are its 50 lowest locations, counted with cost=paper. The paper gives no lambda for the classical solver; ours is the best of 30 by the Bayesian information criterion.");
        table
    }

    fn figure(&self, fits: &[Fit]) -> Figure {
        let title = format!("The {} penalty: final fits on the first data set", self.name);
        let mut figure = Figure::new(title, Axis::linear("Squared error"), Axis::linear("Penalty"));
        let mut add = |label: String, ink, wanted: &dyn Fn(&Fit) -> bool| {
            let points = fits.iter().filter(|fit| fit.data_set == 1 && wanted(fit)).map(|fit| fit.objectives);
            let layer = Layer::new(Geometry::Markers, ink, points).label(label);
            figure.layers.extend(Some(layer).filter(|layer| !layer.points.is_empty()));
        };
        add("SWA as printed".into(), Ink::Muted, &|fit| fit.algorithm == "swa");
        for (index, (label, sizes)) in
            [("0 or 1", 0..=1), ("2", 2..=2), ("3", 3..=3), ("4 or more", 4..=COEFFICIENTS)]
                .into_iter()
                .enumerate()
        {
            add(format!("Tuned, Deg {label}"), Ink::Series(index), &|fit| {
                fit.algorithm == "swa-tuned" && sizes.contains(&fit.non_zeros)
            });
        }
        add(self.rival.1.into(), Ink::Text, &|fit| fit.algorithm == self.rival.0);
        figure
    }
}
