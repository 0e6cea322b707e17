//! Text to tokens.

use std::fmt;

use super::place::{Place, refuse_at};
use super::{characters, hints};
use crate::error::{Result, refuse};
use crate::math::exact_text;

const LONGEST_TEXT: usize = 100_000;
pub const LONGEST_NAME: usize = 60;
/// What stands before a function's name in Python and JavaScript, and is passed over.
const MODULES: &[&str] = &["np.", "numpy.", "math.", "linalg.", "scipy.", "special."];

/// Each spelling with the sign that it means; longer ones come first.
#[rustfmt::skip]
const SIGNS: &[(&str, &str)] = &[
    ("...", ".."), ("..", ".."), ("**", "^"), (":=", "="), ("&&", "and"), ("||", "or"),
    (".*", "*"), ("./", "/"), (".^", "^"), ("~=", "!="), ("<>", "!="),
    ("<=", "<="), ("=<", "<="), (">=", ">="), ("=>", ">="), ("==", "=="), ("!=", "!="),
    ("<", "<"), (">", ">"), ("=", "="), ("+", "+"), ("-", "-"), ("*", "*"), ("/", "/"), ("^", "^"),
    ("(", "("), (")", ")"), ("[", "["), ("]", "]"), ("{", "{"), ("}", "}"), (",", ","), (":", ":"), (";", ";"),
];

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Number(f64),
    Name(String),
    /// The name of a choice, in quotes.
    Quoted(String),
    Sign(&'static str),
    LineEnd,
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: Kind,
    pub place: Place,
    pub after_space: bool,
}

impl Token {
    /// Whether it is one of these signs or, in any letter case, words.
    pub fn is(&self, texts: &[&str]) -> bool {
        match &self.kind {
            Kind::Sign(sign) => texts.contains(sign),
            Kind::Name(name) => texts.iter().any(|text| name.eq_ignore_ascii_case(text)),
            Kind::Number(_) | Kind::Quoted(_) | Kind::LineEnd => false,
        }
    }
}

impl fmt::Display for Token {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            Kind::Number(number) => formatter.write_str(&exact_text(*number)),
            Kind::Name(name) | Kind::Quoted(name) => formatter.write_str(name),
            Kind::Sign(sign) => formatter.write_str(sign),
            Kind::LineEnd => formatter.write_str("the end of the line"),
        }
    }
}

pub fn scan(text: &str) -> Result<Vec<Token>> {
    if text.chars().nth(LONGEST_TEXT).is_some() {
        refuse!(
            "the text is longer than the limit of {LONGEST_TEXT} characters; use vectors and sum(), and put data in a table"
        );
    }
    let (plain, places): (Vec<char>, Vec<Place>) =
        characters::plain(&format!("{text}\n\n")).into_iter().unzip();
    let mut tokens: Vec<Token> = Vec::new();
    let mut start = 0;
    while let Some(&place) = places.get(start) {
        let after_space = start == 0 || plain[start - 1].is_whitespace();
        let last = tokens.last().filter(|last| last.kind != Kind::LineEnd);
        let (kind, length) = match &plain[start..] {
            rest @ ['%', ..] if last.is_none() => (None, run_length(rest, |next| next != '\n')),
            ['\'', ..]
                if !after_space
                    && last.is_some_and(|last| !last.is(&["{", "(", "[", ",", "==", "!=", "="])) =>
            {
                refuse_at!(place, "vectors need no transposing; write dot(a, b) for a' * b")
            }
            rest => match continuation(rest).filter(|_| after_space) {
                Some(length) => (None, length),
                None => next_token(rest, place)?,
            },
        };
        tokens.extend(kind.map(|kind| Token { kind, place, after_space }));
        start += length;
    }
    Ok(tokens)
}

/// The length of MATLAB's `...` or Python's `\` with the line end that it takes away.
fn continuation(rest: &[char]) -> Option<usize> {
    let mark = match rest {
        ['.', '.', '.', ..] => 3,
        ['\\', ..] => 1,
        _ => return None,
    };
    let end = mark + run_length(&rest[mark..], |next| next == ' ');
    (rest[end] == '\n' && end + 1 < rest.len()).then_some(end + 1)
}

