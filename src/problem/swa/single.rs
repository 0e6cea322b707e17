//! SF1 to SF4: Rastrigin's and Ackley's functions, plain and rotated, as each paper defines them.

use std::f64::consts::TAU;

use super::rugged::{Form, Rugged, Sums, Term};
use super::{about, differentiable};
use crate::catalog::{Parameter, Settings};
use crate::error::Result;
use crate::math::linalg::add_scaled;
use crate::math::{Matrix, Rng, Stream, dot};
use crate::problem::decomposition::{Decomposition, Part};
use crate::problem::shift::{SHIFT, moved_optimum};
use crate::problem::{Definition, Extras, Optimum, Problem, ProblemEntry, Space, variable_count};

/// Making the rotation takes n³ operations.
const MOST_ROTATED: u64 = 500;
/// Differs from every seed that a shift can have.
const ROTATION_SEED: u64 = u64::MAX;

const PAPER: Parameter = Parameter::choice("paper", "Definition", &["journal", "conference"]).help(
    "Which paper's definition to use. The conference paper has lower ripples in SF1, and rounds the tip of SF2 and SF4.",
);
const PLAIN: &[Parameter] = &[variable_count(1, 10), SHIFT, PAPER];
const ROTATED: &[Parameter] =
    &[Parameter::integer("n", "Variables", 1, MOST_ROTATED, 10).help(PLAIN[0].help), SHIFT, PAPER];

pub const SF1: ProblemEntry = ProblemEntry {
    about: about(
        "sf1",
        "SF1",
        "Rastrigin's function. It offers gradients and two parts that add up to it: a sphere around the optimum, and the ripples.",
        PLAIN,
    ),
    build: |settings| {
        let amplitude = if is_conference(settings) { 3.0 } else { 10.0 };
        Single::build(Form::Rastrigin { amplitude }, false, settings)
    },
};
pub const SF2: ProblemEntry = ProblemEntry {
    about: about(
        "sf2",
        "SF2",
        "Ackley's function without its usual factor 0.2, so that most of the box is a plateau. It offers gradients and two parts: a sphere around the optimum, which has no plateau, and the ripples.",
        PLAIN,
    ),
    build: |settings| Single::build(ackley(settings), false, settings),
};
pub const SF3: ProblemEntry = ProblemEntry {
    about: about(
        "sf3",
        "SF3",
        "SF1 with ripples of height 3, rotated so that no variable can be solved alone. The rotation is ours.",
        ROTATED,
    ),
    build: |settings| Single::build(Form::Rastrigin { amplitude: 3.0 }, true, settings),
};
pub const SF4: ProblemEntry = ProblemEntry {
    about: about(
        "sf4",
        "SF4",
        "SF2, rotated so that no variable can be solved alone. The rotation is ours.",
        ROTATED,
    ),
    build: |settings| Single::build(ackley(settings), true, settings),
};

fn is_conference(settings: &Settings) -> bool {
    settings.text(PAPER.key) == "conference"
}

fn ackley(settings: &Settings) -> Form {
    if is_conference(settings) { Form::SmoothAckley { stretch: 1.0 } } else { Form::Ackley }
}

struct Single {
    landscape: Rugged,
    bound: f64,
    centre: Vec<f64>,
    rotation: Option<Matrix>,
}

impl Single {
    fn build(form: Form, rotated: bool, settings: &Settings) -> Result<Box<dyn Problem>> {
        let variables = settings.count("n");
        let bound = if matches!(form, Form::Rastrigin { .. }) { 5.12 } else { 32.0 };
        Ok(Box::new(Self {
            landscape: Rugged { form, frequency: TAU },
            bound,
            centre: moved_optimum(settings, variables, -bound, bound).unwrap_or_else(|| vec![0.0; variables]),
            rotation: rotated.then(|| rotation(variables)),
        }))
    }

    fn offsets(&self, x: &[f64]) -> impl Iterator<Item = f64> {
        x.iter().zip(&self.centre).map(|(x, centre)| x - centre)
    }

