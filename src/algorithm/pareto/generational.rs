//! The loop that NSGA-III, RVEA, IBEA and AGE-MOEA-II share: tournaments, SBX and mutation make a generation of
//! children, and the method's own selection picks the next parents.

use std::cmp::Ordering;

use crate::algorithm::operator::variation::Variation;
use crate::algorithm::{Algorithm, Sketch, Solver, Task};
use crate::catalog::Settings;
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::Rng;
use crate::math::order::sort_indices_by;
use crate::problem::Space;

pub trait Selection: Clone + 'static {
    /// Adds at most `size` members of the pool to `survivors`, which is empty. `progress` is the share of the
    /// budget that is spent.
    fn select(
        &mut self,
        pool: &Population,
        size: usize,
        progress: f64,
        rng: &mut Rng,
        survivors: &mut Vec<usize>,
    );

    /// Whether `a` beats `b` in a tournament. Both are feasible survivors, given by their places in the pool.
    fn prefers(&self, _a: usize, _b: usize) -> bool {
        false
    }

    fn draw(&self, pool: &Population, survivors: &[usize], sketch: &mut Sketch);
}

#[derive(Clone)]
struct Generational<S> {
    size: usize,
    variation: Variation,
    selection: S,
    parents: Population,
    /// The last generation's parents, then their children.
    pool: Population,
    /// Each parent's place in the pool.
    survivors: Vec<usize>,
    /// Parents waiting for a tournament. Shuffled rounds let each compete equally often.
    entrants: Vec<usize>,
}

pub fn build(settings: &Settings, task: &Task, selection: impl Selection) -> Box<dyn Solver> {
    Box::new(Generational {
        size: settings.count("pop"),
        variation: Variation::new(settings),
        selection,
        parents: task.empty_population(),
        pool: task.empty_population(),
        survivors: Vec::new(),
        entrants: Vec::new(),
    })
}

impl<S: Selection> Generational<S> {
    fn tournament(&mut self, rng: &mut Rng) -> usize {
        let [a, b] = [(); 2].map(|()| {
            if self.entrants.is_empty() {
                self.entrants.extend(0..self.parents.len());
                rng.shuffle(&mut self.entrants);
            }
            self.entrants.pop().unwrap_or_default()
        });
        let second_wins = match (self.parents.violation[a], self.parents.violation[b]) {
            (0.0, 0.0) => self.selection.prefers(self.survivors[b], self.survivors[a]),
            (first, second) => second < first,
        };
        if second_wins { b } else { a }
    }

    fn breed(&mut self, space: &Space, rng: &mut Rng) {
        self.entrants.clear();
        self.pool.extend(&self.parents);
        let full = self.parents.len() + self.size;
        while self.pool.len() < full {
            let pair = [(); 2].map(|()| self.tournament(rng)).map(|parent| self.parents.x.row(parent));
            for parent in pair {
                self.pool.push_unevaluated(parent);
            }
            let last = self.pool.len() - 1;
            let (a, b) = self.pool.x.two_rows_mut(last - 1, last);
            self.variation.cross(a, b, space, rng);
            mutate_until_new(&self.variation, a, pair, space, rng);
            mutate_until_new(&self.variation, b, pair, space, rng);
        }
        self.pool.truncate(full);
    }
}

impl<S: Selection> Algorithm for Generational<S> {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        self.pool.clear();
        if self.parents.is_empty() {
            self.pool.push_uniform(self.size, evaluator.space(), rng);
        } else {
            self.breed(evaluator.space(), rng);
        }
        self.survivors.clear();
        evaluator.evaluate_from(&mut self.pool, self.parents.len())?;
        self.selection.select(&self.pool, self.size, evaluator.progress(), rng, &mut self.survivors);
        self.parents.gather(&self.pool, &self.survivors);
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.parents.elite()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.parents)
    }

    fn draw(&self, sketch: &mut Sketch) {
        if self.survivors.iter().any(|&index| self.pool.violation[index] == 0.0) {
            self.selection.draw(&self.pool, &self.survivors, sketch);
        }
    }
}

/// Mutates a child, and a few times more while it is a copy of a parent, which would waste an evaluation.
#[inline]
pub fn mutate_until_new(
    variation: &Variation,
    child: &mut [f64],
    parents: [&[f64]; 2],
    space: &Space,
    rng: &mut Rng,
) {
    for _ in 0..5 {
        variation.mutate(child, space, rng);
        if !parents.contains(&&*child) {
            return;
        }
    }
}

/// Makes `feasible` the places of the pool's feasible members.
pub fn find_feasible(pool: &Population, feasible: &mut Vec<usize>) {
    feasible.clear();
    feasible.extend((0..pool.len()).filter(|&index| pool.violation[index] == 0.0));
}

/// Gives the places that are left to the infeasible members with the least violation.
pub fn fill_with_infeasible(pool: &Population, size: usize, survivors: &mut Vec<usize>) {
    let taken = survivors.len();
    if taken < size {
        let violation = &pool.violation;
        survivors.extend((0..pool.len()).filter(|&index| violation[index] > 0.0));
        sort_indices_by(&mut survivors[taken..], &|a, b| {
            violation[a].partial_cmp(&violation[b]).unwrap_or(Ordering::Equal)
        });
        survivors.truncate(size);
    }
}
