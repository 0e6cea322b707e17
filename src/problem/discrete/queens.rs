//! The n queens puzzle. A permutation gives each column's row, so only diagonals can clash.

use super::Depiction;
use crate::catalog::{About, Parameter};
use crate::problem::{Definition, Extras, Optimum, Problem, ProblemEntry, Variable};

const MOST_QUEENS: usize = 200;

pub const ENTRY: ProblemEntry = ProblemEntry {
    about: About {
        id: "queens",
        name: "N queens",
        group: super::tsp::GROUP,
        idea: "Place n queens on a board of n by n so that none attacks another. Each has a row and a column of its own, and the pairs on one diagonal are counted.",
        citation: "Eiben and Smith, \"Introduction to Evolutionary Computing\", 2015",
        parameters: &[
            Parameter::integer("n", "Queens", 4, MOST_QUEENS as u64, 16).help("Also the side of the board.")
        ],
    },
    build: |settings| Ok(Box::new(Queens(settings.count("n")))),
};

/// The pairs of columns whose queens share a diagonal.
pub fn attacks(rows: &[f64]) -> impl Iterator<Item = [usize; 2]> {
    let pairs = (0..rows.len()).flat_map(|right| (0..right).map(move |left| [left, right]));
    pairs.filter(|&[left, right]| (rows[left] - rows[right]).abs() == (right - left) as f64)
}

/// How many [`attacks`] there are, in one pass: each queen attacks those already on its two diagonals.
fn count_attacks(rows: &[f64]) -> u32 {
    let (size, mut count) = (rows.len(), 0);
    let (mut falling, mut rising) = ([0_u8; 2 * MOST_QUEENS], [0_u8; 2 * MOST_QUEENS]);
    for (column, &row) in rows.iter().enumerate() {
        let row = (row as usize).clamp(1, size) - 1;
        for queens in [&mut falling[row + column], &mut rising[row + size - column]] {
            count += u32::from(*queens);
            *queens += 1;
        }
    }
    count
}

struct Queens(usize);

impl Problem for Queens {
    fn definition(&self) -> Definition {
        Definition::new(Variable::permutation("row", self.0)).minimize("attacks").budget(5_000)
    }

    fn evaluate(&self, x: &[f64], outputs: &mut [f64]) {
        outputs[0] = f64::from(count_attacks(x));
    }

    fn optimum(&self) -> Option<Optimum> {
        Some(Optimum::new(0.0))
    }

    fn extras(&self) -> &dyn Extras {
        self
    }
}

impl Extras for Queens {
    fn depiction(&self) -> Option<Depiction> {
        Some(Depiction::Board)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    #[test]
    fn counting_by_diagonals_agrees_with_the_pairs() {
        let mut rows = Vec::from_iter((1..=MOST_QUEENS).map(|row| row as f64));
        assert_eq!(count_attacks(&rows), 200 * 199 / 2);
        for mut rng in seeded(20) {
            rng.shuffle(&mut rows);
            assert_eq!(count_attacks(&rows) as usize, attacks(&rows).count());
        }
    }

    #[test]
    fn six_queens_have_the_four_known_solutions() {
        let boards = (0..6_u32.pow(6))
            .map(|code| [0, 1, 2, 3, 4, 5].map(|column| f64::from(code / 6_u32.pow(column) % 6)));
        let orders = boards.filter(|rows| (0..6).all(|row| rows.contains(&f64::from(row))));
        assert_eq!(orders.filter(|rows| attacks(rows).count() == 0).count(), 4);
        assert_eq!(attacks(&[1.0, 2.0, 3.0, 4.0]).count(), 6);
    }
}
