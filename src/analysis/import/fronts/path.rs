//! What the path of a front says about its algorithm, problem, run and checkpoint.

use std::ops::Range;

use crate::analysis::import::{Place, file_name, stem};
use crate::catalog::Entry;
use crate::problem::ProblemEntry;

#[derive(Clone, Copy, PartialEq)]
enum Key {
    Run,
    Evaluations,
    Generation,
    Objectives,
    Variables,
    Noise,
}

/// The words that say what the number beside them counts.
const KEYS: [(Key, &str); 6] = [
    (Key::Run, "run r seed s trial rep repetition fun exec execution"),
    (Key::Evaluations, "evaluations evaluation evals eval fes fe nfe e budget checkpoint ckpt cp at"),
    (Key::Generation, "generation gen g iteration iter it step t"),
    (Key::Objectives, "m obj objectives"),
    (Key::Variables, "d n dim var vars"),
    (Key::Noise, "noise sigma"),
];
/// Words that are no part of a name.
const FILLERS: &str = "front fronts pf pop population result results out output outputs data dat final last runs fun objs pareto approx set";
/// The most words and numbers in the name of a problem.
const LONGEST_NAME: usize = 5;

/// A run of letters or of digits.
struct Token<'a> {
    text: &'a str,
    /// Which folder's name it is in, or last, the file's.
    part: usize,
    span: Range<usize>,
    is_used: bool,
}

impl Token<'_> {
    fn number(&self) -> Option<u64> {
        self.text.parse().ok()
    }

    fn is_among(&self, words: &str) -> bool {
        words.split(' ').any(|word| word.eq_ignore_ascii_case(self.text))
    }
}

fn tokens<'a>(parts: &[&'a str]) -> Vec<Token<'a>> {
    let mut tokens: Vec<Token> = Vec::new();
    for (part, &name) in parts.iter().enumerate() {
        for (at, letter) in name.char_indices().filter(|(_, letter)| letter.is_alphanumeric()) {
            let end = at + letter.len_utf8();
            let is_digit = |c: char| c.is_ascii_digit();
            let continued = |last: &mut Token| {
                last.part == part
                    && last.span.end == at
                    && last.text.starts_with(is_digit) == is_digit(letter)
            };
            let start = tokens.pop_if(continued).map_or(at, |last| last.span.start);
            tokens.push(Token { text: &name[start..end], part, span: start..end, is_used: false });
        }
    }
    tokens
}

/// One spelling for `ZDT-1` and `zdt1`, but another for `uf1_0` than for `uf10`.
fn spelling(tokens: &[Token]) -> String {
    let word = |token: &Token| {
        token.number().map_or_else(|| token.text.to_lowercase(), |number| format!("{number}."))
    };
    tokens.iter().map(word).collect()
}

/// Finds the catalog's problems in paths.
pub struct PathReader {
    /// Each id with its spelling.
    problems: Vec<(&'static str, String)>,
}

/// What one path says by itself.
#[derive(Default)]
pub struct Parsed {
    pub place: Place,
    /// What is left of each part of the path; the algorithm's name is among these.
    pub names: Vec<String>,
}

impl PathReader {
    pub fn new() -> Self {
        let entry = |entry: &'static ProblemEntry| (entry.about.id, spelling(&tokens(&[entry.about.id])));
        Self { problems: ProblemEntry::all().map(entry).collect() }
    }

    /// The catalog's id for a name such as `ZDT_1`.
    pub fn id_of(&self, name: &str) -> Option<&'static str> {
        self.id_spelt(&tokens(&[name]))
    }

