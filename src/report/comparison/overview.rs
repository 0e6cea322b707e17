//! What the runs did and how they were measured.

use crate::algorithm::custom::CRASH;
use crate::analysis::comparison::{
    self, Case, Centre, Comparison, ESTIMATE, ESTIMATE_ERROR, Sample, is_given, is_noisy,
};
use crate::analysis::stats::median;
use crate::experiment::RunRecord;
use crate::math::short_text;
use crate::metric::OUT_OF_RANGE;
use crate::report::{Cell, Table, counted};

const MOST_REMARKS: usize = 20;
/// Shown beside the metric that is compared.
const SECOND_METRICS: [(&str, &str); 2] = [("igd", "gd"), ("error", "best")];

impl Comparison<'_> {
    /// A row for each case and algorithm: what was spent, and the headline metrics.
    pub fn overview(&self) -> Table {
        let several = self.attempted_cells().any(|(_, _, sample)| sample.all_runs().count() > 1);
        let heading =
            |metric: &str, centre: &str| if several { format!("{metric} {centre}") } else { metric.into() };
        let mut table = Table::new(
            "",
            &["problem", "noise", "algorithm"],
            &["runs", "evaluations", "gradient calls", "free"],
        );
        let noisy = self.records().any(is_noisy);
        let fixed = table.columns.len();
        let mut rows = Vec::new();
        for case in &self.cases {
            for ((algorithm, sample), marked) in
                self.algorithms.iter().zip(&case.samples).zip(self.marked_cells(case))
            {
                if sample.all_runs().next().is_none() {
                    continue;
                }
                let count = |part: fn(&RunRecord) -> u64| {
                    let counts: Vec<f64> = sample.all_runs().map(|run| part(run) as f64).collect();
                    Cell::text(
                        median(&counts)
                            .filter(|&count| count > 0.0)
                            .map_or(String::new(), |count| count.to_string()),
                    )
                };
                let noise = if noisy { &case.noise } else { "" };
                let mut row = Vec::from([case.problem.as_str(), noise, &algorithm.name].map(Cell::text));
                row.push(Cell::number(several.then_some(sample.all_runs().count() as f64)));
                row.extend([
                    count(|run| run.evaluations),
                    count(|run| run.gradient_calls),
                    count(|run| run.free_evaluations),
                ]);
                let (own, other) = match self.options.centre {
                    Centre::Median => ("median (IQR)", ("mean (sd)", Centre::Mean)),
                    Centre::Mean => ("mean (sd)", ("median (IQR)", Centre::Median)),
                };
                let mut values = vec![(
                    heading(&case.metric, own),
                    Cell { verdict: marked.verdict.filter(|_| several), ..marked },
                )];
                values.extend(several.then(|| (heading(&case.metric, other.0), sample.cell(other.1))));
                values.extend(
                    second(case, sample)
                        .map(|(metric, sample)| (heading(metric, own), sample.cell(self.options.centre))),
                );
                for (name, cell) in values {
                    let known = table.columns[fixed..].iter().position(|column| *column == name);
                    let column = fixed + known.unwrap_or(table.columns.len() - fixed);
                    table.columns.extend(known.is_none().then_some(name));
                    row.resize(row.len().max(column + 1), Cell::default());
                    row[column] = cell;
                }
                rows.push(row);
            }
        }
        rows.into_iter().for_each(|row| table.row(row));
        table.notes = self.verdict_notes();
        table.notes.retain(|note| several || !note.starts_with('?'));
        table.without_empty_columns()
    }

    /// Sentences on runs that found nothing feasible, stopped early or met failed evaluations.
    pub fn remarks(&self) -> Vec<String> {
        type Remark = fn(&RunRecord) -> Option<String>;
        const KINDS: [Remark; 3] = [
            |run| run.warning.clone(),
            |run| {
                if let Some(cause) = run.stop.strip_prefix(CRASH) {
                    return Some(format!("it crashed: {cause}"));
                }
                let early = !["", "budget"].contains(&run.stop.as_str());
                early.then(|| {
                    format!(
                        "it stopped early, after {} of {} evaluations: {}",
                        run.evaluations, run.budget, run.stop
                    )
                })
            },
            |run| {
                (run.failed_evaluations > 0)
                    .then(|| format!("{} evaluations gave no valid value", run.failed_evaluations))
            },
        ];
        let mut remarks = Vec::new();
        for (case, algorithm, sample) in self.attempted_cells() {
            for kind in KINDS {
                let mut affected = sample.all_runs().filter_map(|run| Some((run.seed, kind(run)?)));
                let Some((seed, remark)) = affected.next() else { continue };
                let which = match (affected.count() + 1, sample.all_runs().count()) {
                    (_, 1) => String::new(),
                    (count, runs) => format!(", in {count} of {runs} runs, as with seed {seed}"),
                };
                remarks.push(format!(
                    "{} on {}{which}: {}.",
                    algorithm.name,
                    case.name,
                    remark.trim_end_matches('.')
                ));
            }
        }
        if remarks.len() > MOST_REMARKS {
            let more = remarks.split_off(MOST_REMARKS).len();
            remarks.push(format!("The JSON result has {} like these.", counted(more, "more remark")));
        }
        remarks
    }

    /// Each compared metric's formula, and what it was measured against.
    pub fn definitions(&self) -> Vec<String> {
        let mut metrics: Vec<&str> = self.cases.iter().map(|case| case.metric.as_str()).collect();
        metrics.sort_unstable();
        metrics.dedup();
        metrics.into_iter().map(|metric| self.definition(metric)).collect()
    }

    fn definition(&self, metric: &str) -> String {
        let cases = || self.cases.iter().filter(|case| case.metric == metric);
        let direction = if cases().any(|case| case.is_maximised(metric)) { "larger" } else { "smaller" };
        let is_ours =
            cases().flat_map(Case::records).any(|run| !is_given(run) || run.reference.defined_by.is_none());
        let idea = self.listed_metric(metric).filter(|_| is_ours).map_or("", |listed| &listed.idea);
        let mut text =
            format!("{} ({direction} is better). {idea}", self.metric_name(metric)).trim_end().to_owned();
        let mut references: Vec<(String, Vec<&str>)> = Vec::new();
        for (case, reference) in cases().filter_map(|case| Some((case, reference(case)?))) {
            match references.iter_mut().find(|(known, _)| *known == reference) {
                Some((_, problems)) if problems.last() == Some(&case.problem.as_str()) => {}
                Some((_, problems)) => problems.push(&case.problem),
                None => references.push((reference, vec![&case.problem])),
            }
        }
        let several = references.len() > 1;
        for (reference, problems) in references {
            text += &if several {
                format!(" {reference} on {}.", problems.join("; "))
            } else {
                format!(" {reference}.")
            };
        }
        let errors = cases()
            .flat_map(Case::records)
            .filter_map(|run| Some(run.metric(ESTIMATE_ERROR)? / run.metric(ESTIMATE)?));
        if let Some(error) = errors.filter(|error| error.is_finite() && metric == ESTIMATE).reduce(f64::max) {
            if self.options.metric.as_deref() != Some(ESTIMATE) {
                text += " The exact hypervolume would take too long for some runs, so all are estimated.";
            }
            text += &format!(" Each estimate's error is at most {:.2}%.", (1e4 * error).ceil() / 100.0);
        }
        let has_note = |note: &str| {
            cases().flat_map(Case::records).any(|run| run.reference.notes.iter().any(|own| own == note))
        };
        if metric == "hv" && has_note(OUT_OF_RANGE) {
            text += &format!(" {OUT_OF_RANGE}");
        } else if metric == "hv" && cases().flat_map(Case::records).any(|run| run.metric(metric) == Some(0.0))
        {
            text += " A hypervolume of 0 means that no solution is inside the point's box.";
        }
        text
    }
}

fn second<'a>(case: &Case, sample: &Sample<'a>) -> Option<(&'static str, Sample<'a>)> {
    let (_, metric) = SECOND_METRICS.into_iter().find(|(first, _)| *first == case.metric)?;
    let maximised = sample.runs.iter().any(|run| comparison::is_maximised(run, metric));
    Some((metric, Sample::new(&Vec::from_iter(sample.all_runs()), metric, maximised, None)))
}

fn reference(case: &Case) -> Option<String> {
    let reference = &case.records().find(|run| !is_given(run))?.reference;
    if case.metric.starts_with("hv") {
        let point: Vec<String> =
            reference.hypervolume_point.as_ref()?.iter().map(|value| short_text(value.0)).collect();
        Some(format!("The point is ({})", point.join(", ")))
    } else {
        reference
            .front_size
            .filter(|_| case.metric.contains("gd"))
            .map(|size| format!("The reference front has {size} points"))
    }
}
