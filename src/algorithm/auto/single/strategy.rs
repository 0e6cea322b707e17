//! One start of an active CMA-ES, with a model to save evaluations where that is possible.

use super::screen::{Ranked, Screen};
use crate::algorithm::auto::axes::Axes;
use crate::algorithm::auto::ledger::{Bench, quantile};
use crate::algorithm::strategy::Distribution;
use crate::algorithm::{Role, Sketch};
use crate::evaluate::{Fitness, Stop};
use crate::math::cholesky::Cholesky;
use crate::math::linalg::add_scaled;
use crate::math::order::sort_indices_by;
use crate::math::{Matrix, dot, hold, ln, square, squared_distance};

/// A generation costs the square of this for each child.
pub const MOST_VARIABLES: usize = 300;
/// The first step size of a start that is to see the whole space.
pub const WIDE_STEP: f64 = 0.25;
/// A model's reshaping can stretch the Gaussian far past the bounds, where its children say nothing of its middle.
const WIDEST_MODELLED_SPREAD: f64 = 0.4;
/// The most bounds along which one point slides. The work grows with the cube of this.
const MOST_HELD: usize = 8;
const SMALLEST_SPREAD: f64 = 1e-14;
/// Values that differ by less than this share of their size are equal but for rounding.
const ROUNDING: f64 = 1e-14;
/// A start is given up when its values differ by less than this share of its lag behind the best point.
const HOPELESS: f64 = 0.02;

#[derive(Clone)]
pub struct Gaussian {
    pub axes: Axes,
    pub mean: Vec<f64>,
    pub shape: Distribution,
}

impl Gaussian {
    /// The coordinates in which the Gaussian is the standard one.
    pub fn whiten(&self, unit: &[f64]) -> Vec<f64> {
        self.shape.whiten(&self.step_to(unit))
    }

    /// Undoes [`whiten`](Self::whiten), within the bounds.
    pub fn colour(&self, white: &[f64]) -> Vec<f64> {
        let mut unit = self.mean.clone();
        add_scaled(&mut unit, self.shape.step_size, &self.shape.colour(white));
        self.slide_within_bounds(&mut unit);
        self.axes.clip(&mut unit);
        unit
    }

    /// Puts each coordinate that is out of bounds onto its bound, and moves the others as the covariance ties them to
    /// it. Clipping alone would throw the point out of a narrow valley that meets a bound at a slant.
    fn slide_within_bounds(&self, unit: &mut [f64]) {
        let ((lo, hi), covariance) = (self.axes.limits, &self.shape.covariance);
        let (mut held, mut factor) = (Vec::<usize>::new(), Cholesky::default());
        while held.len() < MOST_HELD {
            let excess = |axis: usize| unit[axis] - hold(unit[axis], lo, hi);
            let urgency = |axis: usize| square(excess(axis)) / covariance.row(axis)[axis];
            let outside = (0..unit.len()).filter(|axis| excess(*axis) != 0.0 && !held.contains(axis));
            let Some(axis) = outside.max_by(|&a, &b| urgency(a).total_cmp(&urgency(b))) else { return };
            held.push(axis);
            if !factor.push(&Vec::from_iter(held.iter().map(|&other| covariance.row(axis)[other]))) {
                return;
            }
            let mut pulls = vec![0.0; held.len()];
            pulls[held.len() - 1] = excess(axis);
            factor.solve(&mut pulls);
            held.iter().zip(pulls).for_each(|(&other, pull)| add_scaled(unit, -pull, covariance.row(other)));
        }
    }

    fn step_to(&self, unit: &[f64]) -> Vec<f64> {
        unit.iter().zip(&self.mean).map(|(to, from)| (to - from) / self.shape.step_size).collect()
    }

    pub fn draw(&self, sketch: &mut Sketch) {
        let (centre, mut rim) = (self.axes.point(&self.mean), self.mean.clone());
        rim.iter_mut().for_each(|share| *share += 1e-6);
        let rim = self.axes.point(&rim);
        let place = |variable| self.axes.variables().position(|(index, _)| index == variable);
        let unit = |variable: usize| self.shape.step_size * (rim[variable] - centre[variable]) / 1e-6;
        sketch.gaussian(Role::Model, "Search distribution", &centre, |a, b| {
            let entry = place(a).zip(place(b)).map_or(0.0, |(a, b)| self.shape.covariance.row(a)[b]);
            unit(a) * unit(b) * entry
        });
    }
}

#[derive(Clone)]
pub struct Strategy {
    pub gaussian: Gaussian,
    pub size: usize,
    pub screen: Option<Screen>,
    /// The best of this start.
    pub best: Fitness,
    /// The last generation's evaluated children.
    pub latest: Vec<Fitness>,
    /// Each recent generation's best.
    history: Vec<Fitness>,
    /// The weight of the rank by violation, against that by value.
    strictness: f64,
}

pub fn usual_size(variables: usize) -> usize {
    4 + (3.0 * ln(variables as f64)) as usize
}

/// Keeps a generation short.
pub fn largest_size(variables: usize) -> usize {
    (100_000 / variables).min(2_000)
}

impl Strategy {
    pub fn new(axes: Axes, mean: Vec<f64>, step_size: f64, size: usize) -> Self {
        let shape = Distribution::new(axes.len(), size, step_size, true);
        let (latest, history) = (Vec::new(), Vec::new());
        let gaussian = Gaussian { axes, mean, shape };
        Self { gaussian, size, screen: None, best: Fitness::WORST, latest, history, strictness: 2.0 }
    }

    pub fn resize(&mut self, size: usize) {
        self.size = size;
        self.gaussian.shape.set_children(size);
    }

