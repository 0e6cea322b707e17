//! Attainment surfaces and their differences, for two objectives.

use super::panels::{Space, feasible_values};
use crate::analysis::attainment::{differences, surfaces};
use crate::analysis::comparison::{Case, Comparison, Sample};
use crate::report::chart::scale::padded;
use crate::report::chart::{Axis, Figure, Geometry, Ink, Layer, Point};

/// Steps narrower than this share of the frame are joined.
const RESOLUTION: f64 = 1.0 / 400.0;
/// Differences are shaded in fifths.
const SHADES: i64 = 5;

/// A frame in the plane of two objectives. Attainment is worked out on minimised values, and drawn with own signs.
pub(super) struct Plane<'a> {
    space: &'a Space,
    signs: Point,
    ranges: [(f64, f64); 2],
}

impl<'a> Plane<'a> {
    /// `None` unless there are two objectives whose senses are known.
    pub fn new(space: &'a Space, ranges: &[(f64, f64)]) -> Option<Self> {
        let (signs, ranges) = (space.signs.as_deref()?.try_into().ok()?, <[_; 2]>::try_from(ranges).ok()?);
        Some(Self { space, signs, ranges: ranges.map(|range| padded(range, 0.06)) })
    }

    fn figure(&self, title: String) -> Figure {
        let [x, y] = [0, 1].map(|axis| {
            Axis::linear(&self.space.names[axis]).range(self.ranges[axis].0, self.ranges[axis].1)
        });
        Figure::new(title, x, y)
    }

    fn flipped(&self, point: Point) -> Point {
        [0, 1].map(|axis| point[axis] * self.signs[axis])
    }

    fn held(&self, minimised: Point) -> Point {
        [0, 1].map(|axis| self.flipped(minimised)[axis].clamp(self.ranges[axis].0, self.ranges[axis].1))
    }

    fn resolution(&self) -> f64 {
        RESOLUTION * (self.ranges[0].1 - self.ranges[0].0)
    }

    /// Each run's minimised points. A run that found nothing feasible attains nothing, and still counts.
    fn runs(&self, sample: &Sample) -> Vec<Vec<Point>> {
        let with_solutions = sample.finished_runs().filter(|run| !run.solutions.is_empty());
        with_solutions
            .map(|run| feasible_values(run, 2).map(|f| self.flipped([f[0].0, f[1].0])).collect())
            .collect()
    }

    /// The steps through a surface's corners, out to the frame.
    fn staircase(&self, corners: &[Point], ink: Ink) -> Layer {
        let (edge, mut path) = (self.flipped(self.held([f64::INFINITY; 2])), Vec::new());
        for &[x, y] in corners {
            path.extend([[x, path.last().map_or(edge[1].max(y), |last: &Point| last[1])], [x, y]]);
        }
        path.extend(path.last().map(|&[x, y]| [edge[0].max(x), y]));
        Layer::new(Geometry::Path, ink, path.into_iter().map(|point| self.flipped(point)))
    }

    /// What the best, half and all of the runs attained. One run has no spread to show.
    pub fn spread(&self, sample: &Sample, ink: Ink) -> Vec<Layer> {
        let runs = self.runs(sample);
        if runs.len() < 2 {
            return Vec::new();
        }
        let [best, median, worst] =
            surfaces(&slices(&runs), [1, runs.len().div_ceil(2), runs.len()], self.resolution());
        vec![
            self.staircase(&best, Ink::Text).size(1.0).label("Attained by any run"),
            self.staircase(&median, ink).size(1.5).label("By half"),
            self.staircase(&worst, Ink::Muted).size(1.0).open().label("By all"),
        ]
    }

    fn median(&self, runs: &[Vec<Point>], ink: Ink) -> Layer {
        let [corners] = surfaces(&slices(runs), [runs.len().div_ceil(2)], self.resolution());
        self.staircase(&corners, ink)
    }
}

fn slices(runs: &[Vec<Point>]) -> Vec<&[Point]> {
    runs.iter().map(Vec::as_slice).collect()
}

