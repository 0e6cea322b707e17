//! Comparisons turned into constraints, and the tolerances of equalities.

use super::compiler::{Declared, check_room};
use super::graph::{Graph, Node, Slot, Step};
use super::operation::Binary;
use super::place::refuse_at;
use super::program::Program;
use super::scope::Scope;
use super::statement::Requirement;
use super::value::{Value, indexed, indices_at};
use crate::error::Result;
use crate::math::{Rng, Stream, precise_text};
use crate::problem::{Constraint, Space};

const MOST_CONSTRAINTS: usize = 10_000;
/// The usual tolerance is a tenth or more of an equality this small, so it is taken as a share of the size.
const SMALL_SIZE: f64 = 1e-3;
/// Up to this size the usual tolerance is a hundredth or more, which earns a warning.
const DOUBTFUL_SIZE: f64 = 1e-2;
/// A term that is smaller than the largest by this factor is rounding error, like `sin(pi)`.
const ROUNDING: f64 = 1e-14;
const SAMPLES: usize = 30;

/// A warning about the first equality of each kind.
#[derive(Default)]
pub struct SmallEqualities {
    /// The usual tolerance would have swallowed it, so it got a smaller one.
    pub tightened: Option<String>,
    /// It keeps the usual tolerance, which is a large share of its size.
    pub blurred: Option<String>,
}

