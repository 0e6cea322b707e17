//! How the genetic algorithm picks parents.

use crate::catalog::{Parameter, Settings};
use crate::evaluate::Population;
use crate::math::Rng;

pub const SELECTION: Parameter = Parameter::choice("selection", "Selection", &["rank", "tournament", "roulette"])
    .help("Rank gives the r-th best a share of 1/sqrt(r). A tournament takes the best of a few. Roulette gives shares by fitness: a maximised value itself, or how far a minimised one is below the worst.");
pub const TOURNAMENT_SIZE: Parameter = Parameter::integer("tournament", "Tournament size", 1, 1_000, 2)
    .help("How many members are drawn for each tournament.");

#[derive(Clone, Copy)]
pub enum Selection {
    Rank,
    Tournament(usize),
    Roulette,
}

impl Selection {
    pub fn new(settings: &Settings) -> Self {
        [Self::Rank, Self::Tournament(settings.count(TOURNAMENT_SIZE.key)), Self::Roulette]
            [settings.option(&SELECTION)]
    }

    /// Fills `parents` with `count` places in `ranked`, which has the best first.
    pub fn pick(self, ranked: &Population, count: usize, parents: &mut Vec<usize>, rng: &mut Rng) {
        parents.clear();
        match self {
            Self::Rank => sample_universally(ranked.len(), count, parents, rng),
            Self::Tournament(size) => parents.extend((0..count).map(|_| {
                // The first drawn wins a tie, so that equals have equal chances.
                let entrants = (0..size).map(|_| rng.below(ranked.len()));
                entrants.min_by(|&a, &b| ranked.fitness(a).order(&ranked.fitness(b))).unwrap_or(0)
            })),
            Self::Roulette => {
                let wheel = roulette_wheel(ranked);
                let total = wheel[wheel.len() - 1];
                parents.extend((0..count).map(|_| match rng.uniform() * total {
                    pointer if pointer < total => wheel.partition_point(|&edge| edge <= pointer),
                    // No member has a share, or the shares are too large to add up.
                    _ => rng.below(wheel.len()),
                }));
            }
        }
    }
}

/// Stochastic universal sampling: evenly spaced pointers on a wheel where rank r has a share of 1/sqrt(r).
fn sample_universally(members: usize, count: usize, parents: &mut Vec<usize>, rng: &mut Rng) {
    let share = |rank: usize| 1.0 / ((rank + 1) as f64).sqrt();
    let spacing = (0..members).map(share).sum::<f64>() / count as f64;
    let (mut rank, mut pointer) = (0, rng.uniform() * spacing);
    for _ in 0..count {
        while pointer >= share(rank) && rank + 1 < members {
            pointer -= share(rank);
            rank += 1;
        }
        parents.push(rank);
        pointer += spacing;
    }
    rng.shuffle(parents);
}

/// The running sum of the shares. Only feasible members are on the wheel; while there is none, violations stand in
/// for values. A maximised value arrives negated, so its share is its distance from 0.
fn roulette_wheel(ranked: &Population) -> Vec<f64> {
    let feasible = ranked.violation.partition_point(|&violation| violation == 0.0);
    let values = match feasible {
        0 => Vec::from_iter(ranked.violation.iter().map(|violation| violation.min(f64::MAX))),
        _ => Vec::from_iter(ranked.f.column(0).take(feasible)),
    };
    let (floor, mut sum) = (values[values.len() - 1].max(0.0), 0.0);
    let edge = |value: f64| {
        sum += floor - value;
        sum
    };
    values.into_iter().map(edge).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};

    fn shares(selection: Selection, values: [f64; 4]) -> [f64; 4] {
        let (mut ranked, mut parents) = (Population::new(1, 1), Vec::new());
        values.iter().for_each(|&value| ranked.push(&[0.0], &[value], 0.0));
        selection.pick(&ranked, 40_000, &mut parents, &mut seeded(1).next().unwrap());
        [0, 1, 2, 3].map(|rank| parents.iter().filter(|&&parent| parent == rank).count() as f64 / 4e4)
    }

    #[test]
    fn each_member_is_picked_as_often_as_theory_says() {
        for (selection, values, expected) in [
            (Selection::Tournament(2), [1.0, 2.0, 3.0, 4.0], [7.0, 5.0, 3.0, 1.0].map(|share| share / 16.0)),
            (Selection::Tournament(3), [1.0; 4], [0.25; 4]),
            (Selection::Roulette, [-4.0, -3.0, -2.0, -1.0], [0.4, 0.3, 0.2, 0.1]),
            (Selection::Roulette, [2.0, 4.0, 5.0, 7.0], [0.5, 0.3, 0.2, 0.0]),
            (Selection::Roulette, [7.0; 4], [0.25; 4]),
            (Selection::Rank, [1.0, 2.0, 3.0, 4.0], [0.359, 0.254, 0.207, 0.180]),
        ] {
            for (share, expected) in shares(selection, values).into_iter().zip(expected) {
                assert_close(share, expected, 0.01, &format!("a share of {values:?}"));
            }
        }
    }
}
