//! Bayesian optimisation on a table that someone else keeps. Each call starts from the rows alone.

use super::acquisition::Acquisition;
use super::cube::Cube;
use super::proposal::{Admit, Proposer};
use super::rows::Rows;
use super::surrogate::{Surrogate, best_rows};
use crate::evaluate::sorting::Fronts;
use crate::math::{Matrix, Rng};
use crate::problem::Space;

/// Of a longer table the model takes this many rows: half of them the best, and half evenly from the rest.
pub const MOST_MODELLED_ROWS: usize = 300;
/// Only so many of the latest planned points are kept clear of.
const MOST_PLANNED: usize = 200;

/// Its points are those of the searched space, and its objectives are minimised.
pub struct Adviser {
    cube: Cube,
    rows: Rows,
    /// Where each of `rows` stood among those given.
    origins: Vec<usize>,
    model: Option<Surrogate>,
    /// Whether a point was measured twice, with different values.
    noisy: bool,
}

fn modelled_rows(rows: &Rows) -> Vec<usize> {
    if rows.len() <= MOST_MODELLED_ROWS {
        return Vec::from_iter(0..rows.len());
    }
    let (mut fronts, half) = (Fronts::default(), MOST_MODELLED_ROWS / 2);
    fronts.sort(&rows.points.f, &rows.points.violation);
    let mut best: Vec<usize> = fronts.iter().flatten().copied().collect();
    let rest = best.split_off(half);
    best.extend((0..half).map(|index| rest[index * rest.len() / half]));
    best
}

impl Adviser {
    pub fn new(space: &Space, all: &Rows) -> Self {
        let (cube, origins) = (Cube::new(space), modelled_rows(all));
        let rows = all.select(&origins);
        let (x, f) = (&rows.points.x, &rows.points.f);
        let noisy =
            (0..rows.len()).any(|row| rows.find(x.row(row)).is_some_and(|first| f.row(first) != f.row(row)));
        let mut adviser = Self { cube, rows, origins, model: None, noisy };
        if adviser.rows_lacking() == 0 {
            adviser.model = Surrogate::fit(adviser.cube.clone(), &adviser.rows, None);
        }
        adviser
    }

    /// How many more results it takes to fit a model.
    pub fn rows_lacking(&self) -> usize {
        let f = &self.rows.points.f;
        let known = (0..f.columns()).map(|index| f.column(index).filter(|value| value.is_finite()).count());
        (self.cube.space.dimension() + 2).clamp(4, 12).saturating_sub(known.min().unwrap_or(0))
    }

    /// The best feasible row or the non-dominated ones, by the model if there is one.
    pub fn best_rows(&self) -> Vec<usize> {
        let best = match &self.model {
            Some(model) => model.elite.clone(),
            None => best_rows(&self.rows, &self.rows.points.f),
        };
        let feasible = best.into_iter().filter(|&row| self.rows.points.violation[row] == 0.0);
        feasible.map(|row| self.origins[row]).collect()
    }

    /// An objective's true value at `x`: the low end of its 95% range, the prediction, and the high end.
    pub fn predict(&self, objective: usize, x: &[f64]) -> Option<[f64; 3]> {
        let process = &self.model.as_ref()?.objectives[objective];
        let prediction = process.predict(&self.cube.features(x));
        Some([-1.96, 0.0, 1.96].map(|side| process.warp.undo(prediction.mean + side * prediction.deviation)))
    }

    /// The standard deviation of a measurement near the best row.
    pub fn noise(&self, objective: usize) -> Option<f64> {
        self.model.as_ref().map(|model| model.noise(objective))
    }

    fn proposer<'a>(&'a self, planned: Matrix, admit: Admit<'a>) -> Proposer<'a> {
        Proposer { cube: &self.cube, rows: &self.rows, planned, repeats: self.noisy, admit }
    }

    /// A constraint whose values never differ has no model, so nothing shows where it might hold.
    fn breaks_unmodelled_constraint(&self, model: &Surrogate) -> bool {
        self.rows.margins.iter().any(|margins| {
            margins.iter().zip(&model.margins).any(|(&margin, process)| margin > 0.0 && process.is_none())
        })
    }

    /// Where the model predicts the best value of the first objective, among points that are likely feasible.
    pub fn best_guess(&self, admit: Admit, rng: &mut Rng) -> Option<Vec<f64>> {
        let model = self.model.as_ref().filter(|model| !self.breaks_unmodelled_constraint(model))?;
        let acquisition = Acquisition::new(model, &self.rows);
        let proposer = Proposer { repeats: true, ..self.proposer(self.rows.points.x.select(&[]), admit) };
        let mut x = proposer.best_by(&acquisition.model, &|x| acquisition.safe_merit(x), rng);
        (admit(&mut x) == 0.0 && acquisition.safe_merit(&x) > 0.0).then_some(x)
    }

    /// `count` points to measure beside those that are `planned` already.
    pub fn suggest(&self, planned: &Matrix, count: usize, admit: Admit, rng: &mut Rng) -> Matrix {
        let latest = Vec::from_iter(planned.len().saturating_sub(MOST_PLANNED)..planned.len());
        let mut proposer = self.proposer(planned.select(&latest), admit);
        match &self.model {
            Some(model) => proposer.search(model, count, rng),
            None => proposer.spread(count, rng),
        }
        proposer.planned.select(&Vec::from_iter(latest.len()..latest.len() + count))
    }
}
