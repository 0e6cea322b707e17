//! Estimated hypervolume contributions for four or more objectives, after Shang, Ishibuchi and Ni,
//! "R2-Based Hypervolume Contribution Approximation", 2020.
//!
//! The region that a point alone dominates is star-shaped around it. Rays leave the point in fixed directions
//! and end where another point's region or the reference point's box begins. The directions end on the far
//! faces of the unit cube, so the region's volume is the mean of their lengths to the power m.

use crate::algorithm::pareto::scaling::Scaling;
use crate::math::{Matrix, Rng, hold};

const RAYS: usize = 64;
/// Single precision doubles the speed, and is far finer than the estimate.
type Lengths = [f32; RAYS];

#[derive(Clone, Default)]
pub struct Rays {
    /// For each objective, one over each direction's part in it; at least 1.
    inverses: Vec<Lengths>,
    scaling: Scaling,
    reference: f32,
    /// For each objective, the normalised values of the members and then of the child.
    columns: Vec<Vec<f32>>,
    lengths: Vec<Lengths>,
    longest: Vec<f32>,
    /// Each member's contribution times the number of rays.
    volumes: Vec<f64>,
    /// The members whose rays the child shortens, with the lengths that they would have.
    shortened: Vec<(usize, Lengths)>,
    /// A number for each point.
    scratch: Vec<f32>,
}

impl Rays {
    /// A Latin hypercube of directions, with as many on each face as their number allows.
    fn aim(&mut self, objectives: usize, rng: &mut Rng) {
        for objective in 0..objectives {
            let mut inverses: Lengths = std::array::from_fn(|ray| RAYS as f32 / (ray as f32 + 0.5));
            rng.shuffle(&mut inverses);
            inverses.iter_mut().skip(objective).step_by(objectives).for_each(|inverse| *inverse = 1.0);
            self.inverses.push(inverses);
        }
        (self.scaling, self.columns) = (Scaling::new(objectives), vec![Vec::new(); objectives]);
    }

    /// Starts afresh from the first `size` rows, and scales the objectives to them.
    pub fn reset(&mut self, f: &Matrix, size: usize, offset: f64, rng: &mut Rng) {
        if self.inverses.is_empty() {
            self.aim(f.columns(), rng);
        }
        self.scaling.fit(f.rows().take(size));
        self.reference = (1.0 + offset) as f32;
        self.columns.iter_mut().for_each(|column| column.resize(size + 1, 0.0));
        self.lengths.resize(size + 1, [0.0; RAYS]);
        self.longest.resize(size + 1, 0.0);
        self.volumes.resize(size + 1, 0.0);
        self.scratch.resize(size + 1, 0.0);
        (0..size).for_each(|member| self.place(member, f.row(member)));
        (0..size).for_each(|member| self.trace(member, size));
    }

    fn place(&mut self, member: usize, f: &[f64]) {
        for (column, value) in self.columns.iter_mut().zip(self.scaling.normalised(f)) {
            column[member] = hold(value, -1e6, 1e6) as f32;
        }
    }

    /// Shortens `lengths`, the rays from `from`, to where they enter the region that `by` dominates.
    #[inline]
    fn block(&self, from: usize, by: usize, lengths: &mut Lengths) {
        let mut entries = [0.0; RAYS];
        for (column, inverses) in self.columns.iter().zip(&self.inverses) {
            let gap = column[by] - column[from];
            if gap > 0.0 {
                entries
                    .iter_mut()
                    .zip(inverses)
                    .for_each(|(entry, inverse)| *entry = greater(*entry, gap * inverse));
            }
        }
        lengths.iter_mut().zip(entries).for_each(|(length, entry)| *length = lesser(*length, entry));
    }

    /// Writes to `scratch`, for each point, the largest of `factor(objective)` times its value less that of `origin`.
    #[inline]
    fn largest_gaps(&mut self, origin: usize, factor: impl Fn(&Lengths) -> f32) {
        self.scratch.fill(0.0);
        for (column, inverses) in self.columns.iter().zip(&self.inverses) {
            let (own, factor) = (column[origin], factor(inverses));
            self.scratch
                .iter_mut()
                .zip(column)
                .for_each(|(gap, value)| *gap = greater(*gap, (value - own) * factor));
        }
    }

