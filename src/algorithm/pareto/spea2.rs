//! SPEA2, with an archive as large as its population.

use super::regularity::{self, EMBEDDED, RegularityModel};
use super::{GROUP, POPULATION};
use crate::algorithm::operator::thinning::thin;
use crate::algorithm::operator::variation::{
    CROSSOVER_INDEX, CROSSOVER_RATE, MUTATION_INDEX, MUTATION_RATE, Variation,
};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Sketch, Story};
use crate::catalog::About;
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::order::sort_indices_by;
use crate::math::{Rng, squared_distance};
use crate::problem::Space;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "spea2",
        name: "SPEA2",
        group: GROUP,
        idea: "A point's strength is how many others it dominates, and its fitness is the summed strength of those that dominate it, plus a little for crowding. An archive keeps the fittest.",
        citation: "Zitzler, Laumanns and Thiele, \"SPEA2: Improving the Strength Pareto Evolutionary Algorithm\", 2001",
        parameters: &[POPULATION, EMBEDDED, CROSSOVER_RATE, CROSSOVER_INDEX, MUTATION_RATE, MUTATION_INDEX],
    },
    abilities: Abilities::MULTI.discrete(),
    build: |settings, task| {
        Ok(Box::new(Spea2 {
            size: settings.count("pop"),
            variation: Variation::new(settings),
            model: RegularityModel::embedded(settings, task)?,
            archive: task.empty_population(),
            pool: task.empty_population(),
            selection: StrengthSelection::default(),
        }))
    },
};

#[derive(Clone)]
struct Spea2 {
    size: usize,
    variation: Variation,
    model: Option<RegularityModel>,
    /// Fittest first.
    archive: Population,
    /// The last archive, then its children, then the model's samples.
    pool: Population,
    selection: StrengthSelection,
}

impl Spea2 {
    fn breed(&mut self, space: &Space, rng: &mut Rng) {
        self.pool.extend(&self.archive);
        while self.pool.len() < 2 * self.size {
            for _ in 0..2 {
                let winner = rng.below(self.size).min(rng.below(self.size));
                self.pool.push_unevaluated(self.archive.x.row(winner));
            }
            let last = self.pool.len() - 1;
            let (a, b) = self.pool.x.two_rows_mut(last - 1, last);
            self.variation.cross(a, b, space, rng);
            self.variation.mutate(a, space, rng);
            self.variation.mutate(b, space, rng);
        }
        self.pool.truncate(2 * self.size);
        self.model.iter().for_each(|model| self.pool.extend(model.samples()));
    }
}

impl Algorithm for Spea2 {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        self.pool.clear();
        if self.archive.is_empty() {
            self.pool.push_uniform(self.size, evaluator.space(), rng);
        } else {
            self.breed(evaluator.space(), rng);
        }
        evaluator.evaluate_from(&mut self.pool, self.archive.len())?;
        self.archive.gather(&self.pool, self.selection.select(&self.pool, self.size));
        if let Some(model) = &mut self.model {
            model.learn(&self.pool, self.selection.first_front(), evaluator.space(), rng);
        }
        Ok(())
    }

    fn recommend(&self) -> Population {
        regularity::recommend(self.model.as_ref(), &self.archive)
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.archive)
    }

    fn draw(&self, sketch: &mut Sketch) {
        self.model.iter().for_each(|model| model.draw(sketch));
    }

    fn explain(&self, story: &mut Story) {
        self.model.iter().for_each(|model| model.explain(&self.archive, story));
    }
}

#[derive(Clone, Default)]
struct StrengthSelection {
    /// By index in the pool; below 1 for a non-dominated point.
    fitness: Vec<f64>,
    survivors: Vec<usize>,
    /// The pool's values, objective by objective.
    columns: Vec<f64>,
    /// Whether one point dominates, or is dominated by, each member of the pool.
    standings: Vec<u64>,
    distances: Vec<f64>,
}

