//! A panel for each algorithm with the front of its median run: in a plane, in a box or on parallel axes.

use super::surfaces::Plane;
use crate::analysis::comparison::{Case, Comparison, id_of};
use crate::experiment::RunRecord;
use crate::experiment::record::Number;
use crate::math::{Matrix, cos, short_text, sin};
use crate::report::chart::scale::{Scale, extent, padded, round_step};
use crate::report::chart::{Anchor, Axis, AxisKind, Figure, Geometry, Ink, Layer, Point};

/// Larger fronts are sampled evenly.
const MOST_DRAWN: usize = 1_000;

/// The objectives of a case, and where each algorithm's median run ended among them.
pub(super) struct Space {
    pub names: Vec<String>,
    /// -1 for a maximised objective. Unknown in an older result of a typed problem.
    pub signs: Option<Vec<f64>>,
    fronts: Vec<Matrix>,
}

/// The finite values of a run's feasible solutions, with the objectives' own signs.
pub(super) fn feasible_values(run: &RunRecord, objectives: usize) -> impl Iterator<Item = &[Number]> {
    let feasible = run.solutions.iter().filter(|solution| solution.violation.0 == 0.0);
    feasible
        .map(|solution| &solution.f[..])
        .filter(move |f| f.len() == objectives && f.iter().all(|value| value.0.is_finite()))
}

impl Space {
    /// `None` unless the runs have solutions with several objectives.
    pub fn of(case: &Case) -> Option<Self> {
        let count = case.records().find_map(|run| run.solutions.first())?.f.len();
        let listed = case.records().map(|run| &run.reference.objectives).find(|listed| listed.len() == count);
        let (names, signs) = match listed {
            Some(listed) => (
                listed.iter().map(|each| each.name.clone()).collect(),
                Some(listed.iter().map(|each| each.sign()).collect()),
            ),
            None => (
                (1..=count).map(|number| format!("f{number}")).collect(),
                (id_of(&case.problem) != "formula").then(|| vec![1.0; count]),
            ),
        };
        let fronts = (0..case.samples.len()).map(|algorithm| {
            let values = case.shown_run(algorithm).into_iter().flat_map(|run| feasible_values(run, count));
            Matrix::from_rows(count, values.map(|f| Vec::from_iter(f.iter().map(|value| value.0))))
        });
        (count > 1).then(|| Self { names, signs, fronts: fronts.collect() })
    }

    pub fn objectives(&self) -> usize {
        self.names.len()
    }

    /// What these algorithms' fronts span in each objective. Every range has a finite, positive width.
    pub fn ranges(&self, algorithms: impl Iterator<Item = usize> + Clone) -> Vec<(f64, f64)> {
        let range = |objective| {
            let values = algorithms.clone().flat_map(|index| self.fronts[index].column(objective));
            let (lo, hi) = extent(values.map(|value| value.clamp(-1e300, 1e300))).unwrap_or((0.0, 1.0));
            let room = 0.1 * lo.abs().max(1e-9);
            if hi - lo > 1e-9 * room { (lo, hi) } else { (lo - room, hi + room) }
        };
        (0..self.objectives()).map(range).collect()
    }

    /// Panels share their axes, except one whose front would shrink to a spot on them.
    fn panel_ranges(&self, algorithm: usize) -> Vec<(f64, f64)> {
        let [own, shared] =
            [algorithm..algorithm + 1, 0..self.fronts.len()].map(|algorithms| self.ranges(algorithms));
        let squeezed =
            own.iter().zip(&shared).filter(|(own, shared)| shared.1 - shared.0 > 5.0 * (own.1 - own.0));
        if 2 * squeezed.count() >= own.len() { own } else { shared }
    }
}

impl Comparison<'_> {
    pub fn front_panels(&self, case: &Case) -> Vec<Figure> {
        let Some(space) = Space::of(case) else { return Vec::new() };
        let panel = |index: usize| {
            let (front, ranges, ink) = (&space.fronts[index], space.panel_ranges(index), Ink::Series(index));
            let rows = Vec::from_iter(front.rows().step_by(front.len().div_ceil(MOST_DRAWN)));
            let mut figure = match space.objectives() {
                2 => flat(&space.names, &ranges, &rows, ink),
                3 => boxed(&space.names, &ranges, &rows, ink),
                _ => parallel(&space.names, &ranges, &rows, ink),
            };
            if let Some(plane) = Plane::new(&space, &ranges) {
                figure.layers.splice(..0, plane.spread(&case.samples[index], ink));
            } else if space.objectives() > 2 {
                let values = Geometry::Values(space.names.clone(), rows.concat());
                figure.layers.push(Layer::new(values, ink, []));
            }
            let title = format!("{}: {}, {}", case.name, self.algorithms[index].name, case.shown_run_words());
            Figure { title, ..figure }
        };
        (0..space.fronts.len()).filter(|&index| !space.fronts[index].is_empty()).map(panel).collect()
    }
}

fn flat(names: &[String], ranges: &[(f64, f64)], rows: &[&[f64]], ink: Ink) -> Figure {
    let [x, y] = [0, 1].map(|axis| {
        let (lo, hi) = padded(ranges[axis], 0.06);
        Axis::linear(&names[axis]).range(lo, hi)
    });
    let points = Layer::new(Geometry::Markers, ink, rows.iter().map(|row| [row[0], row[1]]));
    Figure { layers: vec![points.size(2.4).opacity(0.8).label("This run")], ..Figure::new("", x, y) }
}

/// An objective's axis inside a figure, with round ends.
struct Ruler {
    scale: Scale,
    ends: [f64; 2],
}