    fn lengths_to_reference(&self, member: usize) -> Lengths {
        let mut lengths = [f32::INFINITY; RAYS];
        for (column, inverses) in self.columns.iter().zip(&self.inverses) {
            let room = greater(0.0, self.reference - column[member]);
            lengths
                .iter_mut()
                .zip(inverses)
                .for_each(|(length, inverse)| *length = lesser(*length, room * inverse));
        }
        lengths
    }

    /// Follows all of a member's rays among the first `count` points. No ray reaches a point sooner than
    /// its largest gap, so near points go first, and then most far ones are skipped.
    fn trace(&mut self, member: usize, count: usize) {
        let mut lengths = self.lengths_to_reference(member);
        self.largest_gaps(member, |_| 1.0);
        self.scratch[member] = f32::INFINITY;
        let mut near = 0.0;
        for share in [0.125, 0.25, 0.5, 1.0] {
            let far = share * longest(&lengths);
            if far > near {
                for other in (0..count).filter(|&other| (near..far).contains(&self.scratch[other])) {
                    self.block(member, other, &mut lengths);
                }
                near = far;
            }
        }
        self.store(member, lengths);
    }

    fn store(&mut self, member: usize, lengths: Lengths) {
        self.volumes[member] = self.volume(&lengths);
        self.longest[member] = longest(&lengths);
        self.lengths[member] = lengths;
    }

    /// Raises all the lengths to the power m together, which vectorises.
    #[inline]
    fn volume(&self, lengths: &Lengths) -> f64 {
        let blocks = lengths.as_chunks::<8>().0.iter().map(|block| block.map(f64::from));
        let sums = blocks.fold([0.0; 8], |sums, block| {
            let powers = (1..self.columns.len())
                .fold(block, |powers, _| std::array::from_fn(|lane| powers[lane] * block[lane]));
            std::array::from_fn(|lane| sums[lane] + powers[lane])
        });
        sums.iter().sum()
    }

    /// Takes a child in the last place, and returns the point that would then contribute least.
    pub fn offer(&mut self, f: &[f64]) -> usize {
        let child = self.volumes.len() - 1;
        self.place(child, f);
        self.trace(child, child);
        self.largest_gaps(child, |_| -1.0);
        self.shortened.clear();
        let mut least = (self.volumes[child], child);
        for member in 0..child {
            let mut volume = self.volumes[member];
            if self.scratch[member] < self.longest[member] {
                let mut lengths = self.lengths[member];
                self.block(member, child, &mut lengths);
                if differ(&lengths, &self.lengths[member]) {
                    volume = self.volume(&lengths);
                    self.shortened.push((member, lengths));
                }
            }
            least = if volume < least.0 { (volume, member) } else { least };
        }
        least.1
    }

    /// Puts the child that was last offered in a member's place.
    pub fn replace(&mut self, dropped: usize) {
        let child = self.volumes.len() - 1;
        while let Some((member, lengths)) = self.shortened.pop() {
            self.store(member, lengths);
        }
        self.columns.iter_mut().for_each(|column| column.swap(dropped, child));
        self.store(dropped, self.lengths[child]);
        // The dropped point is now in the last place. The rays that ended at it go on.
        for member in 0..child {
            let gap =
                self.columns.iter().fold(0.0, |gap, column| greater(gap, column[child] - column[member]));
            if gap <= self.longest[member] {
                let mut entries = [f32::INFINITY; RAYS];
                self.block(member, child, &mut entries);
                self.extend_rays(member, &entries);
            }
        }
    }

