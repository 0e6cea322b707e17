//! BIPOP restarts, after Hansen, "Benchmarking a BI-Population CMA-ES on the BBOB-2009 Function Testbed",
//! 2009: starts with a doubled population take turns with small, local ones, and each gets half the budget.

use crate::evaluate::Fitness;
use crate::math::{Rng, pow, square};

/// A start ends when its best values lie this close together for some generations.
const SMALLEST_PROGRESS: f64 = 1e-12;
/// A start ends when its spread has shrunk to this share of its first step size.
const SMALLEST_SPREAD: f64 = 1e-12;
/// Stagnation compares the medians of this many generations.
const STAGNATION_SAMPLE: usize = 20;

/// How the next start begins.
#[derive(Debug, PartialEq)]
pub struct Start {
    pub size: usize,
    /// A factor on the first step size.
    pub reach: f64,
}

/// What the stopping rules keep of a generation.
#[derive(Clone, Copy)]
pub struct Generation {
    pub best: Fitness,
    pub median: Fitness,
    /// Whether the best quarter of its points are equally good.
    pub is_flat: bool,
}

#[derive(Clone)]
pub struct Bipop {
    variables: usize,
    default_size: usize,
    large_size: usize,
    largest_size: usize,
    /// Evaluations so far by the small starts, which the very first is counted with, and by the large ones.
    spent_small: u64,
    spent_large: u64,
    spent_by_last_large: u64,
    is_large: bool,
    /// Those of the current start.
    generations: Vec<Generation>,
}

impl Bipop {
    pub fn new(variables: usize, default_size: usize, largest_size: usize) -> Self {
        Self {
            variables,
            default_size,
            large_size: default_size,
            largest_size,
            spent_small: 0,
            spent_large: 0,
            spent_by_last_large: 0,
            is_large: false,
            generations: Vec::new(),
        }
    }

    /// Notes a generation of `size` points, and returns whether the current start should end.
    /// `spread` is the largest standard deviation over the start's first step size.
    pub fn is_exhausted(&mut self, generation: Generation, size: usize, spread: f64) -> bool {
        self.generations.push(generation);
        let (count, variables) = (self.generations.len(), self.variables);
        let latest = |length: usize| count.checked_sub(length).map(|first| &self.generations[first..]);
        let patience = (30 * variables).div_ceil(size);

        let is_too_long =
            count as f64 >= 100.0 + 50.0 * square((variables + 3) as f64) / (size as f64).sqrt();
        let is_past_share = !self.is_large
            && self.spent_large > 0
            && 2 * count as u64 * size as u64 >= self.spent_by_last_large;
        let is_level = |earlier: &Generation| {
            (earlier.best.violation - generation.best.violation).abs() < SMALLEST_PROGRESS
                && (earlier.best.value - generation.best.value).abs() < SMALLEST_PROGRESS
        };
        let is_often_flat =
            |recent: &[Generation]| 3 * recent.iter().filter(|earlier| earlier.is_flat).count() > variables;
        is_too_long
            || is_past_share
            || spread < SMALLEST_SPREAD
            || latest(10 + patience).is_some_and(|recent| recent.iter().all(is_level))
            || latest(variables).is_some_and(is_often_flat)
            || latest(120 + patience + count / 5).is_some_and(has_stagnated)
    }

    /// Ends the current start, whose generations had `size` points, and plans the next.
    pub fn restart(&mut self, size: usize, rng: &mut Rng) -> Start {
        let spent = self.generations.len() as u64 * size as u64;
        self.generations.clear();
        if self.is_large {
            (self.spent_large, self.spent_by_last_large) = (self.spent_large + spent, spent);
        } else {
            self.spent_small += spent;
        }
        self.is_large = self.spent_small >= self.spent_large;
        if self.is_large {
            self.large_size = (2 * self.large_size).min(self.largest_size);
            return Start { size: self.large_size, reach: 1.0 };
        }
        // The paper's upper limit is half the next large population, which equals the last large one.
        let growth = pow(self.large_size as f64 / self.default_size as f64, square(rng.uniform()));
        Start { size: (self.default_size as f64 * growth) as usize, reach: pow(0.01, rng.uniform()) }
    }
}

/// Whether neither the best nor the median points are better at the end of `generations` than at their start.
fn has_stagnated(generations: &[Generation]) -> bool {
    let median = |first: usize, pick: fn(&Generation) -> Fitness| {
        let mut sample: [Fitness; STAGNATION_SAMPLE] =
            std::array::from_fn(|index| pick(&generations[first + index]));
        *sample.select_nth_unstable_by(STAGNATION_SAMPLE / 2, Fitness::order).1
    };
    let is_no_better = |pick| median(generations.len() - STAGNATION_SAMPLE, pick) >= median(0, pick);
    is_no_better(|generation| generation.best) && is_no_better(|generation| generation.median)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    /// How many generations a start of `size` points lasts when its values follow `value`.
    fn length(bipop: &mut Bipop, size: usize, value: impl Fn(usize) -> f64) -> usize {
        let generation = |count| {
            let best = Fitness { violation: 0.0, value: value(count) };
            Generation { best, median: best, is_flat: false }
        };
        (1..).find(|&count| bipop.is_exhausted(generation(count), size, 1.0)).unwrap()
    }

    #[test]
    fn a_start_ends_when_it_is_level_stagnant_or_too_long() {
        let length = |value: fn(usize) -> f64| length(&mut Bipop::new(5, 25, 100), 25, value);
        assert_eq!(length(|_| 1.0), 10 + 30 * 5 / 25);
        assert_eq!(length(|count| (count % 2) as f64), 157);
        assert_eq!(length(|count| -(count as f64)), 100 + 50 * 8 * 8 / 5);
    }

    #[test]
    fn large_starts_double_and_small_ones_catch_up_with_their_evaluations() {
        let (mut bipop, mut rng) = (Bipop::new(5, 8, 20_000), seeded(1).next().unwrap());
        let (mut start, mut large, mut spent) = (Start { size: 8, reach: 1.0 }, 8, [0, 0]);
        while large < 256 {
            spent[usize::from(bipop.is_large)] +=
                start.size * length(&mut bipop, start.size, |count| -(count as f64));
            start = bipop.restart(start.size, &mut rng);
            if spent[0] >= spent[1] {
                large *= 2;
                assert_eq!(start, Start { size: large, reach: 1.0 });
            } else {
                assert!((8..=large).contains(&start.size) && (0.01..1.0).contains(&start.reach));
            }
        }
        assert!(spent[0] < 2 * spent[1]);
    }
}
