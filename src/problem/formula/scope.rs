//! Names, and expressions turned into nodes of the graph.

use std::collections::BTreeMap;
use std::f64::consts::{E, PI};
use std::rc::Rc;

use super::expression::{Chain, Counter, Expression, Form};
use super::graph::{Graph, Slot, Step};
use super::operation::{Binary, Function, Unary};
use super::parser::Name;
use super::place::{Place, refuse_at};
use super::statement::Statement;
use crate::error::{Error, Result};
use crate::math::exact_text;

/// Values, operators and turns of loops, once every loop is unrolled. It bounds the time to compile
/// and to evaluate.
const MOST_OPERATIONS: usize = 500_000;
const LONGEST_LOOP: f64 = 100_000.0;

#[derive(Clone)]
pub enum Value {
    Single(Slot),
    Vector(Rc<[Slot]>),
}

pub struct Scope<'a> {
    pub graph: Graph,
    /// The line of every definition in the text, for names that are used too early.
    defined_below: BTreeMap<&'a str, usize>,
    names: BTreeMap<&'a str, (Value, Place)>,
    operations: usize,
}

impl<'a> Scope<'a> {
    pub fn new(statements: &'a [Statement]) -> Self {
        let mut defined_below = BTreeMap::new();
        let names = statements.iter().flat_map(Statement::names);
        defined_below.extend(names.map(|name| (name.text.as_str(), name.place.line)));
        Self { graph: Graph::default(), defined_below, names: BTreeMap::new(), operations: 0 }
    }

    pub fn define(&mut self, name: &'a Name, value: Value) -> Result<()> {
        match self.names.insert(&name.text, (value, name.place)) {
            Some((_, earlier)) => {
                refuse_at!(
                    name.place,
                    "{} is already defined on line {}; choose another name",
                    name.text,
                    earlier.line
                )
            }
            None => Ok(()),
        }
    }

    fn spend(&mut self, operations: usize, place: Place) -> Result<()> {
        self.operations += operations;
        if self.operations > MOST_OPERATIONS {
            refuse_at!(
                place,
                "with its loops unrolled, the formula passes the limit of {MOST_OPERATIONS} operations; shorten a loop, or name a repeated value with let"
            );
        }
        Ok(())
    }

    /// The value of an expression that may not depend on a variable. `what` it is goes into messages.
    pub fn number(&mut self, expression: &'a Expression, what: &str) -> Result<f64> {
        let slot = self.lower(expression)?;
        match self.graph.known(slot) {
            Some(number) if number.is_finite() => Ok(number),
            Some(number) => {
                refuse_at!(expression.place, "{what} must be a finite number, not {}", exact_text(number))
            }
            None => refuse_at!(
                expression.place,
                "{what} cannot depend on a variable; use a fixed number, and add a constraint"
            ),
        }
    }

    pub fn whole_number(&mut self, expression: &'a Expression, what: &str) -> Result<f64> {
        match self.number(expression, what)? {
            number if number.fract() == 0.0 => Ok(number),
            number => {
                refuse_at!(expression.place, "{what} must be a whole number, not {}", exact_text(number))
            }
        }
    }

    /// Calls `turn` with the counter at each of its values, and collects what it gives.
    pub fn repeat<T>(
        &mut self,
        counter: &'a Counter,
        mut turn: impl FnMut(&mut Self, f64) -> Result<T>,
    ) -> Result<Vec<T>> {
        let first = self.whole_number(&counter.first, "the start of a loop")?;
        let turns = self.whole_number(&counter.last, "the end of a loop")? - first + 1.0;
        if turns > LONGEST_LOOP {
            refuse_at!(
                counter.last.place,
                "this loop has {} turns, and the limit is {LONGEST_LOOP}",
                exact_text(turns)
            );
        }
        if turns < 0.0 {
            refuse_at!(counter.first.place, "this loop runs backward; put the smaller number first");
        }
        let mut results = Vec::new();
        for count in (0..turns as u32).map(|offset| first + f64::from(offset)) {
            self.spend(1, counter.name.place)?;
            let value = Value::Single(self.graph.constant(count));
            self.define(&counter.name, value)?;
            results.push(turn(self, count)?);
            self.names.remove(counter.name.text.as_str());
        }
        Ok(results)
    }

