//! Where the hyperplane through one point for each objective cuts the axes.

use super::scaling::FARTHEST;
use crate::math::Matrix;
use crate::math::linalg::add_scaled;
use crate::math::order::argmin;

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
            let pivot = column + argmin((column..size).map(|row| -system.row(row)[column].abs()));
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
