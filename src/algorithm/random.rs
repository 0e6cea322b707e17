//! Uniform random search: the baseline that every method should beat.

use super::operator::thinning;
use super::{Abilities, Algorithm, AlgorithmEntry, population_size};
use crate::catalog::About;
use crate::evaluate::{Evaluator, Population, Stop, sorting};
use crate::math::Rng;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "random",
        name: "Random search",
        group: "Baselines",
        idea: "Draws uniform points and keeps the best one, or an evenly thinned set of the non-dominated ones.",
        citation: "Brooks, \"A Discussion of Random Methods for Seeking Maxima\", 1958",
        parameters: &[population_size(1, 100).help("Points per step, and the most that are kept.")],
    },
    abilities: Abilities::BOTH.discrete(),
    build: |settings, task| {
        let (kept, batch) = (task.empty_population(), task.empty_population());
        Ok(Box::new(RandomSearch { size: settings.count("pop"), kept, batch }))
    },
};

#[derive(Clone)]
struct RandomSearch {
    size: usize,
    kept: Population,
    /// What was kept before the last step, then its draws.
    batch: Population,
}

impl Algorithm for RandomSearch {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        self.batch.clear();
        self.batch.extend(&self.kept);
        self.batch.push_uniform(self.size, evaluator.space(), rng);
        evaluator.evaluate_from(&mut self.batch, self.kept.len())?;
        if evaluator.objectives() == 1 {
            self.kept.gather(&self.batch, self.batch.best().as_slice());
        } else {
            let mut front = sorting::first_front(&self.batch.f, &self.batch.violation);
            thinning::thin(&self.batch.f, &mut front, self.size);
            self.kept.gather(&self.batch, &front);
        }
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.kept.clone()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.batch)
    }
}
