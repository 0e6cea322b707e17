//! The plan for one objective without noise: which method runs next, and for how long.

use super::anneal::Anneal;
use super::descent::{self, Descent};
use super::strategy::{self, Strategy, largest_size, usual_size};
use super::sweep::Sweep;
use super::{Starts, first_strategy, strategy_without_model};
use crate::algorithm::Sketch;
use crate::algorithm::auto::axes::{Axes, random_point, spans_decades};
use crate::algorithm::auto::ledger::{Bench, quantile};
use crate::algorithm::auto::moves::Moves;
use crate::evaluate::{Fitness, Population, Stop};
use crate::math::pow;

/// The first round's evaluations for each variable. Each later round is twice as long.
const FIRST_ROUND: u64 = 2_500;
/// Local descents are judged after this many.
const FEWEST_DESCENTS: usize = 6;
/// They pay while they end within this share of the way from the record up to a usual value.
const NEAR_THE_RECORD: f64 = 0.12;
const POINTS_PER_LINE: u64 = 70;
/// In evaluations for each variable.
const SHORTEST_WIDE_START: u64 = 300;

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    Polish,
    First,
    Anneal,
    Sweep,
    Descents,
    Wide,
    Near,
}

#[derive(Clone)]
enum Method {
    Strategy(Box<Strategy>),
    Descent(Box<Descent>),
    Sweep(Sweep),
    Anneal(Anneal),
}

#[derive(Clone)]
pub struct Exact {
    starts: Starts,
    /// The stages left in this round, last first.
    agenda: Vec<Stage>,
    stage: Stage,
    method: Option<Method>,
    /// In evaluations spent.
    stage_end: u64,
    annealing_end: u64,
    round_end: u64,
    rounds: u32,
    /// Where this round's descents ended.
    bottoms: Vec<Fitness>,
    /// The best point's fitness when it was last polished.
    polished: Fitness,
    reals: usize,
    ordered: usize,
}

impl Exact {
    pub fn new(bench: &Bench, sample: &Population) -> Self {
        let space = bench.space();
        Self {
            starts: Starts::new(bench, sample),
            agenda: Vec::new(),
            stage: Stage::First,
            method: None,
            stage_end: 0,
            annealing_end: 0,
            round_end: 0,
            rounds: 0,
            bottoms: Vec::new(),
            polished: Fitness::WORST,
            reals: Axes::real(space, space.lower(), false).len(),
            ordered: Axes::ordered(space, space.lower(), false).len(),
        }
    }

    /// Whether no method is under way.
    pub fn is_between_methods(&self) -> bool {
        self.method.is_none()
    }

    pub fn step(&mut self, bench: &mut Bench) -> Result<(), Stop> {
        while self.method.is_none() {
            if self.agenda.is_empty() {
                self.plan_round(bench);
            }
            self.stage = self.agenda.pop().unwrap_or(Stage::Anneal);
            self.method = self.begin(bench);
        }
        let goes_on = match &mut self.method {
            Some(Method::Strategy(strategy)) => {
                let goes_on = strategy.generation(bench)? && !strategy.is_over(bench.ledger.best_fitness());
                self.starts.note(strategy);
                // A start that leads may overrun its stage.
                if strategy.has_set_record(bench.ledger.best_fitness()) {
                    self.stage_end = self.stage_end.max(bench.spent() + 1);
                }
                goes_on
            }
            Some(Method::Descent(descent)) => descent.step(bench)?,
            Some(Method::Sweep(sweep)) => sweep.step(bench)?,
            Some(Method::Anneal(anneal)) => anneal.step(bench)?,
            None => false,
        };
        if !goes_on || bench.spent() >= self.stage_end {
            self.conclude(bench);
        }
        Ok(())
    }

