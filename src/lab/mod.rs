//! Experiments done by hand: a formula with measured values, a table of results, and advice on what to try next.
//!
//! The page's Lab and `evoscope suggest` both use it.

mod admission;
mod entry;
mod figures;
mod files;
mod findings;
mod table;
#[cfg(test)]
mod tests;

pub use entry::Status;
pub use files::to_csv;
pub use findings::Findings;
pub use table::Table;

use std::collections::BTreeMap;

use crate::algorithm::bayesian::{Adviser, Rows};
use crate::catalog::Spec;
use crate::error::{Result, refuse};
use crate::evaluate::Population;
use crate::math::{Matrix, Rng, Stream};
use crate::problem::formula::{self, Formula};
use crate::problem::{Definition, Instance, Variable};
use entry::Entry;

/// As many as a microplate has wells.
pub const MOST_SUGGESTIONS: usize = 96;
const MOST_NAMES: usize = 100;

pub struct Lab {
    instance: Instance,
    seed: u64,
}

/// A table as a [`Lab`] has read and modelled it.
pub struct Review<'a> {
    lab: &'a Lab,
    pub entries: Vec<Entry>,
    adviser: Adviser,
    /// The best row, or the best trade-offs.
    best: Vec<usize>,
}

impl Lab {
    pub fn new(formula: &str, seed: u64) -> Result<Self> {
        let lab = Self { instance: Instance::from_spec(&Spec::new(formula::ID), Some(formula), None)?, seed };
        if lab.formula().measured().is_empty() {
            refuse!(
                "formula: it names nothing to measure; add lines such as `measure yield` and `maximize yield`"
            );
        }
        if lab.names().len() > MOST_NAMES {
            refuse!(
                "formula: it has {} variables and measured values, and the limit is {MOST_NAMES}",
                lab.names().len()
            );
        }
        Ok(lab)
    }

    fn formula(&self) -> &Formula {
        self.instance.problem.extras().formula().expect("the problem was built from a formula")
    }

    fn definition(&self) -> &Definition {
        &self.instance.definition
    }

    pub fn variables(&self) -> &[Variable] {
        self.definition().space.variables()
    }

    /// The variables, then the measured values.
    pub fn names(&self) -> Vec<String> {
        self.variables()
            .iter()
            .map(|variable| &variable.name)
            .chain(self.formula().measured())
            .cloned()
            .collect()
    }

    /// A point in the model's coordinates, where a variable on a log scale is its logarithm.
    fn position(&self, x: &[f64]) -> Vec<f64> {
        self.variables().iter().zip(x).map(|(variable, &value)| variable.position(value)).collect()
    }

    pub fn review(&self, table: &Table) -> Review<'_> {
        let mut entries: Vec<Entry> = (0..table.rows.len()).map(|row| self.read(table, row)).collect();
        let (definition, is_measured) = (self.definition(), self.formula().measured_constraints());
        let mut rows = Rows::new(Population::new(self.variables().len(), definition.objectives.len()));
        let (mut origins, mut seen) = (Vec::new(), BTreeMap::new());
        for (row, entry) in entries.iter_mut().enumerate().filter(|(_, entry)| entry.status.has_results()) {
            // Two measurements seldom agree in every digit, and a copy would pass for proof that there is no noise.
            let bits: Vec<u64> = entry.x.iter().chain(&entry.results).map(|value| value.to_bits()).collect();
            let first = *seen.entry(bits).or_insert(row);
            if first != row {
                entry.status = Status::Copy(first);
                continue;
            }
            let mut f = definition.oriented(&entry.outputs[..definition.objectives.len()]);
            f.iter_mut().filter(|value| !value.is_finite()).for_each(|value| *value = f64::INFINITY);
            let mut outputs = entry.outputs.clone();
            // The model need not learn a constraint that can be computed.
            let constraints = outputs[f.len()..].iter_mut().zip(is_measured);
            constraints.filter(|(_, is_measured)| !**is_measured).for_each(|(value, _)| *value = 0.0);
            let violation = match entry.status {
                Status::Outside(_) => f64::INFINITY,
                _ => definition.violation(&entry.outputs),
            };
            let failed = entry.status == Status::Failed;
            rows.push(&self.position(&entry.x), &f, violation, &definition.margins(&outputs), failed);
            origins.push(row);
        }
        let adviser = Adviser::new(&self.instance.searched, &rows);
        let best = adviser.best_rows().into_iter().map(|row| origins[row]).collect();
        Review { lab: self, entries, adviser, best }
    }
}

impl Review<'_> {
    /// Another stream for each length of the table, so that no round repeats an earlier one's draws.
    fn rng(&self) -> Rng {
        Rng::new(self.lab.seed ^ (self.entries.len() as u64).rotate_right(20), Stream::Algorithm)
    }

    /// The next points to try, as texts for each variable. They keep clear of the rows that wait for results.
    pub fn suggest(&self, count: usize) -> Result<Vec<Vec<String>>> {
        if !(1..=MOST_SUGGESTIONS).contains(&count) {
            refuse!("the number of suggestions must be from 1 to {MOST_SUGGESTIONS}");
        }
        let lab = self.lab;
        let waiting = self.entries.iter().filter(|entry| entry.status == Status::Waiting);
        let planned = Matrix::from_rows(lab.variables().len(), waiting.map(|entry| lab.position(&entry.x)));
        let points = self.adviser.suggest(&planned, count, &|x| lab.admit(x), &mut self.rng());
        let texts = |position: &[f64]| {
            let x = lab.settings_at(position);
            if let Some(name) = lab.broken_constraint(&lab.instance.outputs(&x)) {
                refuse!("no settings were found that meet {name}; check it against the variables' ranges");
            }
            Ok(lab.variables().iter().zip(x).map(|(variable, value)| variable.text(value)).collect())
        };
        points.rows().map(texts).collect()
    }
}
