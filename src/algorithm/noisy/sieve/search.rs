//! The evolutionary search. Once the members lie on a model it breeds the free variables alone, and
//! its work is to cover the front evenly.

use super::measured::{MOST_SMOOTHED_VARIABLES, Measured, Smoother};
use super::meter::Meter;
use super::model::Model;
use crate::algorithm::Task;
use crate::algorithm::operator::thinning::thin;
use crate::algorithm::operator::variation::{Exponent, Variation};
use crate::evaluate::sorting::Fronts;
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::order::sort_indices_by;
use crate::math::{Matrix, Rng, squared_distance};
use crate::problem::Space;

/// Standard errors by which each of two means must hold for one to count as dominating the other.
const MARGIN: f64 = 1.5;
/// This many discarded points are kept for smoothing their neighbours.
const MOST_DISCARDS: usize = 400;
/// So many of the first points, and one child in each generation, are read twice to detect noise.
const FIRST_REPEATS: usize = 10;
/// How often a member is measured, with the round's readings per point each time.
const MOST_MEASUREMENTS: f64 = 3.0;
/// The chances that a child is drawn anywhere along the model, that it is a blend of its parents, and
/// that its first parent is from an end of the front.
const EXPLORING: f64 = 0.15;
const BLENDING: f64 = 0.5;
const FROM_AN_END: f64 = 0.2;

#[derive(Clone)]
pub struct Search {
    size: usize,
    /// The members, with their own means; then the latest discards.
    known: Measured,
    /// The members with smoothed means, and their ranks.
    pub members: Measured,
    ranks: Vec<usize>,
    /// Whether the members lie on the model. If not, all the variables that can move are bred.
    pub on_model: bool,
    movable: Vec<usize>,
    /// The members, their children, then the discards.
    pool: Measured,
    /// The members and their children, with smoothed means.
    rivals: Measured,
    scaled: Matrix,
    fronts: Fronts,
    order: Vec<usize>,
    mate: Vec<f64>,
    f: Vec<f64>,
}

impl Search {
    pub fn new(size: usize, task: &Task) -> Self {
        Self {
            size,
            known: Measured::new(task),
            members: Measured::new(task),
            ranks: Vec::new(),
            on_model: false,
            movable: Model::new(&task.space).free,
            pool: Measured::new(task),
            rivals: Measured::new(task),
            scaled: Matrix::new(task.objectives),
            fronts: Fronts::default(),
            order: Vec::new(),
            mate: vec![0.0; task.variables()],
            f: vec![0.0; task.objectives],
        }
    }

    /// Starts again from the members as they were measured on the model.
    pub fn adopt(&mut self, moved: Measured) {
        self.members.clone_from(&moved);
        self.known = moved;
        self.on_model = true;
    }

    /// The members that are not shown to be dominated.
    pub fn front(&self, noise: &[f64]) -> Population {
        let unbeaten = self.members.unbeaten(noise, MARGIN);
        let indices: Vec<usize> = (0..unbeaten.len()).filter(|&index| unbeaten[index]).collect();
        if indices.is_empty() { self.members.points.elite() } else { self.members.points.select(&indices) }
    }

    pub fn generation(
        &mut self,
        samples: usize,
        model: &Model,
        meter: &mut Meter,
        evaluator: &mut Evaluator,
        rng: &mut Rng,
    ) -> Result<(), Stop> {
        let parents = self.members.len();
        if samples > 1 {
            self.measure_again(samples, meter, evaluator)?;
        }
        self.pool.truncate(0);
        self.pool.extend(&self.known, 0..parents);
        if parents == 0 {
            self.pool.points.push_uniform(self.size, evaluator.space(), rng);
        } else {
            self.breed(model, evaluator.space(), rng);
        }
        let repeats = if parents == 0 { FIRST_REPEATS } else { 1 };
        for index in parents..self.pool.points.len() {
            let count = if index < parents + repeats { samples.max(2) } else { samples };
            let Population { x, f, violation } = &mut self.pool.points;
            violation[index] = match meter.measure(evaluator, x.row_mut(index), count, f.row_mut(index)) {
                Ok(measured) => measured,
                Err(stop) if index == 0 => return Err(stop),
                Err(_) => break,
            };
            self.pool.counts.push(count as f64);
        }
        let contestants = self.pool.len();
        self.pool.truncate(contestants);
        self.pool.extend(&self.known, parents..self.known.len());
        self.select(contestants, model, meter, evaluator.space());
        Ok(())
    }

    /// A member may owe its place to luck, so it is read again until its mean is well known.
    fn measure_again(
        &mut self,
        samples: usize,
        meter: &mut Meter,
        evaluator: &mut Evaluator,
    ) -> Result<(), Stop> {
        let Measured { points, counts } = &mut self.known;
        for (index, count) in counts.iter_mut().enumerate().take(self.members.len()) {
            if *count < MOST_MEASUREMENTS * samples as f64 {
                let violation = meter.measure(evaluator, points.x.row_mut(index), samples, &mut self.f)?;
                *count += samples as f64;
                points.blend(index, &self.f, violation, samples as f64 / *count);
            }
        }
        Ok(())
    }

