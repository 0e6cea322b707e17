//! Reference directions from the ideal point, and the nearest one to a point.

use super::scaling::Scaling;
use crate::algorithm::operator::weights::{fill_gaps, layered_lattice};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Role, Sketch};
use crate::math::linalg::combine_rows;
use crate::math::order::argmin;
use crate::math::{Matrix, dot};

#[derive(Clone)]
pub struct Directions {
    /// A row for each direction, with sum 1. Made by [`prepare`](Self::prepare).
    pub weights: Matrix,
    /// A column for each direction, of length 1.
    units: Matrix,
    projections: Vec<f64>,
}

impl Directions {
    pub fn new(objectives: usize) -> Self {
        Self { weights: Matrix::new(objectives), units: Matrix::new(0), projections: Vec::new() }
    }

    /// Makes the directions for a population, the first time: the lattice in one or two layers. If that leaves
    /// more than a tenth of the members without a direction, the gaps are filled.
    pub fn prepare(&mut self, population: usize) {
        if !self.weights.is_empty() {
            return;
        }
        let objectives = self.weights.columns();
        let lattice = layered_lattice(objectives, population);
        let fits = (population - population / 10..=population).contains(&lattice.len());
        self.weights = if fits { lattice } else { fill_gaps(lattice, population) };
        self.units = Matrix::zeros(objectives, self.len());
        self.projections = vec![0.0; self.len()];
        self.stretch(&vec![1.0; objectives]);
    }

    pub fn len(&self) -> usize {
        self.weights.len()
    }

    /// Points each direction along its weights times these positive factors.
    pub fn stretch(&mut self, factors: &[f64]) {
        let largest = factors.iter().copied().fold(0.0, f64::max);
        for (index, weights) in self.weights.rows().enumerate() {
            let parts = || {
                weights.iter().zip(factors).map(|(weight, factor)| weight * (factor / largest).max(1e-100))
            };
            let length = parts().map(|part| part * part).sum::<f64>().sqrt();
            self.units.rows_mut().zip(parts()).for_each(|(row, part)| row[index] = part / length);
        }
    }

    /// The direction at the smallest angle to `point`, and the length of the point's projection on it.
    #[inline]
    pub fn nearest(&mut self, point: &[f64]) -> (usize, f64) {
        combine_rows(point, &self.units, &mut self.projections);
        let nearest = argmin(self.projections.iter().map(|projection| -projection));
        (nearest, self.projections[nearest])
    }

    /// For each direction, the cosine of the angle to its nearest neighbour.
    pub fn neighbour_cosines(&self) -> Vec<f64> {
        let units = Matrix::from_rows(
            self.units.len(),
            (0..self.len()).map(|index| Vec::from_iter(self.units.column(index))),
        );
        let cosine = |(own, unit): (usize, &[f64])| {
            let others = units.rows().enumerate().filter(|&(other, _)| other != own);
            others.map(|(_, other)| dot(unit, other)).fold(0.0, f64::max)
        };
        units.rows().enumerate().map(cosine).collect()
    }
}

/// Rays from the ideal point along normalised directions. Parallel axes show where each crosses the unit sphere.
pub fn draw_directions<'a>(
    sketch: &mut Sketch,
    scaling: &Scaling,
    label: &str,
    directions: impl ExactSizeIterator<Item = &'a [f64]>,
) {
    const MOST_DRAWN: usize = 300;
    if !scaling.is_set() {
        return;
    }
    let step = directions.len().div_ceil(MOST_DRAWN).max(1);
    let tips = directions.step_by(step).map(|direction| {
        let length = dot(direction, direction).sqrt();
        scaling.restored(direction.iter().map(|part| part / length))
    });
    if scaling.ideal.len() <= 3 {
        let rays = tips.flat_map(|tip| [scaling.ideal.clone(), tip]);
        sketch.add(Plane::Objective, Shape::Segments, Role::Faint, label, rays);
    } else {
        sketch.add(Plane::Objective, Shape::Points, Role::Model, label, tips);
    }
    sketch.add(Plane::Objective, Shape::Points, Role::Focus, "Ideal point", [&scaling.ideal]);
}
