//! Cutting a set of points down to an evenly spread subset.

use crate::math::order::sort_indices_by;
use crate::math::{Matrix, squared_distance};

/// A point's two nearest remaining neighbours, as squared distance and position.
type Nearest = [(f64, usize); 2];

/// Removes from `members` (row indices of `points`) the one nearest to another, ties going by the
/// second-nearest distance and then to the later member, until `size` remain. Their order is kept.
pub fn thin(points: &Matrix, members: &mut Vec<usize>, size: usize) {
    if members.len() <= size {
        return;
    }
    let row = |position: usize| points.row(members[position]);
    // Neighbours are sought outward along the first coordinate, which bounds the distance from below.
    let mut alive: Vec<usize> = (0..members.len()).collect();
    sort_indices_by(&mut alive, &|a, b| row(a)[0].total_cmp(&row(b)[0]));
    let neighbours = |alive: &[usize], place: usize| {
        let mut nearest: Nearest = [(f64::INFINITY, usize::MAX); 2];
        let own = row(alive[place]);
        let mut visit = |&other: &usize| {
            let gap = row(other)[0] - own[0];
            let distance = squared_distance(own, row(other));
            if distance < nearest[0].0 {
                nearest = [(distance, other), nearest[0]];
            } else if distance < nearest[1].0 {
                nearest[1] = (distance, other);
            }
            gap * gap < nearest[1].0
        };
        let _ = alive[place + 1..].iter().all(&mut visit);
        let _ = alive[..place].iter().rev().all(&mut visit);
        nearest
    };
    let mut nearest: Vec<Nearest> = (0..alive.len()).map(|place| neighbours(&alive, place)).collect();
    while alive.len() > size {
        let key = |place: usize| (nearest[place][0].0, nearest[place][1].0, std::cmp::Reverse(alive[place]));
        let crowded =
            (1..alive.len()).fold(0, |best, place| if key(place) < key(best) { place } else { best });
        let removed = alive.remove(crowded);
        nearest.remove(crowded);
        for (place, pair) in nearest.iter_mut().enumerate() {
            if pair[0].1 == removed || pair[1].1 == removed {
                *pair = neighbours(&alive, place);
            }
        }
    }
    alive.sort_unstable();
    *members = alive.iter().map(|&position| members[position]).collect();
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    #[test]
    fn agrees_with_recomputing_every_distance() {
        for mut rng in seeded(100) {
            let (count, size) = (5 + rng.below(30), 2 + rng.below(10));
            let mut points = Matrix::zeros(count, 1 + rng.below(3));
            points.values_mut().iter_mut().for_each(|value| *value = rng.below(12) as f64);
            let mut expected: Vec<usize> = (0..count).collect();
            while expected.len() > size {
                let key = |&a: &usize| {
                    let others = expected.iter().filter(|&&b| b != a);
                    let mut gaps: Vec<u64> =
                        others.map(|&b| squared_distance(points.row(a), points.row(b)) as u64).collect();
                    gaps.sort_unstable();
                    (gaps[0], gaps[1], std::cmp::Reverse(a))
                };
                let crowded = expected.iter().copied().min_by_key(key).unwrap();
                expected.retain(|&index| index != crowded);
            }
            let mut members = (0..count).collect();
            thin(&points, &mut members, size);
            assert_eq!(members, expected);
        }
    }
}
