//! Variation as the RM-NSGA-II paper's algorithms use it: two crossed children and one mutant per
//! member, from parents drawn without a tournament.
//!
//! The paper names only the operators. The details follow the first author's Two_Arch2 code.

use super::single_child::for_half_of;
use crate::algorithm::operator::variation::{CROSSOVER_INDEX, Exponent, MUTATION_INDEX};
use crate::catalog::{Parameter, Settings};
use crate::evaluate::Population;
use crate::math::Rng;
use crate::problem::{Space, Variable};

/// The distribution index that the paper gives for both operators.
pub const PAPER_INDEX: f64 = 15.0;
pub const CHILD_MUTATION_RATE: Parameter = Parameter::real("pm", "Mutation probability", 0.0, 1.0, 0.1)
    .help("The chance that a variable of a mutant is changed.");
pub const CHILD_MUTATION_INDEX: Parameter = MUTATION_INDEX.default(PAPER_INDEX);

#[derive(Clone)]
pub struct OffspringMaker {
    crossover: Exponent,
    mutation_rate: f64,
    mutation: Exponent,
}

impl OffspringMaker {
    /// Reads the two parameters above and [`CROSSOVER_INDEX`].
    pub fn new(settings: &Settings) -> Self {
        Self {
            crossover: Exponent::of_index(settings.real(CROSSOVER_INDEX.key)),
            mutation_rate: settings.real(CHILD_MUTATION_RATE.key),
            mutation: Exponent::of_index(settings.real(CHILD_MUTATION_INDEX.key)),
        }
    }

    /// Makes `pool` the parents and their children, or `size` uniform points when there are no parents yet.
    pub fn fill(
        &self,
        pool: &mut Population,
        parents: &Population,
        size: usize,
        space: &Space,
        rng: &mut Rng,
    ) {
        pool.clear();
        if parents.is_empty() {
            pool.push_uniform(size, space, rng);
        } else {
            pool.extend(parents);
            self.breed(parents, pool, space, rng);
        }
    }

    /// Adds three unevaluated children per parent to `pool`.
    pub fn breed(&self, parents: &Population, pool: &mut Population, space: &Space, rng: &mut Rng) {
        let size = parents.len();
        for _ in 0..size {
            let first = rng.below(size);
            pool.push_unevaluated(parents.x.row(first));
            pool.push_unevaluated(parents.x.row(rng.below_except(size, first)));
            let last = pool.len() - 1;
            let (a, b) = pool.x.two_rows_mut(last - 1, last);
            cross(self.crossover, a, b, space, rng);
        }
        for _ in 0..size {
            self.mutate(pool.push_unevaluated(parents.x.row(rng.below(size))), space, rng);
        }
    }

    /// Polynomial mutation that goes no further either way than the nearer bound is.
    fn mutate(&self, x: &mut [f64], space: &Space, rng: &mut Rng) {
        for (value, variable) in x.iter_mut().zip(space.variables()) {
            if !rng.chance(self.mutation_rate) {
                continue;
            }
            if *value == variable.lo || variable.width() == 0.0 {
                *value = variable.sample(rng);
                continue;
            }
            let share = (room(*value, 0.0, variable, space) / variable.width()).min(1.0);
            let draw = 2.0 * rng.uniform();
            let (direction, draw) = if draw < 1.0 { (-1.0, draw) } else { (1.0, 2.0 - draw) };
            let step = 1.0 - self.mutation.root(draw + (1.0 - draw) * self.mutation.power(1.0 - share));
            *value += direction * step * variable.width();
        }
    }
}

/// SBX in which both children share the spread that the nearer bound allows.
pub fn cross(exponent: Exponent, a: &mut [f64], b: &mut [f64], space: &Space, rng: &mut Rng) {
    for_half_of(a.len(), rng, |index, side, rng| {
        let (gap, middle) = ((a[index] - b[index]).abs(), 0.5 * (a[index] + b[index]));
        if gap > 0.0 {
            let room = room(middle, 0.5 * gap, &space.variables()[index], space);
            let reach = side * 0.5 * gap * exponent.spread(gap, room, rng.uniform());
            (a[index], b[index]) = (middle - reach, middle + reach);
        }
    });
}

/// How far the interval `centre ± radius` is from the nearer bound.
#[inline]
fn room(centre: f64, radius: f64, variable: &Variable, space: &Space) -> f64 {
    if !space.is_bounded() {
        return f64::INFINITY;
    }
    let (below, above) = (centre - variable.lo, variable.hi - centre);
    let room = if below < above { below } else { above } - radius;
    if room > 0.0 { room } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};

    #[test]
    fn children_stay_in_the_box_and_crossed_pairs_keep_their_midpoint() {
        let exponent = Exponent::of_index(1.0);
        let offspring_maker = OffspringMaker { crossover: exponent, mutation_rate: 1.0, mutation: exponent };
        let space = Space::cube(70, -2.0, 3.0);
        for mut rng in seeded(50) {
            let (mut parents, mut pool) = (Population::new(70, 2), Population::new(70, 2));
            parents.push_uniform(2, &space, &mut rng);
            offspring_maker.breed(&parents, &mut pool, &space, &mut rng);
            assert_eq!(pool.len(), 6);
            assert!(pool.x.values().iter().all(|x| (-2.0 - 1e-12..=3.0 + 1e-12).contains(x)));
            for variable in 0..70 {
                let sum = |points: &Population| points.x.column(variable).take(2).sum();
                assert_close(sum(&pool), sum(&parents), 1e-12, "the sum of a pair");
            }
        }
    }
}