    /// Follows again those of a member's rays that have the given lengths.
    fn extend_rays(&mut self, member: usize, ended: &Lengths) {
        let (mut lengths, count) = (self.lengths[member], self.volumes.len() - 1);
        match lengths.iter().zip(ended).filter(|(length, ended)| length == ended).count() {
            0 => return,
            8.. => return self.trace(member, count),
            _ => {}
        }
        let limits = self.lengths_to_reference(member);
        for ray in 0..RAYS {
            if lengths[ray] == ended[ray] {
                self.largest_gaps(member, |inverses| inverses[ray]);
                self.scratch[member] = limits[ray];
                // Numbers that are not negative order as their bits do, and a least integer vectorises.
                let least = self.scratch[..count].iter().map(|length| length.to_bits()).min();
                lengths[ray] = least.map_or(0.0, f32::from_bits);
            }
        }
        self.store(member, lengths);
    }

    /// In units of the objectives' ranges.
    pub fn contribution(&self, member: usize) -> f64 {
        self.volumes[member] / RAYS as f64
    }

    /// Whether the members still span about 0 to 1 in the scale of the last [`reset`](Self::reset).
    pub fn still_fit(&self, f: &Matrix) -> bool {
        self.columns.iter().all(|column| {
            let ends = |(lo, hi), &value| (lesser(lo, value), greater(hi, value));
            let (lo, hi) = column[..f.len()].iter().fold((f32::INFINITY, f32::NEG_INFINITY), ends);
            lo.abs() < 0.02 && (hi - 1.0).abs() < 0.02
        })
    }
}

#[inline]
fn longest(lengths: &Lengths) -> f32 {
    f32::from_bits(lengths.iter().fold(0, |most, length| most.max(length.to_bits())))
}

#[inline]
fn differ(a: &Lengths, b: &Lengths) -> bool {
    a.iter().zip(b).fold(false, |any, (a, b)| any | (a != b))
}

/// Unlike `f32::max`, one instruction in wasm. Of equals it gives the first.
#[inline]
fn greater(a: f32, b: f32) -> f32 {
    if a < b { b } else { a }
}

#[inline]
fn lesser(a: f32, b: f32) -> f32 {
    if b < a { b } else { a }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::lattice::lattice;
    use crate::math::powi;
    use crate::testing::{assert_close, seeded};

    #[test]
    fn each_point_of_a_lattice_alone_dominates_one_cell() {
        for mut rng in seeded(5) {
            let (points, mut rays) = (lattice(4, 5), Rays::default());
            rays.reset(&points, points.len(), 0.2, &mut rng);
            // With this offset every point has a cube with sides of 0.2, and every ray ends on its far faces.
            (0..points.len())
                .map(|member| rays.contribution(member))
                .for_each(|volume| assert_close(volume / powi(0.2, 4), 1.0, 1e-5, "a cell"));
        }
    }

    #[test]
    fn a_box_of_unequal_sides_is_estimated_without_bias() {
        let points = Matrix::from_rows(4, [[0.0, 0.0, 1.0, 1.0], [1.0, 1.0, 0.0, 0.0]]);
        let estimate = |mut rng: Rng| {
            let mut rays = Rays::default();
            rays.reset(&points, 2, 1.0, &mut rng);
            rays.contribution(0)
        };
        assert_close(seeded(200).map(estimate).sum::<f64>() / 200.0, 2.0 * 2.0 - 1.0, 0.03, "the mean");
    }

    #[test]
    fn replacing_members_one_by_one_agrees_with_following_every_ray_anew() {
        for mut rng in seeded(10) {
            let mut rays = Rays::default();
            let point = |rng: &mut Rng| [(); 5].map(|()| rng.uniform());
            let points = Matrix::from_rows(5, (0..20).map(|_| point(&mut rng)));
            rays.reset(&points, 20, 0.3, &mut rng);
            for _ in 0..60 {
                let least = rays.offer(&point(&mut rng));
                if least < 20 {
                    rays.replace(least);
                }
            }
            for member in 0..20 {
                let mut lengths = rays.lengths_to_reference(member);
                (0..20).filter(|&by| by != member).for_each(|by| rays.block(member, by, &mut lengths));
                assert_eq!((rays.lengths[member], rays.volumes[member]), (lengths, rays.volume(&lengths)));
            }
        }
    }
}
