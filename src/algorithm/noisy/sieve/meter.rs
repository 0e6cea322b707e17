//! Repeated readings, and what they tell about the noise and the objectives' scales.

use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::{Matrix, dot, square};

/// The noise is judged from this many of the latest repeats, so that it can change along the way.
const REPEATS_KEPT: usize = 256;
/// The mean of the smaller four fifths of the gaps between two standard normal draws.
const TRIMMED_GAP: f64 = 0.79;
/// A reading counts as lying at most this many standard deviations from the median of its point.
const FURTHEST_READING: f64 = 2.5;
/// Noise below this share of an objective's range earns it no more weight in the height.
const FINEST_NOISE: f64 = 0.02;
/// Noise below this share of an objective's range counts as none.
const FAINTEST_NOISE: f64 = 1e-9;
/// Keeps multiples of the noise finite.
const LOUDEST_NOISE: f64 = 1e300;

#[derive(Clone)]
pub struct Meter {
    /// Each objective's standard deviation.
    pub noise: Vec<f64>,
    /// Each objective's spread along the front. Never 0.
    pub ranges: Vec<f64>,
    weights: Vec<f64>,
    /// Between two readings of one point; a ring in which `next_gap` is overwritten next.
    gaps: Matrix,
    next_gap: usize,
    readings: Matrix,
    sorted: Vec<f64>,
}

impl Meter {
    pub fn new(objectives: usize) -> Self {
        Self {
            noise: vec![0.0; objectives],
            ranges: vec![1.0; objectives],
            weights: vec![1.0; objectives],
            gaps: Matrix::new(objectives),
            next_gap: 0,
            readings: Matrix::new(objectives),
            sorted: Vec::new(),
        }
    }

    pub fn has_noise(&self) -> bool {
        self.noise.iter().any(|&noise| noise > 0.0)
    }

    /// Writes the mean of `samples` readings, with outliers pulled in, and returns the worst violation.
    pub fn measure(
        &mut self,
        evaluator: &mut Evaluator,
        x: &mut [f64],
        samples: usize,
        f: &mut [f64],
    ) -> Result<f64, Stop> {
        let samples = evaluator.remaining().min(samples as u64);
        if samples <= 1 {
            return evaluator.evaluate(x, f);
        }
        self.readings.clear();
        let mut violation = 0.0;
        for _ in 0..samples {
            violation = evaluator.evaluate(x, self.readings.push_filled(0.0))?.max(violation);
        }
        if !self.readings.values().iter().all(|reading| reading.is_finite()) {
            f.fill(f64::INFINITY);
            return Ok(violation);
        }
        if self.next_gap == self.gaps.len() {
            self.gaps.push_filled(0.0);
        }
        for (objective, mean) in f.iter_mut().enumerate() {
            self.sorted.clear();
            self.sorted.extend(self.readings.column(objective));
            self.gaps.row_mut(self.next_gap)[objective] = (self.sorted[0] - self.sorted[1]).abs();
            let (middle, limit) = (median(&mut self.sorted), FURTHEST_READING * self.noise[objective]);
            let pull: f64 = self.sorted.iter().map(|reading| (reading - middle).clamp(-limit, limit)).sum();
            *mean = middle + pull / samples as f64;
        }
        self.next_gap = (self.next_gap + 1) % REPEATS_KEPT;
        Ok(violation)
    }

    /// Renews the noise from the latest repeats, and the ranges from the front.
    pub fn calibrate(&mut self, front: &Population) {
        for objective in 0..self.noise.len() {
            self.sorted.clear();
            self.sorted.extend(self.gaps.column(objective));
            self.sorted.sort_unstable_by(f64::total_cmp);
            let kept = &self.sorted[..self.sorted.len() - self.sorted.len() / 5];
            let noise = kept.iter().sum::<f64>() / (TRIMMED_GAP * kept.len().max(1) as f64);
            self.sorted.clear();
            self.sorted.extend(front.f.column(objective).filter(|value| value.is_finite()));
            self.sorted.sort_unstable_by(f64::total_cmp);
            // A few stray members must not set the scale, unless all the others agree.
            let span =
                |skipped: usize| Some(self.sorted.iter().nth_back(skipped)? - self.sorted.get(skipped)?);
            let spans = [span(self.sorted.len() / 20), span(0)];
            let range = spans.into_iter().flatten().find(|span| span.is_normal()).unwrap_or(1.0);
            self.noise[objective] =
                if noise > FAINTEST_NOISE * range { noise.min(LOUDEST_NOISE) } else { 0.0 };
            self.ranges[objective] = range.max(noise);
            self.weights[objective] = 1.0 / noise.max(FINEST_NOISE * range);
        }
    }

    /// A weighted sum of the objectives. At one place along the front, the lower point is nearer to it.
    pub fn height(&self, f: &[f64]) -> f64 {
        dot(&self.weights, f)
    }

    /// The standard deviation of one reading's height. Never 0.
    pub fn height_noise(&self) -> f64 {
        let variance: f64 =
            self.weights.iter().zip(&self.noise).map(|(weight, noise)| square(weight * noise)).sum();
        variance.sqrt().max(f64::EPSILON)
    }
}

/// Reorders `values`, which must not be empty.
pub fn median(values: &mut [f64]) -> f64 {
    values.sort_unstable_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}
