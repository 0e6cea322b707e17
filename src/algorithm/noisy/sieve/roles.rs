//! Which variables must stay free: those that trade one objective for another, or touch a constraint.

use super::model::Model;
use crate::evaluate::Population;
use crate::math::order::sort_stably;
use crate::math::{Matrix, dot, square};
use crate::problem::{Domain, Space};

/// Standard errors of evidence that free a tied variable, and that keep a free one so.
const PROOF: f64 = 4.0;
const DOUBT: f64 = 1.5;
/// The share of the evidence that outlasts a round.
const MEMORY: f64 = 0.6;
/// A soft sign beyond this stands for a change of two standard errors.
const CLEAR_SIGN: f64 = 0.7;

#[derive(Clone)]
pub struct Roles {
    /// By variable and objective: sums of how far that objective moved against the others, and of
    /// its square. Noise alone leaves the first near 0.
    opposition: Matrix,
    squares: Matrix,
    /// Discrete, or seen to change the violation. These are never tied.
    pinned_free: Vec<bool>,
    signs: Vec<f64>,
}

impl Roles {
    pub fn new(space: &Space, objectives: usize) -> Self {
        Self {
            opposition: Matrix::zeros(space.dimension(), objectives),
            squares: Matrix::zeros(space.dimension(), objectives),
            pinned_free: space.variables().iter().map(|variable| variable.domain != Domain::Real).collect(),
            signs: vec![0.0; objectives],
        }
    }

    /// Notes how the objectives changed with one variable; `errors` are the changes' standard errors.
    /// Returns how strongly this looked like a trade, from -1 to 1.
    pub fn note(
        &mut self,
        variable: usize,
        before: &[f64],
        after: &[f64],
        errors: impl Iterator<Item = f64>,
    ) -> f64 {
        for (sign, ((before, after), error)) in
            self.signs.iter_mut().zip(before.iter().zip(after).zip(errors))
        {
            let soft = (after - before) / (square(after - before) + square(2.0 * error)).sqrt();
            *sign = if soft.is_finite() { soft } else { 0.0 };
        }
        let total: f64 = self.signs.iter().sum();
        for (objective, sign) in self.signs.iter().enumerate() {
            let opposition = sign * (sign - total);
            self.opposition.row_mut(variable)[objective] += opposition;
            self.squares.row_mut(variable)[objective] += square(opposition);
        }
        let (gain, loss) =
            self.signs.iter().fold((1.0, -1.0), |(gain, loss), &sign| (sign.min(gain), sign.max(loss)));
        loss.min(-gain)
    }

    pub fn looks_like_a_trade(strength: f64) -> bool {
        strength > CLEAR_SIGN
    }

    /// Records strong evidence, found while polishing, that the variable trades objectives. It fades like the rest.
    pub fn vouch_for(&mut self, variable: usize) {
        self.squares.row_mut(variable).fill(square(PROOF));
        self.opposition.row_mut(variable).fill(square(PROOF));
    }

    pub fn pin_free(&mut self, variable: usize) {
        self.pinned_free[variable] = true;
    }

    pub fn is_proven_free(&self, variable: usize) -> bool {
        self.pinned_free[variable] || self.evidence(variable) > PROOF
    }

    /// The evidence that the variable trades one objective for another, in standard errors.
    fn evidence(&self, variable: usize) -> f64 {
        let sums = self.opposition.row(variable).iter().zip(self.squares.row(variable));
        sums.filter(|(_, squares)| **squares > 0.0)
            .map(|(sum, squares)| sum / squares.sqrt())
            .fold(0.0, f64::max)
    }

    /// Roles change as the front comes nearer, so old evidence fades.
    pub fn forget(&mut self) {
        self.opposition
            .values_mut()
            .iter_mut()
            .chain(self.squares.values_mut())
            .for_each(|sum| *sum *= MEMORY);
    }

    /// Chooses a pivot for each dimension of the front, and ties every other free variable that
    /// lacks the evidence to stay free.
    pub fn assign(&self, model: &mut Model, members: &Population) {
        let standing = |&variable: &usize| {
            let trades = self.evidence(variable) > DOUBT;
            ((trades, model.pivots.contains(&variable), correlation(members, variable)), variable)
        };
        let mut ranked: Vec<_> = model.free.iter().map(standing).collect();
        sort_stably(&mut ranked, |(a, _), (b, _)| (b.0, b.1).cmp(&(a.0, a.1)).then(b.2.total_cmp(&a.2)));
        let (pivots, others) = ranked.split_at(ranked.len().min(members.f.columns() - 1));
        let mut pivots: Vec<usize> = pivots.iter().map(|&(_, variable)| variable).collect();
        pivots.sort_unstable();
        model.set_pivots(pivots);
        for &((trades, ..), variable) in others {
            if !trades && !self.pinned_free[variable] {
                model.tie(variable, members);
            }
        }
    }
}

/// A variable's squared correlations with the objectives, summed.
fn correlation(members: &Population, variable: usize) -> f64 {
    let centred = |rows: &Matrix, column: usize| -> Vec<f64> {
        let valid =
            rows.column(column).zip(members.f.rows()).filter(|(_, f)| f[0].is_finite()).map(|pair| pair.0);
        let mean = valid.clone().sum::<f64>() / valid.clone().count() as f64;
        valid.map(|value| value - mean).collect()
    };
    let x = centred(&members.x, variable);
    let squared = |f: Vec<f64>| square(dot(&x, &f)) / (dot(&x, &x) * dot(&f, &f));
    (0..members.f.columns())
        .map(|objective| squared(centred(&members.f, objective)))
        .filter(|r| r.is_finite())
        .sum()
}
