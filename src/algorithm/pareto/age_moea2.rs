//! AGE-MOEA-II. It models the first front as the points whose p-norm is 1, and spreads survivors by their
//! distances along that surface.

use super::generational::{self, Selection, fill_with_infeasible};
use super::hyperplane::Hyperplane;
use super::scaling::Scaling;
use super::{GROUP, growing_population};
use crate::algorithm::operator::variation::{CROSSOVER_INDEX, CROSSOVER_RATE, MUTATION_INDEX, MUTATION_RATE};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Abilities, AlgorithmEntry, Role, Sketch};
use crate::catalog::About;
use crate::evaluate::Population;
use crate::evaluate::sorting::Fronts;
use crate::math::order::{argmin, sort_indices_by};
use crate::math::{Matrix, Rng, dot, exp, ln, quick_pow, square, squared_distance};

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "age-moea2",
        name: "AGE-MOEA-II",
        group: GROUP,
        idea: "Estimates in each generation how the front is curved. It keeps points that are far apart along that surface and near the ideal point.",
        citation: "Panichella, \"An Improved Pareto Front Modeling Algorithm for Large-scale Many-Objective Optimization\", 2022",
        parameters: &[
            growing_population(1_000.0),
            CROSSOVER_RATE,
            CROSSOVER_INDEX,
            MUTATION_RATE,
            MUTATION_INDEX,
        ],
    },
    abilities: Abilities::MULTI.discrete(),
    build: |settings, task| Ok(generational::build(settings, task, Geometry::new(task.objectives))),
};

/// The surface of the normalised points whose p-norm is 1. It is flat at p = 1, and a sphere at 2.
#[derive(Clone, Copy)]
struct Surface {
    p: f64,
}

impl Surface {
    const FLAT: Self = Self { p: 1.0 };

    /// Solves ln(sum of value^p) = 0 by Newton's method. Flat if that fails.
    fn through(point: &[f64]) -> Self {
        let mut p = 1.0;
        for _ in 0..100 {
            let logarithms = point.iter().filter(|&&value| value > 0.0).map(|&value| ln(value));
            let (sum, slope) = logarithms
                .fold((0.0, 0.0), |(sum, slope), log| (sum + exp(p * log), slope + exp(p * log) * log));
            let step = ln(sum) * sum / slope;
            p -= step;
            if step.abs() <= 1e-3 || !p.is_finite() {
                break;
            }
        }
        if p.is_finite() && p > 0.1 { Self { p: p.min(20.0) } } else { Self::FLAT }
    }

    #[inline]
    fn norm(self, point: &[f64]) -> f64 {
        quick_pow(point.iter().map(|&value| quick_pow(value, self.p)).sum(), 1.0 / self.p)
    }

    /// Moves a point along its ray onto the surface, and returns the norm that it had.
    #[inline]
    fn project(self, point: &mut [f64]) -> f64 {
        let norm = self.norm(point).clamp(1e-8, 1e100);
        point.iter_mut().for_each(|value| *value /= norm);
        norm
    }

    /// The way between two points of the surface, as two straight lines through their projected midpoint.
    #[inline]
    fn geodesic(self, a: &[f64], b: &[f64], middle: &mut [f64]) -> f64 {
        middle.iter_mut().zip(a.iter().zip(b)).for_each(|(middle, (a, b))| *middle = 0.5 * (a + b));
        self.project(middle);
        squared_distance(a, middle).sqrt() + squared_distance(b, middle).sqrt()
    }
}

/// A member of the first front that is not chosen yet.
#[derive(Clone)]
struct Waiting {
    place: usize,
    norm: f64,
    /// The geodesic distances to the nearest and the second nearest chosen member.
    nearest: [f64; 2],
}

impl Waiting {
    fn score(&self) -> f64 {
        (self.nearest[0] + self.nearest[1]) / self.norm
    }
}

#[derive(Clone)]
struct Geometry {
    fronts: Fronts,
    scaling: Scaling,
    hyperplane: Hyperplane,
    surface: Surface,
    /// The normalised values of the front in hand.
    points: Matrix,
    /// Places in the first front of the points nearest to the axes.
    corners: Vec<usize>,
    waiting: Vec<Waiting>,
    middle: Vec<f64>,
    /// The survival scores, by place in the pool.
    scores: Vec<f64>,
}

impl Geometry {
    fn new(objectives: usize) -> Self {
        Self {
            fronts: Fronts::default(),
            scaling: Scaling::new(objectives),
            hyperplane: Hyperplane::new(objectives),
            surface: Surface::FLAT,
            points: Matrix::new(objectives),
            corners: Vec::new(),
            waiting: Vec::new(),
            middle: vec![0.0; objectives],
            scores: Vec::new(),
        }
    }

    /// Normalises the first front by the hyperplane through its corners, and fits the surface to it.
    fn model(&mut self, f: &Matrix, front: &[usize]) {
        let (rows, objectives) = (front.iter().map(|&index| f.row(index)), f.columns());
        self.scaling.fit(rows.clone());
        self.scaling.normalise(rows.clone(), &mut self.points);
        self.corners.clear();
        if front.len() <= objectives {
            self.corners.extend(0..front.len());
            self.surface = Surface::FLAT;
            return;
        }
        for axis in 0..objectives {
            self.corners.push(self.least_but_corners(|point| dot(point, point) - square(point[axis])));
        }
        if let Some(intercepts) =
            self.hyperplane.intercepts(self.corners.iter().map(|&place| self.points.row(place)))
        {
            self.scaling.ranges.iter_mut().zip(intercepts).for_each(|(range, intercept)| *range *= intercept);
            self.scaling.normalise(rows, &mut self.points);
        }
        self.surface = Surface::through(self.points.row(self.least_but_corners(|point| dot(point, point))));
    }