    pub fn lower(&mut self, expression: &'a Expression) -> Result<Slot> {
        self.spend(1, expression.place)?;
        match &expression.form {
            Form::Number(number) => Ok(self.graph.constant(*number)),
            Form::Name(name) => match self.look_up(name)? {
                Value::Single(slot) => Ok(slot),
                Value::Vector(_) => {
                    refuse_at!(
                        name.place,
                        "{0} is a vector; write {0}[1] for one element, or sum(i = 1..n, {0}[i])",
                        name.text
                    )
                }
            },
            Form::Element(name, index) => self.element(name, index),
            Form::Negated(inner) => {
                let inner = self.lower(inner)?;
                Ok(self.graph.step(Step::Unary(Unary::Negate, inner)))
            }
            Form::Arithmetic(chain) => {
                let first = self.lower(&chain.first)?;
                chain.rest.iter().try_fold(first, |left, (operation, right)| {
                    let right = self.lower(right)?;
                    Ok(self.graph.binary(*operation, left, right))
                })
            }
            Form::Comparison(chain) => {
                let pairs = self.compared_pairs(chain)?;
                let truths =
                    pairs.into_iter().map(|(relation, a, b)| self.graph.binary(relation, a, b)).collect();
                self.fold(Binary::And, truths, expression.place)
            }
            Form::Call(name, arguments) => self.call(name, arguments),
            Form::Loop(name, counter, body) => {
                let Function::Fold(operation) = self.function(name)? else {
                    refuse_at!(name.place, "{} takes no loop; sum, prod, min and max do", name.text);
                };
                let terms = self.repeat(counter, |scope, _| scope.lower(body))?;
                self.fold(operation, terms, name.place)
            }
        }
    }

    /// `a < b <= c` as `a < b` and `b <= c`.
    pub fn compared_pairs(&mut self, chain: &'a Chain) -> Result<Vec<(Binary, Slot, Slot)>> {
        let mut left = self.lower(&chain.first)?;
        let mut pairs = Vec::new();
        for (relation, right) in &chain.rest {
            let right = self.lower(right)?;
            pairs.push((*relation, std::mem::replace(&mut left, right), right));
        }
        Ok(pairs)
    }

    fn look_up(&mut self, name: &Name) -> Result<Value> {
        match (self.names.get(name.text.as_str()), name.text.as_str()) {
            (Some((value, _)), _) => Ok(value.clone()),
            // A later `let e = ...` means the user's own e, not Euler's.
            (None, text @ ("pi" | "Pi" | "PI" | "π" | "e")) if !self.defined_below.contains_key(text) => {
                Ok(Value::Single(self.graph.constant(if text == "e" { E } else { PI })))
            }
            (None, _) => Err(self.unknown(name)),
        }
    }

    fn unknown(&self, Name { text, place }: &Name) -> Error {
        let stem = text.trim_end_matches(|last: char| last.is_ascii_digit());
        let vector = stem.trim_end_matches('_');
        if let Some(line) = self.defined_below.get(text.as_str()) {
            place.fault(format!(
                "{text} is used before line {line} defines it; move that definition above this line"
            ))
        } else if stem != text && matches!(self.names.get(vector), Some((Value::Vector(_), _))) {
            place.fault(format!("{vector} is a vector; write {vector}[{}]", &text[stem.len()..]))
        } else if Function::find(text).is_some() {
            place.fault(format!("a function needs brackets; write {text}(x)"))
        } else {
            let is_near = |known: &&str| {
                strsim::osa_distance(&known.to_lowercase(), &text.to_lowercase()) <= text.chars().count() / 3
            };
            match self.names.keys().copied().chain(["pi"]).find(is_near) {
                Some(near) => place.fault(format!("unknown name \"{text}\"; did you mean {near}?")),
                None => place.fault(format!(
                    "unknown name \"{text}\"; define it above, as in var {text} in [0, 1] or let {text} = 1"
                )),
            }
        }
    }

