//! Finds the bottom of a noisy bowl by fitting quadratics to many readings around it. Readings far out tell most, so
//! the design widens until a quadratic no longer fits. It then narrows, to shed the bias that is left.

use super::strategy::Gaussian;
use crate::algorithm::auto::axes::Axes;
use crate::algorithm::auto::least_distance::{Condition, Solution, shortest};
use crate::algorithm::auto::ledger::{Bench, moments};
use crate::evaluate::Stop;
use crate::math::cholesky::Cholesky;
use crate::math::linalg::{SymmetricEigen, add_scaled, combine_rows, set_identity};
use crate::math::{Matrix, dot, hold, square};

/// A reading costs the fourth power of this.
pub const MOST_VARIABLES: usize = 24;
const PAIRS_PER_STEP: usize = 20;
const CENTRES_PER_STEP: usize = 4;
/// No axis of the design is longer than this share of the ranges.
const LONGEST_AXIS: f64 = 0.3;
const ROUNDS: u64 = 16;
/// The residuals' variance, over the noise's.
const GOOD_FIT: f64 = 1.25;
const BAD_FIT: f64 = 1.6;
/// The design narrows after this share of its readings.
const WIDENING_SHARE: f64 = 0.4;

/// Of a quadratic.
pub fn terms(variables: usize) -> usize {
    (variables + 1) * (variables + 2) / 2
}

/// The normal equations of a least-squares quadratic.
#[derive(Clone)]
struct Fit {
    gram: Matrix,
    sums: Vec<f64>,
    squares: f64,
    count: usize,
}

impl Fit {
    fn new(variables: usize) -> Self {
        let size = terms(variables);
        Self { gram: Matrix::zeros(size, size), sums: vec![0.0; size], squares: 0.0, count: 0 }
    }

    fn add(&mut self, point: &[f64], value: f64) {
        let mut terms = [&[1.0], point].concat();
        for (axis, &entry) in point.iter().enumerate() {
            terms.extend(point[..=axis].iter().map(|other| entry * other));
        }
        for (index, row) in self.gram.rows_mut().enumerate() {
            add_scaled(&mut row[..=index], terms[index], &terms);
        }
        add_scaled(&mut self.sums, value, &terms);
        self.squares += value * value;
        self.count += 1;
    }

    /// The slope `g` and the bends `H` of `g z + z H z`, and the variance of the residuals.
    fn solve(mut self, variables: usize) -> Option<(Vec<f64>, Matrix, f64)> {
        self.gram.rows_mut().enumerate().for_each(|(index, row)| row[index] += 1e-6);
        let mut weights = self.sums.clone();
        Cholesky::of(&self.gram)?.solve(&mut weights);
        let residual = (self.squares - dot(&weights, &self.sums)) / (self.count - weights.len()) as f64;
        let bend = |a: usize, b: usize| {
            let (high, low) = (a.max(b), a.min(b));
            weights[1 + variables + high * (high + 1) / 2 + low] * if a == b { 1.0 } else { 0.5 }
        };
        let rows = (0..variables).map(|a| Vec::from_iter((0..variables).map(|b| bend(a, b))));
        residual
            .is_normal()
            .then(|| (weights[1..=variables].into(), Matrix::from_rows(variables, rows), residual.abs()))
    }
}

#[derive(Clone)]
pub struct Surface {
    axes: Axes,
    centre: Vec<f64>,
    /// The design's axes, one per row, and the rows that give a point's coordinates along them.
    design: Matrix,
    dual: Matrix,
    /// How much the value rises at the end of each axis. Empty until it is measured.
    bends: Vec<f64>,
    /// The rise that the axes aim at, in standard deviations of the noise.
    level: f64,
    /// How far the centre's value is expected to lie above the least.
    doubt: f64,
    fit: Fit,
    round_size: usize,
    /// The value near the centre, which is taken from the readings against rounding.
    offset: f64,
    noise_sum: f64,
    noise_count: f64,
    /// Whether a round has shown that the bowl is no quadratic.
    has_misfit: bool,
    start: u64,
    length: u64,
}

