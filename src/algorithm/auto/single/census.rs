//! A space with few points is best searched by trying them all.

use crate::algorithm::auto::ledger::Bench;
use crate::evaluate::Stop;
use crate::problem::{Space, Variable};

const MOST_POINTS: u64 = 5_000;
const POINTS_PER_STEP: u64 = 100;

#[derive(Clone)]
pub struct Census {
    next: u64,
    count: u64,
}

impl Census {
    /// `None` unless the space is small, and the budget covers it.
    pub fn new(space: &Space, budget: u64) -> Option<Self> {
        let mut levels =
            space.variables().iter().map(|each| if each.width() == 0.0 { Some(1) } else { each.levels() });
        let count = levels.try_fold(1, |count: u64, levels| count.checked_mul(levels? as u64))?;
        (count <= budget.min(MOST_POINTS) && space.permutations().is_empty())
            .then_some(Self { next: 0, count })
    }

    pub fn step(&mut self, bench: &mut Bench) -> Result<(), Stop> {
        let numbers = self.next..self.count.min(self.next + POINTS_PER_STEP);
        self.next = numbers.end;
        let point = |mut number: u64| {
            let value = |variable: &Variable| {
                let levels = variable.levels().unwrap_or(1) as u64;
                let level = number % levels;
                number /= levels;
                variable.value_at(level as usize)
            };
            bench.space().variables().iter().map(value).collect()
        };
        bench.read(numbers.map(point).collect())?;
        if self.next < self.count { Ok(()) } else { Err(Stop::Early("it has tried every point".into())) }
    }
}
