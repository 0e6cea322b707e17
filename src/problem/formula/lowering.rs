//! Expressions turned into nodes of the graph.

use super::expression::{Chain, Expression, Form};
use super::graph::{Slot, Step};
use super::operation::{Binary, Function, Unary};
use super::parser::Name;
use super::place::{Place, refuse_at};
use super::scope::{Scope, Value};
use crate::error::Result;
use crate::math::exact_text;

impl<'a> Scope<'a> {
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
