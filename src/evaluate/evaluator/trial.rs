//! Trial points: those a method looks at only to choose its next move. `cost=paper` does not charge them.

use super::Evaluator;
use crate::evaluate::{CostRule, Stop};

/// Free trial points per charged evaluation, besides one gradient's worth of differences. Further
/// ones are charged, so that a run ends even if its algorithm asks for nothing else.
const FREE_TRIALS: u64 = 1_000;

impl Evaluator {
    /// Runs `observe`, which evaluates one trial point in any way.
    pub(crate) fn trial<T>(&mut self, observe: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Stop> {
        let (spent, budget) = (self.counts.evaluations, self.budget);
        let allowance = (FREE_TRIALS + self.space().dimension() as u64) * (spent + self.samples);
        if self.cost_rule != CostRule::Paper || spent == budget || self.counts.free >= allowance {
            return observe(self);
        }
        let observed = observe(self);
        self.counts.free += self.counts.evaluations - spent;
        self.counts.evaluations = spent;
        observed
    }

    /// For a method that moves to a trial point without evaluating it again. Where trial points are
    /// free the move is charged one evaluation, which is how the papers count.
    pub(crate) fn charge_move(&mut self) -> Result<(), Stop> {
        self.charge(u64::from(self.cost_rule == CostRule::Paper))
    }

    /// Takes `price` from the budget, or all that is left if that is too little.
    pub(super) fn charge(&mut self, price: u64) -> Result<(), Stop> {
        let left = self.budget - self.counts.evaluations;
        self.counts.evaluations += price.min(left);
        if left == 0 || price > left { Err(Stop::Budget) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluate::Counts;
    use crate::testing::evaluator;

    /// What is used by an algorithm that asks for trial points until it is refused.
    fn exhausted(cost: CostRule) -> Counts {
        let mut evaluator = evaluator("sphere,n:2,budget:5", "0", cost);
        while evaluator.trial(|evaluator| evaluator.fitness(&mut [1.0, 1.0])).is_ok() {}
        evaluator.counts()
    }

    #[test]
    fn trial_points_are_free_under_the_papers_rule_alone_and_still_end() {
        for cost in [CostRule::Calls, CostRule::BlackBox] {
            assert_eq!(exhausted(cost), Counts { evaluations: 5, ..Counts::default() });
        }
        assert_eq!(
            exhausted(CostRule::Paper),
            Counts { evaluations: 5, free: 5 * 1_002, ..Counts::default() }
        );
    }

    #[test]
    fn free_trial_points_get_fresh_noise() {
        let mut evaluator = evaluator("sphere,n:2", "1", CostRule::Paper);
        let mut look = || evaluator.trial(|evaluator| evaluator.fitness(&mut [1.0, 1.0])).unwrap();
        assert_ne!(look(), look());
    }
}
