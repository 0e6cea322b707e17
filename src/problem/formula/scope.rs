//! The names that a formula has defined so far, its loops, and the limit on its size.

use std::collections::{BTreeMap, BTreeSet};
use std::f64::consts::{E, PI};
use std::rc::Rc;

use super::choices::Choices;
use super::expression::{Counter, Expression};
use super::graph::{Graph, Slot};
use super::hints;
use super::operation::Function;
use super::parser::Name;
use super::place::{Place, refuse_at};
use super::statement::Statement;
use super::table::Tables;
use super::value::{Array, Value, indices_at};
use crate::error::{Error, Result, listed};
use crate::math::exact_text;

/// Values, operators and turns of loops, once every loop is unrolled. It bounds the time to compile
/// and to evaluate.
const MOST_OPERATIONS: usize = 500_000;
/// Each row of a table allows this many more.
const OPERATIONS_PER_ROW: usize = 100;
const LONGEST_LOOP: f64 = 100_000.0;

/// What a loop does with the values of its counters.
pub type Turn<'t, 'a> = &'t mut dyn FnMut(&mut Scope<'a>, &[f64]) -> Result<()>;

pub struct Scope<'a> {
    pub graph: Graph,
    pub choices: Choices<'a>,
    /// The vectors of known numbers that were used whole, one of which a fit is drawn against.
    pub used_data: BTreeMap<&'a str, Rc<Array>>,
    /// A fit is about one row at a time, so `min` and `max` work element by element in it.
    pub in_fit: bool,
    /// About calls that mean something else in other languages.
    pub warnings: BTreeSet<&'static str>,
    /// The line of every definition in the text, for names that are used too early.
    defined_below: BTreeMap<&'a str, usize>,
    names: BTreeMap<&'a str, (Value, Place)>,
    pub tables: &'a Tables,
    operations: usize,
}

impl<'a> Scope<'a> {
    /// The tables' columns are defined first, wherever they stand.
    pub fn new(statements: &'a [Statement], tables: &'a Tables) -> Result<Self> {
        let mut defined_below = BTreeMap::new();
        let names = statements.iter().flat_map(Statement::names);
        defined_below.extend(names.map(|name| (name.text.as_str(), name.place.line)));
        let mut scope = Self {
            graph: Graph::default(),
            choices: Choices::default(),
            used_data: BTreeMap::new(),
            in_fit: false,
            warnings: BTreeSet::new(),
            defined_below,
            names: BTreeMap::new(),
            tables,
            operations: 0,
        };
        for column in &tables.columns {
            if let Ok(numbers) = &column.numbers {
                let value = scope.vector_of(numbers);
                scope.define(&column.name, value)?;
            }
        }
        Ok(scope)
    }

