//! The tables of a comparison.

use crate::analysis::comparison::sample::{Absence, MISSING, value_of};
use crate::analysis::comparison::{self, Case, Centre, Comparison, Contender, Sample, Verdict, is_imported};
use crate::catalog::Spec;
use crate::experiment::Link;
use crate::math::short_text;
use crate::report::{Cell, Table, counted};

impl<'a> Comparison<'a> {
    /// Every sample that has runs which count.
    pub fn cells(&self) -> impl Iterator<Item = (&Case<'a>, &Contender, &Sample<'a>)> {
        self.attempted_cells().filter(|(_, _, sample)| !sample.runs.is_empty())
    }

    /// Also those whose runs are all left out.
    pub fn attempted_cells(&self) -> impl Iterator<Item = (&Case<'a>, &Contender, &Sample<'a>)> {
        let all = self.cases.iter().flat_map(|case| {
            self.algorithms
                .iter()
                .zip(&case.samples)
                .map(move |(algorithm, sample)| (case, algorithm, sample))
        });
        all.filter(|(_, _, sample)| sample.all_runs().next().is_some())
    }

    /// A row for each case and a column for each algorithm, with verdicts and totals.
    pub fn table(&self) -> Table {
        self.table_beside(&|_, _| None)
    }

    /// The same, with a row of published figures under each case for which `published` gives any.
    pub fn table_beside(&self, published: &dyn Fn(&Case, &Contender) -> Option<Cell>) -> Table {
        let names: Vec<&str> = self.algorithms.iter().map(|algorithm| algorithm.name.as_str()).collect();
        let mut table = Table::new(self.title(), &["Problem", "Metric", "Source"], &names);
        let metric = self.shared_metric();
        for case in &self.cases {
            let theirs: Vec<Option<Cell>> =
                self.algorithms.iter().map(|algorithm| published(case, algorithm)).collect();
            let beside = theirs.iter().any(Option::is_some);
            let labels = |source: &str| {
                let metric = if metric.is_some() { String::new() } else { self.metric_name(&case.metric) };
                [case.name.as_str(), &metric, if beside { source } else { "" }].map(Cell::text)
            };
            table.row(labels("measured").into_iter().chain(self.marked_cells(case)));
            if beside {
                table.row(
                    labels("published").into_iter().chain(theirs.into_iter().map(Option::unwrap_or_default)),
                );
            }
        }
        if self.verdicts().any(|verdict| verdict != Verdict::TooFewRuns) {
            let total = |index| match self.totals(index) {
                _ if index == self.control => Cell::text("control"),
                [wins, draws, losses] => Cell::text(format!("{wins} / {draws} / {losses}")),
            };
            table.footer_row(
                ["Wins / draws / losses", "", ""]
                    .map(Cell::text)
                    .into_iter()
                    .chain((0..names.len()).map(total)),
            );
        }
        table.notes = self.verdict_notes();
        table.without_empty_columns()
    }

    /// A row for each case and algorithm, with p-values and effect sizes.
    pub fn details(&self) -> Table {
        let values = ["Runs", "Value", "p", "Adjusted p", "A12"];
        let mut table =
            Table::new(format!("{}, with tests", self.title()), &["Problem", "Algorithm"], &values);
        table.notes = self.verdict_notes();
        for case in &self.cases {
            let corrected =
                case.samples.iter().filter_map(|sample| sample.versus).any(|v| v.adjusted_p != v.p);
            for ((algorithm, sample), cell) in
                self.algorithms.iter().zip(&case.samples).zip(self.marked_cells(case))
            {
                let (runs, versus) = (sample.runs.len() as f64, sample.versus);
                let tests = [
                    versus.map(|v| v.p),
                    versus.filter(|_| corrected).map(|v| v.adjusted_p),
                    versus.map(|v| v.a12),
                ];
                if sample.all_runs().next().is_some() {
                    let start = [Cell::text(&case.name), Cell::text(&algorithm.name), runs.into(), cell];
                    table.row(start.into_iter().chain(tests.map(Cell::number)));
                }
            }
        }
        if let Some(control) = self.algorithms.get(self.control).filter(|_| self.verdicts().next().is_some())
        {
            table.note(format!(
                "A12 is the chance that a run beats a run of {}, ties counting half.",
                control.name
            ));
        }
        table.without_empty_columns()
    }

    /// For one value on each problem: each algorithm against the control, with the problems as pairs.
    pub fn across_problems_table(&self) -> Table {
        let values = ["Share of problems won", "p", "Adjusted p"];
        let mut table = Table::new("Over all problems", &["Algorithm"], &values);
        for (algorithm, versus) in self.algorithms.iter().zip(self.across_problems(self.control)) {
            let Some(versus) = versus else { continue };
            let share = Cell { verdict: Some(versus.verdict), ..versus.a12.into() };
            table.row([Cell::text(&algorithm.name), share, versus.p.into(), versus.adjusted_p.into()]);
        }
        if !table.rows.is_empty() {
            table.note(format!(
                "With one value for each problem, the two-sided Wilcoxon signed-rank test pairs the problems. Against {}: + better, - worse, = no difference, ? too few problems.",
                self.algorithms[self.control].name
            ));
        }
        table
    }

