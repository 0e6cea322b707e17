//! The plan for several objectives.

mod basis;
mod bezier;
mod breeder;
mod cover;
mod polish;

pub use bezier::Bezier;

use self::breeder::Breeder;
use self::polish::Polish;
use super::Delegate;
use super::axes::Axes;
use super::ledger::{Bench, Ledger, moments};
use crate::algorithm::Sketch;
use crate::evaluate::{Population, Stop};

/// From this many objectives on, dominance says too little, and reference directions take over.
const MANY: usize = 4;
/// The members of each front that are read again to compare the two.
const JUDGED: usize = 20;
/// Shares of the budget. Under noise: the simplex, then Sieve's trial. Without: evolution, then the simplex.
const FIRST_LEARNING: f64 = 0.12;
const TRIAL: f64 = 0.15;
const FIRST_EVOLUTION: f64 = 0.25;
const EXACT_LEARNING: f64 = 0.3;
/// The simplex gains more than Sieve from further readings, so it may lag by this share of the front's size.
const HEAD_START: f64 = 0.03;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Evolution until `stage_end`, or to the end.
    Evolve,
    /// The same for the simplex.
    Learn,
}

#[derive(Clone)]
enum Evolution {
    Breeder(Box<Breeder>),
    /// Sieve under noise, and otherwise NSGA-III.
    Delegate(Delegate),
    /// Follows NSGA-III.
    Polish(Box<Polish>),
}

#[derive(Clone)]
pub struct Several {
    size: usize,
    is_noisy: bool,
    stage: Stage,
    /// In evaluations spent. Absent once the last stage has begun.
    stage_end: Option<u64>,
    evolution: Option<Evolution>,
    bezier: Option<Box<Bezier>>,
}

impl Several {
    pub fn new(bench: &mut Bench, sample: &Population, size: usize) -> Self {
        let is_noisy = bench.ledger.is_noisy;
        let (task, start) = (&bench.ledger.task, bench.ledger.best_point());
        let reals = Axes::real(&task.space, &start, false).len();
        let learns = task.space.is_continuous()
            && reals >= task.objectives
            && !task.constrained
            && task.budget >= 1_000 + 100 * reals as u64;
        let needs_breeder =
            bench.ledger.has_equality() || bench.ledger.by_magnitude || task.budget < 10 * size as u64;
        let mut several =
            Self { size, is_noisy, stage: Stage::Evolve, stage_end: None, evolution: None, bezier: None };
        if is_noisy && learns {
            several.begin(Stage::Learn, Some(FIRST_LEARNING), bench);
            several.bezier = Some(Box::new(Bezier::new(bench, &start, size)));
        } else if needs_breeder || !is_noisy && task.objectives < MANY {
            several.evolution = Some(Evolution::Breeder(Box::new(Breeder::new(bench, sample, size))));
            several.begin(Stage::Evolve, learns.then_some(FIRST_EVOLUTION), bench);
        }
        several
    }

    /// The stage lasts for a share of the budget, or to its end.
    fn begin(&mut self, stage: Stage, share: Option<f64>, bench: &Bench) {
        self.stage = stage;
        self.stage_end = share.map(|share| bench.spent() + (share * bench.ledger.task.budget as f64) as u64);
    }

    pub fn step(&mut self, bench: &mut Bench) -> Result<(), Stop> {
        if self.stage_end.is_some_and(|end| bench.spent() >= end) {
            if self.is_noisy { self.decide_under_noise(bench)? } else { self.decide(bench)? }
        }
        if let (Stage::Learn, Some(bezier)) = (self.stage, &mut self.bezier) {
            return bezier.step(bench);
        }
        if let Some(Evolution::Delegate(delegate)) = &self.evolution
            && Polish::is_due(bench, self.size)
        {
            self.evolution = Some(Evolution::Polish(Box::new(Polish::new(delegate.0.recommend()))));
        }
        let id = if self.is_noisy { "sieve" } else { "nsga3" };
        let delegate = || Evolution::Delegate(Delegate::new(&format!("{id},pop:{}", self.size), bench));
        match self.evolution.get_or_insert_with(delegate) {
            Evolution::Breeder(breeder) => breeder.step(bench),
            Evolution::Delegate(delegate) => delegate.step(bench),
            Evolution::Polish(polish) => polish.step(bench),
        }
    }

    /// Where the variables are coupled the simplex gets a turn, and its points join the population.
    fn decide(&mut self, bench: &mut Bench) -> Result<(), Stop> {
        let learnt = self.learnt(bench.ledger);
        let Some(Evolution::Breeder(breeder)) = &mut self.evolution else { return Ok(()) };
        if let Some(front) = learnt {
            breeder.admit(&bench.read(front.x.rows().map(Vec::from).collect())?);
            self.bezier = None;
        } else if is_coupled(&breeder.members, bench.ledger) {
            let start = breeder.members.x.row(bench.rng.below(breeder.members.len()));
            self.bezier = Some(Box::new(Bezier::new(bench, start, self.size)));
            self.begin(Stage::Learn, Some(EXACT_LEARNING), bench);
            return Ok(());
        }
        self.begin(Stage::Evolve, None, bench);
        Ok(())
    }

