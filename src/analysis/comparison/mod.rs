//! Algorithms compared over problems, from run records alone.
//!
//! Nothing here refers to the catalog's entries, so it links no solver code. Records may come in any
//! number, so a comparison can be drawn while its runs are still going.

mod copies;
mod joining;
mod metrics;
mod options;
pub mod sample;
mod statistics;
pub mod timeline;

use std::collections::{BTreeMap, BTreeSet};

pub use joining::fit_beside;
pub use metrics::{is_bookkeeping, metric_id};
pub use options::{Centre, Correction, Front, Options, Test};
pub use sample::Sample;
pub use statistics::{Verdict, Versus};

use crate::catalog::Spec;
use crate::error::{Error, Result};
use crate::experiment::RunRecord;
use crate::experiment::listing::{Listed, Listing};

/// The metric of a file that does not name one. It joins each problem's usual metric.
pub const UNNAMED_METRIC: &str = "value";
/// The metric that stands in for `hv` where that is too costly, and the one that holds its error.
pub const ESTIMATE: &str = "hv-estimate";
pub const ESTIMATE_ERROR: &str = "hv-estimate-error";
/// Without a chosen metric, the first of these that a problem's runs have.
const USUAL_METRICS: [&str; 4] = ["igd", "hv", "error", "best"];

pub struct Comparison<'a> {
    /// In order of first appearance, as are the cases.
    pub algorithms: Vec<Contender>,
    pub cases: Vec<Case<'a>>,
    /// The algorithm that the others are tested against.
    pub control: usize,
    /// Every metric that some run has.
    pub metrics: BTreeSet<&'a str>,
    pub options: Options,
    pub listing: &'a Listing,
}

pub struct Contender {
    /// As the link writes it.
    pub spec: String,
    /// Its label, or its name with its parameters.
    pub name: String,
    /// An earlier algorithm with the very same runs.
    pub copy_of: Option<usize>,
}

/// A problem at one noise level: a row of the table.
pub struct Case<'a> {
    pub problem: String,
    pub noise: String,
    /// For people: the problem, and the noise where there is any.
    pub name: String,
    pub metric: String,
    /// One for each algorithm; it may be empty.
    pub samples: Vec<Sample<'a>>,
    /// An earlier case with the very same runs.
    pub copy_of: Option<usize>,
}

impl<'a> Comparison<'a> {
    /// `listing` gives names and the metrics' formulas; what it lacks is shown by its id.
    pub fn new(records: &[&'a RunRecord], listing: &'a Listing, options: Options) -> Self {
        let (mut algorithms, mut cases) = (Vec::new(), Vec::new());
        let (mut columns, mut rows) = (BTreeMap::new(), BTreeMap::new());
        let mut grid: Vec<Vec<Vec<&RunRecord>>> = Vec::new();
        let texts =
            BTreeSet::from_iter(records.iter().filter(|run| !is_imported(run)).map(|run| &run.algorithm));
        let with_edition =
            Spec::differ_in_edition(&Vec::from_iter(texts.into_iter().flat_map(|text| Spec::parse(text))));
        for &record in records {
            let row = *rows.entry((&record.problem, &record.noise)).or_insert(grid.len());
            grid.resize(grid.len().max(row + 1), Vec::new());
            let mut column_of = |name: String| {
                *columns.entry(name).or_insert_with_key(|name: &String| {
                    algorithms.push(Contender {
                        spec: record.algorithm.clone(),
                        name: name.clone(),
                        copy_of: None,
                    });
                    algorithms.len() - 1
                })
            };
            // A label joins settings that differ from problem to problem, but never two on the same case.
            let mut column = column_of(name_of(record, &record.algorithm, &listing.algorithms, with_edition));
            if grid[row]
                .get(column)
                .and_then(|runs| runs.first())
                .is_some_and(|run| run.algorithm != record.algorithm)
            {
                column = column_of(record.algorithm.clone());
            }
            grid[row].resize(algorithms.len(), Vec::new());
            grid[row][column].push(record);
        }
        for row in &mut grid {
            row.resize(algorithms.len(), Vec::new());
            cases.extend(Case::new(row, listing, &options, options.metric.as_deref()));
        }
        if metrics::needs_estimate(&cases) {
            for (case, row) in cases.iter_mut().zip(&grid).filter(|(case, _)| case.metric == "hv") {
                if let Some(estimated) = Case::new(row, listing, &options, Some(ESTIMATE)) {
                    *case = estimated;
                }
            }
        }
        let control =
            options.control.as_deref().and_then(|name| find_algorithm(&algorithms, name)).unwrap_or(0);
        let metrics = records.iter().flat_map(|run| run.metrics.keys()).map(String::as_str).collect();
        let mut comparison = Self { algorithms, cases, control, metrics, options, listing };
        comparison.mark_copies();
        comparison.test_against_control();
        comparison
    }

    /// By its text in the link, its name, or failing those its id.
    pub fn algorithm(&self, name: &str) -> Option<usize> {
        find_algorithm(&self.algorithms, name)
    }

    /// Refuses a metric or a control that was asked for and is not there.
    pub fn check_choices(&self) -> Result<()> {
        let Options { metric, control, .. } = &self.options;
        let serves =
            |case: &Case, metric: &str| case.metric == metric || (metric == "hv" && case.metric == ESTIMATE);
        if let Some(metric) =
            metric.as_ref().filter(|&metric| !self.cases.iter().any(|case| serves(case, metric)))
        {
            return Err(Error::unknown("metric", metric, self.metrics.iter().copied()));
        }
        match control.as_ref().filter(|control| self.algorithm(control).is_none()) {
            Some(control) => Err(Error::unknown(
                "control",
                control,
                self.algorithms.iter().map(|known| known.spec.as_str()),
            )),
            None => Ok(()),
        }
    }

    pub fn records(&self) -> impl Iterator<Item = &'a RunRecord> {
        self.cases.iter().flat_map(Case::records)
    }

