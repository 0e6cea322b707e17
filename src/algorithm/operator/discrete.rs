//! Small random moves on discrete variables, for methods made for real ones.

use crate::math::Rng;
use crate::problem::{Domain, Space, Variable};

/// One of the two allowed values around `value`, the nearer with the greater chance, so that steps
/// shorter than the lattice still move a point on average. A real variable's value is returned as it is.
#[inline]
pub fn round_at_random(variable: &Variable, value: f64, rng: &mut Rng) -> f64 {
    let Some(levels) = variable.levels() else { return value };
    let level = variable.level_of(value);
    let nearest = variable.value_at(level);
    let other = variable.value_at(if value < nearest {
        level.saturating_sub(1)
    } else {
        (level + 1).min(levels - 1)
    });
    if other != nearest && rng.chance((value - nearest) / (other - nearest)) { other } else { nearest }
}

/// Any other value of a categorical variable.
pub fn other_choice(variable: &Variable, value: f64, rng: &mut Rng) -> f64 {
    variable.value_at(rng.below_except(variable.levels().unwrap_or(1), variable.level_of(value)))
}

/// Changes categorical variables, one of them per point on average.
#[derive(Clone, Copy)]
pub struct CategoryMutation {
    rate: f64,
}

impl CategoryMutation {
    pub fn new(space: &Space) -> Self {
        let categorical = space.variables().iter().filter(|variable| variable.domain == Domain::Categorical);
        Self { rate: 1.0 / categorical.count().max(1) as f64 }
    }

    pub fn apply(self, variable: &Variable, value: f64, rng: &mut Rng) -> f64 {
        if rng.chance(self.rate) { other_choice(variable, value, rng) } else { value }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};

    #[test]
    fn random_rounding_keeps_the_mean_and_the_bounds() {
        let variable = Variable::one_of("a", &[0.0, 1.0, 5.0]);
        for (value, expected) in [(0.2, 0.2), (4.0, 4.0), (1.0, 1.0), (-3.0, 0.0), (9.0, 5.0)] {
            let sum: f64 = seeded(4_000).map(|mut rng| round_at_random(&variable, value, &mut rng)).sum();
            assert_close(sum / 4e3, expected, 0.03, "mean");
        }
    }
}
