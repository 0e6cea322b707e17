//! A comparison as a whole report, and as files.

use super::ioh;
use crate::analysis::comparison::{Case, Comparison, is_given};
use crate::report::chart::Figure;
use crate::report::files::File;
use crate::report::{Block, Report, csv};

/// With more, a column or a curve for each algorithm cannot be read.
const MOST_COLUMNS: usize = 12;
/// The most figures of one kind.
const MOST_FIGURES: usize = 60;
/// The same for the kinds that have a figure for each algorithm in each row.
const MOST_PANELS: usize = 120;

impl Comparison<'_> {
    fn empty_report(&self) -> Report {
        Report::new(
            "",
            self.options.link.as_ref().map_or(String::new(), |link| format!("#{}", link.fragment())),
        )
    }

    /// The overview and its remarks.
    pub fn brief_report(&self) -> Report {
        let mut report = self.empty_report();
        if self.cells().any(|(_, _, sample)| sample.runs.len() > 1) {
            report.blocks.extend(self.headline().map(Block::Text));
        }
        report.table(self.overview());
        self.options.target.inspect(|&target| report.table(self.target_table(target)));
        self.remarks().into_iter().chain(self.definitions()).for_each(|sentence| report.say(sentence));
        report
    }

    /// Every table and figure that the runs allow.
    pub fn report(&self) -> Report {
        let mut report = self.empty_report();
        let few = self.algorithms.len() <= MOST_COLUMNS;
        report.blocks.extend(self.headline().map(Block::Text));
        // With many algorithms the table is long, and the heat maps are the way to read it.
        if !few {
            section(&mut report, "Swept parameters", &mut self.heat_maps().into_iter());
        }
        report.table(if few { self.table() } else { self.details() });
        report.table(self.across_problems_table());
        self.remarks().into_iter().chain(self.definitions()).for_each(|sentence| report.say(sentence));
        let others = Vec::from_iter(
            self.metrics.iter().copied().filter(|id| self.cases.iter().all(|case| case.metric != *id)),
        );
        if !others.is_empty() && self.records().all(is_given) {
            report.say(format!("The imported runs have other metrics too: {}.", others.join(", ")));
        }
        if few {
            section(&mut report, "Swept parameters", &mut self.heat_maps().into_iter());
            self.add_runtime_ecdfs(&mut report, MOST_FIGURES);
            let mut by_case = |heading, figure: fn(&Self, &Case) -> Figure| {
                section(&mut report, heading, &mut self.cases.iter().map(|case| figure(self, case)));
            };
            by_case("Convergence", Self::convergence);
            by_case("Final values", Self::box_plot);
            by_case("Fronts", Self::fronts);
            section(&mut report, "Fronts", &mut self.lone_fronts().into_iter());
            let mut several_by_case = |heading, figures: fn(&Self, &Case) -> Vec<Figure>| {
                let mut figures = self.cases.iter().flat_map(|case| figures(self, case));
                section_of(MOST_PANELS, &mut report, heading, &mut figures);
            };
            several_by_case("Each algorithm's front", Self::front_panels);
            several_by_case("Attainment", Self::attainment);
            section(&mut report, "Noise", &mut self.against_noise().into_iter());
        }
        if let Some(target) = self.options.target {
            report.heading("Reaching the target");
            let table = self.target_table(target);
            if table.rows.is_empty() {
                report.say("These runs have no history of the metric, so the time to a target is unknown.");
            }
            report.table(table);
            few.then(|| report.figure(self.target_ecdf(target)));
        }
        if let Some(diagram) = self.critical_difference() {
            report.heading("Ranks over all problems");
            report.table(self.ranks());
            few.then(|| [diagram, self.top_k_curves()].map(|figure| report.figure(figure)));
        }
        if few && self.algorithms.len() > 1 {
            report.heading("Tests in detail");
            report.table(self.details());
        }
        report
    }

    /// One row for each run.
    pub fn runs_file(&self, source: &str) -> File {
        File { name: "runs.csv".into(), text: csv::single(&self.run_table(), source) }
    }

    pub fn iohanalyzer_files(&self, source: &str) -> Vec<File> {
        ioh::files(self, source)
    }
}

/// Figures under a heading, which is left out when there are none.
fn section(report: &mut Report, heading: &str, figures: &mut dyn Iterator<Item = Figure>) {
    section_of(MOST_FIGURES, report, heading, figures);
}

fn section_of(most: usize, report: &mut Report, heading: &str, figures: &mut dyn Iterator<Item = Figure>) {
    let start = report.blocks.len();
    figures.take(most).for_each(|figure| report.figure(figure));
    if report.blocks.len() > start {
        report.blocks.insert(start, Block::Heading(heading.into()));
        if figures.next().is_some() {
            report.say(format!("{heading}: only the first {most} figures are drawn."));
        }
    }
}
