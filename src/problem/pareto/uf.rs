//! UF1 to UF10 of the CEC 2009 competition. The first m - 1 variables say where on the front a point
//! lies. Each of the others has a best value that depends on them, and missing it raises one objective.

use std::f64::consts::PI;

use super::{fronts, shape};
use crate::catalog::{About, Parameter, Settings};
use crate::error::Result;
use crate::math::{Matrix, cos, exp, quick_pow, sin, square};
use crate::problem::{Definition, Problem, ProblemEntry, Space, variable_count};

pub const ENTRIES: &[ProblemEntry] = &[
    entry::<1>("uf1", "UF1", "A convex front whose Pareto set winds through the box as a sine wave."),
    entry::<2>("uf2", "UF2", "A convex front whose Pareto set is a widening, wobbling spiral."),
    entry::<3>("uf3", "UF3", "A convex front behind many local fronts, with a Pareto set of power curves."),
    entry::<4>("uf4", "UF4", "A concave front in a narrow trench, with slopes that lead away from it."),
    entry::<5>("uf5", "UF5", "A front of 21 separate points behind many local fronts."),
    entry::<6>("uf6", "UF6", "A front of one point and two line segments behind many local fronts."),
    entry::<7>("uf7", "UF7", "A straight front, one end of which is hard to reach."),
    entry::<8>("uf8", "UF8", "Three objectives, with a spherical front and a twisted Pareto set."),
    entry::<9>("uf9", "UF9", "Three objectives, with a flat front in two parts."),
    entry::<10>("uf10", "UF10", "UF8's spherical front behind many local fronts."),
];

const fn entry<const NUMBER: u8>(id: &'static str, name: &'static str, idea: &'static str) -> ProblemEntry {
    // Every objective needs a variable of its own.
    const SIZES: [&[Parameter]; 2] = [&[variable_count(3, 30)], &[variable_count(5, 30)]];
    let citation = "Zhang, Zhou, Zhao, Suganthan, Liu and Tiwari, \"Multiobjective Optimization Test Instances for the CEC 2009 Special Session and Competition\", 2008";
    ProblemEntry {
        about: About {
            id,
            name,
            group: "CEC 2009",
            idea,
            citation,
            parameters: SIZES[objectives(NUMBER) - 2],
        },
        build: |settings| build(NUMBER, settings),
    }
}

const fn objectives(number: u8) -> usize {
    if number < 8 { 2 } else { 3 }
}

fn build(number: u8, settings: &Settings) -> Result<Box<dyn Problem>> {
    Ok(Box::new(Uf { number, variables: settings.count("n") }))
}

struct Uf {
    number: u8,
    variables: usize,
}

impl Uf {
    /// Writes the objectives of a point that misses no best value.
    fn position(&self, x: &[f64], f: &mut [f64]) {
        let raised_line = |bump: f64| [x[0] + bump, 1.0 - x[0] + bump];
        match self.number {
            1..=3 => f.copy_from_slice(&[x[0], 1.0 - x[0].sqrt()]),
            4 => f.copy_from_slice(&[x[0], 1.0 - square(x[0])]),
            5 => f.copy_from_slice(&raised_line(0.15 * sin(20.0 * PI * x[0]).abs())),
            6 => f.copy_from_slice(&raised_line((0.7 * sin(4.0 * PI * x[0])).max(0.0))),
            7 => {
                let root = quick_pow(x[0], 0.2);
                f.copy_from_slice(&[root, 1.0 - root]);
            }
            9 => {
                let bump = (1.1 * (1.0 - 4.0 * square(2.0 * x[0] - 1.0))).max(0.0);
                let [first, second] = raised_line(0.5 * bump);
                f.copy_from_slice(&[first * x[1], second * x[1], 1.0 - x[1]]);
            }
            _ => shape::sphere(1.0, f, |index| x[index]),
        }
    }

    /// The best value of a variable; they are numbered from 1.
    #[inline]
    fn best_value(&self, x: &[f64], variable: usize) -> f64 {
        let phase = |half_turns: f64| PI * (half_turns * x[0] + variable as f64 / x.len() as f64);
        match self.number {
            2 => {
                let wave = if variable.is_multiple_of(2) { sin(phase(6.0)) } else { cos(phase(6.0)) };
                0.3 * x[0] * (x[0] * cos(4.0 * phase(6.0)) + 2.0) * wave
            }
            3 => quick_pow(x[0], 0.5 + 1.5 * (variable - 2) as f64 / (x.len() - 2) as f64),
            8.. => 2.0 * x[1] * sin(phase(2.0)),
            _ => sin(phase(6.0)),
        }
    }

    /// What the misses of these variables cost together.
    fn penalty(&self, x: &[f64], variables: impl Iterator<Item = usize>) -> f64 {
        let misses = variables.map(|variable| (variable, x[variable - 1] - self.best_value(x, variable)));
        let rastrigin = |miss: f64, weight: f64| weight * square(miss) - cos(2.0 * weight * PI * miss) + 1.0;
        match self.number {
            3 | 6 => {
                let (sum, product) = misses.fold((0.0, 1.0), |(sum, product), (variable, miss)| {
                    (sum + square(miss), product * cos(20.0 * PI * miss / (variable as f64).sqrt()))
                });
                4.0 * sum - 2.0 * product + 2.0
            }
            4 => misses.map(|(_, miss)| miss.abs() / (1.0 + exp(2.0 * miss.abs()))).sum(),
            5 => misses.map(|(_, miss)| rastrigin(miss, 2.0)).sum(),
            10 => misses.map(|(_, miss)| rastrigin(miss, 4.0)).sum(),
            _ => misses.map(|(_, miss)| square(miss)).sum(),
        }
    }
}

impl Problem for Uf {
    fn definition(&self) -> Definition {
        let objectives = objectives(self.number);
        let range = match self.number {
            3 => (0.0, 1.0),
            4 | 8.. => (-2.0, 2.0),
            _ => (-1.0, 1.0),
        };
        let bounds = |index| if index + 1 < objectives { (0.0, 1.0) } else { range };
        Definition::over(Space::real((0..self.variables).map(bounds)), objectives)
    }

    fn evaluate(&self, x: &[f64], f: &mut [f64]) {
        self.position(x, f);
        let objectives = f.len();
        // From variable m on, they are dealt out in turn, starting with the last objective.
        for (objective, value) in f.iter_mut().enumerate() {
            let variables = (objectives + (objective + 1) % objectives..x.len() + 1).step_by(objectives);
            *value += 2.0 / variables.len() as f64 * self.penalty(x, variables);
        }
    }

    fn front(&self) -> Option<Matrix> {
        let line = |f1: f64, f: &mut [f64]| f.copy_from_slice(&[f1, 1.0 - f1]);
        Some(match self.number {
            1..=4 => fronts::curve(2, |f1, f| self.position(&[f1], f)),
            5 => fronts::trace(2, (0..=20).map(|step| f64::from(step) / 20.0), line),
            6 => {
                let segments = fronts::equidistant_steps(&[(0.25, 0.5), (0.75, 1.0)], |f1| [f1, 0.0]);
                fronts::trace(2, std::iter::once(0.0).chain(segments), line)
            }
            7 => fronts::curve(2, line),
            9 => {
                let is_outside_gap = |f: &&[f64]| 3.0 * f[0].min(f[1]) <= f[0].max(f[1]) + 1e-12;
                Matrix::from_rows(3, fronts::simplex(3).rows().filter(is_outside_gap))
            }
            _ => fronts::sphere(3),
        })
    }
}
