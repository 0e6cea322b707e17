//! The ways of making new points from a selected set that the RM-NSGA-II paper compares on their own.

use super::offspring::{PAPER_INDEX, cross};
use super::regularity::LocalPca;
use super::umda::Marginals;
use crate::algorithm::Task;
use crate::algorithm::operator::variation::Exponent;
use crate::error::Result;
use crate::math::{Matrix, Rng};

#[derive(Clone, Copy)]
pub enum Sampler {
    /// Evenly spaced points, in order, on a plain regularity model with this many clusters.
    Model(usize),
    /// UMDA's independent normal distributions.
    Marginals,
    /// SBX of random pairs.
    Crossover,
}

impl Sampler {
    /// Makes two or more points inside the space from one or more `selected` points.
    pub fn sample(self, selected: &Matrix, count: usize, task: &Task, rng: &mut Rng) -> Result<Matrix> {
        let mut points = Matrix::zeros(count, selected.columns());
        match self {
            Self::Model(clusters) => {
                let mut pca = LocalPca::for_task(selected.len(), task)?;
                pca.fit(selected, clusters, rng);
                let mut position = vec![0.0; pca.dimensions()];
                for (index, x) in points.rows_mut().enumerate() {
                    position[0] = index as f64 / (count - 1) as f64;
                    position[1..].fill_with(|| rng.uniform());
                    pca.locate(&position, 0.0, x);
                }
            }
            Self::Marginals => {
                let mut marginals = Marginals::default();
                marginals.fit(selected, &Vec::from_iter(0..selected.len()));
                points.rows_mut().for_each(|x| marginals.sample(x, rng));
            }
            Self::Crossover => {
                for x in points.rows_mut() {
                    let first = rng.below(selected.len());
                    let mut mate = selected.row(rng.below_except(selected.len(), first)).to_vec();
                    x.copy_from_slice(selected.row(first));
                    cross(Exponent::of_index(PAPER_INDEX), x, &mut mate, &task.space, rng);
                }
            }
        }
        points.rows_mut().for_each(|x| task.space.snap(x));
        Ok(points)
    }
}
