//! An evolutionary search for fronts that learns which of its ways to make a child suit the problem.

use super::cover::{prune, scaled};
use crate::algorithm::auto::axes::{Axes, random_point};
use crate::algorithm::auto::ledger::Bench;
use crate::algorithm::auto::moves::{Moves, Roulette};
use crate::algorithm::operator::variation::{Exponent, Variation};
use crate::evaluate::sorting::Fronts;
use crate::evaluate::{Population, Stop};
use crate::math::order::sort_indices_by;
use crate::math::{Matrix, Rng, squared_distance};

/// A point counts as dominated if it gains less than this for each unit that it loses elsewhere.
const LEAST_TRADE: f64 = 1e-4;
/// How often a child that equals a known point is changed again.
const MOST_RETRIES: usize = 8;

#[derive(Clone, Copy)]
enum Operator {
    /// Simulated binary crossover and polynomial mutation, which treat variables one by one.
    Cross,
    /// Adds the difference of two members, which follows coupled variables.
    Difference,
    /// Steps toward the middle of some neighbours, whose errors cancel.
    Blend,
    Move,
}

const OPERATORS: [Operator; 4] = [Operator::Cross, Operator::Difference, Operator::Blend, Operator::Move];

#[derive(Clone)]
pub struct Breeder {
    size: usize,
    /// The children of a generation, and the fewest members. A small budget makes it less than `size`.
    offspring: usize,
    pub members: Population,
    /// The members' scaled values and their ranks.
    points: Matrix,
    ranks: Vec<usize>,
    roulette: Roulette,
    moves: Moves,
    axes: Axes,
}

impl Breeder {
    pub fn new(bench: &Bench, sample: &Population, size: usize) -> Self {
        let (task, space) = (&bench.ledger.task, bench.space());
        let mut breeder = Self {
            size,
            offspring: (task.budget / 200).max(10).min(size as u64) as usize,
            members: task.empty_population(),
            points: Matrix::new(task.objectives),
            ranks: Vec::new(),
            roulette: Roulette::new(OPERATORS.len()),
            moves: Moves::new(space, true),
            axes: Axes::ordered(space, space.lower(), bench.ledger.by_magnitude),
        };
        breeder.admit(sample);
        breeder
    }

    pub fn step(&mut self, bench: &mut Bench) -> Result<(), Stop> {
        let (mut children, mut options) = (Vec::<Vec<f64>>::new(), Vec::new());
        let count = bench.evaluator.remaining().clamp(1, self.offspring as u64);
        for _ in 0..count {
            let option = self.roulette.draw(bench.rng);
            let mut child = if self.members.len() < self.offspring {
                random_point(&bench.ledger.task.space, bench.ledger.by_magnitude, bench.rng)
            } else {
                self.child(OPERATORS[option], bench)
            };
            for _ in 0..MOST_RETRIES {
                bench.place(&mut child);
                let is_known = self.members.x.rows().any(|x| x == child) || children.contains(&child);
                if !is_known && bench.ledger.linear.excess(&child) == 0.0 {
                    break;
                }
                child = self.child(Operator::Move, bench);
            }
            children.push(child);
            options.push(option);
        }
        let (first, read) = (self.members.len(), bench.read(children)?);
        let survivors = self.admit(&read);
        for (child, &option) in (first..).zip(&options) {
            self.roulette.reward(option, survivors.contains(&child));
        }
        Ok(())
    }

    fn child(&self, operator: Operator, bench: &mut Bench) -> Vec<f64> {
        let (space, rng, count) = (&bench.ledger.task.space, &mut *bench.rng, self.members.len());
        let parent = [rng.below(count), rng.below(count)]
            .into_iter()
            .min_by_key(|&member| self.ranks[member])
            .unwrap_or(0);
        let mut child = self.members.x.row(parent).to_vec();
        let unit = |member: usize| self.axes.unit(self.members.x.row(member));
        let entrants = if rng.chance(0.8) { 8 } else { 1 };
        let mut own = unit(parent);
        match operator {
            Operator::Difference if !own.is_empty() => {
                let [from, to] = [(); 2].map(|()| unit(self.neighbour(parent, entrants, rng)));
                let factor = rng.between(0.2, 0.8);
                own.iter_mut()
                    .zip(from.iter().zip(to))
                    .for_each(|(own, (from, to))| *own += factor * (to - from));
                self.axes.write(&own, &mut child);
            }
            Operator::Blend if !own.is_empty() => {
                let (others, factor) =
                    ([(); 4].map(|()| unit(self.neighbour(parent, entrants, rng))), rng.between(-0.5, 1.2));
                for (axis, own) in own.iter_mut().enumerate() {
                    *own += factor * (others.iter().map(|other| 0.25 * other[axis]).sum::<f64>() - *own);
                }
                self.axes.write(&own, &mut child);
            }
            Operator::Move => {
                self.moves.apply(&mut child, space, rng);
                bench.ledger.linear.rebalance(space, self.members.x.row(parent), &mut child, rng);
            }
            _ => {
                let (exponent, mutation_rate) = (Exponent::of_index(15.0), 1.0 / child.len() as f64);
                let variation =
                    Variation { crossover_rate: 1.0, crossover: exponent, mutation_rate, mutation: exponent };
                variation.cross(&mut child, &mut self.members.x.row(rng.below(count)).to_vec(), space, rng);
                variation.mutate(&mut child, space, rng);
            }
        }
        child
    }

    /// Of some random members, the one nearest to `member` on the front.
    fn neighbour(&self, member: usize, entrants: usize, rng: &mut Rng) -> usize {
        let distance = |other: usize| squared_distance(self.points.row(member), self.points.row(other));
        let drawn = (0..entrants).map(|_| rng.below(self.members.len())).filter(|&other| other != member);
        drawn.min_by(|&a, &b| distance(a).total_cmp(&distance(b))).unwrap_or(member)
    }

    /// Lets evaluated points compete with the members. Returns the survivors' places among both.
    pub fn admit(&mut self, newcomers: &Population) -> Vec<usize> {
        let (mut pool, first) = (self.members.clone(), self.members.len());
        pool.extend(newcomers);
        let is_new =
            |&index: &usize| index < first || pool.x.rows().take(index).all(|x| x != pool.x.row(index));
        let mut order: Vec<usize> = (0..pool.len()).filter(is_new).collect();
        let leaders: Vec<usize> = (0..first).filter(|&member| self.ranks[member] == 0).collect();
        let points = scaled(&pool.f, if leaders.len() > 2 * pool.f.columns() { &leaders } else { &order });
        let mut traded = points.clone();
        for row in traded.rows_mut() {
            let total: f64 = row.iter().sum();
            row.iter_mut().for_each(|value| *value += LEAST_TRADE * total);
        }
        let mut fronts = Fronts::default();
        fronts.sort(&traded, &pool.violation);
        sort_indices_by(&mut order, &|a, b| fronts.rank(a).cmp(&fronts.rank(b)));
        let last_rank = fronts.rank(order[self.offspring.min(order.len()) - 1]);
        let mut last: Vec<usize> =
            order.iter().copied().filter(|&index| fronts.rank(index) == last_rank).collect();
        order.retain(|&index| fronts.rank(index) < last_rank);
        prune(&points, &mut last, self.size - order.len());
        order.append(&mut last);
        self.ranks = order.iter().map(|&index| fronts.rank(index)).collect();
        (self.members, self.points) = (pool.select(&order), points.select(&order));
        order
    }
}
