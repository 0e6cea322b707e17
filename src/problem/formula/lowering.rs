//! Expressions turned into nodes of the graph. Operators work element by element on vectors.

use super::expression::{Chain, Expression, Form, MOST_INDICES};
use super::graph::{Slot, Step};
use super::operation::{Binary, Unary};
use super::parser::Name;
use super::place::{Place, refuse_at};
use super::scope::Scope;
use super::value::Value;
use crate::error::{Result, listed};

impl<'a> Scope<'a> {
    pub fn lower(&mut self, expression: &'a Expression) -> Result<Value> {
        let place = expression.place;
        self.spend(usize::from(!matches!(expression.form, Form::List(_) | Form::Loop(..))), place)?;
        match &expression.form {
            Form::Number(number) => Ok(Value::Single(self.graph.constant(*number))),
            Form::Name(name) => self.whole(name),
            Form::Quoted(name) => self.quoted(name),
            Form::Element(name, indices) => self.element(name, indices),
            Form::Negated(inner) => {
                self.lower(inner).and_then(|inner| self.unary(Unary::Negate, &inner, place))
            }
            Form::Arithmetic(chain) => self.arithmetic(chain),
            Form::Comparison(chain) => self.comparison(chain),
            Form::Call(name, arguments) => self.call(name, arguments),
            Form::List(items) => self.list(items),
            Form::Loop(counters, body) => {
                let mut terms = Vec::new();
                self.repeat(counters, &[], &mut |scope, _| scope.single(body).map(|term| terms.push(term)))?;
                Ok(Value::new(vec![terms.len()], terms, &self.graph))
            }
        }
    }

    /// An expression that must be one number.
    pub fn single(&mut self, expression: &'a Expression) -> Result<Slot> {
        let value = self.lower(expression)?;
        match (value.slots(), &expression.form) {
            (&[slot], _) => self.choices.check_numbers(&[slot], expression.place).map(|()| slot),
            (_, Form::Name(Name { text, place })) => refuse_at!(
                place,
                "{text} is {}; write {text}[{}] for one element, or sum({text})",
                value.size_in_words(),
                vec!["1"; value.shape().len()].join(", ")
            ),
            _ => refuse_at!(
                expression.place,
                "this is {}, where one number is needed; add it up with sum(...), or give each vector an index",
                value.size_in_words()
            ),
        }
    }

    fn whole(&mut self, name: &'a Name) -> Result<Value> {
        let value = self.look_up(name)?;
        if let Value::Array(array) = &value
            && array.numbers.is_some()
        {
            self.used_data.insert(&name.text, array.clone());
        }
        Ok(value)
    }

    fn quoted(&self, Name { text, place }: &Name) -> Result<Value> {
        if let Some(label) = self.choices.label(text) {
            return Ok(Value::Single(label));
        }
        match listed(self.choices.labels()) {
            known if known.is_empty() => {
                refuse_at!(place, "only the name of a choice goes in quotes; remove them")
            }
            known => refuse_at!(place, "\"{text}\" is no choice; the choices are {known}"),
        }
    }

    fn arithmetic(&mut self, chain: &'a Chain) -> Result<Value> {
        let mut left = self.lower(&chain.first)?;
        for (operation, right) in &chain.rest {
            let operand = self.lower(right)?;
            left = self.binary(*operation, &left, &operand, right.place)?;
        }
        Ok(left)
    }

    fn comparison(&mut self, chain: &'a Chain) -> Result<Value> {
        let (place, mut truths) = (chain.first.place, Vec::new());
        for (relation, a, b) in self.compared_pairs(chain)? {
            truths.push(self.binary(relation, &a, &b, place)?);
        }
        truths[1..]
            .iter()
            .try_fold(truths[0].clone(), |all, next| self.binary(Binary::And, &all, next, place))
    }

    /// `a < b <= c` as `a < b` and `b <= c`.
    pub fn compared_pairs(&mut self, chain: &'a Chain) -> Result<Vec<(Binary, Value, Value)>> {
        let mut left = self.lower(&chain.first)?;
        let mut pairs = Vec::new();
        for (relation, right) in &chain.rest {
            let right = self.lower(right)?;
            pairs.push((*relation, std::mem::replace(&mut left, right.clone()), right));
        }
        Ok(pairs)
    }

    fn list(&mut self, items: &'a [Expression]) -> Result<Value> {
        let first = self.lower(&items[0])?;
        let shape = [&[items.len()], first.shape()].concat();
        if shape.len() > MOST_INDICES {
            refuse_at!(items[0].place, "this passes the limit of {MOST_INDICES} indices");
        }
        self.spend(
            if shape.len() > 1 { items.len().saturating_mul(first.slots().len()) } else { 0 },
            items[0].place,
        )?;
        let mut slots = first.slots().to_vec();
        for item in &items[1..] {
            let value = self.lower(item)?;
            if value.shape() != first.shape() {
                refuse_at!(
                    item.place,
                    "this is {}, and the list starts with {}",
                    value.size_in_words(),
                    first.size_in_words()
                );
            }
            slots.extend(value.slots());
        }
        // A list holds only choices or only numbers, so its first element tells which.
        if !slots.iter().all(|&slot| self.choices.holds(slot)) {
            self.choices.check_numbers(&slots, items[0].place)?;
        }
        Ok(Value::new(shape, slots, &self.graph))
    }

    pub fn unary(&mut self, operation: Unary, a: &Value, place: Place) -> Result<Value> {
        self.choices.check_numbers(a.slots(), place)?;
        self.for_each_element(&[a], place, &|scope, at| scope.graph.step(Step::Unary(operation, a.at(at))))
    }

    pub fn binary(&mut self, operation: Binary, a: &Value, b: &Value, place: Place) -> Result<Value> {
        let compares_choices = matches!(operation, Binary::Equal | Binary::Unequal)
            && a.slots().iter().chain(b.slots()).all(|&slot| self.choices.holds(slot));
        if !compares_choices {
            [a, b].iter().try_for_each(|operand| self.choices.check_numbers(operand.slots(), place))?;
        }
        self.for_each_element(&[a, b], place, &|scope, at| scope.graph.binary(operation, a.at(at), b.at(at)))
    }

    /// A value of the operands' common shape, with `element` at each position. One number goes with any shape.
    pub fn for_each_element(
        &mut self,
        operands: &[&Value],
        place: Place,
        element: &dyn Fn(&mut Self, usize) -> Slot,
    ) -> Result<Value> {
        let mut several = operands.iter().filter(|operand| operand.slots().len() != 1);
        let first = several.next().or(operands.iter().find(|operand| !operand.shape().is_empty()));
        let Some(first) = first else { return Ok(Value::Single(element(self, 0))) };
        if let Some(other) = several.find(|other| other.shape() != first.shape()) {
            let fix = if first.shape().len() == other.shape().len() {
                "give them one size"
            } else {
                "dot(A, x) multiplies a matrix and a vector"
            };
            refuse_at!(
                place,
                "{} and {} do not go together; {fix}",
                first.size_in_words(),
                other.size_in_words()
            );
        }
        self.spend(first.slots().len(), place)?;
        let slots = (0..first.slots().len()).map(|position| element(self, position)).collect();
        Ok(Value::new(first.shape().to_vec(), slots, &self.graph))
    }
}
