//! Cutting lines to the frame and into dashes.

use super::Point;
use super::layout::Layout;

fn along(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
}

pub fn length(from: Point, to: Point) -> f64 {
    crate::math::squared_distance(&from, &to).sqrt()
}

/// The part of a segment inside the frame, by Liang and Barsky's method.
pub fn segment(layout: &Layout, from: Point, to: Point) -> Option<[Point; 2]> {
    let (mut enter, mut leave) = (0.0_f64, 1.0_f64);
    for (axis, lo, hi) in
        [(0, layout.left - 0.5, layout.right + 0.5), (1, layout.top - 0.5, layout.bottom + 0.5)]
    {
        let run = to[axis] - from[axis];
        if !run.is_finite() || (run == 0.0 && !(lo..=hi).contains(&from[axis])) {
            return None;
        }
        if run != 0.0 {
            let (first, second) = ((lo - from[axis]) / run, (hi - from[axis]) / run);
            (enter, leave) = (enter.max(first.min(second)), leave.min(first.max(second)));
        }
    }
    (enter <= leave).then(|| [along(from, to, enter), if leave == 1.0 { to } else { along(from, to, leave) }])
}

/// The pieces of a line inside the frame, without the points that add less than a pixel.
pub fn path(layout: &Layout, places: &[Point]) -> Vec<Vec<Point>> {
    let mut pieces: Vec<Vec<Point>> = Vec::new();
    for [from, to] in places.windows(2).filter_map(|pair| segment(layout, pair[0], pair[1])) {
        match pieces.last_mut().map(Vec::as_mut_slice) {
            Some([.., before, last]) if *last == from && length(*before, to) < 1.5 => *last = to,
            Some([.., last]) if *last == from => {
                pieces.last_mut().into_iter().for_each(|piece| piece.push(to))
            }
            _ => pieces.push(vec![from, to]),
        }
    }
    pieces
}

pub fn dashes(piece: &[Point]) -> Vec<Vec<Point>> {
    const DASH: f64 = 4.0;
    let (mut dashes, mut left_of_phase, mut drawing) = (Vec::new(), DASH, true);
    for pair in piece.windows(2) {
        let (whole, mut done) = (length(pair[0], pair[1]), 0.0);
        while done < whole {
            let step = left_of_phase.min(whole - done);
            if drawing {
                dashes.push(vec![
                    along(pair[0], pair[1], done / whole),
                    along(pair[0], pair[1], (done + step) / whole),
                ]);
            }
            if step < left_of_phase {
                left_of_phase -= step;
                break;
            }
            (done, left_of_phase, drawing) = (done + step, DASH, !drawing);
        }
    }
    dashes
}

/// The part of a polygon inside the frame, by Sutherland and Hodgman's method.
pub fn polygon(layout: &Layout, mut corners: Vec<Point>) -> Vec<Point> {
    for (axis, edge, inward) in
        [(0, layout.left, 1.0), (0, layout.right, -1.0), (1, layout.top, 1.0), (1, layout.bottom, -1.0)]
    {
        let depth = |corner: Point| inward * (corner[axis] - edge);
        let mut kept = Vec::new();
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            kept.extend((depth(from) >= 0.0).then_some(from));
            if (depth(from) >= 0.0) != (depth(to) >= 0.0) {
                kept.push(along(from, to, depth(from) / (depth(from) - depth(to))));
            }
        }
        corners = kept;
    }
    corners
}
