//! The grammar of expressions, from the loosest binding to the tightest.

use super::lexer::{Kind, Token};
use super::operation::{Binary, Function};
use super::parser::{Name, Parser};
use super::place::{Place, refuse_at};
use crate::error::Result;

/// Of a matrix, and the counters of one loop.
pub const MOST_INDICES: usize = 4;
const LOOP: &str = "sum(i = 1..n, x[i]^2)";

pub struct Expression {
    pub place: Place,
    pub form: Form,
}

/// Operands with the operators between them. Flat, so that a long sum is not a deep tree.
pub struct Chain {
    pub first: Expression,
    pub rest: Vec<(Binary, Expression)>,
}

pub enum Form {
    Number(f64),
    Name(Name),
    Quoted(Name),
    Element(Name, Vec<Index>),
    Negated(Box<Expression>),
    /// Worked out from left to right.
    Arithmetic(Box<Chain>),
    /// Holds when each operand compares as stated with the next.
    Comparison(Box<Chain>),
    Call(Name, Vec<Expression>),
    List(Vec<Expression>),
    /// The vector of the body's values, as inside `sum(i = 1..n, body)`.
    Loop(Vec<Counter>, Box<Expression>),
}

pub enum Index {
    At(Expression),
    Span(Expression, Expression),
    All,
}

/// `name = first..last`, or without `last` each element of the vector `first`.
pub struct Counter {
    pub name: Name,
    pub first: Expression,
    pub last: Option<Expression>,
}

type Operators = &'static [(&'static str, Binary)];

const COMPARISONS: Operators = &[
    ("<", Binary::Less),
    ("<=", Binary::AtMost),
    (">", Binary::Greater),
    (">=", Binary::AtLeast),
    ("==", Binary::Equal),
    ("=", Binary::Equal),
    ("!=", Binary::Unequal),
];

impl Chain {
    fn into_expression(self, form: fn(Box<Self>) -> Form) -> Expression {
        if self.rest.is_empty() {
            self.first
        } else {
            Expression { place: self.first.place, form: form(Box::new(self)) }
        }
    }
}

