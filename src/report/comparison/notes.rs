//! The notes under a comparison's table: what its marks mean, and what was not counted or tested.

use std::collections::{BTreeMap, BTreeSet};

use crate::analysis::comparison::sample::Absence;
use crate::analysis::comparison::{
    Case, Comparison, Sample, Test, Verdict, id_of, is_given, is_imported, is_noisy,
};
use crate::error::listed;
use crate::report::counted;

impl Comparison<'_> {
    pub(super) fn verdicts(&self) -> impl Iterator<Item = Verdict> {
        self.cells().filter_map(|(_, _, sample)| Some(sample.versus?.verdict))
    }

    pub(super) fn verdict_notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.verdicts().any(|verdict| verdict != Verdict::TooFewRuns) {
            let control = &self.algorithms[self.control].name;
            notes.push(format!(
                "Against {control}: + better, - worse, = no difference ({}).",
                self.test_words()
            ));
        }
        let any = |holds: fn(&Sample) -> bool| self.attempted_cells().any(|(_, _, sample)| holds(sample));
        let is_mixed = !self.records().all(is_given);
        let general = [
            (
                self.verdicts().any(|verdict| verdict == Verdict::TooFewRuns),
                "? means too few runs to tell: no outcome could be significant.",
            ),
            (
                any(|sample| sample.missing() > 0),
                "A run that found nothing feasible ranks last, and is left out of a mean.",
            ),
            (
                any(|sample| sample.count(Absence::Crashed) > 0),
                "A run that crashed has no score, and is left out.",
            ),
            (
                any(|sample| sample.count(Absence::NotComputed) > 0),
                "A value that was not computed is no loss, and is left out.",
            ),
            (
                any(|sample| sample.is_biased()),
                "Where some values would take too long, the rest are no fair sample, and are not tested.",
            ),
            (
                is_mixed && any(|sample| !sample.is_unlike && sample.runs.iter().any(|run| is_given(run))),
                "Imported values are taken as given: their budgets and reference fronts may differ.",
            ),
            (
                self.records().any(|run| is_imported(run) && !is_given(run)),
                "Imported fronts are scored here, and are taken to be feasible, free of noise and within the budget.",
            ),
            (
                self.records().any(|run| run.cost == "paper"),
                "Counted with cost=paper: gradients and trial points are free.",
            ),
        ];
        notes.extend(general.into_iter().filter(|(applies, _)| *applies).map(|(_, note)| note.into()));
        let particular =
            [self.unlike_note(), self.other_metric_note(), self.noise_note(), self.unpaired_note()];
        notes.extend(particular.into_iter().flatten().chain(self.copy_notes()).chain(self.warnings()));
        notes
    }

    /// The names of the algorithms that have such a sample, with the first one.
    fn algorithms_where(
        &self,
        holds: impl Fn(&Case, &Sample) -> bool,
    ) -> Option<(String, &Case<'_>, &Sample<'_>)> {
        let first = |index: usize| {
            let case = self.cases.iter().find(|case| holds(case, &case.samples[index]))?;
            Some((&self.algorithms[index].name, case, &case.samples[index]))
        };
        let found = Vec::from_iter((0..self.algorithms.len()).filter_map(first));
        found.first().map(|&(_, case, sample)| (listed(found.iter().map(|(name, ..)| name)), case, sample))
    }

    fn unlike_note(&self) -> Option<String> {
        let (names, case, _) = self.algorithms_where(|_, sample| sample.is_unlike)?;
        let cause = match case.records().find_map(|run| run.reference.defined_by.as_deref()) {
            Some("jMetal") => {
                "jMetal scales the fronts, and has its own IGD formula and hypervolume point".into()
            }
            Some(source) => format!("some follow {source}"),
            None => "they were measured against different fronts or points".into(),
        };
        Some(format!(
            "Not tested or ranked: {names}. The values have different definitions: {cause}. Import the fronts themselves to have them scored alike."
        ))
    }

    fn other_metric_note(&self) -> Option<String> {
        let (names, case, sample) = self.algorithms_where(|_, sample| sample.other_metric.is_some())?;
        let [compared, own] = [&case.metric, sample.other_metric.as_ref()?].map(|id| self.metric_name(id));
        Some(format!(
            "No {compared} was imported for {names}: the values are read as {own}. If that is wrong, say which metric they are."
        ))
    }

    fn noise_note(&self) -> Option<String> {
        let is_own_and_noisy = |case: &&Case| case.records().any(|run| !is_imported(run) && is_noisy(run));
        let noisy = BTreeSet::from_iter(self.cases.iter().filter(is_own_and_noisy).map(|case| &case.problem));
        let is_apart = |case: &Case, sample: &Sample| {
            !sample.runs.is_empty()
                && noisy.contains(&case.problem)
                && case.records().all(|run| is_imported(run) && !is_noisy(run))
        };
        let (names, ..) = self.algorithms_where(is_apart)?;
        Some(format!(
            "The runs of {names} name no noise, so they have rows of their own. To join the noisy rows, add a noise column, or say which noise they had."
        ))
    }

    fn unpaired_note(&self) -> Option<String> {
        let unpaired = |(case, _, sample): (&Case, _, &Sample)| {
            let seeds = |sample: &Sample| BTreeSet::from_iter(sample.runs.iter().map(|run| run.seed));
            sample
                .versus
                .map(|_| seeds(sample).symmetric_difference(&seeds(&case.samples[self.control])).count())
        };
        let count: usize =
            (self.options.test == Test::SignedRank).then(|| self.cells().filter_map(unpaired).sum())?;
        (count > 0).then(|| {
            format!("The signed-rank test pairs runs by their seed or number, and leaves out {}; the rank-sum test uses all.", counted(count, "unpaired run"))
        })
    }

    fn copy_notes(&self) -> impl Iterator<Item = String> {
        let rows = self.cases.iter().filter_map(|case| Some((&case.name, &self.cases[case.copy_of?].name)));
        let columns =
            self.algorithms.iter().filter_map(|own| Some((&own.name, &self.algorithms[own.copy_of?].name)));
        [Vec::from_iter(rows), Vec::from_iter(columns)].into_iter().filter_map(|copies| {
            let (copy, original) = copies.first()?;
            let more = if copies.len() > 1 {
                format!(", and there are {} more such copies", copies.len() - 1)
            } else {
                String::new()
            };
            Some(format!("{copy} has the same runs as {original}{more}. A copy is not counted again."))
        })
    }

    /// Each warning once, after the problems that it is about.
    fn warnings(&self) -> impl Iterator<Item = String> {
        let mut problems: BTreeMap<&String, BTreeSet<&str>> = BTreeMap::new();
        for case in &self.cases {
            for warning in case.warnings() {
                problems.entry(warning).or_default().insert(id_of(&case.problem));
            }
        }
        problems.into_iter().map(|(warning, ids)| format!("On {}: {warning}", Vec::from_iter(ids).join(", ")))
    }
}
