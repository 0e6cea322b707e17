//! Learns the Pareto set as a whole: a Bézier simplex from preferences to points, moved by stochastic descent. Every
//! reading improves all of it, and no variable is treated alone, so it suits noise and coupled variables.

use super::basis::{Basis, divided, mixed, random_preference};
use super::cover::extent;
use crate::algorithm::auto::axes::Axes;
use crate::algorithm::auto::ledger::{Bench, moments};
use crate::algorithm::operator::weights::spread_weights;
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Role, Sketch};
use crate::evaluate::{Population, Stop};
use crate::math::cholesky::Cholesky;
use crate::math::linalg::add_scaled;
use crate::math::{Matrix, dot, exp, hold, powi};
use crate::problem::Space;

/// The centres that a step also reads, twice each, to measure the noise and the curvature.
const CENTRES: usize = 4;
/// What the fit of the objectives keeps of its past at each step.
const MEMORY: f64 = 0.9;
/// How strongly an objective that lags behind its preference is weighted. It holds concave parts of a front.
const STIFFNESS: f64 = 10.0;
const FIRST_STEP: f64 = 0.06;
/// After this many steps, the step and the radius may have halved.
const SETTLING: f64 = 55.0;
/// Control points may lie this far outside the bounds, so that the simplex can run along one.
const OVERHANG: f64 = 0.1;
/// In standard deviations of the noise.
const CLEAR_RISE: f64 = 2.0;

/// A preference, the basis's values there, and the direction in which its pair is read.
type Draw = (Vec<f64>, Vec<f64>, Vec<f64>);

#[derive(Clone)]
pub struct Bezier {
    axes: Axes,
    basis: Basis,
    /// The control points, one per row, and their running average, which is the answer.
    control: Matrix,
    average: Matrix,
    /// The fading normal equations of the objectives along the simplex, and their solution.
    gram: Matrix,
    sums: Matrix,
    fitted: Matrix,
    /// The preferences that are recommended.
    shown: Matrix,
    pairs: usize,
    radius: f64,
    /// For each objective: how far a pair's mean lies above its centre, and the variance of the noise.
    rises: Vec<f64>,
    pub noises: Vec<f64>,
    /// The mean square of each objective's difference across a pair.
    swings: Vec<f64>,
    /// The running mean of the slopes, and the step's length, which grows while new slopes agree with it.
    drift: Matrix,
    length: f64,
    mean_square: f64,
    steps: f64,
    /// Whether a reading failed, or there are constraints.
    has_stumbled: bool,
}

impl Bezier {
    /// The simplex starts as the one point `start`, and recommends `size` points.
    pub fn new(bench: &Bench, start: &[f64], size: usize) -> Self {
        let (objectives, budget) = (bench.ledger.task.objectives, bench.ledger.task.budget);
        let (axes, basis) =
            (Axes::real(bench.space(), start, bench.ledger.by_magnitude), Basis::new(objectives));
        let (control, terms) =
            (Matrix::from_rows(axes.len(), vec![axes.unit(start); basis.len()]), basis.len());
        Self {
            average: control.clone(),
            control,
            gram: Matrix::zeros(terms, terms),
            sums: Matrix::zeros(terms, objectives),
            fitted: Matrix::zeros(terms, objectives),
            shown: spread_weights(objectives, size),
            pairs: (budget / 500).clamp(12, 40).max(2 * terms as u64) as usize,
            radius: widest_radius(axes.len()),
            rises: vec![0.0; objectives],
            noises: vec![0.0; objectives],
            swings: vec![0.0; objectives],
            drift: Matrix::zeros(terms, axes.len()),
            length: FIRST_STEP,
            mean_square: 0.0,
            steps: 0.0,
            has_stumbled: bench.ledger.task.constrained,
            axes,
            basis,
        }
    }

    fn unit_at(&self, terms: &[f64], control: &Matrix) -> Vec<f64> {
        let mut unit = mixed(terms, control);
        self.axes.clip(&mut unit);
        unit
    }

