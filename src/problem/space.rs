//! Search spaces. A problem's points hold the variables' own values. Algorithms see a log scale as its logarithm.

use std::ops::Range;

use super::permutation;
use crate::error::{Result, refuse};
use crate::math::{Rng, exact_text, hold};

/// No bound lies further out, so that widths and their squares stay finite.
const FURTHEST: f64 = 1e150;
const MOST_LEVELS: f64 = 4e9;

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub enum Domain {
    Real,
    /// `lo`, `lo + step` and so on up to `hi`. Integers have a step of 1.
    Stepped(f64),
    /// One of these values, in rising order.
    Listed(Vec<f64>),
    /// The whole numbers from `lo` to `hi`, as names without an order. A bit has two.
    Categorical,
    /// One place in an order of the numbers 1 to `hi`.
    Permutation,
}

/// One decision variable.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub struct Variable {
    pub(crate) name: String,
    pub(crate) lo: f64,
    pub(crate) hi: f64,
    pub(crate) domain: Domain,
    /// The names of a categorical variable's choices, if it has any.
    pub(crate) labels: Vec<String>,
    /// Whether algorithms search its logarithm.
    pub(crate) log: bool,
}

impl Variable {
    pub(super) fn new(name: impl Into<String>, lo: f64, hi: f64, domain: Domain) -> Self {
        Self { name: name.into(), lo, hi, domain, labels: Vec::new(), log: false }
    }

    /// A real number from `lo` to `hi`. Equal bounds fix it.
    pub fn real(name: impl Into<String>, lo: f64, hi: f64) -> Self {
        Self::new(name, lo, hi, Domain::Real)
    }

    /// A whole number from `lo` to `hi`.
    pub fn integer(name: impl Into<String>, lo: i64, hi: i64) -> Self {
        Self::stepped(name, lo as f64, hi as f64, 1.0)
    }

    /// `hi` must lie a whole number of steps above `lo`.
    pub(crate) fn stepped(name: impl Into<String>, lo: f64, hi: f64, step: f64) -> Self {
        Self::new(name, lo, hi, Domain::Stepped(step))
    }

    /// One of the given values.
    pub fn one_of(name: impl Into<String>, values: &[f64]) -> Self {
        let mut values = values.to_vec();
        values.sort_unstable_by(f64::total_cmp);
        values.dedup();
        let end = |value: Option<&f64>| value.copied().unwrap_or(f64::NAN);
        Self::new(name, end(values.first()), end(values.last()), Domain::Listed(values))
    }

    /// One of `count` unordered choices, numbered from 0.
    pub fn categorical(name: impl Into<String>, count: usize) -> Self {
        Self::new(name, 0.0, count as f64 - 1.0, Domain::Categorical)
    }

    /// One of these unordered choices. A point holds the position of its choice, from 0.
    pub fn named(name: impl Into<String>, labels: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let labels: Vec<String> = labels.into_iter().map(Into::into).collect();
        let unnamed = Self::categorical(name, labels.len());
        Self { labels, ..unnamed }
    }

    /// The name of the choice that `value` stands for.
    pub(crate) fn label(&self, value: f64) -> Option<&str> {
        self.labels.get(value as usize).filter(|_| value >= 0.0).map(String::as_str)
    }

    /// A value as people write it: the name of a choice, or the exact number.
    pub fn text(&self, value: f64) -> String {
        self.label(value).map_or_else(|| exact_text(value), Into::into)
    }

    pub(crate) fn width(&self) -> f64 {
        self.hi - self.lo
    }

    /// How many values a discrete variable has; `None` for a real one.
    pub(crate) fn levels(&self) -> Option<usize> {
        match &self.domain {
            Domain::Real => None,
            Domain::Stepped(step) => Some((self.width() / step + 1.5) as usize),
            Domain::Listed(values) => Some(values.len()),
            Domain::Categorical | Domain::Permutation => Some(self.width() as usize + 1),
        }
    }

    /// A discrete variable's value at a level, counted from 0.
    pub(crate) fn value_at(&self, level: usize) -> f64 {
        match &self.domain {
            Domain::Stepped(step) => (self.lo + step * level as f64).min(self.hi),
            Domain::Listed(values) => values[level],
            Domain::Real | Domain::Categorical | Domain::Permutation => self.lo + level as f64,
        }
    }

