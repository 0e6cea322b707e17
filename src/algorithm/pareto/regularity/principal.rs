//! The leading principal axes of a few points, by power iteration.
//!
//! Clustering asks for thousands of these per generation, and needs only the first m - 1 axes.

use crate::math::linalg::add_scaled;
use crate::math::{Matrix, dot};

const MOST_ITERATIONS: usize = 60;
/// The iteration ends when the eigenvalue grows by less than this share.
const TOLERANCE: f64 = 1e-6;
/// A share of the variance below this is rounding error.
const NEGLIGIBLE: f64 = 1e-12;

/// Buffers for the search.
#[derive(Clone, Default)]
pub struct PrincipalAxes {
    /// The smaller of the points' scatter and Gram matrices, which have the same eigenvalues.
    products: Vec<f64>,
    vector: Vec<f64>,
    image: Vec<f64>,
}

impl PrincipalAxes {
    /// Fills `axes` with unit axes of the centred points `offsets`, whose squares sum to `scatter`,
    /// and returns the share that they explain. An axis that the points do not span is zero.
    pub fn find(&mut self, offsets: &Matrix, scatter: f64, axes: &mut Matrix) -> f64 {
        axes.values_mut().fill(0.0);
        if !scatter.is_normal() {
            return 1.0;
        }
        let by_points = offsets.len() < offsets.columns();
        let order = offsets.len().min(offsets.columns());
        self.multiply(offsets, order, by_points);
        self.products.iter_mut().for_each(|product| *product /= scatter);
        let mut explained = 0.0;
        for axis in axes.rows_mut() {
            let Some(share) = self.take_leading_eigenpair(order) else { break };
            explained += share;
            if by_points {
                offsets.rows().zip(&self.vector).for_each(|(row, &weight)| add_scaled(axis, weight, row));
                normalise(axis);
            } else {
                axis.copy_from_slice(&self.vector);
            }
        }
        explained
    }

    fn multiply(&mut self, offsets: &Matrix, order: usize, by_points: bool) {
        self.products.clear();
        self.products.resize(order * order, 0.0);
        for (index, products) in self.products.chunks_exact_mut(order).enumerate() {
            let lower = &mut products[..=index];
            if by_points {
                let own = offsets.row(index);
                lower.iter_mut().zip(offsets.rows()).for_each(|(product, row)| *product = dot(own, row));
            } else {
                offsets.rows().for_each(|row| add_scaled(lower, row[index], row));
            }
        }
        for row in 1..order {
            (0..row)
                .for_each(|column| self.products[column * order + row] = self.products[row * order + column]);
        }
    }

    /// Leaves the eigenvector in `vector`, removes it from the matrix and returns its eigenvalue.
    fn take_leading_eigenpair(&mut self, order: usize) -> Option<f64> {
        let diagonal = |index: usize| self.products[index * (order + 1)];
        let widest =
            (1..order).fold(0, |best, index| if diagonal(index) > diagonal(best) { index } else { best });
        if diagonal(widest) <= NEGLIGIBLE {
            return None;
        }
        self.vector.clear();
        self.vector.extend_from_slice(&self.products[widest * order..][..order]);
        let mut value = normalise(&mut self.vector);
        for _ in 0..MOST_ITERATIONS {
            self.image.clear();
            self.image.extend(self.products.chunks_exact(order).map(|row| dot(row, &self.vector)));
            std::mem::swap(&mut self.vector, &mut self.image);
            let previous = std::mem::replace(&mut value, normalise(&mut self.vector));
            if value - previous <= TOLERANCE * value {
                break;
            }
        }
        for (row, &component) in self.products.chunks_exact_mut(order).zip(&self.vector) {
            add_scaled(row, -value * component, &self.vector);
        }
        Some(value)
    }
}

/// Scales a vector to length 1, unless it is zero, and returns the length that it had.
#[inline]
fn normalise(vector: &mut [f64]) -> f64 {
    let length = dot(vector, vector).sqrt();
    if length > 0.0 {
        let inverse = 1.0 / length;
        vector.iter_mut().for_each(|value| *value *= inverse);
    }
    length
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn finds_known_axes_with_more_or_fewer_points_than_variables() {
        // Along (3, 4, 0) / 5, (-4, 3, 0) / 5 and (0, 0, 1), the squares sum to 200, 50 and 2.
        let arms = [[6.0, 8.0, 0.0], [-4.0, 3.0, 0.0], [0.0, 0.0, 1.0]];
        for variables in [3, 10] {
            let mut offsets = Matrix::new(variables);
            for (arm, sign) in arms.iter().flat_map(|arm| [(arm, 1.0), (arm, -1.0)]) {
                add_scaled(offsets.push_filled(0.0), sign, arm);
            }
            let mut axes = Matrix::zeros(2, variables);
            let explained = PrincipalAxes::default().find(&offsets, 252.0, &mut axes);
            assert_close(explained, 250.0 / 252.0, 1e-5, "explained share");
            assert_close(dot(&axes.row(0)[..3], &arms[0]).abs(), 10.0, 1e-5, "first axis");
            assert_close(dot(&axes.row(1)[..3], &arms[1]).abs(), 5.0, 1e-5, "second axis");
        }
    }
}
