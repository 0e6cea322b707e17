//! Brings points onto curved equalities, which no random point meets, by Broyden's method.

use super::axes::Axes;
use super::least_distance::Condition;
use super::ledger::Bench;
use crate::evaluate::{Population, Stop};
use crate::math::linalg::add_scaled;
use crate::math::{Matrix, dot};

const MOST_VARIABLES: usize = 120;
const MOST_CORRECTIONS: usize = 6;
/// The slopes are measured again once this many times their cost has been spent.
const LIFETIME: u64 = 8;

/// The equalities' slopes along the real variables, where they were last measured.
#[derive(Clone)]
pub struct Slopes {
    rows: Matrix,
    by_magnitude: bool,
    /// In evaluations spent.
    expiry: u64,
}

/// A point on its way, with slopes of its own.
struct Pending {
    member: usize,
    x: Vec<f64>,
    misses: Vec<f64>,
    slopes: Matrix,
}

impl Bench<'_> {
    /// The equalities among a row of values, and whether any is missed.
    fn misses(&self, row: &[f64]) -> (Vec<f64>, bool) {
        let pairs = self.ledger.gauges.iter().zip(&row[self.ledger.task.objectives..]);
        let equalities = pairs.filter(|(gauge, _)| gauge.tolerance.is_some());
        let is_missed = equalities.clone().any(|(gauge, &value)| gauge.excess(value) > 0.0);
        (equalities.map(|(_, &value)| value).collect(), is_missed)
    }

    fn slopes_near(&mut self, axes: &Axes, x: &[f64], values: &[f64]) -> Result<Matrix, Stop> {
        let (by_magnitude, spent) = (self.ledger.by_magnitude, self.spent());
        if let Some(slopes) = &self.ledger.slopes
            && slopes.by_magnitude == by_magnitude
            && spent < slopes.expiry
        {
            return Ok(slopes.rows.clone());
        }
        let all = self.slopes(axes, x, values)?;
        let gauges = (self.ledger.task.objectives..).zip(&self.ledger.gauges);
        let equalities = gauges.filter(|(_, gauge)| gauge.tolerance.is_some());
        let rows = all.select(&Vec::from_iter(equalities.map(|(row, _)| row)));
        let expiry = spent + LIFETIME * axes.len() as u64;
        self.ledger.slopes = Some(Slopes { rows: rows.clone(), by_magnitude, expiry });
        Ok(rows)
    }

    /// Corrects the real variables of the members that miss an equality. Every correction costs an evaluation.
    pub(super) fn meet_equalities(&mut self, members: &mut Population, values: &Matrix) -> Result<(), Stop> {
        let misses =
            |&member: &usize| members.violation[member].is_finite() && self.misses(values.row(member)).1;
        let strays: Vec<usize> = (0..members.len()).filter(misses).collect();
        let Some(&first) = strays.first() else { return Ok(()) };
        let axes = Axes::real(self.space(), members.x.row(first), self.ledger.by_magnitude);
        if !(1..=MOST_VARIABLES).contains(&axes.len()) {
            return Ok(());
        }
        let slopes = self.slopes_near(&axes, members.x.row(first), values.row(first))?;
        let start = |&member: &usize| Pending {
            member,
            x: members.x.row(member).into(),
            misses: self.misses(values.row(member)).0,
            slopes: slopes.clone(),
        };
        let mut pending: Vec<Pending> = strays.iter().map(start).collect();
        for _ in 0..MOST_CORRECTIONS {
            let mut steps = Vec::new();
            pending.retain_mut(|point| point.correct(&axes).map(|step| steps.push(step)).is_some());
            if pending.is_empty() {
                break;
            }
            let (read, values) =
                self.read_in_detail(&Vec::from_iter(pending.iter().map(|point| point.x.clone())))?;
            let mut row = 0;
            pending.retain_mut(|point| {
                let (misses, is_missed) = self.misses(values.row(row));
                if !is_missed || read.violation[row] < members.violation[point.member] {
                    members.replace(point.member, &read, row);
                }
                point.learn(&steps[row], misses);
                row += 1;
                is_missed && read.violation[row - 1].is_finite()
            });
        }
        self.ledger.latest.clone_from(members);
        Ok(())
    }
}

impl Pending {
    /// Takes the shortest step within the bounds that the slopes say is enough, if there is one.
    fn correct(&mut self, axes: &Axes) -> Option<Vec<f64>> {
        let condition =
            |(slope, miss): (&[f64], &f64)| Condition { normal: slope.into(), limit: -miss, equality: true };
        let mut unit = axes.unit(&self.x);
        let step =
            axes.shortest_step(&unit, self.slopes.rows().zip(&self.misses).map(condition).collect())?;
        add_scaled(&mut unit, 1.0, &step);
        axes.write(&unit, &mut self.x);
        dot(&step, &step).is_normal().then_some(step)
    }

    fn learn(&mut self, step: &[f64], misses: Vec<f64>) {
        for (slope, (new, old)) in self.slopes.rows_mut().zip(misses.iter().zip(&self.misses)) {
            let surprise = new - old - dot(slope, step);
            add_scaled(slope, surprise / dot(step, step), step);
        }
        self.misses = misses;
    }
}
