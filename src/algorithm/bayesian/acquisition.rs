//! What a point promises: its expected improvement, times the chance that it is feasible.
//!
//! The region that no known point dominates is cut into boxes, over which the expected gain in hypervolume
//! has a closed form (Emmerich, Giannakoglou and Naujoks, "Single- and Multiobjective Evolutionary Optimization
//! Assisted by Gaussian Random Field Metamodels", 2006). For one objective there is one box, and the gain is
//! the usual expected improvement.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use super::process::Prediction;
use super::rows::Rows;
use super::surrogate::Surrogate;
use crate::math::order::sort_indices_by;
use crate::math::{Matrix, exp, square};

/// Many objectives give too many boxes. The largest are kept.
const MOST_BOXES: usize = 128;
/// Beyond this many deviations a power law replaces the normal's tail, so that a search still finds a slope.
const TAIL: f64 = 8.0;

fn normal_cdf(z: f64) -> f64 {
    if z < -TAIL { 6.2e-16 / square(square(z / TAIL)) } else { 0.5 * libm::erfc(-z * FRAC_1_SQRT_2) }
}

/// The expected amount by which the value lies below `bound`, counting 0 where it lies above.
fn expected_improvement(prediction: Prediction, bound: f64) -> f64 {
    let z = (bound - prediction.mean) / prediction.deviation;
    prediction.deviation
        * match () {
            () if z < -TAIL => 7.5e-17 / square(square(z / TAIL)),
            () if z > TAIL => z,
            () => z * normal_cdf(z) + exp(-0.5 * z * z) / TAU.sqrt(),
        }
}

pub struct Acquisition {
    pub model: Surrogate,
    /// Each row has a lower corner, then an upper one. `None` while no point is feasible.
    boxes: Option<Matrix>,
    /// Stands in for an infinite lower corner when boxes are compared by size.
    floor: Vec<f64>,
}

impl Acquisition {
    pub fn new(model: &Surrogate, rows: &Rows) -> Self {
        let feasible = model.elite.iter().filter(|&&row| rows.points.violation[row] == 0.0);
        let front = Matrix::from_rows(model.objectives.len(), feasible.map(|&row| model.estimates.row(row)));
        let (mut floor, mut whole) = (Vec::new(), vec![f64::NEG_INFINITY; front.columns()]);
        for column in (0..front.columns()).map(|index| front.column(index)) {
            let (lo, hi) = (column.clone().fold(f64::MAX, f64::min), column.fold(f64::MIN, f64::max));
            // The reference point lies past the front, so that its ends are worth extending. One much further
            // out spends the budget on the ends alone.
            let room = 0.2 * (hi - lo) + 0.1;
            floor.push(lo - room);
            whole.push(hi + room);
        }
        let boxes = (!front.is_empty()).then(|| Matrix::from_rows(whole.len(), [whole]));
        let mut acquisition = Self { model: model.clone(), boxes, floor };
        front.rows().for_each(|point| acquisition.exclude(point));
        acquisition
    }

    /// Takes what `point` dominates out of the boxes.
    fn exclude(&mut self, point: &[f64]) {
        let Some(boxes) = &mut self.boxes else { return };
        let (count, mut left) = (point.len(), Matrix::new(boxes.columns()));
        for corners in boxes.rows_mut() {
            if point.iter().zip(&corners[count..]).any(|(value, upper)| value >= upper) {
                left.push(corners);
                continue;
            }
            for (index, &value) in point.iter().enumerate() {
                if value > corners[index] {
                    left.push(corners);
                    left.row_mut(left.len() - 1)[count + index] = value;
                    corners[index] = value;
                }
            }
        }
        if left.len() > MOST_BOXES {
            let side = |corners: &[f64], index: usize| {
                corners[count + index] - self.floor[index].max(corners[index])
            };
            let volumes: Vec<f64> =
                left.rows().map(|corners| (0..count).map(|index| side(corners, index)).product()).collect();
            let mut largest = Vec::from_iter(0..left.len());
            sort_indices_by(&mut largest, &|a, b| volumes[b].total_cmp(&volumes[a]));
            left = left.select(&largest[..MOST_BOXES]);
        }
        *boxes = left;
    }

    fn feasibility(&self, features: &[f64]) -> f64 {
        let chances = self.model.margins.iter().flatten().map(|process| {
            let prediction = process.predict(features);
            normal_cdf((process.warp.apply(0.0) - prediction.mean) / prediction.deviation)
        });
        chances.product()
    }

    /// The better the first objective's prediction, the larger; 0 unless the point is likely feasible.
    pub fn safe_merit(&self, x: &[f64]) -> f64 {
        let features = self.model.cube.features(x);
        if self.feasibility(&features) < 0.8 { 0.0 } else { exp(-self.model.objectives[0].mean(&features)) }
    }

    /// The acquisition function, which the next point maximises.
    pub fn promise(&self, x: &[f64]) -> f64 {
        let (features, objectives) = (self.model.cube.features(x), &self.model.objectives);
        let predictions: Vec<Prediction> =
            objectives.iter().map(|process| process.predict(&features)).collect();
        // A point that is known better than one measurement could tell is worth little: Huang, Allen, Notz and
        // Zeng, "Global Optimization of Stochastic Black-Box Systems via Sequential Kriging Meta-Models", 2006.
        let noise_discount = predictions.iter().zip(objectives).fold(0.0, |most, (prediction, process)| {
            f64::max(most, 1.0 - 1.0 / (1.0 + square(prediction.deviation / process.noise())).sqrt())
        });
        let gain_in = |corners: &[f64]| -> f64 {
            let side = |(index, &prediction): (usize, &Prediction)| {
                expected_improvement(prediction, corners[predictions.len() + index])
                    - expected_improvement(prediction, corners[index])
            };
            predictions.iter().enumerate().map(side).product()
        };
        let gain = self.boxes.as_ref().map_or(1.0, |boxes| boxes.rows().map(gain_in).sum());
        gain * noise_discount * self.feasibility(&features)
    }

    /// Counts on the prediction at `x` coming true, so that the next point of a batch goes elsewhere: the
    /// believer of Ginsbourger, Le Riche and Carraro, "Kriging Is Well-Suited to Parallelize Optimization", 2010.
    pub fn believe(&mut self, x: &[f64]) {
        let features = self.model.cube.features(x);
        if self.feasibility(&features) > 0.5 {
            self.exclude(&Vec::from_iter(
                self.model.objectives.iter().map(|process| process.mean(&features)),
            ));
        }
        let processes = self.model.objectives.iter_mut().chain(self.model.margins.iter_mut().flatten());
        processes.for_each(|process| process.believe(&features));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_close;

    #[test]
    fn the_expected_improvement_is_scipys_and_never_stops_falling() {
        let prediction = Prediction { mean: 1.0, deviation: 2.0 };
        // scipy.stats.norm(1, 2).expect(lambda y: -1 - y, ub=-1)
        assert_close(expected_improvement(prediction, -1.0), 0.166_630_941_175_372_6, 1e-12, "one deviation");
        let values =
            Vec::from_iter((-400..400).map(|step| expected_improvement(prediction, f64::from(step) / 10.0)));
        assert!(values.windows(2).all(|pair| 0.0 < pair[0] && pair[0] < pair[1]));
        assert_eq!(expected_improvement(prediction, f64::NEG_INFINITY), 0.0);
    }
}
