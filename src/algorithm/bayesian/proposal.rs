//! Choosing the next points.

use super::acquisition::Acquisition;
use super::cube::Cube;
use super::rows::Rows;
use super::surrogate::Surrogate;
use crate::evaluate::Fitness;
use crate::math::order::sort_indices_by;
use crate::math::{Matrix, Rng, exp};

/// Without a model, this many candidates are drawn and the most isolated is taken. More would crowd the corners.
const SPREAD_CANDIDATES: usize = 8;
/// How many of the best candidates are improved by a local search.
const CLIMBS: usize = 5;
/// In a narrowed search, a point is the best of this many.
const SCREENED: usize = 8;

/// Moves a point to meet the constraints that need no measuring, and returns the violation that is left.
pub type Admit<'a> = &'a dyn Fn(&mut [f64]) -> f64;

pub struct Proposer<'a> {
    pub cube: &'a Cube,
    pub rows: &'a Rows,
    /// The points that wait for their values. Each proposal joins them.
    pub planned: Matrix,
    /// Whether a measured point may be proposed again.
    pub repeats: bool,
    pub admit: Admit<'a>,
}

struct Candidate {
    x: Vec<f64>,
    fitness: Fitness,
}

fn best_of(count: usize, draw: &mut dyn FnMut() -> Candidate) -> Candidate {
    (1..count).fold(draw(), |best, _| Some(draw()).filter(|new| new.fitness < best.fitness).unwrap_or(best))
}

/// From half of the range down to a thousandth.
fn any_step(rng: &mut Rng) -> f64 {
    exp(rng.between(-7.0, -0.7))
}

impl Proposer<'_> {
    fn judge(&self, mut x: Vec<f64>, worth: &dyn Fn(&[f64]) -> f64) -> Candidate {
        let violation = (self.admit)(&mut x);
        let value = match () {
            () if self.planned.rows().any(|planned| planned == x) => 2.0,
            () if !self.repeats && self.rows.find(&x).is_some() => 1.0,
            () => -worth(&x).max(0.0),
        };
        Candidate { x, fitness: Fitness { violation, value } }
    }

    /// Adds points that are far from all others.
    pub fn spread(&mut self, count: usize, rng: &mut Rng) {
        for _ in 0..count {
            let nearest_distance = |x: &[f64]| {
                let others = self.rows.points.x.rows().chain(self.planned.rows());
                others.map(|other| self.cube.squared_distance(x, other)).fold(f64::MAX, f64::min)
            };
            let mut draw = || self.judge(self.cube.sample(rng), &nearest_distance);
            let mut best = best_of(SPREAD_CANDIDATES, &mut draw);
            if best.fitness.violation > 0.0 || (best.fitness.value > 0.0 && count < self.rows.len()) {
                best = best_of(20 * SPREAD_CANDIDATES, &mut draw);
            }
            self.planned.push(&best.x);
        }
    }

    /// Adds the most promising points of the whole space, one after another.
    pub fn search(&mut self, model: &Surrogate, count: usize, rng: &mut Rng) {
        let mut acquisition = Acquisition::new(model, self.rows);
        self.planned.rows().for_each(|x| acquisition.believe(x));
        for _ in 0..count {
            let best = self.best_by(model, &|x| acquisition.promise(x), rng);
            acquisition.believe(&best);
            self.planned.push(&best);
        }
    }

    fn an_elite(&self, model: &Surrogate, rng: &mut Rng) -> &[f64] {
        self.rows.points.x.row(model.elite[rng.below(model.elite.len())])
    }

    /// Searches the whole space for the largest `worth`.
    pub fn best_by(&self, model: &Surrogate, worth: &dyn Fn(&[f64]) -> f64, rng: &mut Rng) -> Vec<f64> {
        let size = self.cube.space.dimension().min(12);
        let mut draw = |index: usize| match index % 3 {
            0 => self.cube.nudged(self.an_elite(model, rng), any_step(rng), rng),
            _ => self.cube.sample(rng),
        };
        let candidates = Vec::from_iter((0..120 + 30 * size).map(|index| self.judge(draw(index), worth)));
        let mut order: Vec<usize> = (0..candidates.len()).collect();
        sort_indices_by(&mut order, &|a, b| candidates[a].fitness.order(&candidates[b].fitness));
        // Points near the best ones start ahead, so those from anywhere get climbs of their own.
        let near = order.iter().filter(|&&index| index.is_multiple_of(3)).take(2);
        let mut starts = near.chain(order.iter().filter(|&&index| !index.is_multiple_of(3)));
        let steps = 10 + 12 * size;
        let best = best_of(CLIMBS, &mut || {
            let start = &candidates[*starts.next().expect("there are more candidates than climbs")];
            self.climb(Candidate { x: start.x.clone(), fitness: start.fitness }, steps, worth, rng)
        });
        self.climb(best, 2 * steps, worth, rng).x
    }

    /// A (1+1) evolution strategy, which needs no gradient and so takes every kind of variable.
    fn climb(
        &self,
        mut best: Candidate,
        steps: usize,
        worth: &dyn Fn(&[f64]) -> f64,
        rng: &mut Rng,
    ) -> Candidate {
        let mut step = 0.1;
        for _ in 0..steps {
            let moved = self.judge(self.cube.nudged(&best.x, step, rng), worth);
            if moved.fitness < best.fitness {
                (best, step) = (moved, f64::min(1.6 * step, 0.5));
            } else {
                step *= 0.88;
            }
        }
        best
    }

    /// Adds points made from the rows, each the most promising of a few. It costs a hundredth of a search.
    pub fn screen(&mut self, model: &Surrogate, count: usize, rng: &mut Rng) {
        let (acquisition, points) = (Acquisition::new(model, self.rows), &self.rows.points.x);
        for _ in 0..count {
            let (parent, explores) = (points.row(rng.below(points.len())), rng.chance(0.2));
            let best = best_of(SCREENED, &mut || {
                let elite = self.an_elite(model, rng);
                let [from, to] = [(); 2].map(|()| points.row(rng.below(points.len())));
                let x = match explores {
                    true => self.cube.nudged(elite, any_step(rng), rng),
                    false => self.cube.recombined(parent, [elite, from, to], rng),
                };
                self.judge(x, &|x| acquisition.promise(x))
            });
            self.planned.push(&best.x);
        }
    }
}
