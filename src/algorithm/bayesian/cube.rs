//! The space as the model sees it: each ordered variable as a share of its range, then the categorical ones.

use crate::math::{Matrix, Rng, square};
use crate::problem::{Domain, Space};

#[derive(Clone)]
pub struct Cube {
    pub space: Space,
    /// The variable behind each feature.
    order: Vec<usize>,
    /// How many variables have an order.
    pub ordered: usize,
    /// For each of those, the share of its range that is one unit of its feature.
    spans: Vec<f64>,
}

impl Cube {
    pub fn new(space: &Space) -> Self {
        let (mut order, categorical): (Vec<usize>, Vec<usize>) =
            (0..space.dimension()).partition(|&index| !is_categorical(space, index));
        let ordered = order.len();
        order.extend(categorical);
        Self { space: space.clone(), order, ordered, spans: vec![1.0; ordered] }
    }

    /// Makes the box around `points` the unit, for a search that has narrowed.
    pub fn around(mut self, points: &Matrix) -> Self {
        for feature in 0..self.ordered {
            let index = self.order[feature];
            let shares = points.column(index).map(|value| self.share(index, value));
            let span = shares.clone().fold(f64::MIN, f64::max) - shares.fold(f64::MAX, f64::min);
            self.spans[feature] = span.max(1e-12);
        }
        self
    }

    /// Where `value` lies in a variable's range, from 0 to 1. Listed values are evenly spaced.
    pub fn share(&self, index: usize, value: f64) -> f64 {
        let variable = &self.space.variables()[index];
        match &variable.domain {
            _ if variable.width() == 0.0 => 0.0,
            Domain::Listed(values) => variable.level_of(value) as f64 / (values.len() - 1) as f64,
            _ => (value - variable.lo) / variable.width(),
        }
    }

    /// The inverse of [`share`](Self::share). The value still has to be snapped.
    pub fn value(&self, index: usize, share: f64) -> f64 {
        let variable = &self.space.variables()[index];
        match &variable.domain {
            Domain::Listed(values) => {
                values[(share.clamp(0.0, 1.0) * (values.len() - 1) as f64 + 0.5) as usize]
            }
            _ => variable.lo + share * variable.width(),
        }
    }

    pub fn features(&self, x: &[f64]) -> Vec<f64> {
        let feature = |(feature, &index): (usize, &usize)| match self.spans.get(feature) {
            Some(span) => self.share(index, x[index]) / span,
            None => x[index],
        };
        self.order.iter().enumerate().map(feature).collect()
    }

    pub fn squared_distance(&self, a: &[f64], b: &[f64]) -> f64 {
        let apart = |index: usize| match is_categorical(&self.space, index) {
            true => f64::from(u8::from(a[index] != b[index])),
            false => square(self.share(index, a[index]) - self.share(index, b[index])),
        };
        (0..a.len()).map(apart).sum()
    }

    pub fn sample(&self, rng: &mut Rng) -> Vec<f64> {
        let mut x = self.space.lower().to_vec();
        self.space.sample(&mut x, rng);
        x
    }

    /// `x` with one, a few or many variables changed. Ordered ones move by about `step` of their range.
    pub fn nudged(&self, x: &[f64], step: f64, rng: &mut Rng) -> Vec<f64> {
        let (mut moved, count) = (x.to_vec(), x.len() as f64);
        let (surely, rate) = (rng.below(x.len()), [0.0, 2.0, 20.0][rng.below(3)] / count);
        for (index, variable) in self.space.variables().iter().enumerate() {
            if index != surely && !rng.chance(rate) {
                continue;
            }
            let gap = variable.levels().map_or(0.0, |levels| 1.0 / levels as f64);
            // A change of level is a long move, so a short step makes it seldom.
            if gap > step && index != surely && !rng.chance(step / gap) {
                continue;
            }
            moved[index] = match variable.levels().filter(|_| is_categorical(&self.space, index)) {
                Some(levels) => variable.value_at(rng.below_except(levels, variable.level_of(x[index]))),
                None => self.value(index, self.share(index, x[index]) + step.max(gap) * rng.normal()),
            };
        }
        self.space.snap(&mut moved);
        moved
    }

    /// Differential evolution's current-to-best move from `x`, with a random weight and crossover rate.
    pub fn recombined(&self, x: &[f64], [best, from, to]: [&[f64]; 3], rng: &mut Rng) -> Vec<f64> {
        let (weight, rate, mut moved) = (rng.between(0.4, 1.0), rng.between(0.1, 1.5), x.to_vec());
        for index in 0..x.len() {
            if !rng.chance(rate) {
                continue;
            }
            moved[index] = if is_categorical(&self.space, index) {
                [best, to][rng.below(2)][index]
            } else {
                let [x, best, from, to] = [x, best, from, to].map(|point| self.share(index, point[index]));
                self.value(index, x + weight * (best - x + to - from))
            };
        }
        self.space.snap(&mut moved);
        moved
    }
}

fn is_categorical(space: &Space, index: usize) -> bool {
    space.variables()[index].domain == Domain::Categorical
}
