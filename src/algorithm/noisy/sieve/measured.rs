//! Points whose values are means of several readings, and the smoothing of those means by their neighbours.

use crate::algorithm::Task;
use crate::evaluate::Population;
use crate::evaluate::sorting::dominates;
use crate::math::linalg::add_scaled;
use crate::math::order::{least, rising_bits};
use crate::math::{Matrix, dot, square, squared_distance};
use crate::problem::Space;

/// With more free variables than this, neighbours are too far apart for smoothing.
pub const MOST_SMOOTHED_VARIABLES: usize = 4;
const NEIGHBOURS_PER_TERM: usize = 10;

#[derive(Clone)]
pub struct Measured {
    pub points: Population,
    /// How many readings each mean is worth.
    pub counts: Vec<f64>,
}

impl Measured {
    pub fn new(task: &Task) -> Self {
        Self { points: task.empty_population(), counts: Vec::new() }
    }

    pub fn len(&self) -> usize {
        self.counts.len()
    }

    pub fn truncate(&mut self, size: usize) {
        self.points.truncate(size);
        self.counts.truncate(size);
    }

    pub fn extend(&mut self, other: &Self, indices: impl IntoIterator<Item = usize>) {
        for index in indices {
            self.points.push_from(&other.points, index);
            self.counts.push(other.counts[index]);
        }
    }

    /// Marks the points that no other dominates even when both means are moved `margin` standard
    /// errors towards each other. An infeasible point is never marked.
    pub fn unbeaten(&self, noise: &[f64], margin: f64) -> Vec<bool> {
        let Population { f, violation, .. } = &self.points;
        let shifted = |direction: f64| {
            let mut shifted = f.clone();
            for (row, count) in shifted.rows_mut().zip(&self.counts) {
                add_scaled(row, direction * margin / count.sqrt(), noise);
            }
            shifted
        };
        let (at_best, at_worst) = (shifted(-1.0), shifted(1.0));
        let rivals: Vec<&[f64]> =
            at_worst.rows().zip(violation).filter(|pair| *pair.1 == 0.0).map(|pair| pair.0).collect();
        let stands =
            |(own, &violation)| violation == 0.0 && !rivals.iter().any(|rival| dominates(rival, own));
        at_best.rows().zip(violation).map(stands).collect()
    }
}

/// Replaces means by local linear regression on the free variables, wherever that fits within the noise.
#[derive(Clone)]
pub struct Smoother {
    /// For each feasible point: its free variables as shares of their ranges, and its index.
    places: Matrix,
    indices: Vec<usize>,
    nearest: Vec<(u64, usize)>,
    /// Weighted columns over the neighbours: the constant, the variables, then the objectives.
    columns: Matrix,
}

impl Smoother {
    pub fn new(data: &Measured, free: &[usize], space: &Space) -> Self {
        let indices: Vec<usize> =
            (0..data.len()).filter(|&index| data.points.violation[index] == 0.0).collect();
        let mut places = Matrix::zeros(indices.len(), free.len());
        for (place, &index) in places.rows_mut().zip(&indices) {
            for (share, &variable) in place.iter_mut().zip(free) {
                *share = data.points.x.row(index)[variable] / space.variables()[variable].width();
            }
        }
        let neighbours = (NEIGHBOURS_PER_TERM * (free.len() + 1)).min(indices.len());
        let columns = Matrix::zeros(1 + free.len() + data.points.f.columns(), neighbours);
        Self { places, indices, nearest: Vec::new(), columns }
    }

    /// `smoothed` starts as a copy of the first points of `data`.
    pub fn smooth(mut self, data: &Measured, noise: &[f64], smoothed: &mut Measured) {
        let terms = 1 + self.places.columns();
        let freedom = self.columns.columns() as f64 - terms as f64;
        if freedom < 4.0 {
            return;
        }
        for own in 0..self.indices.partition_point(|&index| index < smoothed.len()) {
            self.gather_neighbours(own, data);
            let leverage = self.project_out(terms);
            let residuals = || self.columns.rows().skip(terms).zip(noise);
            let fits = |(residuals, noise): (&[f64], &f64)| {
                dot(residuals, residuals) <= (freedom + 3.0 * (2.0 * freedom).sqrt()) * square(*noise)
                    || *noise == 0.0
            };
            let (index, own_fits) = (
                self.indices[own],
                residuals().all(|(residuals, noise)| residuals[0].abs() <= 4.0 * noise || *noise == 0.0),
            );
            if own_fits && residuals().all(fits) {
                for (mean, (residuals, &noise)) in
                    smoothed.points.f.row_mut(index).iter_mut().zip(residuals())
                {
                    *mean -= if noise > 0.0 { residuals[0] / data.counts[index].sqrt() } else { 0.0 };
                }
                smoothed.counts[index] /= leverage;
            }
        }
    }

    /// Fills the columns, the point itself first.
    fn gather_neighbours(&mut self, own: usize, data: &Measured) {
        let (centre, count) = (self.places.row(own), self.columns.columns());
        self.nearest.clear();
        self.nearest
            .extend(self.places.rows().map(|place| rising_bits(squared_distance(place, centre))).zip(0..));
        self.nearest[own].0 = 0;
        for (slot, &(_, other)) in least(&mut self.nearest, count).iter().enumerate() {
            let index = self.indices[other];
            let offsets = self.places.row(other).iter().zip(centre).map(|(place, centre)| place - centre);
            let values = [1.0].into_iter().chain(offsets).chain(data.points.f.row(index).iter().copied());
            let weight = data.counts[index].sqrt();
            self.columns.rows_mut().zip(values).for_each(|(column, value)| column[slot] = weight * value);
        }
    }

    /// Gram and Schmidt's method leaves the residuals in the objectives' columns. Returns the share
    /// that the point's own mean has in its fitted value.
    fn project_out(&mut self, terms: usize) -> f64 {
        let mut leverage = 0.0;
        for term in 0..terms {
            let length = dot(self.columns.row(term), self.columns.row(term));
            if length < 1e-20 {
                continue;
            }
            leverage += square(self.columns.row(term)[0]) / length;
            for later in term + 1..self.columns.len() {
                let (direction, column) = self.columns.two_rows_mut(term, later);
                add_scaled(column, -dot(direction, column) / length, direction);
            }
        }
        leverage
    }
}