/// The token at the start of `rest`, if it is no space or comment, and its length.
fn next_token(rest: &[char], place: Place) -> Result<(Option<Kind>, usize)> {
    let starts_with =
        |text: &str| text.chars().eq(rest.iter().take(text.len()).map(char::to_ascii_lowercase));
    Ok(match rest {
        [' ', ..] => (None, 1),
        ['\n', ..] => (Some(Kind::LineEnd), 1),
        ['#', ..] => (None, run_length(rest, |next| next != '\n')),
        ['0'..='9', ..] | ['.', '0'..='9', ..] => number(rest, place)?,
        _ if starts_with("s.t.") => (Some(Kind::Sign("s.t.")), 4),
        [quote @ ('"' | '\''), inside @ ..] => {
            let length = run_length(inside, |next| next != *quote && next != '\n');
            if inside[length] != *quote || !(1..=LONGEST_NAME).contains(&length) {
                refuse_at!(
                    place,
                    "quotes hold the name of a choice, of 1 to {LONGEST_NAME} characters, as in {{\"mild steel\", alu}}"
                );
            }
            (Some(Kind::Quoted(inside[..length].iter().collect())), length + 2)
        }
        _ if let Some(module) =
            MODULES.iter().find(|module| starts_with(module) && rest[module.len()].is_alphabetic()) =>
        {
            (None, module.len())
        }
        [first, ..] if first.is_alphabetic() || *first == '_' => {
            let length = run_length(rest, |next| next.is_alphanumeric() || next == '_');
            if length > LONGEST_NAME {
                refuse_at!(place, "a name has at most {LONGEST_NAME} characters; shorten this one");
            }
            (Some(Kind::Name(rest[..length].iter().collect())), length)
        }
        _ if starts_with("//") => {
            refuse_at!(place, "a comment starts with #, and floor(a / b) divides whole numbers")
        }
        _ => match SIGNS.iter().find(|(spelling, _)| starts_with(spelling)) {
            Some((spelling, sign)) => (Some(Kind::Sign(sign)), spelling.len()),
            None => return Err(place.fault(hints::stray(rest[0]))),
        },
    })
}

fn run_length(characters: &[char], belongs: impl Fn(char) -> bool) -> usize {
    characters.iter().take_while(|&&character| belongs(character)).count()
}

fn number(rest: &[char], place: Place) -> Result<(Option<Kind>, usize)> {
    let is_digit = |at: &usize| matches!(rest[*at..], ['0'..='9', ..] | ['_', '0'..='9', ..]);
    let after_digits = |start: usize| start + (start..).take_while(is_digit).count();
    let mut length = after_digits(0);
    if matches!(rest[length..], ['.', next, ..] if next != '.') {
        length = after_digits(length + 1);
    }
    length = match rest[length..] {
        ['e' | 'E', '0'..='9', ..] => after_digits(length + 1),
        ['e' | 'E', '+' | '-', '0'..='9', ..] => after_digits(length + 2),
        _ => length,
    };
    let is_percentage = rest[length] == '%' && {
        let next = rest[length + 1..].iter().find(|&&next| next != ' ');
        !next.is_some_and(|&next| next.is_alphanumeric() || next == '(' || next == '.')
    };
    match rest[..length].iter().filter(|&&digit| digit != '_').collect::<String>().parse::<f64>() {
        Ok(number) if number.is_finite() && is_percentage => {
            Ok((Some(Kind::Number(number / 100.0)), length + 1))
        }
        Ok(number) if number.is_finite() => Ok((Some(Kind::Number(number)), length)),
        Ok(_) => refuse_at!(place, "this number is too large; the largest is about 1e308"),
        Err(_) => refuse_at!(place, "this is no number; write one as 1000, 0.5 or 1e-3"),
    }
}
