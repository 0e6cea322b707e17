//! The Evaluator's side of values from outside: fetching a batch, and going back to redo a step.

use super::constraints::Handling;
use super::{Counts, Evaluator};
use crate::evaluate::source::OutsideSource;

/// What a step changes in an evaluator.
#[derive(Clone)]
pub struct Bookmark {
    counts: Counts,
    handling: Handling,
    used: usize,
}

impl Evaluator {
    pub(crate) fn with_source(self, source: OutsideSource) -> Self {
        Self { outside: Some(Box::new(source)), ..self }
    }

    pub(crate) fn source(&self) -> Option<&OutsideSource> {
        self.outside.as_deref()
    }

    pub(crate) fn source_mut(&mut self) -> Option<&mut OutsideSource> {
        self.outside.as_deref_mut()
    }

    /// Gets the values for the next evaluations at `points` as one batch, as far as the budget goes.
    ///
    /// Where they cannot be had, the algorithm sees one failed evaluation and then a spent budget. Any run
    /// can end that way, so no algorithm needs to know about waiting.
    #[cold]
    pub(super) fn fetch(&mut self, points: &mut dyn Iterator<Item = &[f64]>) -> bool {
        let Some(source) = &mut self.outside else { return true };
        let first_index = self.counts.evaluations + self.counts.free;
        let evaluations = points.flat_map(|x| std::iter::repeat_n(x, self.samples as usize));
        for (ahead, x) in (0..self.budget - self.counts.evaluations).zip(evaluations) {
            source
                .expect(ahead as usize, self.objective.disturbed(first_index + ahead, x, &mut self.scratch));
        }
        let fetched = source.fetch(self.objective.instance.problem.extras().callback());
        if !fetched {
            self.budget = self.budget.min(self.counts.evaluations + 1);
        }
        fetched
    }

    pub(crate) fn bookmark(&self) -> Bookmark {
        let used = self.source().map_or(0, OutsideSource::used);
        Bookmark { counts: self.counts, handling: self.handling.clone(), used }
    }

    /// The log and the pending points stay.
    pub(crate) fn return_to(&mut self, bookmark: Bookmark) {
        (self.counts, self.handling) = (bookmark.counts, bookmark.handling);
        self.budget = self.objective.instance.definition.budget;
        self.outside.iter_mut().for_each(|source| source.rewind(bookmark.used));
    }
}
