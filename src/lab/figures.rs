//! The model along each variable, and the results so far.

use super::{Review, Status};
use crate::math::short_text;
use crate::problem::Variable;
use crate::report::chart::scale::padded;
use crate::report::chart::{Axis, AxisKind, Figure, Geometry, Ink, Layer, Point};

const MOST_PROFILES: usize = 24;
const CURVE_POINTS: usize = 49;
const MODEL: Ink = Ink::Series(0);

fn axis(variable: &Variable) -> Axis {
    if !variable.labels.is_empty() {
        Axis::new(&variable.name, AxisKind::Categories(variable.labels.clone()))
            .range(-0.5, variable.hi + 0.5)
    } else if variable.log {
        Axis::log(&variable.name)
    } else {
        let (lo, hi) = padded((variable.lo, variable.hi), 0.03);
        Axis::linear(&variable.name).range(lo, hi)
    }
}

/// The values of a variable at which the model is drawn.
fn stops(variable: &Variable) -> Vec<f64> {
    if let Some(levels) = variable.levels().filter(|&levels| levels <= CURVE_POINTS) {
        return (0..levels).map(|level| variable.value_at(level)).collect();
    }
    let (lo, hi) = (variable.position(variable.lo), variable.position(variable.hi));
    let share = |step: usize| step as f64 / (CURVE_POINTS - 1) as f64;
    (0..CURVE_POINTS).map(|step| variable.own_value(lo + share(step) * (hi - lo))).collect()
}

impl Review<'_> {
    /// The rows with results, the best ones marked, and those that break a constraint hollow.
    fn markers(&self, place: &dyn Fn(usize) -> Point) -> [Layer; 3] {
        let layer = |ink, label, wanted: &dyn Fn(usize) -> bool| {
            let rows =
                (0..self.entries.len()).filter(|&row| self.entries[row].status.has_results() && wanted(row));
            let points: Vec<Point> =
                rows.map(place).filter(|point| point.iter().all(|value| value.is_finite())).collect();
            let label = if points.is_empty() { "" } else { label };
            Layer::new(Geometry::Markers, ink, points).label(label)
        };
        let breaks = |row: usize| self.lab.broken_constraint(&self.entries[row].outputs).is_some();
        [
            layer(Ink::Muted, "Measured", &|row| !breaks(row)).opacity(0.7),
            layer(Ink::Muted, "Breaks a constraint", &breaks).open(),
            layer(Ink::Series(1), "Best so far", &|row| self.best.contains(&row)).size(4.5),
        ]
    }

    /// The first objective row by row, or the first two against each other.
    fn overview(&self) -> (Figure, String) {
        let (objectives, outputs) =
            (&self.lab.definition().objectives, |row: usize| &self.entries[row].outputs);
        let mut figure = match &objectives[..] {
            [first, second, ..] => {
                Figure::new("Trade-off", Axis::linear(&first.name), Axis::linear(&second.name))
            }
            _ => Figure::new("Results", Axis::linear("Row"), Axis::linear(&objectives[0].name)),
        };
        figure.layers.extend(self.markers(&|row| match objectives.len() {
            1 => [row as f64 + 1.0, outputs(row)[0]],
            _ => [outputs(row)[0], outputs(row)[1]],
        }));
        let summary = format!(
            "Each row's {} against its {}, as in the table.",
            figure.y.label,
            figure.x.label.to_lowercase()
        );
        (figure, summary)
    }

    /// One objective along one variable, with the others held as in `through`.
    fn profile(&self, objective: usize, index: usize, through: &[f64]) -> Option<(Figure, String)> {
        let (variable, name) =
            (&self.lab.variables()[index], &self.lab.definition().objectives[objective].name);
        let (mut x, mut line, mut range) = (through.to_vec(), Vec::new(), Vec::new());
        for value in stops(variable) {
            x[index] = value;
            let [low, middle, high] = self.prediction(objective, &x)?;
            line.push([value, middle]);
            range.extend([[value, low], [value, high]]);
        }
        let sign = self.lab.definition().objectives[objective].sign();
        let [at, best] = *line.iter().min_by(|a, b| (sign * a[1]).total_cmp(&(sign * b[1])))?;
        let at = variable.label(at).map_or_else(|| short_text(at), Into::into);
        let summary = format!(
            "Along {}, the model's {name} is best at {at}, where it is {}.",
            variable.name,
            short_text(best)
        );
        let mut figure =
            Figure::new(format!("{name} by {}", variable.name), axis(variable), Axis::linear(name));
        let (range, line) = match variable.labels.is_empty() {
            true => (
                Layer::new(Geometry::Band, MODEL, range).opacity(0.18),
                Layer::new(Geometry::Path, MODEL, line).size(2.0),
            ),
            false => (
                Layer::new(Geometry::Segments, MODEL, range).opacity(0.25).size(14.0),
                Layer::new(Geometry::Markers, MODEL, line).size(4.5),
            ),
        };
        figure.layers = vec![range.label("95% range"), line.label("Model")];
        figure
            .layers
            .extend(self.markers(&|row| [self.entries[row].x[index], self.entries[row].outputs[objective]]));
        Some((figure, summary))
    }

    pub(super) fn figures(&self, guess: Option<&[f64]>) -> Vec<(Figure, String)> {
        let Some(any) =
            self.entries.iter().find(|entry| entry.status.has_results() && entry.status != Status::Failed)
        else {
            return Vec::new();
        };
        let (mut figures, variables) = (vec![self.overview()], self.lab.variables());
        for (objective, sign) in
            self.lab.definition().objectives.iter().map(|objective| objective.sign()).enumerate()
        {
            let best = self.best.iter().map(|&row| &self.entries[row]);
            let best =
                best.min_by(|a, b| (sign * a.outputs[objective]).total_cmp(&(sign * b.outputs[objective])));
            let through = guess.unwrap_or(&best.unwrap_or(any).x);
            let free = (0..variables.len()).filter(|&index| variables[index].width() > 0.0);
            let room = (1 + MOST_PROFILES).saturating_sub(figures.len());
            figures.extend(free.take(room).filter_map(|index| self.profile(objective, index, through)));
        }
        figures
    }
}
