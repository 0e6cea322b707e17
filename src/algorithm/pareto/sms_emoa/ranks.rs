//! The non-domination ranks of a population that gains and loses one member at a time.

use crate::evaluate::Population;
use crate::evaluate::sorting::dominates;
use crate::math::Matrix;

/// Only feasible members have a rank that means anything.
#[derive(Clone, Default)]
pub struct Ranks {
    pub ranks: Vec<usize>,
    /// The members that the newest one dominates, and those of them that it pushed back by a front.
    dominated: Vec<usize>,
    moved: Vec<usize>,
}

impl Ranks {
    /// Ranks the first member that has no rank yet. Only those that it dominates can fall back.
    #[inline]
    pub fn add(&mut self, members: &Population) {
        let Self { ranks, dominated, moved } = self;
        let (newest, f) = (ranks.len(), &members.f);
        if members.violation[newest] > 0.0 {
            return ranks.push(0);
        }
        let (own, mut rank) = (f.row(newest), 0);
        dominated.clear();
        for (member, (other, &violation)) in f.rows().zip(&members.violation).enumerate().take(newest) {
            let (better, worse) = compare(own, other);
            if better != worse && violation == 0.0 {
                if better { dominated.push(member) } else { rank = rank.max(ranks[member] + 1) }
            }
        }
        ranks.push(rank);
        moved.clear();
        moved.push(newest);
        let mut start = 0;
        while start < moved.len() {
            let end = moved.len();
            for &member in dominated.iter() {
                if ranks[member] == rank
                    && moved[start..end].iter().any(|&by| dominates(f.row(by), f.row(member)))
                {
                    moved.push(member);
                }
            }
            (start, rank) = (end, rank + 1);
            moved[end..].iter().for_each(|&member| ranks[member] = rank);
        }
    }

    /// Makes `front` the last front, in the given order of the members. All members must be feasible.
    #[inline]
    pub fn last_front(&self, order: &[usize], front: &mut Vec<usize>) {
        let last = self.ranks.iter().copied().max().unwrap_or(0);
        front.clear();
        front.extend(order.iter().filter(|&&member| self.ranks[member] == last));
    }
}

/// How a child stands to a population that is one front.
#[derive(Clone, Copy, PartialEq)]
pub enum Standing {
    Dominated,
    /// It neither dominates a member nor is dominated.
    Incomparable,
    /// It dominates a member, or the population is not one front, so the ranks must be updated.
    Unknown,
}

/// How the last row stands to the others. Most children need no more than this.
pub fn standing_of_last(f: &Matrix) -> Standing {
    // A fixed length lets the compiler unroll the comparison of two rows.
    match f.columns() {
        2 => scan(f.values().as_chunks::<2>().0.iter().map(|row| &row[..])),
        3 => scan(f.values().as_chunks::<3>().0.iter().map(|row| &row[..])),
        _ => scan(f.rows()),
    }
}

#[inline]
fn scan<'a>(mut rows: impl DoubleEndedIterator<Item = &'a [f64]>) -> Standing {
    let own = rows.next_back().unwrap_or_default();
    match rows.map(|other| compare(own, other)).find(|(better, worse)| better != worse) {
        None => Standing::Incomparable,
        Some((false, _)) => Standing::Dominated,
        Some((true, _)) => Standing::Unknown,
    }
}

/// Whether `own` is better in some objective, and whether it is worse in some.
#[inline]
fn compare(own: &[f64], other: &[f64]) -> (bool, bool) {
    own.iter()
        .zip(other)
        .fold((false, false), |(better, worse), (own, other)| (better | (own < other), worse | (own > other)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluate::sorting::Fronts;
    use crate::testing::seeded;

    #[test]
    fn adding_one_by_one_agrees_with_a_whole_sort() {
        for mut rng in seeded(100) {
            let (objectives, levels) = (2 + rng.below(3), 2 + rng.below(20));
            let (mut members, mut ranks, mut fronts) =
                (Population::new(1, objectives), Ranks::default(), Fronts::default());
            for _ in 0..40 {
                let f = Vec::from_iter((0..objectives).map(|_| rng.below(levels) as f64));
                members.push(&[0.0], &f, f64::from(rng.chance(0.1)));
                ranks.add(&members);
            }
            fronts.sort(&members.f, &members.violation);
            let mut feasible = (0..40).filter(|&member| members.violation[member] == 0.0);
            assert!(feasible.all(|member| ranks.ranks[member] == fronts.rank(member)));
        }
    }
}
