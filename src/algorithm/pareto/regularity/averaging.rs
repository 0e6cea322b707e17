//! Extra de-noising as section V-B prints it: a new solution takes the mean variables and objective values of
//! itself and the similar solutions before it.

use std::collections::BTreeMap;

use crate::algorithm::{MOST_VALUES, Task};
use crate::catalog::{Parameter, Settings};
use crate::evaluate::Population;
use crate::math::linalg::add_scaled;
use crate::math::sum_pairs;
use crate::problem::Space;

pub const FORM: Parameter = Parameter::choice("averaging", "Form of de-noising", &["front", "printed"])
    .help("front: our reading, which averages the variables of the non-dominated points for the model alone. printed: the paper's, which averages the variables and objective values of every new solution.");
pub const SIMILARITY: Parameter = Parameter::real("similarity", "Radius of printed de-noising", 1e-6, 1.0, 0.001)
    .help("Two solutions are similar if their variables differ on average by less than this share of their ranges. The paper gives no value.");

/// Past this, or [`MOST_VALUES`] numbers, the record starts afresh. The paper's runs reach neither.
const MOST_SOLUTIONS: usize = 50_000;

#[derive(Clone)]
pub struct Averaging {
    /// The L1 distance, in shares of the ranges, below which two solutions are similar.
    reach: f64,
    widths: Vec<f64>,
    /// Each solution's shares of the ranges, then its objective values. A cell is `reach` wide in the first share and
    /// in the sum of the others, so similar solutions lie in the same or in adjoining cells.
    cells: BTreeMap<(i64, i64), Vec<f64>>,
    recorded: usize,
}

impl Averaging {
    pub fn new(settings: &Settings, task: &Task) -> Option<Self> {
        (settings.switch(super::DENOISE.key) && settings.text(FORM.key) == "printed").then(|| Self {
            reach: settings.real(SIMILARITY.key) * task.variables() as f64,
            widths: task.space.variables().iter().map(|axis| axis.width().max(f64::MIN_POSITIVE)).collect(),
            cells: BTreeMap::new(),
            recorded: 0,
        })
    }

    /// Averages the members from `first` on, and records them as they were observed. Infeasible and failed ones
    /// are left alone.
    pub fn denoise(&mut self, pool: &mut Population, first: usize, space: &Space) {
        let (variables, lower) = (self.widths.len(), space.lower());
        for index in (first..pool.len()).filter(|&index| pool.violation[index] == 0.0) {
            let (x, f) = (pool.x.row_mut(index), pool.f.row_mut(index));
            let shares = x.iter().zip(lower).zip(&self.widths).map(|((x, lower), width)| (x - lower) / width);
            let observed = Vec::from_iter(shares.chain(f.iter().copied()));
            if let Some(mean) = self.average_and_record(&observed) {
                (0..variables).for_each(|axis| x[axis] = lower[axis] + mean[axis] * self.widths[axis]);
                space.snap(x);
                f.copy_from_slice(&mean[variables..]);
            }
        }
    }

    /// `None` if no recorded solution is similar.
    fn average_and_record(&mut self, observed: &[f64]) -> Option<Vec<f64>> {
        let shares = &observed[..self.widths.len()];
        let [across, up] = [shares[0], shares[1..].iter().sum()].map(|place| (place / self.reach) as i64);
        let (mut sum, mut count) = (observed.to_vec(), 1.0);
        for column in across - 1..=across + 1 {
            for (_, cell) in self.cells.range((column, up - 1)..=(column, up + 1)) {
                for earlier in cell.chunks_exact(observed.len()) {
                    if self.is_similar(shares, earlier) {
                        add_scaled(&mut sum, 1.0, earlier);
                        count += 1.0;
                    }
                }
            }
        }
        if self.recorded == MOST_SOLUTIONS || self.recorded * observed.len() >= MOST_VALUES as usize {
            (self.cells, self.recorded) = (BTreeMap::new(), 0);
        }
        self.cells.entry((across, up)).or_default().extend(observed);
        self.recorded += 1;
        (count > 1.0).then(|| sum.iter().map(|sum| sum / count).collect())
    }

    /// Most pairs are told apart by their first few variables.
    fn is_similar(&self, shares: &[f64], earlier: &[f64]) -> bool {
        let mut distance = 0.0;
        shares.chunks(8).zip(earlier.chunks(8)).all(|(own, other)| {
            distance += sum_pairs(own, &other[..own.len()], |a, b| (a - b).abs());
            distance < self.reach
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, instance, seeded};

    #[test]
    fn a_solution_becomes_the_mean_of_the_similar_ones_as_they_were_observed() {
        // WFG's ranges are 2, 4 and 6.
        let task = Task::new(&instance("wfg4,m:2,k:1,n:3").definition, 1);
        for mut rng in seeded(5) {
            let mut observed = task.empty_population();
            observed.push_uniform(200, &task.space, &mut rng);
            observed.f.values_mut().fill_with(|| rng.normal());
            observed.violation.fill(0.0);
            let (mut pool, widths) = (observed.clone(), vec![2.0, 4.0, 6.0]);
            Averaging { reach: 0.3, widths, cells: BTreeMap::new(), recorded: 0 }.denoise(
                &mut pool,
                0,
                &task.space,
            );
            assert_ne!(pool.f, observed.f);
            for (index, x) in observed.x.rows().enumerate() {
                let gap =
                    |other: &[f64]| (0..3).map(|i| (x[i] - other[i]).abs() / (2 * i + 2) as f64).sum::<f64>();
                let similar = Vec::from_iter((0..=index).filter(|&other| gap(observed.x.row(other)) < 0.3));
                for (actual, all) in [(&pool.x, &observed.x), (&pool.f, &observed.f)] {
                    let mean = all.select(&similar).column(1).sum::<f64>() / similar.len() as f64;
                    assert_close(actual.row(index)[1], mean, 1e-12, "a mean");
                }
            }
        }
    }
}
