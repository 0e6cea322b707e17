//! When a single objective's best value improved, from which the time to any target follows.

use serde::{Deserialize, Serialize};

use super::record::Number;
use crate::evaluate::Listener;
use crate::math::pow;
use crate::problem::Instance;

/// A longer list is thinned. That leaves at most 4,600 entries, even for the largest budget.
pub const MOST_IMPROVEMENTS: usize = 5_000;
/// Thinning keeps the last of the improvements whose times agree in this many leading bits, so that
/// no time is more than 1 part in 128 late.
const TIME_BITS: u32 = 8;

/// Each feasible evaluation that was better than all before it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Improvements {
    /// The evaluations spent, and the objective's value with its own sign.
    pub values: Vec<(u64, Number)>,
    /// Whether some were left out to keep the list short.
    pub thinned: bool,
}

/// 10 to a power that is given in fifths. COCO's targets are of this kind, and their times survive thinning.
pub fn standard_target(fifths: i32) -> f64 {
    // A whole power is exact, so its reciprocal is the very number that a user types, such as 1e-8.
    let power = pow(10.0, f64::from(fifths.abs()) / 5.0);
    if fifths < 0 { 1.0 / power } else { power }
}

pub struct ImprovementListener {
    improvements: Improvements,
    /// Minimised, like `optimum`, which is 0 where none is known.
    best: f64,
    optimum: f64,
    sign: f64,
}

impl ImprovementListener {
    pub fn new(instance: &Instance) -> Self {
        let sign = instance.definition.objectives[0].sign();
        let optimum = instance.optimum.as_ref().map_or(0.0, |optimum| optimum.value * sign);
        Self { improvements: Improvements::default(), best: f64::INFINITY, optimum, sign }
    }

    /// Those within the first `evaluations`. A step that is waiting for values may already have made more.
    pub fn within(&self, evaluations: u64) -> Improvements {
        let values = self.improvements.values.iter().copied().take_while(|(spent, _)| *spent <= evaluations);
        Improvements { values: values.collect(), thinned: self.improvements.thinned }
    }

    #[cold]
    fn improve(&mut self, spent: u64, value: f64) {
        self.best = value;
        let values = &mut self.improvements.values;
        // Free trial points can improve several times at one count.
        while values.pop_if(|(earlier, _)| *earlier >= spent).is_some() {}
        values.push((spent, Number(value * self.sign + 0.0)));
        if values.len() > MOST_IMPROVEMENTS {
            self.thin();
        }
    }

    fn thin(&mut self) {
        let targets: Vec<f64> = (-100..=60).map(standard_target).collect();
        let unreached =
            |value: Number| targets.partition_point(|&target| target < value.0 * self.sign - self.optimum);
        let rounded = |spent: u64| {
            let dropped_bits = (spent.ilog2() + 1).saturating_sub(TIME_BITS);
            spent >> dropped_bits << dropped_bits
        };
        let values = &self.improvements.values;
        let is_kept = |&index: &usize| {
            let (spent, value) = values[index];
            let reaches_new_target = index == 0 || unreached(values[index - 1].1) != unreached(value);
            reaches_new_target || values.get(index + 1).is_none_or(|next| rounded(next.0) != rounded(spent))
        };
        let values = (0..values.len()).filter(is_kept).map(|index| values[index]).collect();
        self.improvements = Improvements { values, thinned: true };
    }
}

impl Listener for ImprovementListener {
    fn hear(&mut self, spent: u64, _x: &[f64], f: &[f64], violation: f64) {
        if f[0] < self.best && violation == 0.0 {
            self.improve(spent, f[0]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::problem::LARGEST_BUDGET;
    use crate::testing::instance;

    #[test]
    fn powers_of_ten_are_standard_targets() {
        for power in -20..=12 {
            assert_eq!(Ok(standard_target(5 * power)), format!("1e{power}").parse());
        }
    }

    #[test]
    fn a_thinned_list_is_bounded_exact_for_standard_targets_and_barely_late_for_others() {
        let times = std::iter::successors(Some(1), |spent| Some(spent + 1 + spent / 1_500));
        let all: Vec<(u64, f64)> = times
            .take_while(|&spent| spent <= LARGEST_BUDGET)
            .map(|spent| (spent, 1e13 * pow(spent as f64, -2.9)))
            .collect();
        let mut listener = ImprovementListener::new(&instance("sphere"));
        all.iter().for_each(|&(spent, value)| listener.hear(spent, &[], &[value], 0.0));
        let kept = listener.within(LARGEST_BUDGET);
        assert!(kept.thinned && kept.values.len() <= MOST_IMPROVEMENTS && all.len() > 6 * MOST_IMPROVEMENTS);
        let time = |target: f64| kept.values[kept.values.partition_point(|(_, value)| value.0 > target)].0;
        for target in (-100..=60).map(standard_target) {
            assert_eq!(time(target), all[all.partition_point(|(_, value)| *value > target)].0);
        }
        assert!(all.iter().all(|&(spent, value)| (spent..=spent + spent / 128).contains(&time(value))));
        listener.thin();
        assert!(listener.improvements.values.len() <= 4_600);
    }
}
