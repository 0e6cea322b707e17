//! Selection by Hughes's probabilistic dominance, as the RM-NSGA-II paper's MOSPEA.
//!
//! Hughes also gives half a rank for each mutually non-dominated pair. With survival of the best
//! ranks that pulls the population into one spot, so it is left out.

use super::offspring::{CHILD_MUTATION_INDEX, CHILD_MUTATION_RATE, OffspringMaker};
use super::{GROUP, POPULATION};
use crate::algorithm::operator::variation::CROSSOVER_INDEX;
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry};
use crate::catalog::{About, Parameter};
use crate::evaluate::{Evaluator, Fitness, Population, Stop};
use crate::math::order::sort_indices_by;
use crate::math::{Rng, exp};

/// The width, in noise levels, of the logistic curve that stands in for the normal distribution.
const LOGISTIC_WIDTH: f64 = 0.8;
/// Values more than this many widths apart are ranked with certainty.
const BAND: f64 = 64.0;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "mospea",
        name: "MOSPEA",
        group: GROUP,
        idea: "Works out from the noise level how likely each point is to dominate each other, and keeps those with the fewest expected dominators. It must be told the noise level.",
        citation: "Hughes, \"Evolutionary Multi-objective Ranking with Uncertainty and Noise\", 2001; our reconstruction of how the RM-NSGA-II paper runs it",
        parameters: &[
            POPULATION,
            Parameter::real("sd", "Assumed noise level", 0.0, 1e100, 0.1).per_objective().help(
                "The standard deviation that it takes the noise to have; it does not measure it. sd1, sd2 and so on set it for one objective.",
            ),
            CROSSOVER_INDEX,
            CHILD_MUTATION_RATE,
            CHILD_MUTATION_INDEX,
        ],
    },
    abilities: Abilities::MULTI,
    build: |settings, task| {
        let levels = (0..task.objectives).map(|objective| settings.for_objective("sd", objective));
        Ok(Box::new(Mospea {
            size: settings.count("pop"),
            offspring_maker: OffspringMaker::new(settings),
            parents: task.empty_population(),
            pool: task.empty_population(),
            ranking: Ranking { levels: levels.collect(), ..Ranking::default() },
        }))
    },
};

#[derive(Clone)]
struct Mospea {
    size: usize,
    offspring_maker: OffspringMaker,
    parents: Population,
    pool: Population,
    ranking: Ranking,
}

impl Algorithm for Mospea {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        self.offspring_maker.fill(&mut self.pool, &self.parents, self.size, evaluator.space(), rng);
        evaluator.evaluate_from(&mut self.pool, self.parents.len())?;
        self.parents.gather(&self.pool, self.ranking.select(&self.pool, self.size));
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.parents.elite()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.parents)
    }
}

/// The chance that a is below b is `1 / (1 + exp(a - b))`, with values in logistic widths. An `exp`
/// per pair would take most of a run, and one per value would overflow, so each value is split into
/// a whole number of bands and the `exp` of the rest.
#[derive(Clone, Default)]
struct Ranking {
    levels: Vec<f64>,
    /// Objective by objective, one for each point.
    bands: Vec<f64>,
    growths: Vec<f64>,
    chances: Vec<f64>,
    /// Each point's expected number of dominators. Counting itself adds the same to all.
    dominators: Vec<f64>,
    survivors: Vec<usize>,
}

impl Ranking {
    fn select(&mut self, pool: &Population, size: usize) -> &[usize] {
        self.split(pool);
        self.count_dominators(pool);
        let cost = |index: usize| Fitness { violation: pool.violation[index], value: self.dominators[index] };
        self.survivors.clear();
        self.survivors.extend(0..pool.len());
        sort_indices_by(&mut self.survivors, &|a, b| cost(a).order(&cost(b)));
        self.survivors.truncate(size);
        &self.survivors
    }

    fn split(&mut self, pool: &Population) {
        self.bands.clear();
        self.growths.clear();
        for (objective, &level) in self.levels.iter().enumerate() {
            for value in pool.f.column(objective) {
                // Without noise, each value gets a band of its own, so that dominance is certain.
                let scaled = value / (BAND * LOGISTIC_WIDTH * level);
                self.bands.push(if level > 0.0 { scaled.floor() } else { value });
                self.growths.push(if scaled.is_finite() {
                    exp(BAND * (scaled - scaled.floor()))
                } else {
                    1.0
                });
            }
        }
    }

    fn count_dominators(&mut self, pool: &Population) {
        let (size, one_band) = (pool.len(), exp(BAND));
        self.dominators.clear();
        self.dominators.resize(size, 0.0);
        self.chances.resize(size, 0.0);
        for own in (0..size).filter(|&own| pool.violation[own] == 0.0) {
            self.chances.fill(1.0);
            for (bands, growths) in self.bands.chunks_exact(size).zip(self.growths.chunks_exact(size)) {
                let (own_band, level) = (bands[own], growths[own]);
                let (above, below) = (level * one_band, level / one_band);
                for ((chance, band), growth) in self.chances.iter_mut().zip(bands).zip(growths) {
                    let lead = own_band - band;
                    let weight = if lead > 0.0 { above } else { level };
                    let weight = if lead < 0.0 { below } else { weight };
                    let weight = if lead > 1.0 { f64::INFINITY } else { weight };
                    let weight = if lead < -1.0 { 0.0 } else { weight };
                    *chance *= growth / (growth + weight);
                }
            }
            self.dominators.iter_mut().zip(&self.chances).for_each(|(sum, chance)| *sum += chance);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};

    fn dominators(level: f64, points: &[[f64; 2]]) -> Vec<f64> {
        let mut pool = Population::new(1, 2);
        points.iter().for_each(|f| pool.push(&[0.0], f, 0.0));
        let mut ranking = Ranking { levels: vec![level; 2], ..Ranking::default() };
        ranking.select(&pool, 1);
        ranking.dominators.iter().map(|count| count - 0.25).collect()
    }

    #[test]
    fn the_bands_agree_with_an_exp_per_pair() {
        for (mut rng, scale) in seeded(60).zip([0.1, 8.0, 500.0].into_iter().cycle()) {
            let points: Vec<[f64; 2]> = (0..40).map(|_| [0, 1].map(|_| rng.between(-scale, scale))).collect();
            for (b, count) in points.iter().zip(dominators(0.1, &points)) {
                let chance =
                    |a: &[f64; 2]| (0..2).map(|j| 1.0 / (1.0 + exp((a[j] - b[j]) / 0.08))).product::<f64>();
                assert_close(count, points.iter().map(chance).sum::<f64>() - 0.25, 1e-9, "dominators");
            }
        }
    }

    #[test]
    fn the_logistic_curve_is_within_two_hundredths_of_the_exact_chance() {
        for gap in (0..50).map(|step| 0.1 * f64::from(step)) {
            let exact = 0.5 * libm::erfc(-gap / 2.0);
            assert_close(dominators(1.0, &[[0.0, 0.0], [gap, 1e3]])[1], exact, 0.02, "chance");
        }
    }

    #[test]
    fn without_noise_it_counts_dominators_and_halves_a_tie() {
        assert_eq!(dominators(0.0, &[[0.0, 0.0], [0.1, 5.0], [0.2, 5.0], [-1.0, 6.0]]), [0.0, 1.0, 1.5, 0.0]);
    }
}