    /// The shifted, then rotated point. Shifting first keeps the precision near a moved optimum.
    fn rotated(&self, x: &[f64], rotation: &Matrix) -> impl Iterator<Item = f64> {
        let mut shifted = [0.0; MOST_ROTATED as usize];
        shifted.iter_mut().zip(self.offsets(x)).for_each(|(value, offset)| *value = offset);
        rotation.rows().map(move |row| dot(row, &shifted[..row.len()]))
    }

    fn sums(&self, x: &[f64]) -> Sums {
        match &self.rotation {
            Some(rotation) => self.landscape.sums(self.rotated(x, rotation)),
            None => self.landscape.sums(self.offsets(x)),
        }
    }

    /// The journal's SF1' to SF4'.
    fn split(&self, sums: Sums) -> [Term; 2] {
        match self.landscape.form {
            Form::Rastrigin { .. } => [self.landscape.bowl(sums), self.landscape.ripple(sums)],
            Form::Ackley | Form::SmoothAckley { .. } => [
                Term::of_squares(sums.squares / sums.count, 1.0 / sums.count),
                Term::of_waves(sums.waves, 1.0),
            ],
        }
    }

    fn write_gradient(&self, x: &[f64], term: Term, gradient: &mut [f64]) {
        let slope = |z| self.landscape.slope(term, z);
        if let Some(rotation) = &self.rotation {
            gradient.fill(0.0);
            self.rotated(x, rotation)
                .zip(rotation.rows())
                .for_each(|(z, row)| add_scaled(gradient, slope(z), row));
        } else {
            gradient.iter_mut().zip(self.offsets(x)).for_each(|(entry, z)| *entry = slope(z));
        }
    }
}

/// Gaussian rows, made orthonormal by Gram and Schmidt's process.
fn rotation(size: usize) -> Matrix {
    let mut rng = Rng::new(ROTATION_SEED, Stream::Problem);
    let mut matrix = Matrix::new(size);
    for _ in 0..size {
        let mut row: Vec<f64> = (0..size).map(|_| rng.normal()).collect();
        for earlier in matrix.rows() {
            let overlap = dot(&row, earlier);
            add_scaled(&mut row, -overlap, earlier);
        }
        let length = dot(&row, &row).sqrt();
        row.iter_mut().for_each(|entry| *entry /= length);
        matrix.push(&row);
    }
    matrix
}

impl Problem for Single {
    fn definition(&self) -> Definition {
        Definition::over(Space::cube(self.centre.len(), -self.bound, self.bound), 1).budget(10_000)
    }

    fn evaluate(&self, x: &[f64], outputs: &mut [f64]) {
        outputs[0] = self.landscape.whole(self.sums(x)).value;
    }

    fn optimum(&self) -> Option<Optimum> {
        Some(Optimum::at(self.centre.clone(), 0.0))
    }

    fn extras(&self) -> &dyn Extras {
        self
    }
}

impl Extras for Single {
    fn has_gradient(&self) -> bool {
        true
    }

    fn gradient(&self, x: &[f64], jacobian: &mut Matrix) {
        self.write_gradient(x, self.landscape.whole(self.sums(x)), jacobian.row_mut(0));
    }

    fn decomposition(&self) -> Option<&dyn Decomposition> {
        Some(self)
    }
}

impl Decomposition for Single {
    fn parts(&self) -> Vec<Part> {
        vec![differentiable("sphere"), differentiable("ripple")]
    }

    fn evaluate(&self, x: &[f64], parts: &mut [f64]) {
        parts.copy_from_slice(&self.split(self.sums(x)).map(|term| term.value));
    }

    fn gradient(&self, x: &[f64], part: usize, gradient: &mut [f64]) {
        // The parts are linear in the sums, so their derivatives need no pass over the point.
        let anywhere = Sums { squares: 0.0, waves: 0.0, count: x.len() as f64 };
        self.write_gradient(x, self.split(anywhere)[part], gradient);
    }
}