    fn id_spelt(&self, tokens: &[Token]) -> Option<&'static str> {
        let wanted = spelling(tokens);
        self.problems.iter().find(|(_, known)| *known == wanted).map(|&(id, _)| id)
    }

    /// The first `shared` folders are the same for every file, so their bare numbers count no runs.
    pub fn parse(&self, path: &str, shared: usize) -> Parsed {
        let mut parts = Vec::from_iter(path.split('/'));
        parts.pop();
        parts.push(stem(file_name(path)));
        let mut tokens = tokens(&parts);
        let problem = self.take_problem(&mut tokens);
        let mut place = Place::default();
        let mut sizes = [None; 2];
        for (key, text) in take_keyed(&mut tokens, &parts) {
            let number = text.parse().ok();
            match key {
                Key::Run => place.run = number,
                Key::Evaluations => place.evaluations = number,
                Key::Generation => place.generation = number,
                Key::Objectives => sizes[0] = number,
                Key::Variables => sizes[1] = number,
                Key::Noise => place.noise = text.parse().ok().map(crate::math::exact_text),
            }
        }
        let first_part = problem.map_or(0, |(_, part)| part).max(shared);
        take_bare_numbers(&mut tokens, first_part, &mut place);
        let settings = ["m", "n"]
            .iter()
            .zip(sizes)
            .filter_map(|(key, size): (_, Option<u64>)| Some(format!(",{key}:{}", size?)));
        place.problem = problem.map(|(id, _)| format!("{id}{}", String::from_iter(settings)));
        let leftover = |(part, name): (usize, &&str)| {
            let own = Vec::from_iter(tokens.iter().filter(|token| token.part == part));
            let stretches = own.split(|token| token.is_used || token.is_among(FILLERS));
            let texts = stretches.filter_map(|tokens| {
                // A plus or a bracket may end a name, as in IGD+.
                let (start, end) = (tokens.first()?.span.start, tokens.last()?.span.end);
                Some(&name[start..name.len() - name[end..].trim_start_matches(['+', '*', ')']).len()])
            });
            Vec::from_iter(texts).join(" ")
        };
        Parsed { place, names: parts.iter().enumerate().map(leftover).collect() }
    }

    /// The last problem that the path names, and the first part that names it.
    fn take_problem(&self, tokens: &mut [Token]) -> Option<(&'static str, usize)> {
        let mut found: Option<(&str, usize)> = None;
        let mut start = 0;
        while start < tokens.len() {
            let part = tokens[start].part;
            let ends = (start + 1..=tokens.len().min(start + LONGEST_NAME))
                .filter(|&end| tokens[end - 1].part == part);
            match ends.rev().find_map(|end| Some((end, self.id_spelt(&tokens[start..end])?))) {
                Some((end, id)) => {
                    tokens[start..end].iter_mut().for_each(|token| token.is_used = true);
                    found = found.filter(|&(known, _)| known == id).or(Some((id, part)));
                    start = end;
                }
                None => start += 1,
            }
        }
        found
    }
}

/// The numbers that have a key before them, as in `run_3`, or right behind them, as in `5000evals`.
fn take_keyed(tokens: &mut [Token], parts: &[&str]) -> Vec<(Key, String)> {
    let key_of = |token: &Token| KEYS.iter().find(|(_, words)| token.is_among(words)).map(|&(key, _)| key);
    let mut keyed = Vec::new();
    for index in 1..tokens.len() {
        let (first, second) = (&tokens[index - 1], &tokens[index]);
        if first.is_used || second.is_used || first.part != second.part {
            continue;
        }
        let touches = |index: usize| {
            tokens.get(index).is_some_and(|next| {
                (tokens[index - 1].part, tokens[index - 1].span.end) == (next.part, next.span.start)
            })
        };
        // The D of MOEA-D_3 is no key, and neither is the r of 1r2.
        let (key, number) = match (key_of(first), key_of(second)) {
            (Some(key), _) if second.number().is_some() && (first.text.len() > 1 || touches(index)) => {
                (key, second)
            }
            (_, Some(key)) if first.number().is_some() && touches(index) && !touches(index + 1) => {
                (key, first)
            }
            _ => continue,
        };
        let (part, start) = (number.part, number.span.start);
        let rest = &parts[part][start..];
        let is_numeral = |c: char| c.is_ascii_digit() || (c == '.' && key == Key::Noise);
        let digits = rest[..rest.find(|c| !is_numeral(c)).unwrap_or(rest.len())].trim_end_matches('.');
        let has_k = tokens.get(index + 1).is_some_and(|next| next.is_among("k")) && touches(index + 1);
        keyed.push((key, format!("{digits}{}", if has_k { "000" } else { "" })));
        let end = (start + digits.len() + usize::from(has_k)).max(second.span.end);
        for token in
            tokens[index - 1..].iter_mut().take_while(|token| token.part == part && token.span.end <= end)
        {
            token.is_used = true;
        }
    }
    keyed
}

/// Of the numbers that are no part of a word, the first is the run and the next its evaluations.
fn take_bare_numbers(tokens: &mut [Token], first_part: usize, place: &mut Place) {
    let last_part = tokens.last().map_or(0, |token| token.part);
    // The 2 of NSGA-2_zdt1_5 comes before the problem.
    let after = tokens.iter().position(|token| token.is_used && token.part == first_part);
    let is_bare = |&index: &usize| {
        let token = &tokens[index];
        let is_word = |other: &Token| !other.is_used && !other.is_among(FILLERS) && other.part == token.part;
        let before = index.checked_sub(1).map(|before| &tokens[before]).filter(|before| is_word(before));
        let joins_next =
            tokens.get(index + 1).is_some_and(|next| is_word(next) && next.span.start == token.span.end);
        let ends_name = before.is_some_and(|word| {
            word.number().is_none()
                && (word.span.end == token.span.start
                    || token.part < last_part
                    || after.is_some_and(|after| index < after))
        });
        token.number().is_some()
            && !token.is_used
            && token.part >= first_part.min(last_part)
            && !joins_next
            && !ends_name
    };
    for index in Vec::from_iter((0..tokens.len()).filter(is_bare)) {
        let slot = match place {
            Place { run: run @ None, .. } => run,
            Place { evaluations: evaluations @ None, generation: None, .. } => evaluations,
            _ => continue,
        };
        (*slot, tokens[index].is_used) = (tokens[index].number(), true);
    }
}
