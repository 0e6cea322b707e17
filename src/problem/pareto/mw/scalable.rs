//! MW4, MW8 and MW14, which take any number of objectives. Their fronts all have distance 1.

use std::f64::consts::PI;

use super::distance::{biased, linked, multimodal};
use crate::catalog::Settings;
use crate::error::{Result, refuse};
use crate::math::{Matrix, asin, dot, exp, powi, sin, square};
use crate::problem::pareto::{fronts, shape};
use crate::problem::{Definition, Problem};

const PATCHES_BOUND: f64 = 1.5;

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Plane,
    Sphere,
    Patches,
}

pub struct Scalable {
    form: Form,
    variables: usize,
    objectives: usize,
}

impl Scalable {
    pub fn build(form: Form, settings: &Settings) -> Result<Box<dyn Problem>> {
        let (variables, objectives) = (settings.count("n"), settings.count("m"));
        if variables <= objectives {
            refuse!("n must be larger than m, which is {objectives}, not {variables}");
        }
        Ok(Box::new(Self { form, variables, objectives }))
    }

    fn constraint(&self, f: &[f64]) -> f64 {
        let (others, last) = (&f[..f.len() - 1], f[f.len() - 1]);
        match self.form {
            Form::Plane => {
                let sum: f64 = others.iter().sum();
                sum + last - 1.0 - 0.4 * powi(sin(2.5 * PI * (last - sum)), 8)
            }
            Form::Sphere => {
                let squared_radius = dot(f, f);
                let latitude = asin((last / squared_radius.sqrt()).min(1.0));
                squared_radius - square(1.25 - 0.5 * square(sin(6.0 * latitude)))
            }
            Form::Patches => last - mean(others, |x| 5.1 - x - 0.5 * x * x - swell(x)),
        }
    }
}

fn mean(values: &[f64], term: impl Fn(f64) -> f64) -> f64 {
    values.iter().map(|&value| term(value)).sum::<f64>() / values.len() as f64
}

fn swell(position: f64) -> f64 {
    1.5 * sin(1.1 * PI * square(position))
}

/// What a position contributes to MW14's last objective.
fn height(position: f64) -> f64 {
    6.0 - exp(position) - swell(position)
}

fn patches(g: f64, f: &mut [f64], position: impl Fn(usize) -> f64) {
    let last = f.len() - 1;
    f[..last].iter_mut().enumerate().for_each(|(index, value)| *value = position(index));
    f[last] = g * mean(&f[..last], height);
}

impl Problem for Scalable {
    fn definition(&self) -> Definition {
        let upper_bound = if self.form == Form::Patches { PATCHES_BOUND } else { 1.0 };
        super::definition(self.variables, upper_bound, self.objectives, 1)
    }

    fn evaluate(&self, x: &[f64], outputs: &mut [f64]) {
        let (f, positions) = (&mut outputs[..self.objectives], self.objectives - 1);
        match self.form {
            Form::Plane => shape::plane(biased(x, positions), f, |index| 1.0 - x[index]),
            Form::Sphere => shape::sphere(multimodal(x, positions), f, |index| x[index]),
            Form::Patches => patches(linked(x, positions), f, |index| x[index]),
        }
        outputs[self.objectives] = self.constraint(f);
    }

    fn front(&self) -> Option<Matrix> {
        Some(match self.form {
            Form::Plane => fronts::simplex(self.objectives),
            Form::Sphere => {
                let sphere = fronts::sphere(self.objectives);
                Matrix::from_rows(self.objectives, sphere.rows().filter(|f| self.constraint(f) <= 0.0))
            }
            Form::Patches => fronts::patches(
                self.objectives,
                |step| [PATCHES_BOUND * step, height(PATCHES_BOUND * step)],
                |step, f| patches(1.0, f, |index| PATCHES_BOUND * step(index)),
            ),
        })
    }
}
