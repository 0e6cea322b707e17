//! The (1+1) evolutionary algorithm of runtime analysis. Every child is evaluated, even one that equals its parent.

use crate::algorithm::operator::variation::{MUTATION_RATE, Variation};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry};
use crate::catalog::About;
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::Rng;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "one-plus-one",
        name: "(1+1) EA",
        group: super::GROUP,
        idea: "One parent makes one child by flipping each of its n bits with a chance of 1/n. The child replaces it unless it is worse.",
        citation: "Droste, Jansen and Wegener, \"On the Analysis of the (1+1) Evolutionary Algorithm\", 2002. Orders and numbers are mutated as in NSGA-II",
        parameters: &[MUTATION_RATE],
    },
    abilities: Abilities::SINGLE.discrete(),
    build: |settings, task| {
        Ok(Box::new(OnePlusOne {
            variation: Variation::mutation_only(settings.real(MUTATION_RATE.key), 20.0),
            parent: task.empty_population(),
            child: task.empty_population(),
        }))
    },
};

#[derive(Clone)]
struct OnePlusOne {
    variation: Variation,
    parent: Population,
    child: Population,
}

impl Algorithm for OnePlusOne {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        self.child.clear();
        match self.parent.x.rows().next() {
            Some(parent) => {
                self.variation.mutate(self.child.push_unevaluated(parent), evaluator.space(), rng)
            }
            None => self.child.push_uniform(1, evaluator.space(), rng),
        }
        evaluator.evaluate_all(&mut self.child)?;
        if self.parent.is_empty() || self.child.fitness(0) <= self.parent.fitness(0) {
            std::mem::swap(&mut self.parent, &mut self.child);
        }
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.parent.clone()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.parent)
    }
}

#[cfg(test)]
mod tests {
    use crate::experiment::{Experiment, Link};
    use crate::testing::assert_close;

    fn mean_time(problem: &str, runs: usize) -> f64 {
        let link = format!("problem={problem},n:100&algo=one-plus-one&budget=100000&runs={runs}");
        let experiment = Experiment::new(Link::parse(&link).unwrap()).unwrap();
        let time = |index| {
            let mut run = experiment.start(index).unwrap().without_history();
            while run.stop().is_none() && run.algorithm().population().unwrap().f.values() != [-100.0] {
                run.step();
            }
            run.counts().evaluations as f64
        };
        (0..runs).map(time).sum::<f64>() / runs as f64
    }

    /// e n ln n - 1.8925 n + (e/2) ln n + 0.6 by Hwang and others, 2018, and
    /// ((1 - p)^(1 - n) - (1 - p)) / (2 p^2) by Böttcher, Doerr and Neumann, 2010.
    #[test]
    fn its_mean_times_are_those_of_the_theory() {
        assert_close(mean_time("onemax", 400), 1_070.0, 0.05, "OneMax");
        assert_close(mean_time("leadingones", 100), 8_573.0, 0.05, "LeadingOnes");
    }
}
