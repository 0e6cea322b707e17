//! Declarations turned into the variables of a space.

use super::compiler::{Declared, check_room};
use super::declaration::{Declaration, Range};
use super::expression::{Expression, Form, MOST_INDICES};
use super::graph::Slot;
use super::parser::Name;
use super::place::refuse_at;
use super::scope::{Scope, is_constant};
use super::value::{Value, indexed, indices_at};
use crate::error::{Result, listed};
use crate::math::{exact_text, precise_text};
use crate::problem::{Domain, MOST_VARIABLES, Space, Variable};

/// A bound this far out was probably typed for "no bound".
const FAR_BOUND: f64 = 1e15;
/// A linear search all but misses the low end of a range whose bounds have this ratio.
const WIDE_RATIO: f64 = 1e6;

/// Which element of a vector or matrix is being declared.
#[derive(Clone, Copy)]
struct Element<'s> {
    position: usize,
    shape: &'s [usize],
}

impl Declared {
    pub fn add_variables<'a>(&mut self, declaration: &'a Declaration, scope: &mut Scope<'a>) -> Result<()> {
        for (name, sizes) in &declaration.names {
            let value = if let Range::Permutations(length) = &declaration.range {
                self.add_permutation(name, sizes, length.as_ref(), scope)?
            } else if declaration.counters.is_empty() {
                let shape = shape(sizes, scope)?;
                let count = shape.iter().fold(1, |count: usize, &length| count.saturating_mul(length));
                let add = |position| {
                    let (indices, element) =
                        (indices_at(position, &shape), Element { position, shape: &shape });
                    self.add_variable(name, &indices, element, declaration, scope)
                };
                let slots = (0..count).map(add).collect::<Result<_>>()?;
                Value::new(shape, slots, &scope.graph)
            } else {
                scope.tabulate(&declaration.counters, &mut |scope, indices| {
                    self.add_variable(name, indices, Element { position: 0, shape: &[] }, declaration, scope)
                })?
            };
            scope.define(name, value)?;
        }
        Ok(())
    }

    fn add_permutation<'a>(
        &mut self,
        name: &Name,
        sizes: &'a [Expression],
        length: Option<&'a Expression>,
        scope: &mut Scope<'a>,
    ) -> Result<Value> {
        let mut lengths =
            [shape(sizes, scope)?, shape(length.map_or(&[], std::slice::from_ref), scope)?].concat();
        lengths.dedup();
        let (&[length], ..2) = (&lengths[..], sizes.len()) else {
            refuse_at!(name.place, "an order has one length, as in var {}[12] in permutations", name.text);
        };
        check_room(
            self.variables.len().saturating_add(length - 1),
            MOST_VARIABLES as usize,
            "variables",
            name.place,
        )?;
        let slots = Variable::permutation(&name.text, length)
            .into_iter()
            .map(|variable| self.push(variable, scope))
            .collect();
        Ok(Value::new(lengths, slots, &scope.graph))
    }

    fn add_variable<'a>(
        &mut self,
        name: &Name,
        indices: &[f64],
        element: Element,
        declaration: &'a Declaration,
        scope: &mut Scope<'a>,
    ) -> Result<Slot> {
        check_room(self.variables.len(), MOST_VARIABLES as usize, "variables", name.place)?;
        let text = indexed(&name.text, indices);
        if let Range::Listed(items) = &declaration.range
            && let Some(labels) = labels(items, scope)?
        {
            if indices.iter().all(|&index| index == 1.0)
                && let Some(order) = scope.tables.other_order(&labels)
            {
                refuse_at!(
                    name.place,
                    "a choice picks a row by its position, so list these in the table's order: {}",
                    listed(order)
                );
            }
            let slot = self.push(Variable::named(text, labels.iter().copied()), scope);
            return Ok(scope.choices.add(slot, &labels, &mut scope.graph));
        }
        let variable =
            Variable { log: declaration.log, ..numeric(text, &declaration.range, element, scope)? };
        Space::new(vec![variable.clone()]).check().map_err(|error| error.within(name.place))?;
        Ok(self.push(variable, scope))
    }

    fn push(&mut self, variable: Variable, scope: &mut Scope) -> Slot {
        let slot = scope.graph.variable();
        self.discrete.extend((variable.domain != Domain::Real).then_some(slot));
        self.variables.push(variable);
        slot
    }

    /// Speaks of the first range that makes a search needlessly hard.
    pub fn range_warning(&self) -> Option<String> {
        let mut linear =
            self.variables.iter().filter(|variable| variable.domain == Domain::Real && !variable.log);
        linear.find_map(|variable @ Variable { name, lo, hi, .. }| {
            let range = format!("The range of {name} is [{}, {}].", precise_text(*lo), precise_text(*hi));
            if *lo > 0.0 && hi / lo >= WIDE_RATIO {
                Some(format!("{range} Write log after it to search every decade alike."))
            } else {
                (variable.width() >= FAR_BOUND).then(|| {
                    format!(
                        "{range} If that stands for no bound, a realistic range gives a far better answer."
                    )
                })
            }
        })
    }
}

