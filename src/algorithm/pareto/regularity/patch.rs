//! One flat piece of a model: a segment for two objectives, a rectangle for three, and so on.

use super::principal::PrincipalAxes;
use crate::math::linalg::add_scaled;
use crate::math::{Matrix, dot, square, squared_distance};

#[derive(Clone)]
pub struct Patch {
    /// Indices of the points that it was fitted to.
    pub(super) members: Vec<usize>,
    centre: Vec<f64>,
    axes: Matrix,
    /// The sum of the members' squared distances from the centre.
    scatter: f64,
    flatness: f64,
    /// The lowest and highest coordinate along each axis.
    ranges: Vec<[f64; 2]>,
    /// The points that set those limits, two rows per axis.
    ends: Matrix,
}

impl Patch {
    pub(super) fn new(variables: usize, dimensions: usize) -> Self {
        Self {
            members: Vec::new(),
            centre: vec![0.0; variables],
            axes: Matrix::zeros(dimensions, variables),
            scatter: 0.0,
            flatness: 1.0,
            ranges: vec![[0.0; 2]; dimensions],
            ends: Matrix::zeros(2 * dimensions, variables),
        }
    }

    /// Sets the centre and axes from the members. `offsets` is a buffer.
    pub(super) fn fit(&mut self, points: &Matrix, offsets: &mut Matrix, principal: &mut PrincipalAxes) {
        // Offsets are taken from one member, so that equal points give a scatter of exactly 0.
        let (origin, weight) = (points.row(self.members[0]), 1.0 / self.members.len() as f64);
        self.centre.fill(0.0);
        offsets.clear();
        for &member in &self.members {
            offsets.push(points.row(member));
            let offset = offsets.row_mut(offsets.len() - 1);
            add_scaled(offset, -1.0, origin);
            add_scaled(&mut self.centre, weight, offset);
        }
        offsets.rows_mut().for_each(|offset| add_scaled(offset, -1.0, &self.centre));
        add_scaled(&mut self.centre, 1.0, origin);
        self.scatter = dot(offsets.values(), offsets.values());
        self.flatness = principal.find(offsets, self.scatter, &mut self.axes);
    }

    pub fn members(&self) -> &[usize] {
        &self.members
    }

    /// The share of the members' variance that lies along the axes.
    pub fn flatness(&self) -> f64 {
        self.flatness
    }

    /// The members' mean variance in the directions that the axes leave out.
    pub fn residual_variance(&self) -> f64 {
        let freedom = (self.members.len() - 1) * (self.centre.len() - self.axes.len());
        if freedom > 0 && self.flatness < 1.0 {
            self.scatter * (1.0 - self.flatness) / freedom as f64
        } else {
            0.0
        }
    }

    /// Writes every point's squared distance from the unbounded piece. `columns` has a row per
    /// variable, so that the loops run over the points and vectorise; `along` is a buffer.
    pub(super) fn measure(&self, columns: &Matrix, distances: &mut [f64], along: &mut [f64]) {
        distances.fill(0.0);
        for (index, axis) in self.axes.rows().enumerate() {
            along.fill(0.0);
            for ((column, &centre), &component) in columns.rows().zip(&self.centre).zip(axis) {
                let sums = along.iter_mut().zip(column);
                if index == 0 {
                    for ((along, value), distance) in sums.zip(distances.iter_mut()) {
                        *along += (value - centre) * component;
                        *distance += square(value - centre);
                    }
                } else {
                    sums.for_each(|(along, value)| *along += (value - centre) * component);
                }
            }
            distances.iter_mut().zip(&*along).for_each(|(distance, &along)| *distance -= square(along));
        }
    }

    fn coordinate(&self, x: &[f64], axis: usize) -> f64 {
        x.iter()
            .zip(&self.centre)
            .zip(self.axes.row(axis))
            .map(|((x, centre), unit)| (x - centre) * unit)
            .sum()
    }

    /// How much of a point's squared distance from the centre runs along the axes; NaN at the centre.
    pub(super) fn share_along(&self, x: &[f64]) -> f64 {
        let along: f64 = (0..self.axes.len()).map(|axis| square(self.coordinate(x, axis))).sum();
        along / squared_distance(x, &self.centre)
    }

    /// Makes the piece just large enough for its members.
    pub(super) fn enclose(&mut self, points: &Matrix) {
        self.ranges.fill([f64::INFINITY, f64::NEG_INFINITY]);
        (0..self.members.len()).for_each(|place| self.stretch_to(points.row(self.members[place])));
    }

    pub(super) fn stretch_to(&mut self, x: &[f64]) {
        for axis in 0..self.axes.len() {
            let (coordinate, [low, high]) = (self.coordinate(x, axis), self.ranges[axis]);
            for (side, passed) in [coordinate < low, coordinate > high].into_iter().enumerate() {
                if passed {
                    self.ranges[axis][side] = coordinate;
                    self.ends.row_mut(2 * axis + side).copy_from_slice(x);
                }
            }
        }
    }

    pub(super) fn ends(&self) -> impl Iterator<Item = &[f64]> {
        self.ends.rows()
    }

    pub(super) fn volume(&self) -> f64 {
        self.ranges.iter().map(|[low, high]| high - low).product()
    }

    /// Writes the point that lies the given share of the way along each axis.
    pub(super) fn point_at(&self, shares: impl Iterator<Item = f64>, x: &mut [f64]) {
        x.copy_from_slice(&self.centre);
        for ((axis, [low, high]), share) in self.axes.rows().zip(&self.ranges).zip(shares) {
            add_scaled(x, low + share * (high - low), axis);
        }
    }

    /// The ends of the segments that show the piece: itself, or the outline of its two widest axes.
    pub(super) fn outline(&self) -> Vec<Vec<f64>> {
        let corners = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]];
        let visits: &[usize] = if self.axes.len() == 1 { &[0, 1] } else { &[0, 1, 1, 2, 2, 3, 3, 0] };
        let corner = |&visit: &usize| {
            let mut x = self.centre.clone();
            self.point_at(corners[visit].into_iter(), &mut x);
            x
        };
        visits.iter().map(corner).collect()
    }
}