    /// The level of a discrete variable nearest to `value`; a tie goes up.
    pub(crate) fn level_of(&self, value: f64) -> usize {
        let offset = value.clamp(self.lo, self.hi) - self.lo;
        match &self.domain {
            Domain::Stepped(step) => (offset / step + 0.5) as usize,
            Domain::Listed(values) => {
                let above = values.partition_point(|&listed| listed < value).min(values.len() - 1);
                above - usize::from(above > 0 && value - values[above - 1] < values[above] - value)
            }
            Domain::Real | Domain::Categorical | Domain::Permutation => (offset + 0.5) as usize,
        }
    }

    pub(crate) fn sample(&self, rng: &mut Rng) -> f64 {
        match self.levels() {
            _ if self.log => self.own_value(rng.between(self.position(self.lo), self.position(self.hi))),
            None => rng.between(self.lo, self.hi),
            Some(levels) => self.value_at(rng.below(levels)),
        }
    }

    fn check(&self) -> Result<()> {
        let (name, lo, hi) = (&self.name, exact_text(self.lo), exact_text(self.hi));
        if !(self.lo.abs() <= FURTHEST && self.hi.abs() <= FURTHEST) {
            refuse!("the bounds of {name} must be numbers within ±{FURTHEST:e}, not [{lo}, {hi}]");
        }
        if self.lo > self.hi {
            refuse!("the range of {name} is backward: [{lo}, {hi}] has its lower bound above its upper one");
        }
        if self.log && self.lo <= 0.0 {
            refuse!(
                "{name} is on a log scale, so its range must lie above 0, as in [1e-6, 1]; it is [{lo}, {hi}]"
            );
        }
        if matches!(self.domain, Domain::Stepped(step) if self.width() / step > MOST_LEVELS) {
            refuse!("{name} has more than {MOST_LEVELS:e} values; make it a real variable");
        }
        Ok(())
    }
}

/// All the variables of a problem.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub struct Space {
    variables: Vec<Variable>,
    lower: Vec<f64>,
    upper: Vec<f64>,
    /// The discrete variables that are in no permutation.
    discrete: Vec<usize>,
    permutations: Vec<Range<usize>>,
    /// How many arguments each symbol takes, if a point is a tree.
    arities: Vec<usize>,
    bounded: bool,
    pub(super) logarithmic: Vec<usize>,
}

impl Space {
    pub(crate) fn new(variables: Vec<Variable>) -> Self {
        Self {
            lower: variables.iter().map(|variable| variable.lo).collect(),
            upper: variables.iter().map(|variable| variable.hi).collect(),
            discrete: (0..variables.len())
                .filter(|&index| !matches!(variables[index].domain, Domain::Real | Domain::Permutation))
                .collect(),
            permutations: permutation::find(&variables),
            logarithmic: (0..variables.len()).filter(|&index| variables[index].log).collect(),
            arities: Vec::new(),
            variables,
            bounded: true,
        }
    }

    /// Real variables `x1` to `xn` with the given bounds.
    pub(crate) fn real(bounds: impl IntoIterator<Item = (f64, f64)>) -> Self {
        let named = |(index, (lo, hi))| Variable::real(format!("x{}", index + 1usize), lo, hi);
        Self::new(bounds.into_iter().enumerate().map(named).collect())
    }

    pub(crate) fn cube(variables: usize, lo: f64, hi: f64) -> Self {
        Self::real(std::iter::repeat_n((lo, hi), variables))
    }

    /// Trees of up to `nodes` nodes, listed with each before its arguments. Each variable picks a symbol, of which
    /// the first must take no arguments.
    pub(crate) fn tree(nodes: usize, arities: Vec<usize>) -> Self {
        let nodes =
            (1..=nodes).map(|node| Variable::categorical(format!("node{node}"), arities.len())).collect();
        Self { arities, ..Self::new(nodes) }
    }

    pub(crate) fn arities(&self) -> &[usize] {
        &self.arities
    }

