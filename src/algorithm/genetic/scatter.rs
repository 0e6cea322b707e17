//! Scatter search: a small reference set, good and diverse at first, whose every pair is combined.

use super::GROUP;
use crate::algorithm::operator::gaussian::{FIRST_STEP, Ranges};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, MOST_VALUES, check_size};
use crate::catalog::{About, Parameter};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::Rng;
use crate::problem::Space;

/// The first reference set is chosen from this many times as many random points.
const FIRST_SAMPLE_FACTOR: usize = 10;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "scatter",
        name: "Scatter search",
        group: GROUP,
        idea: "Starts from a few good and a few far-flung points, crosses every pair of them, and keeps the best.",
        citation: "Glover, Laguna and Martí, \"Fundamentals of Scatter Search and Path Relinking\", 2000. Our reconstruction of the form in the NSA paper, with its settings.",
        parameters: &[
            Parameter::integer("pop", "Reference set", 2, 500, 10)
                .help("How many points are kept. Every pair of them makes one child in each round."),
            Parameter { name: "Step size", ..FIRST_STEP }.default(0.01).help(
                "The standard deviation of each child's mutation, as a share of each variable's range.",
            ),
        ],
    },
    abilities: Abilities::SINGLE,
    build: |settings, task| {
        let size = settings.count("pop");
        let batch = (size * (size - 1) / 2).max(FIRST_SAMPLE_FACTOR * size);
        check_size("points per round times variables", &[batch, task.variables()], MOST_VALUES)?;
        Ok(Box::new(Scatter {
            size,
            step: settings.real(FIRST_STEP.key),
            ranges: Ranges::new(&task.space),
            reference: task.empty_population(),
            pool: task.empty_population(),
            ranking: Vec::new(),
        }))
    },
};

#[derive(Clone)]
struct Scatter {
    size: usize,
    step: f64,
    ranges: Ranges,
    reference: Population,
    /// The last reference set, then its children.
    pool: Population,
    ranking: Vec<usize>,
}

impl Scatter {
    fn combine_pairs(&mut self, space: &Space, rng: &mut Rng) {
        self.pool.extend(&self.reference);
        for first in 0..self.reference.len() {
            for second in first + 1..self.reference.len() {
                let (head, tail) = if rng.chance(0.5) { (first, second) } else { (second, first) };
                let cut = 1 + rng.below(space.dimension() - 1);
                let child = self.pool.push_unevaluated(self.reference.x.row(head));
                child[cut..].copy_from_slice(&self.reference.x.row(tail)[cut..]);
                self.ranges.mutate(child, self.step, space, rng);
            }
        }
    }

    /// Leaves the better half of the places to the best points, and gives each other place to the
    /// point that is farthest from all those before it.
    fn diversify_ranking(&mut self) {
        let mut gaps = vec![f64::INFINITY; self.pool.len()];
        for place in 1..self.size.min(self.pool.len()) {
            let newest = self.pool.x.row(self.ranking[place - 1]);
            for (gap, x) in gaps.iter_mut().zip(self.pool.x.rows()) {
                *gap = gap.min(self.ranges.squared_distance(x, newest));
            }
            if place >= self.size.div_ceil(2) {
                let gap = |rank: &usize| gaps[self.ranking[*rank]];
                let farthest = (place..self.ranking.len()).min_by(|a, b| gap(b).total_cmp(&gap(a)));
                self.ranking.swap(place, farthest.unwrap_or(place));
            }
        }
    }
}

impl Algorithm for Scatter {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        self.pool.clear();
        if self.reference.is_empty() {
            self.pool.push_uniform(FIRST_SAMPLE_FACTOR * self.size, evaluator.space(), rng);
        } else {
            self.combine_pairs(evaluator.space(), rng);
        }
        evaluator.evaluate_from(&mut self.pool, self.reference.len())?;
        self.pool.rank_by_fitness(&mut self.ranking);
        if self.reference.is_empty() {
            self.diversify_ranking();
        }
        self.ranking.truncate(self.size);
        self.reference.gather(&self.pool, &self.ranking);
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.reference.elite()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.reference)
    }
}
