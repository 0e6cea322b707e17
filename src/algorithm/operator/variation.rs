//! Deb's bounded simulated binary crossover (SBX) and polynomial mutation, for every kind of variable.

use super::permutation::{Move, order_crossover, stretch};
use super::spread::{self, LANES};
use crate::catalog::{Parameter, Settings};
use crate::math::{Rng, hold, powi, quick_pow, set_bits};
use crate::problem::{Domain, Space, Variable};

pub const CROSSOVER_RATE: Parameter = Parameter::real("pc", "Crossover probability", 0.0, 1.0, 0.9)
    .help("The chance that two parents are crossed.");
pub const CROSSOVER_INDEX: Parameter = Parameter::real("eta-c", "Crossover index", 0.0, 1000.0, 15.0)
    .help("SBX's distribution index: the larger, the nearer children lie to their parents.");
pub const MUTATION_RATE: Parameter = Parameter::real("pm", "Mutation probability", 0.0, 1.0, 0.0)
    .rule("1/n", |_, sizes| 1.0 / sizes.variables as f64)
    .help("The chance that a variable is mutated.");
pub const MUTATION_INDEX: Parameter = Parameter::real("eta-m", "Mutation index", 0.0, 1000.0, 20.0)
    .help("Polynomial mutation's distribution index: the larger, the smaller the steps.");

/// Variables are crossed this many at a time.
const BLOCK: usize = 32;

/// The exponent `index + 1` of both operators. A general `pow` would dominate a run's time, so whole
/// exponents multiply, and powers of two take square roots.
#[derive(Clone, Copy)]
pub struct Exponent {
    value: f64,
    whole: Option<u32>,
}

impl Exponent {
    pub fn of_index(index: f64) -> Self {
        Self { value: index + 1.0, whole: (index.fract() == 0.0).then_some(index as u32 + 1) }
    }

    #[inline]
    pub fn power(self, base: f64) -> f64 {
        self.whole.map_or_else(|| quick_pow(base, self.value), |whole| powi(base, whole))
    }

    #[inline]
    pub fn root(self, base: f64) -> f64 {
        match self.whole {
            Some(whole) if whole.is_power_of_two() => (0..whole.ilog2()).fold(base, |root, _| root.sqrt()),
            _ => quick_pow(base, 1.0 / self.value),
        }
    }

    /// SBX's spread factor for a uniform `draw`, when the parents are `gap` apart and the nearer one
    /// has `room` to its bound.
    #[inline]
    pub fn spread(self, gap: f64, room: f64, draw: f64) -> f64 {
        let scaled = draw * (2.0 - self.power(gap / (gap + 2.0 * room)));
        self.root(if scaled <= 1.0 { scaled } else { 1.0 / (2.0 - scaled) })
    }
}

#[derive(Clone)]
pub struct Variation {
    pub crossover_rate: f64,
    pub crossover: Exponent,
    pub mutation_rate: f64,
    pub mutation: Exponent,
}

impl Variation {
    /// Reads the four parameters above.
    pub fn new(settings: &Settings) -> Self {
        Self {
            crossover_rate: settings.real(CROSSOVER_RATE.key),
            crossover: Exponent::of_index(settings.real(CROSSOVER_INDEX.key)),
            mutation_rate: settings.real(MUTATION_RATE.key),
            mutation: Exponent::of_index(settings.real(MUTATION_INDEX.key)),
        }
    }

    /// Polynomial mutation with this rate and distribution index, and no crossover.
    pub fn mutation_only(mutation_rate: f64, index: f64) -> Self {
        let mutation = Exponent::of_index(index);
        Self { crossover_rate: 0.0, crossover: mutation, mutation_rate, mutation }
    }

