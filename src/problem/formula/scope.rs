//! The names that a formula has defined so far, its loops, and the limit on its size.

use std::collections::BTreeMap;
use std::f64::consts::{E, PI};
use std::rc::Rc;

use super::expression::{Counter, Expression};
use super::graph::{Graph, Slot};
use super::operation::Function;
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

    pub fn spend(&mut self, operations: usize, place: Place) -> Result<()> {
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

    pub fn look_up(&mut self, name: &Name) -> Result<Value> {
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

    pub fn function(&self, Name { text, place }: &Name) -> Result<Function> {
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
}
