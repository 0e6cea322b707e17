//! Distances between a set and a reference front.

use super::scale::at_any_scale;
use super::{MetricEntry, Needs, Scoring, mean};
use crate::catalog::About;
use crate::math::square;
use crate::math::tree::{Term, euclidean};

const fn entry(
    (id, name): (&'static str, &'static str),
    idea: &'static str,
    citation: &'static str,
    compute: fn(&Scoring) -> Option<f64>,
) -> MetricEntry {
    MetricEntry {
        about: About { id, name, group: "Several objectives", idea, citation, parameters: &[] },
        needs: Needs::Reference,
        maximised: |_| false,
        applies: |instance| instance.front().is_some(),
        compute,
    }
}

pub const IGD: MetricEntry = entry(
    ("igd", "IGD"),
    "The mean, over the reference points, of the Euclidean distance to the nearest solution.",
    "Coello Coello and Reyes Sierra, \"A Study of the Parallelization of a Coevolutionary Multi-objective Evolutionary Algorithm\", 2004",
    |scoring| at_any_scale(scoring, |scoring| from_reference(scoring, euclidean)),
);

pub const IGD_PLUS: MetricEntry = entry(
    ("igd-plus", "IGD+"),
    "IGD in which a distance counts only the objectives in which the solution is worse than the reference point.",
    "Ishibuchi, Masuda, Tanigaki and Nojima, \"Modified Distance Calculation in Generational Distance and Inverted Generational Distance\", 2015",
    |scoring| {
        at_any_scale(scoring, |scoring| {
            from_reference(scoring, |_, excess| square(if excess > 0.0 { excess } else { 0.0 }))
        })
    },
);

pub const IGD_SCALED: MetricEntry = entry(
    ("igd-scaled", "Scaled IGD"),
    "IGD after each objective is scaled so that the reference front spans 0 to 1. An objective in which the front is flat is left as it is.",
    "",
    |scoring| {
        let reference = scoring.reference?;
        let extents = (0..reference.points().columns()).map(|objective| reference.extent(objective));
        let scales: Vec<f64> =
            extents.map(|extent| if extent.is_normal() { 1.0 / extent } else { 1.0 }).collect();
        from_reference(scoring, |objective, difference| square(difference * scales[objective]))
    },
);

pub const GD: MetricEntry = entry(
    ("gd", "GD"),
    "The mean, over the solutions, of the Euclidean distance to the nearest reference point.",
    GD_SOURCE,
    |scoring| at_any_scale(scoring, |scoring| mean_root(squares_to_reference(scoring)?)),
);

pub const GD_RSS: MetricEntry = entry(
    ("gd-rss", "GD, root of squares"),
    "The root of the summed squared distances from the solutions to their nearest reference points, divided by the number of solutions. The RM-NSGA-II paper's GD figures fit this form.",
    GD_SOURCE,
    |scoring| {
        at_any_scale(scoring, |scoring| {
            let squares = squares_to_reference(scoring)?;
            Some((mean(&squares)? / squares.len() as f64).sqrt())
        })
    },
);

const GD_SOURCE: &str =
    "Van Veldhuizen and Lamont, \"Evolutionary Computation and Convergence to a Pareto Front\", 1998";

fn from_reference(scoring: &Scoring, term: impl Term) -> Option<f64> {
    mean_root(scoring.reference.filter(|_| !scoring.points.is_empty())?.nearest_of(scoring.points, term))
}

fn squares_to_reference(scoring: &Scoring) -> Option<Vec<f64>> {
    let reference = scoring.reference?;
    Some(scoring.points.rows().map(|point| reference.nearest(point, None, euclidean)).collect())
}

fn mean_root(mut squares: Vec<f64>) -> Option<f64> {
    squares.iter_mut().for_each(|value| *value = value.sqrt());
    mean(&squares)
}
