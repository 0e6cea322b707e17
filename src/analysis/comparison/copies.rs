//! Rows and columns that repeat earlier ones under another name, as `noise=0.1&noise=gaussian` does.
//! They are shown, but are no further evidence.

use std::collections::BTreeMap;

use super::{Comparison, Sample, id_of, is_imported};
use crate::math::Digest;

impl Comparison<'_> {
    pub(super) fn mark_copies(&mut self) {
        let rows =
            originals(self.cases.iter().map(|case| fingerprint(id_of(&case.problem), case.samples.iter())));
        self.cases.iter_mut().zip(rows).for_each(|(case, original)| case.copy_of = original);
        let column = |(index, algorithm): (usize, &super::Contender)| {
            fingerprint(id_of(&algorithm.spec), self.cases.iter().map(|case| &case.samples[index]))
        };
        let columns = originals(self.algorithms.iter().enumerate().map(column));
        self.algorithms
            .iter_mut()
            .zip(columns)
            .for_each(|(algorithm, original)| algorithm.copy_of = original);
    }

    /// The first column with these runs.
    pub fn original(&self, algorithm: usize) -> usize {
        self.algorithms[algorithm].copy_of.unwrap_or(algorithm)
    }
}

/// Of this program's own runs, which have digests. Equal imported values may be chance.
fn fingerprint<'s>(id: &str, samples: impl Iterator<Item = &'s Sample<'s>>) -> Option<(String, u64)> {
    let mut digest = None;
    for (position, sample) in samples.enumerate() {
        for run in sample.all_runs().filter(|run| !is_imported(run)) {
            let digest: &mut Digest = digest.get_or_insert_default();
            digest.add_numbers(&[position as f64, run.seed as f64, run.evaluations as f64]);
            digest.add_bytes(run.digest.as_bytes());
        }
    }
    Some((id.into(), digest?.bits()))
}

/// For each fingerprint, the place of an earlier equal one.
fn originals(fingerprints: impl Iterator<Item = Option<(String, u64)>>) -> Vec<Option<usize>> {
    let mut firsts = BTreeMap::new();
    let original = |(index, fingerprint): (usize, Option<_>)| {
        Some(*firsts.entry(fingerprint?).or_insert(index)).filter(|&first| first != index)
    };
    fingerprints.enumerate().map(original).collect()
}