impl Surface {
    pub fn new(gaussian: &Gaussian, offset: f64, start: u64, length: u64) -> Self {
        let size = gaussian.mean.len();
        let mut identity = Matrix::zeros(size, size);
        set_identity(&mut identity);
        let (mut design, mut dual) = (Matrix::zeros(size, size), Matrix::zeros(size, size));
        for (axis, white) in identity.rows().enumerate() {
            let step = gaussian.shape.colour(white);
            add_scaled(design.row_mut(axis), gaussian.shape.step_size, &step);
            add_scaled(dual.row_mut(axis), 1.0 / (gaussian.shape.step_size * dot(&step, &step)), &step);
        }
        Self {
            axes: gaussian.axes.clone(),
            centre: gaussian.mean.clone(),
            design,
            dual,
            bends: Vec::new(),
            level: 0.5,
            doubt: f64::INFINITY,
            fit: Fit::new(size),
            round_size: ((length / ROUNDS).min(1 << 30) as usize).max(3 * terms(size)),
            offset,
            noise_sum: 0.0,
            noise_count: 0.0,
            has_misfit: false,
            start,
            length,
        }
    }

    pub fn point(&self) -> Vec<f64> {
        self.axes.point(&self.centre)
    }

    /// Returns whether it can go on.
    pub fn step(&mut self, bench: &mut Bench) -> Result<bool, Stop> {
        let size = self.centre.len();
        let mut units = vec![self.centre.clone(); CENTRES_PER_STEP];
        for _ in 0..PAIRS_PER_STEP {
            let (mut white, mut step) =
                (Vec::from_iter((0..size).map(|_| bench.rng.normal())), vec![0.0; size]);
            // Far tails would carry most of the misfit.
            let factor = (1.2 * size as f64 / dot(&white, &white)).sqrt().min(1.5);
            white.iter_mut().for_each(|entry| *entry *= factor);
            combine_rows(&white, &self.design, &mut step);
            for sign in [1.0, -1.0] {
                let unit = units.push_mut(self.centre.clone());
                add_scaled(unit, sign, &step);
                self.axes.clip(unit);
            }
        }
        let read = bench.read(units.iter().map(|unit| self.axes.point(unit)).collect())?;
        let values: Vec<f64> = read.f.column(0).map(|value| value - self.offset).collect();
        self.noise_sum += moments(&values[..CENTRES_PER_STEP]).1;
        self.noise_count += 1.0;
        for (unit, &value) in units.iter_mut().zip(&values) {
            add_scaled(unit, -1.0, &self.centre);
            self.fit.add(&Vec::from_iter(self.dual.rows().map(|row| dot(row, unit))), value);
        }
        let progress = (bench.spent() - self.start) as f64 / self.length as f64;
        Ok(self.fit.count < self.round_size || self.learn(progress).is_some())
    }

