//! The external population: the non-dominated points so far, in the problem's own objectives.

use super::terrain::{Site, lift_zeros};
use crate::algorithm::Task;
use crate::algorithm::operator::weights::spread_weights;
use crate::evaluate::Population;
use crate::math::Matrix;

/// The cap of a whole archive, which the papers' budgets cannot reach.
const MOST_POINTS: usize = 50_000;
/// A lower cap for many variables: 40 MB of them.
const MOST_VALUES: usize = 5_000_000;

#[derive(Clone)]
pub struct Archive {
    pub members: Population,
    /// How many are kept when it is cut down.
    size: usize,
    capacity: usize,
    /// For each point to keep, the inverse of a direction from the ideal point.
    rays: Matrix,
    scaled: Matrix,
    chosen: Vec<usize>,
    spare: Population,
}

impl Archive {
    /// Holds `size` points after each [`trim`](Self::trim) or, if `whole`, all until its cap is passed.
    pub fn new(task: &Task, size: usize, whole: bool) -> Self {
        Self {
            members: task.empty_population(),
            size,
            capacity: if whole { MOST_POINTS.min(MOST_VALUES / task.variables()).max(size) } else { size },
            rays: Matrix::new(task.objectives),
            scaled: Matrix::new(task.objectives),
            chosen: Vec::new(),
            spare: task.empty_population(),
        }
    }

    /// Adds a point unless a member is at least as good, and removes the members that it beats.
    pub fn offer(&mut self, site: Site) {
        let covers = |a: &[f64], a_violation: f64, b: &[f64], b_violation: f64| {
            a_violation < b_violation
                || (a_violation == b_violation && (a_violation > 0.0 || a.iter().zip(b).all(|(a, b)| a <= b)))
        };
        let members = &mut self.members;
        if members
            .f
            .rows()
            .zip(&members.violation)
            .any(|(f, &violation)| covers(f, violation, site.f, site.violation))
        {
            return;
        }
        for index in (0..members.len()).rev() {
            if covers(site.f, site.violation, members.f.row(index), members.violation[index]) {
                swap_remove(members, index);
            }
        }
        members.push(site.x, site.f, site.violation);
    }

    /// If there are too many members, keeps the best along each of `size` evenly spread directions,
    /// with every objective scaled to the members' own range. This rule is ours.
    pub fn trim(&mut self) {
        if self.members.len() <= self.capacity {
            return;
        }
        if self.rays.is_empty() {
            self.rays = spread_weights(self.members.f.columns(), self.size);
            lift_zeros(&mut self.rays);
            self.rays.values_mut().iter_mut().for_each(|weight| *weight = 1.0 / *weight);
        }
        self.scale();
        self.chosen.clear();
        self.chosen.extend(self.rays.rows().map(|ray| nearest_along(ray, &self.scaled)));
        self.chosen.sort_unstable();
        self.chosen.dedup();
        self.spare.gather(&self.members, &self.chosen);
        std::mem::swap(&mut self.members, &mut self.spare);
    }

    fn scale(&mut self) {
        self.scaled.clear();
        self.members.f.rows().for_each(|f| self.scaled.push(f));
        for objective in 0..self.scaled.columns() {
            let values = self.members.f.column(objective);
            let lowest = values.clone().fold(f64::INFINITY, f64::min);
            let range = (values.fold(f64::NEG_INFINITY, f64::max) - lowest).max(f64::MIN_POSITIVE);
            self.scaled.rows_mut().for_each(|row| row[objective] = (row[objective] - lowest) / range);
        }
    }
}

/// The row whose largest weighted entry is least; the first of equals.
fn nearest_along(weights: &[f64], points: &Matrix) -> usize {
    let mut best = (f64::INFINITY, 0);
    for (index, point) in points.rows().enumerate() {
        let weighted = point.iter().zip(weights).map(|(value, weight)| value * weight);
        let largest = weighted.fold(0.0, |largest, value| if value > largest { value } else { largest });
        if largest < best.0 {
            best = (largest, index);
        }
    }
    best.1
}

fn swap_remove(population: &mut Population, index: usize) {
    let last = population.len() - 1;
    for matrix in [&mut population.x, &mut population.f] {
        let columns = matrix.columns();
        matrix.values_mut().copy_within(last * columns.., index * columns);
    }
    population.violation[index] = population.violation[last];
    population.truncate(last);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluate::sorting::first_front;
    use crate::testing::{instance, seeded};

    fn archive(problem: &str, size: usize, whole: bool, points: &Matrix) -> Vec<Vec<f64>> {
        let task = Task::new(&instance(problem).definition, 1);
        let mut archive = Archive::new(&task, size, whole);
        points.rows().for_each(|f| archive.offer(Site { x: f, f, violation: 0.0, parts: f }));
        archive.trim();
        assert_eq!(archive.members.x, archive.members.f);
        sorted(&archive.members.f)
    }

    fn sorted(points: &Matrix) -> Vec<Vec<f64>> {
        let mut rows: Vec<Vec<f64>> = points.rows().map(Into::into).collect();
        rows.sort_by(|a, b| a.partial_cmp(b).unwrap());
        rows
    }

    #[test]
    fn a_whole_archive_is_the_first_front_without_duplicates() {
        for mut rng in seeded(50) {
            let mut points = Matrix::zeros(80, 3);
            points.values_mut().iter_mut().for_each(|value| *value = rng.below(9) as f64);
            let mut expected = sorted(&points.select(&first_front(&points, &[])));
            expected.dedup();
            assert_eq!(archive("mf4,n:3", 1, true, &points), expected);
        }
    }

    #[test]
    fn trimming_spreads_evenly_whatever_the_units() {
        let line = Matrix::from_rows(2, (0..=100).map(f64::from).map(|step| [step - 7.0, 1e5 - 1e3 * step]));
        assert_eq!(archive("mf1,n:2", 3, false, &line), [[-7.0, 1e5], [43.0, 5e4], [93.0, 0.0]]);
    }
}
