//! What a search remembers beside its current points: the best one, and the path to it.

use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Role, Sketch, Task};
use crate::evaluate::{Fitness, Population};
use crate::math::Matrix;

/// The best point observed so far; the first of equals.
#[derive(Clone)]
pub struct BestSeen(Population);

impl BestSeen {
    pub fn new(task: &Task) -> Self {
        Self(task.empty_population())
    }

    pub fn fitness(&self) -> Fitness {
        if self.0.is_empty() { Fitness::WORST } else { self.0.fitness(0) }
    }

    /// Returns whether a member of `points` is a new best.
    pub fn update(&mut self, points: &Population) -> bool {
        let Some(best) = points.best() else { return false };
        if self.0.is_empty() {
            self.0.push_from(points, best);
        } else if points.fitness(best) < self.0.fitness(0) {
            self.0.replace(0, points, best);
        } else {
            return false;
        }
        true
    }

    pub fn point(&self) -> Population {
        self.0.clone()
    }
}

const LONGEST_TRAIL: usize = 64;
/// Numbers in all the trails of a run; many long points get shorter trails.
const MOST_TRAIL_VALUES: usize = 2_000_000;

/// A point's moves from the start of the run. When it is full, every second one is dropped.
#[derive(Clone)]
pub struct Trail {
    points: Matrix,
    capacity: usize,
    moves: u64,
    stride: u64,
}

impl Trail {
    /// One of `count` trails.
    pub fn new(variables: usize, count: usize) -> Self {
        let capacity = 2 * (MOST_TRAIL_VALUES / 2 / variables / count).clamp(1, LONGEST_TRAIL / 2);
        Self { points: Matrix::new(variables), capacity, moves: 0, stride: 1 }
    }

    pub fn visit(&mut self, x: &[f64]) {
        if self.moves.is_multiple_of(self.stride) {
            if self.points.len() == self.capacity {
                for kept in 1..self.capacity / 2 {
                    let (target, source) = self.points.two_rows_mut(kept, 2 * kept);
                    target.copy_from_slice(source);
                }
                self.points.truncate(self.capacity / 2);
                self.stride *= 2;
            }
            self.points.push(x);
        }
        self.moves += 1;
    }

    pub fn points(&self) -> impl Iterator<Item = &[f64]> {
        self.points.rows()
    }

    pub fn draw(&self, sketch: &mut Sketch, role: Role, current: &[f64]) {
        sketch.add(Plane::Decision, Shape::Path, role, "Trail", self.points().chain([current]));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_full_trail_still_spans_the_whole_way_evenly() {
        let mut trail = Trail::new(1, 1);
        (0..1_000).for_each(|step| trail.visit(&[step.into()]));
        assert_eq!(trail.points.values(), (0..1_000).step_by(16).map(f64::from).collect::<Vec<_>>());
    }
}
