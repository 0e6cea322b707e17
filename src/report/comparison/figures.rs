//! The figures of a comparison. An algorithm has the same ink in all of them.

use super::panels::Space;
use crate::analysis::comparison::{self, Case, Comparison, Front};
use crate::analysis::stats::Summary;
use crate::catalog::Spec;
use crate::experiment::RunRecord;
use crate::report::chart::scale::{extent, padded};
use crate::report::chart::{Axis, AxisKind, Figure, Geometry, Ink, Layer, statistical};

impl Comparison<'_> {
    fn names(&self) -> Vec<&str> {
        self.algorithms.iter().map(|algorithm| algorithm.name.as_str()).collect()
    }

    /// For an axis, where room is short: without the words that all the names start with.
    fn brief_names(&self) -> Vec<&str> {
        let names = self.names();
        let shared = |start: &&str| names.len() > 1 && names.iter().all(|name| name.starts_with(start));
        let first = names.first().copied().unwrap_or_default();
        let start =
            first.rmatch_indices(' ').map(|(space, _)| &first[..=space]).find(shared).unwrap_or_default();
        names.iter().map(|name| &name[start.len()..]).collect()
    }

    /// Median curves with quartile bands. It needs runs with a history.
    pub fn convergence(&self, case: &Case) -> Figure {
        let metric = case.followed_metric().unwrap_or_default();
        let sign = if case.is_maximised(metric) { -1.0 } else { 1.0 };
        let title = format!("{}: median and quartiles", case.name);
        let mut figure =
            Figure::new(title, Axis::linear("Evaluations"), Axis::linear(self.metric_name(metric)));
        for (index, (name, sample)) in self.names().into_iter().zip(&case.samples).enumerate() {
            let progress = sample.progress(metric, sign);
            if !progress.is_empty() {
                figure.add_band(name, Ink::Series(index), &progress);
            }
        }
        figure.with_fitting_y()
    }

    pub fn box_plot(&self, case: &Case) -> Figure {
        let x = Axis::new("", AxisKind::Categories(self.brief_names().into_iter().map(Into::into).collect()));
        let mut figure = Figure::new(
            format!("{}: final values", case.name),
            x,
            Axis::linear(self.metric_name(&case.metric)),
        );
        for (index, sample) in case.samples.iter().enumerate() {
            figure.add_box(index as f64, Ink::Series(index), &sample.values());
        }
        figure.with_fitting_y()
    }

    /// The true values of the first two objectives, from each algorithm's median run. With more objectives the
    /// panels say more, so it is drawn only for imported fronts to join.
    pub fn fronts(&self, case: &Case) -> Figure {
        let mut figure = objective_space(format!("{}: front of the {}", case.name, case.shown_run_words()));
        if let Some(space) = Space::of(case) {
            [figure.x.label, figure.y.label] = [0, 1].map(|axis| space.names[axis].clone());
        }
        let has_more = case.records().any(|run| run.solutions.first().is_some_and(|point| point.f.len() > 2));
        if has_more && self.options.fronts.is_empty() {
            return figure;
        }
        for (index, name) in self.names().into_iter().enumerate() {
            let solutions = case.shown_run(index).into_iter().flat_map(|run| &run.solutions);
            let feasible = solutions.filter(|solution| solution.violation.0 == 0.0 && solution.f.len() > 1);
            let layer = Layer::new(
                Geometry::Markers,
                Ink::Series(index),
                feasible.map(|point| [point.f[0].0, point.f[1].0]),
            );
            figure
                .layers
                .extend((!layer.points.is_empty()).then(|| layer.size(2.8).opacity(0.8).label(name)));
        }
        // The best median run stands in for the front, beside which a poor algorithm's points lie far out.
        let loss = |index: usize| case.samples[index].standing(Default::default()).unwrap_or(f64::INFINITY);
        let losses = figure.layers.iter().filter_map(|layer| match layer.ink {
            Ink::Series(index) => Some((loss(index), layer)),
            _ => None,
        });
        if let Some((_, best)) = losses.min_by(|a, b| a.0.total_cmp(&b.0)) {
            [figure.x.front, figure.y.front] =
                [0, 1].map(|axis| Some(padded(extent(best.points.iter().map(|point| point[axis]))?, 0.1)));
        }
        if !figure.layers.is_empty() {
            self.add_imported_fronts(&mut figure, self.fronts_of(case));
        }
        figure
    }

    /// The imported fronts alone, for when no run has a front to draw them beside.
    pub(super) fn lone_fronts(&self) -> Option<Figure> {
        let mut figure = objective_space("Imported fronts".into());
        let all = self.options.fronts.iter().enumerate();
        self.add_imported_fronts(
            &mut figure,
            all.map(|(index, (name, front))| (index, name.as_str(), front)),
        );
        let has_front = |run: &RunRecord| run.solutions.iter().any(|solution| solution.f.len() > 1);
        (!self.records().any(has_front)).then_some(figure)
    }

    fn add_imported_fronts<'f>(
        &self,
        figure: &mut Figure,
        fronts: impl Iterator<Item = (usize, &'f str, &'f Front)>,
    ) {
        for (index, name, front) in fronts {
            let points = front.points.rows().map(|point| [point[0], point[1]]);
            let ink = Ink::Series(self.algorithms.len() + index);
            figure.layers.push(Layer::new(Geometry::Markers, ink, points).open().label(name));
        }
    }

    /// For each problem that was run at several levels of one noise model, the metric against the level.
    pub fn against_noise(&self) -> Vec<Figure> {
        let figure = |cases: &[Case]| {
            let mut levels = noise_levels(cases)?;
            levels.sort_by(|a, b| a.0.total_cmp(&b.0));
            let first = cases[0].records().next()?;
            let title = format!(
                "{}: against noise",
                comparison::display_name(first, &first.problem, &self.listing.problems)
            );
            let mut figure = Figure::new(
                title,
                Axis::linear("Noise level"),
                Axis::linear(self.metric_name(&cases[0].metric)),
            );
            for (index, name) in self.names().into_iter().enumerate() {
                let summary = |(level, case): &(f64, &Case)| {
                    Some((*level, Summary::of(&case.samples[index].values())?))
                };
                let summaries: Vec<_> = levels.iter().filter_map(summary).collect();
                figure.add_band(name, Ink::Series(index), &summaries);
                let medians = summaries.iter().map(|(level, summary)| [*level, summary.median]);
                figure.layers.push(Layer::new(Geometry::Markers, Ink::Series(index), medians));
            }
            Some(figure.with_fitting_y())
        };
        self.cases.chunk_by(|a, b| a.problem == b.problem).filter_map(figure).collect()
    }

    pub fn critical_difference(&self) -> Option<Figure> {
        Some(statistical::critical_difference(&self.brief_names(), &self.friedman()?))
    }

    /// On how many problems each algorithm ranks K or better, where its rank is 1 plus the number of
    /// rivals that are significantly better.
    pub fn top_k_curves(&self) -> Figure {
        let ranks = AxisKind::Categories((1..=self.algorithms.len()).map(|rank| rank.to_string()).collect());
        let y = Axis::linear("Problems with rank K or better").range(0.0, 1.05 * self.cases.len() as f64);
        let mut figure = Figure::new("Top-K", Axis::new("K", ranks), y);
        for (index, (name, counts)) in self.names().into_iter().zip(self.top_k()).enumerate() {
            let points = || counts.iter().enumerate().map(|(rank, &count)| [rank as f64, count as f64]);
            figure.layers.push(Layer::new(Geometry::Curve, Ink::Series(index), points()).label(name));
            figure.layers.push(Layer::new(Geometry::Markers, Ink::Series(index), points()));
        }
        figure
    }
}

fn objective_space(title: String) -> Figure {
    Figure::new(title, Axis::linear("f1"), Axis::linear("f2"))
}

/// A bare level, or the one parameter in which the cases' noise models differ.
fn noise_levels<'b, 'a>(cases: &'b [Case<'a>]) -> Option<Vec<(f64, &'b Case<'a>)>> {
    let specs: Vec<Spec> = cases.iter().map(|case| Spec::parse(&case.noise).ok()).collect::<Option<_>>()?;
    let models = || specs.iter().filter(|spec| spec.id.parse::<f64>().is_err());
    let key = models().next().and_then(|first| {
        let differs = |(key, value): &&(String, String)| models().any(|other| other.get(key) != Some(value));
        first
            .values
            .iter()
            .find(differs)
            .or(first.values.first())
            .filter(|_| models().all(|other| other.id == first.id))
    });
    let level = |spec: &Spec| spec.id.parse().ok().or_else(|| spec.get(&key?.0)?.parse().ok());
    specs
        .iter()
        .zip(cases)
        .map(|(spec, case)| Some((level(spec)?, case)))
        .collect::<Option<Vec<_>>>()
        .filter(|all| all.len() > 1)
}
