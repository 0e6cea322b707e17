//! Non-dominated sorting with Deb's constraint domination. All objectives are minimised, none is NaN.

use std::cmp::Ordering;

use crate::math::Matrix;
use crate::math::order::sort_indices;

#[inline]
pub fn dominates(a: &[f64], b: &[f64]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b) && a != b
}

/// The smaller violation wins; between feasible points, Pareto dominance decides.
#[inline]
pub fn constrained_dominates(a: &[f64], a_violation: f64, b: &[f64], b_violation: f64) -> bool {
    a_violation < b_violation || (a_violation == 0.0 && b_violation == 0.0 && dominates(a, b))
}

/// The indices of the non-dominated rows, in rising order. No violations means that all are feasible.
pub fn first_front(f: &Matrix, violation: &[f64]) -> Vec<usize> {
    let mut fronts = Fronts::default();
    fronts.sort(f, violation);
    (0..f.len()).filter(|&index| fronts.rank(index) == 0).collect()
}

/// The result of a sort, with buffers that the next sort reuses.
#[derive(Clone, Default)]
pub struct Fronts {
    order: Vec<usize>,
    packed: Vec<u64>,
    ranks: Vec<usize>,
    members: Vec<Vec<usize>>,
    count: usize,
    /// With two objectives, each front's lowest second one.
    lowest: Vec<f64>,
    /// With more, the later objectives of each front's members.
    tails: Vec<Tails>,
}

impl Fronts {
    /// Zhang, Tian, Cheng and Jin's efficient sort with binary search: in lexicographic order a point
    /// can be dominated only by earlier ones, and the first objective needs no second look. It takes
    /// O(N log N) for two objectives, and little more for three.
    pub fn sort(&mut self, f: &Matrix, violation: &[f64]) {
        self.ranks.resize(f.len(), 0);
        self.members[..self.count].iter_mut().for_each(Vec::clear);
        self.tails.iter_mut().for_each(|tails| tails.0.clear());
        self.lowest.clear();
        self.count = 0;
        let by_objectives = |a, b| f.row(a).partial_cmp(f.row(b)).unwrap_or(Ordering::Equal);
        let is_infeasible = |index: &usize| violation.get(*index).is_some_and(|&violation| violation > 0.0);
        let mut order = std::mem::take(&mut self.order);

        order.clear();
        order.extend((0..f.len()).filter(|index| !is_infeasible(index)));
        sort_indices(&mut order, &mut self.packed, |index| f.row(index)[0], by_objectives);
        let (mut previous, mut rank): (&[f64], _) = (&[], 0);
        for &index in &order {
            // Equal points follow each other, and share a front.
            if f.row(index) != previous {
                previous = f.row(index);
                rank = self.admit(previous);
            }
            self.record(index, rank);
        }

        order.clear();
        order.extend((0..f.len()).filter(is_infeasible));
        sort_indices(&mut order, &mut self.packed, |index| violation[index], by_objectives);
        for equals in order.chunk_by(|&a, &b| violation[a] == violation[b]) {
            let rank = self.count;
            equals.iter().for_each(|&index| self.record(index, rank));
        }
        self.order = order;
    }

    /// The first front in which nothing dominates `point`, which comes after all of their members.
    #[inline]
    fn admit(&mut self, point: &[f64]) -> usize {
        if let [.., last] = *point
            && point.len() <= 2
        {
            let rank = self.lowest.partition_point(|&lowest| lowest <= last);
            match self.lowest.get_mut(rank) {
                Some(lowest) => *lowest = last,
                None => self.lowest.push(last),
            }
            return rank;
        }
        let rank = self.tails[..self.count].partition_point(|tails| tails.cover(&point[1..]));
        if rank == self.tails.len() {
            self.tails.push(Tails::default());
        }
        self.tails[rank].add(&point[1..]);
        rank
    }

    #[inline]
    fn record(&mut self, index: usize, rank: usize) {
        if rank == self.members.len() {
            self.members.push(Vec::new());
        }
        self.count = self.count.max(rank + 1);
        self.members[rank].push(index);
        self.ranks[index] = rank;
    }

    /// 0 for a non-dominated point.
    #[inline]
    pub fn rank(&self, index: usize) -> usize {
        self.ranks[index]
    }

    /// The fronts, best first, each in lexicographic order.
    pub fn iter(&self) -> impl Iterator<Item = &[usize]> {
        self.members[..self.count].iter().map(Vec::as_slice)
    }
}

/// Rows of two or more values. Pairs form a staircase, by rising first and falling second value,
/// without those that another covers.
#[derive(Clone, Default)]
struct Tails(Vec<f64>);

impl Tails {
    /// Whether some row is nowhere above `tail`.
    #[inline]
    fn cover(&self, tail: &[f64]) -> bool {
        if let [first, second] = *tail {
            let steps = self.0.as_chunks::<2>().0;
            steps[..steps.partition_point(|step| step[0] <= first)]
                .last()
                .is_some_and(|step| step[1] <= second)
        } else {
            self.0
                .rchunks_exact(tail.len())
                .any(|row| row.iter().zip(tail).fold(true, |all, (a, b)| all & (a <= b)))
        }
    }

    /// `tail` must not be covered.
    #[inline]
    fn add(&mut self, tail: &[f64]) {
        let [first, second] = *tail else { return self.0.extend_from_slice(tail) };
        let (steps, length) = (self.0.as_chunks::<2>().0, self.0.len());
        let place = steps.partition_point(|step| step[0] < first);
        let covered = steps[place..].iter().take_while(|step| step[1] >= second).count();
        if covered != 1 {
            self.0.extend([0.0; 2]);
            self.0.copy_within(2 * (place + covered)..length, 2 * place + 2);
            self.0.truncate(length + 2 - 2 * covered);
        }
        self.0[2 * place..][..2].copy_from_slice(&[first, second]);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    #[test]
    fn ranks_agree_with_peeling_by_brute_force() {
        let mut fronts = Fronts::default();
        for mut rng in seeded(300) {
            let (size, objectives, levels) = (rng.below(60), 1 + rng.below(5), 2 + rng.below(20));
            let mut f = Matrix::zeros(size, objectives);
            f.values_mut().iter_mut().for_each(|value| *value = rng.below(levels) as f64);
            let violation: Vec<f64> =
                (0..size).map(|_| [0.0, 0.0, 0.0, 1.0, 2.0, f64::INFINITY][rng.below(6)]).collect();
            fronts.sort(&f, &violation);
            let mut left: Vec<usize> = (0..size).collect();
            for rank in 0..size {
                let beaten = |&b: &usize| {
                    left.iter()
                        .any(|&a| constrained_dominates(f.row(a), violation[a], f.row(b), violation[b]))
                };
                let (rest, front): (Vec<usize>, Vec<usize>) = left.iter().copied().partition(beaten);
                assert!(front.iter().all(|&index| fronts.rank(index) == rank));
                left = rest;
            }
        }
    }
}
