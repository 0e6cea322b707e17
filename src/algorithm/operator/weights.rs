//! Weight vectors that split several objectives into single ones, and their neighbourhoods.

use crate::math::lattice::{finest_divisions, lattice, push_shrunken};
use crate::math::order::least;
use crate::math::{Matrix, squared_distance};

/// What a weight of 0 counts as in a Tchebycheff function, so that no objective is wholly ignored.
pub const LEAST_WEIGHT: f64 = 1e-6;

/// The finest of Das and Dennis's simplex lattices with at most `most` vectors, but at least its
/// corners. For three parts and 100, that is 91 vectors. There must be two or more parts.
pub fn largest_lattice(parts: usize, most: usize) -> Matrix {
    lattice(parts, finest_divisions(parts, most))
}

/// Exactly `count` vectors: the largest lattice that fits, then one vector after another in the widest gap.
pub fn spread_weights(parts: usize, count: usize) -> Matrix {
    let mut weights = largest_lattice(parts, count);
    if weights.len() >= count {
        weights.truncate(count);
        return weights;
    }
    let mut candidates = lattice(parts, finest_divisions(parts, count) + 1);
    weights.rows().for_each(|weight| push_shrunken(&mut candidates, weight));
    let mut gaps = vec![f64::INFINITY; candidates.len()];
    for newest in 0..count - 1 {
        for (gap, candidate) in gaps.iter_mut().zip(candidates.rows()) {
            *gap = gap.min(squared_distance(candidate, weights.row(newest)));
        }
        if newest + 1 == weights.len() {
            let widest =
                (1..gaps.len()).fold(0, |best, index| if gaps[index] > gaps[best] { index } else { best });
            weights.push(candidates.row(widest));
        }
    }
    weights
}

/// For each vector in turn, the indices of the `size` nearest, itself first; ties go to the lower
/// index. `size` is from 1 to the number of vectors.
pub fn neighbourhoods(weights: &Matrix, size: usize) -> Vec<usize> {
    let (mut all, mut ranked) = (Vec::with_capacity(weights.len() * size), Vec::new());
    for own in weights.rows() {
        // Whole numbers, so that distances which differ only by rounding are ties.
        let distance = |other| (squared_distance(own, other) * 1e12 + 0.5) as u64;
        ranked.clear();
        ranked.extend(weights.rows().map(distance).zip(0usize..));
        all.extend(least(&mut ranked, size).iter().map(|&(_, index)| index));
    }
    all
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn lattices_have_their_binomial_sizes() {
        for (parts, most, size) in [(2, 100, 100), (3, 100, 91), (3, 300, 300), (4, 300, 286), (5, 2, 5)] {
            assert_eq!(largest_lattice(parts, most).len(), size);
        }
    }

    #[test]
    fn any_count_gives_that_many_distinct_vectors_on_the_simplex() {
        for (parts, count) in [2, 3, 4, 10, 30].into_iter().flat_map(|m| [2, 3, 9, 25, 100].map(|n| (m, n))) {
            let weights = spread_weights(parts, count);
            assert_eq!(weights.len(), count);
            for (index, weight) in weights.rows().enumerate() {
                assert_close(weight.iter().sum(), 1.0, 1e-12, "the sum of a vector");
                assert!(weights.rows().take(index).all(|other| squared_distance(weight, other) > 1e-4));
            }
        }
    }

    #[test]
    fn a_neighbourhood_starts_with_its_owner_and_breaks_ties_by_index() {
        let all = neighbourhoods(&largest_lattice(2, 100), 4);
        for own in 2..99 {
            assert_eq!(all[4 * own..][..4], [own, own - 1, own + 1, own - 2]);
        }
    }
}