    fn plan_round(&mut self, bench: &mut Bench) {
        use Stage::*;
        let length = (FIRST_ROUND * bench.space().dimension() as u64) << self.rounds.min(20);
        let left = bench.evaluator.remaining();
        self.round_end = bench.spent() + if left < length + length / 2 { left } else { length };
        self.agenda = match self.rounds {
            0 if bench.ledger.task.constrained => vec![Polish, First, Polish, Anneal, Polish, Descents],
            0 => vec![First, Polish, Anneal, Sweep, Polish, Descents],
            _ => vec![Anneal, Sweep, Polish, Descents],
        };
        self.agenda.extend([Wide, Polish, Near]);
        self.agenda.reverse();
        self.bottoms.clear();
        self.rounds += 1;
    }

    /// The current stage's method, unless it does not suit the problem.
    fn begin(&mut self, bench: &mut Bench) -> Option<Method> {
        let (spent, best) = (bench.spent(), bench.ledger.best_point());
        let left = self.round_end.saturating_sub(spent).max(1);
        let share = |share: f64| spent + (share * left as f64) as u64;
        let is_blind = bench.ledger.task.constrained && bench.ledger.gauges.is_empty();
        let descends = (1..=descent::MOST_VARIABLES).contains(&self.reals) && !is_blind;
        let adapts = (1..=strategy::MOST_VARIABLES).contains(&self.ordered);
        let is_mixed = !Moves::new(bench.space(), false).is_empty();
        match self.stage {
            Stage::Polish if descends && bench.ledger.best_fitness() < self.polished => {
                self.stage_end = share(if bench.ledger.task.constrained { 0.5 } else { 0.1 });
                Some(Method::Descent(Box::new(Descent::new(bench, &best))))
            }
            Stage::First if adapts => {
                self.stage_end = share(0.3);
                Some(Method::Strategy(Box::new(first_strategy(&self.starts, bench))))
            }
            Stage::Anneal if is_mixed || !adapts => {
                // Short runs come first, so that easy problems are soon solved.
                let length =
                    (40 * best.len() as u64) << (2 * self.starts.anneals).min(4 + self.rounds.min(20));
                if self.annealing_end <= spent {
                    self.annealing_end = share(if self.reals > 0 {
                        0.25
                    } else if adapts {
                        0.6
                    } else {
                        1.0
                    });
                }
                let most = self.annealing_end - spent;
                let length = if 2 * length > most { most } else { length };
                let heat = [0.0, 0.3, 1.0][self.starts.anneals.min(2) as usize];
                self.starts.anneals += 1;
                self.stage_end = spent + length;
                Some(Method::Anneal(Anneal::new(bench, best, heat, length.max(1), None)))
            }
            Stage::Sweep if self.reals > 0 && !bench.ledger.task.constrained => {
                self.stage_end = share(0.4);
                let points =
                    (left / (8 * self.reals as u64)).clamp(16, POINTS_PER_LINE << (self.rounds - 1).min(2));
                Some(Method::Sweep(Sweep::new(bench, points as usize)))
            }
            Stage::Descents if descends => {
                if self.bottoms.is_empty() {
                    self.stage_end = share(0.6);
                }
                let start = if is_mixed && bench.rng.chance(0.7) {
                    neighbour(best, bench)
                } else {
                    fresh_point(bench)
                };
                Some(Method::Descent(Box::new(Descent::new(bench, &start))))
            }
            Stage::Wide if adapts => {
                self.stage_end = share(0.9);
                let usual = usual_size(self.ordered);
                // It takes about this many generations to converge.
                let affordable = left / (100 + 15 * self.ordered as u64);
                let size = affordable.clamp(usual as u64, largest_size(self.ordered) as u64) as usize;
                let start = fresh_point(bench);
                let wide = strategy_without_model(bench, &start, strategy::WIDE_STEP, size);
                Some(Method::Strategy(Box::new(wide)))
            }
            Stage::Near if adapts => {
                self.stage_end = share(1.0);
                let step_size = 0.05 * pow(0.03, bench.rng.uniform());
                let size = usual_size(self.ordered);
                Some(Method::Strategy(Box::new(self.starts.strategy(bench, &best, step_size, size))))
            }
            _ => None,
        }
    }