    fn breed(&mut self, model: &Model, space: &Space, rng: &mut Rng) {
        let bred = if self.on_model { &model.free } else { &self.movable };
        let exponent = Exponent::of_index(15.0);
        let mutation_rate = 1.0 / bred.len().max(1) as f64;
        let variation =
            Variation { crossover_rate: 0.9, crossover: exponent, mutation_rate, mutation: exponent };
        for _ in 0..self.size {
            let (first, second) = self.choose_parents(rng);
            let child = self.pool.points.push_unevaluated(self.members.points.x.row(first));
            self.mate.copy_from_slice(self.members.points.x.row(second));
            // A refused model may still be good on parts of the front that no member covers.
            let explores = !model.tied.is_empty() && rng.chance(EXPLORING);
            if explores {
                let index = model.free[rng.below(model.free.len())];
                let variable = &space.variables()[index];
                child[index] = variable.lo + variable.width() * rng.between(-0.1, 1.1);
            } else if self.on_model && rng.chance(BLENDING) {
                // Steps of the size of the gaps between neighbours fill them, however the variables are warped.
                bred.iter().for_each(|&index| {
                    child[index] += rng.between(-0.5, 1.0) * (self.mate[index] - child[index])
                });
            } else {
                variation.cross(child, &mut self.mate, space, rng);
                variation.mutate(child, space, rng);
            }
            if explores || self.on_model {
                space.snap(child);
                model.place(child, space);
            }
        }
    }

    /// By rank; or on the model, where ranks are equal, near neighbours with a leaning to the front's ends.
    fn choose_parents(&self, rng: &mut Rng) -> (usize, usize) {
        let f = &self.members.points.f;
        let tournament = |rng: &mut Rng, entrants: usize, key: &dyn Fn(usize) -> f64| {
            let entrants = (0..entrants).map(|_| rng.below(f.len())).map(|member| (key(member), member));
            entrants
                .reduce(|best, other| if other.0 < best.0 { other } else { best })
                .map_or(0, |winner| winner.1)
        };
        let by_rank = |member: usize| self.ranks[member] as f64;
        if !self.on_model {
            return (tournament(rng, 2, &by_rank), tournament(rng, 2, &by_rank));
        }
        let first = if rng.chance(FROM_AN_END) {
            let objective = rng.below(f.columns());
            tournament(rng, 30, &|member| f.row(member)[objective])
        } else {
            tournament(rng, 2, &by_rank)
        };
        (first, tournament(rng, 4, &|member| squared_distance(f.row(first), f.row(member))))
    }

    /// Keeps whole ranks while they fit and thins the next. On a model most differences in rank are
    /// noise, so all who are not clearly beaten share the first.
    fn select(&mut self, contestants: usize, model: &Model, meter: &Meter, space: &Space) {
        let free = if self.on_model { &model.free } else { &self.movable };
        let smooths = meter.has_noise() && (1..=MOST_SMOOTHED_VARIABLES).contains(&free.len());
        self.rivals.truncate(0);
        self.rivals.extend(&self.pool, 0..contestants);
        if smooths {
            Smoother::new(&self.pool, free, space).smooth(&self.pool, &meter.noise, &mut self.rivals);
        }
        let Population { f, violation, .. } = &self.rivals.points;
        self.fronts.sort(f, violation);
        let margin = MARGIN * model.tied.len() as f64 / self.movable.len() as f64;
        let unbeaten = if self.on_model { self.rivals.unbeaten(&meter.noise, margin) } else { Vec::new() };
        let rank =
            |index: usize| if unbeaten.get(index) == Some(&true) { 0 } else { self.fronts.rank(index) };
        self.order.clear();
        self.order.extend(0..contestants);
        sort_indices_by(&mut self.order, &|a, b| rank(a).cmp(&rank(b)));
        let last_rank = rank(self.order[self.size.min(contestants) - 1]);
        let mut last: Vec<usize> =
            self.order.iter().copied().filter(|&index| rank(index) == last_rank).collect();
        self.order.retain(|&index| rank(index) < last_rank);
        self.scaled.clear();
        for row in f.rows() {
            let scaled = self.scaled.push_filled(0.0).iter_mut().zip(row.iter().zip(&meter.ranges));
            scaled.for_each(|(scaled, (value, range))| *scaled = (value / range).clamp(-1e100, 1e100));
        }
        thin(&self.scaled, &mut last, self.size - self.order.len());
        self.order.append(&mut last);
        self.ranks.clear();
        self.ranks.extend(self.order.iter().map(|&index| rank(index)));
        self.members.truncate(0);
        self.members.extend(&self.rivals, self.order.iter().copied());
        self.known.truncate(0);
        self.known.extend(&self.pool, self.order.iter().copied());
        if smooths {
            self.order.sort_unstable();
            let discards = (0..self.pool.len()).filter(|index| self.order.binary_search(index).is_err());
            self.known.extend(&self.pool, discards.take(MOST_DISCARDS));
        }
    }
}
