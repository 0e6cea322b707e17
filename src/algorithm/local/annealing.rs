//! Simulated annealing with Gaussian steps and geometric cooling.

use super::GROUP;
use crate::algorithm::operator::gaussian::{AdaptiveStep, EPOCH, FIRST_STEP, Ranges, SHRINK};
use crate::algorithm::operator::memory::{BestSeen, Trail};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Role, Sketch};
use crate::catalog::{About, Parameter};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::{Rng, exp};

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "sa",
        name: "Simulated annealing",
        group: GROUP,
        idea: "One point takes Gaussian steps. It accepts a worse one by chance, less and less often as the temperature falls.",
        citation: "Kirkpatrick, Gelatt and Vecchi, \"Optimization by Simulated Annealing\", 1983. Our reconstruction of the form in the NSA paper, with its settings.",
        parameters: &[
            Parameter::real("temperature", "First temperature", 0.0, 1e100, 1.0)
                .help("A step that is worse by the temperature is accepted about one time in three. It is in the objective's units."),
            Parameter::real("cooling", "Cooling factor", 0.0, 1.0, 0.85)
                .help("The temperature is multiplied by this after each stage."),
            Parameter::integer("stage", "Stage length", 1, 1_000_000_000, 100).help("Iterations at each temperature."),
            FIRST_STEP,
            SHRINK,
            EPOCH,
        ],
    },
    abilities: Abilities::SINGLE,
    build: |settings, task| {
        Ok(Box::new(Annealing {
            temperature: settings.real("temperature"),
            cooling: settings.real("cooling"),
            stage: settings.count("stage") as u64,
            iteration: 0,
            step: AdaptiveStep::new(settings, 1.0),
            ranges: Ranges::new(&task.space),
            current: task.empty_population(),
            child: task.empty_population(),
            best: BestSeen::new(task),
            trail: Trail::new(task.variables(), 1),
        }))
    },
};

#[derive(Clone)]
struct Annealing {
    temperature: f64,
    cooling: f64,
    stage: u64,
    iteration: u64,
    step: AdaptiveStep,
    ranges: Ranges,
    current: Population,
    child: Population,
    best: BestSeen,
    trail: Trail,
}

impl Annealing {
    fn iterate(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        self.child.clear();
        let x = self.child.push_unevaluated(self.current.x.row(0));
        self.ranges.mutate(x, self.step.size, evaluator.space(), rng);
        evaluator.evaluate_all(&mut self.child)?;
        self.best.update(&self.child);
        let (current, child) = (self.current.fitness(0), self.child.fitness(0));
        let accepted =
            child <= current || rng.chance(exp((current.penalised() - child.penalised()) / self.temperature));
        self.step.record(accepted);
        if accepted {
            self.current.replace(0, &self.child, 0);
            self.trail.visit(self.child.x.row(0));
        }
        self.iteration += 1;
        if self.iteration.is_multiple_of(self.stage) {
            self.temperature *= self.cooling;
        }
        Ok(())
    }
}

impl Algorithm for Annealing {
    /// One epoch.
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        if self.current.is_empty() {
            self.current.push_uniform(1, evaluator.space(), rng);
            evaluator.evaluate_all(&mut self.current)?;
            self.best.update(&self.current);
            self.trail.visit(self.current.x.row(0));
            return Ok(());
        }
        while !self.step.adapt() {
            self.iterate(evaluator, rng)?;
        }
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.best.point()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.current)
    }

    fn draw(&self, sketch: &mut Sketch) {
        for x in self.current.x.rows() {
            self.trail.draw(sketch, Role::Trail, x);
            self.ranges.outline(sketch, Role::Model, "Search distribution", x, self.step.size);
        }
    }
}
