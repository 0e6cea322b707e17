//! What all of auto's methods share: what is known of the constraints, and the best point so far.

use super::axes::Axes;
use super::equalities::Slopes;
use super::linear::Linear;
use crate::algorithm::Task;
use crate::evaluate::{Evaluator, Fitness, Population, Stop};
use crate::math::{Matrix, Rng};
use crate::problem::{EQUALITY_TOLERANCE, Space};

/// The step of a finite difference, as a share of the range.
const DIFFERENCE: f64 = 1e-7;

/// How a constraint's values are judged.
#[derive(Clone)]
pub struct Gauge {
    /// The constraint's usual size, by which its violation is divided.
    pub size: f64,
    /// For an equality, how far it may be missed.
    pub tolerance: Option<f64>,
}

impl Gauge {
    /// In the constraint's own units.
    pub fn excess(&self, value: f64) -> f64 {
        self.tolerance.map_or(value, |tolerance| value.abs() - tolerance).max(0.0)
    }
}

#[derive(Clone)]
pub struct Ledger {
    pub task: Task,
    pub is_noisy: bool,
    pub gauges: Vec<Gauge>,
    pub linear: Linear,
    pub slopes: Option<Slopes>,
    /// Whether ranges over many decades are searched by magnitude.
    pub by_magnitude: bool,
    /// By the first objective. Empty at first.
    pub best: Population,
    pub latest: Population,
}

impl Ledger {
    pub fn new(task: &Task) -> Self {
        Self {
            task: task.clone(),
            is_noisy: false,
            gauges: Vec::new(),
            linear: Linear::default(),
            slopes: None,
            by_magnitude: false,
            best: task.empty_population(),
            latest: task.empty_population(),
        }
    }

    /// Takes the constraints' sizes from a first sample. The usual tolerance shrinks with a tiny equality, which
    /// every point would meet otherwise.
    pub fn calibrate(&mut self, evaluator: &Evaluator, values: &Matrix) {
        for (column, constraint) in (self.task.objectives..).zip(evaluator.constraints()) {
            let sizes = values.column(column).map(f64::abs).filter(|size| size.is_normal());
            let size = quantile(sizes, 0.25).unwrap_or(1.0);
            let share = if constraint.tolerance == EQUALITY_TOLERANCE { size.min(1.0) } else { 1.0 };
            self.gauges
                .push(Gauge { size, tolerance: constraint.equality.then_some(share * constraint.tolerance) });
        }
    }

    /// Restates the violations in the constraints' usual sizes, and notes the best point.
    pub fn record(&mut self, points: &mut Population, values: &Matrix) {
        for (violation, row) in points.violation.iter_mut().zip(values.rows()) {
            let pairs = self.gauges.iter().zip(&row[self.task.objectives..]);
            let scaled: f64 = pairs.map(|(gauge, &value)| gauge.excess(value) / gauge.size).sum();
            if violation.is_finite() && scaled > 0.0 {
                *violation = scaled.min(f64::MAX);
            }
        }
        if let Some(index) = points.best()
            && (self.best.is_empty() || points.fitness(index) < self.best.fitness(0))
        {
            self.best.gather(points, &[index]);
        }
        self.latest.clone_from(points);
    }

    pub fn has_equality(&self) -> bool {
        self.gauges.iter().any(|gauge| gauge.tolerance.is_some())
    }

    pub fn best_point(&self) -> Vec<f64> {
        self.best.x.row(0).into()
    }

    pub fn best_fitness(&self) -> Fitness {
        self.best.fitness(0)
    }
}

/// What a method works with during one step.
pub struct Bench<'a> {
    pub evaluator: &'a mut Evaluator,
    pub ledger: &'a mut Ledger,
    pub rng: &'a mut Rng,
}

impl Bench<'_> {
    pub fn space(&self) -> &Space {
        &self.ledger.task.space
    }

    pub fn spent(&self) -> u64 {
        self.ledger.task.budget.saturating_sub(self.evaluator.remaining())
    }

    /// Evaluates the points as one batch, with a row of objectives and constraints for each. It fails unless the
    /// budget covers them all, but those that it covers still count for the best point.
    pub fn read_in_detail(&mut self, points: &[Vec<f64>]) -> Result<(Population, Matrix), Stop> {
        let mut batch = self.ledger.task.empty_population();
        for x in points {
            batch.push_unevaluated(x);
        }
        let mut values = Matrix::new(self.ledger.task.objectives + self.evaluator.constraints().len());
        self.evaluator.evaluate_in_detail(&mut batch, &mut values)?;
        self.ledger.record(&mut batch, &values);
        if batch.len() == points.len() { Ok((batch, values)) } else { Err(Stop::Budget) }
    }

    /// Evaluates the points after moving them onto the linear constraints, and then corrects them onto
    /// any other equalities.
    pub fn read(&mut self, mut points: Vec<Vec<f64>>) -> Result<Population, Stop> {
        points.iter_mut().for_each(|x| self.place(x));
        let (mut read, values) = self.read_in_detail(&points)?;
        self.meet_equalities(&mut read, &values)?;
        Ok(read)
    }

    pub fn place(&self, x: &mut [f64]) {
        self.space().snap(x);
        self.ledger.linear.project(self.space(), x);
    }

    /// A row of slopes along the axes for each of the first objectives and constraints, whose `values` at `x` are known.
    pub fn slopes(&mut self, axes: &Axes, x: &[f64], values: &[f64]) -> Result<Matrix, Stop> {
        let unit = axes.unit(x);
        let difference = |axis: usize| if unit[axis] > 0.5 { -DIFFERENCE } else { DIFFERENCE };
        let probe = |axis: usize| {
            let (mut moved, mut x) = (unit.clone(), x.to_vec());
            moved[axis] += difference(axis);
            axes.write(&moved, &mut x);
            x
        };
        let (_, probed) = self.read_in_detail(&Vec::from_iter((0..unit.len()).map(probe)))?;
        let row = |(column, old): (usize, &f64)| {
            Vec::from_iter(
                probed.column(column).enumerate().map(|(axis, new)| (new - old) / difference(axis)),
            )
        };
        Ok(Matrix::from_rows(unit.len(), values.iter().enumerate().map(row)))
    }

    /// The mean of `count` readings of one point, as a population of one.
    pub fn read_mean(&mut self, x: &[f64], count: usize) -> Result<Population, Stop> {
        let readings = self.read(vec![x.to_vec(); count])?;
        let (mut mean, average) = (readings.select(&[0]), |value: f64| value / count as f64);
        for (objective, value) in mean.f.row_mut(0).iter_mut().enumerate() {
            *value = readings.f.column(objective).map(average).sum();
        }
        mean.violation[0] = readings.violation.iter().copied().map(average).sum();
        Ok(mean)
    }
}

/// The value with this share of the others below it.
pub fn quantile(values: impl Iterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values: Vec<f64> = values.collect();
    values.sort_unstable_by(f64::total_cmp);
    values.get((share * values.len().saturating_sub(1) as f64 + 0.5) as usize).copied()
}

/// The mean and the variance.
pub fn moments(values: &[f64]) -> (f64, f64) {
    let mean = values.iter().map(|value| value / values.len() as f64).sum::<f64>();
    let squares: f64 = values.iter().map(|value| (value - mean) * (value - mean)).sum();
    (mean, squares / (values.len().max(2) - 1) as f64)
}
