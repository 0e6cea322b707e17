//! The boosting rule: equations 10 to 13 of the paper.

use crate::evaluate::Population;
use crate::math::{exp, ln};

/// Keeps the weighting factor away from 0 and infinity.
const LEAST_ERROR: f64 = 1e-12;

/// What is subtracted from the costs before they are turned into shares.
#[derive(Clone, Copy, PartialEq)]
pub enum Baseline {
    /// The lowest cost, so that adding a constant to the objective changes nothing.
    Lowest,
    /// Nothing, as printed; but the lowest cost when that is negative.
    Zero,
}

/// Scales `values`, none negative, to sum to 1. If they cannot be, they become equal.
pub fn normalise(values: &mut [f64]) {
    let sum: f64 = values.iter().sum();
    if sum > 0.0 && sum.is_finite() {
        values.iter_mut().for_each(|value| *value /= sum);
    } else {
        values.fill(1.0 / values.len() as f64);
    }
}

/// Shifts weight toward the members of low cost. `costs` are not negative; they are left as shares.
pub fn boost(weights: &mut [f64], costs: &mut [f64]) {
    normalise(costs);
    let error: f64 = weights.iter().zip(&*costs).map(|(weight, share)| weight * share).sum();
    let error = error.clamp(LEAST_ERROR, 1.0 - LEAST_ERROR);
    // For a factor above 1 the paper raises it to 1 - share. Normalised, that is its inverse to the share.
    let steepness = ln(error / (1.0 - error)).abs();
    weights.iter_mut().zip(&*costs).for_each(|(weight, share)| *weight *= exp(-steepness * share));
    normalise(weights);
}

/// Writes a finite cost of at least 0 for each member, in the order of the feasibility rules: an
/// infeasible one costs its violation more than the worst feasible one, and a failed one the most.
pub fn boosting_costs(members: &Population, baseline: Baseline, costs: &mut Vec<f64>) {
    // Scaled down, exactly, so that neither differences nor sums of huge costs overflow.
    const SCALE: f64 = 1.0 / (1u64 << 20) as f64;
    let highest_finite = |values: &mut dyn Iterator<Item = f64>| {
        values.filter(|value| value.is_finite()).reduce(f64::max).unwrap_or(0.0)
    };
    let observed = || (0..members.len()).map(|index| members.fitness(index));
    let worst_feasible =
        highest_finite(&mut observed().filter(|cost| cost.violation == 0.0).map(|cost| cost.value));
    costs.clear();
    costs.extend(observed().map(|cost| {
        SCALE * if cost.violation == 0.0 { cost.value } else { worst_feasible } + SCALE * cost.violation
    }));
    let highest = highest_finite(&mut costs.iter().copied());
    costs.iter_mut().filter(|cost| !cost.is_finite()).for_each(|cost| *cost = highest);
    let start = if baseline == Baseline::Zero { 0.0 } else { f64::INFINITY };
    let lowest = costs.iter().copied().fold(start, f64::min);
    costs.iter_mut().for_each(|cost| *cost -= lowest);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::pow;
    use crate::testing::{assert_close, seeded};

    const FAILED: (f64, f64) = (f64::INFINITY, f64::INFINITY);

    /// The weights after one boost, from each member's value and violation.
    fn boosted(observations: &[(f64, f64)], baseline: Baseline) -> Vec<f64> {
        let (mut members, mut costs) = (Population::new(1, 1), Vec::new());
        observations.iter().for_each(|&(value, violation)| members.push(&[0.0], &[value], violation));
        let mut weights = vec![1.0 / members.len() as f64; members.len()];
        boosting_costs(&members, baseline, &mut costs);
        boost(&mut weights, &mut costs);
        weights
    }

    #[test]
    fn a_worked_example() {
        let weights = boosted(&[(1.0, 0.0), (2.0, 0.0), (5.0, 0.0)], Baseline::Zero);
        for (&weight, expected) in weights.iter().zip([0.381_081, 0.349_453, 0.269_465]) {
            assert_close(weight, expected, 1e-6, "weight");
        }
    }

    #[test]
    fn a_factor_above_one_follows_the_papers_second_case() {
        let (mut weights, factor) = ([0.1, 0.9], 0.74 / 0.26);
        boost(&mut weights, &mut [0.2, 0.8]);
        assert_close(
            weights[0] / weights[1],
            0.1 * pow(factor, 0.8) / (0.9 * pow(factor, 0.2)),
            1e-12,
            "ratio",
        );
    }

    #[test]
    fn the_default_baseline_ignores_an_offset() {
        let weights =
            |offset: f64| boosted(&[1.0, 2.0, 5.0].map(|cost| (cost + offset, 0.0)), Baseline::Lowest);
        assert!(weights(0.0) == weights(1e3) && weights(0.0) == weights(-1e3));
    }

    #[test]
    fn no_mixture_of_awkward_costs_breaks_the_weights_or_their_order() {
        let feasible = [-f64::MAX, -3.0, 0.0, 1e-300, 7.0, f64::MAX, f64::INFINITY].map(|value| (value, 0.0));
        let kinds = [&feasible[..], &[(-9.0, 0.5), (f64::INFINITY, 1.0), (0.0, f64::MAX), FAILED]].concat();
        for (mut rng, baseline) in seeded(2_000).zip([Baseline::Lowest, Baseline::Zero].into_iter().cycle()) {
            let mut drawn: Vec<usize> = (0..3 + rng.below(4)).map(|_| rng.below(kinds.len())).collect();
            drawn.sort_unstable();
            let observations: Vec<_> = drawn.iter().map(|&kind| kinds[kind]).collect();
            let weights = boosted(&observations, baseline);
            assert!(weights.iter().all(|&weight| weight > 0.0), "{observations:?}");
            assert_close(weights.iter().sum(), 1.0, 1e-12, "sum");
            // An overflowed penalty counts as a failure, wherever it stands.
            let overflowed = observations.contains(&(f64::INFINITY, 0.0));
            assert!(overflowed || weights.is_sorted_by(|a, b| a >= b), "{observations:?}: {weights:?}");
        }
    }
}
