//! Moves each point of a front downhill in all its objectives at once. With many objectives, evolution spreads a
//! front well but leaves it a little short, since hardly any child dominates its parent.

use super::cover::extent;
use crate::algorithm::auto::axes::Axes;
use crate::algorithm::auto::least_distance::Condition;
use crate::algorithm::auto::ledger::Bench;
use crate::evaluate::{Population, Stop};
use crate::math::linalg::add_scaled;
use crate::math::{dot, hold};

/// It takes this many passes over the front, if they fit into this share of the budget. One must fit.
const PASSES: u64 = 2;
const LARGEST_SHARE: f64 = 0.25;
/// The points that are tried along a direction.
const TRIES: usize = 3;
/// The first of them lies this far away, as a share of the variables' ranges.
const FIRST_STEP: f64 = 0.1;
/// A direction is planned to remove this share of each objective's height above its best value.
const PLANNED_GAIN: f64 = 1e-4;
/// An objective may get worse by this share of what the objectives gain together.
const TOLERATED_LOSS: f64 = 0.05;

#[derive(Clone)]
pub struct Polish {
    pub members: Population,
    turns: usize,
}

impl Polish {
    /// Whether it suits the problem, and the budget has no more left than it needs for `size` points.
    pub fn is_due(bench: &Bench, size: usize) -> bool {
        let task = &bench.ledger.task;
        let reals = Axes::real(&task.space, task.space.lower(), false).len();
        let (pass, most) = ((size * (reals + TRIES)) as u64, (LARGEST_SHARE * task.budget as f64) as u64);
        let suits = reals > 0 && !bench.ledger.is_noisy && !task.constrained && pass <= most;
        suits && bench.evaluator.remaining() <= most.min(PASSES * pass)
    }

    pub fn new(members: Population) -> Self {
        Self { members, turns: 0 }
    }

    /// Takes one step from the next member.
    pub fn step(&mut self, bench: &mut Bench) -> Result<(), Stop> {
        let member = self.turns % self.members.len();
        self.turns += 1;
        let (x, f) = (self.members.x.row(member).to_vec(), self.members.f.row(member).to_vec());
        let axes = Axes::real(bench.space(), &x, false);
        let (unit, slopes) = (axes.unit(&x), bench.slopes(&axes, &x, &f)?);
        let (least, ranges) = extent(&self.members.f);
        let heights: Vec<f64> = f.iter().zip(&least).map(|(value, least)| value - least).collect();
        let condition = |(slope, height): (&[f64], &f64)| Condition {
            normal: slope.into(),
            limit: -PLANNED_GAIN * height,
            equality: false,
        };
        let Some(direction) = axes.shortest_step(&unit, slopes.rows().zip(&heights).map(condition).collect())
        else {
            return Ok(());
        };
        let shares = |changes: Vec<f64>| Vec::from_iter(changes.iter().zip(&ranges).map(|(a, b)| a / b));
        let slope: f64 = shares(slopes.rows().map(|slope| dot(slope, &direction)).collect()).iter().sum();
        let (mut length, mut lowest) = (FIRST_STEP / dot(&direction, &direction).sqrt(), 0.0);
        for _ in 0..TRIES {
            if !length.is_normal() {
                break;
            }
            let mut moved = unit.clone();
            add_scaled(&mut moved, length, &direction);
            let read = bench.read(vec![axes.point(&moved)])?;
            let changes = shares(read.f.row(0).iter().zip(&f).map(|(new, old)| new - old).collect());
            let rise: f64 = changes.iter().sum();
            let is_balanced = changes.iter().all(|&change| change <= -TOLERATED_LOSS * rise);
            if rise < lowest && is_balanced && read.violation[0] == 0.0 {
                lowest = rise;
                self.members.replace(member, &read, 0);
            }
            // Toward the bottom of the parabola through the summed objectives.
            let longest = if is_balanced { 3.0 } else { 0.5 };
            let bend = (rise - length * slope).max(f64::MIN_POSITIVE);
            length *= hold(-0.5 * length * slope / bend, 0.05, longest);
        }
        Ok(())
    }
}