    pub fn vector_of(&mut self, numbers: &[f64]) -> Value {
        let slots = numbers.iter().map(|&number| self.graph.constant(number)).collect();
        Value::new(vec![numbers.len()], slots, &self.graph)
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

    /// Gives a defined name another value.
    pub fn redefine(&mut self, name: &str, value: Value) {
        self.names.get_mut(name).into_iter().for_each(|(old, _)| *old = value.clone());
    }

    /// Whether the text defines this name, above or below.
    pub fn is_users(&self, name: &str) -> bool {
        self.names.contains_key(name) || self.defined_below.contains_key(name)
    }

    pub fn spend(&mut self, operations: usize, place: Place) -> Result<()> {
        let most = MOST_OPERATIONS + OPERATIONS_PER_ROW * self.tables.rows;
        self.operations = self.operations.saturating_add(operations);
        if self.operations > most {
            refuse_at!(
                place,
                "with its loops unrolled, the formula passes the limit of {most} operations; shorten a loop, or name a repeated value with let"
            );
        }
        Ok(())
    }

    /// The value of an expression that may not depend on a variable. `what` it is goes into messages.
    pub fn number(&mut self, expression: &'a Expression, what: &str) -> Result<f64> {
        let slot = self.single(expression)?;
        self.finite(slot, expression.place, what)
    }

    pub fn finite(&self, slot: Slot, place: Place, what: &str) -> Result<f64> {
        match self.graph.known(slot) {
            Some(number) if number.is_finite() => Ok(number),
            Some(number) => refuse_at!(place, "{what} must be a finite number, not {}", exact_text(number)),
            None => {
                refuse_at!(
                    place,
                    "{what} cannot depend on a variable; use a fixed number, and add a constraint"
                )
            }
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

    /// The whole numbers from `first` to `last`.
    pub fn span(&mut self, first: &'a Expression, last: &'a Expression) -> Result<Vec<f64>> {
        let start = self.whole_number(first, "the start of a loop")?;
        let turns = self.whole_number(last, "the end of a loop")? - start + 1.0;
        if turns > LONGEST_LOOP {
            refuse_at!(
                last.place,
                "this loop has {} turns, and the limit is {LONGEST_LOOP}",
                exact_text(turns)
            );
        }
        if turns < 0.0 {
            refuse_at!(first.place, "this loop runs backward; put the smaller number first");
        }
        Ok((0..turns as u32).map(|offset| start + f64::from(offset)).collect())
    }

    /// Calls `turn` with the counters at each combination of their values, the last counter running fastest.
    pub fn repeat(&mut self, counters: &'a [Counter], outer: &[f64], turn: Turn<'_, 'a>) -> Result<()> {
        let Some((counter, inner)) = counters.split_first() else { return turn(self, outer) };
        let (counts, elements) = match &counter.last {
            Some(last) => (self.span(&counter.first, last)?, None),
            None => match self.lower(&counter.first)? {
                Value::Single(_) => {
                    refuse_at!(
                        counter.first.place,
                        "a loop needs a range, as in {} = 1..n",
                        counter.name.text
                    )
                }
                array => ((1..=array.slots().len()).map(|count| count as f64).collect(), Some(array)),
            },
        };
        let mut all = [outer, &[0.0]].concat();
        for (position, count) in counts.into_iter().enumerate() {
            self.spend(1, counter.name.place)?;
            let slot =
                elements.as_ref().map_or_else(|| self.graph.constant(count), |array| array.at(position));
            self.define(&counter.name, Value::Single(slot))?;
            all[outer.len()] = count;
            let turned = self.repeat(inner, &all, turn);
            self.names.remove(counter.name.text.as_str());
            turned?;
        }
        Ok(())
    }

    /// The vector or matrix whose indices are the counters.
    pub fn tabulate(
        &mut self,
        counters: &'a [Counter],
        element: &mut dyn FnMut(&mut Self, &[f64]) -> Result<Slot>,
    ) -> Result<Value> {
        let (mut slots, mut seen) = (Vec::new(), Vec::new());
        self.repeat(counters, &[], &mut |scope, indices| {
            seen.push(indices.to_vec());
            element(scope, indices).map(|slot| slots.push(slot))
        })?;
        let shape: Vec<usize> =
            seen.last().map_or(vec![0], |last| last.iter().map(|&index| (index as usize).max(1)).collect());
        if (0..seen.len()).any(|position| seen[position] != indices_at(position, &shape)) {
            refuse_at!(
                counters[0].first.place,
                "a vector is indexed from 1, and a matrix has rows of one length; write {} = 1..n",
                counters[0].name.text
            );
        }
        Ok(Value::new(shape, slots, &self.graph))
    }

    pub fn look_up(&mut self, name: &Name) -> Result<Value> {
        let text = name.text.as_str();
        if let Some((value, _)) = self.names.get(text) {
            return Ok(value.clone());
        }
        let column = self.tables.columns.iter().find(|column| column.name.text == text);
        match (self.choices.label(text), column.and_then(|column| column.numbers.as_ref().err())) {
            // A later `let e = ...` means the user's own e, not Euler's.
            _ if self.defined_below.contains_key(text) => Err(self.unknown(name)),
            (Some(label), _) => Ok(Value::Single(label)),
            (_, Some(fault)) => Err(fault.clone()),
            _ if is_constant(text) => {
                Ok(Value::Single(self.graph.constant(if text == "e" { E } else { PI })))
            }
            _ => Err(self.unknown(name)),
        }
    }

    fn unknown(&self, Name { text, place }: &Name) -> Error {
        let stem = text.trim_end_matches(|last: char| last.is_ascii_digit());
        let vector = stem.trim_end_matches('_');
        let is_known = |name: &str| self.names.contains_key(name);
        let mut factors = text.char_indices().map(|(at, _)| text.split_at(at));
        let mut known = self.names.keys().copied().chain(self.choices.labels()).chain(["pi"]);
        place.fault(if let Some(line) = self.defined_below.get(text.as_str()) {
            format!("{text} is used before line {line} defines it; move that definition above this line")
        } else if stem != text && matches!(self.names.get(vector), Some((Value::Array(_), _))) {
            format!("{vector} is a vector; write {vector}[{}]", &text[stem.len()..])
        } else if ["inf", "infinity", "none"].contains(&text.to_lowercase().as_str()) {
            hints::FINITE_RANGE.into()
        } else if text == "end" {
            "the last element is x[len(x)]".into()
        } else if let Some((a, b)) = factors.find(|(a, b)| is_known(a) && is_known(b)) {
            format!("unknown name \"{text}\"; to multiply, write {a} * {b}")
        } else if Function::find(text).is_some() {
            format!("a function needs brackets; write {text}(x), or define {text} above")
        } else if let Some(near) = known.find(|known| hints::is_near(known, text)) {
            format!("unknown name \"{text}\"; did you mean {near}?")
        } else if self.in_fit && self.tables.columns.is_empty() {
            format!("unknown name \"{text}\"; declare it with var, or put data between a line table and a line end, under a row of names")
        } else {
            let columns = match listed(self.tables.columns.iter().map(|column| &column.name.text)) {
                names if names.is_empty() => names,
                names => format!("; the table has {names}"),
            };
            format!("unknown name \"{text}\"; define it above, as in var {text} in [0, 1] or let {text} = 1{columns}")
        })
    }

    pub fn function(&self, Name { text, place }: &Name) -> Result<Function> {
        Function::find(text).ok_or_else(|| {
            place.fault(match self.names.get(text.as_str()) {
                Some((Value::Array(_), _)) => format!("an element takes square brackets; write {text}[...]"),
                None if text != "pi" => hints::unknown_function(text),
                _ => format!("{text} is no function; to multiply, write {text} * (...)"),
            })
        })
    }
}

pub fn is_constant(name: &str) -> bool {
    matches!(name, "pi" | "Pi" | "PI" | "π" | "e")
}
