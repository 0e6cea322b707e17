//! RVEA: each reference vector keeps the point with the least angle-penalised distance.

use super::directions::{Directions, draw_directions};
use super::generational::{self, Selection, fill_with_infeasible};
use super::scaling::{Scaling, extents};
use super::{GROUP, growing_population};
use crate::algorithm::operator::variation::{CROSSOVER_INDEX, CROSSOVER_RATE, MUTATION_INDEX, MUTATION_RATE};
use crate::algorithm::{Abilities, AlgorithmEntry, Sketch};
use crate::catalog::{About, Parameter};
use crate::evaluate::Population;
use crate::math::{Matrix, Rng, acos, dot, hold, pow};

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "rvea",
        name: "RVEA",
        group: GROUP,
        idea: "Keeps one point for each reference vector: at first the nearest to the ideal point, and later more and more the one at the smallest angle. The vectors follow the objectives' ranges.",
        citation: "Cheng, Jin, Olhofer and Sendhoff, \"A Reference Vector Guided Evolutionary Algorithm for Many-Objective Optimization\", 2016",
        parameters: &[
            growing_population(2_000.0),
            Parameter::real("alpha", "Penalty exponent", 0.0, 20.0, 2.0)
                .help("The penalty on the angle grows as the spent share of the budget to this power."),
            Parameter::real("adapt", "Adaptation interval", 0.0, 1.0, 0.1)
                .help("The share of the budget after which the vectors are fitted to the objectives' ranges again. 1 means never."),
            CROSSOVER_RATE.default(1.0),
            CROSSOVER_INDEX.default(30.0),
            MUTATION_RATE,
            MUTATION_INDEX,
        ],
    },
    abilities: Abilities::MULTI.discrete(),
    build: |settings, task| {
        let selection = AnglePenalty::new(task.objectives, settings.real("alpha"), settings.real("adapt"));
        Ok(generational::build(settings, task, selection))
    },
};

#[derive(Clone)]
struct AnglePenalty {
    alpha: f64,
    interval: f64,
    /// The progress at which the vectors were last due to be adapted.
    adapted: f64,
    vectors: Directions,
    /// What the vectors are stretched by.
    stretch: Vec<f64>,
    /// Each vector's angle to its nearest neighbour.
    gaps: Vec<f64>,
    /// Only moves the ideal point to the origin: RVEA scales its vectors, not the objectives.
    translation: Scaling,
    points: Matrix,
    /// For each vector, its best member so far by violation and penalised distance.
    holders: Vec<Option<((f64, f64), usize)>>,
}

impl AnglePenalty {
    fn new(objectives: usize, alpha: f64, interval: f64) -> Self {
        Self {
            alpha,
            interval,
            adapted: 0.0,
            vectors: Directions::new(objectives),
            stretch: vec![1.0; objectives],
            gaps: Vec::new(),
            translation: Scaling::new(objectives),
            points: Matrix::new(objectives),
            holders: Vec::new(),
        }
    }

    fn measure_gaps(&mut self) {
        self.gaps =
            self.vectors.neighbour_cosines().into_iter().map(|cosine| angle(cosine).max(1e-12)).collect();
    }

    /// Stretches the vectors by the survivors' ranges, unless those are flat in an objective.
    fn adapt(&mut self, pool: &Population, survivors: &[usize]) {
        let rows = survivors.iter().map(|&index| pool.f.row(index));
        let mut spanned = Scaling::new(self.stretch.len());
        spanned.set_ideal(rows.clone());
        extents(&spanned.ideal, rows, &mut spanned.ranges);
        if spanned.ranges.iter().all(|range| range.is_normal()) {
            self.stretch = spanned.ranges;
            self.vectors.stretch(&self.stretch);
            self.measure_gaps();
        }
    }
}

fn angle(cosine: f64) -> f64 {
    acos(hold(cosine, 0.0, 1.0))
}

impl Selection for AnglePenalty {
    fn select(
        &mut self,
        pool: &Population,
        size: usize,
        progress: f64,
        _: &mut Rng,
        survivors: &mut Vec<usize>,
    ) {
        if self.gaps.is_empty() {
            self.vectors.prepare(size);
            self.measure_gaps();
        }
        let valid = (0..pool.len()).filter(|&index| pool.f.row(index)[0].is_finite());
        self.translation.set_ideal(valid.clone().map(|index| pool.f.row(index)));
        self.translation.normalise(valid.clone().map(|index| pool.f.row(index)), &mut self.points);
        let pressure = self.stretch.len() as f64 * pow(progress, self.alpha);
        self.holders.clear();
        self.holders.resize(self.vectors.len(), None);
        for (index, point) in valid.zip(self.points.rows()) {
            let ((vector, along), length) = (self.vectors.nearest(point), dot(point, point).sqrt());
            let penalty = pressure * angle(along / length) / self.gaps[vector];
            let standing = (pool.violation[index], (1.0 + penalty) * length);
            if self.holders[vector].is_none_or(|holder| standing < holder.0) {
                self.holders[vector] = Some((standing, index));
            }
        }
        survivors.extend(self.holders.iter().flatten().map(|holder| holder.1));
        if survivors.is_empty() {
            fill_with_infeasible(pool, size, survivors);
        } else if progress >= self.adapted + self.interval && progress < 1.0 {
            self.adapted += self.interval;
            self.adapt(pool, survivors);
        }
    }

    fn draw(&self, pool: &Population, survivors: &[usize], sketch: &mut Sketch) {
        // Long enough to reach the survivors, whatever the vectors are stretched by.
        let mut scaling = self.translation.clone();
        scaling.set_ranges(survivors.iter().map(|&index| pool.f.row(index)));
        let reach =
            scaling.ranges.iter().zip(&self.stretch).map(|(range, by)| range / by).fold(0.0, f64::max);
        scaling.ranges = self.stretch.iter().map(|by| by * reach).collect();
        draw_directions(sketch, &scaling, "Reference vectors", self.vectors.weights.rows());
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    #[test]
    fn distance_decides_early_and_the_angle_late_but_feasibility_first() {
        // Beside the diagonal, point 2 is 0.2 rad off and has length 0.72. Point 3 is on it, with length 0.85.
        for (progress, violation, expected) in [(0.1, 0.0, 2), (0.9, 0.0, 3), (0.1, 1.0, 3)] {
            let (mut pool, mut survivors) = (Population::new(1, 2), Vec::new());
            for (f, violation) in
                [([0.0, 1.0], 0.0), ([1.0, 0.0], 0.0), ([0.4, 0.6], violation), ([0.6, 0.6], 0.0)]
            {
                pool.push(&[0.0], &f, violation);
            }
            AnglePenalty::new(2, 2.0, 1.0).select(
                &pool,
                3,
                progress,
                &mut seeded(1).next().unwrap(),
                &mut survivors,
            );
            assert_eq!(survivors, [0, expected, 1]);
        }
    }
}
