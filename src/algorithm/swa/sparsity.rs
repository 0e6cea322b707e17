//! Two additions of ours that let the tuned preset do sparse regression. Without them the squared
//! error dwarfs the penalty, and hardly any coefficient ends at zero.

use super::terrain::Terrain;
use crate::evaluate::{Evaluator, Stop};
use crate::math::Rng;
use crate::problem::regression::{COEFFICIENTS, Coefficients, PENALTY_PART, Regression, is_zero};

/// The least-squares fit and the largest eigenvalue of AᵀA. Forming AᵀA is charged one gradient per column.
pub fn least_squares(evaluator: &mut Evaluator, data: &Regression) -> Result<(Coefficients, f64), Stop> {
    (0..COEFFICIENTS).try_for_each(|_| evaluator.charge_gradient())?;
    Ok(data.least_squares())
}

/// Makes both parts run from 0 to 1 between the empty fit and the least-squares one.
pub fn rescale(terrain: &mut Terrain, evaluator: &mut Evaluator, data: &Regression) -> Result<(), Stop> {
    let (fit, _) = least_squares(evaluator, data)?;
    let least_error = data.squared_error(&fit);
    let mut clipped = terrain.sites(1);
    clipped.x_mut(0).copy_from_slice(&fit);
    evaluator.trial(|evaluator| terrain.observe(evaluator, &mut clipped, 0))?;
    terrain.rescale(0, least_error, data.squared_error(&[0.0; COEFFICIENTS]) - least_error);
    terrain.rescale(PENALTY_PART, 0.0, clipped.at(0).parts[PENALTY_PART]);
    Ok(())
}

/// Leaves the zero coefficients out of a gradient: always for the penalty, and half of the time for the error.
pub fn spare_zeros(gradient: &mut [f64], start: &[f64], part: usize, rng: &mut Rng) {
    if part == PENALTY_PART || (rng.chance(0.5) && !start.iter().copied().all(is_zero)) {
        gradient
            .iter_mut()
            .zip(start)
            .filter(|(_, start)| is_zero(**start))
            .for_each(|(slope, _)| *slope = 0.0);
    }
}

/// After a move down the penalty, a coefficient that was zero or has crossed it is zero.
pub fn stop_at_zero(x: &mut [f64], start: &[f64], part: usize) {
    for (value, &start) in x.iter_mut().zip(start) {
        if part == PENALTY_PART && (is_zero(start) || *value * start < 0.0) {
            *value = 0.0;
        }
    }
}
