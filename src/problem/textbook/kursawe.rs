//! Kursawe's problem, whose front has no formula and is found numerically.

use super::front::{Candidate, objectives, sift};
use crate::catalog::About;
use crate::math::{Matrix, exp, pow, sin, square};
use crate::problem::{Definition, Problem, ProblemEntry, Space, variable_count};

pub const ENTRY: ProblemEntry = ProblemEntry {
    about: About {
        id: "kur",
        name: "KUR",
        group: super::TRADE_OFFS,
        idea: "A front of separate, partly concave pieces and one lone point. It is known for two and three variables.",
        citation: "Kursawe, \"A Variant of Evolution Strategies for Vector Optimization\", 1991",
        parameters: &[variable_count(2, 3)],
    },
    build: |settings| Ok(Box::new(Kursawe { variables: settings.count("n") })),
};

/// A power of two, so that the search lands exactly on the cusps at 0.
const FIRST_STEP: f64 = 1.0 / 32.0;
/// Grid values per variable. They reach -1.25, and no variable of the Pareto set is below -1.16 or above 0.
const FIRST_LEVELS: u32 = 41;
const HALVINGS: u32 = 7;
const SYMMETRIC_SAMPLES: u32 = 5_000;

struct Kursawe {
    variables: usize,
}

fn values(x: &[f64]) -> [f64; 2] {
    let funnel = |pair: &[f64]| -10.0 * exp(-0.2 * (square(pair[0]) + square(pair[1])).sqrt());
    [x.windows(2).map(funnel).sum(), x.iter().map(|&x| pow(x.abs(), 0.8) + 5.0 * sin(x * x * x)).sum()]
}

/// A cubic lattice with `levels` values per variable, going down from `top`.
fn lattice<const VARIABLES: usize>(
    top: [f64; VARIABLES],
    levels: u32,
    step: f64,
) -> impl Iterator<Item = Candidate<VARIABLES>> {
    (0..levels.pow(VARIABLES as u32)).map(move |index| {
        let x = std::array::from_fn(|axis| {
            top[axis] - step * f64::from(index / levels.pow(axis as u32) % levels)
        });
        Candidate { x, f: values(&x) }
    })
}

/// Keeps the non-dominated points of a coarse lattice, then of ever finer lattices around those.
fn refined_front<const VARIABLES: usize>() -> Matrix {
    let mut step = FIRST_STEP;
    let mut front = sift(lattice([0.0; VARIABLES], FIRST_LEVELS, step).collect());
    for _ in 0..HALVINGS {
        step /= 2.0;
        front = sift(front.iter().flat_map(|point| lattice(point.x.map(|x| x + step), 3, step)).collect());
    }
    // The branch on which the two outer variables are equal can lose to its neighbours on a coarse lattice.
    let outer_equal = (0..SYMMETRIC_SAMPLES).map(|sample| {
        let outer = -1.25 * f64::from(sample) / f64::from(SYMMETRIC_SAMPLES);
        let x = std::array::from_fn(|axis| if axis == 0 || axis == VARIABLES - 1 { outer } else { 0.0 });
        Candidate { x, f: values(&x) }
    });
    objectives(&sift(front.into_iter().chain(outer_equal).collect()))
}

impl Problem for Kursawe {
    fn definition(&self) -> Definition {
        Definition::over(Space::cube(self.variables, -5.0, 5.0), 2).budget(10_000)
    }

    fn evaluate(&self, x: &[f64], outputs: &mut [f64]) {
        outputs.copy_from_slice(&values(x));
    }

    fn front(&self) -> Option<Matrix> {
        match self.variables {
            2 => Some(refined_front::<2>()),
            3 => Some(refined_front::<3>()),
            _ => None,
        }
    }
}