    /// After the simplex, Sieve gets a trial. Then fresh readings decide which has the rest of the budget.
    fn decide_under_noise(&mut self, bench: &mut Bench) -> Result<(), Stop> {
        let Some(bezier) = &self.bezier else { return Ok(()) };
        match self.stage {
            Stage::Learn if bezier.is_sound() => self.begin(Stage::Evolve, Some(TRIAL), bench),
            Stage::Evolve if is_ahead(bezier, &self.evolved(), bench)? => {
                self.evolution = None;
                self.begin(Stage::Learn, None, bench);
            }
            _ => {
                self.bezier = None;
                self.begin(Stage::Evolve, None, bench);
            }
        }
        Ok(())
    }

    fn learnt(&self, ledger: &Ledger) -> Option<Population> {
        Some(self.bezier.as_ref()?.front(&ledger.task.space))
    }

    fn evolved(&self) -> Population {
        match &self.evolution {
            Some(Evolution::Breeder(breeder)) => breeder.members.elite(),
            Some(Evolution::Delegate(delegate)) => delegate.0.recommend(),
            Some(Evolution::Polish(polish)) => polish.members.elite(),
            None => Population::new(1, 1),
        }
    }

    /// Empty if it has nothing yet.
    pub fn recommend(&self, ledger: &Ledger) -> Population {
        let is_sound = self.is_noisy && self.bezier.as_ref().is_some_and(|bezier| bezier.is_sound());
        self.learnt(ledger).filter(|_| is_sound).unwrap_or_else(|| self.evolved())
    }

    pub fn population(&self) -> Option<&Population> {
        match self.evolution.as_ref().filter(|_| self.stage == Stage::Evolve)? {
            Evolution::Breeder(breeder) => Some(&breeder.members),
            Evolution::Delegate(delegate) => delegate.0.population(),
            Evolution::Polish(polish) => Some(&polish.members),
        }
    }

    pub fn doing(&self) -> &'static str {
        match (self.stage, &self.evolution) {
            (Stage::Learn, None) if self.stage_end.is_some() => {
                "learns the Pareto set as one smooth shape, so that every reading helps the whole front"
            }
            (Stage::Learn, _) => {
                "learns the Pareto set as one smooth shape, since the variables change together along it"
            }
            (_, Some(Evolution::Breeder(_))) => {
                "evolves a front, and favours the kinds of children that survive"
            }
            (_, Some(Evolution::Polish(_))) => {
                "follows the slopes from each point, to improve all its objectives at once"
            }
            _ if !self.is_noisy => "runs NSGA-III, whose reference directions keep many objectives apart",
            _ if self.stage_end.is_some() => "gives Sieve a trial, to compare its front with the smooth one",
            _ => "runs Sieve, which sees through noise by improving variables one at a time",
        }
    }

    pub fn draw(&self, sketch: &mut Sketch) {
        match (&self.bezier, &self.evolution) {
            (Some(bezier), _) => bezier.draw(sketch),
            (_, Some(Evolution::Delegate(delegate))) => delegate.0.draw(sketch),
            _ => {}
        }
    }
}

/// Whether more variables change along a front than it has dimensions.
fn is_coupled(front: &Population, ledger: &Ledger) -> bool {
    let axes = Axes::real(&ledger.task.space, front.x.row(0), false);
    let spread =
        |(index, width): (usize, f64)| moments(&Vec::from_iter(front.x.column(index).map(|x| x / width))).1;
    let mut spreads: Vec<f64> = axes.variables().map(spread).collect();
    spreads.sort_unstable_by(|a, b| b.total_cmp(a));
    let (leading, others) = spreads.split_at(ledger.task.objectives - 1);
    others.iter().sum::<f64>() > 0.25 * leading.iter().sum::<f64>()
}

/// Whether fresh readings of some members of each front show that the simplex deserves the rest of the budget.
fn is_ahead(bezier: &Bezier, evolved: &Population, bench: &mut Bench) -> Result<bool, Stop> {
    let readings = (bench.ledger.task.budget / (80 * JUDGED as u64)).clamp(1, 200) as usize;
    let (mut means, mut ends) = (bench.ledger.task.empty_population(), Vec::new());
    for front in [&bezier.front(bench.space()), evolved] {
        let mut members: Vec<usize> = (0..front.len()).collect();
        cover::prune(&cover::scaled(&front.f, &members), &mut members, JUDGED);
        for member in members {
            means.extend(&bench.read_mean(front.x.row(member), readings)?);
        }
        ends.push(means.len());
    }
    // A simplex that has shrunk to one end of the front stays there, while Sieve spreads out again.
    let spread = |(objective, noise): (usize, &f64)| {
        moments(&Vec::from_iter(means.f.column(objective).take(ends[0]))).1 * readings as f64 / noise
    };
    if has_collapsed(&Vec::from_iter(bezier.noises.iter().enumerate().map(spread))) {
        return Ok(false);
    }
    let points = cover::scaled(&means.f, &Vec::from_iter(0..means.len()));
    Ok(cover::shortfall(&points, 0..ends[0]) < cover::shortfall(&points, ends[0]..ends[1]) + HEAD_START)
}

/// Whether an objective hardly changes along the simplex. Each spread is an objective's variance there, over what noise
/// alone would give. Noise explains up to 3, and up to 20 is still slight beside a spread that is a hundred times larger.
fn has_collapsed(spreads: &[f64]) -> bool {
    let widest = spreads.iter().copied().fold(0.0, f64::max);
    spreads.iter().any(|&spread| spread < (widest / 100.0).clamp(3.0, 20.0))
}
