//! NSGA-III: whole fronts while they fit, then the members of the next that serve the emptiest directions.

use super::directions::{Directions, draw_directions};
use super::generational::{self, Selection, fill_with_infeasible, find_feasible};
use super::hyperplane::Hyperplane;
use super::scaling::{Scaling, extents};
use super::{GROUP, growing_population};
use crate::algorithm::operator::variation::{CROSSOVER_INDEX, CROSSOVER_RATE, MUTATION_INDEX, MUTATION_RATE};
use crate::algorithm::{Abilities, AlgorithmEntry, Sketch};
use crate::catalog::About;
use crate::evaluate::Population;
use crate::evaluate::sorting::Fronts;
use crate::math::order::argmin;
use crate::math::{Matrix, Rng, dot};

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "nsga3",
        name: "NSGA-III",
        group: GROUP,
        idea: "Keeps the best fronts, as NSGA-II does. The last places go to points near the reference directions that have the fewest, which still works with many objectives.",
        citation: "Deb and Jain, \"An Evolutionary Many-Objective Optimization Algorithm Using Reference-Point-Based Nondominated Sorting Approach\", parts I and II, 2014. The normalisation follows Blank, Deb and Roy, \"Investigating the Normalization Procedure of NSGA-III\", 2019",
        parameters: &[
            growing_population(2_000.0),
            CROSSOVER_RATE.default(1.0),
            CROSSOVER_INDEX.default(30.0),
            MUTATION_RATE,
            MUTATION_INDEX,
        ],
    },
    abilities: Abilities::MULTI.discrete(),
    build: |settings, task| Ok(generational::build(settings, task, Niching::new(task.objectives))),
};

/// A point this near to an axis, as a share of the ranges, counts as on it. Otherwise a point that is a hair
/// nearer but far from the front would be the extreme one.
const ON_AXIS: f64 = 1e-3;

#[derive(Clone)]
struct Niching {
    directions: Directions,
    fronts: Fronts,
    normalisation: Normalisation,
    feasible: Vec<usize>,
    /// The fronts that get places, best first, and their normalised values.
    reached: Vec<usize>,
    points: Matrix,
    /// For each direction, its survivors so far, and its candidates in the last front with their squared distances.
    counts: Vec<usize>,
    candidates: Vec<Vec<(usize, f64)>>,
    emptiest: Vec<usize>,
}

impl Niching {
    fn new(objectives: usize) -> Self {
        Self {
            directions: Directions::new(objectives),
            fronts: Fronts::default(),
            normalisation: Normalisation::new(objectives),
            feasible: Vec::new(),
            reached: Vec::new(),
            points: Matrix::new(objectives),
            counts: Vec::new(),
            candidates: Vec::new(),
            emptiest: Vec::new(),
        }
    }

    /// Gives each reached point its nearest direction. The first `certain` of them survive anyway.
    fn associate(&mut self, certain: usize) {
        self.counts.clear();
        self.counts.resize(self.directions.len(), 0);
        self.candidates.resize(self.directions.len(), Vec::new());
        self.candidates.iter_mut().for_each(Vec::clear);
        for (place, (point, &index)) in self.points.rows().zip(&self.reached).enumerate() {
            let (direction, along) = self.directions.nearest(point);
            if place < certain {
                self.counts[direction] += 1;
            } else {
                self.candidates[direction].push((index, dot(point, point) - along * along));
            }
        }
    }

    /// In rounds, each of the emptiest directions takes a candidate: the nearest if it has no survivor, or else any.
    fn fill_niches(&mut self, size: usize, rng: &mut Rng, survivors: &mut Vec<usize>) {
        let Self { counts, candidates, emptiest, .. } = self;
        for count in 0..size {
            emptiest.clear();
            emptiest.extend(
                (0..counts.len()).filter(|&niche| counts[niche] == count && !candidates[niche].is_empty()),
            );
            rng.shuffle(emptiest);
            for &niche in emptiest.iter() {
                let candidates = &mut candidates[niche];
                let chosen = match count {
                    0 => argmin(candidates.iter().map(|candidate| candidate.1)),
                    _ => rng.below(candidates.len()),
                };
                survivors.push(candidates.swap_remove(chosen).0);
                counts[niche] += 1;
                if survivors.len() == size {
                    return;
                }
            }
        }
    }
}

