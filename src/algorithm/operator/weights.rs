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

/// Deb and Jain's two layers. A lattice with fewer divisions than parts has no vector inside the simplex, so
/// a second one, half as wide, takes the places that are left.
pub fn layered_lattice(parts: usize, most: usize) -> Matrix {
    let mut weights = largest_lattice(parts, most);
    let left = most.saturating_sub(weights.len()).min(weights.len());
    if finest_divisions(parts, most) < parts && left >= parts {
        largest_lattice(parts, left).rows().for_each(|weight| push_shrunken(&mut weights, weight));
    }
    weights
}

/// The least count from `least` on that [`layered_lattice`] fills exactly, with vectors inside the simplex.
pub fn next_layered_size(parts: usize, least: usize) -> usize {
    let sizes = || {
        (1..).scan(1, |size, divisions| {
            *size = *size * (divisions + parts - 1) / divisions;
            Some(*size)
        })
    };
    for (divisions, outer) in (1..).zip(sizes()) {
        let size = match divisions >= parts {
            true => Some(outer).filter(|&size| size >= least),
            false => sizes().take(divisions).map(|inner| outer + inner).find(|&size| size >= least),
        };
        if let Some(size) = size {
            return size;
        }
    }
    least
}

/// Exactly `count` vectors: the largest lattice that fits, then one vector after another in the widest gap.
pub fn spread_weights(parts: usize, count: usize) -> Matrix {
    fill_gaps(largest_lattice(parts, count), count)
}

/// Brings a lattice to exactly `count` vectors, by adding one after another in the widest gap.
pub fn fill_gaps(mut weights: Matrix, count: usize) -> Matrix {
    let parts = weights.columns();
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
    fn two_layers_have_the_sizes_in_deb_and_jains_table() {
        for (parts, size, inner) in [(3, 91, 55), (5, 210, 5), (8, 156, 36), (10, 275, 55), (15, 135, 15)] {
            let weights = layered_lattice(parts, size + 1);
            let inside = weights.rows().filter(|weight| !weight.contains(&0.0)).count();
            assert_eq!((weights.len(), inside), (size, inner), "{parts} objectives");
        }
    }

    #[test]
    fn the_next_layered_size_is_filled_exactly() {
        assert_eq!([4, 5, 8, 10, 15].map(|parts| next_layered_size(parts, 100)), [120, 105, 128, 110, 135]);
        for parts in 2..=30 {
            let size = next_layered_size(parts, 100);
            assert_eq!(layered_lattice(parts, size).len(), size, "{parts} objectives");
        }
    }

    #[test]
    fn any_count_gives_that_many_distinct_vectors_on_the_simplex() {
        for (parts, count) in [2, 3, 4, 10, 30].into_iter().flat_map(|m| [2, 3, 9, 25, 100].map(|n| (m, n))) {
            for weights in [spread_weights(parts, count), fill_gaps(layered_lattice(parts, count), count)] {
                assert_eq!(weights.len(), count);
                for (index, weight) in weights.rows().enumerate() {
                    assert_close(weight.iter().sum(), 1.0, 1e-12, "the sum of a vector");
                    assert!(weights.rows().take(index).all(|other| squared_distance(weight, other) > 1e-4));
                }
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