fn shape<'a>(sizes: &'a [Expression], scope: &mut Scope<'a>) -> Result<Vec<usize>> {
    if let Some(size) = sizes.get(MOST_INDICES) {
        refuse_at!(size.place, "this passes the limit of {MOST_INDICES} indices");
    }
    let length = |size: &'a Expression| match scope.whole_number(size, "the length of a vector")? {
        ..1.0 => {
            refuse_at!(size.place, "a vector needs at least one element; var x[3] declares x[1] to x[3]")
        }
        length => Ok(length as usize),
    };
    sizes.iter().map(length).collect()
}

/// The names of a set of choices, or `None` for a set of numbers, which may have names too.
fn labels<'a>(items: &'a [Expression], scope: &mut Scope) -> Result<Option<Vec<&'a str>>> {
    let (mut labels, mut has_new_word, mut has_quotes) = (Vec::new(), false, false);
    for item in items {
        match &item.form {
            Form::Quoted(name) => {
                has_quotes = true;
                labels.push(name);
            }
            Form::Name(name) if !scope.is_users(&name.text) => {
                has_new_word |= !is_constant(&name.text);
                labels.push(name);
            }
            _ => {}
        }
    }
    if labels.len() < items.len() && (has_quotes || has_new_word) {
        let Name { text, place } = labels[0];
        refuse_at!(
            place,
            "a set holds either numbers or new names; define {text} above, or put every name in quotes"
        );
    }
    if !has_quotes && !has_new_word {
        return Ok(None);
    }
    scope.spend(labels.len(), items[0].place)?;
    let mut seen = std::collections::BTreeSet::new();
    match labels.iter().find(|label| !seen.insert(&label.text)) {
        Some(label) => refuse_at!(label.place, "{} is in this set twice", label.text),
        None => Ok(Some(labels.iter().map(|label| label.text.as_str()).collect())),
    }
}

/// A matrix of one row or column has the same as a vector.
fn long_sides(shape: &[usize]) -> impl Iterator<Item = &usize> {
    shape.iter().filter(|&&length| length != 1)
}

/// A bound may be a vector with a value for each element.
fn bound<'a>(expression: &'a Expression, element: Element, scope: &mut Scope<'a>) -> Result<f64> {
    let value = scope.lower(expression)?;
    if value.slots().len() != 1 && !long_sides(value.shape()).eq(long_sides(element.shape)) {
        refuse_at!(
            expression.place,
            "this is {}; a bound is one number, or has the size of its variable",
            value.size_in_words()
        );
    }
    let slot = value.at(element.position);
    scope.choices.check_numbers(&[slot], expression.place)?;
    scope.finite(slot, expression.place, "a bound")
}

fn numeric<'a>(name: String, range: &'a Range, element: Element, scope: &mut Scope<'a>) -> Result<Variable> {
    let (start, end, step) = match range {
        Range::Real(lo, hi) => {
            return Ok(Variable::real(name, bound(lo, element, scope)?, bound(hi, element, scope)?));
        }
        Range::Listed(items) => {
            let values: Result<Vec<f64>> = items.iter().map(|item| scope.number(item, "a bound")).collect();
            return Ok(Variable::one_of(name, &values?));
        }
        Range::Stepped(start, end, step) => (start, end, step),
        Range::Permutations(_) => unreachable!("a permutation is declared as a whole"),
    };
    let (lo, hi) = (bound(start, element, scope)?, bound(end, element, scope)?);
    let size = step.as_ref().map_or(Ok(1.0), |step| scope.number(step, "a step"))?;
    let steps = (hi - lo) / size;
    let (lo_text, hi_text) = (exact_text(lo), exact_text(hi));
    match step {
        None if lo.fract() != 0.0 || hi.fract() != 0.0 => refuse_at!(
            start.place,
            "a range with .. holds whole numbers; write [{lo_text}, {hi_text}] for a real variable, or add a step"
        ),
        Some(step) if size <= 0.0 => refuse_at!(step.place, "a step must be above 0"),
        Some(_) if (steps - steps.round()).abs() > 1e-6 => refuse_at!(
            end.place,
            "{hi_text} is not a whole number of steps above {lo_text}; end at {}",
            exact_text(lo + steps.floor() * size)
        ),
        _ => Ok(Variable::stepped(name, lo, hi, size)),
    }
}