    fn conclude(&mut self, bench: &mut Bench) {
        let left = self.round_end.saturating_sub(bench.spent());
        match (self.stage, self.method.take()) {
            (Stage::Polish, _) => self.polished = bench.ledger.best_fitness(),
            (Stage::Descents, Some(Method::Descent(descent))) => {
                self.bottoms.push(descent.fitness);
                if bench.spent() < self.stage_end && self.descents_pay(bench.ledger.best_fitness()) {
                    self.agenda.push(Stage::Descents);
                }
            }
            (Stage::Anneal, _) if bench.spent() < self.annealing_end => self.agenda.push(Stage::Anneal),
            (Stage::Wide, _) if left > SHORTEST_WIDE_START * self.ordered as u64 => {
                self.agenda.extend([Stage::Wide, Stage::Near]);
            }
            (Stage::Near, _) if left > 0 && self.agenda.is_empty() => self.agenda.push(Stage::Near),
            _ => {}
        }
        // New starts take turns on the two scales.
        if matches!(self.agenda.last(), Some(Stage::Wide | Stage::Descents)) && spans_decades(bench.space()) {
            bench.ledger.by_magnitude = bench.rng.chance(0.7) == self.starts.by_magnitude;
        } else {
            bench.ledger.by_magnitude = self.starts.by_magnitude;
        }
    }

    /// Descents from random points are worth more while they come most of the way down to the record. On a rugged
    /// landscape they stick near where they began.
    fn descents_pay(&self, record: Fitness) -> bool {
        if self.bottoms.len() < FEWEST_DESCENTS || record.violation > 0.0 {
            return true;
        }
        let feasible = self.bottoms.iter().filter(|bottom| bottom.violation < 1e-6);
        let reached = quantile(feasible.map(|bottom| bottom.value), 0.25);
        let usual = quantile(self.starts.sample.f.column(0), 0.5);
        reached.zip(usual).is_some_and(|(reached, usual)| {
            reached - record.value <= NEAR_THE_RECORD * (usual - record.value).abs()
        })
    }

    pub fn doing(&self) -> String {
        match (self.stage, &self.method) {
            (Stage::Polish, _) => "follows the slopes from the best point, to finish it precisely".into(),
            (Stage::First, Some(Method::Strategy(strategy))) if strategy.screen.is_some() => {
                "learns the shape of the landscape with CMA-ES, and lets a fitted model pick the points worth evaluating".into()
            }
            (Stage::First, _) => "learns the shape of the landscape with CMA-ES".into(),
            (Stage::Anneal, _) => "anneals with small changes and swaps, which suit discrete or very many variables".into(),
            (Stage::Sweep, _) => "scans one variable at a time, in case each can be improved alone".into(),
            (Stage::Descents, _) => "descends from new points, since another basin may be deeper".into(),
            (Stage::Wide, _) => "restarts CMA-ES with a large population, which sees past small dips".into(),
            (Stage::Near, _) => "searches close to the best point for a better dip".into(),
        }
    }

    pub fn draw(&self, sketch: &mut Sketch) {
        if let Some(Method::Strategy(strategy)) = &self.method {
            strategy.gaussian.draw(sketch);
        }
    }
}

fn fresh_point(bench: &mut Bench) -> Vec<f64> {
    let mut x = random_point(&bench.ledger.task.space, bench.ledger.by_magnitude, bench.rng);
    bench.place(&mut x);
    x
}

/// `x` after a move or two of its discrete variables.
fn neighbour(mut x: Vec<f64>, bench: &mut Bench) -> Vec<f64> {
    let space = &bench.ledger.task.space;
    let moves = Moves::new(space, false);
    for _ in 0..1 + bench.rng.below(2) {
        moves.apply(&mut x, space, bench.rng);
    }
    x
}
