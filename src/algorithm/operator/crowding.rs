//! NSGA-II's crowding distance, and survival by rank and crowding.

use std::cmp::Ordering;

use crate::evaluate::Population;
use crate::evaluate::sorting::Fronts;
use crate::math::Matrix;
use crate::math::order::sort_indices;

/// Writes the crowding distance of each member of `front` at its index in `distances`.
pub fn crowding_distances(f: &Matrix, front: &[usize], distances: &mut [f64], buffers: &mut Buffers) {
    let Buffers { order, packed } = buffers;
    front.iter().for_each(|&index| distances[index] = 0.0);
    front.clone_into(order);
    for objective in 0..f.columns() {
        let value = |index: usize| f.row(index)[objective];
        sort_indices(order, packed, value, |_, _| Ordering::Equal);
        let [first, .., last] = order[..] else { return };
        let range = value(last) - value(first);
        if range > 0.0 && range.is_finite() {
            distances[first] = f64::INFINITY;
            distances[last] = f64::INFINITY;
            order
                .windows(3)
                .for_each(|three| distances[three[1]] += (value(three[2]) - value(three[0])) / range);
        }
    }
}

#[derive(Clone, Default)]
pub struct Buffers {
    order: Vec<usize>,
    packed: Vec<u64>,
}

/// Keeps whole fronts while they fit, then the least crowded members of the next.
#[derive(Clone, Default)]
pub struct CrowdedSurvival {
    pub fronts: Fronts,
    /// By index in the pool; set for the fronts that were reached.
    pub distances: Vec<f64>,
    /// Indices in the pool, best front first.
    pub survivors: Vec<usize>,
    buffers: Buffers,
}

impl CrowdedSurvival {
    pub fn select(&mut self, pool: &Population, size: usize) -> &[usize] {
        self.fronts.sort(&pool.f, &pool.violation);
        self.distances.resize(pool.len(), 0.0);
        self.survivors.clear();
        for front in self.fronts.iter() {
            let start = self.survivors.len();
            if start >= size {
                break;
            }
            crowding_distances(&pool.f, front, &mut self.distances, &mut self.buffers);
            self.survivors.extend_from_slice(front);
            if self.survivors.len() > size {
                let crowding = |index: usize| -self.distances[index];
                sort_indices(&mut self.survivors[start..], &mut self.buffers.packed, crowding, |_, _| {
                    Ordering::Equal
                });
                self.survivors.truncate(size);
            }
        }
        &self.survivors
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flat_objective_adds_nothing() {
        let f = Matrix::from_rows(3, [[1.0, 1.0, 5.0], [0.0, 2.0, 5.0], [2.0, 0.0, 5.0]]);
        let mut distances = [0.0; 3];
        crowding_distances(&f, &[0, 1, 2], &mut distances, &mut Buffers::default());
        assert_eq!(distances, [2.0, f64::INFINITY, f64::INFINITY]);
    }

    #[test]
    fn ten_equal_points_leave_ten_survivors() {
        let mut pool = Population::new(1, 2);
        (0..20).for_each(|_| pool.push(&[0.5], &[1.0, 1.0], 0.0));
        assert_eq!(CrowdedSurvival::default().select(&pool, 10).len(), 10);
    }
}
