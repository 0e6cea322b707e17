//! MOEA/D with Tchebycheff or weighted-sum subproblems, SBX and polynomial mutation.

mod differential;
mod story;
mod subproblems;

pub use differential::ENTRY as DIFFERENTIAL;
use subproblems::{LAYERS, LOCAL, NEIGHBOURS, NORMALISE, Subproblems, without_repeats};

use super::regularity::{self, EMBEDDED, RegularityModel};
use super::single_child::SingleChildCrossover;
use super::{GROUP, POPULATION};
use crate::algorithm::operator::variation::{
    CROSSOVER_INDEX, CROSSOVER_RATE, MUTATION_INDEX, MUTATION_RATE, Variation,
};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Sketch, Story};
use crate::catalog::{About, Parameter};
use crate::evaluate::sorting::Fronts;
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::Rng;
use crate::problem::Space;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "moead",
        name: "MOEA/D",
        group: GROUP,
        idea: "Gives each member its own weighting of the objectives. Members with similar weights mate, and a child replaces every neighbour whose weighting it serves at least as well.",
        citation: "Zhang and Li, \"MOEA/D: A Multiobjective Evolutionary Algorithm Based on Decomposition\", 2007. The extra weights for a population that is no lattice size, and the way model samples enter, are ours",
        parameters: &[
            POPULATION,
            NEIGHBOURS,
            LOCAL,
            Parameter::choice("weights", "Weights", &["direct", "reciprocal"]).help(
                "direct: multiply each objective by its weight. reciprocal: divide by it, which spreads three or more objectives more evenly.",
            ),
            LAYERS,
            NORMALISE,
            EMBEDDED,
            CROSSOVER_RATE.default(1.0),
            CROSSOVER_INDEX.default(20.0),
            MUTATION_RATE,
            MUTATION_INDEX,
            Parameter::choice("scalarising", "Scalarising", &["tchebycheff", "weighted-sum"]).help(
                "What a member minimises. tchebycheff: its largest weighted distance from the ideal point. weighted-sum: the sum, which cannot reach a concave part of a front.",
            ),
        ],
    },
    abilities: Abilities::MULTI.discrete(),
    build: |settings, task| {
        let mut subproblems = Subproblems::new(settings, task, settings.text("weights") == "reciprocal");
        subproblems.is_weighted_sum = settings.text("scalarising") == "weighted-sum";
        Ok(Box::new(Moead {
            subproblems,
            crossover: SingleChildCrossover::new(settings),
            variation: Variation::new(settings),
            model: RegularityModel::embedded(settings, task)?,
            fronts: Fronts::default(),
            beaten: Vec::new(),
        }))
    },
};

#[derive(Clone)]
struct Moead {
    subproblems: Subproblems,
    crossover: SingleChildCrossover,
    variation: Variation,
    model: Option<RegularityModel>,
    fronts: Fronts,
    beaten: Vec<usize>,
}

impl Moead {
    fn breed(&mut self, subproblem: usize, space: &Space, rng: &mut Rng) {
        let ([a, b], _) = self.subproblems.pick_parents(subproblem, rng);
        let Subproblems { members, newcomers, .. } = &mut self.subproblems;
        newcomers.clear();
        let child = newcomers.push_unevaluated(members.x.row(a));
        self.crossover.cross(child, members.x.row(b), space, rng);
        self.variation.mutate(child, space, rng);
    }

    fn evolve(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        self.subproblems.rescale();
        for subproblem in 0..self.subproblems.size {
            self.breed(subproblem, evaluator.space(), rng);
            self.subproblems.evaluate_newcomers(evaluator)?;
            self.subproblems.find_beaten(self.subproblems.neighbourhood(subproblem), &mut self.beaten);
            self.beaten.iter().for_each(|&neighbour| self.subproblems.accept(0, neighbour));
        }
        self.admit_samples(evaluator)
    }

    /// A sample belongs to no neighbourhood, so it replaces the one member that it improves most.
    fn admit_samples(&mut self, evaluator: &mut Evaluator) -> Result<(), Stop> {
        let (Some(model), subproblems) = (&self.model, &mut self.subproblems) else { return Ok(()) };
        subproblems.newcomers.clear();
        subproblems.newcomers.extend(model.samples());
        subproblems.evaluate_newcomers(evaluator)?;
        for sample in 0..subproblems.newcomers.len() {
            let gains = (0..subproblems.size)
                .map(|subproblem| (subproblems.gain(sample, subproblem), Some(subproblem)));
            let best = gains.fold(((0.0, 0.0), None), |best, next| if next.0 > best.0 { next } else { best });
            if let Some(subproblem) = best.1 {
                subproblems.accept(sample, subproblem);
            }
        }
        Ok(())
    }
}

impl Algorithm for Moead {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let outcome = match self.subproblems.members.is_empty() {
            true => self.subproblems.start(evaluator, rng),
            false => self.evolve(evaluator, rng),
        };
        if let Some(model) = &mut self.model {
            let members = &self.subproblems.members;
            self.fronts.sort(&members.f, &members.violation);
            if let Some(front) = self.fronts.iter().next() {
                model.learn(members, front, evaluator.space(), rng);
            }
        }
        outcome
    }

    fn recommend(&self) -> Population {
        without_repeats(&regularity::recommend(self.model.as_ref(), &self.subproblems.members))
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.subproblems.members)
    }

    fn draw(&self, sketch: &mut Sketch) {
        self.subproblems.draw_directions(sketch);
        self.model.iter().for_each(|model| model.draw(sketch));
    }

    fn explain(&self, story: &mut Story) {
        match &self.model {
            Some(model) => model.explain(&self.subproblems.members, story),
            None => story::tell(&self.subproblems, story),
        }
    }
}
