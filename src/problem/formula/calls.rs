//! Calls of functions turned into nodes of the graph.

use super::expression::{Expression, Form};
use super::graph::{Slot, Step};
use super::operation::{Binary, Function, Unary};
use super::parser::Name;
use super::place::{Place, refuse_at};
use super::scope::Scope;
use super::value::Value;
use crate::error::Result;

const CAPITAL_LOG: &str = "LOG is the natural logarithm here; for a spreadsheet's LOG, write log10.";
const EXTREME_OF_ALL: &str = "max(x, b) and min(x, b) give one number for a vector x. Write max(max(x), b) for that, or maximum(x, b) and minimum(x, b) for each element.";

impl<'a> Scope<'a> {
    pub fn call(&mut self, name: &Name, arguments: &'a [Expression]) -> Result<Value> {
        let function = self.function(name)?;
        if let (Function::If, [condition, yes, no]) = (function, arguments) {
            return self.choose(condition, yes, no);
        }
        let mut values = Vec::new();
        for argument in arguments {
            let value = self.lower(argument)?;
            if function != Function::Length {
                self.choices.check_numbers(value.slots(), argument.place)?;
            }
            values.push(value);
        }
        self.apply(function, name, arguments, &values)
    }

    fn apply(
        &mut self,
        function: Function,
        name: &Name,
        arguments: &[Expression],
        values: &[Value],
    ) -> Result<Value> {
        let Name { text, place } = name;
        let place = *place;
        let has_vector_among_others =
            values.len() > 1 && values.iter().any(|value| !value.shape().is_empty());
        match (function, values) {
            (Function::OfOne(operation), [a]) => {
                self.warnings.extend((text == "LOG").then_some(CAPITAL_LOG));
                self.unary(operation, a, place)
            }
            (Function::OfOne(Unary::Ln), [a, base]) if text.eq_ignore_ascii_case("log") => {
                let (a, base) = (self.unary(Unary::Ln, a, place)?, self.unary(Unary::Ln, base, place)?);
                self.binary(Binary::Divide, &a, &base, place)
            }
            (Function::OfOne(Unary::Round), [_, _]) => {
                refuse_at!(place, "{text} takes one value; for two decimals, write {text}(100 * x) / 100")
            }
            (Function::OfTwo(operation), [a, b]) => self.binary(operation, a, b, place),
            (Function::Length, [a]) => {
                Ok(Value::Single(self.graph.constant(a.shape().first().map_or(1.0, |&length| length as f64))))
            }
            // NumPy's `dot` of two matrices is their product.
            (Function::Dot, [a, b])
                if text.eq_ignore_ascii_case("dot") && a.shape().len() > 1 && b.shape().len() > 1 =>
            {
                refuse_at!(
                    place,
                    "{text} takes two vectors, or a matrix and a vector; write sum(A * B) to add up the products of two matrices' elements"
                )
            }
            (Function::Dot, [a, b]) => self.dot(a, b, place),
            (Function::Fold(operation), [first, rest @ ..])
                if !rest.is_empty() && (self.in_fit || matches!(operation, Binary::And | Binary::Or)) =>
            {
                rest.iter().try_fold(first.clone(), |left, right| self.binary(operation, &left, right, place))
            }
            // Elsewhere `norm(x, 1)` picks another norm, `mean(x, 2)` a direction, and `hypot(x, y)` keeps the elements apart.
            (Function::Norm, _) if has_vector_among_others => refuse_at!(
                place,
                "{text} takes one vector or several numbers; write sqrt(x^2 + y^2) for each element, and sum(abs(x)) or max(abs(x)) for another norm"
            ),
            (Function::Mean, _) if has_vector_among_others => refuse_at!(
                place,
                "{text} takes one vector or several numbers; write (x + y) / 2 for each element, and {text}(A[i, :]) for a row"
            ),
            (Function::Fold(_) | Function::Mean | Function::Norm, [_, ..]) => {
                if has_vector_among_others && matches!(function, Function::Fold(Binary::Min | Binary::Max)) {
                    self.warnings.insert(EXTREME_OF_ALL);
                }
                let terms = self.spread(name, arguments, values)?;
                self.reduce(function, terms, place).map(Value::Single)
            }
            _ => {
                let form = match function {
                    Function::OfTwo(_) | Function::Dot => "a, b",
                    Function::If => "condition, a, b",
                    _ => "x",
                };
                refuse_at!(place, "{text} cannot take {} values; write {text}({form})", values.len())
            }
        }
    }

