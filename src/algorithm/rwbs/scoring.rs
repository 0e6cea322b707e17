//! One cost for each member of a multi-objective population, from its front and its isolation.

use crate::algorithm::operator::crowding::{Buffers, crowding_distances};
use crate::evaluate::Population;
use crate::evaluate::sorting::Fronts;
use crate::math::{Matrix, hold, square, sum_pairs};
use crate::problem::{Domain, Space};

/// Keeps the cost of a member finite when all members coincide.
const LEAST_DISTANCE: f64 = 1e-12;
/// Sets any two categories more than 1 apart.
const CATEGORY_SCALE: f64 = 1e100;

/// Follows a population as members come and go. Lower costs are better, and all are positive.
#[derive(Clone)]
pub struct Scorer {
    isolation: Isolation,
    fronts: Fronts,
    pub costs: Vec<f64>,
}

#[derive(Clone)]
enum Isolation {
    /// Equation 28: rank over the mean distance to the others in the decision space. Its factor Pr
    /// and the mean's divisor are the same for all members and cancel wherever costs are used.
    Distance { scales: Vec<f64>, scaled: Matrix, sums: Vec<f64> },
    /// Rank, plus less than 1 for being crowded in the objective space.
    Crowding { buffers: Buffers },
}

/// Between scaled points. No two values are more than 1 apart, so categories are 1 apart or equal.
fn distance(a: &[f64], b: &[f64]) -> f64 {
    sum_pairs(a, b, |a, b| hold(square(a - b), 0.0, 1.0)).sqrt()
}

impl Scorer {
    pub fn by_distance(space: &Space) -> Self {
        let scales = space.variables().iter().map(|variable| match 1.0 / variable.width() {
            scale if scale.is_finite() && variable.domain != Domain::Categorical => scale,
            _ => CATEGORY_SCALE,
        });
        let scaled = Matrix::new(space.dimension());
        Self::new(Isolation::Distance { scales: scales.collect(), scaled, sums: Vec::new() })
    }

    pub fn by_crowding() -> Self {
        Self::new(Isolation::Crowding { buffers: Buffers::default() })
    }

    fn new(isolation: Isolation) -> Self {
        Self { isolation, fronts: Fronts::default(), costs: Vec::new() }
    }

    /// Starts on another population.
    pub fn forget(&mut self) {
        if let Isolation::Distance { scaled, sums, .. } = &mut self.isolation {
            scaled.clear();
            sums.clear();
        }
    }

    /// Call after `score`, before the member leaves.
    pub fn leave_out(&mut self, index: usize) {
        if let Isolation::Distance { scaled, sums, .. } = &mut self.isolation {
            for (sum, other) in sums.iter_mut().zip(scaled.rows()) {
                *sum -= distance(scaled.row(index), other);
            }
            scaled.remove_row(index);
            sums.remove(index);
        }
    }

    /// Fills `costs`. Members added since the last call must be at the end.
    pub fn score(&mut self, members: &Population) {
        self.fronts.sort(&members.f, &members.violation);
        self.costs.resize(members.len(), 0.0);
        let ranked = |index| (self.fronts.rank(index) + 1) as f64;
        match &mut self.isolation {
            Isolation::Distance { scales, scaled, sums } => {
                for x in members.x.rows().skip(sums.len()) {
                    let values = x.iter().zip(&*scales).map(|(x, scale)| x * scale);
                    scaled.push_filled(0.0).iter_mut().zip(values).for_each(|(slot, value)| *slot = value);
                    let (newcomer, mut own_sum) = (scaled.row(sums.len()), 0.0);
                    for (sum, other) in sums.iter_mut().zip(scaled.rows()) {
                        let gap = distance(newcomer, other);
                        *sum += gap;
                        own_sum += gap;
                    }
                    sums.push(own_sum);
                }
                for (index, (cost, sum)) in self.costs.iter_mut().zip(sums).enumerate() {
                    *cost = ranked(index) / sum.max(LEAST_DISTANCE);
                }
            }
            Isolation::Crowding { buffers } => {
                self.fronts
                    .iter()
                    .for_each(|front| crowding_distances(&members.f, front, &mut self.costs, buffers));
                for (index, cost) in self.costs.iter_mut().enumerate() {
                    *cost = ranked(index) + 0.5 / (1.0 + *cost);
                }
            }
        }
    }

    /// The one of lowest cost among `members`; the first of equals.
    pub fn best_of(&self, members: impl IntoIterator<Item = usize>) -> usize {
        members.into_iter().min_by(|&a, &b| self.costs[a].total_cmp(&self.costs[b])).unwrap_or_default()
    }

    pub fn best(&self) -> usize {
        self.best_of(0..self.costs.len())
    }

    /// The last of equals, which is the newest.
    pub fn worst(&self) -> usize {
        (0..self.costs.len()).max_by(|&a, &b| self.costs[a].total_cmp(&self.costs[b])).unwrap_or_default()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};

    #[test]
    fn following_changes_agrees_with_scoring_afresh() {
        let space = Space::real([(0.0, 1.0), (-50.0, 50.0)]);
        for mut rng in seeded(20) {
            let (mut members, mut scorer) = (Population::new(2, 2), Scorer::by_distance(&space));
            for _ in 0..10 {
                for _ in 0..3 {
                    members.push(
                        &[rng.uniform(), rng.between(-50.0, 50.0)],
                        &[rng.uniform(), rng.uniform()],
                        0.0,
                    );
                }
                scorer.score(&members);
                let leaver = rng.below(members.len());
                scorer.leave_out(leaver);
                members.remove(leaver);
            }
            let mut fresh = Scorer::by_distance(&space);
            fresh.score(&members);
            scorer.score(&members);
            scorer
                .costs
                .iter()
                .zip(fresh.costs)
                .for_each(|(&cost, expected)| assert_close(cost, expected, 1e-12, "cost"));
        }
    }

    #[test]
    fn cost_is_rank_over_distance() {
        let (mut members, mut scorer) =
            (Population::new(1, 2), Scorer::by_distance(&Space::cube(1, 0.0, 4.0)));
        for (x, f) in [(0.0, [0.0, 1.0]), (1.0, [1.0, 0.0]), (4.0, [2.0, 2.0])] {
            members.push(&[x], &f, 0.0);
        }
        scorer.score(&members);
        assert_eq!(scorer.costs, [1.0 / 1.25, 1.0 / 1.0, 2.0 / 1.75]);
    }
}
