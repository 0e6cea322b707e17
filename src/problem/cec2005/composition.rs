//! F15 to F25: ten basic functions, each of which has most weight near its own centre.

use super::basic::Basic::{self, *};
use super::basic::{EMPTY_BUFFER, Placed};
use super::data::Data;
use crate::math::{exp, powi, square, squared_distance};

pub const PARTS: usize = 10;

/// Each part's function, with the report's σ (`reach`) and 1/λ (`stretch`).
pub struct Recipe {
    pub basics: [Basic; PARTS],
    pub reach: [f64; PARTS],
    pub stretch: [f64; PARTS],
}

impl Recipe {
    pub fn of(function: u8) -> Self {
        let twice = |basics: [Basic; 5]| std::array::from_fn(|part| basics[part / 2]);
        match function {
            15..=17 => Self {
                basics: twice([Rastrigin, Weierstrass, Griewank, Ackley, Sphere]),
                reach: [1.0; PARTS],
                stretch: [1.0, 1.0, 0.1, 0.1, 12.0, 12.0, 6.4, 6.4, 20.0, 20.0],
            },
            18..=20 => {
                let (reach, stretch) = if function == 19 { (0.1, 64.0) } else { (1.0, 3.2) };
                Self {
                    basics: twice([Ackley, Rastrigin, Sphere, Weierstrass, Griewank]),
                    reach: [reach, 2.0, 1.5, 1.5, 1.0, 1.0, 1.5, 1.5, 2.0, 2.0],
                    stretch: [stretch, 6.4, 0.5, 1.0, 10.0, 20.0, 0.05, 0.1, 6.0, 12.0],
                }
            }
            21..=23 => Self {
                basics: twice([Scaffer, Rastrigin, GriewankOfRosenbrock, Weierstrass, Griewank]),
                reach: [1.0, 1.0, 1.0, 1.0, 1.0, 2.0, 2.0, 2.0, 2.0, 2.0],
                stretch: [4.0, 20.0, 0.2, 1.0, 0.2, 1.0, 0.02, 0.1, 8.0, 40.0],
            },
            _ => Self {
                basics: [
                    Weierstrass,
                    Scaffer,
                    GriewankOfRosenbrock,
                    Ackley,
                    Rastrigin,
                    Griewank,
                    RoundedScaffer,
                    RoundedRastrigin,
                    Elliptic,
                    Sphere,
                ],
                reach: [2.0; PARTS],
                stretch: [0.1, 4.0, 1.0, 6.4, 1.0, 20.0, 10.0, 1.0, 20.0, 20.0],
            },
        }
    }
}

struct Component {
    placed: Placed,
    /// The weight is exp(`falloff` times the squared distance from the centre).
    falloff: f64,
    /// Brings the parts to a common height.
    scale: f64,
}

pub struct Composition([Component; PARTS]);

impl Composition {
    pub fn new(function: u8, data: &mut Data) -> Self {
        let recipe = Recipe::of(function);
        let mut shifts: [Vec<f64>; PARTS] = std::array::from_fn(|_| data.row());
        if function == 20 {
            shifts[0].iter_mut().skip(1).step_by(2).for_each(|value| *value = 5.0);
        }
        let dimension = shifts[0].len();
        Self(std::array::from_fn(|index| {
            let placed = Placed {
                basic: recipe.basics[index],
                shift: std::mem::take(&mut shifts[index]),
                stretch: recipe.stretch[index],
                offset: 0.0,
                rotation: data.rotation(),
            };
            Component {
                falloff: -0.5 / (dimension as f64 * square(recipe.reach[index])),
                scale: 2000.0 / placed.value_around(&EMPTY_BUFFER, &vec![5.0; dimension]),
                placed,
            }
        }))
    }

    pub fn optimum(&self) -> &[f64] {
        &self.0[0].placed.shift
    }

    /// `last_factor` multiplies the tenth function, which is where F24 and F25 have their noise.
    pub fn value(&self, x: &[f64], last_factor: f64) -> f64 {
        let weights = self.weights(x);
        let weighted = self.0.iter().enumerate().map(|(index, part)| {
            let factor = if index == PARTS - 1 { last_factor } else { 1.0 };
            weights[index] * (factor * part.scale * part.placed.value(x) + 100.0 * index as f64)
        });
        weighted.sum()
    }

    fn weights(&self, x: &[f64]) -> [f64; PARTS] {
        let weights =
            self.0.each_ref().map(|part| exp(part.falloff * squared_distance(x, &part.placed.shift)));
        let largest = weights.into_iter().fold(0.0, f64::max);
        if largest == 0.0 {
            // Far outside the box, which F25 allows.
            return [1.0 / PARTS as f64; PARTS];
        }
        let damping = 1.0 - powi(largest, 10);
        let weights = weights.map(|weight| if weight == largest { weight } else { weight * damping });
        let total: f64 = weights.iter().sum();
        weights.map(|weight| weight / total)
    }
}
