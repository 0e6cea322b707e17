//! Adaptive IBEA, with the additive epsilon indicator or the hypervolume indicator.

use super::generational::{self, Selection, fill_with_infeasible, find_feasible};
use super::scaling::Scaling;
use super::{GROUP, growing_population};
use crate::algorithm::operator::variation::{CROSSOVER_INDEX, CROSSOVER_RATE, MUTATION_INDEX, MUTATION_RATE};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Abilities, AlgorithmEntry, Role, Sketch};
use crate::catalog::{About, Parameter};
use crate::evaluate::Population;
use crate::math::linalg::add_scaled;
use crate::math::order::argmin;
use crate::math::{Matrix, Rng, exp, moderate_exp};

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "ibea",
        name: "IBEA",
        group: GROUP,
        idea: "Measures for each pair of points how nearly one makes the other redundant, and drops the most redundant points one at a time.",
        citation: "Zitzler and Künzli, \"Indicator-Based Selection in Multiobjective Search\", 2004",
        parameters: &[
            growing_population(1_000.0),
            Parameter::choice("indicator", "Indicator", &["epsilon", "hypervolume"]).help(
                "epsilon: how far one point must move to dominate the other. hypervolume: the volume that only the other dominates.",
            ),
            Parameter::real("kappa", "Scaling factor", 0.002, 1.0, 0.05)
                .help("The smaller, the more a point's fitness depends on its closest rival alone."),
            CROSSOVER_RATE.default(1.0),
            CROSSOVER_INDEX.default(20.0),
            MUTATION_RATE,
            MUTATION_INDEX,
        ],
    },
    abilities: Abilities::MULTI.discrete(),
    build: |settings, task| {
        let by_volume = settings.text("indicator") == "hypervolume";
        Ok(generational::build(settings, task, Indicator::new(task.objectives, by_volume, settings.real("kappa"))))
    },
};

/// The hypervolume indicator's reference point, in every normalised objective.
const REFERENCE: f64 = 2.0;

#[derive(Clone)]
struct Indicator {
    by_volume: bool,
    kappa: f64,
    scaling: Scaling,
    feasible: Vec<usize>,
    /// The feasible members' normalised values.
    points: Matrix,
    /// Row a, column b: exp(-I(a, b) / (c kappa)), what a takes from b's fitness. c is the largest |I|.
    losses: Matrix,
    /// A row for each objective: exp(value / kappa) of each point.
    growths: Matrix,
    /// For each feasible member. It is never positive, and infinite once the member is dropped.
    fitness: Vec<f64>,
    /// The same by place in the pool.
    pool_fitness: Vec<f64>,
}

impl Indicator {
    fn new(objectives: usize, by_volume: bool, kappa: f64) -> Self {
        Self {
            by_volume,
            kappa,
            scaling: Scaling::new(objectives),
            feasible: Vec::new(),
            points: Matrix::new(objectives),
            losses: Matrix::new(0),
            growths: Matrix::new(0),
            fitness: Vec::new(),
            pool_fitness: Vec::new(),
        }
    }

    /// I(a, b) is the largest a - b, and c is 1 since the points span 0 to 1. So a loss is the least of
    /// exp(b / kappa) / exp(a / kappa), and no pair needs an `exp` of its own.
    fn compare_by_epsilon(&mut self) {
        for (objective, growths) in self.growths.rows_mut().enumerate() {
            growths
                .iter_mut()
                .zip(self.points.column(objective))
                .for_each(|(to, value)| *to = exp(value / self.kappa));
        }
        for (a, losses) in self.losses.rows_mut().enumerate() {
            losses.fill(f64::INFINITY);
            for growths in self.growths.rows() {
                let inverse = 1.0 / growths[a];
                for (loss, growth) in losses.iter_mut().zip(growths) {
                    let ratio = growth * inverse;
                    *loss = if ratio < *loss { ratio } else { *loss };
                }
            }
        }
    }

    /// I(a, b) is the volume that b dominates and a does not, or minus the opposite if a dominates b.
    fn compare_by_volume(&mut self) {
        // One point meets all the others an objective at a time, so that the loops can be vectorised.
        let count = self.points.len();
        let columns =
            (0..self.points.columns()).map(|objective| Vec::from_iter(self.points.column(objective)));
        let columns = Matrix::from_rows(count, columns);
        let volumes: Vec<f64> =
            self.points.rows().map(|point| point.iter().map(|value| REFERENCE - value).product()).collect();
        // How far a is behind each b, summed over the objectives.
        let (mut lags, mut largest) = (vec![0.0; count], vec![0.0; count]);
        for ((a, &own_volume), indicators) in self.points.rows().zip(&volumes).zip(self.losses.rows_mut()) {
            indicators.fill(1.0);
            lags.fill(0.0);
            for (&own, column) in a.iter().zip(columns.rows()) {
                for ((shared, lag), &other) in indicators.iter_mut().zip(&mut lags).zip(column) {
                    let worse = if own > other { own } else { other };
                    *shared *= REFERENCE - worse;
                    *lag += worse - other;
                }
            }
            for ((indicator, largest), (&lag, volume)) in
                indicators.iter_mut().zip(&mut largest).zip(lags.iter().zip(&volumes))
            {
                *indicator = volume - if lag == 0.0 { own_volume } else { *indicator };
                *largest = if indicator.abs() > *largest { indicator.abs() } else { *largest };
            }
        }
        let (largest, kappa) = (largest.into_iter().fold(f64::MIN_POSITIVE, f64::max), self.kappa);
        // Since kappa is at least 0.002, the exponent is within ±500.
        self.losses
            .values_mut()
            .iter_mut()
            .for_each(|value| *value = moderate_exp(-*value / largest / kappa));
    }