    fn element(&mut self, name: &Name, index: &'a Expression) -> Result<Slot> {
        let Value::Vector(elements) = self.look_up(name)? else {
            refuse_at!(
                name.place,
                "{0} is one number, not a vector; remove the index, or declare it as {0}[10]",
                name.text
            );
        };
        let chosen = self.lower(index)?;
        match self.graph.known(chosen) {
            Some(number) if number.fract() == 0.0 && (1.0..=elements.len() as f64).contains(&number) => {
                Ok(elements[number as usize - 1])
            }
            Some(number) => {
                let (text, length) = (&name.text, elements.len());
                refuse_at!(
                    index.place,
                    "{text}[{}] does not exist; its elements are {text}[1] to {text}[{length}]",
                    exact_text(number)
                )
            }
            None => self.table_look_up(&elements, chosen, index.place),
        }
    }

    /// The element that a variable chooses, or NaN if there is none.
    fn table_look_up(&mut self, elements: &[Slot], chosen: Slot, place: Place) -> Result<Slot> {
        self.spend(3 * elements.len(), place)?;
        let none = self.graph.constant(f64::NAN);
        Ok((1..).zip(elements).fold(none, |otherwise, (number, &element)| {
            let number = self.graph.constant(f64::from(number));
            let is_chosen = self.graph.binary(Binary::Equal, chosen, number);
            self.graph.step(Step::Choose([is_chosen, element, otherwise]))
        }))
    }

    fn function(&self, Name { text, place }: &Name) -> Result<Function> {
        Function::find(text).ok_or_else(|| match self.names.get(text.as_str()) {
            Some((Value::Vector(_), _)) => {
                place.fault(format!("an element takes square brackets; write {text}[...]"))
            }
            Some(_) => place.fault(format!("{text} is no function; to multiply, write {text} * (...)")),
            None if text == "pi" => place.fault("pi is no function; to multiply, write pi * (...)"),
            None => Error::unknown(
                "function",
                &text.to_lowercase(),
                Function::ALL.iter().map(|(known, _)| *known),
            )
            .within(place),
        })
    }

    fn call(&mut self, name: &Name, arguments: &'a [Expression]) -> Result<Slot> {
        match (self.function(name)?, arguments) {
            (Function::OfOne(operation), [a]) => {
                let a = self.lower(a)?;
                Ok(self.graph.step(Step::Unary(operation, a)))
            }
            (Function::OfTwo(operation), [a, b]) => {
                let (a, b) = (self.lower(a)?, self.lower(b)?);
                Ok(self.graph.binary(operation, a, b))
            }
            (Function::Fold(operation), _) => {
                let terms = self.spread(arguments)?;
                self.fold(operation, terms, name.place)
            }
            (Function::If, [condition, yes, no]) => {
                let condition = self.lower(condition)?;
                // A fixed condition may guard an index, so the other branch is left alone.
                match self.graph.known(condition).filter(|known| !known.is_nan()) {
                    Some(known) => self.lower(if known == 0.0 { no } else { yes }),
                    None => {
                        let operands = [condition, self.lower(yes)?, self.lower(no)?];
                        Ok(self.graph.step(Step::Choose(operands)))
                    }
                }
            }
            (function, _) => {
                let form = match function {
                    Function::OfOne(_) => "x",
                    Function::If => "condition, a, b",
                    _ => "a, b",
                };
                refuse_at!(
                    name.place,
                    "{0} cannot take {1} values; write {0}({form})",
                    name.text,
                    arguments.len()
                )
            }
        }
    }

    /// The values of arguments, where a vector stands for all its elements.
    fn spread(&mut self, arguments: &'a [Expression]) -> Result<Vec<Slot>> {
        let mut terms = Vec::new();
        for argument in arguments {
            if let Form::Name(name) = &argument.form
                && let Value::Vector(elements) = self.look_up(name)?
            {
                self.spend(elements.len(), name.place)?;
                terms.extend_from_slice(&elements);
            } else {
                terms.push(self.lower(argument)?);
            }
        }
        Ok(terms)
    }

    fn fold(&mut self, operation: Binary, terms: Vec<Slot>, place: Place) -> Result<Slot> {
        if operation == Binary::Add {
            return Ok(self.graph.step(Step::Sum(terms.into())));
        }
        match terms.into_iter().reduce(|left, right| self.graph.binary(operation, left, right)) {
            Some(slot) => Ok(slot),
            None if operation == Binary::Multiply => Ok(self.graph.constant(1.0)),
            None => refuse_at!(place, "this loop is empty, so it has no smallest or largest value"),
        }
    }
}
