//! A Gaussian process for one output: Rasmussen and Williams, "Gaussian Processes for Machine Learning", 2006.

use super::kernel::{Kernel, Posterior};
use super::warp::Warp;
use crate::math::{Matrix, dot};

/// Steps of tuning that each warp gets, and then the better one.
const TRIAL_STEPS: usize = 10;
const FINAL_STEPS: usize = 15;
/// Tuning costs the cube of its rows, so it takes at most this many, evenly spaced.
const MOST_TUNED_ROWS: usize = 150;

/// A normal distribution on the warped scale.
#[derive(Clone, Copy)]
pub struct Prediction {
    pub mean: f64,
    pub deviation: f64,
}

#[derive(Clone)]
pub struct Process {
    pub warp: Warp,
    kernel: Kernel,
    posterior: Posterior,
}

/// Where a process gets its kernel.
pub enum Tuning<'a> {
    /// Learnt from the data. The first `ordered` features have an order.
    Afresh { ordered: usize },
    /// Copied from an earlier process.
    As(&'a Process),
}

/// The kernel, and whether the warp is bent, that explain the values best.
fn tune(features: &Matrix, values: &[f64], centre: f64, ordered: usize) -> (Kernel, bool) {
    let count = values.len().min(MOST_TUNED_ROWS);
    let rows: Vec<usize> = (0..count).map(|index| index * values.len() / count).collect();
    let (features, some) = (features.select(&rows), Vec::from_iter(rows.iter().map(|&row| values[row])));
    let trial = |bent| {
        let warp = Warp::new(values, centre, bent);
        let (kernel, evidence) =
            Kernel::new(features.columns(), ordered).tuned(&features, &warp.all(&some), TRIAL_STEPS);
        (evidence + warp.log_stretch(&some), kernel, warp)
    };
    let straight = trial(false);
    let bent = straight.2.has_tail(values).then(|| trial(true));
    let (_, kernel, warp) = bent.filter(|bent| bent.0 > straight.0).unwrap_or(straight);
    (kernel.tuned(&features, &warp.all(&some), FINAL_STEPS).0, warp.bent)
}

impl Process {
    /// Fits the rows whose value is finite, if there are two. Values matter most near `centre`, or else
    /// near the least of them.
    pub fn fit(features: &Matrix, values: &[f64], centre: Option<f64>, tuning: Tuning) -> Option<Self> {
        let rows: Vec<usize> = (0..values.len()).filter(|&row| values[row].is_finite()).collect();
        if rows.len() < 2 {
            return None;
        }
        let (features, values) =
            (features.select(&rows), Vec::from_iter(rows.iter().map(|&row| values[row])));
        let centre = centre.unwrap_or_else(|| values.iter().copied().fold(f64::INFINITY, f64::min));
        let (kernel, bent) = match tuning {
            Tuning::Afresh { ordered } => tune(&features, &values, centre, ordered),
            Tuning::As(earlier) => (earlier.kernel.clone(), earlier.warp.bent),
        };
        let warp = Warp::new(&values, centre, bent);
        Some(Self { posterior: kernel.condition(&features, &warp.all(&values)), kernel, warp })
    }

    fn covariances(&self, features: &[f64]) -> Vec<f64> {
        self.kernel.covariances(&self.kernel.site(features), &self.posterior.sites)
    }

    /// [`predict`](Self::predict) without the costly deviation.
    pub fn mean(&self, features: &[f64]) -> f64 {
        self.posterior.level + dot(&self.covariances(features), &self.posterior.weights)
    }

    /// Of the true value, without the noise of a measurement.
    pub fn predict(&self, features: &[f64]) -> Prediction {
        let mut covariances = self.covariances(features);
        let mean = self.posterior.level + dot(&covariances, &self.posterior.weights);
        self.posterior.factor.forward(&mut covariances);
        Prediction {
            mean,
            deviation: (self.kernel.signal - dot(&covariances, &covariances)).max(1e-14).sqrt(),
        }
    }

    /// The standard deviation of a measurement, on the warped scale.
    pub fn noise(&self) -> f64 {
        self.kernel.noise.sqrt()
    }

    /// Takes the prediction at a point as measured, so that only the uncertainty around it changes.
    pub fn believe(&mut self, features: &[f64]) {
        let covariances = self.covariances(features);
        self.posterior.factor.push_always(&covariances, self.kernel.signal * (1.0 + 1e-8));
        self.posterior.sites.push(&self.kernel.site(features));
        self.posterior.weights.push(0.0);
    }
}
