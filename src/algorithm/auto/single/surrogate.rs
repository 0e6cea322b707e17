//! A Gaussian process that is a quadratic plus smooth bumps. It is exact on a quadratic, and follows what is left
//! over elsewhere.

use crate::algorithm::auto::ledger::quantile;
use crate::math::cholesky::Cholesky;
use crate::math::linalg::{SymmetricEigen, add_scaled};
use crate::math::{Matrix, Rng, dot, exp, hold, ln, square, squared_distance};

const NEWTON_STEPS: usize = 12;
/// How far they may lead, in radii of the data.
const REACH: f64 = 2.0;
/// Keeps the warps' slopes finite at the least value, as a share of the values' spread.
const WARP_OFFSET: f64 = 0.1;

/// The natural logarithms of the kernel's parameters.
#[derive(Clone, Copy)]
pub struct Kernel {
    /// The variance of the bumps, against the quadratic's.
    bumps: f64,
    /// The inverse of their squared width, in radii of the data.
    sharpness: f64,
    /// The variance of what no model explains, against the bumps'.
    nugget: f64,
}

impl Kernel {
    pub const FIRST: Self = Self { bumps: -3.0, sharpness: -1.4, nugget: -12.0 };

    /// Without noise the model must pass through its points, or it would overlook the gentle directions of a valley.
    pub fn varied(self, is_noisy: bool, rng: &mut Rng) -> Self {
        Self {
            bumps: hold(self.bumps + 2.5 * rng.normal(), -18.0, 1.0),
            sharpness: hold(self.sharpness + 0.8 * rng.normal(), -4.4, 2.6),
            nugget: hold(self.nugget + 3.0 * rng.normal(), -20.0, if is_noisy { 2.0 } else { -11.0 }),
        }
    }
}

/// Values are fitted as they are, or as roots or logarithms of their height, which tames steep walls.
#[derive(Clone, Copy)]
enum Warp {
    None,
    Root,
    Logarithm,
}

impl Warp {
    fn apply(self, height: f64) -> f64 {
        let lifted = (height + WARP_OFFSET).max(0.1 * WARP_OFFSET);
        match self {
            Self::None => height,
            Self::Root => 2.0 * (lifted.sqrt() - WARP_OFFSET.sqrt()),
            Self::Logarithm => ln(lifted / WARP_OFFSET),
        }
    }

    /// Its slope is the lifted height to the power of minus this.
    fn damping(self) -> f64 {
        match self {
            Self::None => 0.0,
            Self::Root => 0.5,
            Self::Logarithm => 1.0,
        }
    }
}

pub struct Surrogate {
    /// In radii.
    points: Matrix,
    values: Vec<f64>,
    radius: f64,
    bumps: f64,
    sharpness: f64,
    nugget: f64,
    factor: Cholesky,
    warp: Warp,
    least: f64,
    spread: f64,
    weights: Vec<f64>,
    pub log_likelihood: f64,
}

impl Surrogate {
    /// The points lie around the origin. `None` if the values are all alike.
    pub fn fit(points: &Matrix, values: &[f64], kernel: Kernel) -> Option<Self> {
        let mut model = Self {
            points: Matrix::new(points.columns()),
            values: Vec::new(),
            radius: quantile(points.rows().map(|point| dot(point, point)), 0.75)?.sqrt(),
            bumps: exp(kernel.bumps),
            sharpness: exp(kernel.sharpness),
            nugget: exp(kernel.nugget + kernel.bumps),
            factor: Cholesky::default(),
            warp: Warp::None,
            least: 0.0,
            spread: 1.0,
            weights: Vec::new(),
            log_likelihood: f64::NEG_INFINITY,
        };
        points.rows().zip(values).for_each(|(point, &value)| model.add(point, value));
        model.solve();
        model.log_likelihood.is_finite().then_some(model)
    }

    /// About how many multiplications a fit to so many points takes.
    pub fn work(points: usize) -> f64 {
        square(points as f64) * (points as f64 / 6.0 + 30.0)
    }

    /// Call [`solve`](Self::solve) afterwards.
    pub fn add(&mut self, point: &[f64], value: f64) {
        let point = self.in_radii(point);
        let mut row: Vec<f64> = self.points.rows().map(|other| self.covariance(&point, other)).collect();
        row.push(self.covariance(&point, &point) * (1.0 + 1e-14) + self.nugget);
        if value.is_finite() && self.factor.push(&row) {
            self.points.push(&point);
            self.values.push(value);
        }
    }

    /// Finds the weights under the most likely warp.
    pub fn solve(&mut self) {
        self.least = self.values.iter().copied().fold(f64::INFINITY, f64::min);
        self.spread = quantile(self.values.iter().copied(), 0.5).unwrap_or(0.0) - self.least;
        let heights: Vec<f64> = self.values.iter().map(|value| (value - self.least) / self.spread).collect();
        let logarithms: f64 = heights.iter().map(|height| ln(height + WARP_OFFSET)).sum();
        let (count, volume) = (heights.len() as f64, self.factor.log_determinant());
        (self.log_likelihood, self.weights) = (f64::NEG_INFINITY, vec![0.0; heights.len()]);
        for warp in [Warp::None, Warp::Root, Warp::Logarithm] {
            let mut targets: Vec<f64> = heights.iter().map(|&height| warp.apply(height)).collect();
            self.factor.forward(&mut targets);
            let likelihood =
                -0.5 * (count * ln(dot(&targets, &targets)) + volume) - warp.damping() * logarithms;
            if likelihood > self.log_likelihood {
                (self.log_likelihood, self.warp, self.weights) = (likelihood, warp, targets);
            }
        }
        self.factor.backward(&mut self.weights);
    }

