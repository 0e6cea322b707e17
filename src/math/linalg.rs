//! Linear algebra with a fixed order of operations.

use super::{Matrix, dot};

/// An eigenvalue takes two or three sweeps; the limit only guards against a hang.
const MOST_SWEEPS: usize = 60;
/// Against a largest entry of 1. Its square is still a normal number.
const NEGLIGIBLE: f64 = 1e-140;

/// Adds `factor` times `source` to `target`.
#[inline]
pub fn add_scaled(target: &mut [f64], factor: f64, source: &[f64]) {
    target.iter_mut().zip(source).for_each(|(target, source)| *target += factor * source);
}

/// Writes the row vector `weights` times `matrix`: the weighted sum of the matrix's rows.
#[inline]
pub fn combine_rows(weights: &[f64], matrix: &Matrix, sum: &mut [f64]) {
    // Columns go in blocks whose sums stay in registers. Each sum adds its terms in row order,
    // so the blocks do not change a bit.
    let done = if cfg!(target_feature = "avx") { combine_blocks::<30>(weights, matrix, sum, 0) } else { 0 };
    let done = combine_blocks::<16>(weights, matrix, sum, done);
    let done = combine_blocks::<8>(weights, matrix, sum, done);
    let done = combine_blocks::<6>(weights, matrix, sum, done);
    let done = combine_blocks::<2>(weights, matrix, sum, done);
    combine_blocks::<1>(weights, matrix, sum, done);
}

/// Fills whole blocks of `sum` from `start` on, and returns where it stopped.
#[inline]
fn combine_blocks<const WIDTH: usize>(
    weights: &[f64],
    matrix: &Matrix,
    sum: &mut [f64],
    mut start: usize,
) -> usize {
    while start + WIDTH <= matrix.columns() {
        let mut block = [0.0; WIDTH];
        for (&weight, row) in weights.iter().zip(matrix.rows()) {
            add_scaled(&mut block, weight, &row[start..start + WIDTH]);
        }
        sum[start..start + WIDTH].copy_from_slice(&block);
        start += WIDTH;
    }
    start
}

/// Eigenvalues and eigenvectors of a symmetric matrix, by Householder reduction to tridiagonal form
/// and implicit QL sweeps. It keeps its buffers, so decomposing again allocates nothing.
#[derive(Clone, Debug)]
pub struct SymmetricEigen {
    /// Largest first.
    pub values: Vec<f64>,
    /// One unit vector per row, in the order of `values`.
    pub vectors: Matrix,
    /// The matrix being reduced. A finished row holds its reflector right of the diagonal.
    work: Matrix,
    off_diagonal: Vec<f64>,
    update: Vec<f64>,
}

impl SymmetricEigen {
    /// The decomposition of the identity matrix of this size.
    pub fn new(size: usize) -> Self {
        let mut vectors = Matrix::zeros(size, size);
        set_identity(&mut vectors);
        Self {
            values: vec![1.0; size],
            vectors,
            work: Matrix::zeros(size, size),
            off_diagonal: vec![0.0; size],
            update: vec![0.0; size],
        }
    }

    /// Decomposes a symmetric matrix of the size given to [`new`](Self::new).
    /// Returns false, and changes nothing, if an entry is not finite.
    pub fn decompose(&mut self, matrix: &Matrix) -> bool {
        if !matrix.values().iter().all(|entry| entry.is_finite()) {
            return false;
        }
        // With the largest entry at 1, no square overflows and none that matters underflows.
        let scale = matrix.values().iter().fold(f64::MIN_POSITIVE, |largest, entry| largest.max(entry.abs()));
        for (scaled, entry) in self.work.values_mut().iter_mut().zip(matrix.values()) {
            *scaled = entry / scale;
        }
        self.tridiagonalise();
        self.multiply_reflectors();
        self.diagonalise();
        self.values.iter_mut().for_each(|value| *value *= scale);
        self.sort();
        true
    }