    fn choose(
        &mut self,
        condition: &'a Expression,
        yes: &'a Expression,
        no: &'a Expression,
    ) -> Result<Value> {
        let (place, condition) = (condition.place, self.lower(condition)?);
        // A fixed condition may guard an index, so the other branch is left alone.
        if let Value::Single(slot) = condition
            && let Some(known) = self.graph.known(slot).filter(|known| !known.is_nan())
        {
            return self.lower(if known == 0.0 { no } else { yes });
        }
        let operands = [&condition, &self.lower(yes)?, &self.lower(no)?];
        operands.iter().try_for_each(|operand| self.choices.check_numbers(operand.slots(), place))?;
        self.for_each_element(&operands, place, &|scope, at| {
            scope.graph.step(Step::Choose(operands.map(|operand| operand.at(at))))
        })
    }

    /// All the arguments' elements. Other languages mean different things by `max(x - 1, 0)` and `sum(A, 2)`.
    fn spread(&mut self, function: &Name, arguments: &[Expression], values: &[Value]) -> Result<Vec<Slot>> {
        let (text, mut terms) = (&function.text, Vec::new());
        for (argument, value) in arguments.iter().zip(values) {
            match (&argument.form, value.shape().len()) {
                (Form::Loop(..), _) | (_, 0) => {}
                (_, 2..) if values.len() > 1 => {
                    refuse_at!(
                        argument.place,
                        "write {text}(A[i, :]) for a row, {text}(A[:, j]) for a column, or {text}(A) for all"
                    )
                }
                (form, _) if values.len() > 1 && !matches!(form, Form::Name(_)) => refuse_at!(
                    argument.place,
                    "{text} gives one number; write {text}({text}(...), b) for that, or maximum(a, b) and minimum(a, b) for each element"
                ),
                _ => self.spend(value.slots().len(), argument.place)?,
            }
            terms.extend_from_slice(value.slots());
        }
        Ok(terms)
    }

    fn reduce(&mut self, function: Function, terms: Vec<Slot>, place: Place) -> Result<Slot> {
        let graph = &mut self.graph;
        match function {
            Function::Fold(Binary::Add) => Ok(graph.step(Step::Sum(terms.into()))),
            Function::Fold(operation) => match terms.into_iter().reduce(|a, b| graph.binary(operation, a, b))
            {
                Some(slot) => Ok(slot),
                None if operation == Binary::Multiply => Ok(graph.constant(1.0)),
                None => refuse_at!(place, "this loop is empty, so it has no smallest or largest value"),
            },
            Function::Mean => {
                let (count, sum) = (graph.constant(terms.len() as f64), graph.step(Step::Sum(terms.into())));
                Ok(graph.binary(Binary::Divide, sum, count))
            }
            _ => {
                let sum = graph.sum_of_squares(&terms);
                Ok(graph.step(Step::Unary(Unary::Sqrt, sum)))
            }
        }
    }

    /// The sum of the products of two values of one shape, or a matrix times a vector in either order.
    fn dot(&mut self, a: &Value, b: &Value, place: Place) -> Result<Value> {
        // For each result: where its terms start in the matrix, and how far apart they are.
        let (matrix, vector, shape, (start, stride)) = match (a.shape(), b.shape()) {
            (left, right) if left == right => (a, b, vec![], (0, 1)),
            (&[rows, columns], &[length]) if columns == length => (a, b, vec![rows], (columns, 1)),
            (&[length], &[rows, columns]) if rows == length => (b, a, vec![columns], (1, columns)),
            _ => refuse_at!(
                place,
                "{} and {} cannot be multiplied; give them one length",
                a.size_in_words(),
                b.size_in_words()
            ),
        };
        self.spend(matrix.slots().len(), place)?;
        let mut sums = Vec::new();
        for result in 0..shape.first().copied().unwrap_or(1) {
            let products = vector.slots().iter().enumerate().map(|(term, &factor)| {
                self.graph.binary(Binary::Multiply, matrix.slots()[result * start + term * stride], factor)
            });
            let sum = Step::Sum(products.collect());
            sums.push(self.graph.step(sum));
        }
        Ok(Value::new(shape, sums, &self.graph))
    }
}