impl Selection for Niching {
    fn select(&mut self, pool: &Population, size: usize, _: f64, rng: &mut Rng, survivors: &mut Vec<usize>) {
        self.directions.prepare(size);
        self.fronts.sort(&pool.f, &pool.violation);
        find_feasible(pool, &mut self.feasible);
        if let Some(first) = self.fronts.iter().next().filter(|_| !self.feasible.is_empty()) {
            self.normalisation.update(&pool.f, first, &self.feasible);
        }
        if self.feasible.len() <= size {
            survivors.extend(&self.feasible);
            return fill_with_infeasible(pool, size, survivors);
        }
        self.reached.clear();
        for front in self.fronts.iter() {
            self.reached.extend(front);
            if self.reached.len() > size {
                break;
            }
            survivors.extend(front);
        }
        if survivors.len() < size {
            let rows = self.reached.iter().map(|&index| pool.f.row(index));
            self.normalisation.scaling.normalise(rows, &mut self.points);
            self.associate(survivors.len());
            self.fill_niches(size, rng, survivors);
        }
    }

    fn draw(&self, _: &Population, _: &[usize], sketch: &mut Sketch) {
        let directions = self.directions.weights.rows();
        draw_directions(sketch, &self.normalisation.scaling, "Reference directions", directions);
    }
}

/// Scales each objective by the intercept of the hyperplane through the extreme points found so far.
#[derive(Clone)]
struct Normalisation {
    scaling: Scaling,
    hyperplane: Hyperplane,
    /// The worst feasible values so far, which no intercept may pass.
    worst: Vec<f64>,
    extremes: Matrix,
    /// The earlier extremes and the first front, as they are and normalised.
    contenders: Matrix,
    points: Matrix,
    chosen: Vec<usize>,
    front_extents: Vec<f64>,
    pool_extents: Vec<f64>,
}

impl Normalisation {
    fn new(objectives: usize) -> Self {
        Self {
            scaling: Scaling::new(objectives),
            hyperplane: Hyperplane::new(objectives),
            worst: vec![f64::NEG_INFINITY; objectives],
            extremes: Matrix::new(objectives),
            contenders: Matrix::new(objectives),
            points: Matrix::new(objectives),
            chosen: Vec::new(),
            front_extents: vec![0.0; objectives],
            pool_extents: vec![0.0; objectives],
        }
    }

    fn update(&mut self, f: &Matrix, first_front: &[usize], feasible: &[usize]) {
        let [front, pool] = [first_front, feasible].map(|members| members.iter().map(|&index| f.row(index)));
        for row in pool.clone() {
            self.scaling.lower_ideal(row);
            self.worst
                .iter_mut()
                .zip(row)
                .for_each(|(worst, &value)| *worst = if value > *worst { value } else { *worst });
        }
        if self.extremes.is_empty() {
            self.scaling.set_ranges(front.clone());
        }
        self.find_extremes(front.clone());
        extents(&self.scaling.ideal, front, &mut self.front_extents);
        extents(&self.scaling.ideal, pool, &mut self.pool_extents);
        let intercepts = self.hyperplane.intercepts(self.chosen.iter().map(|&index| self.points.row(index)));
        for (axis, range) in self.scaling.ranges.iter_mut().enumerate() {
            let estimate = intercepts.map_or(self.front_extents[axis], |intercepts| {
                (intercepts[axis] * *range).min(self.worst[axis] - self.scaling.ideal[axis])
            });
            let estimate =
                if estimate > 1e-6 * self.pool_extents[axis] { estimate } else { self.pool_extents[axis] };
            *range = if estimate.is_normal() { estimate } else { *range };
        }
    }

    /// For each axis, the point with the least achievement scalarising function.
    fn find_extremes<'a>(&mut self, front: impl Iterator<Item = &'a [f64]>) {
        self.contenders.clear();
        self.contenders.append(&self.extremes);
        front.for_each(|row| self.contenders.push(row));
        self.scaling.normalise(self.contenders.rows(), &mut self.points);
        let achievement = |point: &[f64], axis: usize| {
            point.iter().enumerate().fold(0.0, |largest, (other, &value)| {
                let term = if other == axis {
                    value
                } else if value < ON_AXIS {
                    0.0
                } else {
                    1e6 * value
                };
                if term > largest { term } else { largest }
            })
        };
        self.chosen.clear();
        self.chosen.extend(
            (0..self.worst.len())
                .map(|axis| argmin(self.points.rows().map(|point| achievement(point, axis)))),
        );
        self.extremes.gather(&self.contenders, &self.chosen);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    #[test]
    fn each_direction_gets_its_nearest_point_whatever_the_units() {
        for (mut rng, unit) in seeded(4).zip([1.0, 1e-9, 1e3, 1e12]) {
            let (mut pool, mut survivors) = (Population::new(1, 2), Vec::new());
            for share in [0.0, 0.1, 0.2, 0.45, 0.6, 0.9, 1.0] {
                pool.push(&[0.0], &[5.0 + share, unit * (1.0 - share)], 0.0);
            }
            pool.push(&[0.0], &[0.0, 0.0], 1.0);
            Niching::new(2).select(&pool, 3, 0.0, &mut rng, &mut survivors);
            survivors.sort_unstable();
            assert_eq!(survivors, [0, 3, 6]);
        }
    }
}
