//! The grammar of statements.

use super::declaration::{Declaration, LET, VAR};
use super::expression::{Chain, Counter, Expression, Form};
use super::hints::{ALL_DIFFERENT, is_near};
use super::layout::{DECIMAL_COMMA, RELATIONS};
use super::lexer::{Kind, Token};
use super::parser::{Name, Parser};
use super::place::{Place, refuse_at};
use crate::error::{Error, Result, excerpt};

pub struct Statement {
    pub place: Place,
    pub body: Body,
}

pub enum Body {
    Variables(Declaration),
    Measured(Vec<Name>),
    Value(Name, Expression),
    /// `let y[i] = ... for i = 1..n`
    Array(Name, Vec<Counter>, Expression),
    /// With the condition that holds where it has no gradient.
    Part(Name, Expression, Option<Expression>),
    Objective {
        name: Option<Name>,
        maximize: bool,
        value: Expression,
    },
    Constraints {
        constraints: Vec<Requirement>,
        counters: Vec<Counter>,
    },
    /// The data, and the model.
    Fit(Expression, Expression),
}

pub struct Requirement {
    pub name: Option<Name>,
    pub chain: Chain,
    pub tolerance: Option<Expression>,
    /// The comparison as it was typed, or its start.
    pub wording: String,
}

const KEYWORDS: &[&str] = &["var", "let", "part", "minimize", "maximize", "subject", "fit", "measure"];
const MINIMIZE: &str = "minimize cost = x^2";
const SUBJECT_TO: &str = "subject to x + y <= 3";
const FIT: &str = "fit y = a * exp(-t / tau)";

/// `tokens` have one `LineEnd` after each statement.
pub fn parse(tokens: &[Token]) -> Result<Vec<Statement>> {
    let mut statements: Vec<Statement> = Vec::new();
    for tokens in tokens.split_inclusive(|token| token.kind == Kind::LineEnd) {
        let among_constraints =
            statements.last().is_some_and(|last| matches!(last.body, Body::Constraints { .. }));
        let body = Parser::new(tokens).statement(among_constraints)?;
        statements.push(Statement { place: tokens[0].place, body });
    }
    Ok(statements)
}

impl Statement {
    /// The names that it defines.
    pub fn names(&self) -> Vec<&Name> {
        match &self.body {
            Body::Variables(declaration) => declaration.names.iter().map(|(name, _)| name).collect(),
            Body::Value(name, _) | Body::Array(name, ..) | Body::Part(name, ..) => {
                vec![name]
            }
            Body::Measured(names) => names.iter().collect(),
            Body::Objective { name, .. } => name.iter().collect(),
            Body::Constraints { .. } | Body::Fit(..) => Vec::new(),
        }
    }
}

