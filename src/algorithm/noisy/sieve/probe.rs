//! Long moves of one variable at a time. They show which variables trade objectives, and they carry
//! the model out of a local optimum: a move that helps at several members is applied to the whole model.

use std::f64::consts::SQRT_2;

use super::Bench;
use super::model::Model;
use super::roles::Roles;
use crate::algorithm::Task;
use crate::evaluate::Stop;
use crate::math::{Matrix, pow};

/// This many probes share one starting point, which is read `START_SAMPLES` times.
const PROBES_PER_START: usize = 24;
const START_SAMPLES: usize = 4;
/// In units of a variable's reach: the shortest probe, and the distance to another basin.
const SHORTEST: f64 = 4.0;
const FAR: f64 = 8.0;
/// In standard errors: a smaller rise in height is harmless, and a larger fall starts a sequential test.
const HARMLESS: f64 = 2.0;
const PROMISING: f64 = 1.0;
/// Retests go on while their mean strength as a trade is about this or more.
const RETEST_FEE: f64 = 0.2;
const MOST_RETESTS: usize = 24;
/// How many distant values that did little harm are remembered for each variable.
const NEAR_MISSES: usize = 4;
/// Wald's sequential test, in standard deviations of one comparison: a move starts with
/// `CREDIT`, pays `FEE` for each comparison, earns what it gained there, and is made at `PASS`.
const CREDIT: f64 = 0.5;
const FEE: f64 = 0.25;
const PASS: f64 = 12.0;
const LARGEST_GAIN: f64 = 3.0;
const MOST_COMPARISONS: usize = 200;

#[derive(Clone)]
pub struct Prober {
    pub roles: Roles,
    /// By variable: values that may lie in other basins, so that probes near them are worth trying. NaN when unused.
    near_misses: Matrix,
    next_variable: usize,
    start: Vec<f64>,
    start_f: Vec<f64>,
    x: Vec<f64>,
    before: Vec<f64>,
    after: Vec<f64>,
}

impl Prober {
    pub fn new(task: &Task) -> Self {
        let (x, f) = (vec![0.0; task.variables()], vec![0.0; task.objectives]);
        Self {
            roles: Roles::new(&task.space, task.objectives),
            near_misses: Matrix::from_rows(NEAR_MISSES, vec![[f64::NAN; NEAR_MISSES]; task.variables()]),
            next_variable: 0,
            start: x.clone(),
            start_f: f.clone(),
            x,
            before: f.clone(),
            after: f,
        }
    }

    /// Whether some tied variable is about as good far from its value as near it: a sign of other basins.
    pub fn suspects_basins(&self, model: &Model) -> bool {
        model.tied.iter().any(|&variable| {
            let constant = model.constant(variable);
            self.near_misses
                .row(variable)
                .iter()
                .any(|other| (other - constant).abs() > FAR * model.reach[variable])
        })
    }

    /// Probes several variables from one point of the model. Returns false when none is left to probe.
    pub fn probe(&mut self, model: &mut Model, bench: &mut Bench) -> Result<bool, Stop> {
        let space = bench.space;
        let open = |roles: &Roles, variable: usize| {
            space.variables()[variable].width() > 0.0 && !roles.is_proven_free(variable)
        };
        if !(0..space.dimension()).any(|variable| open(&self.roles, variable)) {
            return Ok(false);
        }
        bench.pick_member(&mut self.start);
        model.place(&mut self.start, space);
        self.x.copy_from_slice(&self.start);
        let violation =
            bench.meter.measure(bench.evaluator, &mut self.x, START_SAMPLES, &mut self.start_f)?;
        let mut probes = 0;
        for _ in 0..PROBES_PER_START * space.dimension() {
            let variable = self.next_variable;
            self.next_variable = (variable + 1) % space.dimension();
            if open(&self.roles, variable) {
                probes += 1;
                if self.probe_variable(variable, violation, model, bench)? || probes == PROBES_PER_START {
                    break;
                }
            }
        }
        Ok(true)
    }

