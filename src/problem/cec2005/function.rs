//! One function of the suite at one dimension.

use std::f64::consts::PI;

use super::basic::{Basic, Buffer, EMPTY_BUFFER, Placed, rounded_away_from};
use super::composition::Composition;
use super::data::Data;
use crate::error::Result;
use crate::math::{Matrix, Rng, cos, dot, sin, squared_distance};
use crate::problem::{Definition, Extras, Optimum, Problem, Space};

/// The value at the optimum, from F1 on.
const BIASES: [i16; 25] = [
    -450, -450, -450, -450, -310, 390, -180, -140, -330, -330, 90, -460, -130, -300, 120, 120, 120, 10, 10,
    10, 360, 360, 360, 260, 260,
];

pub struct Function {
    number: u8,
    landscape: Landscape,
}

enum Landscape {
    Single(Placed),
    /// F5: the largest residual of a linear system.
    Linear {
        solution: Vec<f64>,
        system: Matrix,
    },
    /// F12: the squared residuals of a trigonometric system.
    Trigonometric {
        solution: Vec<f64>,
        system: Waves,
        target: Vec<f64>,
    },
    Composed(Box<Composition>),
}

struct Waves {
    of_sines: Matrix,
    of_cosines: Matrix,
}

impl Waves {
    fn at(&self, x: &[f64]) -> Buffer {
        let (mut sines, mut cosines, mut sums) = (EMPTY_BUFFER, EMPTY_BUFFER, EMPTY_BUFFER);
        for (index, &x) in x.iter().enumerate() {
            (sines[index], cosines[index]) = (sin(x), cos(x));
        }
        for (sum, (of_sines, of_cosines)) in
            sums.iter_mut().zip(self.of_sines.rows().zip(self.of_cosines.rows()))
        {
            *sum = dot(of_sines, &sines[..x.len()]) + dot(of_cosines, &cosines[..x.len()]);
        }
        sums
    }
}

impl Landscape {
    fn new(number: u8, dimension: usize, data: &mut Data) -> Self {
        let basic = match number {
            1 => Basic::Sphere,
            2 | 4 => Basic::Schwefel,
            3 => Basic::Elliptic,
            5 => {
                let mut solution = data.row();
                solution[..dimension.div_ceil(4)].fill(-100.0);
                solution[3 * dimension / 4 - 1..].fill(100.0);
                return Self::Linear { solution, system: data.square() };
            }
            6 => Basic::Rosenbrock,
            7 => Basic::Griewank,
            8 => Basic::Ackley,
            9 | 10 => Basic::Rastrigin,
            11 => Basic::Weierstrass,
            12 => {
                let (solution, system) =
                    (data.row(), Waves { of_sines: data.square(), of_cosines: data.square() });
                return Self::Trigonometric {
                    target: system.at(&solution)[..dimension].into(),
                    solution,
                    system,
                };
            }
            13 => Basic::GriewankOfRosenbrock,
            14 => Basic::Scaffer,
            _ => return Self::Composed(Box::new(Composition::new(number, data))),
        };
        let mut shift = data.row();
        if number == 8 {
            shift.iter_mut().step_by(2).for_each(|value| *value = -32.0);
        }
        let offset = if matches!(number, 6 | 13) { 1.0 } else { 0.0 };
        Self::Single(Placed { basic, shift, stretch: 1.0, offset, rotation: data.rotation() })
    }

    fn optimum(&self) -> &[f64] {
        match self {
            Self::Single(placed) => &placed.shift,
            Self::Linear { solution, .. } | Self::Trigonometric { solution, .. } => solution,
            Self::Composed(composition) => composition.optimum(),
        }
    }
}

/// `change` of each coordinate of the optimum and of `x`.
fn against_optimum(optimum: &[f64], x: &[f64], change: impl Fn(f64, f64) -> f64) -> Buffer {
    let mut changed = EMPTY_BUFFER;
    changed
        .iter_mut()
        .zip(optimum.iter().zip(x))
        .for_each(|(changed, (&optimum, &x))| *changed = change(optimum, x));
    changed
}

impl Function {
    pub fn new(number: u8, dimension: usize) -> Result<Self> {
        Ok(Self { number, landscape: Landscape::new(number, dimension, &mut Data::load(number, dimension)?) })
    }

    fn bias(&self) -> f64 {
        BIASES[usize::from(self.number) - 1].into()
    }

    fn dimension(&self) -> usize {
        self.landscape.optimum().len()
    }

    fn noise_level(&self) -> f64 {
        match self.number {
            4 => 0.4,
            17 => 0.2,
            24 | 25 => 0.1,
            _ => 0.0,
        }
    }

    fn value(&self, x: &[f64], noise_factor: f64) -> f64 {
        let error = match &self.landscape {
            Landscape::Single(placed) => noise_factor * placed.value(x),
            Landscape::Linear { solution, system } => {
                let offset = against_optimum(solution, x, |solution, x| x - solution);
                system.rows().map(|row| dot(row, &offset[..x.len()]).abs()).fold(0.0, f64::max)
            }
            Landscape::Trigonometric { system, target, .. } => {
                squared_distance(target, &system.at(x)[..x.len()])
            }
            Landscape::Composed(composition) => match self.number {
                23 => composition
                    .value(&against_optimum(composition.optimum(), x, rounded_away_from)[..x.len()], 1.0),
                24 | 25 => composition.value(x, noise_factor),
                _ => noise_factor * composition.value(x, 1.0),
            },
        };
        error + self.bias()
    }
}

impl Problem for Function {
    fn definition(&self) -> Definition {
        let (lo, hi) = match self.number {
            1..=6 | 14 => (-100.0, 100.0),
            7 => (0.0, 600.0),
            8 => (-32.0, 32.0),
            11 => (-0.5, 0.5),
            12 => (-PI, PI),
            13 => (-3.0, 1.0),
            25 => (2.0, 5.0),
            _ => (-5.0, 5.0),
        };
        let space = Space::cube(self.dimension(), lo, hi);
        let space = if matches!(self.number, 7 | 25) { space.unbounded() } else { space };
        Definition::over(space, 1).budget(10_000 * self.dimension() as u64)
    }

    fn evaluate(&self, x: &[f64], outputs: &mut [f64]) {
        outputs[0] = self.value(x, 1.0);
    }

    fn optimum(&self) -> Option<Optimum> {
        Some(Optimum::at(self.landscape.optimum().into(), self.bias()))
    }

    fn extras(&self) -> &dyn Extras {
        self
    }
}

impl Extras for Function {
    fn is_noisy(&self) -> bool {
        self.noise_level() > 0.0
    }

    fn observe(&self, x: &[f64], outputs: &mut [f64], rng: &mut Rng) {
        outputs[0] = self.value(x, 1.0 + self.noise_level() * rng.normal().abs());
    }

    fn is_expensive(&self) -> bool {
        matches!(self.landscape, Landscape::Composed(_)) && self.dimension() >= 30
    }
}
