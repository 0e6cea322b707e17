//! The genetic algorithm's crossover and mutation, chosen apart for numbers, for bits and choices, and for orders.

use std::ops::Range;

use crate::algorithm::operator::discrete::{CategoryMutation, other_choice, round_at_random};
use crate::algorithm::operator::permutation::{Move, OrderCrossover, stretch};
use crate::algorithm::operator::variation::Exponent;
use crate::catalog::{Parameter, Settings};
use crate::math::Rng;
use crate::problem::{Domain, Space, Variable};

pub const REAL_CROSSOVER: Parameter =
    Parameter::choice("real-crossover", "Crossover of numbers", &["uniform", "one-point", "two-point", "blend", "sbx"])
        .help("The first three copy each number from one parent. Blend (BLX-0.5) and SBX (index 15) make new ones around the parents'.");
pub const BIT_CROSSOVER: Parameter =
    Parameter::choice("bit-crossover", "Crossover of bits", &["uniform", "one-point", "two-point"])
        .help("Each bit or choice comes from either parent, or the string is cut once or twice, which keeps neighbouring bits together.");
pub const REAL_MUTATION: Parameter =
    Parameter::choice("real-mutation", "Mutation of numbers", &["gaussian", "polynomial", "reset"])
        .help("Gaussian moves every number by the mutation size. Polynomial (index 20) moves, and reset draws anew, one number on average.");
pub const BIT_MUTATION: Parameter =
    Parameter::choice("bit-mutation", "Mutation of bits", &["standard", "one"])
        .help("Change each of n bits or choices with a chance of 1/n, or exactly one of them.");

/// In the order of [`REAL_CROSSOVER`]'s options.
#[derive(Clone, Copy)]
enum Crossover {
    Uniform,
    OnePoint,
    TwoPoint,
    Blend,
    Sbx,
}

impl Crossover {
    const ALL: [Self; 5] = [Self::Uniform, Self::OnePoint, Self::TwoPoint, Self::Blend, Self::Sbx];

    /// Crosses the variables at `places`.
    fn apply(self, child: &mut [f64], mate: &[f64], places: &[usize], rng: &mut Rng) {
        let places = &places[self.cut(places.len(), rng)];
        if matches!(self, Self::OnePoint | Self::TwoPoint) {
            return places.iter().for_each(|&place| child[place] = mate[place]);
        }
        for &place in places {
            let (own, other) = (child[place], mate[place]);
            child[place] = match self {
                Self::Blend => own + rng.between(-0.5, 1.5) * (other - own),
                Self::Sbx => {
                    let spread = Exponent::of_index(15.0).spread(1.0, f64::INFINITY, rng.uniform());
                    0.5 * (own + other + if rng.chance(0.5) { spread } else { -spread } * (own - other))
                }
                _ => [own, other][usize::from(rng.chance(0.5))],
            };
        }
    }

    /// The part of a string that the mate has a say in.
    fn cut(self, length: usize, rng: &mut Rng) -> Range<usize> {
        match self {
            Self::OnePoint if length > 1 => 1 + rng.below(length - 1)..length,
            Self::TwoPoint if length > 1 => stretch(length, rng),
            _ => 0..length,
        }
    }
}

#[derive(Clone, Copy)]
enum RealMutation {
    Gaussian,
    Polynomial,
    Reset,
}

#[derive(Clone)]
pub struct Breeding {
    /// Each crossover with the variables that it takes. Kinds that have the same one are crossed as one string.
    crossovers: Vec<(Crossover, Vec<usize>)>,
    order_crossover: OrderCrossover,
    real_mutation: RealMutation,
    numbers: usize,
    category_mutation: CategoryMutation,
    /// The bits and choices, if exactly one of them is to change.
    one_of: Vec<usize>,
    reorder: Move,
}

impl Breeding {
    pub fn new(settings: &Settings, space: &Space) -> Self {
        let domain = |place: usize| &space.variables()[place].domain;
        let places = (0..space.dimension()).filter(|&place| *domain(place) != Domain::Permutation);
        let (bits, numbers): (Vec<usize>, Vec<usize>) =
            places.clone().partition(|&place| *domain(place) == Domain::Categorical);
        let [for_numbers, for_bits] = [REAL_CROSSOVER, BIT_CROSSOVER].map(|choice| settings.option(&choice));
        let real_mutations = [RealMutation::Gaussian, RealMutation::Polynomial, RealMutation::Reset];
        Self {
            order_crossover: OrderCrossover::new(settings),
            real_mutation: real_mutations[settings.option(&REAL_MUTATION)],
            numbers: numbers.len(),
            category_mutation: CategoryMutation::new(space),
            one_of: if settings.text(BIT_MUTATION.key) == "one" { bits.clone() } else { Vec::new() },
            reorder: Move::new(settings),
            crossovers: match for_numbers == for_bits {
                true => vec![(Crossover::ALL[for_bits], places.collect())],
                false => vec![(Crossover::ALL[for_numbers], numbers), (Crossover::ALL[for_bits], bits)],
            },
        }
    }

    /// Whether the mutation size plays a part.
    pub fn takes_gaussian_steps(&self) -> bool {
        self.numbers > 0 && matches!(self.real_mutation, RealMutation::Gaussian)
    }

    /// Turns a copy of one parent into the child.
    pub fn cross(&self, child: &mut [f64], mate: &[f64], space: &Space, rng: &mut Rng) {
        self.crossovers.iter().for_each(|(crossover, places)| crossover.apply(child, mate, places, rng));
        for order in space.permutations() {
            self.order_crossover.apply(&mut child[order.clone()], &mate[order.clone()], rng);
        }
    }

    /// `size` is the Gaussian's standard deviation, as a share of each range.
    pub fn mutate(&self, child: &mut [f64], size: f64, space: &Space, rng: &mut Rng) {
        if space.is_continuous() && !self.takes_gaussian_steps() {
            let mut next = 0;
            while let Some(place) = rng.first_chance(self.rate(), next..child.len()) {
                child[place] = self.moved(child[place], &space.variables()[place], size, rng);
                next = place + 1;
            }
            return;
        }
        for (gene, variable) in child.iter_mut().zip(space.variables()) {
            *gene = match variable.domain {
                Domain::Categorical if self.one_of.is_empty() => {
                    self.category_mutation.apply(variable, *gene, rng)
                }
                Domain::Categorical | Domain::Permutation => *gene,
                _ if !self.takes_gaussian_steps() && !rng.chance(self.rate()) => {
                    round_at_random(variable, *gene, rng)
                }
                _ => round_at_random(variable, self.moved(*gene, variable, size, rng), rng),
            };
        }
        if !self.one_of.is_empty() {
            let place = self.one_of[rng.below(self.one_of.len())];
            child[place] = other_choice(&space.variables()[place], child[place], rng);
        }
        space.permutations().iter().for_each(|order| self.reorder.apply(&mut child[order.clone()], rng));
    }

    /// The chance that a number is mutated, unless all take a Gaussian step.
    fn rate(&self) -> f64 {
        1.0 / self.numbers as f64
    }

    #[inline]
    fn moved(&self, value: f64, variable: &Variable, size: f64, rng: &mut Rng) -> f64 {
        match self.real_mutation {
            RealMutation::Gaussian => value + size * variable.width() * rng.normal(),
            RealMutation::Polynomial => {
                let draw = rng.between(-1.0, 1.0);
                value + (1.0 - Exponent::of_index(20.0).root(draw.abs())).copysign(draw) * variable.width()
            }
            RealMutation::Reset => variable.sample(rng),
        }
    }
}