    pub fn step(&mut self, bench: &mut Bench) -> Result<(), Stop> {
        let (objectives, variables) = (self.rises.len(), self.axes.len());
        let (mut draws, mut points, mut centres) = (Vec::new(), Vec::new(), Vec::new());
        for pair in 0..self.pairs {
            let preference = random_preference(objectives, bench.rng);
            let signs: Vec<f64> =
                (0..variables).map(|_| if bench.rng.chance(0.5) { 1.0 } else { -1.0 }).collect();
            let terms = self.basis.at(&preference);
            let centre = self.unit_at(&terms, &self.control);
            for side in [self.radius, -self.radius] {
                let mut unit = centre.clone();
                add_scaled(&mut unit, side, &signs);
                points.push(self.axes.point(&unit));
                centres.extend((pair < CENTRES).then(|| self.axes.point(&centre)));
            }
            draws.push((preference, terms, signs));
        }
        points.append(&mut centres);
        let read = bench.read(points)?;
        self.has_stumbled |= read.violation.iter().any(|&violation| violation > 0.0);
        self.steps += 1.0;
        self.adapt_radius(&read);
        let Some(factor) = self.fit_objectives(&draws, &read) else { return Ok(()) };
        let (least, ranges) = self.extent();
        for (objective, swing) in self.swings.iter_mut().enumerate() {
            let values: Vec<f64> = read.f.column(objective).take(2 * self.pairs).collect();
            let squares = values.chunks(2).map(|pair| moments(pair).1).filter(|square| square.is_finite());
            *swing += (squares.sum::<f64>() / self.pairs as f64 - *swing) / self.steps.min(3.0);
        }
        let mut slope = Matrix::zeros(self.basis.len(), variables);
        for (pair, (preference, terms, signs)) in draws.iter().enumerate() {
            let ((plus, minus), fitted) = ((2 * pair, 2 * pair + 1), mixed(terms, &self.fitted));
            let (mut difference, mut total) = (0.0, 0.0);
            for (objective, share) in preference.iter().enumerate() {
                let lag = (fitted[objective] - least[objective]) / ranges[objective] - (1.0 - share);
                let weight = (share + 0.01) * exp(STIFFNESS * hold(lag, -2.0, 2.0));
                difference +=
                    weight * (read.f.row(plus)[objective] - read.f.row(minus)[objective]) / ranges[objective];
                total += weight * self.swings[objective].sqrt() / ranges[objective];
            }
            difference /= total;
            if read.violation[plus] != read.violation[minus] {
                difference = if read.violation[plus] > read.violation[minus] { 1.0 } else { -1.0 };
            }
            if difference.is_finite() {
                slope.rows_mut().zip(terms).for_each(|(row, term)| add_scaled(row, term * difference, signs));
            }
        }
        self.descend(&slope, &factor);
        Ok(())
    }

    /// Fits the objectives along the simplex, and returns the factor of the basis's Gram matrix.
    fn fit_objectives(&mut self, draws: &[Draw], read: &Population) -> Option<Cholesky> {
        self.gram.values_mut().iter_mut().chain(self.sums.values_mut()).for_each(|entry| *entry *= MEMORY);
        for (member, f) in read.f.rows().enumerate().take(2 * draws.len()) {
            let terms = &draws[member / 2].1;
            if read.violation[member].is_finite() {
                self.gram.rows_mut().zip(terms).for_each(|(row, &term)| add_scaled(row, term, terms));
                self.sums.rows_mut().zip(terms).for_each(|(row, &term)| add_scaled(row, term, f));
            }
        }
        let factor = Cholesky::of(&self.gram)?;
        self.fitted = divided(&self.sums, &factor);
        Some(factor)
    }

    /// Each objective's least value along the simplex, and its range.
    fn extent(&self) -> (Vec<f64>, Vec<f64>) {
        let values = self.shown.rows().map(|preference| mixed(&self.basis.at(preference), &self.fitted));
        extent(&Matrix::from_rows(self.rises.len(), values))
    }