    /// Turns copies of two parents into two children. Each variable takes part with probability 1/2;
    /// a categorical one is swapped. The evaluator rounds the other discrete ones. Permutations get order crossover.
    pub fn cross(&self, a: &mut [f64], b: &mut [f64], space: &Space, rng: &mut Rng) {
        if !rng.chance(self.crossover_rate) {
            return;
        }
        for order in space.permutations() {
            let (a, b, kept) = (&mut a[order.clone()], &mut b[order.clone()], stretch(order.len(), rng));
            let first_parent = a.to_vec();
            order_crossover(a, b, kept.clone());
            order_crossover(b, &first_parent, kept);
        }
        for start in (0..a.len()).step_by(BLOCK) {
            let block = start..a.len().min(start + BLOCK);
            let (a, b, variables) = (&mut a[block.clone()], &mut b[block.clone()], &space.variables()[block]);
            let mut chosen = rng.bits() >> (64 - a.len());
            if !space.is_continuous() {
                for index in set_bits(chosen) {
                    match variables[index].domain {
                        Domain::Categorical => std::mem::swap(&mut a[index], &mut b[index]),
                        Domain::Permutation => {}
                        _ => continue,
                    }
                    chosen ^= 1 << index;
                }
            }
            self.blend(a, b, chosen, |index| limits(&variables[index], space), rng);
        }
    }

    /// SBX on the `chosen` variables of one block. Nothing here branches on a random value.
    #[inline]
    fn blend(
        &self,
        a: &mut [f64],
        b: &mut [f64],
        chosen: u64,
        limits: impl Fn(usize) -> (f64, f64),
        rng: &mut Rng,
    ) {
        // Each variable has two factors: towards its lower bound, and its upper one.
        let (mut factors, mut draws) = ([[0.0; 2]; BLOCK], [[0.5; 2]; BLOCK]);
        for (index, (ratios, draws)) in set_bits(chosen).zip(factors.iter_mut().zip(&mut draws)) {
            let ((lo, hi), gap, sum) = (limits(index), (a[index] - b[index]).abs(), a[index] + b[index]);
            *ratios = [sum - 2.0 * lo, 2.0 * hi - sum].map(|span| (gap / span) as f32);
            *draws = [spread::draw(rng.bits()); 2];
        }
        let used = (2 * chosen.count_ones() as usize).next_multiple_of(LANES);
        spread::spreads(
            self.crossover.value as f32,
            &mut factors.as_flattened_mut()[..used],
            draws.as_flattened(),
        );
        let swaps = rng.bits();
        for (index, [down, up]) in set_bits(chosen).zip(factors) {
            let ((lo, hi), gap, sum) = (limits(index), (a[index] - b[index]).abs(), a[index] + b[index]);
            let children =
                [-f64::from(down), f64::from(up)].map(|factor| hold(0.5 * (sum + factor * gap), lo, hi));
            let first = (swaps >> index & 1) as usize;
            (a[index], b[index]) = (children[first], children[1 - first]);
        }
    }

    /// A chosen discrete variable always changes: a step that would round back moves one level.
    /// A permutation makes one move for each of its variables that is chosen.
    pub fn mutate(&self, x: &mut [f64], space: &Space, rng: &mut Rng) {
        for start in (0..x.len()).step_by(64) {
            for bit in set_bits(rng.chances(self.mutation_rate, (x.len() - start).min(64))) {
                let (index, variable) = (start + bit, &space.variables()[start + bit]);
                if let Some(order) = space.permutation_at(index) {
                    Move::Mixed.apply(&mut x[order], rng);
                } else if variable.width() > 0.0 {
                    x[index] = self.mutated(x[index], variable, space, rng);
                }
            }
        }
    }

    #[inline]
    fn mutated(&self, value: f64, variable: &Variable, space: &Space, rng: &mut Rng) -> f64 {
        let Some(levels) = variable.levels() else {
            return self.perturb(value, variable.width(), limits(variable, space), rng.uniform());
        };
        let (level, top) = (variable.level_of(value), (levels - 1) as f64);
        variable.value_at(if variable.domain == Domain::Categorical {
            rng.below_except(levels, level)
        } else {
            let moved = self.perturb(level as f64, top, (0.0, top), rng.uniform());
            match (moved + 0.5) as usize {
                rounded if rounded != level => rounded,
                _ if level == 0 || (moved > level as f64 && level + 1 < levels) => level + 1,
                _ => level - 1,
            }
        })
    }

