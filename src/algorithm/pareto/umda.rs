//! The univariate marginal distribution algorithm for real variables, with Pareto selection.

use super::survival::ThinnedSurvival;
use super::{GROUP, POPULATION};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Role, Sketch};
use crate::catalog::{About, Parameter};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::{Matrix, Rng, square};

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "umda",
        name: "UMDA",
        group: GROUP,
        idea: "Fits one normal distribution to each variable of the best points, as if the variables were independent, and draws the next points from them.",
        citation: "Larrañaga, Etxeberria, Lozano and Peña, \"Optimization in Continuous Domains by Learning and Simulation of Gaussian Networks\", 2000; the selection for several objectives is ours",
        parameters: &[
            POPULATION,
            Parameter::choice("select", "Points to learn from", &["all", "half", "front"]).help(
                "all: every survivor, which is the better half of parents and children. half: the better half of those. front: the non-dominated ones, as the RM-NSGA-II paper's sampler does.",
            ),
        ],
    },
    abilities: Abilities::MULTI,
    build: |settings, task| {
        let size = settings.count("pop");
        Ok(Box::new(Umda {
            size,
            teachers: match settings.text("select") {
                "all" => Some(size),
                "half" => Some(size.div_ceil(2)),
                _ => None,
            },
            marginals: Marginals::default(),
            parents: task.empty_population(),
            pool: task.empty_population(),
            survival: ThinnedSurvival::default(),
        }))
    },
};

/// The mean and standard deviation of each variable.
#[derive(Clone, Default)]
pub struct Marginals(Vec<(f64, f64)>);

impl Marginals {
    /// Fits them to the rows `chosen` of `points`.
    pub fn fit(&mut self, points: &Matrix, chosen: &[usize]) {
        self.0.clear();
        self.0.extend((0..points.columns()).map(|variable| {
            let values = chosen.iter().map(|&index| points.row(index)[variable]);
            let mean = values.clone().sum::<f64>() / chosen.len() as f64;
            let scatter: f64 = values.map(|value| square(value - mean)).sum();
            (mean, (scatter / (chosen.len().max(2) - 1) as f64).sqrt())
        }));
    }

    /// The point may lie outside the space.
    pub fn sample(&self, x: &mut [f64], rng: &mut Rng) {
        x.iter_mut().zip(&self.0).for_each(|(value, (mean, spread))| *value = mean + spread * rng.normal());
    }
}

#[derive(Clone)]
struct Umda {
    size: usize,
    /// How many of the best points the marginals are fitted to; `None` for the first front.
    teachers: Option<usize>,
    marginals: Marginals,
    parents: Population,
    pool: Population,
    survival: ThinnedSurvival,
}

impl Algorithm for Umda {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let space = evaluator.space();
        self.pool.clear();
        if self.parents.is_empty() {
            self.pool.push_uniform(self.size, space, rng);
        } else {
            self.pool.extend(&self.parents);
            (0..self.size)
                .for_each(|_| self.marginals.sample(self.pool.push_unevaluated(space.lower()), rng));
        }
        evaluator.evaluate_from(&mut self.pool, self.parents.len())?;
        self.parents.gather(&self.pool, self.survival.select(&self.pool, self.size));
        match self.teachers {
            Some(count) => self.marginals.fit(&self.parents.x, self.survival.select(&self.parents, count)),
            None => self.marginals.fit(&self.pool.x, self.survival.first_front()),
        }
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.parents.elite()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.parents)
    }

    fn draw(&self, sketch: &mut Sketch) {
        let (means, spreads): (Vec<f64>, Vec<f64>) = self.marginals.0.iter().copied().unzip();
        if !means.is_empty() {
            sketch.gaussian(
                Role::Model,
                "Model",
                &means,
                |a, b| if a == b { square(spreads[a]) } else { 0.0 },
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};

    #[test]
    fn samples_have_the_mean_and_spread_of_the_chosen_points() {
        let (mut marginals, mut rng) = (Marginals::default(), seeded(1).next().unwrap());
        marginals.fit(&Matrix::from_rows(2, [[1.0, 7.0], [99.0, 99.0], [3.0, 7.0], [5.0, 7.0]]), &[0, 2, 3]);
        assert_eq!(marginals.0, [(3.0, 2.0), (7.0, 0.0)]);
        let mut samples = Matrix::zeros(20_000, 2);
        samples.rows_mut().for_each(|x| marginals.sample(x, &mut rng));
        marginals.fit(&samples, &Vec::from_iter(0..samples.len()));
        assert_close(marginals.0[0].0, 3.0, 0.02, "mean");
        assert_close(marginals.0[0].1, 2.0, 0.02, "spread");
    }
}
