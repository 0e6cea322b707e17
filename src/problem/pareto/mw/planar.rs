//! The MW problems that have two objectives.

use std::f64::consts::{FRAC_PI_2, FRAC_PI_4, PI, SQRT_2, TAU};

use super::distance::{Distance, biased, linked, multimodal};
use super::planar_front;
use crate::catalog::Settings;
use crate::error::Result;
use crate::math::{Matrix, atan2, cos, exp, powi, quick_pow, sin, square};
use crate::problem::{Definition, Problem};

/// The constraints are made from `EDGES` smooth functions of the objectives, each 0 along one curve.
/// The front is found from those curves, since a thin band between two of them is easy to step over.
#[derive(Clone, Copy)]
pub struct Planar<const EDGES: usize, const CONSTRAINTS: usize> {
    pub upper_bound: f64,
    distance: Distance,
    /// Whether the position is the first variable to the power n.
    crowded: bool,
    /// From the position and the distance.
    pub objectives: fn(f64, f64) -> [f64; 2],
    pub edges: fn([f64; 2]) -> [f64; EDGES],
    pub constraints: fn([f64; EDGES]) -> [f64; CONSTRAINTS],
}

/// The usual form: variables from 0 to 1, and the first one as the position.
const fn planar<const EDGES: usize, const CONSTRAINTS: usize>(
    distance: Distance,
    objectives: fn(f64, f64) -> [f64; 2],
    edges: fn([f64; 2]) -> [f64; EDGES],
    constraints: fn([f64; EDGES]) -> [f64; CONSTRAINTS],
) -> Planar<EDGES, CONSTRAINTS> {
    Planar { upper_bound: 1.0, distance, crowded: false, objectives, edges, constraints }
}

/// A wave along the line f1 + f2 = 1.
fn wave([f1, f2]: [f64; 2], frequency: f64, power: u32) -> f64 {
    powi(sin(frequency * PI * SQRT_2 * (f2 - f1)), power)
}

fn circle(radius: f64, position: f64, g: f64) -> [f64; 2] {
    [g * position, g * (square(radius) - square(position)).max(0.0).sqrt()]
}

/// The squared radius, and the angle.
fn polar([f1, f2]: [f64; 2]) -> (f64, f64) {
    (f1 * f1 + f2 * f2, atan2(f2, f1))
}

/// How far the parabola f2 = top - curvature f1² lies above a point, for each pair of those numbers.
fn parabolas<const COUNT: usize>([f1, f2]: [f64; 2], shapes: [(f64, f64); COUNT]) -> [f64; COUNT] {
    shapes.map(|(top, curvature)| top - curvature * f1 * f1 - f2)
}

/// Feasible outside the band between the first two edges, and inside the band between the last two.
fn outside_and_inside([a, b, c, d]: [f64; 4]) -> [f64; 2] {
    [-a * b, c * d]
}

pub const MW1: Planar<1, 1> =
    planar(biased, |x, g| [x, g - 0.85 * x], |f| [f[0] + f[1] - 1.0 - 0.5 * wave(f, 2.0, 8)], |edges| edges);

pub const MW2: Planar<1, 1> =
    planar(multimodal, |x, g| [x, g - x], |f| [f[0] + f[1] - 1.0 - 0.5 * wave(f, 3.0, 8)], |edges| edges);

pub const MW3: Planar<2, 2> = planar(
    linked,
    |x, g| [x, g - x],
    |f| {
        let (sum, swell) = (f[0] + f[1], wave(f, 0.75, 2));
        [sum - 1.05 - 0.45 * powi(swell, 3), 0.85 - sum + 0.3 * swell]
    },
    |edges| edges,
);

pub const MW5: Planar<3, 3> = planar(
    biased,
    |x, g| circle(1.0, x, g),
    |f| {
        let (squared_radius, angle) = polar(f);
        let spikes = sin(6.0 * powi(FRAC_PI_2 - 2.0 * (angle - FRAC_PI_4).abs(), 3));
        [
            squared_radius - square(1.7 - 0.2 * sin(2.0 * angle)),
            square(1.0 + 0.5 * spikes) - squared_radius,
            square(1.0 - 0.45 * spikes) - squared_radius,
        ]
    },
    |edges| edges,
);

pub const MW6: Planar<1, 1> = Planar {
    upper_bound: 1.1,
    ..planar(
        multimodal,
        |x, g| circle(1.1, x, g),
        |[f1, f2]| {
            let spikes = powi(cos(6.0 * powi(atan2(f2, f1), 4)), 10);
            [square(f1 / (1.0 + 0.15 * spikes)) + square(f2 / (1.0 + 0.75 * spikes)) - 1.0]
        },
        |edges| edges,
    )
};