    /// Whether a point is three or more bits, which a plot of two variables would show poorly.
    pub(crate) fn is_binary(&self) -> bool {
        self.dimension() > 2 && self.variables.iter().all(|variable| variable.levels() == Some(2))
    }

    /// Makes the bounds a starting range only: points outside it are evaluated as they are.
    pub(crate) fn unbounded(self) -> Self {
        Self { bounded: false, ..self }
    }

    /// The number of variables.
    pub fn dimension(&self) -> usize {
        self.variables.len()
    }

    pub(crate) fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// Each variable's lower bound.
    pub fn lower(&self) -> &[f64] {
        &self.lower
    }

    /// Each variable's upper bound.
    pub fn upper(&self) -> &[f64] {
        &self.upper
    }

    pub(crate) fn is_bounded(&self) -> bool {
        self.bounded
    }

    pub(crate) fn is_continuous(&self) -> bool {
        self.discrete.is_empty() && self.permutations.is_empty()
    }

    /// The places of each permutation's variables.
    pub fn permutations(&self) -> &[Range<usize>] {
        &self.permutations
    }

    /// The permutation that a variable belongs to.
    pub(crate) fn permutation_at(&self, index: usize) -> Option<Range<usize>> {
        self.permutations.iter().find(|order| order.contains(&index)).cloned()
    }

    /// Fills `x` with a uniform point.
    pub fn sample(&self, x: &mut [f64], rng: &mut Rng) {
        if self.is_continuous() && self.logarithmic.is_empty() {
            let bounds = self.lower.iter().zip(&self.upper);
            return x.iter_mut().zip(bounds).for_each(|(value, (&lo, &hi))| *value = rng.between(lo, hi));
        }
        x.iter_mut().zip(&self.variables).for_each(|(value, variable)| *value = variable.sample(rng));
        self.permutations.iter().for_each(|order| permutation::shuffle(&mut x[order.clone()], rng));
    }

    /// Moves `x` to the nearest point of the space. NaN goes to the lower bound, and a permutation is repaired by rank.
    #[inline]
    pub(crate) fn snap(&self, x: &mut [f64]) {
        self.permutations.iter().for_each(|order| permutation::repair(&mut x[order.clone()]));
        if self.bounded {
            x.iter_mut()
                .zip(self.lower.iter().zip(&self.upper))
                .for_each(|(x, (&lo, &hi))| *x = hold(*x, lo, hi));
        } else {
            x.iter_mut().for_each(|x| *x = hold(*x, -FURTHEST, FURTHEST));
        }
        for &index in &self.discrete {
            let variable = &self.variables[index];
            x[index] = variable.value_at(variable.level_of(x[index]));
        }
    }

    pub(crate) fn contains(&self, x: &[f64]) -> bool {
        let mut snapped = x.to_vec();
        self.snap(&mut snapped);
        snapped == x
    }

    pub(super) fn check(&self) -> Result<()> {
        for (index, Variable { name, domain, .. }) in self.variables.iter().enumerate() {
            if *domain == Domain::Permutation && self.permutation_at(index).is_none() {
                refuse!("{name} belongs to a permutation, whose variables must all stand in a row");
            }
        }
        self.variables.iter().try_for_each(Variable::check)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn snapping_finds_the_nearest_allowed_value() {
        let space = Space::new(vec![
            Variable::real("a", 174.0, 200.0),
            Variable::integer("b", 12, 60),
            Variable::one_of("c", &[1.25, 0.5, 0.75]),
            Variable::stepped("d", 0.0625, 1.0, 0.0625),
            Variable::categorical("e", 3),
            Variable::real("f", 2.0, 3.0),
        ]);
        let mut x = [151.0, 12.5, 0.9, 0.2, 7.0, f64::NAN];
        space.snap(&mut x);
        assert_eq!(x, [174.0, 13.0, 0.75, 0.1875, 2.0, 2.0]);
    }

    #[test]
    fn a_backward_range_is_refused_by_name() {
        let error = Space::new(vec![Variable::real("depth", -15.0, -40.0)]).check().unwrap_err();
        assert!(error.to_string().contains("depth is backward"));
    }
}
