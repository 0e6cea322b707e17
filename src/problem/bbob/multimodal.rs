//! The functions with many local minima: f3, f4 and f15 to f24.

use std::f64::consts::TAU;

use super::generator::Generator;
use super::landscape::{Landscape, squared_excess};
use super::unimodal::{rotated_valley, sum_of_neighbours, valley};
use super::vector::{Vector, oscillated};
use crate::math::{Matrix, cos, dot, exp, ln, pow, powi, quick_pow, sin, square};

/// Rastrigin's ripples without his bowl.
fn ripples(z: &[f64]) -> f64 {
    10.0 * z.iter().map(|z| 1.0 - cos(TAU * z)).sum::<f64>()
}

fn rippled_bowl(z: &[f64]) -> f64 {
    ripples(z) + dot(z, z)
}

pub fn separable_rastrigin(generator: &Generator) -> Landscape {
    let (strengths, stretches) = (generator.ramp(0.2), generator.stretches(10.0));
    Landscape::around(generator.optimum(), move |z| {
        rippled_bowl(z.oscillate().skew(&strengths).scale(&stretches))
    })
}

/// Every second variable is ten times steeper above its optimum.
pub fn bueche_rastrigin(generator: &Generator) -> Landscape {
    let (mut optimum, stretches) = (generator.optimum(), generator.stretches(10.0));
    optimum.iter_mut().step_by(2).for_each(|value| *value = value.abs());
    Landscape::around(optimum, move |z| {
        z.oscillate().scale(&stretches);
        z.iter_mut().step_by(2).for_each(|z| *z *= if *z > 0.0 { 10.0 } else { 1.0 });
        rippled_bowl(z)
    })
    .penalised(100.0)
}

pub fn rastrigin(generator: &Generator) -> Landscape {
    let (rotation, conditioning) = (generator.second().rotation(), generator.conditioning(10.0));
    let strengths = generator.ramp(0.2);
    Landscape::around(generator.optimum(), move |z| {
        rippled_bowl(z.map(&rotation).oscillate().skew(&strengths).map(&conditioning))
    })
}

pub fn weierstrass(generator: &Generator) -> Landscape {
    let (rotation, conditioning) = (generator.second().rotation(), generator.conditioning(0.01));
    let variables = generator.variables as f64;
    Landscape::around(generator.optimum(), move |z| {
        let mut sines = Vector::new(z.map(&rotation).oscillate().map(&conditioning));
        let (cosines, sines) = (z.change_each(|z| cos(TAU * z)), sines.change_each(|z| sin(TAU * z)));
        let (mut sum, mut amplitude) = (0.0, 1.0);
        for _ in 0..12 {
            sum += amplitude * (variables - cosines.iter().sum::<f64>());
            amplitude *= 0.5;
            // Each wave has three times the frequency of the last, and cubing a complex number triples its angle.
            for (real, imaginary) in cosines.iter_mut().zip(sines.iter_mut()) {
                let (across, up) = (square(*real), square(*imaginary));
                *real *= across - 3.0 * up;
                *imaginary *= 3.0 * across - up;
            }
        }
        10.0 * powi(sum / variables, 3)
    })
    .penalised(10.0 / variables)
}

pub fn schaffer(generator: &Generator) -> Landscape {
    schaffer_rings(generator, 10.0)
}

pub fn ill_conditioned_schaffer(generator: &Generator) -> Landscape {
    schaffer_rings(generator, 1000.0)
}

fn schaffer_rings(generator: &Generator, condition: f64) -> Landscape {
    let (inner, outer) = (generator.second().rotation(), generator.stretched_rotation(condition));
    let strengths = generator.ramp(0.5);
    let ring = |z: f64, next: f64| {
        let squared_radius = z * z + next * next;
        squared_radius.sqrt().sqrt() * (1.0 + square(sin(50.0 * quick_pow(squared_radius, 0.1))))
    };
    Landscape::around(generator.optimum(), move |z| {
        square(sum_of_neighbours(z.map(&inner).skew(&strengths).map(&outer), ring) / (z.len() - 1) as f64)
    })
    .penalised(10.0)
}

pub fn griewank_rosenbrock(generator: &Generator) -> Landscape {
    rotated_valley(generator, |z| {
        let griewank = |height: f64| height / 4000.0 - cos(height);
        10.0 + 10.0 * sum_of_neighbours(z, |z, next| griewank(valley(z, next))) / (z.len() - 1) as f64
    })
}

pub fn schwefel(generator: &Generator) -> Landscape {
    /// Where z sin √z peaks, over 100, and how high.
    const PEAK: f64 = 4.209_687_463_7;
    const PEAK_HEIGHT: f64 = 418.982_887_272_433_9;
    let doubled_signs: Vec<f64> =
        generator.uniforms(generator.variables).into_iter().map(|share| 2f64.copysign(share - 0.5)).collect();
    let stretches = generator.stretches(10.0);
    Landscape::around(doubled_signs.iter().map(|sign| PEAK / sign).collect(), move |z| {
        z.scale(&doubled_signs);
        (1..z.len()).rev().for_each(|index| z[index] += 0.25 * z[index - 1]);
        z.change(&stretches, |z, stretch| 100.0 * (stretch * z + PEAK));
        let mean = z.iter().map(|z| z * sin(z.abs().sqrt())).sum::<f64>() / z.len() as f64;
        0.01 * (squared_excess(z, 500.0) + PEAK_HEIGHT - mean)
    })
}

