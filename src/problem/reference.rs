//! What runs on a problem are measured against: a reference front, and the hypervolume's reference
//! point. Both follow from the problem and the link alone, so they are the same for every algorithm.

use std::sync::OnceLock;

use super::Instance;
use crate::error::{Result, excerpt, refuse};
use crate::math::order::sort_stably;
use crate::math::tree::PointTree;
use crate::math::{Matrix, Rng, Stream};

/// Without a front, the point comes from this many uniform points.
const SAMPLE_SIZE: usize = 1000;
/// Where fewer of them are feasible, the least infeasible ones make up this number.
const FEWEST_KEPT: usize = 20;

/// Each is made when first needed, with every objective minimised.
pub struct Reference {
    front: OnceLock<Option<PointTree>>,
    point: OnceLock<Option<Vec<f64>>>,
}

impl Reference {
    /// The known front may not apply to a box that `lo` or `hi` has `resized`.
    pub fn new(resized: bool) -> Self {
        Self { front: if resized { OnceLock::from(None) } else { OnceLock::new() }, point: OnceLock::new() }
    }
}

impl Instance {
    /// Scores runs against the user's own front, given with the objectives' own signs.
    pub fn with_front(mut self, front: Matrix) -> Self {
        self.reference.front = OnceLock::from(Some(self.minimised_tree(front)));
        self
    }

    /// Takes a link's `front` and `point`. A single objective has no use for them.
    pub fn with_attachments(mut self, front: Option<&str>, point: Option<&str>) -> Result<Self> {
        let objectives = self.definition.objectives.len();
        if objectives == 1 {
            return Ok(self);
        }
        if let Some(text) = point {
            let mut point = self.objective_values(text).map_err(|error| error.within("point"))?;
            self.definition.orient(&mut point);
            self.reference.point = OnceLock::from(Some(point));
        }
        let Some(text) = front else { return Ok(self) };
        let mut front = Matrix::new(objectives);
        for (index, row) in text.split(';').enumerate().filter(|(_, row)| !row.trim().is_empty()) {
            front.push(
                &self
                    .objective_values(row)
                    .map_err(|error| error.within(format!("front, row {}", index + 1)))?,
            );
        }
        if front.is_empty() {
            refuse!("front has no rows; write it as 0,1;0.5,0.5;1,0");
        }
        Ok(self.with_front(front))
    }

    fn objective_values(&self, text: &str) -> Result<Vec<f64>> {
        let (values, objectives) = (parse_point(text)?, self.definition.objectives.len());
        if values.len() != objectives {
            refuse!(
                "{} has {objectives} objectives, so {objectives} values are needed, not {}",
                self.name,
                values.len()
            );
        }
        Ok(values)
    }

    /// The reference front, with every objective minimised.
    pub fn front(&self) -> Option<&Matrix> {
        self.front_tree().map(PointTree::points)
    }

    pub fn front_tree(&self) -> Option<&PointTree> {
        self.reference
            .front
            .get_or_init(|| self.problem.front().map(|front| self.minimised_tree(front)))
            .as_ref()
    }

    fn minimised_tree(&self, mut points: Matrix) -> PointTree {
        points.rows_mut().for_each(|row| self.definition.orient(row));
        PointTree::new(points)
    }

    /// The hypervolume's point, minimised: the link's, or else just past the front or a fixed sample.
    pub fn reference_point(&self) -> Option<&[f64]> {
        let derive = || match self.front() {
            _ if self.definition.objectives.len() == 1 => None,
            Some(front) => point_past(front),
            None if self.is_measured() => None,
            None => point_past(&self.sampled_values()),
        };
        self.reference.point.get_or_init(derive).as_deref()
    }

    fn sampled_values(&self) -> Matrix {
        let (definition, mut rng) = (&self.definition, Rng::new(0, Stream::Problem));
        let mut x = definition.space.lower().to_vec();
        let draw = |_| {
            definition.space.sample(&mut x, &mut rng);
            let mut outputs = self.outputs(&x);
            let violation = definition.violation(&outputs);
            outputs.truncate(definition.objectives.len());
            definition.orient(&mut outputs);
            violation.is_finite().then_some((violation, outputs))
        };
        let mut sample: Vec<(f64, Vec<f64>)> = (0..SAMPLE_SIZE).filter_map(draw).collect();
        sort_stably(&mut sample, |a, b| a.0.total_cmp(&b.0));
        sample.truncate(sample.partition_point(|(violation, _)| *violation == 0.0).max(FEWEST_KEPT));
        Matrix::from_rows(definition.objectives.len(), sample.into_iter().map(|(_, values)| values))
    }
}

/// Finite numbers separated by commas, as a link or a flag writes a point.
pub fn parse_point(text: &str) -> Result<Vec<f64>> {
    let number = |piece: &str| match piece.trim().parse::<f64>() {
        Ok(number) if number.is_finite() => Ok(number),
        _ => refuse!("\"{}\" is not a finite number; write a point as 1.1,1.1", excerpt(piece)),
    };
    text.split(',').map(number).collect()
}

/// A tenth of the points' extent past their worst values. Where they have no extent, a tenth of the
/// value, and at least 0.1.
pub fn point_past(points: &Matrix) -> Option<Vec<f64>> {
    let past_the_worst = |objective| {
        let worst = points.column(objective).reduce(f64::max)?;
        let extent = worst - points.column(objective).reduce(f64::min)?;
        Some(worst + 0.1 * if extent > 0.0 { extent } else { worst.abs().max(1.0) })
    };
    (0..points.columns()).map(past_the_worst).collect()
}
