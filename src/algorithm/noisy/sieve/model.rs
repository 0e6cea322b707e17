//! The model of the Pareto set: the tied variables as smooth functions of a few free ones, the pivots.

use std::f64::consts::SQRT_2;

use super::meter::median;
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Role, Sketch};
use crate::evaluate::Population;
use crate::math::Matrix;
use crate::math::linalg::add_scaled;
use crate::problem::Space;

/// Chebyshev polynomials, shared equally among the pivots that bend the model.
const BENDS: usize = 16;
const MOST_BENDING_PIVOTS: usize = 4;
pub const TERMS: usize = 1 + BENDS;
const FIRST_REACH: f64 = 0.01;
const DRAWN_LINES: usize = 6;
const DRAWN_STEPS: u32 = 64;

#[derive(Clone)]
pub struct Model {
    /// The variables that follow the model, and the others that can move, in rising order.
    pub tied: Vec<usize>,
    pub free: Vec<usize>,
    pub pivots: Vec<usize>,
    /// A row for each term, the constant first, and a column for each variable, in its own units.
    pub coefficients: Matrix,
    /// The terms in use. A bend joins when the measurements call for it.
    pub terms: Vec<usize>,
    /// For each variable, the smallest step whose effect can be told from the noise.
    pub reach: Vec<f64>,
}

impl Model {
    /// A model in which every variable is free.
    pub fn new(space: &Space) -> Self {
        Self {
            tied: Vec::new(),
            free: (0..space.dimension()).filter(|&index| space.variables()[index].width() > 0.0).collect(),
            pivots: Vec::new(),
            coefficients: Matrix::zeros(TERMS, space.dimension()),
            terms: vec![0],
            reach: space.variables().iter().map(|variable| FIRST_REACH * variable.width()).collect(),
        }
    }

    /// Ties a free variable to its median among the members.
    pub fn tie(&mut self, variable: usize, members: &Population) {
        transfer(variable, &mut self.free, &mut self.tied);
        self.coefficients.rows_mut().for_each(|row| row[variable] = 0.0);
        self.coefficients.row_mut(0)[variable] = median(&mut members.x.column(variable).collect::<Vec<_>>());
    }

    pub fn release(&mut self, variable: usize) {
        transfer(variable, &mut self.tied, &mut self.free);
    }

    pub fn is_tied(&self, variable: usize) -> bool {
        self.tied.binary_search(&variable).is_ok()
    }

    /// Other pivots make the bends meaningless, so they are dropped.
    pub fn set_pivots(&mut self, pivots: Vec<usize>) {
        if pivots != self.pivots {
            self.pivots = pivots;
            self.terms.truncate(1);
            self.coefficients.rows_mut().skip(1).for_each(|row| row.fill(0.0));
        }
    }

    pub fn constant(&self, variable: usize) -> f64 {
        self.coefficients.row(0)[variable]
    }

    /// The value of every term at the pivots of `x`, scaled to a mean square of about 1.
    pub fn basis(&self, x: &[f64], space: &Space) -> [f64; TERMS] {
        let mut basis = [0.0; TERMS];
        basis[0] = 1.0;
        let degree = BENDS / self.pivots.len().clamp(1, MOST_BENDING_PIVOTS);
        for (values, &pivot) in basis[1..].chunks_exact_mut(degree).zip(&self.pivots) {
            let variable = &space.variables()[pivot];
            let place = (2.0 * (x[pivot] - variable.lo) / variable.width() - 1.0).clamp(-1.0, 1.0);
            let (mut previous, mut current) = (SQRT_2, SQRT_2 * place);
            for value in values {
                *value = current;
                (previous, current) = (current, 2.0 * place * current - previous);
            }
        }
        basis
    }

    /// Moves `x` onto the model. A value may pass its bound, where the evaluator holds it.
    pub fn place(&self, x: &mut [f64], space: &Space) {
        let constants = self.coefficients.row(0);
        self.tied.iter().for_each(|&variable| x[variable] = constants[variable]);
        if self.terms.len() > 1 {
            let basis = self.basis(x, space);
            for &term in &self.terms[1..] {
                let row = self.coefficients.row(term);
                self.tied.iter().for_each(|&variable| x[variable] += basis[term] * row[variable]);
            }
        }
    }

    /// Moves the coefficients by `share` of the way to those of `other`.
    pub fn approach(&mut self, other: &Self, share: f64) {
        self.terms.clone_from(&other.terms);
        self.reach.clone_from(&other.reach);
        for &term in &other.terms {
            let row = self.coefficients.row_mut(term);
            row.iter_mut().for_each(|value| *value *= 1.0 - share);
            add_scaled(row, share, other.coefficients.row(term));
        }
    }

    /// A line along each pivot through a few members, and the members' moves onto the model.
    pub fn draw(&self, members: &Population, space: &Space, sketch: &mut Sketch) {
        if self.tied.is_empty() {
            return;
        }
        let placed = |mut x: Vec<f64>| {
            self.place(&mut x, space);
            space.snap(&mut x);
            x
        };
        let lines = if self.free.len() == 1 { 1 } else { DRAWN_LINES };
        for through in members.x.rows().step_by(members.len().div_ceil(lines)) {
            for &pivot in self.pivots.iter().take(MOST_BENDING_PIVOTS) {
                let variable = &space.variables()[pivot];
                let line = (0..=DRAWN_STEPS).map(|step| {
                    let mut x = through.to_vec();
                    x[pivot] = variable.lo + variable.width() * f64::from(step) / f64::from(DRAWN_STEPS);
                    placed(x)
                });
                sketch.add(Plane::Decision, Shape::Path, Role::Model, "Model of the Pareto set", line);
            }
        }
        let moves =
            members.x.rows().map(|x| [x.to_vec(), placed(x.to_vec())]).filter(|[from, to]| from != to);
        sketch.add(Plane::Decision, Shape::Arrows, Role::Faint, "Move onto the model", moves.flatten());
    }
}

fn transfer(variable: usize, from: &mut Vec<usize>, to: &mut Vec<usize>) {
    if let Ok(place) = from.binary_search(&variable) {
        to.insert(to.partition_point(|&other| other < variable), from.remove(place));
    }
}
