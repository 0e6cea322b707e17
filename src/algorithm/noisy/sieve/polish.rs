//! Stochastic descent on the model's coefficients. One pair of readings, at opposite steps in all the
//! tied variables, tells a little about every coefficient (Spall's simultaneous perturbation).
//! The model is the running average of the descent (Polyak and Juditsky).

use std::f64::consts::PI;

use super::Bench;
use super::model::{Model, TERMS};
use super::roles::Roles;
use super::trends::Trends;
use crate::algorithm::Task;
use crate::evaluate::Stop;
use crate::math::linalg::add_scaled;
use crate::math::{Matrix, cos, exp, pow, square};

const PAIRS_PER_BATCH: usize = 20;
/// Every so many pairs, their midpoint is read too, to measure how much the steps raise the height.
const CENTRE_EVERY: usize = 4;
/// A difference counts as at most this many times its usual size.
const LARGEST_DIFFERENCE: f64 = 3.0;
/// As shares of a variable's range.
const REACH_LIMITS: (f64, f64) = (1e-12, 0.25);

/// The rise in height that the steps should cause, in units of the usual difference. Long steps see far
/// and smooth ripples away; short ones are exact where a valley is lopsided. So it falls during the run.
const FIRST_COST: f64 = 3.0;
const LAST_COST: f64 = 0.5;
/// The wanted rise while the differences come mostly from the slope, and little from noise.
const NOISELESS_COST: f64 = 1.2;
/// Scales the descent's moves, which each bend in use slows by `BEND_DRAG`.
const GAIN: f64 = 0.5;
const BEND_DRAG: f64 = 0.3;
/// A larger value makes the running average favour the latest batches more.
const RECENCY: f64 = 2.5;
/// The share of pairs whose pivots are drawn afresh.
const ANYWHERE: f64 = 0.8;
/// Steps shrink near a bound, down to this share of the reach.
const SHARE_AT_BOUND: f64 = 0.35;
/// How fast all the reaches change together, and each on its own.
const REACH_RATE: f64 = 0.15;
const BLAME_RATE: f64 = 0.02;

const SIDES: [f64; 3] = [1.0, -1.0, 0.0];
const AHEAD: usize = 0;
const BEHIND: usize = 1;
const CENTRE: usize = 2;

#[derive(Clone)]
pub struct Polisher {
    /// Where the descent is now.
    walker: Model,
    /// The root mean square of half a pair's difference in height.
    usual: f64,
    batches: f64,
    /// The model's constants after the last batch, to see which of them the probes have moved since.
    handed_over: Vec<f64>,
    trends: Trends,
    /// By term and variable, the slopes summed in this round; by term, their variance.
    slopes: Matrix,
    variances: [f64; TERMS],
    /// By variable: a standard normal step, the same in its own units, and how much of the steps' cost
    /// it seems to cause.
    step: Vec<f64>,
    offset: Vec<f64>,
    blame: Vec<f64>,
    centre: Vec<f64>,
    x: Vec<f64>,
    /// The objectives ahead, behind and at the centre.
    f: Matrix,
}

impl Polisher {
    pub fn new(task: &Task) -> Self {
        let x = vec![0.0; task.variables()];
        Self {
            walker: Model::new(&task.space),
            usual: 0.0,
            batches: 0.0,
            handed_over: vec![f64::NAN; task.variables()],
            trends: Trends::new(task),
            slopes: Matrix::zeros(TERMS, task.variables()),
            variances: [0.0; TERMS],
            step: x.clone(),
            offset: x.clone(),
            blame: x.clone(),
            centre: x.clone(),
            x,
            f: Matrix::zeros(SIDES.len(), task.objectives),
        }
    }

