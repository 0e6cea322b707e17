//! Numbers pasted between brackets with blanks, line ends or semicolons between them, given their commas.

use super::layout::{DECIMAL_COMMA, joins_numbers};
use super::lexer::{Kind, Token};
use super::place::refuse_at;
use crate::error::Result;

/// A number with its sign, if it has one.
type Cell<'a> = &'a [Token];

pub const SUBTRACTION_WARNING: &str = "A list such as [1.2 -1.5] is read as two numbers, where version 0.1 subtracted them. Write commas, or spaces around the minus.";

pub struct WithCommas {
    pub tokens: Vec<Token>,
    /// Whether version 0.1 read these lists as arithmetic. It refused any other list that lacks commas.
    pub were_subtractions: bool,
}

pub fn with_commas(tokens: &[Token]) -> Result<WithCommas> {
    let mut were_subtractions = None;
    let mut mended: Vec<Token> = Vec::with_capacity(tokens.len());
    let mut rest = tokens;
    while let Some((token, after)) = rest.split_first() {
        let is_index =
            mended.last().is_some_and(|last| matches!(last.kind, Kind::Name(_)) && !last.is(&["in"]))
                || (mended.last().is_some_and(|last| last.is(&["]"])) && !token.after_space);
        let is_range = token.is(&["["]) && mended.last().is_some_and(|last| last.is(&["in"]));
        mended.push(token.clone());
        rest = after;
        if token.is(&["[", "{"]) && !is_index {
            let is_plain = |next: &&Token| {
                matches!(next.kind, Kind::Number(_) | Kind::LineEnd) || next.is(&["+", "-", ",", ";"])
            };
            let (inside, after) = rest.split_at(rest.iter().take_while(is_plain).count());
            if after.first().is_some_and(|closer| closer.is(&["]", "}"]))
                && let Some(rows) = rows(inside, is_range)?
            {
                write(&rows, token, inside.iter().any(|mark| mark.is(&[";"])), &mut mended)?;
                *were_subtractions.get_or_insert(true) &= !is_range && is_arithmetic(inside);
                rest = after;
            }
        }
    }
    Ok(WithCommas { tokens: mended, were_subtractions: were_subtractions == Some(true) })
}

/// Whether a comma or a sign stands between every two numbers, and no semicolon.
fn is_arithmetic(inside: &[Token]) -> bool {
    let marks = Vec::from_iter(inside.iter().filter(|token| token.kind != Kind::LineEnd));
    !marks.iter().any(|mark| mark.is(&[";"]))
        && !marks.windows(2).any(|pair| pair.iter().all(|mark| matches!(mark.kind, Kind::Number(_))))
}

/// `None` for an ordinary list, and for arithmetic such as `[5 - 3]`.
fn rows(inside: &[Token], is_range: bool) -> Result<Option<Vec<Vec<Cell<'_>>>>> {
    let mut rows: Vec<Vec<Cell>> = Vec::new();
    let (mut gap_start, mut next) = (0, 0);
    let (mut blanks, mut commas, mut tight_comma) = (false, 0, None);
    while let Some(token) = inside.get(next) {
        let length = match (&token.kind, inside.get(next + 1)) {
            (Kind::Number(_), _) => 1,
            (Kind::Sign("+" | "-"), Some(Token { kind: Kind::Number(_), after_space: false, .. })) => 2,
            (Kind::Sign("+" | "-"), _) => return Ok(None),
            _ => {
                next += 1;
                continue;
            }
        };
        let (gap, cell) = (&inside[gap_start..next], &inside[next..next + length]);
        let has_comma = gap.iter().any(|mark| mark.is(&[","]));
        match rows.last_mut() {
            Some(_) if gap.iter().filter(|mark| mark.is(&[","])).count() > 1 => return Ok(None),
            Some(_) if gap.is_empty() && !token.after_space => return Ok(None),
            Some(row) if gap.is_empty() || has_comma => {
                blanks |= gap.is_empty();
                commas += usize::from(has_comma);
                if has_comma && joins_numbers(&inside[gap_start - 1..]) {
                    tight_comma.get_or_insert(gap[0].place);
                }
                row.push(cell);
            }
            _ => rows.push(vec![cell]),
        }
        next += length;
        gap_start = next;
    }
    // A column of decimal commas looks like a matrix with two columns.
    let might_be_decimal = blanks || (rows.len() > 1 && rows.iter().all(|row| row.len() <= 2));
    match tight_comma {
        Some(place) if might_be_decimal => {
            refuse_at!(place, "{DECIMAL_COMMA}, or a space after a comma between two numbers")
        }
        // A range has only two bounds, so `[0, 5 -1]` holds a subtraction.
        _ => Ok((rows.len() > 1 || (blanks && (commas == 0 || !is_range))).then_some(rows)),
    }
}

/// Rows of one length are a matrix. Otherwise the lines are only wrapped.
fn write(rows: &[Vec<Cell>], opener: &Token, has_semicolons: bool, tokens: &mut Vec<Token>) -> Result<()> {
    let sign = |sign| Token { kind: Kind::Sign(sign), place: opener.place, after_space: true };
    let width = rows[0].len();
    let odd_row = rows.iter().find(|row| row.len() != width);
    if let Some(row) = odd_row.filter(|_| has_semicolons) {
        refuse_at!(row[0][0].place, "this row has {} numbers, and the first has {width}", row.len());
    }
    let is_matrix = odd_row.is_none() && width > 1 && rows.len() > 1 && opener.is(&["["]);
    for row in rows {
        tokens.extend(is_matrix.then(|| sign("[")));
        for cell in row {
            tokens.extend_from_slice(cell);
            tokens.push(sign(","));
        }
        if is_matrix {
            tokens.pop();
            tokens.extend([sign("]"), sign(",")]);
        }
    }
    tokens.pop();
    Ok(())
}