impl Parser<'_> {
    fn chain(&mut self, operators: Operators, operand: fn(&mut Self) -> Result<Expression>) -> Result<Chain> {
        let mut chain = Chain { first: operand(self)?, rest: Vec::new() };
        while let Some((_, operator)) = operators.iter().find(|(sign, _)| self.accept(&[sign])) {
            chain.rest.push((*operator, operand(self)?));
        }
        Ok(chain)
    }

    fn arithmetic(
        &mut self,
        operators: Operators,
        operand: fn(&mut Self) -> Result<Expression>,
    ) -> Result<Expression> {
        Ok(self.chain(operators, operand)?.into_expression(Form::Arithmetic))
    }

    /// Any expression, conditions included.
    pub fn expression(&mut self) -> Result<Expression> {
        self.arithmetic(&[("or", Binary::Or)], |parser| {
            parser.arithmetic(&[("and", Binary::And)], |parser| {
                Ok(parser.comparison()?.into_expression(Form::Comparison))
            })
        })
    }

    pub fn comparison(&mut self) -> Result<Chain> {
        self.chain(COMPARISONS, Self::sum)
    }

    pub fn sum(&mut self) -> Result<Expression> {
        self.arithmetic(&[("+", Binary::Add), ("-", Binary::Subtract)], |parser| {
            parser.arithmetic(&[("*", Binary::Multiply), ("/", Binary::Divide)], Self::signed_power)
        })
    }

    /// `-x^2` is `-(x^2)`, and `2^3^2` is `2^(3^2)`.
    fn signed_power(&mut self) -> Result<Expression> {
        self.nested(|parser| {
            let place = parser.peek().place;
            if parser.accept(&["-"]) {
                return Ok(Expression { place, form: Form::Negated(Box::new(parser.signed_power()?)) });
            }
            if parser.accept(&["+"]) {
                return parser.signed_power();
            }
            let mut power = Chain { first: parser.value()?, rest: Vec::new() };
            parser.check_no_value_follows()?;
            if parser.accept(&["^"]) {
                power.rest.push((Binary::Power, parser.signed_power()?));
            }
            Ok(power.into_expression(Form::Arithmetic))
        })
    }

    fn value(&mut self) -> Result<Expression> {
        let token = self.peek();
        let form = match &token.kind {
            Kind::Number(number) => {
                self.advance();
                Form::Number(*number)
            }
            Kind::Quoted(text) => Form::Quoted(Name { text: text.clone(), place: self.advance().place }),
            Kind::Name(_) => self.named_value()?,
            _ if self.accept(&["("]) => {
                let inner = self.expression()?;
                self.expect(&[")"], "2 * (x + 1)")?;
                return Ok(inner);
            }
            _ if self.accept(&["["]) => self.list_in_brackets()?,
            _ if token.is(&["{"]) => refuse_at!(token.place, "group with ( and ), not with {token}"),
            _ => return Err(self.unexpected("a value", "2 * (x + 1)")),
        };
        Ok(Expression { place: token.place, form })
    }

    fn list_in_brackets(&mut self) -> Result<Form> {
        let first = self.expression()?;
        let form = if self.peek().is(&["for"]) {
            Form::Loop(self.for_clauses(LOOP)?, Box::new(first))
        } else {
            self.rows_after(first)?
        };
        self.expect(&["]"], "[2, 3.5, 7]")?;
        Ok(form)
    }

    /// The rest of a list. A semicolon starts a new row of a matrix, as in MATLAB.
    fn rows_after(&mut self, first: Expression) -> Result<Form> {
        let (mut rows, mut row) = (Vec::new(), vec![first]);
        loop {
            let ends_row = self.accept(&[";"]);
            // NumPy prints no commas between rows.
            let goes_on = ends_row || self.accept(&[","]) || self.peek().is(&["["]);
            if !goes_on || self.peek().is(&["]"]) {
                break;
            }
            rows.extend(ends_row.then(|| std::mem::take(&mut row)));
            row.push(self.expression()?);
        }
        rows.push(row);
        if rows.len() == 1 || rows.iter().all(|row| row.len() == 1) {
            return Ok(Form::List(rows.into_iter().flatten().collect()));
        }
        let list = |row: Vec<Expression>| Expression { place: row[0].place, form: Form::List(row) };
        Ok(Form::List(rows.into_iter().map(list).collect()))
    }

    fn named_value(&mut self) -> Result<Form> {
        let name = self.name("x")?;
        if self.peek().is(&["["]) {
            return Ok(Form::Element(name, self.indices()?));
        }
        if !self.accept(&["("]) {
            if Function::find(&name.text).is_some() && self.at_value() {
                refuse_at!(name.place, "a function needs brackets; write {}({})", name.text, self.peek());
            }
            return Ok(Form::Name(name));
        }
        if name.text.eq_ignore_ascii_case("pi") && self.accept(&[")"]) {
            return Ok(Form::Name(name));
        }
        let arguments = self.arguments(&name)?;
        self.expect(&[")"], "max(a, b)")?;
        Ok(Form::Call(name, arguments))
    }

    fn arguments(&mut self, function: &Name) -> Result<Vec<Expression>> {
        let place = self.peek().place;
        let a_loop = |counters, body| vec![Expression { place, form: Form::Loop(counters, Box::new(body)) }];
        let takes_conditions =
            ["if", "and", "or"].iter().any(|name| function.text.eq_ignore_ascii_case(name));
        if !takes_conditions && self.at_name_before(&["=", "in"]) {
            let mut counters = Vec::new();
            while counters.is_empty() || self.at_counter() {
                self.add_counter(&mut counters, LOOP)?;
                self.expect(&[","], LOOP)?;
            }
            return Ok(a_loop(counters, self.expression()?));
        }
        let mut arguments = if self.peek().is(&[")"]) { Vec::new() } else { self.list(Self::expression)? };
        if arguments.len() == 1 && self.peek().is(&["for"]) {
            return Ok(a_loop(self.for_clauses(LOOP)?, arguments.remove(0)));
        }
        Ok(arguments)
    }

    /// `[i, j]` or `[i][j]`
    fn indices(&mut self) -> Result<Vec<Index>> {
        let mut indices = Vec::new();
        while self.accept(&["["]) {
            indices.extend(self.list(Self::index)?);
            self.expect(&["]"], "x[1]")?;
        }
        Ok(indices)
    }

    fn index(&mut self) -> Result<Index> {
        let index = if self.accept(&[":"]) {
            Index::All
        } else {
            let first = self.sum()?;
            if self.accept(&[".."]) { Index::Span(first, self.sum()?) } else { Index::At(first) }
        };
        if self.peek().is(&[":"]) || (matches!(index, Index::All) && !self.peek().is(&[",", "]"])) {
            refuse_at!(
                self.peek().place,
                "a slice counts from 1 and holds both its ends; write x[2..5] for x[2] to x[5]"
            );
        }
        Ok(index)
    }

    /// Whether `j = 1..n` comes next, and not the comparison `j = 1`.
    fn at_counter(&self) -> bool {
        let mut depth = 0;
        let mut ends_it = |token: &&Token| {
            depth += i32::from(token.is(&["(", "["])) - i32::from(token.is(&[")", "]"]));
            depth < 0 || (depth == 0 && token.is(&[",", "..", ":"]))
        };
        self.at_name_before(&["in"])
            || (self.at_name_before(&["="])
                && self.rest().iter().find(&mut ends_it).is_some_and(|end| end.is(&["..", ":"])))
    }

    /// Any number of `for i = 1..n`. A comma may stand for a later `for`.
    pub fn for_clauses(&mut self, example: &str) -> Result<Vec<Counter>> {
        let mut counters = Vec::new();
        while self.accept(&["for"]) || (!counters.is_empty() && self.accept(&[","])) {
            self.add_counter(&mut counters, example)?;
        }
        Ok(counters)
    }

    fn add_counter(&mut self, counters: &mut Vec<Counter>, example: &str) -> Result<()> {
        let name = self.name(example)?;
        if counters.len() == MOST_INDICES {
            refuse_at!(name.place, "this passes the limit of {MOST_INDICES} counters in one loop");
        }
        self.expect(&["=", "in"], example)?;
        let first = self.sum()?;
        let last = if self.accept(&["..", ":"]) { Some(self.sum()?) } else { None };
        counters.push(Counter { name, first, last });
        Ok(())
    }
}