    /// The average lags behind the descent, which therefore goes on from where it was, except in what
    /// has changed meanwhile.
    pub fn begin(&mut self, model: &Model, height_noise: f64) {
        let earlier = std::mem::replace(&mut self.walker, model.clone());
        for &variable in earlier.tied.iter().filter(|_| earlier.pivots == model.pivots) {
            if self.handed_over[variable] == model.constant(variable) {
                let rows = self.walker.coefficients.rows_mut().zip(earlier.coefficients.rows());
                rows.for_each(|(row, earlier)| row[variable] = earlier[variable]);
            }
        }
        self.step.fill(0.0);
        self.offset.fill(0.0);
        self.usual = height_noise;
        self.trends.clear();
        self.slopes.values_mut().fill(0.0);
        self.variances.fill(0.0);
    }

    /// The steps' wanted cost, and the gain that keeps the descent stable at it.
    fn pace(&self, bench: &Bench) -> (f64, f64) {
        let boldness = FIRST_COST * pow(LAST_COST / FIRST_COST, bench.evaluator.progress());
        let noise_share = square(bench.meter.height_noise() / self.usual).min(2.0) / 2.0;
        let wanted_cost = boldness * noise_share + NOISELESS_COST * (1.0 - noise_share);
        let bends = (self.walker.terms.len() - 1) as f64;
        let gain = GAIN * wanted_cost.max(1.0)
            / ((self.walker.tied.len() as f64 + 8.0 * wanted_cost) * (1.0 + BEND_DRAG * bends));
        (wanted_cost, gain)
    }

    pub fn batch(&mut self, model: &mut Model, roles: &mut Roles, bench: &mut Bench) -> Result<(), Stop> {
        let (wanted_cost, gain) = self.pace(bench);
        let mut excess = 0.0;
        self.blame.fill(0.0);
        for pair in 0..PAIRS_PER_BATCH {
            self.draw_pair(bench);
            let (ahead, behind) = (self.height_at(AHEAD, bench)?, self.height_at(BEHIND, bench)?);
            let slope = 0.5 * (ahead - behind) / self.usual;
            if slope.abs() < LARGEST_DIFFERENCE {
                self.trends.note(&self.step, self.f.row(AHEAD), self.f.row(BEHIND));
            }
            if slope.is_finite() {
                self.descend(slope.clamp(-LARGEST_DIFFERENCE, LARGEST_DIFFERENCE), gain, bench);
            }
            if pair % CENTRE_EVERY == 0 {
                let cost = (0.5 * (ahead + behind) - self.height_at(CENTRE, bench)?) / self.usual;
                let over = if cost.is_nan() { 0.0 } else { (cost / wanted_cost - 1.0).clamp(-4.0, 4.0) };
                excess += over;
                self.blame
                    .iter_mut()
                    .zip(&self.step)
                    .for_each(|(blame, step)| *blame += over * (step * step - 1.0));
            }
        }
        self.adapt_reach(excess, bench);
        self.admit_bends();
        self.batches += 1.0;
        model.approach(&self.walker, RECENCY / (self.batches + RECENCY));
        self.handed_over.copy_from_slice(model.coefficients.row(0));
        self.release_traders(model, roles, bench);
        Ok(())
    }

    fn release_traders(&mut self, model: &mut Model, roles: &mut Roles, bench: &Bench) {
        let reach = |variable: usize| model.reach[variable] / bench.space.variables()[variable].width();
        let trades = |&variable: &usize| self.trends.conflict(variable, reach(variable), bench.meter);
        for variable in model.tied.iter().copied().filter(trades).collect::<Vec<_>>() {
            roles.vouch_for(variable);
            model.release(variable);
            self.walker.release(variable);
            (self.step[variable], self.offset[variable]) = (0.0, 0.0);
        }
    }

    /// Some pairs lie at members, but most anywhere along the model, so that the front can grow.
    fn draw_pair(&mut self, bench: &mut Bench) {
        bench.pick_member(&mut self.centre);
        if bench.rng.chance(ANYWHERE) {
            for &pivot in &self.walker.pivots {
                let variable = &bench.space.variables()[pivot];
                // The density under which Chebyshev polynomials are orthogonal.
                self.centre[pivot] =
                    variable.lo + variable.width() * 0.5 * (1.0 - cos(PI * bench.rng.uniform()));
            }
        }
        self.walker.place(&mut self.centre, bench.space);
        for &index in &self.walker.tied {
            // A step that a bound cuts short looks harmless, which would pull the model toward that bound.
            let (variable, value) = (&bench.space.variables()[index], self.centre[index]);
            let room = (value - variable.lo).min(variable.hi - value) / (2.0 * self.walker.reach[index]);
            let share = if bench.space.is_bounded() { room.clamp(SHARE_AT_BOUND, 1.0) } else { 1.0 };
            self.step[index] = bench.rng.normal();
            self.offset[index] = share * self.step[index] * self.walker.reach[index];
        }
    }