    /// The metrics to offer: an unnamed one is no choice beside named ones, since it joins the usual one.
    pub fn metric_choices(&self) -> Vec<&'a str> {
        self.metrics
            .iter()
            .copied()
            .filter(|&id| id != ESTIMATE_ERROR && (id != UNNAMED_METRIC || self.metrics.len() == 1))
            .collect()
    }

    /// The imported fronts that belong on a case's chart, each with its place among them all. One that names no
    /// problem belongs to the first that has as many objectives.
    pub fn fronts_of(&self, case: &Case) -> impl Iterator<Item = (usize, &str, &Front)> {
        let has_objectives = |case: &&Case, count| {
            case.records().flat_map(|run| &run.solutions).any(|point| point.f.len() == count)
        };
        let belongs = move |front: &Front| {
            let first_fit = || {
                Some(&self.cases.iter().find(|case| has_objectives(case, front.points.columns()))?.problem)
            };
            front.problem.as_ref().or_else(first_fit) == Some(&case.problem)
        };
        let all = self.options.fronts.iter().enumerate();
        all.filter(move |(_, (_, front))| belongs(front))
            .map(|(index, (name, front))| (index, name.as_str(), front))
    }

    pub fn listed_metric(&self, id: &str) -> Option<&Listed> {
        self.listing.metrics.iter().find(|metric| metric.id == id)
    }

    pub fn metric_name(&self, id: &str) -> String {
        self.listed_metric(id).map_or(id, |metric| &metric.name).into()
    }

    /// The name of the metric that all cases share, if they do.
    pub fn shared_metric(&self) -> Option<String> {
        let first = &self.cases.first()?.metric;
        self.cases.iter().all(|case| case.metric == *first).then(|| self.metric_name(first))
    }
}

impl<'a> Case<'a> {
    fn new(
        runs: &[Vec<&'a RunRecord>],
        listing: &Listing,
        options: &Options,
        wanted: Option<&str>,
    ) -> Option<Self> {
        let all = || runs.iter().flatten();
        let first = *all().next()?;
        let usual = metrics::usual_metric(all().copied());
        let chosen = wanted.filter(|&id| all().any(|run| run.metrics.contains_key(id)));
        let metric = chosen.unwrap_or(usual);
        let problem = display_name(first, &first.problem, &listing.problems);
        let name = if is_noisy(first) { format!("{problem}, noise {}", first.noise) } else { problem };
        let assumed = (options.maximize || metric == "hv") && all().all(|run| is_given(run));
        let maximised = assumed || all().any(|run| is_maximised(run, metric));
        let sample = |runs: &Vec<&'a RunRecord>| {
            let mut measured = runs.clone();
            measured.retain(|run| metric == usual || run.metrics.contains_key(metric));
            let mut sample = Sample::new(&measured, metric, maximised, options.resolution);
            if runs.iter().any(|run| is_imported(run)) && sample.all_runs().next().is_none() {
                let own = metrics::usual_metric(runs.iter().copied());
                sample.other_metric = Some(if own == UNNAMED_METRIC { usual } else { own }.into());
            }
            sample
        };
        let samples = runs.iter().map(sample).collect();
        Some(Self {
            problem: first.problem.clone(),
            noise: first.noise.clone(),
            name,
            metric: metric.into(),
            samples,
            copy_of: None,
        })
    }

