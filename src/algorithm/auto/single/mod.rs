//! Auto's methods for one objective.

mod anneal;
mod census;
mod descent;
mod exact;
mod noisy;
mod restarts;
mod screen;
mod strategy;
mod surface;
mod surrogate;
mod sweep;

pub use census::Census;
pub use exact::Exact;
pub use noisy::Noisy;
pub use restarts::Restarts;

use self::screen::Screen;
use self::strategy::{Strategy, usual_size};
use super::axes::Axes;
use super::ledger::Bench;
use crate::evaluate::Population;
use crate::math::linalg::add_scaled;
use crate::math::square;

const FIRST_STEP: f64 = 0.2;
/// Models may spend this many multiplications in a run, and a few more for each evaluation.
const MODEL_WORK: f64 = 4e8;
const MODEL_WORK_PER_EVALUATION: f64 = 5e3;
/// A budget of this many evaluations for each variable suggests expensive ones, and earns ten times the work.
const SMALL_BUDGET: f64 = 200.0;

/// What one start hands on to the next.
#[derive(Clone)]
struct Starts {
    /// The first sample.
    sample: Population,
    /// The scale on which it did better.
    by_magnitude: bool,
    /// The multiplications that models may still spend.
    allowance: f64,
    anneals: u32,
}

impl Starts {
    fn new(bench: &Bench, sample: &Population) -> Self {
        let (budget, variables) = (bench.ledger.task.budget as f64, bench.space().dimension() as f64);
        let generosity = (10.0 * square(SMALL_BUDGET * variables / budget)).clamp(1.0, 10.0);
        Self {
            sample: sample.clone(),
            by_magnitude: bench.ledger.by_magnitude,
            allowance: MODEL_WORK * generosity + MODEL_WORK_PER_EVALUATION * budget,
            anneals: 0,
        }
    }

    fn strategy(&self, bench: &Bench, start: &[f64], step_size: f64, size: usize) -> Strategy {
        let mut strategy = strategy_without_model(bench, start, step_size, size);
        let variables = strategy.gaussian.axes.len();
        let fits =
            variables <= screen::MOST_VARIABLES && !bench.ledger.task.constrained && self.allowance > 0.0;
        // Half is kept for later starts.
        strategy.screen = fits.then(|| Screen::new(variables, 0.5 * self.allowance));
        strategy
    }

    fn note(&mut self, strategy: &mut Strategy) {
        self.allowance -= strategy.screen.as_mut().map_or(0.0, Screen::take_work);
    }
}

/// For a large population, which averages out the noise and ripples that a model would follow.
fn strategy_without_model(bench: &Bench, start: &[f64], step_size: f64, size: usize) -> Strategy {
    let axes = Axes::ordered(bench.space(), start, bench.ledger.by_magnitude);
    let mean = axes.unit(start);
    Strategy::new(axes, mean, step_size, size)
}

/// Starts between the better half of the first sample.
fn first_strategy(starts: &Starts, bench: &Bench) -> Strategy {
    let (sample, mut ranking) = (&starts.sample, Vec::new());
    sample.rank_by_fitness(&mut ranking);
    let best = bench.ledger.best_point();
    let size = 3 * usual_size(Axes::ordered(bench.space(), &best, false).len()) / 2;
    let mut strategy = starts.strategy(bench, &best, FIRST_STEP, size);
    let (gaussian, parents) = (&mut strategy.gaussian, ranking.len().div_ceil(2));
    gaussian.mean.fill(0.0);
    for (rank, &member) in ranking.iter().enumerate() {
        let unit = gaussian.axes.unit(sample.x.row(member));
        let weight = parents.saturating_sub(rank) as f64 / (parents * (parents + 1) / 2) as f64;
        add_scaled(&mut gaussian.mean, weight, &unit);
        strategy.screen.iter_mut().for_each(|screen| screen.remember(&unit, sample.fitness(member).value));
    }
    strategy
}