    fn tridiagonalise(&mut self) {
        let size = self.values.len();
        for pivot in 0..size {
            let (finished, rest) = self.work.values_mut().split_at_mut((pivot + 1) * size);
            self.values[pivot] = finished[pivot * size + pivot];
            let reflector = &mut finished[pivot * size + pivot + 1..];
            self.off_diagonal[pivot] = make_reflector(reflector);
            let update = &mut self.update[..reflector.len()];
            for (update, row) in update.iter_mut().zip(rest.chunks_exact(size)) {
                *update = dot(&row[pivot + 1..], reflector);
            }
            add_scaled(update, -0.5 * dot(update, reflector), reflector);
            for (index, row) in rest.chunks_exact_mut(size).enumerate() {
                let (own_reflector, own_update) = (reflector[index], update[index]);
                for ((entry, reflector), update) in row[pivot + 1..].iter_mut().zip(&*reflector).zip(&*update)
                {
                    *entry -= own_reflector * update + own_update * reflector;
                }
            }
        }
    }

    fn multiply_reflectors(&mut self) {
        set_identity(&mut self.vectors);
        for pivot in (0..self.values.len()).rev() {
            let reflector = &self.work.row(pivot)[pivot + 1..];
            for row in self.vectors.rows_mut().skip(pivot + 1) {
                let tail = &mut row[pivot + 1..];
                add_scaled(tail, -dot(tail, reflector), reflector);
            }
        }
    }

    fn diagonalise(&mut self) {
        let size = self.values.len();
        for first in 0..size {
            for _ in 0..MOST_SWEEPS {
                let negligible = |&index: &usize| {
                    let neighbours = self.values[index].abs() + self.values[index + 1].abs();
                    self.off_diagonal[index].abs() <= f64::EPSILON * neighbours + NEGLIGIBLE
                };
                match (first..size - 1).find(negligible).unwrap_or(size - 1) {
                    last if last == first => break,
                    last => self.sweep(first, last),
                }
            }
        }
    }

    /// One QL sweep with Wilkinson's shift over the block from `first` to `last`.
    fn sweep(&mut self, first: usize, last: usize) {
        let (diagonal, beside) = (&mut self.values, &mut self.off_diagonal);
        let half_gap = (diagonal[first + 1] - diagonal[first]) / (2.0 * beside[first]);
        let root = (half_gap * half_gap + 1.0).sqrt();
        let shift = diagonal[first] - beside[first] / (half_gap + if half_gap < 0.0 { -root } else { root });
        let (mut sine, mut cosine, mut carried, mut lead) = (1.0, 1.0, 0.0, diagonal[last] - shift);
        for index in (first..last).rev() {
            let (bulge, kept) = (sine * beside[index], cosine * beside[index]);
            let length = (bulge * bulge + lead * lead).sqrt();
            beside[index + 1] = length;
            if length < NEGLIGIBLE {
                // The block has split here; the next sweep takes its upper part.
                diagonal[index + 1] -= carried;
                beside[last] = 0.0;
                return;
            }
            (sine, cosine) = (bulge / length, lead / length);
            let lower = diagonal[index + 1] - carried;
            let turned = (diagonal[index] - lower) * sine + 2.0 * cosine * kept;
            carried = sine * turned;
            diagonal[index + 1] = lower + carried;
            lead = cosine * turned - kept;
            let (upper_row, lower_row) = self.vectors.two_rows_mut(index, index + 1);
            for (upper, lower) in upper_row.iter_mut().zip(lower_row) {
                (*upper, *lower) = (cosine * *upper - sine * *lower, sine * *upper + cosine * *lower);
            }
        }
        diagonal[first] -= carried;
        beside[first] = lead;
        beside[last] = 0.0;
    }

    fn sort(&mut self) {
        for place in 0..self.values.len() {
            let larger =
                |best: usize, index: usize| if self.values[index] > self.values[best] { index } else { best };
            let largest = (place + 1..self.values.len()).fold(place, larger);
            if largest != place {
                self.values.swap(place, largest);
                let (first, second) = self.vectors.two_rows_mut(place, largest);
                first.swap_with_slice(second);
            }
        }
    }
}

pub fn set_identity(matrix: &mut Matrix) {
    matrix.values_mut().fill(0.0);
    matrix.rows_mut().enumerate().for_each(|(index, row)| row[index] = 1.0);
}