    fn least_but_corners(&self, value: impl Fn(&[f64]) -> f64) -> usize {
        let values = self.points.rows().enumerate();
        argmin(
            values.map(
                |(place, point)| if self.corners.contains(&place) { f64::INFINITY } else { value(point) },
            ),
        )
    }

    /// Chooses the corners, then again and again the member with the best ratio of room to norm.
    fn spread(&mut self, front: &[usize], size: usize, survivors: &mut Vec<usize>) {
        self.waiting.clear();
        for (place, point) in self.points.rows_mut().enumerate() {
            let norm = self.surface.project(point);
            if !self.corners.contains(&place) {
                self.waiting.push(Waiting { place, norm, nearest: [f64::INFINITY; 2] });
            }
        }
        for turn in 0..size.min(front.len()) {
            let (place, score) = self.corners.get(turn).map_or_else(
                || {
                    let best = argmin(self.waiting.iter().map(|member| -member.score()));
                    let member = self.waiting.swap_remove(best);
                    (member.place, member.score())
                },
                |&corner| (corner, f64::INFINITY),
            );
            self.scores[front[place]] = score;
            survivors.push(front[place]);
            let chosen = self.points.row(place);
            for Waiting { place, nearest, .. } in &mut self.waiting {
                // No way is shorter than the straight line, which spares most pairs the powers.
                if squared_distance(chosen, self.points.row(*place)) < square(nearest[1]) {
                    let way = self.surface.geodesic(chosen, self.points.row(*place), &mut self.middle);
                    *nearest =
                        if way < nearest[0] { [way, nearest[0]] } else { [nearest[0], way.min(nearest[1])] };
                }
            }
        }
    }

    /// A later front's members score by their nearness to the ideal point alone.
    fn add_nearest(&mut self, f: &Matrix, front: &[usize], size: usize, survivors: &mut Vec<usize>) {
        self.scaling.normalise(front.iter().map(|&index| f.row(index)), &mut self.points);
        for (&index, point) in front.iter().zip(self.points.rows()) {
            self.scores[index] = 1.0 / self.surface.norm(point);
        }
        let taken = survivors.len();
        survivors.extend(front);
        sort_indices_by(&mut survivors[taken..], &|a, b| self.scores[b].total_cmp(&self.scores[a]));
        survivors.truncate(size);
    }
}

impl Selection for Geometry {
    fn select(&mut self, pool: &Population, size: usize, _: f64, _: &mut Rng, survivors: &mut Vec<usize>) {
        let mut fronts = std::mem::take(&mut self.fronts);
        fronts.sort(&pool.f, &pool.violation);
        self.scores.resize(pool.len(), 0.0);
        for front in fronts.iter().take_while(|front| pool.violation[front[0]] == 0.0) {
            if survivors.is_empty() {
                self.model(&pool.f, front);
                self.spread(front, size, survivors);
            } else if survivors.len() < size {
                self.add_nearest(&pool.f, front, size, survivors);
            }
        }
        self.fronts = fronts;
        fill_with_infeasible(pool, size, survivors);
    }

    fn prefers(&self, a: usize, b: usize) -> bool {
        (self.fronts.rank(a), -self.scores[a]) < (self.fronts.rank(b), -self.scores[b])
    }

    /// The surface as a curve, as a mesh, or on parallel axes as its middle point.
    fn draw(&self, _: &Population, _: &[usize], sketch: &mut Sketch) {
        let objectives = self.middle.len();
        let on_surface = |mut point: Vec<f64>| {
            self.surface.project(&mut point);
            self.scaling.restored(point)
        };
        let along = || (0..=32).map(|step| f64::from(step) / 32.0);
        let mut add = |shape, points: Vec<Vec<f64>>| {
            let label = format!("Estimated front, p = {:.1}", self.surface.p);
            sketch.add(Plane::Objective, shape, Role::Model, &label, points.into_iter().map(on_surface));
        };
        match objectives {
            2 => add(Shape::Path, along().map(|share| vec![share, 1.0 - share]).collect()),
            3 => {
                for (axis, level) in (0..3).flat_map(|axis| [0.0, 0.25, 0.5].map(|level| (axis, level))) {
                    let point = |share: f64| {
                        let mut point = vec![level, (1.0 - level) * share, (1.0 - level) * (1.0 - share)];
                        point.rotate_right(axis);
                        point
                    };
                    add(Shape::Path, along().map(point).collect());
                }
            }
            _ => add(Shape::Points, vec![vec![1.0; objectives]]),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::lattice::lattice;
    use crate::testing::{assert_close, seeded};

    #[test]
    fn it_finds_the_curvature_of_a_shifted_and_stretched_front() {
        for p in [0.5, 1.0, 2.0, 4.0] {
            let (mut pool, mut survivors, mut geometry) =
                (Population::new(1, 3), Vec::new(), Geometry::new(3));
            for point in lattice(3, 7).rows() {
                let f =
                    [0, 1, 2].map(|axis| 3.0 + [1.0, 10.0, 100.0][axis] * quick_pow(point[axis], 1.0 / p));
                pool.push(&[0.0], &f, 0.0);
            }
            geometry.select(&pool, 10, 0.0, &mut seeded(1).next().unwrap(), &mut survivors);
            assert_close(geometry.surface.p, p, 1e-4, "p");
            assert_eq!(survivors[..3], [35, 7, 0], "the corners");
        }
    }

    #[test]
    fn a_quarter_circle_is_two_chords_of_an_eighth() {
        let way = Surface { p: 2.0 }.geodesic(&[1.0, 0.0], &[0.0, 1.0], &mut [0.0; 2]);
        assert_close(way, 4.0 * crate::math::sin(std::f64::consts::PI / 8.0), 1e-12, "the way");
    }
}
