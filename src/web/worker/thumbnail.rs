//! The gallery's pictures. Each is computed from its problem, so a new entry of the catalog has one at once.

use super::landscape::survey;
use crate::algorithm::custom::OwnAlgorithms;
use crate::catalog::Spec;
use crate::error::Result;
use crate::evaluate::sorting::first_front;
use crate::experiment::{Link, Run, Session};
use crate::math::order::sort_stably;
use crate::math::{Matrix, Rng, Stream};
use crate::problem::Instance;
use crate::problem::discrete::Depiction;
use crate::report::chart::scale::extent;
use crate::report::chart::{Anchor, Geometry, Ink, Layer, Point};
use crate::web::protocol::thumbnail::Thumbnail;

const GRID_SIDE: usize = 81;
const MOST_DOTS: usize = 400;
const BIT_ROWS: u64 = 14;
const SHOWN_BITS: usize = 24;

pub fn thumbnail(id: &str) -> Result<Thumbnail> {
    if id == "formula" {
        let text = Geometry::Texts(vec!["minimize f(x)".into()], Anchor::Middle);
        let layers = vec![Layer::new(text, Ink::Series(0), [[0.0; 2]])];
        return Ok(Thumbnail { landscape: None, layers, kind: "type it in".into() });
    }
    // Two variables show the whole landscape, and need the smallest data file.
    let planar = Instance::from_spec(&Spec::parse(&format!("{id},n:2"))?, None, None);
    let instance = match planar {
        Err(error) if error.missing_asset().is_some() => return Err(error),
        Ok(planar) if planar.definition.objectives.len() == 1 && planar.definition.space.is_continuous() => {
            planar
        }
        _ => Instance::from_spec(&Spec::new(id), None, None)?,
    };
    let (space, kind) = (&instance.definition.space, kind(&instance));
    let objectives = instance.definition.objectives.len();
    let layers = match () {
        () if objectives > 2 || (objectives == 2 && space.dimension() != 2) => trade_off(&instance),
        () if is_bit_string(&instance) => bit_rows(id)?,
        () if let Some(depiction) = instance.problem.extras().depiction() => depicted(id, depiction)?,
        () => {
            let axes = [0, 1.min(space.dimension() - 1)];
            let middle =
                Vec::from_iter(space.variables().iter().map(|variable| 0.5 * (variable.lo + variable.hi)));
            let region = axes.map(|axis| (space.lower()[axis], space.upper()[axis]));
            let landscape = survey(&instance, &middle, (axes, region), GRID_SIDE);
            if landscape.profile.is_empty() {
                return Ok(Thumbnail { landscape: Some(landscape), layers: Vec::new(), kind });
            }
            vec![Layer::new(Geometry::Path, Ink::Series(0), landscape.profile).size(2.0)]
        }
    };
    Ok(Thumbnail { landscape: None, layers, kind })
}

fn is_bit_string(instance: &Instance) -> bool {
    instance.definition.space.variables().iter().all(|variable| variable.levels() == Some(2))
}

fn kind(instance: &Instance) -> String {
    let definition = &instance.definition;
    let objectives = match definition.objectives.len() {
        1 => "one objective".into(),
        count => format!("{count} objectives"),
    };
    let traits = [
        (true, objectives.as_str()),
        (!definition.constraints.is_empty(), "constraints"),
        (!definition.space.is_continuous(), "discrete"),
        (is_bit_string(instance), "bits"),
    ];
    Vec::from_iter(traits.into_iter().filter_map(|(holds, word)| holds.then_some(word))).join(", ")
}

/// The true front, or else the best of some random points. Three objectives are seen along the diagonal.
fn trade_off(instance: &Instance) -> Vec<Layer> {
    let front = instance.front().cloned().unwrap_or_else(|| sampled_front(instance));
    let ranges = Vec::from_iter((0..front.columns()).map(|column| extent(front.column(column))));
    let place = |row: &[f64]| -> Point {
        let share = |column: usize| ranges[column].map_or(0.0, |(lo, hi)| (row[column] - lo) / (hi - lo));
        match row.len() {
            2 => [row[0], row[1]],
            _ => [share(1) - 0.8 * share(0), share(2) - 0.45 * share(0) - 0.3 * share(1)],
        }
    };
    let dots = front.rows().step_by(front.len().div_ceil(MOST_DOTS).max(1)).map(place);
    let (series, size) = if front.columns() == 2 { (0, 1.8) } else { (2, 1.2) };
    let series = if instance.definition.constraints.is_empty() { series } else { 1 };
    vec![Layer::new(Geometry::Markers, Ink::Series(series), dots).size(size)]
}

