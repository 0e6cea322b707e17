//! A user's own account of a folder's paths, such as `{algorithm}/{problem}/run{run}.csv`.

use crate::analysis::import::Place;
use crate::error::{Error, Result, refuse};

const FIELDS: [&str; 8] = ["algorithm", "problem", "noise", "run", "evaluations", "generation", "m", "n"];
const FIRST_NUMBER_FIELD: usize = 3;
const MOST_PIECES: usize = 30;
const LONGEST_PATH: usize = 500;

enum Piece<'a> {
    Text(&'a str),
    /// An index into `FIELDS`, or none for `*`.
    Field(Option<usize>),
}

pub struct Pattern<'a>(Vec<Piece<'a>>);

type Captures<'p> = [Option<&'p str>; FIELDS.len()];

impl<'a> Pattern<'a> {
    pub fn parse(mut text: &'a str) -> Result<Self> {
        let mut pieces = Vec::new();
        while let Some(start) = text.find(['{', '*']) {
            pieces.push(Piece::Text(&text[..start]));
            let (field, rest) = match text[start + 1..].split_once('}') {
                _ if text[start..].starts_with('*') => (None, &text[start + 1..]),
                Some((name, rest)) => match FIELDS.iter().position(|field| *field == name) {
                    Some(field) => (Some(field), rest),
                    None => return Err(Error::unknown("field of the pattern", name, FIELDS)),
                },
                None => refuse!("a brace in the pattern is never closed"),
            };
            pieces.push(Piece::Field(field));
            text = rest;
        }
        pieces.push(Piece::Text(text));
        if pieces.len() > MOST_PIECES {
            refuse!("the pattern has more than the limit of {} fields", MOST_PIECES / 2 - 1);
        }
        Ok(Self(pieces))
    }

    /// The pattern must fit the end of the path, from the start of a folder's or the file's name.
    pub fn place(&self, path: &str) -> Option<Place> {
        let starts = path.rmatch_indices('/').map(|(slash, _)| slash + 1).chain([0]);
        let captures = starts.filter(|start| path.len() - start <= LONGEST_PATH).find_map(|start| {
            let (mut captures, mut failed) =
                (Captures::default(), vec![[false; MOST_PIECES]; path.len() - start + 1]);
            fits(&self.0, &path[start..], &mut captures, &mut failed).then_some(captures)
        })?;
        let [algorithm, problem, noise, run, evaluations, generation, m, n] = captures;
        let sizes =
            [("m", m), ("n", n)].into_iter().filter_map(|(key, size)| Some(format!(",{key}:{}", size?)));
        Some(Place {
            algorithm: algorithm.map(Into::into),
            problem: problem.map(|name| format!("{name}{}", String::from_iter(sizes))),
            noise: noise.map(|text| text.parse().map_or(text.into(), crate::math::exact_text)),
            run: run.and_then(|text| text.parse().ok()),
            evaluations: evaluations.and_then(|text| text.parse().ok()),
            generation: generation.and_then(|text| text.parse().ok()),
        })
    }
}

/// A field takes as little as it can. `failed` notes the dead ends, so that none is tried twice.
fn fits<'p>(
    pieces: &[Piece],
    text: &'p str,
    captures: &mut Captures<'p>,
    failed: &mut [[bool; MOST_PIECES]],
) -> bool {
    let Some((piece, later)) = pieces.split_first() else { return text.is_empty() };
    if std::mem::replace(&mut failed[text.len()][later.len()], true) {
        return false;
    }
    let field = match piece {
        Piece::Text(own) => {
            return text.strip_prefix(own).is_some_and(|rest| fits(later, rest, captures, failed));
        }
        Piece::Field(field) => *field,
    };
    let takes = |c: char| if field >= Some(FIRST_NUMBER_FIELD) { c.is_ascii_digit() } else { c != '/' };
    let ends = text.char_indices().take_while(|&(_, c)| takes(c)).map(|(at, c)| at + c.len_utf8());
    field.is_none().then_some(0).into_iter().chain(ends).any(|end| {
        field.inspect(|&field| captures[field] = Some(&text[..end]));
        fits(later, &text[end..], captures, failed)
    })
}
