//! How sparse the recommended fits of a regression are, and whether their zeros are the right ones.

use super::{MetricEntry, Needs, Scoring};
use crate::catalog::About;
use crate::problem::Instance;
use crate::problem::WATER_STREAM_PAPER;
use crate::problem::regression::is_zero;

const fn about(id: &'static str, name: &'static str, idea: &'static str, citation: &'static str) -> About {
    About { id, name, group: "Sparse regression", idea, citation, parameters: &[] }
}

pub const CAN: MetricEntry = MetricEntry {
    about: about(
        "can",
        "Correct zeros (CAN)",
        "The mean, over the solutions, of how many truly zero coefficients are below 0.001 in size. A fit of all zeros scores best.",
        WATER_STREAM_PAPER,
    ),
    needs: Needs::Run,
    maximised: |_| true,
    applies,
    compute: |scoring| mean_count(scoring, |fitted, truth| is_zero(fitted) && truth == 0.0),
};

pub const DEG: MetricEntry = MetricEntry {
    about: about(
        "deg",
        "Non-zeros (Deg)",
        "The mean, over the solutions, of how many coefficients are at least 0.001 in size. The paper's text counts the zeros, but its tables count these.",
        WATER_STREAM_PAPER,
    ),
    needs: Needs::Run,
    maximised: |_| false,
    applies,
    compute: |scoring| mean_count(scoring, |fitted, _| !is_zero(fitted)),
};

pub const LOST: MetricEntry = MetricEntry {
    about: about(
        "lost",
        "Lost coefficients",
        "The mean, over the solutions, of how many truly non-zero coefficients are below 0.001 in size: the price of a high CAN.",
        "",
    ),
    needs: Needs::Run,
    maximised: |_| false,
    applies,
    compute: |scoring| mean_count(scoring, |fitted, truth| is_zero(fitted) && truth != 0.0),
};

fn applies(instance: &Instance) -> bool {
    instance.problem.extras().true_solution().is_some()
}

fn mean_count(scoring: &Scoring, counts: fn(f64, f64) -> bool) -> Option<f64> {
    let (instance, solutions) = scoring.run.filter(|(_, solutions)| solutions.len() > 0)?;
    let truth = instance.problem.extras().true_solution()?;
    let pairs = solutions.x.rows().flat_map(|fit| fit.iter().zip(&truth));
    Some(pairs.filter(|&(&fitted, &truth)| counts(fitted, truth)).count() as f64 / solutions.len() as f64)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluate::Population;
    use crate::metric::{Assessed, score};
    use crate::testing::instance;

    #[test]
    fn counts_are_means_over_the_solutions() {
        let (instance, mut fits) = (instance("sparse-regression,m:2"), Population::new(8, 2));
        fits.push_unevaluated(&[3.0, 1.0, 0.0009, 0.0, 2.0, 0.0, -0.001, 0.0]);
        fits.push_unevaluated(&[2.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]);
        let scores = score(&[&CAN, &DEG, &LOST], &instance, &Assessed::new(&instance, fits));
        assert_eq!(scores, [Some(4.5), Some(2.5), Some(1.0)]);
    }
}
