//! Kambhatla and Leen's local PCA: k-means in which a cluster is a flat piece, not a point.

use super::patch::Patch;
use super::principal::PrincipalAxes;
use crate::algorithm::Task;
use crate::error::{Result, refuse};
use crate::math::{Matrix, Rng, squared_distance};

const MOST_ROUNDS: usize = 20;
/// Points times variables times dimensions of a piece. Past this, one fit could take seconds.
const MOST_WORK: u64 = 300_000;
const UNASSIGNED: usize = usize::MAX;

#[derive(Clone)]
pub struct LocalPca {
    dimensions: usize,
    /// Those without members are spare.
    patches: Vec<Patch>,
    /// The patch of each point, and the one that is nearest now.
    owners: Vec<usize>,
    nearest: Vec<(f64, usize)>,
    /// The points with a row per variable.
    columns: Matrix,
    /// A row per patch: the squared distance of every point.
    distances: Matrix,
    /// The patches that gained or lost a member in this round. Only they are fitted again.
    changed: Vec<bool>,
    seeds: Vec<usize>,
    along: Vec<f64>,
    offsets: Matrix,
    principal: PrincipalAxes,
}

impl LocalPca {
    /// For up to `size` points, with pieces of the dimension that the task's Pareto set has.
    pub fn for_task(size: usize, task: &Task) -> Result<Self> {
        let variables = task.variables();
        let dimensions = (task.objectives - 1).min(variables);
        let work = size as u64 * variables as u64 * dimensions as u64;
        if work > MOST_WORK {
            refuse!(
                "population times variables times (objectives - 1) is {work}, and the model's limit is {MOST_WORK}"
            );
        }
        Ok(Self::new(variables, dimensions))
    }

    fn new(variables: usize, dimensions: usize) -> Self {
        Self {
            dimensions,
            patches: Vec::new(),
            owners: Vec::new(),
            nearest: Vec::new(),
            columns: Matrix::new(0),
            distances: Matrix::new(0),
            changed: Vec::new(),
            seeds: Vec::new(),
            along: Vec::new(),
            offsets: Matrix::new(variables),
            principal: PrincipalAxes::default(),
        }
    }

    pub fn dimensions(&self) -> usize {
        self.dimensions
    }

    pub fn patches(&self) -> impl Iterator<Item = &Patch> + Clone {
        self.patches.iter().filter(|patch| !patch.members.is_empty())
    }

    pub(super) fn patches_mut(&mut self) -> impl Iterator<Item = &mut Patch> {
        self.patches.iter_mut().filter(|patch| !patch.members.is_empty())
    }

    /// Divides at least one point among at most `count` pieces, each just large enough for its members.
    pub fn fit(&mut self, points: &Matrix, count: usize, rng: &mut Rng) {
        self.start(points, count.min(points.len()), rng);
        for _ in 0..MOST_ROUNDS {
            if !self.assign() {
                break;
            }
            self.refit(points);
        }
        self.patches_mut().for_each(|patch| patch.enclose(points));
    }

    /// Begins with distinct random points as clusters that have no axes.
    fn start(&mut self, points: &Matrix, count: usize, rng: &mut Rng) {
        let size = points.len();
        if self.columns.columns() != size {
            (self.columns, self.distances) = (Matrix::zeros(points.columns(), size), Matrix::new(size));
            self.along.resize(size, 0.0);
        }
        for (variable, column) in self.columns.rows_mut().enumerate() {
            column.iter_mut().zip(points.column(variable)).for_each(|(slot, value)| *slot = value);
        }
        self.patches.iter_mut().for_each(|patch| patch.members.clear());
        self.patches
            .resize_with(count.max(self.patches.len()), || Patch::new(points.columns(), self.dimensions));
        self.changed.resize(count, false);
        self.owners.clear();
        self.owners.resize(size, UNASSIGNED);
        self.seeds.clear();
        self.seeds.extend(0..size);
        self.distances.clear();
        for place in 0..count {
            self.seeds.swap(place, place + rng.below(size - place));
            let seed = points.row(self.seeds[place]);
            let distances = self.distances.push_filled(0.0).iter_mut();
            distances.zip(points.rows()).for_each(|(distance, x)| *distance = squared_distance(x, seed));
        }
    }

