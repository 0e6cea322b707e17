//! Sequential quadratic programming on finite differences, after Powell, "A Fast Algorithm for Nonlinearly Constrained
//! Optimization Calculations", 1978. Without constraints it is BFGS within the bounds.

use crate::algorithm::auto::axes::Axes;
use crate::algorithm::auto::least_distance::{Condition, Solution, shortest};
use crate::algorithm::auto::ledger::{Bench, Gauge};
use crate::evaluate::{Fitness, Stop};
use crate::math::cholesky::Cholesky;
use crate::math::linalg::{add_scaled, combine_rows};
use crate::math::{Matrix, dot, hold};

/// A step costs the cube of this.
pub const MOST_VARIABLES: usize = 400;
const ONE_SIDED_STEP: f64 = 2e-8;
const TWO_SIDED_STEP: f64 = 1e-6;
const FIRST_STEP: f64 = 0.1;
/// Steps aim this far inside an inequality, so that they end feasible.
const MARGIN: f64 = 1e-11;
const MOST_TRIES: usize = 10;

#[derive(Clone)]
pub struct Descent {
    axes: Axes,
    unit: Vec<f64>,
    /// The objective and the constraints at `unit`. Empty at first.
    values: Vec<f64>,
    pub fitness: Fitness,
    /// Of the Lagrangian. Empty at first.
    hessian: Matrix,
    /// The last step, and the Lagrangian's gradient before it.
    last: Option<(Vec<f64>, Vec<f64>)>,
    /// The Lagrangian's weights: 1 for the objective, then the multipliers.
    weights: Vec<f64>,
    penalties: Vec<f64>,
    two_sided: bool,
    iterations: usize,
    /// Steps in a row that gained too little.
    slow_steps: usize,
}

impl Descent {
    pub fn new(bench: &Bench, x: &[f64]) -> Self {
        let axes = Axes::real(bench.space(), x, bench.ledger.by_magnitude);
        Self {
            unit: axes.unit(x),
            values: Vec::new(),
            fitness: Fitness::WORST,
            hessian: Matrix::new(axes.len()),
            axes,
            last: None,
            weights: Vec::new(),
            penalties: vec![0.0; bench.ledger.gauges.len()],
            two_sided: false,
            iterations: 0,
            slow_steps: 0,
        }
    }

    /// Returns whether it goes on.
    pub fn step(&mut self, bench: &mut Bench) -> Result<bool, Stop> {
        if self.values.is_empty() {
            let (read, values) = bench.read_in_detail(&[self.axes.point(&self.unit)])?;
            (self.fitness, self.values) = (read.fitness(0), values.row(0).into());
        }
        let slopes = self.slopes(bench)?;
        if !slopes.values().iter().all(|slope| slope.is_finite()) {
            return Ok(false);
        }
        self.learn_curvature(&slopes);
        let Some(plan) = self.plan(&slopes, &bench.ledger.gauges) else { return Ok(false) };
        let before = self.fitness;
        if !self.search_line(plan, &slopes, bench)? {
            // One-sided differences may be too rough, but only the best point is worth finer ones.
            let retries = !self.two_sided && self.is_level_with(bench.ledger.best_fitness());
            self.two_sided = true;
            return Ok(retries);
        }
        let (now, best) = (self.fitness, bench.ledger.best_fitness());
        let lag = if best.violation == 0.0 { now.value - best.value } else { 0.0 };
        let is_slow = (before.value - now.value).abs() <= (0.01 * lag).max(1e-14 * now.value.abs())
            && (now.violation == 0.0 || now.violation > 0.9 * before.violation);
        self.slow_steps = if is_slow { self.slow_steps + 1 } else { 0 };
        self.iterations += 1;
        Ok(self.slow_steps < 2 + self.penalties.len().min(2) && self.iterations < 50 + 10 * self.unit.len())
    }

    fn is_level_with(&self, best: Fitness) -> bool {
        best.violation > 0.0 || self.fitness.value - best.value <= 1e-6 * best.value.abs()
    }

    /// A row for the objective and for each constraint.
    fn slopes(&self, bench: &mut Bench) -> Result<Matrix, Stop> {
        let (lo, hi) = self.axes.limits;
        let (mut points, mut spans) = (Vec::new(), Vec::new());
        for (axis, &at) in self.unit.iter().enumerate() {
            let ends: &[f64] = match () {
                _ if self.two_sided => &[(at + TWO_SIDED_STEP).min(hi), (at - TWO_SIDED_STEP).max(lo)],
                _ if at + ONE_SIDED_STEP <= hi => &[at + ONE_SIDED_STEP],
                _ => &[at - ONE_SIDED_STEP],
            };
            spans.push(ends[0] - ends.get(1).unwrap_or(&at));
            for &end in ends {
                let mut unit = self.unit.clone();
                unit[axis] = end;
                points.push(self.axes.point(&unit));
            }
        }
        let (_, values) = bench.read_in_detail(&points)?;
        let slope = |output: usize, axis: usize| match self.two_sided {
            true => (values.row(2 * axis)[output] - values.row(2 * axis + 1)[output]) / spans[axis],
            false => (values.row(axis)[output] - self.values[output]) / spans[axis],
        };
        let row = |output| Vec::from_iter((0..spans.len()).map(|axis| slope(output, axis)));
        Ok(Matrix::from_rows(spans.len(), (0..self.values.len()).map(row)))
    }

    fn lagrangian_slope(&self, slopes: &Matrix) -> Vec<f64> {
        let mut sum = vec![0.0; self.unit.len()];
        combine_rows(&self.weights, slopes, &mut sum);
        sum
    }

