//! How MOEA/D divides the front among its members, shown for the middle one.

use super::subproblems::Subproblems;
use crate::algorithm::sketch::{Plane::Objective, Shape};
use crate::algorithm::{Role, Sketch, Story};
use crate::math::dot;

pub fn tell(subproblems: &Subproblems, story: &mut Story) {
    let (values, chosen) = (&subproblems.members.f, subproblems.size / 2);
    let Some(ideal) = subproblems.ideal().filter(|_| values.len() == subproblems.size) else { return };
    let show_all = |sketch: &mut Sketch, role| {
        subproblems.draw_directions(sketch);
        sketch.add(Objective, Shape::Points, role, "Members", values.rows());
    };
    let show_chosen = |sketch: &mut Sketch| {
        sketch.add(Objective, Shape::Points, Role::Focus, "The member", [values.row(chosen)]).sizes.push(0.3);
    };

    let sentence = format!(
        "MOEA/D splits the problem into {} subproblems with one objective each. Every member has its own weights, drawn as a ray from the ideal point.",
        values.len()
    );
    show_all(story.phase("Weights", sentence), Role::Focus);

    let sentence = match subproblems.is_weighted_sum {
        true => {
            "This member minimises its weighted sum. Equal sums lie on a straight line, which is pushed towards the ideal point. On a concave front, the line always slides off to an end."
        }
        false => {
            "This member minimises its largest weighted distance from the ideal point. Equal distances form a corner, which slides down its ray. A corner can reach into a concave front."
        }
    };
    let sketch = story.phase("One subproblem", sentence);
    show_all(sketch, Role::Faint);
    if let ([a, b], [left, bottom]) = (subproblems.factors(chosen), ideal) {
        let offsets = [values.row(chosen)[0] - left, values.row(chosen)[1] - bottom];
        let level = if subproblems.is_weighted_sum {
            dot(&offsets, &[*a, *b])
        } else {
            (offsets[0] * a).max(offsets[1] * b)
        };
        let (right, top) = (left + level / a, bottom + level / b);
        let corner = (!subproblems.is_weighted_sum).then_some([right, top]);
        let contour = [Some([*left, top]), corner, Some([right, *bottom])];
        sketch.add(
            Objective,
            Shape::Path,
            Role::Group(1),
            "As good as the member",
            contour.into_iter().flatten(),
        );
    }
    show_chosen(sketch);

    let neighbours = subproblems.neighbourhood(chosen);
    let sentence = format!(
        "The {} members with the nearest weights are its neighbourhood. Most of its children have parents from there, and a child replaces each neighbour whose subproblem it solves at least as well.",
        neighbours.len()
    );
    let sketch = story.phase("Neighbours", sentence);
    show_all(sketch, Role::Faint);
    sketch.add(
        Objective,
        Shape::Points,
        Role::Group(1),
        "Neighbours",
        neighbours.iter().map(|&index| values.row(index)),
    );
    show_chosen(sketch);
}
