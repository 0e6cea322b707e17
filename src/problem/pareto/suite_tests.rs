//! The boxes and fronts of UF and MW, against those found with other implementations.

use super::tests::distance_to;
use crate::evaluate::sorting::first_front;
use crate::testing::{instance, oracle};

#[derive(serde::Deserialize)]
struct Row {
    problem: String,
    /// Of the first variable and the last.
    bounds: [[f64; 2]; 2],
    /// Feasible, non-dominated points, chosen far apart.
    front: Vec<Vec<f64>>,
    /// No point of the whole front that they were chosen from is further from them than this.
    radius: f64,
}

#[test]
fn boxes_and_fronts_agree_with_the_oracle() {
    for row in oracle::<Row>("fronts.json") {
        let (problem, name) = (instance(&row.problem), &row.problem);
        let (space, front) = (&problem.definition.space, problem.front().unwrap());
        let bounds = [0, space.dimension() - 1].map(|index| [space.lower()[index], space.upper()[index]]);
        assert_eq!(bounds, row.bounds, "{name}");
        assert_eq!(first_front(front, &[]).len(), front.len(), "{name}");
        let tolerance = if front.columns() == 2 { 0.01 } else { 0.05 };
        for point in &row.front {
            assert!(distance_to(front.rows(), point) < tolerance, "{name} lacks {point:?}");
            let is_beaten = |ours: &[f64]| point.iter().zip(ours).all(|(theirs, ours)| theirs + 1e-4 < *ours);
            assert!(!front.rows().any(is_beaten), "{name}: {point:?} beats the front");
        }
        for point in front.rows() {
            let distance = distance_to(row.front.iter().map(Vec::as_slice), point);
            assert!(distance < row.radius + tolerance, "{name} has {point:?}");
        }
    }
}