    /// Makes one generation. Returns whether the Gaussian can still be sampled.
    pub fn generation(&mut self, bench: &mut Bench) -> Result<bool, Stop> {
        let variables = self.gaussian.mean.len();
        let mut draw = || Vec::from_iter((0..variables).map(|_| bench.rng.normal()));
        let mut children: Vec<Vec<f64>> = (0..self.size).map(|_| self.gaussian.colour(&draw())).collect();
        let screened = match &mut self.screen {
            Some(screen) => screen.rank(&mut children, &self.gaussian, bench)?,
            None => None,
        };
        let (scores, stretch) = match screened {
            Some(Ranked { scores, values, stretch }) => {
                let fitness = |value: f64| {
                    if value.is_finite() { Fitness { violation: 0.0, value } } else { Fitness::WORST }
                };
                self.latest = values.into_iter().map(fitness).collect();
                (scores, stretch)
            }
            None => (self.evaluate(&children, bench)?, None),
        };
        let mut ranking: Vec<usize> = (0..self.size).collect();
        sort_indices_by(&mut ranking, &|a, b| scores[a].total_cmp(&scores[b]));
        let mut steps =
            Matrix::from_rows(variables, children.iter().map(|child| self.gaussian.step_to(child)));
        // The model's point, or one moved to a bound, may lie far outside the Gaussian.
        let longest = (variables as f64).sqrt() + 2.0;
        for step in steps.rows_mut() {
            let white = self.gaussian.shape.whiten(step);
            let factor = (longest / dot(&white, &white).sqrt()).min(1.0);
            step.iter_mut().for_each(|entry| *entry *= factor);
        }
        let Gaussian { mean, shape, .. } = &mut self.gaussian;
        let step_size = shape.step_size;
        let is_sound = stretch
            .is_none_or(|(directions, factors)| shape.stretch(&directions, &factors).is_ok())
            && shape.update(&steps, &ranking).is_ok();
        add_scaled(mean, step_size, &shape.mean_step);
        if self.screen.is_some() {
            shape.step_size *= (WIDEST_MODELLED_SPREAD / shape.widest_spread()).min(1.0);
        }
        let best = self.latest.iter().copied().min_by(Fitness::order).unwrap_or(Fitness::WORST);
        self.best = if best < self.best { best } else { self.best };
        self.history.push(best);
        if self.history.len() > 2 * self.patience() {
            self.history.remove(0);
        }
        Ok(is_sound && self.gaussian.shape.widest_spread() > SMALLEST_SPREAD)
    }

    /// Scores are sums of ranks, so that no scale matters: by value, by violation, and by how far the
    /// constraints moved a child.
    fn evaluate(&mut self, children: &[Vec<f64>], bench: &mut Bench) -> Result<Vec<f64>, Stop> {
        let axes = &self.gaussian.axes;
        let mut points: Vec<Vec<f64>> = children.iter().map(|child| axes.point(child)).collect();
        points.iter_mut().for_each(|x| bench.space().snap(x));
        let read = bench.read(points.clone())?;
        self.latest = (0..read.len()).map(|child| read.fitness(child)).collect();
        if let Some(screen) = &mut self.screen {
            children.iter().zip(read.f.column(0)).for_each(|(child, value)| screen.remember(child, value));
        }
        let values: Vec<f64> = read.f.column(0).collect();
        if !bench.ledger.task.constrained {
            return Ok(values);
        }
        let feasible = read.violation.iter().filter(|&&violation| violation == 0.0).count();
        let factor = if 3 * feasible < self.size { 1.1 } else { 1.0 / 1.1 };
        self.strictness = (self.strictness * factor).clamp(0.5, 20.0);
        let moved =
            points.iter().zip(read.x.rows()).map(|(a, b)| squared_distance(&axes.unit(a), &axes.unit(b)));
        let mut scores = ranks(&values);
        add_scaled(&mut scores, self.strictness, &ranks(&read.violation));
        add_scaled(&mut scores, 0.3, &ranks(&Vec::from_iter(moved)));
        Ok(scores)
    }

    /// In generations.
    fn patience(&self) -> usize {
        15 + 30 * self.gaussian.mean.len() / self.size
    }

    /// Whether a recent generation set the `record`.
    pub fn has_set_record(&self, record: Fitness) -> bool {
        self.history.iter().rev().take(self.patience()).any(|&best| best <= record)
    }

    /// Whether the start has converged, is stuck, or is settling on something worse than `record`.
    pub fn is_over(&self, record: Fitness) -> bool {
        let Some(recent) = self.history.last_chunk::<8>() else { return false };
        let values = recent.iter().chain(&self.latest).map(|fitness| fitness.value);
        let spread = values.clone().fold(f64::NEG_INFINITY, f64::max) - values.fold(f64::INFINITY, f64::min);
        let lag = if self.best.violation == 0.0 { self.best.value - record.value } else { 0.0 };
        let is_level = recent.iter().all(|fitness| fitness.violation == self.best.violation);
        if is_level && spread <= (HOPELESS * lag).max(ROUNDING * self.best.value.abs()) {
            return true;
        }
        let middle = |part: &[Fitness]| Fitness {
            violation: quantile(part.iter().map(|each| each.violation), 0.5).unwrap_or(0.0),
            value: quantile(part.iter().map(|each| each.value), 0.5).unwrap_or(0.0),
        };
        let (earlier, later) = self.history.split_at(self.history.len() / 2);
        earlier.len() >= self.patience() && middle(later) >= middle(earlier)
    }
}

/// How many of the values lie below each.
fn ranks(values: &[f64]) -> Vec<f64> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    values.iter().map(|value| sorted.partition_point(|other| other < value) as f64).collect()
}