    fn reset_curvature(&mut self, curvature: f64) {
        self.hessian = Matrix::zeros(self.unit.len(), self.unit.len());
        self.hessian.rows_mut().enumerate().for_each(|(axis, row)| row[axis] = curvature);
    }

    /// The BFGS update, damped so that the Hessian stays positive definite.
    fn learn_curvature(&mut self, slopes: &Matrix) {
        if self.hessian.is_empty() {
            let steepness = dot(slopes.row(0), slopes.row(0)).sqrt();
            self.reset_curvature(if steepness.is_normal() { steepness / FIRST_STEP } else { 1.0 });
        }
        let Some((step, old_slope)) = self.last.take() else { return };
        let mut change = self.lagrangian_slope(slopes);
        add_scaled(&mut change, -1.0, &old_slope);
        let expected: Vec<f64> = self.hessian.rows().map(|row| dot(row, &step)).collect();
        let (believed, seen) = (dot(&step, &expected), dot(&step, &change));
        if seen < 0.2 * believed {
            let trust = 0.8 * believed / (believed - seen);
            change.iter_mut().zip(&expected).for_each(|(new, old)| *new = trust * *new + (1.0 - trust) * old);
        }
        let seen = dot(&step, &change);
        for (axis, row) in self.hessian.rows_mut().enumerate() {
            add_scaled(row, change[axis] / seen, &change);
            add_scaled(row, -expected[axis] / believed, &expected);
        }
    }

    /// The step that is best on the quadratic model. If the linearised constraints cannot all be met, it only
    /// lessens their violation.
    fn plan(&self, slopes: &Matrix, gauges: &[Gauge]) -> Option<Solution> {
        // With y = L' step + pull, the model is half the squared length of y.
        let (factor, size) = (Cholesky::of(&self.hessian)?, self.unit.len());
        let mut pull = slopes.row(0).to_vec();
        factor.forward(&mut pull);
        // Dividing by it brings y to the size of a step, for which the solver's tolerances are meant.
        let scale = self.hessian.row(0)[0].sqrt();
        let restated = |mut condition: Condition| {
            factor.forward(&mut condition.normal);
            condition.limit += dot(&condition.normal, &pull);
            condition.normal.iter_mut().for_each(|entry| *entry *= scale);
            condition
        };
        let (lo, hi) = self.axes.limits;
        [1.0, 0.5, 0.1, 0.01].into_iter().find_map(|ambition| {
            let mut conditions = Vec::new();
            for ((gauge, slope), &value) in gauges.iter().zip(slopes.rows().skip(1)).zip(&self.values[1..]) {
                let equality = gauge.tolerance.is_some();
                let miss = if equality { value } else { value + MARGIN * dot(slope, slope).sqrt() };
                let limit = if equality || miss > 0.0 { -ambition * miss } else { -miss };
                conditions.push(restated(Condition { normal: slope.into(), limit, equality }));
            }
            // Most bounds are far away, so each joins only once a step passes it.
            let mut unbounded: Vec<usize> = (0..size).collect();
            loop {
                let Solution { mut vector, multipliers } = shortest(size, &conditions)?;
                vector.iter_mut().zip(&pull).for_each(|(entry, pull)| *entry = *entry * scale - pull);
                factor.backward(&mut vector);
                let known = conditions.len();
                for axis in
                    unbounded.extract_if(.., |axis| !(lo..=hi).contains(&(self.unit[*axis] + vector[*axis])))
                {
                    conditions.extend(
                        Condition::bounds(size, axis, lo - self.unit[axis], hi - self.unit[axis])
                            .map(restated),
                    );
                }
                if conditions.len() == known {
                    let multipliers =
                        multipliers[..gauges.len()].iter().map(|each| each * scale * scale).collect();
                    return Some(Solution { vector, multipliers });
                }
            }
        })
    }

    fn penalty(&self, values: &[f64], gauges: &[Gauge]) -> f64 {
        let excess =
            |gauge: &Gauge, value: f64| if gauge.tolerance.is_some() { value.abs() } else { value.max(0.0) };
        let terms = self.penalties.iter().zip(gauges).zip(&values[1..]);
        terms.map(|((penalty, gauge), &value)| penalty * excess(gauge, value)).sum()
    }

    /// Shortens the step until it lowers the value plus the penalties, and returns whether it did.
    fn search_line(&mut self, plan: Solution, slopes: &Matrix, bench: &mut Bench) -> Result<bool, Stop> {
        for (penalty, multiplier) in self.penalties.iter_mut().zip(&plan.multipliers) {
            let needed = 1.5 * multiplier.abs();
            *penalty = needed.max(penalty.midpoint(needed));
        }
        self.weights = [&[1.0], &plan.multipliers[..]].concat();
        let penalty = self.penalty(&self.values, &bench.ledger.gauges);
        let (slope, mut length) = ((dot(slopes.row(0), &plan.vector) - penalty).min(0.0), 1.0);
        for _ in 0..MOST_TRIES {
            let mut unit = self.unit.clone();
            add_scaled(&mut unit, length, &plan.vector);
            self.axes.settle(&mut unit);
            if unit == self.unit {
                break;
            }
            let (read, values) = bench.read_in_detail(&[self.axes.point(&unit)])?;
            let values = values.row(0);
            let rise = values[0] - self.values[0] + self.penalty(values, &bench.ledger.gauges) - penalty;
            if rise < 1e-4 * length * slope {
                let step = unit.iter().zip(&self.unit).map(|(new, old)| new - old).collect();
                self.last = Some((step, self.lagrangian_slope(slopes)));
                (self.unit, self.values, self.fitness) = (unit, values.into(), read.fitness(0));
                return Ok(true);
            }
            length *= hold(-0.5 * length * slope / (rise - length * slope), 0.1, 0.5);
        }
        Ok(false)
    }
}