    /// Returns whether the model jumped, after which the starting point is no longer on it.
    fn probe_variable(
        &mut self,
        variable: usize,
        violation: f64,
        model: &mut Model,
        bench: &mut Bench,
    ) -> Result<bool, Stop> {
        self.x.copy_from_slice(&self.start);
        self.x[variable] = self.propose(variable, model, bench);
        if bench.evaluator.evaluate(&mut self.x, &mut self.after)? != violation {
            self.roles.pin_free(variable);
        }
        let error = (1.0 + 1.0 / START_SAMPLES as f64).sqrt();
        let rise = (bench.meter.height(&self.after) - bench.meter.height(&self.start_f))
            / (error * bench.meter.height_noise());
        let errors = bench.meter.noise.iter().map(|noise| error * noise);
        if Roles::looks_like_a_trade(self.roles.note(variable, &self.start_f, &self.after, errors)) {
            self.retest_trade(variable, bench)?;
        }
        if self.roles.is_proven_free(variable) {
            model.release(variable);
        }
        if !model.is_tied(variable) {
            return Ok(false);
        }
        let shift = self.x[variable] - self.start[variable];
        if rise < HARMLESS && shift.abs() > FAR * model.reach[variable] {
            self.near_misses.row_mut(variable)[bench.rng.below(NEAR_MISSES)] =
                model.constant(variable) + shift;
        }
        let jumps = rise < -PROMISING && self.race(variable, shift, model, bench)?;
        if jumps {
            model.coefficients.row_mut(0)[variable] += shift;
        }
        Ok(jumps)
    }

    /// One of three: a value close to a remembered one, a uniform value, or a step longer than the reach.
    fn propose(&self, variable: usize, model: &Model, bench: &mut Bench) -> f64 {
        let (bounds, rng) = (&bench.space.variables()[variable], &mut *bench.rng);
        let (value, reach) = (self.start[variable], model.reach[variable]);
        let near_miss = self.near_misses.row(variable)[rng.below(NEAR_MISSES)] - model.constant(variable);
        match rng.below(3) {
            0 if model.is_tied(variable) && near_miss.abs() > SHORTEST * reach => {
                value + near_miss + reach * rng.normal()
            }
            1 => bounds.lo + bounds.width() * rng.between(-0.02, 1.02),
            _ => {
                let shortest = SHORTEST * reach;
                let step = shortest * pow(0.3 * bounds.width() / shortest, rng.uniform());
                let outward = value + if rng.chance(0.5) { step } else { -step };
                if (bounds.lo..=bounds.hi).contains(&outward) || !bench.space.is_bounded() {
                    outward
                } else {
                    2.0 * value - outward
                }
            }
        }
    }

    /// Repeats a probe for as long as it looks like a trade. Fresh readings carry no bias, and a
    /// variable that trades only in a corner of its range is proven by one hit.
    fn retest_trade(&mut self, variable: usize, bench: &mut Bench) -> Result<(), Stop> {
        let (moved, mut credit) = (self.x[variable], RETEST_FEE);
        for _ in 0..MOST_RETESTS {
            if credit < 0.0 || self.roles.is_proven_free(variable) {
                break;
            }
            self.x[variable] = self.start[variable];
            bench.evaluator.evaluate(&mut self.x, &mut self.before)?;
            self.x[variable] = moved;
            bench.evaluator.evaluate(&mut self.x, &mut self.after)?;
            let errors = bench.meter.noise.iter().map(|noise| SQRT_2 * noise);
            credit += self.roles.note(variable, &self.before, &self.after, errors) - RETEST_FEE;
        }
        Ok(())
    }

    /// Whether shifting the variable lowers the model, compared at one member after another.
    fn race(&mut self, variable: usize, shift: f64, model: &Model, bench: &mut Bench) -> Result<bool, Stop> {
        let mut credit = CREDIT;
        for _ in 0..MOST_COMPARISONS {
            bench.pick_member(&mut self.x);
            model.place(&mut self.x, bench.space);
            let shifted = self.x[variable] + shift;
            let violation = bench.evaluator.evaluate(&mut self.x, &mut self.before)?;
            self.x[variable] = shifted;
            let breaks = bench.evaluator.evaluate(&mut self.x, &mut self.after)? > violation;
            let gain = (bench.meter.height(&self.before) - bench.meter.height(&self.after))
                / (SQRT_2 * bench.meter.height_noise());
            credit += gain.clamp(-LARGEST_GAIN, LARGEST_GAIN) - FEE;
            if breaks || !(0.0..PASS).contains(&credit) {
                return Ok(!breaks && credit >= PASS);
            }
        }
        Ok(false)
    }
}
