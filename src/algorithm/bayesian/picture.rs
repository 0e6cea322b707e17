//! The model as a drawing: on a plane through the best point, or along the only variable.

use super::acquisition::Acquisition;
use super::search::Search;
use super::surrogate::Surrogate;
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Role, Sketch, Story};
use crate::math::contour::segment_ends;
use crate::math::{Matrix, short_text};

const CONTOUR_GRID: usize = 25;
const DOT_GRID: usize = 15;
const CURVE_POINTS: usize = 121;
/// Contours lie at these quantiles of the predictions, so that they crowd where values are good.
const CONTOURS: [f64; 6] = [0.02, 0.08, 0.2, 0.4, 0.6, 0.8];

/// The model of the first objective, as it is drawn.
struct Slice<'a> {
    model: &'a Surrogate,
    through: &'a [f64],
}

impl Slice<'_> {
    /// Row by row; a line if both axes are the same.
    fn grid(&self, [across, up]: [usize; 2], side: usize) -> Matrix {
        let (cube, mut points) = (&self.model.cube, Matrix::new(self.through.len()));
        for cell in 0..if across == up { side } else { side * side } {
            let mut x = self.through.to_vec();
            for (axis, step) in [(up, cell / side), (across, cell % side)] {
                x[axis] = cube.value(axis, step as f64 / (side - 1) as f64);
            }
            points.push(&x);
        }
        points
    }

    fn features(&self, x: &[f64]) -> Vec<f64> {
        let mut x = x.to_vec();
        self.model.cube.space.snap(&mut x);
        self.model.cube.features(&x)
    }

    /// The prediction along the only variable, moved by some standard deviations.
    fn curve(&self, sketch: &mut Sketch, role: Role, label: &str, deviations: f64) {
        let (process, line) = (&self.model.objectives[0], self.grid([0, 0], CURVE_POINTS));
        let points = line.rows().map(|x| {
            let prediction = process.predict(&self.features(x));
            [x[0], process.warp.undo(prediction.mean + deviations * prediction.deviation)]
        });
        sketch.add(Plane::Profile, Shape::Path, role, label, points);
    }

    fn prediction(&self, sketch: &mut Sketch) {
        if self.through.len() == 1 {
            return self.curve(sketch, Role::Model, "Model", 0.0);
        }
        let grid = self.grid(sketch.axes, CONTOUR_GRID);
        let means: Vec<f64> = grid.rows().map(|x| self.model.objectives[0].mean(&self.features(x))).collect();
        sketch.add(
            Plane::Decision,
            Shape::Segments,
            Role::Model,
            "Model's contours",
            contours(&grid, &means),
        );
    }

    fn uncertainty(&self, sketch: &mut Sketch) {
        if self.through.len() == 1 {
            return [-2.0, 2.0]
                .into_iter()
                .for_each(|side| self.curve(sketch, Role::Jump, "95% range", side));
        }
        let deviation = |x: &[f64]| self.model.objectives[0].predict(&self.features(x)).deviation;
        self.dots(sketch, Role::Faint, "Uncertainty", &deviation);
    }

    /// A grid of dots whose sizes show `amount`.
    fn dots(&self, sketch: &mut Sketch, role: Role, label: &str, amount: &dyn Fn(&[f64]) -> f64) {
        let grid = self.grid(sketch.axes, DOT_GRID);
        let amounts: Vec<f64> = grid.rows().map(amount).collect();
        let most = amounts.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        sketch.add(Plane::Decision, Shape::Points, role, label, grid.rows()).sizes =
            amounts.iter().map(|amount| amount / most).collect();
    }
}

/// The ends of the contours' segments, in pairs.
fn contours(grid: &Matrix, values: &[f64]) -> Vec<Vec<f64>> {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let mut ends = Vec::new();
    for level in CONTOURS.map(|share| sorted[(share * sorted.len() as f64) as usize]) {
        for (from, to, share) in segment_ends(values, CONTOUR_GRID, level) {
            let between = grid.row(from).iter().zip(grid.row(to));
            ends.push(between.map(|(from, to)| from + share * (to - from)).collect());
        }
    }
    ends
}

