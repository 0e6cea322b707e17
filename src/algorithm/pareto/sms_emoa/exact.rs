//! Exact hypervolume contributions of a non-dominated set with two or three objectives.

use crate::math::{Matrix, hold};

/// A point in the plane of the first two objectives. The sweep links those that are not covered into a staircase,
/// by rising first and falling second objective.
#[derive(Clone, Copy, Default)]
struct Step {
    corner: [f64; 2],
    left: usize,
    right: usize,
    /// The first of the earlier steps that this one covers, and their number. They eat into its own area.
    covered: (usize, usize),
    /// The area that it alone dominates, the third objective from which that has held, and the volume until then.
    area: f64,
    since: f64,
    volume: f64,
}

impl Step {
    #[inline]
    fn settle(&mut self, level: f64, area: f64) {
        self.volume += self.area * (level - self.since);
        (self.since, self.area) = (level, area);
    }
}

/// The places of the staircase's two ends, which are no points.
const LEFT_END: usize = 0;
const RIGHT_END: usize = 1;

#[derive(Clone, Default)]
pub struct Contributions {
    steps: Vec<Step>,
    volumes: Vec<f64>,
}

impl Contributions {
    /// One for each member of `front`, which is sorted by rising last objective. With two objectives, the ends of
    /// the front count as infinite. With three, the front is scaled to span 0 to 1, and the reference point is
    /// `offset` past that.
    pub fn of(&mut self, f: &Matrix, front: &[usize], offset: f64) -> &[f64] {
        self.volumes.clear();
        match f.columns() {
            2 => self.rectangles(f.values().as_chunks().0, front),
            _ => self.sweep(f.values().as_chunks().0, front, 1.0 + offset),
        }
        &self.volumes
    }

    fn rectangles(&mut self, f: &[[f64; 2]], front: &[usize]) {
        self.volumes.resize(front.len(), f64::INFINITY);
        let [first, .., last] = *front else { return };
        let [across, up] = [f[first][0] - f[last][0], f[last][1] - f[first][1]].map(inverse);
        for (volume, three) in self.volumes[1..].iter_mut().zip(front.windows(3)) {
            let [below, own, above] = [f[three[0]], f[three[1]], f[three[2]]];
            *volume = ((below[0] - own[0]) * across) * ((above[1] - own[1]) * up);
        }
    }

    /// Emmerich and Fonseca's idea: along the third objective, a point's own area changes only when a
    /// neighbour arrives on the staircase.
    fn sweep(&mut self, f: &[[f64; 3]], front: &[usize], reference: f64) {
        let (mut lowest, mut highest) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        for point in front.iter().map(|&member| f[member]) {
            lowest =
                [0, 1, 2].map(|axis| if point[axis] < lowest[axis] { point[axis] } else { lowest[axis] });
            highest =
                [0, 1, 2].map(|axis| if point[axis] > highest[axis] { point[axis] } else { highest[axis] });
        }
        let scales = [0, 1, 2].map(|axis| inverse(highest[axis] - lowest[axis]));
        self.steps.resize(front.len() + 2, Step::default());
        let steps = &mut self.steps[..];
        steps[LEFT_END] =
            Step { corner: [f64::NEG_INFINITY, reference], right: RIGHT_END, ..Step::default() };
        steps[RIGHT_END] = Step { corner: [reference, f64::NEG_INFINITY], left: LEFT_END, ..Step::default() };
        let mut left = LEFT_END;
        for (new, &member) in (2..).zip(front) {
            let [x, y, level] =
                [0, 1, 2].map(|axis| hold((f[member][axis] - lowest[axis]) * scales[axis], 0.0, 1.0));
            while steps[left].corner[0] >= x {
                left = steps[left].left;
            }
            while steps[steps[left].right].corner[0] < x {
                left = steps[left].right;
            }
            let (first, mut right, mut count) = (steps[left].right, steps[left].right, 0);
            while steps[right].corner[1] >= y {
                steps[right].settle(level, 0.0);
                (right, count) = (steps[right].right, count + 1);
            }
            steps[new] = Step { corner: [x, y], left, right, covered: (first, count), ..Step::default() };
            (steps[left].right, steps[right].left) = (new, new);
            for place in [left, new, right] {
                if place > RIGHT_END {
                    let area = own_area(steps, place);
                    steps[place].settle(level, area);
                }
            }
        }
        self.volumes.extend(steps[2..].iter().map(|step| step.volume + step.area * (reference - step.since)));
    }
}

/// The rectangle between a step and its neighbours, less what the steps that it covers dominate.
#[inline]
fn own_area(steps: &[Step], place: usize) -> f64 {
    let Step { corner: [mut start, bottom], left, right, covered: (mut next, count), .. } = steps[place];
    let (end, mut top, mut area) = (steps[right].corner[0], steps[left].corner[1], 0.0);
    for _ in 0..count {
        let [x, y] = steps[next].corner;
        if x < end && y < top {
            area += (x - start) * (top - bottom);
            (start, top) = (x, y);
        }
        next = steps[next].right;
    }
    area + (end - start) * (top - bottom)
}

/// 0 for a range that is flat or overflows.
#[inline]
fn inverse(range: f64) -> f64 {
    if range.is_normal() { 1.0 / range } else { 0.0 }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_close, seeded};

    /// Whole coordinates bring ties and repeats, and let the volume be counted cell by cell.
    #[test]
    fn contributions_are_the_cells_that_one_point_alone_dominates() {
        for mut rng in seeded(100) {
            let mut f = Matrix::from_rows(3, [[8.0, 0.0, 0.0], [0.0, 8.0, 0.0], [0.0, 0.0, 8.0]]);
            for _ in 0..rng.below(25) {
                let x = rng.below(9);
                let y = rng.below(9 - x);
                f.push(&[x, y, 8 - x - y].map(|value| value as f64));
            }
            let mut order = Vec::from_iter(0..f.len());
            order.sort_by(|&a, &b| f.row(a)[2].total_cmp(&f.row(b)[2]));
            let mut cells = vec![0.0; f.len()];
            let found = Contributions::default().of(&f, &order, 0.25).to_vec();
            for cell in (0..1000).map(|cell| [cell % 10, cell / 10 % 10, cell / 100].map(f64::from)) {
                let owners =
                    order.iter().filter(|&&member| f.row(member).iter().zip(cell).all(|(&f, at)| f <= at));
                if let [&owner] = owners.collect::<Vec<_>>()[..] {
                    cells[owner] += 1.0;
                }
            }
            found
                .iter()
                .zip(order.iter().map(|&member| cells[member]))
                .for_each(|(found, cells)| assert_close(512.0 * found, cells, 1e-12, "a volume"));
        }
    }
}