impl StrengthSelection {
    /// The next archive as indices in the pool, fittest first.
    fn select(&mut self, pool: &Population, size: usize) -> &[usize] {
        self.assign_raw_fitness(pool);
        self.survivors.clear();
        self.survivors.extend(0..pool.len());
        self.sort_survivors();
        // Density is costly and adds less than 1, so only points that can still get in are given it.
        let bar = self.fitness[self.survivors[size.min(pool.len()) - 1]];
        self.survivors.retain(|&index| self.fitness[index] <= bar);
        if bar == 0.0 {
            thin(&pool.f, &mut self.survivors, size);
        }
        for place in 0..self.survivors.len() {
            let index = self.survivors[place];
            self.fitness[index] += self.density(pool, index);
        }
        self.sort_survivors();
        self.survivors.truncate(size);
        &self.survivors
    }

    fn first_front(&self) -> &[usize] {
        &self.survivors[..self.survivors.partition_point(|&index| self.fitness[index] < 1.0)]
    }

    fn sort_survivors(&mut self) {
        sort_indices_by(&mut self.survivors, &|a, b| self.fitness[a].total_cmp(&self.fitness[b]));
    }

    /// Every pair is compared, so the loops run down whole columns without a branch.
    fn assign_raw_fitness(&mut self, pool: &Population) {
        const BETTER_SOMEWHERE: u64 = 1;
        const WORSE_SOMEWHERE: u64 = 2;
        self.fitness.clear();
        self.fitness.resize(pool.len(), 0.0);
        self.standings.resize(pool.len(), 0);
        self.columns.clear();
        self.columns.extend((0..pool.f.columns()).flat_map(|objective| pool.f.column(objective)));
        let flag = |holds: bool, flag: u64| if holds { flag } else { 0 };
        for (own, &own_violation) in pool.f.rows().zip(&pool.violation) {
            for (standing, &violation) in self.standings.iter_mut().zip(&pool.violation) {
                *standing = flag(own_violation < violation, BETTER_SOMEWHERE);
            }
            if own_violation == 0.0 {
                for (&own, column) in own.iter().zip(self.columns.chunks_exact(pool.len())) {
                    let others = column.iter().zip(&pool.violation);
                    for (standing, (&other, &violation)) in self.standings.iter_mut().zip(others) {
                        let is_worse = (own > other) & (violation == 0.0);
                        *standing |= flag(own < other, BETTER_SOMEWHERE) | flag(is_worse, WORSE_SOMEWHERE);
                    }
                }
            }
            let strength =
                self.standings.iter().filter(|&&standing| standing == BETTER_SOMEWHERE).count() as f64;
            for (fitness, &standing) in self.fitness.iter_mut().zip(&self.standings) {
                *fitness += if standing == BETTER_SOMEWHERE { strength } else { 0.0 };
            }
        }
    }

    /// From the distance to the k-th nearest other point, where k is the root of the pool's size.
    fn density(&mut self, pool: &Population, index: usize) -> f64 {
        // Two failed evaluations are a NaN apart; `min` makes that infinite.
        let distance = |other| squared_distance(pool.f.row(index), other).min(f64::INFINITY);
        self.distances.clear();
        self.distances.extend(pool.f.rows().map(distance));
        let kth = pool.len().isqrt().min(pool.len() - 1);
        1.0 / (self.distances.select_nth_unstable_by(kth, f64::total_cmp).1.sqrt() + 2.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn fitness_is_the_strength_of_the_dominators_plus_density() {
        let mut pool = Population::new(1, 2);
        [[6.0, 8.0], [3.0, 4.0], [0.0, 0.0], [-3.0, 4.5]].iter().for_each(|f| pool.push(&[0.0], f, 0.0));
        let mut selection = StrengthSelection::default();
        assert_eq!(selection.select(&pool, 3), [3, 2, 1]);
        assert_eq!(selection.first_front(), [3, 2]);
        // The strengths are 0, 1, 2 and 1, and the second-nearest point to (3, 4) is 5 away.
        assert_eq!(selection.fitness[..2], [4.0, 2.0 + 1.0 / 7.0]);
    }
}