pub fn gallagher_101(generator: &Generator) -> Landscape {
    gallagher::<101>(generator, 5.0, 1000f64.sqrt())
}

pub fn gallagher_21(generator: &Generator) -> Landscape {
    gallagher::<21>(generator, 4.9, 1000.0)
}

/// Gaussian peaks within `reach` of 0, turned upside down. The first is the highest, and has `first_condition`.
fn gallagher<const PEAKS: usize>(generator: &Generator, reach: f64, first_condition: f64) -> Landscape {
    let (variables, rotation) = (generator.variables, generator.rotation());
    let mut places = Matrix::from_rows(variables, generator.uniforms(PEAKS * variables).chunks(variables));
    places.values_mut().iter_mut().for_each(|value| *value = 2.0 * reach * *value - reach);
    places.row_mut(0).iter_mut().for_each(|value| *value *= 0.8);
    let (ranks, last_rank) = (generator.permutation(PEAKS - 1), (PEAKS - 2) as f64);

    // By variable and then by peak, so that the loop over the peaks vectorises.
    let (mut centres, mut curvatures) = (vec![[0.0; PEAKS]; variables], vec![[0.0; PEAKS]; variables]);
    let mut log_heights = [0.0; PEAKS];
    for (peak, place) in places.rows().enumerate() {
        let (height, condition) = match peak.checked_sub(1) {
            None => (10.0, first_condition),
            Some(local) => {
                (1.1 + 8.0 * local as f64 / last_rank, pow(1000.0, ranks[local] as f64 / last_rank))
            }
        };
        log_heights[peak] = ln(height / 10.0);
        let (powers, order) =
            (generator.powers(condition), generator.reseeded(1000 * peak as u64).permutation(variables));
        for (variable, &centre) in Vector::new(place).map(&rotation).iter().enumerate() {
            centres[variable][peak] = centre;
            curvatures[variable][peak] = powers[order[variable]] / condition.sqrt() / (2 * variables) as f64;
        }
    }
    Landscape::around(places.row(0).into(), move |x| {
        let mut logs = log_heights;
        for ((z, centres), curvatures) in x.map(&rotation).iter().zip(&centres).zip(&curvatures) {
            (0..PEAKS).for_each(|peak| logs[peak] -= curvatures[peak] * square(z - centres[peak]));
        }
        let highest = logs
            .into_iter()
            .fold(f64::NEG_INFINITY, |highest, log| if log > highest { log } else { highest });
        square(oscillated(10.0 - 10.0 * exp(highest)))
    })
    .unshifted()
    .penalised(1.0)
}

pub fn katsuura(generator: &Generator) -> Landscape {
    let (conditioning, variables) = (generator.conditioning(100.0), generator.variables as f64);
    let exponent = 10.0 / pow(variables, 1.2);
    Landscape::around(generator.optimum(), move |z| {
        // How far z, then 2z, 4z and so on, lie from a whole number. Each follows from the last by the tent map.
        let distances = z.map(&conditioning).change_each(|z| (z - (z + 0.5).floor()).abs());
        let (mut sums, mut weight) = (Vector::new(distances), 1.0);
        sums.fill(0.0);
        for _ in 0..32 {
            weight *= 0.5;
            distances.change_each(|distance| 0.5 - (2.0 * distance - 0.5).abs());
            sums.change(distances, |sum, distance| sum + weight * distance);
        }
        let product: f64 = sums.iter().zip(1..).map(|(sum, number)| 1.0 + f64::from(number) * sum).product();
        10.0 / square(variables) * (quick_pow(product, exponent) - 1.0)
    })
    .penalised(1.0)
}

pub fn lunacek(generator: &Generator) -> Landscape {
    /// The middle of the funnel that holds the optimum, in the doubled variables.
    const FUNNEL: f64 = 2.5;
    let (conditioning, variables) = (generator.conditioning(100.0), generator.variables as f64);
    let doubled_signs: Vec<f64> =
        generator.normals(generator.variables).into_iter().map(|side| 2f64.copysign(side)).collect();
    let decoy_curvature = 1.0 - 0.5 / ((variables + 20.0).sqrt() - 4.1);
    let gap = FUNNEL + ((square(FUNNEL) - 1.0) / decoy_curvature).sqrt();
    Landscape::around(doubled_signs.iter().map(|sign| FUNNEL / sign).collect(), move |z| {
        z.scale(&doubled_signs);
        let decoy = variables + decoy_curvature * z.iter().map(|z| square(z + gap)).sum::<f64>();
        dot(z, z).min(decoy) + ripples(z.map(&conditioning))
    })
    .penalised(1e4)
}
