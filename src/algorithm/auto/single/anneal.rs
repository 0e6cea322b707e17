//! Annealing for bits, choices, whole numbers and orders. Its temperature and its price for violations come from
//! what it observes.

use crate::algorithm::auto::ledger::{Bench, quantile};
use crate::algorithm::auto::moves::Moves;
use crate::evaluate::{Fitness, Stop};
use crate::math::{Digest, ln, pow};

const MOVES_PER_STEP: usize = 16;
/// Moves that are tried on the linear constraints alone before one is evaluated anyway.
const MOST_SCREENED: usize = 60;
/// Points whose values are remembered, so that coming back to one is free.
const MEMORY: usize = 2_048;
const MOST_RECALLS: usize = 30;
const RISES_KEPT: usize = 64;
/// The last temperature, as a share of the first.
const COOLING: f64 = 0.03;

#[derive(Clone)]
pub struct Anneal {
    moves: Moves,
    pub point: Vec<f64>,
    pub fitness: Fitness,
    /// The first temperature, as a share of a small rise.
    heat: f64,
    start: u64,
    length: u64,
    /// The latest changes of the value, in size.
    rises: Vec<f64>,
    /// What a unit of violation costs, in small rises.
    price: f64,
    /// Absent under noise, where a value does not come again.
    memory: Option<Vec<(u64, Fitness)>>,
    samples: usize,
}

impl Anneal {
    /// `samples` is the number of readings per point under noise.
    pub fn new(bench: &Bench, point: Vec<f64>, heat: f64, length: u64, samples: Option<usize>) -> Self {
        Self {
            moves: Moves::new(bench.space(), true),
            point,
            fitness: Fitness::WORST,
            heat,
            start: bench.spent(),
            length,
            rises: Vec::new(),
            price: 100.0,
            memory: samples.is_none().then(|| vec![(0, Fitness::WORST); MEMORY]),
            samples: samples.unwrap_or(1),
        }
    }

    /// Returns whether it goes on.
    pub fn step(&mut self, bench: &mut Bench) -> Result<bool, Stop> {
        let (spent, rise) = (bench.spent(), quantile(self.rises.iter().copied(), 0.25).unwrap_or(0.0));
        let progress = (spent - self.start) as f64 / self.length as f64;
        let temperature = self.heat * pow(COOLING, progress);
        for turn in 0..MOVES_PER_STEP * MOST_RECALLS {
            if bench.spent() - spent >= MOVES_PER_STEP as u64 {
                break;
            }
            // Under noise the current point may owe its place to luck.
            if spent == self.start && turn == 0 || self.memory.is_none() && turn.is_multiple_of(4) {
                self.fitness = self.look_up(&self.point.clone(), bench)?;
            }
            let (mut point, kind) = self.neighbour(turn / MOVES_PER_STEP / 4, bench);
            bench.place(&mut point);
            let (new, old) = (self.look_up(&point, bench)?, self.fitness);
            let change = new.value - old.value;
            if change.is_normal() {
                self.rises.truncate(RISES_KEPT - 1);
                self.rises.insert(0, change.abs());
            }
            let cost = change / rise + self.price * (new.violation - old.violation);
            let allowed = -temperature * ln(1.0 - bench.rng.uniform());
            let accepted = if cost.is_finite() { cost <= allowed } else { new <= old };
            self.moves.roulette.reward(kind, new < old);
            if accepted {
                (self.point, self.fitness) = (point, new);
            }
            // The price settles where the walk is feasible four fifths of the time.
            self.price *= if self.fitness.violation > 0.0 { 1.02 } else { 0.995 };
            self.price = self.price.clamp(1e-3, 1e12);
        }
        Ok(progress < 1.0 && bench.spent() > spent)
    }

    /// Makes `further` moves more than usual, for when all the near points are known.
    fn neighbour(&self, further: usize, bench: &mut Bench) -> (Vec<f64>, usize) {
        let (space, linear) = (&bench.ledger.task.space, &bench.ledger.linear);
        let (mut point, mut kind, excess) = (self.point.clone(), 0, linear.lasting_excess(&self.point));
        for _ in 0..MOST_SCREENED {
            point.clone_from(&self.point);
            kind = self.moves.apply(&mut point, space, bench.rng);
            for _ in 0..further + usize::from(bench.rng.chance(0.2)) {
                self.moves.apply(&mut point, space, bench.rng);
            }
            linear.rebalance(space, &self.point, &mut point, bench.rng);
            if point != self.point && linear.lasting_excess(&point) <= excess {
                break;
            }
        }
        (point, kind)
    }

    fn look_up(&mut self, point: &[f64], bench: &mut Bench) -> Result<Fitness, Stop> {
        let Some(memory) = &mut self.memory else {
            return Ok(bench.read_mean(point, self.samples)?.fitness(0));
        };
        let mut digest = Digest::default();
        digest.add_numbers(point);
        let key = digest.bits();
        let slot = &mut memory[(key >> 40) as usize % MEMORY];
        if slot.0 != key {
            *slot = (key, bench.read_mean(point, 1)?.fitness(0));
        }
        Ok(slot.1)
    }
}
