//! New points: a weighted mean of members, and its mirror image in the best of them.

use crate::algorithm::Task;
use crate::algorithm::operator::discrete::{CategoryMutation, round_at_random};
use crate::catalog::{Parameter, Settings};
use crate::evaluate::Population;
use crate::math::{Matrix, Rng};
use crate::problem::{Domain, Space};

pub const ROUNDING: Parameter = Parameter::choice("rounding", "Rounding", &["nearest", "stochastic"])
    .help("How a discrete variable reaches an allowed value: the nearest one as in the paper, or at random one of the two around it.");

/// The proposals of one step.
#[derive(Clone)]
pub struct Proposals {
    /// In pairs: mean, mirror image.
    pub trials: Population,
    /// The same pairs before rounding, clamping or repair.
    pub exact: Matrix,
    /// For each pair, the member that was the mirror.
    pub mirrors: Vec<usize>,
    /// For each pair, the members that were combined; equally many for each.
    pub parents: Vec<usize>,
    stochastic_rounding: bool,
    category_mutation: CategoryMutation,
}

impl Proposals {
    pub fn new(settings: &Settings, task: &Task) -> Self {
        Self {
            trials: task.empty_population(),
            exact: Matrix::new(task.variables()),
            mirrors: Vec::new(),
            parents: Vec::new(),
            stochastic_rounding: settings.text(ROUNDING.key) == "stochastic",
            category_mutation: CategoryMutation::new(&task.space),
        }
    }

    pub fn clear(&mut self) {
        self.trials.clear();
        self.exact.clear();
        self.mirrors.clear();
        self.parents.clear();
    }

    /// Adds a pair, unevaluated. `parents` gives rows of `points` with weights that sum to 1.
    pub fn push(
        &mut self,
        points: &Matrix,
        parents: impl Iterator<Item = (usize, f64)> + Clone,
        mirror: usize,
        space: &Space,
        rng: &mut Rng,
    ) {
        self.mirrors.push(mirror);
        self.parents.extend(parents.clone().map(|(parent, _)| parent));
        let (first, mirror) = (self.exact.len(), points.row(mirror));
        self.exact.push_filled(0.0);
        self.exact.push(mirror);
        let (mean, image) = self.exact.two_rows_mut(first, first + 1);
        for (parent, weight) in parents.clone() {
            mean.iter_mut().zip(points.row(parent)).for_each(|(mean, x)| *mean += weight * x);
        }
        for (index, variable) in space.variables().iter().enumerate() {
            // Categories have no mean, and a bit's clamped mirror image would always be the mirror's bit.
            if variable.domain == Domain::Categorical {
                mean[index] = points.row(draw_by_weight(parents.clone(), rng))[index];
                image[index] = self.category_mutation.apply(variable, mirror[index], rng);
            } else {
                image[index] += mirror[index] - mean[index];
            }
        }
        for exact in [mean, image] {
            let trial = self.trials.push_unevaluated(exact);
            if self.stochastic_rounding {
                for (value, variable) in trial.iter_mut().zip(space.variables()) {
                    *value = round_at_random(variable, *value, rng);
                }
            }
        }
    }
}

fn draw_by_weight(parents: impl Iterator<Item = (usize, f64)>, rng: &mut Rng) -> usize {
    let (mut left, mut drawn) = (rng.uniform(), 0);
    for (parent, weight) in parents {
        (left, drawn) = (left - weight, parent);
        if left < 0.0 {
            break;
        }
    }
    drawn
}