impl Search {
    fn slice(&self) -> Option<Slice<'_>> {
        let model = self.model.as_ref()?;
        Some(Slice { model, through: self.rows.points.x.row(model.elite[0]) })
    }

    fn draw_rows(&self, sketch: &mut Sketch, role: Role, label: &str, rows: std::ops::Range<usize>) {
        let points = &self.rows.points;
        sketch.add(Plane::Decision, Shape::Points, role, label, rows.clone().map(|row| points.x.row(row)));
        let valid = rows.filter(|&row| points.f.row(row)[0].is_finite());
        if points.x.columns() == 1 {
            let profile = valid.clone().map(|row| [points.x.row(row)[0], points.f.row(row)[0]]);
            sketch.add(Plane::Profile, Shape::Points, role, label, profile);
        }
        if points.f.columns() > 1 {
            sketch.add(Plane::Objective, Shape::Points, role, label, valid.map(|row| points.f.row(row)));
        }
    }

    /// The next points, each at its predicted values.
    fn draw_next(&self, sketch: &mut Sketch) {
        const LABEL: &str = "To try next";
        sketch.add(Plane::Decision, Shape::Points, Role::Focus, LABEL, self.next.rows());
        let Some(model) = &self.model else { return };
        let predicted = |x: &[f64]| -> Vec<f64> {
            let features = model.cube.features(x);
            model.objectives.iter().map(|process| process.warp.undo(process.mean(&features))).collect()
        };
        if self.next.columns() == 1 {
            let profile = self.next.rows().map(|x| [x[0], predicted(x)[0]]);
            sketch.add(Plane::Profile, Shape::Points, Role::Focus, LABEL, profile);
        }
        if model.objectives.len() > 1 {
            sketch.add(Plane::Objective, Shape::Points, Role::Focus, LABEL, self.next.rows().map(predicted));
        }
    }

    pub(super) fn draw_model(&self, sketch: &mut Sketch) {
        if let Some(slice) = self.slice() {
            slice.prediction(sketch);
            if slice.through.len() == 1 {
                slice.uncertainty(sketch);
                self.draw_rows(sketch, Role::Plain, "Measured", 0..self.rows.len());
            }
        }
        self.draw_next(sketch);
    }

    pub(super) fn tell_round(&self, story: &mut Story) {
        let (count, earlier) = (self.rows.len(), self.rows.len() - self.added);
        let kept = if self.is_narrowed() {
            "To stay quick, the model keeps only the better"
        } else {
            "The model gets all"
        };
        let sketch =
            story.phase("Measure", format!("The newest points are evaluated. {kept} {count} points."));
        self.draw_rows(sketch, Role::Plain, "Measured", 0..earlier);
        self.draw_rows(sketch, Role::Focus, "Newest", earlier..count);
        let Some(slice) = self.slice() else { return };
        let model = slice.model;
        let shown = if model.objectives.len() > 1 { " The first objective's is drawn." } else { "" };
        let noise = short_text(model.noise(0));
        let sketch = story.phase(
            "Fit",
            format!("A Gaussian process predicts each objective between the points.{shown} It learns how fast each variable acts, and puts the noise at {noise}."),
        );
        slice.prediction(sketch);
        self.draw_rows(sketch, Role::Plain, "Measured", 0..count);
        let sketch =
            story.phase("Doubt", "The model is sure near the points, and less so with distance from them.");
        slice.uncertainty(sketch);
        self.draw_rows(sketch, Role::Plain, "Measured", 0..count);
        let sketch = story.phase(
            "Choose",
            "The expected improvement is large where the prediction is good, or uncertain enough to hide something better. The next point is where it is largest.",
        );
        let acquisition = Acquisition::new(model, &self.rows);
        slice.dots(sketch, Role::Trail, "Expected improvement", &|x| acquisition.promise(x));
        if slice.through.len() == 1 {
            slice.prediction(sketch);
            slice.uncertainty(sketch);
        }
        self.draw_rows(sketch, Role::Faint, "Measured", 0..count);
        self.draw_next(sketch);
    }
}