/// Turns `vector` into the `v` for which `I - v v'` maps it onto its first axis, and returns where it lands.
fn make_reflector(vector: &mut [f64]) -> f64 {
    let length = dot(vector, vector).sqrt();
    if length < NEGLIGIBLE {
        vector.fill(0.0);
        return 0.0;
    }
    let image = if vector[0] < 0.0 { length } else { -length };
    vector[0] -= image;
    let factor = 1.0 / (length * vector[0].abs()).sqrt();
    vector.iter_mut().for_each(|entry| *entry *= factor);
    image
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;
    use crate::math::{Rng, cos, powi};
    use crate::testing::{assert_close, seeded};

    /// The sum of `rank` outer products, each `decay` times the one before.
    fn random_symmetric(size: usize, rank: usize, decay: f64, rng: &mut Rng) -> Matrix {
        let mut matrix = Matrix::zeros(size, size);
        for term in 0..rank {
            let vector: Vec<f64> = (0..size).map(|_| rng.normal()).collect();
            for (row, &entry) in matrix.rows_mut().zip(&vector) {
                add_scaled(row, entry * powi(decay, term as u32), &vector);
            }
        }
        matrix
    }

    #[test]
    fn finds_the_known_spectrum_of_the_second_difference_matrix() {
        let row = |i: usize| (0..9).map(|j| [2.0, -1.0, 0.0][i.abs_diff(j).min(2)]).collect::<Vec<_>>();
        let mut eigen = SymmetricEigen::new(9);
        assert!(eigen.decompose(&Matrix::from_rows(9, (0..9).map(row))));
        for (index, &value) in eigen.values.iter().enumerate() {
            assert_close(value, 2.0 + 2.0 * cos(PI * (index + 1) as f64 / 10.0), 1e-14, "eigenvalue");
        }
    }

    #[test]
    fn gives_orthonormal_eigenvectors_at_any_rank_and_scale() {
        for mut rng in seeded(300) {
            let size = 1 + rng.below(35);
            let (rank, decay) = (rng.below(size + 2), [1.0, -1.0, 0.1, 1e-30][rng.below(4)]);
            let mut matrix = random_symmetric(size, rank, decay, &mut rng);
            let scale = [1.0, 1e200, 1e-200][rng.below(3)];
            matrix.values_mut().iter_mut().for_each(|entry| *entry *= scale);
            let mut eigen = SymmetricEigen::new(size);
            assert!(eigen.decompose(&matrix));
            assert!(eigen.values.is_sorted_by(|a, b| a >= b));
            for (index, vector) in eigen.vectors.rows().enumerate() {
                for (row, entry) in matrix.rows().zip(vector) {
                    assert_close(
                        (dot(row, vector) - eigen.values[index] * entry) / scale,
                        0.0,
                        1e-12,
                        "residual",
                    );
                }
                for (other_index, other) in eigen.vectors.rows().enumerate() {
                    assert_close(dot(vector, other), f64::from(index == other_index), 1e-13, "product");
                }
            }
        }
    }

    #[test]
    fn refuses_what_is_not_finite() {
        let mut eigen = SymmetricEigen::new(2);
        assert!(!eigen.decompose(&Matrix::from_rows(2, [[1.0, f64::NAN], [f64::NAN, 1.0]])));
        assert_eq!(eigen.values, [1.0, 1.0]);
    }

    #[test]
    fn combining_rows_equals_the_plain_sum_at_every_width() {
        for (size, mut rng) in (1..60).zip(seeded(60)) {
            let (matrix, mut sum) = (random_symmetric(size, 3, 1.0, &mut rng), vec![f64::NAN; size]);
            let weights: Vec<f64> = (0..size).map(|_| rng.normal()).collect();
            combine_rows(&weights, &matrix, &mut sum);
            let plain = |column| matrix.column(column).zip(&weights).fold(0.0, |sum, (a, b)| sum + a * b);
            assert_eq!(sum, (0..size).map(plain).collect::<Vec<_>>());
        }
    }
}
