//! Typed parameters with a range, a default and help.

use std::fmt;

use super::Settings;
use crate::error::{Error, Result, excerpt, refuse};
use crate::math::exact_text;

const LONGEST_TEXT: usize = 200;

#[derive(Clone, Copy)]
pub struct Parameter {
    pub key: &'static str,
    /// The label in a form.
    pub name: &'static str,
    pub help: &'static str,
    pub kind: Kind,
    pub fallback: Fallback,
    /// Whether `key1`, `key2` and so on set it for one objective.
    pub per_objective: bool,
}

#[derive(Clone, Copy)]
pub enum Kind {
    Integer { min: f64, max: f64 },
    Real { min: f64, max: f64 },
    Switch,
    Choice(&'static [&'static str]),
    Text,
}

/// What an omitted parameter is. Defaults are part of the link format and never change.
#[derive(Clone, Copy)]
pub enum Fallback {
    Number(f64),
    Switch(bool),
    Word(&'static str),
    /// A rule in words and as code. It may read fixed defaults and earlier rules.
    Rule(&'static str, fn(&Settings, Sizes) -> f64),
    /// No value; the words say what happens then.
    Absent(&'static str),
}

/// The size of the task, for the default rules of algorithms. Zero while a problem is resolved.
#[derive(Clone, Copy, Default)]
pub struct Sizes {
    pub variables: usize,
    pub objectives: usize,
}

#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum Value {
    Number(f64),
    Switch(bool),
    Text(String),
}

impl Fallback {
    /// The default, unless it is absent or follows a rule.
    pub fn fixed(self) -> Option<Value> {
        match self {
            Self::Number(number) => Some(Value::Number(number)),
            Self::Switch(on) => Some(Value::Switch(on)),
            Self::Word(word) => Some(Value::Text(word.into())),
            Self::Rule(..) | Self::Absent(_) => None,
        }
    }
}

impl Parameter {
    const fn new(key: &'static str, name: &'static str, kind: Kind, fallback: Fallback) -> Self {
        Self { key, name, help: "", kind, fallback, per_objective: false }
    }

    pub const fn integer(key: &'static str, name: &'static str, min: u64, max: u64, default: u64) -> Self {
        Self::new(
            key,
            name,
            Kind::Integer { min: min as f64, max: max as f64 },
            Fallback::Number(default as f64),
        )
    }

    pub const fn real(key: &'static str, name: &'static str, min: f64, max: f64, default: f64) -> Self {
        Self::new(key, name, Kind::Real { min, max }, Fallback::Number(default))
    }

    pub const fn switch(key: &'static str, name: &'static str, default: bool) -> Self {
        Self::new(key, name, Kind::Switch, Fallback::Switch(default))
    }

    /// The first option is the default.
    pub const fn choice(key: &'static str, name: &'static str, options: &'static [&'static str]) -> Self {
        Self::new(key, name, Kind::Choice(options), Fallback::Word(options[0]))
    }

    pub const fn text(key: &'static str, name: &'static str) -> Self {
        Self::new(key, name, Kind::Text, Fallback::Absent("none"))
    }

    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    /// The same parameter with another numeric default.
    pub const fn default(self, number: f64) -> Self {
        Self { fallback: Fallback::Number(number), ..self }
    }

    /// Replaces the default by a rule, whose result is held within the range.
    pub const fn rule(self, words: &'static str, rule: fn(&Settings, Sizes) -> f64) -> Self {
        Self { fallback: Fallback::Rule(words, rule), ..self }
    }

    /// Leaves the parameter without a value unless one is given.
    pub const fn optional(self, otherwise: &'static str) -> Self {
        Self { fallback: Fallback::Absent(otherwise), ..self }
    }

    pub const fn per_objective(self) -> Self {
        Self { per_objective: true, ..self }
    }

    pub fn parse(&self, text: &str) -> Result<Value> {
        let (key, shown) = (self.key, excerpt(text));
        match self.kind {
            Kind::Integer { min, max } | Kind::Real { min, max } => {
                let whole = matches!(self.kind, Kind::Integer { .. });
                match text.parse::<f64>() {
                    Ok(number) if (min..=max).contains(&number) && (!whole || number.fract() == 0.0) => {
                        Ok(Value::Number(number + 0.0))
                    }
                    _ => {
                        let noun = if whole { "a whole number" } else { "a number" };
                        refuse!(
                            "{key} must be {noun} from {} to {}, not \"{shown}\"",
                            exact_text(min),
                            exact_text(max)
                        )
                    }
                }
            }
            Kind::Switch => match text.to_ascii_lowercase().as_str() {
                "on" | "true" | "yes" | "1" => Ok(Value::Switch(true)),
                "off" | "false" | "no" | "0" => Ok(Value::Switch(false)),
                _ => refuse!("{key} must be on or off, not \"{shown}\""),
            },
            Kind::Choice(options) => options
                .iter()
                .find(|option| option.eq_ignore_ascii_case(text))
                .map(|option| Value::Text((*option).into()))
                .ok_or_else(|| {
                    Error::new(format!("{key} must be one of {}, not \"{shown}\"", options.join(", ")))
                }),
            Kind::Text if text.chars().count() > LONGEST_TEXT => {
                refuse!("{key} is longer than {LONGEST_TEXT} characters")
            }
            Kind::Text => Ok(Value::Text(text.into())),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => formatter.write_str(&exact_text(*number)),
            Self::Switch(on) => formatter.write_str(if *on { "on" } else { "off" }),
            Self::Text(text) => formatter.write_str(text),
        }
    }
}

impl From<&Value> for serde_json::Value {
    fn from(value: &Value) -> Self {
        match value {
            Value::Number(number) if number.fract() == 0.0 && number.abs() < 9.1e15 => {
                (*number as i64).into()
            }
            Value::Number(number) => (*number).into(),
            Value::Switch(on) => (*on).into(),
            Value::Text(text) => text.as_str().into(),
        }
    }
}