    /// Friedman's mean ranks, the best first.
    pub fn ranks(&self) -> Table {
        let mut table = Table::new("Friedman ranks", &["Algorithm"], &["Mean rank"]);
        let Some(friedman) = self.friedman() else { return table };
        for index in crate::analysis::stats::order(&friedman.mean_ranks) {
            table.row([Cell::text(&self.algorithms[index].name), friedman.mean_ranks[index].into()]);
        }
        table.note(format!(
            "Over {}, Friedman's test gives p = {}. By Nemenyi's test, ranks differ when they are more than {} apart.",
            counted(friedman.problems, "problem"),
            short_text(friedman.p),
            short_text(friedman.critical_difference),
        ));
        if friedman.critical_difference >= (self.algorithms.len() - 1) as f64 {
            table.note("No ranks can be that far apart: there are too few problems to tell.");
        }
        table
    }

    /// A row for each run, in the form that can be imported again.
    pub fn run_table(&self) -> Table {
        let mut table =
            Table::new("Runs", &["problem", "noise", "algorithm"], &["run", "metric", "value", "status"]);
        for (case, _, sample) in self.attempted_cells() {
            for run in sample.all_runs() {
                let labels =
                    [&case.problem, &case.noise, &run.algorithm, &run.seed.to_string(), &case.metric];
                let absence = Absence::of(run, &case.metric);
                let value = value_of(run, &case.metric).flatten().filter(|_| absence.is_none());
                let status = absence.map_or("", Absence::words);
                table.row(labels.map(Cell::text).into_iter().chain([value.into(), status.into()]));
            }
        }
        if table.rows.iter().all(|row| row.last() == Some(&Cell::default())) {
            table.columns.pop();
            table.rows.iter_mut().for_each(|row| drop(row.pop()));
        }
        table
    }

    fn title(&self) -> String {
        let sizes = || self.attempted_cells().map(|(_, _, sample)| sample.all_runs().count());
        let metric = self.shared_metric().unwrap_or_else(|| "Results".into());
        match (sizes().min().unwrap_or(0), sizes().max().unwrap_or(0)) {
            (_, 1) => format!("{metric} of 1 run"),
            (fewest, most) if fewest == most => {
                format!("{metric}: {} of {most} runs", self.options.centre.words())
            }
            (fewest, most) => format!("{metric}: {} of {fewest} to {most} runs", self.options.centre.words()),
        }
    }

    /// A cell for each algorithm, with its verdict, the best marked.
    pub(super) fn marked_cells(&self, case: &Case) -> Vec<Cell> {
        let standings: Vec<Option<f64>> = case
            .samples
            .iter()
            .map(|sample| sample.standing(self.options.centre).filter(|_| sample.gives_grounds()))
            .collect();
        let best = standings.iter().flatten().copied().fold(MISSING, f64::min);
        let contested = best != MISSING && standings.iter().flatten().any(|&standing| standing != best);
        let cell = |(sample, standing): (&Sample, &Option<f64>)| Cell {
            best: contested && *standing == Some(best),
            verdict: sample.versus.map(|versus| versus.verdict),
            opens: self.opening_link(sample),
            ..sample.cell(self.options.centre)
        };
        case.samples.iter().zip(&standings).map(cell).collect()
    }

    /// The live view of the sample's median run, with a menu of the others.
    fn opening_link(&self, sample: &Sample) -> Option<String> {
        let run = sample.median_run().filter(|run| !is_imported(run))?;
        let specs = |text: &str| Spec::parse(text).ok().map(|spec| vec![spec]);
        let mut link = Link {
            problems: specs(&run.problem)?,
            noises: if comparison::is_noisy(run) { specs(&run.noise)? } else { Vec::new() },
            algorithms: specs(&run.algorithm)?,
            budget: Some(run.budget),
            cost: crate::evaluate::CostRule::parse(&run.cost).ok()?,
            seed: run.seed,
            attachments: self.options.link.as_ref().map(|link| link.attachments.clone()).unwrap_or_default(),
            ..Link::default()
        };
        if let [first, .., last] = sample.runs[..] {
            link.view.set("seeds", &format!("{}-{}", first.seed, last.seed));
        }
        Some(link.fragment())
    }
}

impl Sample<'_> {
    /// Centre and spread, saying how many runs have no value.
    pub fn cell(&self, centre: Centre) -> Cell {
        let (runs, missing) = (self.runs.len(), self.missing());
        let all = self.all_runs().count();
        let mut remarks = Vec::from_iter((missing > 0).then(|| format!("[{missing} of {all} missing]")));
        for absence in [Absence::NotComputed, Absence::Crashed] {
            match self.count(absence) {
                0 => {}
                count if count == all => return Cell::text(absence.words()),
                count => remarks.push(format!("[{count} of {all} {}]", absence.words())),
            }
        }
        remarks.extend(self.is_unlike.then(|| "[other definition]".into()));
        let remark = remarks.join(" ");
        match self.centre_and_spread(centre) {
            Some((middle, spread)) => Cell::number(middle)
                .spread((runs - missing > 1 && spread.is_finite()).then_some(spread))
                .remark(remark),
            None if runs > 0 && missing == all => Cell::text("none"),
            None => Cell::text(remark),
        }
    }
}
