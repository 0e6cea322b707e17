//! The tables and figures of a result that a host holds.

use super::run::json;
use crate::analysis::ResultStore;
use crate::analysis::comparison::{Comparison, Options};
use crate::analysis::import::read_saved;
use crate::analysis::saved_table::{SavedTable, WithTable};
use crate::catalog::Spec;
use crate::error::{Error, Result};
use crate::experiment::job::JobList;
use crate::experiment::listing::Listing;
use crate::experiment::record::UNFINISHED;
use crate::experiment::{Experiment, Link, Outcome, check_control};
use crate::report::chart::svg;
use crate::report::files::figure_file_name;
use crate::report::{Format, Report};

pub fn format_named(name: &str) -> Result<Format> {
    let formats = [
        ("text", Format::Text),
        ("markdown", Format::Markdown),
        ("csv", Format::Csv),
        ("latex", Format::Latex),
    ];
    let known = formats.iter().find(|(id, _)| *id == name).map(|&(_, format)| format);
    known.ok_or_else(|| Error::unknown("format", name, formats.map(|(id, _)| id)))
}

/// A result with the choices that shape its table.
pub struct HostedResult {
    outcome: Outcome,
    link: Link,
}

impl HostedResult {
    /// Takes the result's JSON, and link keys such as `metric` with their values.
    pub fn new(result: &str, choices: &[(String, String)]) -> Result<Self> {
        let outcome: Outcome = read_saved(result)?;
        let mut link = Link::parse(&outcome.experiment)?;
        choices.iter().try_for_each(|(key, text)| link.set(key, text))?;
        if link.runs > 1 {
            link.view.set("view", "compare");
        }
        let options = Options::of_link(&link)?;
        let metrics = || outcome.runs.iter().flat_map(|run| run.metrics.keys().map(String::as_str));
        if let Some(metric) = options.metric.filter(|metric| metrics().all(|known| known != metric)) {
            return Err(Error::unknown("metric", &metric, metrics()));
        }
        let algorithms = outcome.runs.iter().map(|run| Spec::parse(&run.algorithm));
        check_control(options.control.as_deref(), &algorithms.collect::<Result<Vec<_>>>()?)?;
        Ok(Self { outcome, link })
    }

    /// A run that was stopped would distort the statistics of those that finished.
    fn report(&self) -> Result<Report> {
        let all = Vec::from_iter(&self.outcome.runs);
        let finished = Vec::from_iter(all.iter().copied().filter(|run| run.stop != UNFINISHED));
        let runs = if finished.is_empty() { all } else { finished };
        let mut report =
            Comparison::new(&runs, &Listing::of_catalog(), Options::of_link(&self.link)?).report();
        // A link that needs the host's problem or algorithm cannot be opened again, and gets no answer.
        if let Ok(experiment) = Experiment::new(self.link.clone()) {
            let mut store = ResultStore::new(JobList::of_experiment(experiment).into())?;
            store.add_runs(self.outcome.runs.clone())?;
            store.answer().iter().for_each(|answer| answer.lead(&mut report));
        }
        Ok(report)
    }

    /// The tables and their remarks, in each of the named formats.
    pub fn tables(&self, formats: &[String]) -> Result<Vec<String>> {
        let report = self.report()?;
        formats.iter().map(|name| Ok(report.write(format_named(name)?))).collect()
    }

    /// Each figure's title, SVG and file name. `with_link` prints the version and link under each.
    pub fn figures(&self, with_link: bool) -> Result<Vec<(String, String, String)>> {
        let report = self.report()?;
        let source = report.source();
        let figures = report.figures().enumerate().map(|(index, figure)| {
            let svg = svg::render_with_footer(figure, &source, if with_link { &source } else { "" });
            (figure.title.clone(), svg, figure_file_name(index, figure))
        });
        Ok(figures.collect())
    }

    /// The file that the page and `evoscope compare` open as this table.
    pub fn saved(&self) -> String {
        json(&WithTable { result: &self.outcome, table: SavedTable::of_link(&self.link) })
    }
}
