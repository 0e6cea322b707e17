//! Normalised objectives: 0 at the ideal point, and 1 at an estimate of the front's worst values.

use crate::math::linalg::add_scaled;
use crate::math::{Matrix, hold};

/// Normalised values are held below this, so that their squares and sums stay finite.
const FARTHEST: f64 = 1e100;

#[derive(Clone, Default)]
pub struct Scaling {
    pub ideal: Vec<f64>,
    /// Positive and finite.
    pub ranges: Vec<f64>,
}

impl Scaling {
    /// Has seen no point yet, and scales nothing.
    pub fn new(objectives: usize) -> Self {
        Self { ideal: vec![f64::INFINITY; objectives], ranges: vec![1.0; objectives] }
    }

    pub fn is_set(&self) -> bool {
        self.ideal.iter().all(|value| value.is_finite())
    }

    #[inline]
    pub fn lower_ideal(&mut self, f: &[f64]) {
        for (ideal, &value) in self.ideal.iter_mut().zip(f) {
            *ideal = if value < *ideal { value } else { *ideal };
        }
    }

    /// Forgets the earlier ideal point.
    pub fn set_ideal<'a>(&mut self, rows: impl Iterator<Item = &'a [f64]>) {
        self.ideal.fill(f64::INFINITY);
        rows.for_each(|f| self.lower_ideal(f));
    }

    /// Each range reaches from the ideal point to the worst of the rows. Where that is no distance, it is 1.
    pub fn set_ranges<'a>(&mut self, rows: impl Iterator<Item = &'a [f64]>) {
        extents(&self.ideal, rows, &mut self.ranges);
        self.ranges.iter_mut().filter(|range| !range.is_normal()).for_each(|range| *range = 1.0);
    }

    /// Makes the rows span 0 to 1.
    pub fn fit<'a>(&mut self, rows: impl Iterator<Item = &'a [f64]> + Clone) {
        self.set_ideal(rows.clone());
        self.set_ranges(rows);
    }

    #[inline]
    pub fn normalised<'a>(&'a self, f: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        let scales = self.ideal.iter().zip(&self.ranges);
        f.iter().zip(scales).map(|(value, (ideal, range))| hold((value - ideal) / range, -FARTHEST, FARTHEST))
    }

    /// Makes `points` the normalised rows.
    pub fn normalise<'a>(&self, rows: impl Iterator<Item = &'a [f64]>, points: &mut Matrix) {
        points.clear();
        for f in rows {
            points.push_filled(0.0).iter_mut().zip(self.normalised(f)).for_each(|(to, value)| *to = value);
        }
    }

    /// The objective values of a normalised point, for drawing.
    pub fn restored(&self, point: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let scales = self.ideal.iter().zip(&self.ranges);
        point.into_iter().zip(scales).map(|(share, (ideal, range))| ideal + share * range).collect()
    }
}

/// Writes how far the rows reach past `ideal` in each objective.
pub fn extents<'a>(ideal: &[f64], rows: impl Iterator<Item = &'a [f64]>, extents: &mut [f64]) {
    extents.fill(0.0);
    for f in rows {
        for (extent, (value, ideal)) in extents.iter_mut().zip(f.iter().zip(ideal)) {
            *extent = if value - ideal > *extent { value - ideal } else { *extent };
        }
    }
}

/// Finds where the hyperplane through one point for each objective cuts the axes.
#[derive(Clone)]
pub struct Hyperplane {
    /// For Gauss-Jordan elimination: a point and a 1 in each row.
    system: Matrix,
    pivot_row: Vec<f64>,
    intercepts: Vec<f64>,
}

impl Hyperplane {
    pub fn new(objectives: usize) -> Self {
        Self {
            system: Matrix::zeros(objectives, objectives + 1),
            pivot_row: vec![0.0; objectives + 1],
            intercepts: vec![0.0; objectives],
        }
    }

    /// The points are normalised. `None` if they span no plane, or if it misses a positive half-axis.
    pub fn intercepts<'a>(&mut self, points: impl Iterator<Item = &'a [f64]>) -> Option<&[f64]> {
        let Self { system, pivot_row, intercepts } = self;
        let size = intercepts.len();
        for (row, point) in system.rows_mut().zip(points) {
            row[..size].copy_from_slice(point);
            row[size] = 1.0;
        }
        for column in 0..size {
            let pivot = column + least_by((column..size).map(|row| -system.row(row)[column].abs()));
            pivot_row.copy_from_slice(system.row(pivot));
            if pivot_row[column].abs() < 1e-12 {
                return None;
            }
            system
                .values_mut()
                .copy_within(column * (size + 1)..(column + 1) * (size + 1), pivot * (size + 1));
            system.rows_mut().for_each(|row| add_scaled(row, -row[column] / pivot_row[column], pivot_row));
            system.row_mut(column).copy_from_slice(pivot_row);
        }
        for (axis, (intercept, row)) in intercepts.iter_mut().zip(system.rows()).enumerate() {
            *intercept = row[axis] / row[size];
        }
        intercepts.iter().all(|intercept| (1e-6..FARTHEST).contains(intercept)).then_some(intercepts)
    }
}

/// The place of the least value; the first of equals, and 0 if there is none below infinity.
#[inline]
pub fn least_by(values: impl Iterator<Item = f64>) -> usize {
    let lesser = |best: (usize, f64), next: (usize, f64)| if next.1 < best.1 { next } else { best };
    values.enumerate().fold((0, f64::INFINITY), lesser).0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};

    #[test]
    fn points_on_a_plane_give_its_intercepts_back() {
        for mut rng in seeded(50) {
            let size = 2 + rng.below(14);
            let intercepts = Vec::from_iter((0..size).map(|_| rng.between(0.1, 10.0)));
            let mut points = Matrix::zeros(size, size);
            for point in points.rows_mut() {
                point.fill_with(|| rng.uniform());
                let total: f64 =
                    point.iter().zip(&intercepts).map(|(value, intercept)| value / intercept).sum();
                point.iter_mut().for_each(|value| *value /= total);
            }
            for (found, expected) in
                Hyperplane::new(size).intercepts(points.rows()).unwrap().iter().zip(intercepts)
            {
                assert_close(*found, expected, 1e-8, "an intercept");
            }
        }
    }

    #[test]
    fn a_repeated_point_or_a_rising_plane_gives_none() {
        for points in [[[1.0, 2.0], [1.0, 2.0]], [[1.0, 1.0], [2.0, 3.0]]] {
            assert!(Hyperplane::new(2).intercepts(Matrix::from_rows(2, points).rows()).is_none());
        }
    }
}