    fn in_radii(&self, point: &[f64]) -> Vec<f64> {
        point.iter().map(|entry| entry / self.radius).collect()
    }

    fn covariance(&self, a: &[f64], b: &[f64]) -> f64 {
        square(1.0 + dot(a, b)) + self.bumps * self.bump(squared_distance(a, b))
    }

    /// Cauchy's covariance. It is smooth to every order, so it can follow a bent valley from few points.
    fn bump(&self, squared_distance: f64) -> f64 {
        1.0 / (1.0 + self.sharpness * squared_distance)
    }

    /// An observed value on the scale of the predictions.
    pub fn warped(&self, value: f64) -> f64 {
        self.warp.apply((value - self.least) / self.spread)
    }

    pub fn predict(&self, point: &[f64]) -> f64 {
        let point = self.in_radii(point);
        self.points
            .rows()
            .zip(&self.weights)
            .map(|(other, weight)| weight * self.covariance(&point, other))
            .sum()
    }

    /// The gradient and the Hessian's lower triangle, in radii.
    fn derivatives(&self, point: &[f64]) -> (Vec<f64>, Matrix) {
        let (point, size) = (self.in_radii(point), point.len());
        let (mut slope, mut hessian, mut offset) =
            (vec![0.0; size], Matrix::zeros(size, size), vec![0.0; size]);
        for (other, weight) in self.points.rows().zip(&self.weights) {
            offset.copy_from_slice(&point);
            add_scaled(&mut offset, -1.0, other);
            let bump = self.bump(dot(&offset, &offset));
            let fall = 2.0 * weight * self.bumps * self.sharpness * square(bump);
            add_scaled(&mut slope, 2.0 * weight * (1.0 + dot(&point, other)), other);
            add_scaled(&mut slope, -fall, &offset);
            for (axis, row) in hessian.rows_mut().enumerate() {
                add_scaled(&mut row[..=axis], 2.0 * weight * other[axis], other);
                add_scaled(&mut row[..=axis], 4.0 * fall * self.sharpness * bump * offset[axis], &offset);
                row[axis] -= fall;
            }
        }
        (slope, hessian)
    }

    /// The directions of the curvature at a point, and the logarithms of its sizes less their mean.
    pub fn curvature(&self, point: &[f64]) -> Option<(Matrix, Vec<f64>)> {
        let ((_, lower), size) = (self.derivatives(point), point.len());
        let row = |a: usize| Vec::from_iter((0..size).map(|b| lower.row(a.max(b))[a.min(b)]));
        let mut eigen = SymmetricEigen::new(size);
        let is_bowl = eigen.decompose(&Matrix::from_rows(size, (0..size).map(row)))
            && eigen.values[0] > -2.0 * eigen.values[size - 1];
        let floor = 1e-3 * eigen.values[0];
        let logarithms: Vec<f64> = eigen.values.iter().map(|value| ln(value.abs().max(floor))).collect();
        let mean = logarithms.iter().sum::<f64>() / size as f64;
        (is_bowl && floor.is_normal())
            .then(|| (eigen.vectors, logarithms.iter().map(|each| each - mean).collect()))
    }

    /// Damped Newton steps from `point`, near the origin. `confine` keeps a point in bounds.
    pub fn descend(&self, point: &mut Vec<f64>, confine: &dyn Fn(&mut Vec<f64>)) {
        let (mut value, mut damping) = (self.predict(point), 0.0);
        let (mut slope, mut hessian) = self.derivatives(point);
        for _ in 0..NEWTON_STEPS {
            let (steepness, mut damped) = (dot(&slope, &slope).sqrt(), hessian.clone());
            damped.rows_mut().enumerate().for_each(|(axis, row)| row[axis] += damping * steepness);
            let trial = Cholesky::of(&damped).map(|factor| {
                let (mut step, mut trial) = (slope.clone(), point.clone());
                factor.solve(&mut step);
                add_scaled(&mut trial, -self.radius, &step);
                confine(&mut trial);
                trial
            });
            let near = trial.filter(|trial| dot(trial, trial) <= square(REACH * self.radius));
            match near.map(|trial| (self.predict(&trial), trial)) {
                Some((lower, trial)) if lower < value => {
                    let is_there = squared_distance(&trial, point) < square(1e-3 * self.radius);
                    (value, *point, damping) = (lower, trial, 0.25 * damping);
                    if is_there {
                        return;
                    }
                    (slope, hessian) = self.derivatives(point);
                }
                _ => damping = (4.0 * damping).max(0.5),
            }
        }
    }
}