    fn assign_fitness(&mut self) {
        let count = self.points.len();
        if self.losses.len() != count {
            (self.losses, self.growths) =
                (Matrix::zeros(count, count), Matrix::zeros(self.points.columns(), count));
        }
        if self.by_volume {
            self.compare_by_volume()
        } else {
            self.compare_by_epsilon()
        }
        self.fitness.clear();
        self.fitness.resize(count, 0.0);
        for (own, losses) in self.losses.rows_mut().enumerate() {
            losses[own] = 0.0;
            add_scaled(&mut self.fitness, -1.0, losses);
        }
    }
}

impl Selection for Indicator {
    fn select(&mut self, pool: &Population, size: usize, _: f64, _: &mut Rng, survivors: &mut Vec<usize>) {
        find_feasible(pool, &mut self.feasible);
        let rows = self.feasible.iter().map(|&index| pool.f.row(index));
        self.scaling.fit(rows.clone());
        self.scaling.normalise(rows, &mut self.points);
        // Only a range that overflows leaves a value above 1.
        self.points.values_mut().iter_mut().filter(|value| **value > 1.0).for_each(|value| *value = 1.0);
        self.assign_fitness();
        for _ in size..self.feasible.len() {
            let worst = argmin(self.fitness.iter().copied());
            add_scaled(&mut self.fitness, 1.0, self.losses.row(worst));
            self.fitness[worst] = f64::INFINITY;
        }
        self.pool_fitness.resize(pool.len(), 0.0);
        for (&index, &fitness) in
            self.feasible.iter().zip(&self.fitness).filter(|(_, fitness)| fitness.is_finite())
        {
            self.pool_fitness[index] = fitness;
            survivors.push(index);
        }
        fill_with_infeasible(pool, size, survivors);
    }

    fn prefers(&self, a: usize, b: usize) -> bool {
        self.pool_fitness[a] > self.pool_fitness[b]
    }

    fn draw(&self, pool: &Population, survivors: &[usize], sketch: &mut Sketch) {
        let feasible = || survivors.iter().copied().filter(|&index| pool.violation[index] == 0.0);
        let loss = |index: usize| (-self.pool_fitness[index]).max(1e-9);
        let least = feasible().map(loss).fold(f64::INFINITY, f64::min);
        let rows = feasible().map(|index| pool.f.row(index));
        sketch.add(Plane::Objective, Shape::Points, Role::Model, "Fitness", rows).sizes =
            feasible().map(|index| least / loss(index)).collect();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};

    #[test]
    fn the_survivors_fitness_is_the_papers_sum_over_the_other_survivors() {
        for mut rng in seeded(20) {
            let (mut pool, mut survivors) = (Population::new(1, 3), Vec::new());
            [[0.0, 1.0, 1.0], [1.0, 0.0, 0.0]].iter().for_each(|f| pool.push(&[0.0], f, 0.0));
            (0..18).for_each(|_| pool.push(&[0.0], &[(); 3].map(|()| rng.uniform()), 0.0));
            let mut selection = Indicator::new(3, false, 0.05);
            selection.select(&pool, 10, 0.0, &mut rng, &mut survivors);
            assert_eq!(survivors.len(), 10);
            for &b in &survivors {
                let epsilon =
                    |a: usize| (0..3).map(|j| pool.f.row(a)[j] - pool.f.row(b)[j]).fold(-1.0, f64::max);
                let others = survivors.iter().filter(|&&a| a != b);
                assert_close(
                    selection.pool_fitness[b],
                    others.map(|&a| -exp(-epsilon(a) / 0.05)).sum(),
                    1e-9,
                    "fitness",
                );
            }
        }
    }

    #[test]
    fn the_hypervolume_indicator_is_the_volume_that_only_one_point_dominates() {
        let mut selection = Indicator::new(2, true, 1.0);
        selection.points = Matrix::from_rows(2, [[0.0, 0.5], [0.5, 0.0], [1.0, 1.0]]);
        selection.assign_fitness();
        // The boxes have the volumes 3, 3 and 1, and the first two share 2.25. So c is 2.
        for (a, b, indicator) in [(0, 1, 0.75), (0, 2, -2.0), (2, 0, 2.0)] {
            assert_close(selection.losses.row(a)[b], exp(-indicator / 2.0), 1e-12, "a loss");
        }
    }
}
