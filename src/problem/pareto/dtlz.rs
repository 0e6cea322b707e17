//! The DTLZ problems: the first m - 1 variables say where on the front a point lies, and the rest,
//! through g, how far behind it.

use std::f64::consts::PI;

use super::{fronts, objective_count, shape};
use crate::catalog::{About, Parameter, Settings};
use crate::error::{Result, refuse};
use crate::math::{Matrix, cos, powi, quick_pow, sin, square};
use crate::problem::{Definition, Problem, ProblemEntry, Space, variable_count};

const OBJECTIVES: Parameter = objective_count(3);
const VARIABLES: Parameter = variable_count(2, 2).help("The number of decision variables; at least m.");
const LINEAR: &[Parameter] = &[
    VARIABLES.rule("m + 4", |settings, _| settings.real("m") + 4.0),
    OBJECTIVES,
    Parameter::switch("halved", "Halved", true).help(
        "On the front the objectives sum to 0.5, as usual. Off makes that 1, as in the RM-NSGA-II paper.",
    ),
];
const INVERTED_LINEAR: &[Parameter] = &[LINEAR[0], OBJECTIVES];
const SPHERICAL: &[Parameter] =
    &[VARIABLES.rule("m + 9", |settings, _| settings.real("m") + 9.0), OBJECTIVES];
const DISCONNECTED: &[Parameter] =
    &[VARIABLES.rule("m + 19", |settings, _| settings.real("m") + 19.0), OBJECTIVES];

const fn about(
    id: &'static str,
    name: &'static str,
    idea: &'static str,
    parameters: &'static [Parameter],
) -> About {
    let citation = "Deb, Thiele, Laumanns and Zitzler, \"Scalable Test Problems for Evolutionary Multiobjective Optimization\", 2005";
    About { id, name, group: "DTLZ", idea, citation, parameters }
}

pub const DTLZ1: ProblemEntry = ProblemEntry {
    about: about("dtlz1", "DTLZ1", "A flat front behind a great many local fronts.", LINEAR),
    build: |settings| {
        let sum = if settings.switch("halved") { 0.5 } else { 1.0 };
        Dtlz::build(Form::Plane { sum }, rippled, settings)
    },
};
pub const DTLZ2: ProblemEntry = ProblemEntry {
    about: about("dtlz2", "DTLZ2", "A front on the unit sphere.", SPHERICAL),
    build: |settings| Dtlz::build(Form::Sphere { bias: 1 }, smooth, settings),
};
pub const DTLZ3: ProblemEntry = ProblemEntry {
    about: about("dtlz3", "DTLZ3", "The spherical front behind a great many local fronts.", SPHERICAL),
    build: |settings| Dtlz::build(Form::Sphere { bias: 1 }, rippled, settings),
};
pub const DTLZ4: ProblemEntry = ProblemEntry {
    about: about(
        "dtlz4",
        "DTLZ4",
        "The spherical front, with most solutions crowded at its edges.",
        SPHERICAL,
    ),
    build: |settings| Dtlz::build(Form::Sphere { bias: 100 }, smooth, settings),
};
pub const DTLZ5: ProblemEntry = ProblemEntry {
    about: about("dtlz5", "DTLZ5", "A front that shrinks to a curve.", SPHERICAL),
    build: |settings| Dtlz::build(Form::Arc, smooth, settings),
};
pub const DTLZ6: ProblemEntry = ProblemEntry {
    about: about("dtlz6", "DTLZ6", "DTLZ5's curve, made much harder to reach.", SPHERICAL),
    build: |settings| Dtlz::build(Form::Arc, |rest| rest.iter().map(|&x| quick_pow(x, 0.1)).sum(), settings),
};
pub const DTLZ7: ProblemEntry = ProblemEntry {
    about: about("dtlz7", "DTLZ7", "A front in 2^(m-1) separate patches.", DISCONNECTED),
    build: |settings| {
        Dtlz::build(Form::Patches, |rest| 1.0 + 9.0 * rest.iter().sum::<f64>() / rest.len() as f64, settings)
    },
};

pub const IDTLZ1: ProblemEntry = ProblemEntry {
    about: About {
        citation: "Jain and Deb, \"An Evolutionary Many-Objective Optimization Algorithm Using Reference-Point Based Nondominated Sorting Approach, Part II\", 2014",
        ..about(
            "idtlz1",
            "Inverted DTLZ1",
            "DTLZ1's triangle upside down, so that most evenly spread directions miss the front.",
            INVERTED_LINEAR,
        )
    },
    build: |settings| Dtlz::build(Form::InvertedPlane, rippled, settings),
};
pub const IDTLZ2: ProblemEntry = ProblemEntry {
    about: About {
        citation: "Tian, Cheng, Zhang, Cheng and Jin, \"An Indicator-Based Multiobjective Evolutionary Algorithm With Reference Point Adaptation for Better Versatility\", 2018",
        ..about(
            "idtlz2",
            "Inverted DTLZ2",
            "DTLZ2's front upside down, bulging towards the origin.",
            SPHERICAL,
        )
    },
    build: |settings| Dtlz::build(Form::InvertedSphere, smooth, settings),
};