pub const MW7: Planar<2, 2> = planar(
    linked,
    |x, g| circle(1.0, x, g),
    |f| {
        let (squared_radius, angle) = polar(f);
        let swell = powi(sin(4.0 * angle), 8);
        [squared_radius - square(1.2 + 0.4 * square(swell)), square(1.15 - 0.2 * swell) - squared_radius]
    },
    |edges| edges,
);

pub const MW9: Planar<4, 1> = planar(
    biased,
    |x, g| [g * x, g * (1.0 - quick_pow(x, 0.6))],
    |[f1, f2]| {
        let [a, b] = parabolas([f1, f2], [(1.0, 0.64), (1.0, 0.36)]);
        [a, b, square(1.35) - square(f1 + 0.35) - f2, square(1.15) - square(f1 + 0.15) - f2]
    },
    |[a, b, c, d]| [(a * b).min(c * d)],
);

pub const MW10: Planar<6, 3> = Planar {
    crowded: true,
    ..planar(
        multimodal,
        |position, g| [g * position, g * (1.0 - square(position))],
        |f| parabolas(f, [(2.0, 4.0), (2.0, 8.0), (2.0, 2.0), (2.0, 16.0), (1.0, 1.0), (1.2, 1.2)]),
        |[a, b, c, d, e, f]| [-a * b, c * d, e * f],
    )
};

pub const MW11: Planar<8, 4> = Planar {
    upper_bound: SQRT_2,
    ..planar(
        linked,
        |x, g| circle(SQRT_2, x, g),
        |f| {
            parabolas(
                f,
                [
                    (3.0, 1.0),
                    (3.0, 2.0),
                    (3.0, 0.625),
                    (3.0, 7.0),
                    (1.62, 0.18),
                    (1.125, 0.125),
                    (2.07, 0.23),
                    (0.63, 0.07),
                ],
            )
        },
        |[a, b, c, d, e, f, g, h]| [-a * b, c * d, -e * f, g * h],
    )
};

pub const MW12: Planar<4, 2> = planar(
    biased,
    |x, g| [g * x, g * (0.85 - 0.8 * x - 0.08 * sin(3.2 * PI * x).abs())],
    |[f1, f2]| {
        [(1.0, 0.625, 1.6), (1.4, 0.875, 1.6), (1.0, 0.8, 1.5), (1.8, 1.125, 1.6)]
            .map(|(top, slope, width)| top - slope * f1 - f2 + 0.08 * sin(TAU * (f2 / top - f1 / width)))
    },
    outside_and_inside,
);

pub const MW13: Planar<4, 2> = Planar {
    upper_bound: 1.5,
    ..planar(
        multimodal,
        |x, g| [g * x, g * (5.0 - exp(x) - 0.5 * sin(3.0 * PI * x).abs())],
        |[f1, f2]| {
            let room = 5.0 - 0.5 * sin(3.0 * PI * f1) - f2;
            [1.0 + f1 + 0.5 * f1 * f1, 1.0 + 0.7 * f1, exp(f1), 1.0 + 0.4 * f1].map(|fall| room - fall)
        },
        outside_and_inside,
    )
};

impl<const EDGES: usize, const CONSTRAINTS: usize> Planar<EDGES, CONSTRAINTS> {
    pub fn build(self, settings: &Settings) -> Result<Box<dyn Problem>> {
        Ok(Box::new(PlanarProblem { form: self, variables: settings.count("n") }))
    }
}

struct PlanarProblem<const EDGES: usize, const CONSTRAINTS: usize> {
    form: Planar<EDGES, CONSTRAINTS>,
    variables: usize,
}

impl<const EDGES: usize, const CONSTRAINTS: usize> Problem for PlanarProblem<EDGES, CONSTRAINTS> {
    fn definition(&self) -> Definition {
        super::definition(self.variables, self.form.upper_bound, 2, CONSTRAINTS)
    }

    fn evaluate(&self, x: &[f64], outputs: &mut [f64]) {
        let form = &self.form;
        let position = if form.crowded { powi(x[0], x.len() as u32) } else { x[0] };
        let f = (form.objectives)(position, (form.distance)(x, 1));
        outputs[..2].copy_from_slice(&f);
        outputs[2..].copy_from_slice(&(form.constraints)((form.edges)(f)));
    }

    fn front(&self) -> Option<Matrix> {
        Some(planar_front::trace(self.form.upper_bound, &|position| {
            planar_front::nearest_feasible(&self.form, position)
        }))
    }
}
