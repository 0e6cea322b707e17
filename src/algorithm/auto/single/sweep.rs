//! Searches the whole range of one variable at a time, through the best point. Parabolas close in on a dip, and
//! otherwise the interval that could most easily hide a better value is halved, after Baudiš and Pošík, "Global Line
//! Search Algorithm Hybridized with Quadratic Interpolation and Its Extension to Separable Functions", 2015.

use crate::algorithm::auto::axes::Axes;
use crate::algorithm::auto::ledger::{Bench, quantile};
use crate::evaluate::Stop;
use crate::math::square;

const GRID: usize = 6;
const POINTS_PER_STEP: usize = 8;
/// A move this long has reached another basin.
const JUMP: f64 = 1e-3;
const NARROWEST: f64 = 1e-9;

#[derive(Clone)]
pub struct Sweep {
    axes: Axes,
    order: Vec<usize>,
    /// The current variable's positions with their values, from left to right.
    line: Vec<(f64, f64)>,
    through: Vec<f64>,
    points_per_line: usize,
    lines: usize,
    /// Lines since the last that reached a better basin.
    misses: usize,
    /// Lines that reached one.
    jumps: usize,
}

impl Sweep {
    pub fn new(bench: &mut Bench, points_per_line: usize) -> Self {
        let axes = Axes::real(bench.space(), &bench.ledger.best_point(), bench.ledger.by_magnitude);
        let mut order: Vec<usize> = (0..axes.len()).collect();
        bench.rng.shuffle(&mut order);
        let (line, through) = (Vec::new(), Vec::new());
        Self { axes, order, line, through, points_per_line, lines: 0, misses: 0, jumps: 0 }
    }

    /// Returns whether it goes on, which it does while lines keep paying.
    pub fn step(&mut self, bench: &mut Bench) -> Result<bool, Stop> {
        let axis = self.order[self.lines % self.order.len()];
        if self.line.is_empty() {
            self.through = self.axes.unit(&bench.ledger.best_point());
            self.line.push((self.through[axis], bench.ledger.best_fitness().value));
            let offset = bench.rng.uniform();
            let grid = (0..GRID).map(|place| (place as f64 + offset) / GRID as f64);
            self.read(axis, &Vec::from_iter(grid.chain([0.0, 1.0])), bench)?;
        }
        for _ in 0..POINTS_PER_STEP {
            self.read(axis, &[self.next_position()], bench)?;
        }
        if self.line.len() >= self.points_per_line {
            let jumped = (self.axes.unit(&bench.ledger.best_point())[axis] - self.through[axis]).abs() > JUMP;
            self.misses = if jumped { 0 } else { self.misses + 1 };
            self.jumps += usize::from(jumped);
            self.lines += 1;
            self.line.clear();
        }
        Ok(self.misses < self.order.len().min(4 + 4 * self.jumps))
    }

    fn read(&mut self, axis: usize, positions: &[f64], bench: &mut Bench) -> Result<(), Stop> {
        let mut unit = self.through.clone();
        let point = |&position: &f64| {
            unit[axis] = position;
            self.axes.point(&unit)
        };
        let read = bench.read(positions.iter().map(point).collect())?;
        for (&position, value) in positions.iter().zip(read.f.column(0)) {
            self.line.insert(self.line.partition_point(|known| known.0 < position), (position, value));
        }
        Ok(())
    }

    fn next_position(&self) -> f64 {
        let values = self.line.iter().map(|known| known.1);
        let least = values.clone().fold(f64::INFINITY, f64::min);
        let aim = least - 1e-5 * (quantile(values, 0.25).unwrap_or(least) - least);
        let dips = self.line.windows(3).filter_map(|three| vertex(three[0], three[1], three[2]));
        if let Some((position, value)) = dips.min_by(|a, b| a.1.total_cmp(&b.1))
            && value < aim
            && !self.line.len().is_multiple_of(4)
        {
            return position;
        }
        // The curvature that a parabola through the interval's ends needs to reach the aim.
        let difficulty = |ends: &[(f64, f64)]| {
            ((ends[0].1 - aim).sqrt() + (ends[1].1 - aim).sqrt()) / (ends[1].0 - ends[0].0)
        };
        let wide = self.line.windows(2).filter(|ends| ends[1].0 - ends[0].0 > NARROWEST);
        let easiest = wide.reduce(|best, ends| if difficulty(ends) < difficulty(best) { ends } else { best });
        easiest.map_or(self.line[0].0, |ends| ends[0].0.midpoint(ends[1].0))
    }
}

/// The bottom of the parabola through three points, if the middle one is lowest.
fn vertex(left: (f64, f64), middle: (f64, f64), right: (f64, f64)) -> Option<(f64, f64)> {
    let fall = (middle.1 - left.1) / (middle.0 - left.0);
    let rise = (right.1 - middle.1) / (right.0 - middle.0);
    let bend = (rise - fall) / (right.0 - left.0);
    let position = left.0.midpoint(middle.0) - 0.5 * fall / bend;
    let is_new = (position - middle.0).abs() > NARROWEST;
    (fall < 0.0 && rise > 0.0 && bend.is_finite() && is_new)
        .then(|| (position, middle.1 - bend * square(position - middle.0)))
}