    /// Infinite where a constraint breaks.
    fn height_at(&mut self, side: usize, bench: &mut Bench) -> Result<f64, Stop> {
        self.x.copy_from_slice(&self.centre);
        add_scaled(&mut self.x, SIDES[side], &self.offset);
        let violation = bench.evaluator.evaluate(&mut self.x, self.f.row_mut(side))?;
        Ok(if violation > 0.0 { f64::INFINITY } else { bench.meter.height(self.f.row(side)) })
    }

    fn descend(&mut self, slope: f64, gain: f64, bench: &Bench) {
        let basis = self.walker.basis(&self.centre, bench.space);
        for (term, value) in basis.into_iter().enumerate() {
            add_scaled(self.slopes.row_mut(term), slope * value, &self.step);
            self.variances[term] += square(slope * value);
        }
        let Model { coefficients, terms, reach, .. } = &mut self.walker;
        for &term in terms.iter() {
            for ((coefficient, step), reach) in
                coefficients.row_mut(term).iter_mut().zip(&self.step).zip(&*reach)
            {
                *coefficient -= gain * slope * basis[term] * step * reach;
            }
        }
        self.usual =
            (self.usual * (0.95 + 0.05 * slope * slope).sqrt()).max(0.1 * bench.meter.height_noise());
    }

    /// Steers the steps' cost to the wanted one, and shortens most the steps that cause it.
    fn adapt_reach(&mut self, excess: f64, bench: &Bench) {
        let centres = (PAIRS_PER_BATCH / CENTRE_EVERY) as f64;
        let Model { coefficients, terms, reach, tied, .. } = &mut self.walker;
        let mean_blame =
            tied.iter().map(|&variable| self.blame[variable]).sum::<f64>() / tied.len().max(1) as f64;
        for &index in tied.iter() {
            let variable = &bench.space.variables()[index];
            let change = REACH_RATE * excess + BLAME_RATE * (self.blame[index] - mean_blame);
            let (least, most) = (REACH_LIMITS.0 * variable.width(), REACH_LIMITS.1 * variable.width());
            reach[index] = (reach[index] * exp(-change / centres)).clamp(least, most);
            if bench.space.is_bounded() {
                // A little room past a bound lets the average settle exactly on it.
                let room = terms[1..]
                    .iter()
                    .fold(reach[index], |room, &term| room + coefficients.row(term)[index].abs());
                let constant = &mut coefficients.row_mut(0)[index];
                *constant = constant.clamp(variable.lo - room, variable.hi + room);
            }
        }
    }

    /// A chi-squared test of each unused term. A slope that the constant still feels weakens the evidence.
    fn admit_bends(&mut self) {
        let (count, before) = (self.walker.tied.len() as f64, self.walker.terms.len());
        // Once the Pareto set is known to be curved, a further term needs less evidence.
        let surprise = if before > 2 { 1.0 } else { 3.0 };
        let threshold = count + surprise * (2.0 * count).sqrt() + 10.0;
        for term in (1..TERMS).filter(|&term| self.variances[term] > 0.0) {
            let slopes = self.slopes.row(term).iter().zip(self.slopes.row(0));
            let statistic: f64 =
                slopes.map(|(slope, flat)| slope * slope / (self.variances[term] + 0.1 * flat * flat)).sum();
            if statistic > threshold && !self.walker.terms.contains(&term) {
                self.walker.terms.push(term);
            }
        }
        if self.walker.terms.len() > before {
            // The average so far lacked the new term, so its weight is cut.
            self.batches *= 0.7;
        }
    }
}