fn sampled_front(instance: &Instance) -> Matrix {
    let definition = &instance.definition;
    let (mut rng, mut x) = (Rng::new(1, Stream::Algorithm), vec![0.0; definition.space.dimension()]);
    let (mut values, mut violations) = (Matrix::new(definition.objectives.len()), Vec::new());
    let mut f = vec![0.0; definition.objectives.len()];
    for _ in 0..5 * MOST_DOTS {
        definition.space.sample(&mut x, &mut rng);
        violations.push(definition.minimised(&instance.outputs(&x), &mut f));
        values.push(&f);
    }
    Matrix::from_rows(f.len(), first_front(&values, &violations).into_iter().map(|row| values.row(row)))
}

fn short_run(id: &str, algorithm: &str, budget: u64) -> Result<Run> {
    let link = Link::parse(&format!("problem={id}&algo={algorithm}&budget={budget}"))?;
    Ok(Session::open(link, None, OwnAlgorithms::default())?.start(0)?.without_history())
}

/// A tour or a board as a short search leaves it, or the data that a formula should fit.
fn depicted(id: &str, depiction: Depiction) -> Result<Vec<Layer>> {
    let order = || -> Result<Vec<usize>> {
        let mut run = short_run(id, "sa", 20_000)?;
        run.finish();
        Ok(run.solutions().x.row(0).iter().map(|&place| place as usize - 1).collect())
    };
    let (under, dots) = match depiction {
        Depiction::Tour(towns) => {
            let stops = Vec::from_iter(order()?.into_iter().map(|town| towns.on_map(towns.places[town])));
            (Layer::new(Geometry::Path, Ink::Series(0), stops.iter().chain(&stops[..1]).copied()), stops)
        }
        Depiction::Board => {
            let (rows, mut corners) = (order()?, Vec::new());
            for [x, y] in
                (0..rows.len() * rows.len()).map(|square| [square % rows.len(), square / rows.len()])
            {
                let corner = |offset: f64| [x as f64 + offset, y as f64 + offset];
                corners.extend([corner(-0.5), corner(0.5)].into_iter().filter(|_| (x + y) % 2 == 0));
            }
            let queens = rows.iter().enumerate().map(|(column, &row)| [column as f64, row as f64]);
            (Layer::new(Geometry::Rectangles, Ink::Muted, corners).opacity(0.25), queens.collect())
        }
        Depiction::Fit { mut data, .. } => {
            sort_stably(&mut data, |a, b| a[0].total_cmp(&b[0]));
            (Layer::new(Geometry::Path, Ink::Series(0), data.clone()).size(2.0), data)
        }
    };
    Ok(vec![under, Layer::new(Geometry::Markers, Ink::Series(1), dots).size(2.2)])
}

/// The first bits of the best string as a short search goes on, from the top down.
fn bit_rows(id: &str) -> Result<Vec<Layer>> {
    const STRIDE: u64 = 150;
    let (mut run, mut corners) = (short_run(id, "ga,pop:10", STRIDE * BIT_ROWS)?, [Vec::new(), Vec::new()]);
    for row in 0..BIT_ROWS {
        while run.stop().is_none() && run.counts().evaluations <= row * STRIDE {
            run.step();
        }
        for (column, &bit) in run.solutions().x.values().iter().take(SHOWN_BITS).enumerate() {
            let (x, y) = (column as f64, -(row as f64));
            corners[usize::from(bit != 0.0)].extend([[x, y], [x + 0.8, y + 0.8]]);
        }
    }
    let layer = |(ink, corners): (Ink, Vec<Point>)| Layer::new(Geometry::Rectangles, ink, corners);
    Ok([Ink::Grid, Ink::Series(0)].into_iter().zip(corners).map(layer).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalog::Entry;
    use crate::problem::ProblemEntry;
    use crate::problem::suite::SUITES;

    #[test]
    fn every_problem_has_something_to_show() {
        // A suite's first problem stands for the rest, whose fronts are slow to make.
        let skipped: Vec<String> = SUITES.iter().flat_map(|suite| suite.problem_ids().skip(1)).collect();
        for id in
            ProblemEntry::all().map(|entry| entry.about.id).filter(|id| !skipped.contains(&id.to_string()))
        {
            let picture = thumbnail(id).unwrap_or_else(|error| panic!("{id}: {error}"));
            let varies = picture.landscape.iter().flat_map(|map| &map.ranks).any(|&rank| rank > 0.1);
            let mut points = picture.layers.iter().flat_map(|layer| &layer.points);
            assert!(varies || points.any(|point| point[0].is_finite() && point[1].is_finite()), "{id}");
        }
    }
}