    fn learn(&mut self, progress: f64) -> Option<()> {
        let (size, count) = (self.centre.len(), self.fit.count as f64);
        let (slope, mut bends, residual) = std::mem::replace(&mut self.fit, Fit::new(size)).solve(size)?;
        let noise = self.noise_sum / self.noise_count;
        let error = (residual * size as f64 / count).sqrt();
        if !self.bends.is_empty() {
            let trust = 1.0 / (1.0 + square(2.0 * error / moments(&self.bends).0));
            for (axis, row) in bends.rows_mut().enumerate() {
                row.iter_mut().for_each(|entry| *entry *= trust);
                row[axis] += (1.0 - trust) * self.bends[axis];
            }
        }
        let mut eigen = SymmetricEigen::new(size);
        eigen.decompose(&bends).then_some(())?;
        let turned = |matrix: &Matrix| {
            let mut rows = Matrix::zeros(size, size);
            rows.rows_mut()
                .zip(eigen.vectors.rows())
                .for_each(|(row, along)| combine_rows(along, matrix, row));
            rows
        };
        (self.design, self.dual) = (turned(&self.design), turned(&self.dual));
        self.bends = eigen.values.iter().map(|bend| bend.abs().max(0.5 * error)).collect();
        let slope: Vec<f64> = eigen.vectors.rows().map(|along| dot(along, &slope)).collect();
        self.move_centre(&slope, residual / count)?;
        let misfit = residual / noise;
        self.has_misfit |= misfit > GOOD_FIT && self.noise_count > 20.0;
        self.level *= match () {
            _ if misfit > BAD_FIT => 0.5,
            _ if self.has_misfit && progress > WIDENING_SHARE => 0.75,
            _ if misfit < GOOD_FIT => 3.0,
            _ => 1.0,
        };
        self.level = self.level.clamp(0.15, 1e6);
        for ((axis, dual), bend) in self.design.rows_mut().zip(self.dual.rows_mut()).zip(&mut self.bends) {
            let wanted = hold((self.level * noise.sqrt() / *bend).sqrt(), 0.3, 2.0);
            let factor = wanted.min(LONGEST_AXIS / dot(axis, axis).sqrt());
            axis.iter_mut().for_each(|entry| *entry *= factor);
            dual.iter_mut().for_each(|entry| *entry /= factor);
            *bend *= factor * factor;
        }
        Some(())
    }

    /// Moves toward the quadratic's bottom within the bounds, as far as this round is surer than the earlier ones.
    fn move_centre(&mut self, slope: &[f64], slope_variance: f64) -> Option<()> {
        let size = slope.len();
        let roots: Vec<f64> = self.bends.iter().map(|bend| bend.sqrt()).collect();
        let pull: Vec<f64> = slope.iter().zip(&roots).map(|(slope, root)| 0.5 * slope / root).collect();
        let mut conditions = Vec::new();
        for (variable, at) in self.centre.iter().enumerate() {
            for (sign, room) in [(1.0, self.axes.limits.1 - at), (-1.0, at - self.axes.limits.0)] {
                let normal: Vec<f64> = self
                    .design
                    .column(variable)
                    .zip(&roots)
                    .map(|(entry, root)| sign * entry / root)
                    .collect();
                conditions.push(Condition { limit: room + dot(&normal, &pull), normal, equality: false });
            }
        }
        let Solution { vector: mut step, multipliers } = shortest(size, &conditions)?;
        add_scaled(&mut step, -1.0, &pull);
        let (gain, variance) =
            (dot(&step, &step), self.bends.iter().map(|bend| 0.25 * slope_variance / bend).sum::<f64>());
        // A step longer than chance explains shows that the earlier rounds were biased.
        let doubt = self.doubt.max(gain - 1.5 * variance);
        let share = 1.0 / (1.0 + variance / doubt);
        self.doubt = share * variance;
        step.iter_mut().zip(&roots).for_each(|(entry, root)| *entry *= share / root);
        let mut moved = vec![0.0; size];
        combine_rows(&step, &self.design, &mut moved);
        add_scaled(&mut self.centre, (size as f64 / dot(&step, &step)).sqrt().min(1.0), &moved);
        // A variable that is clearly pressed against a near bound goes onto it.
        for (index, (condition, multiplier)) in conditions.iter().zip(multipliers).enumerate() {
            let (variable, bound) = (index / 2, [self.axes.limits.1, self.axes.limits.0][index % 2]);
            let reach: f64 = self.design.column(variable).map(square).sum();
            let pressure = square(multiplier) * dot(&condition.normal, &condition.normal);
            if pressure > 9.0 * variance / size as f64 && square(bound - self.centre[variable]) < 0.1 * reach
            {
                self.centre[variable] = bound;
            }
        }
        self.axes.clip(&mut self.centre);
        Some(())
    }
}