    pub fn records(&self) -> impl Iterator<Item = &'a RunRecord> {
        self.samples.iter().flat_map(Sample::all_runs)
    }

    /// Whether any run has a value of the metric. A measured problem without a reference point has none.
    fn is_scored(&self) -> bool {
        self.samples.iter().any(|sample| !sample.runs.is_empty())
    }

    /// The run whose front stands for an algorithm in the charts.
    pub fn shown_run(&self, algorithm: usize) -> Option<&'a RunRecord> {
        let sample = &self.samples[algorithm];
        if self.is_scored() { sample.median_run() } else { sample.finished_runs().next() }
    }

    /// Which run that is, for a title.
    pub fn shown_run_words(&self) -> &'static str {
        if self.is_scored() { "median run" } else { "first run" }
    }

    /// The problem's caveat, and why a hypervolume is missing.
    pub fn warnings(&self) -> impl Iterator<Item = &'a String> {
        let caveat = self.records().find_map(|run| run.reference.caveat.as_ref());
        let lacking =
            self.records().filter(|run| self.metric.starts_with("hv") && run.metric("hv").is_none());
        caveat.into_iter().chain(lacking.flat_map(|run| &run.reference.notes).next())
    }

    pub fn is_maximised(&self, metric: &str) -> bool {
        (metric == self.metric && self.samples.iter().any(|sample| sample.sign < 0.0))
            || self.records().any(|run| is_maximised(run, metric))
    }

    /// The case's metric if histories follow it, or else one that they do follow.
    pub fn followed_metric(&self) -> Option<&str> {
        let followed = &self.records().find_map(|run| run.history.first())?.metrics;
        [self.metric.as_str()].into_iter().chain(USUAL_METRICS).find(|id| followed.contains_key(*id))
    }
}

pub fn is_maximised(run: &RunRecord, metric: &str) -> bool {
    run.reference.maximised.iter().any(|id| id == metric)
}

pub fn is_noisy(run: &RunRecord) -> bool {
    !run.noise.is_empty() && run.noise.parse() != Ok(0.0)
}

/// Another tool's runs have no digest, and their names are never read as specs.
pub fn is_imported(run: &RunRecord) -> bool {
    run.digest.is_empty()
}

/// Imported values, which were not scored here from fronts.
pub fn is_given(run: &RunRecord) -> bool {
    is_imported(run) && run.solutions.is_empty()
}

pub fn display_name(run: &RunRecord, text: &str, known: &[Listed]) -> String {
    name_of(run, text, known, false)
}

fn name_of(run: &RunRecord, text: &str, known: &[Listed], with_edition: bool) -> String {
    let Some(spec) = Spec::parse(text).ok().filter(|_| !is_imported(run)) else { return text.into() };
    match (spec.label(), known.iter().find(|entry| entry.id == spec.id)) {
        (Some(label), _) => label.into(),
        (None, Some(entry)) => spec
            .shown_values(with_edition)
            .fold(entry.name.clone(), |name, (key, value)| format!("{name} {key}:{value}")),
        (None, None) => text.into(),
    }
}

fn find_algorithm(algorithms: &[Contender], name: &str) -> Option<usize> {
    let find = |matches: &dyn Fn(&Contender) -> bool| algorithms.iter().position(matches);
    find(&|algorithm| algorithm.spec.eq_ignore_ascii_case(name))
        .or_else(|| find(&|algorithm| algorithm.name.eq_ignore_ascii_case(name)))
        .or_else(|| find(&|algorithm| id_of(&algorithm.spec).eq_ignore_ascii_case(name)))
}

/// The id in the text of a problem or an algorithm.
pub fn id_of(spec: &str) -> &str {
    spec.split(',').next().unwrap_or_default()
}