fn smooth(rest: &[f64]) -> f64 {
    rest.iter().map(|x| square(x - 0.5)).sum()
}

fn rippled(rest: &[f64]) -> f64 {
    100.0 * rest.iter().map(|x| 1.0 + square(x - 0.5) - cos(20.0 * PI * (x - 0.5))).sum::<f64>()
}

#[derive(Clone, Copy, PartialEq)]
enum Form {
    Plane {
        sum: f64,
    },
    /// Positions are raised to the power `bias`.
    Sphere {
        bias: u32,
    },
    Arc,
    Patches,
    InvertedPlane,
    InvertedSphere,
}

struct Dtlz {
    form: Form,
    distance: fn(&[f64]) -> f64,
    variables: usize,
    objectives: usize,
}

impl Dtlz {
    fn build(form: Form, distance: fn(&[f64]) -> f64, settings: &Settings) -> Result<Box<dyn Problem>> {
        let (variables, objectives) = (settings.count("n"), settings.count("m"));
        if variables < objectives {
            refuse!("n must be at least m, which is {objectives}, not {variables}");
        }
        Ok(Box::new(Self { form, distance, variables, objectives }))
    }
}

fn arc(first: f64, others: impl Fn(usize) -> f64, g: f64, f: &mut [f64]) {
    let position = |index| if index == 0 { first } else { (0.5 + g * others(index)) / (1.0 + g) };
    shape::sphere(1.0 + g, f, position);
}

/// Takes each objective from the largest value that it can have.
fn invert(largest: f64, f: &mut [f64]) {
    f.iter_mut().for_each(|value| *value = largest - *value);
}

/// How much a position lowers DTLZ7's last objective.
fn dip(position: f64) -> f64 {
    position * (1.0 + sin(3.0 * PI * position))
}

fn patches(g: f64, f: &mut [f64], position: impl Fn(usize) -> f64) {
    let last = f.len() - 1;
    f[..last].iter_mut().enumerate().for_each(|(index, value)| *value = position(index));
    f[last] = (1.0 + g) * f.len() as f64 - f[..last].iter().map(|&value| dip(value)).sum::<f64>();
}

impl Problem for Dtlz {
    fn definition(&self) -> Definition {
        let definition = Definition::over(Space::cube(self.variables, 0.0, 1.0), self.objectives);
        if self.form == Form::Arc && self.objectives > 3 {
            definition.caveat("The reference front is the customary curve. With four or more objectives the true front also has parts off that curve.")
        } else {
            definition
        }
    }

    fn evaluate(&self, x: &[f64], f: &mut [f64]) {
        let g = (self.distance)(&x[self.objectives - 1..]);
        match self.form {
            Form::Plane { sum } => shape::plane(sum * (1.0 + g), f, |index| x[index]),
            Form::Sphere { bias } => shape::sphere(1.0 + g, f, |index| powi(x[index], bias)),
            Form::Arc => arc(x[0], |index| x[index], g, f),
            Form::Patches => patches(g, f, |index| x[index]),
            Form::InvertedPlane => {
                shape::plane(0.5 * (1.0 + g), f, |index| x[index]);
                invert(0.5 * (1.0 + g), f);
            }
            Form::InvertedSphere => {
                shape::sphere(1.0 + g, f, |index| x[index]);
                invert(1.0 + g, f);
            }
        }
    }

    fn front(&self) -> Option<Matrix> {
        let changed = |mut front: Matrix, change: &dyn Fn(f64) -> f64| {
            front.values_mut().iter_mut().for_each(|value| *value = change(*value));
            front
        };
        Some(match self.form {
            Form::Plane { sum } => changed(fronts::simplex(self.objectives), &|share| share * sum),
            Form::InvertedPlane => changed(fronts::simplex(self.objectives), &|share| 0.5 - 0.5 * share),
            Form::InvertedSphere => changed(fronts::sphere(self.objectives), &|value| 1.0 - value),
            Form::Sphere { .. } => fronts::sphere(self.objectives),
            Form::Arc => fronts::curve(self.objectives, |step, f| arc(1.0 - step, |_| 0.0, 0.0, f)),
            Form::Patches => {
                fronts::patches(self.objectives, |step| [step, -dip(step)], |step, f| patches(1.0, f, step))
            }
        })
    }
}