    fn perturb(&self, value: f64, width: f64, (lo, hi): (f64, f64), draw: f64) -> f64 {
        let (value, side) = (hold(value, lo, hi), usize::from(draw >= 0.5));
        let (reach, room, draw) =
            ([-width, width][side], [value - lo, hi - value][side], [draw, 1.0 - draw][side]);
        let blocked = self.mutation.power(1.0 - hold(room / width, 0.0, 1.0));
        let step = 1.0 - self.mutation.root(2.0 * draw + (1.0 - 2.0 * draw) * blocked);
        hold(value + step * reach, lo, hi)
    }
}

#[inline]
fn limits(variable: &Variable, space: &Space) -> (f64, f64) {
    if space.is_bounded() { (variable.lo, variable.hi) } else { (f64::NEG_INFINITY, f64::INFINITY) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::pow;
    use crate::testing::{assert_close, seeded};

    fn always(index: f64) -> Variation {
        let exponent = Exponent::of_index(index);
        Variation { crossover_rate: 1.0, crossover: exponent, mutation_rate: 1.0, mutation: exponent }
    }

    #[test]
    fn crossover_spreads_children_as_deb_and_agrawal_derive() {
        let (count, mut rng) = (100_001, seeded(1).next().unwrap());
        let (mut a, mut b) = (vec![1.0; count], vec![-1.0; count]);
        always(2.0).cross(&mut a, &mut b, &Space::cube(count, -2.0, 2.0), &mut rng);
        assert!(a.iter().zip(&b).all(|(a, b)| *a == -b && a.abs() <= 2.0));
        a.retain(|&value| value != 1.0);
        assert_close(a.len() as f64 / count as f64, 0.5, 0.01, "the share that takes part");
        let unbounded =
            |spread: f64| if spread <= 1.0 { 0.5 * powi(spread, 3) } else { 1.0 - 0.5 / powi(spread, 3) };
        for spread in [0.5, 1.0, 1.5] {
            let within =
                a.iter().filter(|value| (0.0..spread).contains(*value)).count() as f64 / a.len() as f64;
            assert_close(
                2.0 * within,
                unbounded(spread) / unbounded(2.0),
                0.015,
                "the share within a spread",
            );
        }
    }

    #[test]
    fn equal_parents_and_frozen_variables_stay_as_they_are() {
        let space = Space::real([(0.0, 1.0), (0.0, 1.0), (3.0, 3.0)]);
        for mut rng in seeded(50) {
            let [mut a, mut b] = [[0.3, 0.0, 3.0]; 2];
            always(15.0).cross(&mut a, &mut b, &space, &mut rng);
            assert_eq!([a, b], [[0.3, 0.0, 3.0]; 2]);
        }
    }

    #[test]
    fn a_gene_out_of_bounds_comes_back_inside() {
        for mut rng in seeded(200) {
            let mut x = [151.0];
            always(20.5).mutate(&mut x, &Space::cube(1, 174.0, 200.0), &mut rng);
            assert!((174.0..=200.0).contains(&x[0]));
        }
    }

    #[test]
    fn a_mutated_discrete_variable_changes_and_stays_allowed() {
        let space = Space::new(vec![
            Variable::integer("a", 0, 3),
            Variable::categorical("b", 2),
            Variable::one_of("c", &[0.1, 1.0, 100.0]),
        ]);
        for mut rng in seeded(200) {
            let mut before = [0.0; 3];
            space.sample(&mut before, &mut rng);
            let mut after = before;
            always(20.0).mutate(&mut after, &space, &mut rng);
            assert!(space.contains(&after) && before.iter().zip(after).all(|(&old, new)| old != new));
        }
    }

    #[test]
    fn the_shortcuts_agree_with_pow() {
        for index in [0.0, 15.0, 20.0, 31.0] {
            let exponent = Exponent::of_index(index);
            assert!((exponent.power(0.9) - pow(0.9, index + 1.0)).abs() < 1e-14);
            assert!((exponent.root(0.3) - pow(0.3, 1.0 / (index + 1.0))).abs() < 1e-14);
        }
    }
}