impl Ruler {
    fn new((lo, hi): (f64, f64)) -> Self {
        let step = round_step((hi - lo) / 12.0);
        let ends = [(lo / step).floor() * step, (hi / step).ceil() * step];
        Self { scale: Scale::new(&Axis::linear("").range(ends[0], ends[1]), [].into_iter()), ends }
    }

    /// Each tick's share of the way, and its text.
    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        self.scale
            .ticks(&AxisKind::Linear, 4)
            .into_iter()
            .map(|(value, text)| (self.scale.share(value), text))
    }
}

/// Without the zeros that a round number would end in.
fn end_text(value: f64) -> String {
    let text = short_text(value);
    if text.contains('.') && !text.contains('e') {
        text.trim_end_matches('0').trim_end_matches('.').into()
    } else {
        text
    }
}

fn texts(ink: Ink, anchor: Anchor, items: impl Iterator<Item = (Point, String)>) -> Layer {
    let (points, texts): (Vec<_>, Vec<_>) = items.unzip();
    Layer::new(Geometry::Texts(texts, anchor), ink, points)
}

fn hidden(lo: f64, hi: f64) -> Axis {
    Axis::new("", AxisKind::Hidden).range(lo, hi)
}

/// A point of the unit cube, seen from above its far corner, as papers show a front.
fn projected([x, y, z]: [f64; 3]) -> Point {
    let (yaw, pitch) = (0.72, 0.42);
    [y * cos(yaw) - x * sin(yaw), z * cos(pitch) - (x * cos(yaw) + y * sin(yaw)) * sin(pitch)]
}

fn boxed(names: &[String], ranges: &[(f64, f64)], rows: &[&[f64]], ink: Ink) -> Figure {
    let rulers = [0, 1, 2].map(|axis| Ruler::new(ranges[axis]));
    // A line at one share of an axis runs over both walls that hold that axis.
    let across_walls = |axis: usize, share: f64| {
        [[1.0, 0.0], [0.0, 0.0], [0.0, 1.0], [f64::NAN; 2]].map(|[next, last]| {
            let mut place = [share, next, last];
            place.rotate_right(axis);
            projected(place)
        })
    };
    let grid =
        (0..3).flat_map(|axis| rulers[axis].ticks().flat_map(move |(share, _)| across_walls(axis, share)));
    let edges = (0..3).flat_map(|axis| [0.0, 1.0].map(|share| across_walls(axis, share))).flatten();
    let mut layers = vec![
        Layer::new(Geometry::Path, Ink::Grid, grid),
        Layer::new(Geometry::Path, Ink::Muted, edges).size(1.0).opacity(0.6),
    ];
    for (axis, anchor) in [Anchor::Start, Anchor::End, Anchor::End].into_iter().enumerate() {
        let beside = |share: f64, gap: f64| {
            let [x, y] = projected([[share, 1.0, 0.0], [1.0, share, 0.0], [1.0, 0.0, share]][axis]);
            let [right, up] = [[1.0, -1.3], [-1.0, -1.3], [-1.0, 0.6]][axis];
            [x + gap * right, y + gap * up]
        };
        layers.push(texts(
            Ink::Muted,
            anchor,
            rulers[axis].ticks().map(|(share, text)| (beside(share, 0.035), text)),
        ));
        let (place, anchor) = if axis == 2 {
            (projected([1.0, 0.0, 1.24]), Anchor::Middle)
        } else {
            (beside(0.6, 0.14), anchor)
        };
        layers.push(texts(Ink::Text, anchor, [(place, names[axis].clone())].into_iter()));
    }
    let points = rows.iter().map(|row| projected([0, 1, 2].map(|axis| rulers[axis].scale.share(row[axis]))));
    layers.push(Layer::new(Geometry::Markers, ink, points).size(2.8).opacity(0.85));
    Figure { layers, ..Figure::new("", hidden(-1.15, 1.15), hidden(-0.72, 0.96)) }
}

/// Each axis has its own scale, with its ends written beside it. Of many axes, only some have room for that.
fn parallel(names: &[String], ranges: &[(f64, f64)], rows: &[&[f64]], ink: Ink) -> Figure {
    let (lo, hi) = extent(ranges.iter().flat_map(|&(lo, hi)| [lo, hi])).unwrap_or((0.0, 1.0));
    // Objectives of like ranges share one axis, which is easier to read.
    let alike = ranges.iter().all(|range| 6.0 * (range.1 - range.0) >= hi - lo);
    let rulers = Vec::from_iter(ranges.iter().map(|&range| Ruler::new(range)));
    let height = |axis: usize, value: f64| if alike { value } else { rulers[axis].scale.share(value) };
    let lines = rows.iter().flat_map(|row| {
        row.iter().enumerate().map(|(axis, &value)| [axis as f64, height(axis, value)]).chain([[f64::NAN; 2]])
    });
    let x = Axis::new("", AxisKind::Categories(names.to_vec())).range(-0.3, names.len() as f64 - 0.7);
    let (lo, hi) = padded((lo, hi), 0.03);
    let mut figure =
        Figure::new("", x, if alike { Axis::linear("Value").range(lo, hi) } else { hidden(-0.1, 1.1) });
    figure.layers.push(Layer::new(Geometry::Path, ink, lines).size(1.0).opacity(0.45));
    if !alike {
        let labelled = rulers.iter().enumerate().step_by(names.len().div_ceil(10));
        let ends = labelled.flat_map(|(axis, ruler)| {
            [-0.05, 1.05]
                .into_iter()
                .zip(ruler.ends.map(end_text))
                .map(move |(y, text)| ([axis as f64, y], text))
        });
        figure.layers.push(texts(Ink::Muted, Anchor::Middle, ends));
    }
    figure
}
