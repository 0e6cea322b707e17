//! Points with what was observed about them.

use std::cmp::Ordering;

use super::sorting;
use crate::evaluate::Fitness;
use crate::math::order::{sort_indices, sort_indices_by};
use crate::math::{Matrix, Rng};
use crate::problem::Space;

/// Points, one per row, with their observed objectives (all minimised) and constraint violations.
#[derive(Clone, Debug)]
pub struct Population {
    pub(crate) x: Matrix,
    /// NaN for a point that was never evaluated.
    pub(crate) f: Matrix,
    pub(crate) violation: Vec<f64>,
}

impl Population {
    /// An empty population.
    pub fn new(variables: usize, objectives: usize) -> Self {
        Self { x: Matrix::new(variables), f: Matrix::new(objectives), violation: Vec::new() }
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.violation.len()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.violation.is_empty()
    }

    /// The points, one per row.
    pub fn points(&self) -> &Matrix {
        &self.x
    }

    /// The observed objectives of each point, all minimised.
    pub fn values(&self) -> &Matrix {
        &self.f
    }

    /// The constraint violation of each point; 0 means feasible.
    pub fn violations(&self) -> &[f64] {
        &self.violation
    }

    /// Adds a point with what the evaluator said about it.
    #[inline]
    pub fn push(&mut self, x: &[f64], f: &[f64], violation: f64) {
        self.x.push(x);
        self.f.push(f);
        self.violation.push(violation);
    }

    /// Becomes the points of `rows`, each its variables, objectives and violation in turn.
    pub(crate) fn set_rows(&mut self, rows: &[f64]) {
        let (variables, objectives) = (self.x.columns(), self.f.columns());
        self.clear();
        for row in rows.chunks_exact(variables + objectives + 1) {
            let (x, observed) = row.split_at(variables);
            self.push(x, &observed[..objectives], observed[objectives]);
        }
    }

    /// Adds a point that has no observation yet, and returns it for changing.
    #[inline]
    pub(crate) fn push_unevaluated(&mut self, x: &[f64]) -> &mut [f64] {
        self.x.push(x);
        self.f.push_filled(f64::NAN);
        self.violation.push(0.0);
        self.x.row_mut(self.violation.len() - 1)
    }

    /// Adds `count` uniform points, unevaluated.
    pub(crate) fn push_uniform(&mut self, count: usize, space: &Space, rng: &mut Rng) {
        (0..count).for_each(|_| space.sample(self.push_unevaluated(space.lower()), rng));
    }

    #[inline]
    pub(crate) fn push_from(&mut self, other: &Self, index: usize) {
        self.push(other.x.row(index), other.f.row(index), other.violation[index]);
    }

    pub(crate) fn extend(&mut self, other: &Self) {
        self.x.append(&other.x);
        self.f.append(&other.f);
        self.violation.extend_from_slice(&other.violation);
    }

    /// Overwrites member `index` with a member of `other`.
    #[inline]
    pub(crate) fn replace(&mut self, index: usize, other: &Self, other_index: usize) {
        self.x.set_row(index, other.x.row(other_index));
        self.f.set_row(index, other.f.row(other_index));
        self.violation[index] = other.violation[other_index];
    }

    /// Becomes the given members of `other`, without allocating.
    pub(crate) fn gather(&mut self, other: &Self, indices: &[usize]) {
        self.x.gather(&other.x, indices);
        self.f.gather(&other.f, indices);
        self.violation.clear();
        self.violation.extend(indices.iter().map(|&index| other.violation[index]));
    }

    pub(crate) fn select(&self, indices: &[usize]) -> Self {
        let mut selected = Self::new(self.x.columns(), self.f.columns());
        selected.gather(self, indices);
        selected
    }

    /// The other members keep their order.
    pub(crate) fn remove(&mut self, index: usize) {
        self.x.remove_row(index);
        self.f.remove_row(index);
        self.violation.remove(index);
    }

    pub(crate) fn truncate(&mut self, size: usize) {
        self.x.truncate(size);
        self.f.truncate(size);
        self.violation.truncate(size);
    }

    pub(crate) fn clear(&mut self) {
        self.truncate(0);
    }

    /// A member's first objective with its violation.
    #[inline]
    pub(crate) fn fitness(&self, index: usize) -> Fitness {
        Fitness { violation: self.violation[index], value: self.f.row(index)[0] }
    }

    /// Fills `ranking` with the members' indices, best first; equals keep their order.
    pub(crate) fn rank_by_fitness(&self, ranking: &mut Vec<usize>) {
        ranking.clear();
        ranking.extend(0..self.len());
        if self.violation.iter().all(|&violation| violation == 0.0) {
            sort_indices(ranking, &mut Vec::new(), |index| self.f.row(index)[0], |_, _| Ordering::Equal);
        } else {
            sort_indices_by(ranking, &|a, b| self.fitness(a).order(&self.fitness(b)));
        }
    }

    /// The index of the best fitness; the first of equals.
    pub(crate) fn best(&self) -> Option<usize> {
        (0..self.len()).min_by(|&a, &b| self.fitness(a).order(&self.fitness(b)))
    }

    /// The best member for one objective, or the non-dominated ones for several.
    pub fn elite(&self) -> Self {
        match self.f.columns() {
            1 => self.select(self.best().as_slice()),
            _ => self.select(&sorting::first_front(&self.f, &self.violation)),
        }
    }
}