impl Declared {
    /// Adds one for each relation of the chain and each element, as a value that must be at most 0, or 0.
    pub fn add_constraints<'a>(
        &mut self,
        requirement: &'a Requirement,
        counts: &[f64],
        scope: &mut Scope<'a>,
    ) -> Result<()> {
        let Requirement { name, chain, tolerance, wording } = requirement;
        let place = chain.first.place;
        let within =
            tolerance.as_ref().map(|tolerance| scope.number(tolerance, "a tolerance")).transpose()?;
        if let Some(tolerance) = tolerance.as_ref().filter(|_| within < Some(0.0)) {
            refuse_at!(tolerance.place, "a tolerance cannot be negative");
        }
        for (number, (relation, left, right)) in (1..).zip(scope.compared_pairs(chain)?) {
            let are_choices = left.slots().iter().any(|&slot| scope.choices.holds(slot));
            let is_discrete = |side: &Value| {
                side.slots()
                    .iter()
                    .all(|slot| self.discrete.contains(slot) || scope.graph.known(*slot).is_some())
            };
            let (operation, a, b) = match relation {
                Binary::Unequal if are_choices || (is_discrete(&left) && is_discrete(&right)) => {
                    (Binary::Equal, &left, &right)
                }
                Binary::Unequal => refuse_at!(
                    place,
                    "!= suits only whole variables and choices; keep a distance, as in abs(a - b) >= 1"
                ),
                Binary::Equal if are_choices => (Binary::Unequal, &left, &right),
                Binary::AtLeast | Binary::Greater => (Binary::Subtract, &right, &left),
                _ => (Binary::Subtract, &left, &right),
            };
            let values = scope.binary(operation, a, b, place)?;
            for (position, &slot) in values.slots().iter().enumerate() {
                check_room(self.constraints.len(), MOST_CONSTRAINTS, "constraints", place)?;
                let indices = [counts, &indices_at(position, values.shape())].concat();
                let name = match name.as_ref().map(|name| indexed(&name.text, &indices)) {
                    Some(name) if chain.rest.len() > 1 => format!("{name}.{number}"),
                    name => name.unwrap_or_default(),
                };
                let at = indexed(" ", &indices);
                self.wordings.push(format!("{wording}{}", at.trim_end()));
                let usual = Constraint::new(name, relation == Binary::Equal && !are_choices);
                self.without_tolerance
                    .extend((usual.equality && within.is_none()).then_some(self.constraints.len()));
                self.constraints
                    .push((Constraint { tolerance: within.unwrap_or(usual.tolerance), ..usual }, slot));
            }
        }
        Ok(())
    }

    /// Scales the usual tolerance down for an equality that it would swallow.
    pub fn tighten_small_equalities(&mut self, graph: &Graph) -> SmallEqualities {
        let terms: Vec<Vec<Slot>> = self
            .without_tolerance
            .iter()
            .map(|&index| sides_and_terms(self.constraints[index].1, graph))
            .collect();
        let mut sizes = self.largest_sizes(&terms.concat(), graph).into_iter();
        let mut warnings = SmallEqualities::default();
        for (&index, terms) in self.without_tolerance.iter().zip(&terms) {
            let constraint = &mut self.constraints[index].0;
            match size_at_balance(sizes.by_ref().take(terms.len()).collect()) {
                size if size <= SMALL_SIZE => {
                    let usual = constraint.tolerance;
                    constraint.tolerance *= size;
                    warnings.tightened.get_or_insert_with(|| {
                        let (name, tolerance) = (&constraint.name, precise_text(constraint.tolerance));
                        format!("The equality {name} is small, so it holds within {tolerance}, where version 0.1 allowed {usual}. Add within and a tolerance to choose.")
                    });
                }
                size if size <= DOUBTFUL_SIZE => {
                    warnings.blurred.get_or_insert_with(|| {
                        let (name, size, tolerance) = (&constraint.name, precise_text(size), constraint.tolerance);
                        format!("The equality {name} is of size {size} and holds within {tolerance}; for less, add within 1e-7 after it.")
                    });
                }
                _ => {}
            }
        }
        warnings
    }

    /// The largest size of each node at both corners of the space and at some fixed random points. Infinite if unknown.
    fn largest_sizes(&self, nodes: &[Slot], graph: &Graph) -> Vec<f64> {
        if nodes.is_empty() {
            return Vec::new();
        }
        let (program, space) = (Program::new(graph, nodes), Space::new(self.variables.clone()));
        let (mut largest, mut rng) = (vec![f64::NAN; nodes.len()], Rng::new(0, Stream::Algorithm));
        let mut x = vec![f64::NAN; (graph.variables + graph.measured) as usize];
        for sample in 0..SAMPLES {
            let variables = &mut x[..space.dimension()];
            match sample {
                0 => variables.copy_from_slice(space.lower()),
                1 => variables.copy_from_slice(space.upper()),
                _ => space.sample(variables, &mut rng),
            }
            largest
                .iter_mut()
                .zip(program.values(&x))
                .for_each(|(largest, value)| *largest = largest.max(value.abs()));
        }
        largest.into_iter().map(|size| if size.is_nan() { f64::INFINITY } else { size }).collect()
    }
}

/// Both sides of a difference, and after them the terms that these add up. Empty if it is constant.
fn sides_and_terms(difference: Slot, graph: &Graph) -> Vec<Slot> {
    let added = |slot: Slot| match &graph.nodes[slot as usize] {
        Node::Step(Step::Binary(Binary::Add | Binary::Subtract, operands)) => operands.to_vec(),
        _ => vec![slot],
    };
    let sides = added(difference);
    if sides.len() < 2 {
        return Vec::new();
    }
    let terms = (0..3).fold(sides.clone(), |terms, _| terms.into_iter().flat_map(added).collect());
    [sides, terms].concat()
}

/// How large the sides can be where they are equal: no larger than either, nor than all terms but the largest.
fn size_at_balance(sizes: Vec<f64>) -> f64 {
    let Some((sides, terms)) = sizes.split_at_checked(2) else { return f64::INFINITY };
    let mut terms = terms.to_vec();
    terms.sort_unstable_by(f64::total_cmp);
    let largest = terms.pop().filter(|largest| largest.is_finite()).unwrap_or(0.0);
    let bounds = [sides[0], sides[1], terms.iter().sum()];
    bounds.into_iter().filter(|&size| size > ROUNDING * largest).fold(f64::INFINITY, f64::min)
}
