//! A row's results as the tab's memory keeps them: a line with the bits of each score, and then any failure.

use crate::experiment::link::ENGINE;
use crate::math::Digest;
use crate::web::protocol::class::Standing;

/// It depends on all that decides the results, so those of another experiment or other code are never shown.
pub fn key(link: &str, code: &str) -> String {
    let mut digest = Digest::default();
    digest.add_bytes(format!("{ENGINE} {link} {code}").as_bytes());
    format!("standing {}", digest.hex())
}

pub fn text(standing: &Standing) -> String {
    let word = |score: &Option<f64>| score.map_or("- ".into(), |score| format!("{} ", score.to_bits()));
    let failure = standing.failure.iter().map(|failure| format!("\n{failure}"));
    standing.scores.iter().map(word).chain(failure).collect()
}

pub fn read(name: String, text: &str) -> Standing {
    let (scores, failure) =
        text.split_once('\n').map_or((text, None), |(scores, failure)| (scores, Some(failure.into())));
    let scores = scores.split_terminator(' ').map(|word| word.parse().ok().map(f64::from_bits)).collect();
    Standing { name, scores, failure }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_standing_comes_back_from_its_text() {
        for scores in [vec![], vec![Some(0.1 + 0.2), None, Some(-0.0), Some(f64::INFINITY)]] {
            for failure in [None, Some(String::new()), Some("line 2:\n1 2 - oops".into())] {
                let standing = Standing { name: "Ada".into(), scores: scores.clone(), failure };
                assert_eq!(read("Ada".into(), &text(&standing)), standing);
            }
        }
    }
}
