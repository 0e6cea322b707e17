//! How well points stand in for each other on a front.

use crate::algorithm::auto::ledger::quantile;
use crate::math::{Matrix, hold, sum_pairs};

/// A little weight on where a stand-in is better keeps a front evenly spread.
const SLIGHT: f64 = 0.1;

/// The squared loss when `other` takes the place of `point`: in full where it is worse, and by `slight` where better.
fn loss(point: &[f64], other: &[f64], slight: f64) -> f64 {
    sum_pairs(point, other, |own, other| {
        (other - own) * (other - own) * if other > own { 1.0 } else { slight }
    })
}

/// The values scaled so that most of the `members` lie from 0 to 1.
pub fn scaled(f: &Matrix, members: &[usize]) -> Matrix {
    let mut points = f.clone();
    for objective in 0..f.columns() {
        let values = members.iter().map(|&member| f.row(member)[objective]).filter(|value| value.is_finite());
        let [least, most, all] = [0.0, 0.95, 1.0].map(|share| quantile(values.clone(), share).unwrap_or(0.0));
        let range = [most - least, all - least].into_iter().find(|range| range.is_normal()).unwrap_or(1.0);
        points
            .rows_mut()
            .for_each(|row| row[objective] = hold((row[objective] - least) / range, -1e100, 1e100));
    }
    points
}

/// Each objective's least value, and its range.
pub fn extent(f: &Matrix) -> (Vec<f64>, Vec<f64>) {
    let ends = |objective: usize| {
        let least = f.column(objective).fold(f64::INFINITY, f64::min);
        (least, (f.column(objective).fold(least, f64::max) - least).max(f64::MIN_POSITIVE))
    };
    (0..f.columns()).map(ends).unzip()
}

/// Drops the member that another replaces with the least loss, until `size` remain. Of two close points, that is the
/// one further from the front.
pub fn prune(points: &Matrix, members: &mut Vec<usize>, size: usize) {
    let stand_in = |member: usize, members: &[usize]| {
        let others = members.iter().filter(|&&other| other != member);
        let losses = others.map(|&other| (loss(points.row(member), points.row(other), SLIGHT), other));
        losses.fold((f64::INFINITY, member), |best, next| if next.0 < best.0 { next } else { best })
    };
    if members.len() <= size {
        return;
    }
    let mut stand_ins: Vec<(f64, usize)> = members.iter().map(|&member| stand_in(member, members)).collect();
    while members.len() > size {
        let place = (0..members.len())
            .fold(0, |best, place| if stand_ins[place].0 <= stand_ins[best].0 { place } else { best });
        let dropped = members.remove(place);
        stand_ins.remove(place);
        for (&member, known) in members.iter().zip(&mut stand_ins).filter(|(_, known)| known.1 == dropped) {
            *known = stand_in(member, members);
        }
    }
}

/// The mean loss when the nearest of `members` stands in for each of the points: IGD+ against all of them.
pub fn shortfall(points: &Matrix, members: std::ops::Range<usize>) -> f64 {
    let nearest = |point| {
        members.clone().map(|member| loss(point, points.row(member), 0.0)).fold(f64::INFINITY, f64::min)
    };
    points.rows().map(|point| nearest(point).sqrt()).sum::<f64>() / points.len() as f64
}