impl Comparison<'_> {
    /// Every algorithm's median surface, then each one's difference from the control.
    pub fn attainment(&self, case: &Case) -> Vec<Figure> {
        let Some(space) = Space::of(case) else { return Vec::new() };
        let Some(plane) = Plane::new(&space, &space.ranges(0..case.samples.len())) else { return Vec::new() };
        let runs = Vec::from_iter(case.samples.iter().map(|sample| plane.runs(sample)));
        let repeated = Vec::from_iter((0..runs.len()).filter(|&index| runs[index].len() > 1));
        let name = |index: usize| &self.algorithms[index].name;
        let mut medians = plane.figure(format!("{}: attained by half of the runs", case.name));
        medians.layers.extend(
            repeated
                .iter()
                .map(|&index| plane.median(&runs[index], Ink::Series(index)).size(1.5).label(name(index))),
        );
        let difference = |&rival: &usize| {
            let pair = [rival, self.control];
            let plane = Plane::new(&space, &space.ranges(pair.into_iter()))?;
            let mut figure = plane.figure(format!(
                "{}: where {} and {} differ",
                case.name,
                name(rival),
                name(self.control)
            ));
            let rectangles =
                differences(&slices(&runs[rival]), &slices(&runs[self.control]), SHADES, plane.resolution());
            for (index, sign) in pair.into_iter().zip([1, -1]) {
                // The darkest shade comes first, since the legend shows a label's first layer.
                for shade in (1..SHADES).rev() {
                    let shaded = rectangles.iter().filter(|(_, step)| (sign * step).min(SHADES - 1) == shade);
                    let corners = shaded.flat_map(|(corners, _)| corners.map(|corner| plane.held(corner)));
                    let layer = Layer::new(Geometry::Rectangles, Ink::Series(index), corners);
                    figure.layers.push(
                        layer.opacity(0.22 * shade as f64).label(format!("{} more often", name(index))),
                    );
                }
            }
            figure.layers.extend(pair.map(|index| plane.median(&runs[index], Ink::Series(index)).size(0.75)));
            Some(figure)
        };
        let rivals =
            repeated.iter().filter(|&&index| index != self.control && repeated.contains(&self.control));
        [medians].into_iter().chain(rivals.filter_map(difference)).collect()
    }
}

#[cfg(test)]
mod tests {
    use crate::analysis::comparison::{Comparison, Options};
    use crate::experiment::listing::Listing;
    use crate::report::chart::{Figure, Geometry};
    use crate::report::reading;
    use crate::testing::records;

    /// The panels and the attainment figures of two algorithms.
    fn figures(problem: &str) -> [Vec<Figure>; 2] {
        let (runs, listing) = (
            records(&format!("{problem}&algo=random,pop:9&algo=nsga2,pop:9&budget=90&runs=5")),
            Listing::default(),
        );
        let comparison = Comparison::new(&Vec::from_iter(&runs), &listing, Options::default());
        [comparison.front_panels(&comparison.cases[0]), comparison.attainment(&comparison.cases[0])]
    }

    #[test]
    fn a_maximised_objective_mirrors_the_surfaces_and_their_differences() {
        let [plain, mirrored] = ["minimize (1 - x + y)", "maximize -(1 - x + y)"].map(|second| {
            let formula =
                format!("var x in [0, 1]%0Avar y in [0, 1]%0Aminimize x%0A{}", second.replace('+', "%2B"));
            figures(&format!("problem=formula&formula={formula}")).concat()
        });
        assert_eq!(plain.len(), 4);
        assert!(
            plain[3]
                .layers
                .iter()
                .any(|layer| layer.geometry == Geometry::Rectangles && !layer.points.is_empty())
        );
        for (plain, mirrored) in plain
            .iter()
            .flat_map(|figure| &figure.layers)
            .zip(mirrored.iter().flat_map(|figure| &figure.layers))
        {
            assert_eq!(plain.points, Vec::from_iter(mirrored.points.iter().map(|&[x, y]| [x, -y])));
        }
    }

    #[test]
    fn fronts_are_drawn_where_no_metric_ranks_the_runs() {
        let (mut runs, listing) = (records("problem=zdt1&algo=random&budget=90&runs=2"), Listing::default());
        runs.iter_mut().flat_map(|run| run.metrics.values_mut()).for_each(|value| *value = None);
        let report = Comparison::new(&Vec::from_iter(&runs), &listing, Options::default()).report();
        assert_eq!(
            Vec::from_iter(report.figures().map(|figure| figure.title.as_str())),
            ["zdt1: front of the first run", "zdt1: random, first run", "zdt1: attained by half of the runs"]
        );
    }

    #[test]
    fn with_more_objectives_a_panels_table_has_them_all_and_there_are_no_surfaces() {
        for objectives in [3, 7] {
            let [panels, surfaces] = figures(&format!("problem=dtlz2,m:{objectives}"));
            assert_eq!((panels.len(), surfaces.len()), (2, 0));
            let table = reading::table(&panels[1]);
            assert!(table.columns.len() == objectives && !table.rows.is_empty());
        }
    }
}