    fn descend(&mut self, slope: &Matrix, factor: &Cholesky) {
        // In the basis's own measure, so that the ends of the simplex move as readily as its middle.
        let direction = divided(slope, factor);
        let (readings, variables) = (self.gram.values().iter().sum::<f64>(), self.axes.len() as f64);
        let scale = readings / self.pairs as f64;
        let square = dot(direction.values(), slope.values()) * scale / (self.pairs as f64 * variables);
        if !square.is_normal() {
            return;
        }
        self.mean_square += (square - self.mean_square) / self.steps.min(5.0);
        let agreement =
            dot(direction.values(), self.drift.values()) / dot(direction.values(), slope.values());
        for (drift, new) in self.drift.values_mut().iter_mut().zip(slope.values()) {
            *drift += 0.3 * (new - *drift);
        }
        let ceiling = FIRST_STEP / (1.0 + self.steps / SETTLING);
        self.length = (self.length * exp(0.5 * hold(agreement, -0.3, 0.3))).min(ceiling);
        let factor = -self.length * scale / self.mean_square.sqrt();
        add_scaled(self.control.values_mut(), factor, direction.values());
        let (lo, hi) = self.axes.limits;
        let share = (4.0 / self.steps).min(1.0);
        for (entry, mean) in self.control.values_mut().iter_mut().zip(self.average.values_mut()) {
            *entry = hold(*entry, lo - OVERHANG, hi + OVERHANG);
            *mean += share * (*entry - *mean);
        }
    }

    /// Wide pairs see through noise and ripples, but cut the corners of a bent valley. So the radius shrinks until the
    /// curvature across it hardly stands out of the noise.
    fn adapt_radius(&mut self, read: &Population) {
        let mut clearest = 0.0;
        for (objective, (rise, noise)) in self.rises.iter_mut().zip(&mut self.noises).enumerate() {
            let values: Vec<f64> = read.f.column(objective).collect();
            let (sides, centres) = (&values[..2 * CENTRES], &values[2 * self.pairs..]);
            let variance = centres.chunks(2).map(|two| moments(two).1).sum::<f64>() / CENTRES as f64;
            let gap = moments(sides).0 - moments(centres).0;
            if variance.is_finite() && gap.is_finite() {
                *rise += (gap - *rise) / self.steps.min(8.0);
                *noise += (variance - *noise) / self.steps.min(20.0);
            }
            clearest = (rise.abs() / noise.sqrt()).max(clearest);
        }
        let change = if clearest > CLEAR_RISE { 0.97 } else { 1.0 / 0.97 };
        let widest = widest_radius(self.axes.len());
        self.radius = (self.radius * change).clamp(widest / (1.0 + powi(self.steps / SETTLING, 2)), widest);
    }

    /// Whether its points can be recommended without having been read.
    pub fn is_sound(&self) -> bool {
        self.steps > 0.0 && !self.has_stumbled && self.fitted.values().iter().all(|value| value.is_finite())
    }

    /// Points along the simplex, with the values that the fit gives them.
    pub fn front(&self, space: &Space) -> Population {
        let mut front = Population::new(space.dimension(), self.rises.len());
        for terms in self.shown.rows().map(|preference| self.basis.at(preference)) {
            let (mut x, mut f) =
                (self.axes.point(&self.unit_at(&terms, &self.average)), mixed(&terms, &self.fitted));
            space.snap(&mut x);
            add_scaled(&mut f, -1.0, &self.rises);
            front.push(&x, &f, 0.0);
        }
        front
    }

    pub fn draw(&self, sketch: &mut Sketch) {
        let along =
            |preference: &[f64]| self.axes.point(&self.unit_at(&self.basis.at(preference), &self.control));
        let objectives = self.rises.len();
        for first in 0..objectives.min(4) {
            for second in 0..first {
                let edge = (0..=24).map(|step| {
                    let mut preference = vec![0.0; objectives];
                    (preference[first], preference[second]) =
                        (f64::from(step) / 24.0, 1.0 - f64::from(step) / 24.0);
                    along(&preference)
                });
                sketch.add(Plane::Decision, Shape::Path, Role::Model, "Learnt Pareto set", edge);
            }
        }
        let control = self.control.rows().map(|unit| self.axes.point(unit));
        sketch.add(Plane::Decision, Shape::Points, Role::Focus, "Control points", control);
    }
}

fn widest_radius(variables: usize) -> f64 {
    0.15 * (8.0 / variables as f64).sqrt().min(1.0)
}