impl Parser<'_> {
    /// After `subject to`, further constraints need no keyword.
    fn statement(&mut self, among_constraints: bool) -> Result<Body> {
        let calls_a_function = among_constraints && self.ahead(1).is(&["("]);
        // In a list of constraints, a newer keyword may also be a name, as in `fit <= 3`.
        let is_keyword =
            !among_constraints || (self.at_misspelt_keyword() && !self.ahead(1).is(&["and", "or"]));
        let (body, example) = if self.accept(&["var"]) {
            (Body::Variables(self.declaration()?), VAR)
        } else if self.accept(&["let"]) {
            (self.named_values()?, LET)
        } else if is_keyword && self.accept(&["measure"]) {
            const MEASURE: &str = "measure yield, cost";
            (Body::Measured(self.list(|parser| parser.name(MEASURE))?), MEASURE)
        } else if is_keyword && self.accept(&["fit"]) {
            let data = self.sum()?;
            self.expect(&["=", "=="], FIT)?;
            (Body::Fit(data, self.sum()?), FIT)
        } else if self.accept(&["part"]) {
            const PART: &str = "part bowl = x^2";
            let name = self.name(PART)?;
            self.expect(&["="], PART)?;
            (Body::Part(name, self.sum()?, self.subdomain()?), PART)
        } else if self.accept(&["minimize", "minimise"]) || (!calls_a_function && self.accept(&["min"])) {
            (self.objective(false)?, MINIMIZE)
        } else if self.accept(&["maximize", "maximise"]) || (!calls_a_function && self.accept(&["max"])) {
            (self.objective(true)?, MINIMIZE)
        } else if self.accept(&["subject"]) {
            self.expect(&["to"], SUBJECT_TO)?;
            (self.constraints()?, SUBJECT_TO)
        } else if self.accept(&["s.t."]) || (among_constraints && !self.at_misspelt_keyword()) {
            (self.constraints()?, SUBJECT_TO)
        } else {
            return Err(self.missing_keyword());
        };
        if self.at_end() { Ok(body) } else { Err(self.unexpected("the end of the line", example)) }
    }

    fn subdomain(&mut self) -> Result<Option<Expression>> {
        const EXAMPLE: &str = "part kink = abs(x) nondifferentiable where abs(x) < 0.01";
        if !self.accept(&["nondifferentiable"]) {
            return Ok(None);
        }
        self.expect(&["where"], EXAMPLE)?;
        self.expression().map(Some)
    }

    fn at_misspelt_keyword(&self) -> bool {
        matches!((&self.peek().kind, &self.ahead(1).kind), (Kind::Name(_), Kind::Name(_)))
    }

    fn missing_keyword(&self) -> Error {
        let first = self.peek();
        if self.at_name_before(&["in"]) {
            first.place.fault(format!("a variable needs var; write var {first} in ..."))
        } else if self.at_name_before(&["="]) {
            first.place.fault(format!("a named value needs let; write let {first} = ..."))
        } else if let Some(near) = KEYWORDS.iter().find(|keyword| is_near(keyword, &first.to_string())) {
            first.place.fault(format!("unknown keyword \"{first}\"; did you mean \"{near}\"?"))
        } else if self.rest().iter().any(|token| token.is(&["<=", ">=", "<", ">", "=="])) {
            first.place.fault("a constraint starts with subject to; a variable's range goes above its first use, as in var x in [0, 1]")
        } else {
            first.place.fault("start the line with var, let, minimize, maximize, subject to or fit, or with # for a comment; data go between a line table and a line end")
        }
    }

    fn objective(&mut self, maximize: bool) -> Result<Body> {
        self.accept(&[":", "="]);
        let name = self.label(&["=", ":"])?;
        let value = self.sum()?;
        match self.peek() {
            next if next.is(&["="]) => {
                refuse_at!(value.place, "an objective's name is one word, as in: {MINIMIZE}")
            }
            next if next.is(RELATIONS) => {
                refuse_at!(
                    next.place,
                    "an objective compares nothing; put this on a line that starts with subject to"
                )
            }
            _ => Ok(Body::Objective { name, maximize, value }),
        }
    }

    fn label(&mut self, separators: &[&str]) -> Result<Option<Name>> {
        if !self.at_name_before(separators) {
            return Ok(None);
        }
        let name = self.name("")?;
        self.advance();
        Ok(Some(name))
    }

    fn constraints(&mut self) -> Result<Body> {
        self.accept(&[":"]);
        let mut constraints = Vec::new();
        while !self.at_end() {
            let (name, tokens, chain) = (self.label(&[":"])?, self.rest(), self.constraint()?);
            let typed = tokens[..tokens.len() - self.rest().len()].iter();
            let typed: String =
                typed.map(|token| format!("{}{token}", if token.after_space { " " } else { "" })).collect();
            let tolerance = if self.accept(&["within"]) { Some(self.sum()?) } else { None };
            constraints.push(Requirement { name, chain, tolerance, wording: excerpt(typed.trim()) });
            if self.at_decimal_comma() {
                refuse_at!(self.peek().place, "{DECIMAL_COMMA}");
            }
            if !self.accept(&[",", "and"]) || self.peek().is(&["for"]) {
                break;
            }
        }
        if self.peek().is(&["or"]) {
            refuse_at!(
                self.peek().place,
                "constraints cannot be joined by or; write min(a, b) <= 0 for a <= 0 or b <= 0"
            );
        }
        let example = "subject to x[i] <= x[i + 1] for i = 1..9";
        Ok(Body::Constraints { constraints, counters: self.for_clauses(example)? })
    }

    fn constraint(&mut self) -> Result<Chain> {
        let chain = self.comparison()?;
        if chain.rest.is_empty() && self.at_decimal_comma() {
            refuse_at!(self.peek().place, "{DECIMAL_COMMA}");
        }
        let fix = match &chain.first.form {
            _ if !chain.rest.is_empty() => return Ok(chain),
            Form::Call(name, _) if name.text.to_lowercase().replace('_', "").starts_with("alldiff") => {
                ALL_DIFFERENT
            }
            _ if self.peek().is(&[","]) => "give each value its own limit, as in x >= 0, y >= 0",
            _ => "add <= 0 if it must not be positive",
        };
        refuse_at!(chain.first.place, "a constraint needs <=, >= or ==; {fix}")
    }
}
