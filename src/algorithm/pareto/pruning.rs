//! Cutting a front by crowding distance one point at a time, with the distances renewed in between.

use crate::math::Matrix;
use crate::math::order::sort_indices_by;

const NONE: usize = usize::MAX;

/// Points are named by their place in the front.
#[derive(Clone, Default)]
pub struct CrowdingPruner {
    /// For each point and objective, the remaining neighbours below and above.
    links: Vec<[usize; 2]>,
    ranges: Vec<f64>,
    /// NaN once a point is removed.
    distances: Vec<f64>,
    order: Vec<usize>,
}

impl CrowdingPruner {
    /// Removes the most crowded of `front` (rows of `f`), the first of equals, until `size` remain.
    pub fn prune(&mut self, f: &Matrix, front: &mut Vec<usize>, size: usize) {
        self.link(f, front);
        self.distances.resize(front.len(), 0.0);
        (0..front.len()).for_each(|place| self.measure(f, front, place));
        for _ in size..front.len() {
            let remaining = self.distances.iter().enumerate().filter(|(_, distance)| !distance.is_nan());
            let Some((crowded, _)) = remaining.reduce(|best, next| if next.1 < best.1 { next } else { best })
            else {
                break;
            };
            self.remove(f, front, crowded);
        }
        let mut distances = self.distances.iter();
        front.retain(|_| distances.next().is_some_and(|distance| !distance.is_nan()));
    }

    fn link(&mut self, f: &Matrix, front: &[usize]) {
        let objectives = f.columns();
        self.links.clear();
        self.links.resize(front.len() * objectives, [NONE; 2]);
        self.ranges.clear();
        for objective in 0..objectives {
            let value = |place: usize| f.row(front[place])[objective];
            self.order.clear();
            self.order.extend(0..front.len());
            sort_indices_by(&mut self.order, &|a, b| value(a).total_cmp(&value(b)));
            self.ranges.push(value(self.order[front.len() - 1]) - value(self.order[0]));
            for pair in self.order.windows(2) {
                self.links[pair[0] * objectives + objective][1] = pair[1];
                self.links[pair[1] * objectives + objective][0] = pair[0];
            }
        }
    }

    fn measure(&mut self, f: &Matrix, front: &[usize], place: usize) {
        let usable = self.ranges.iter().enumerate().filter(|(_, range)| range.is_normal());
        let gaps = usable.map(|(objective, range)| match self.links[place * f.columns() + objective] {
            [NONE, _] | [_, NONE] => f64::INFINITY,
            [below, above] => (f.row(front[above])[objective] - f.row(front[below])[objective]) / range,
        });
        self.distances[place] = gaps.sum();
    }

    fn remove(&mut self, f: &Matrix, front: &[usize], place: usize) {
        self.distances[place] = f64::NAN;
        for objective in 0..f.columns() {
            let [below, above] = self.links[place * f.columns() + objective];
            for (neighbour, side, next) in [(below, 1, above), (above, 0, below)] {
                if neighbour != NONE {
                    self.links[neighbour * f.columns() + objective][side] = next;
                    self.measure(f, front, neighbour);
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithm::operator::crowding::crowding_distances;
    use crate::testing::seeded;

    #[test]
    fn agrees_with_recomputing_every_distance() {
        let mut pruner = CrowdingPruner::default();
        for mut rng in seeded(100) {
            let (count, size) = (10 + rng.below(30), 8 + rng.below(2));
            let mut f = Matrix::zeros(count, 2 + rng.below(3));
            f.values_mut().fill_with(|| rng.uniform());
            let (mut expected, mut distances) = (Vec::from_iter(0..count), vec![0.0; count]);
            while expected.len() > size {
                crowding_distances(&f, &expected, &mut distances, &mut Default::default());
                let crowded =
                    *expected.iter().min_by(|&&a, &&b| distances[a].total_cmp(&distances[b])).unwrap();
                expected.retain(|&index| index != crowded);
            }
            let mut front = Vec::from_iter(0..count);
            pruner.prune(&f, &mut front, size);
            assert_eq!(front, expected);
        }
    }
}
