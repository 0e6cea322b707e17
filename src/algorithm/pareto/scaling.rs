//! Normalised objectives: 0 at the ideal point, and 1 at an estimate of the front's worst values.

use crate::math::{Matrix, hold};

/// Normalised values are held below this, so that their squares and sums stay finite.
pub const FARTHEST: f64 = 1e100;

#[derive(Clone, Default)]
pub struct Scaling {
    pub ideal: Vec<f64>,
    /// Positive and finite.
    pub ranges: Vec<f64>,
}

impl Scaling {
    /// Has seen no point yet, and scales nothing.
    pub fn new(objectives: usize) -> Self {
        Self { ideal: vec![f64::INFINITY; objectives], ranges: vec![1.0; objectives] }
    }

    pub fn is_set(&self) -> bool {
        self.ideal.iter().all(|value| value.is_finite())
    }

    #[inline]
    pub fn lower_ideal(&mut self, f: &[f64]) {
        for (ideal, &value) in self.ideal.iter_mut().zip(f) {
            *ideal = if value < *ideal { value } else { *ideal };
        }
    }

    /// Forgets the earlier ideal point.
    pub fn set_ideal<'a>(&mut self, rows: impl Iterator<Item = &'a [f64]>) {
        self.ideal.fill(f64::INFINITY);
        rows.for_each(|f| self.lower_ideal(f));
    }

    /// Each range reaches from the ideal point to the worst of the rows. Where that is no distance, it is 1.
    pub fn set_ranges<'a>(&mut self, rows: impl Iterator<Item = &'a [f64]>) {
        extents(&self.ideal, rows, &mut self.ranges);
        self.ranges.iter_mut().filter(|range| !range.is_normal()).for_each(|range| *range = 1.0);
    }

    /// Makes the rows span 0 to 1.
    pub fn fit<'a>(&mut self, rows: impl Iterator<Item = &'a [f64]> + Clone) {
        self.set_ideal(rows.clone());
        self.set_ranges(rows);
    }

    #[inline]
    pub fn normalised<'a>(&'a self, f: &'a [f64]) -> impl Iterator<Item = f64> + 'a {
        let scales = self.ideal.iter().zip(&self.ranges);
        f.iter().zip(scales).map(|(value, (ideal, range))| hold((value - ideal) / range, -FARTHEST, FARTHEST))
    }

    /// Makes `points` the normalised rows.
    pub fn normalise<'a>(&self, rows: impl Iterator<Item = &'a [f64]>, points: &mut Matrix) {
        points.clear();
        for f in rows {
            points.push_filled(0.0).iter_mut().zip(self.normalised(f)).for_each(|(to, value)| *to = value);
        }
    }

    /// The objective values of a normalised point, for drawing.
    pub fn restored(&self, point: impl IntoIterator<Item = f64>) -> Vec<f64> {
        let scales = self.ideal.iter().zip(&self.ranges);
        point.into_iter().zip(scales).map(|(share, (ideal, range))| ideal + share * range).collect()
    }
}

/// Writes how far the rows reach past `ideal` in each objective.
pub fn extents<'a>(ideal: &[f64], rows: impl Iterator<Item = &'a [f64]>, extents: &mut [f64]) {
    extents.fill(0.0);
    for f in rows {
        for (extent, (value, ideal)) in extents.iter_mut().zip(f.iter().zip(ideal)) {
            *extent = if value - ideal > *extent { value - ideal } else { *extent };
        }
    }
}