    /// Gives each point to the nearest piece, and returns whether any moved.
    fn assign(&mut self) -> bool {
        self.nearest.clear();
        self.nearest.extend(self.distances.row(0).iter().map(|&distance| (distance, 0)));
        for (patch, distances) in self.distances.rows().enumerate().skip(1) {
            for (nearest, &distance) in self.nearest.iter_mut().zip(distances) {
                *nearest = if distance < nearest.0 { (distance, patch) } else { *nearest };
            }
        }
        self.changed.fill(false);
        for (owner, &(_, nearest)) in self.owners.iter_mut().zip(&self.nearest) {
            if *owner != nearest {
                if *owner != UNASSIGNED {
                    self.changed[*owner] = true;
                }
                self.changed[nearest] = true;
                *owner = nearest;
            }
        }
        self.changed.contains(&true)
    }

    fn refit(&mut self, points: &Matrix) {
        self.patches.iter_mut().for_each(|patch| patch.members.clear());
        self.owners.iter().enumerate().for_each(|(point, &owner)| self.patches[owner].members.push(point));
        for ((patch, distances), &changed) in
            self.patches.iter_mut().zip(self.distances.rows_mut()).zip(&self.changed)
        {
            if patch.members.is_empty() {
                distances.fill(f64::INFINITY);
            } else if changed {
                patch.fit(points, &mut self.offsets, &mut self.principal);
                patch.measure(&self.columns, distances, &mut self.along);
            }
        }
    }

    /// Maps a point of the unit cube onto the model, writes it to `x` and returns its piece. The pieces
    /// share the first coordinate by volume, and each is longer at both ends by `extension` of its length.
    pub fn locate(&self, position: &[f64], extension: f64, x: &mut [f64]) -> &Patch {
        let by_volume = self.patches().map(Patch::volume).sum::<f64>().is_normal();
        let weight = |patch: &Patch| if by_volume { patch.volume() } else { 1.0 };
        let mut rest = position[0] * self.patches().map(weight).sum::<f64>();
        let (mut chosen, mut first) = (&self.patches[0], 0.0);
        for patch in self.patches().filter(|patch| weight(patch) > 0.0) {
            (chosen, first) = (patch, rest / weight(patch));
            if first < 1.0 {
                break;
            }
            rest -= weight(patch);
        }
        let shares = std::iter::once(first).chain(position[1..].iter().copied());
        chosen.point_at(shares.map(|share| share * (1.0 + 2.0 * extension) - extension), x);
        chosen
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};

    #[test]
    fn two_separate_segments_are_found_and_share_the_samples_by_length() {
        let steps = || (0..=20).map(|step| f64::from(step) / 20.0);
        let points =
            Matrix::from_rows(2, steps().map(|t| [3.0 * t, 0.0]).chain(steps().map(|t| [9.0, 5.0 + t])));
        for mut rng in seeded(20) {
            let mut pca = LocalPca::new(2, 1);
            pca.fit(&points, 1, &mut rng);
            assert!(pca.patches().all(|patch| patch.flatness() < 0.999));
            pca.fit(&points, 2, &mut rng);
            assert_close(pca.patches().map(Patch::volume).sum(), 4.0, 1e-9, "total length");
            let on_the_long_one = |step: &i32| {
                let mut x = [0.0; 2];
                pca.locate(&[(f64::from(*step) + 0.5) / 100.0], 0.0, &mut x);
                x[1].abs() < 1e-9
            };
            assert_eq!((0..100).filter(on_the_long_one).count(), 75);
        }
    }

    #[test]
    fn the_residual_variance_is_that_across_the_piece() {
        let points = Matrix::from_rows(2, [[-5.0, 1.0], [-5.0, -1.0], [5.0, 1.0], [5.0, -1.0]]);
        let mut pca = LocalPca::new(2, 1);
        pca.fit(&points, 1, &mut seeded(1).next().unwrap());
        assert_close(pca.patches().next().unwrap().residual_variance(), 4.0 / 3.0, 1e-9, "variance");
    }
}
