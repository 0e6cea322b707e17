//! MOEA/D-DE: children by differential evolution, each of which replaces only a few members.

use super::subproblems::{LAYERS, LOCAL, NEIGHBOURS, NORMALISE, Subproblems, without_repeats};
use crate::algorithm::operator::variation::{MUTATION_INDEX, MUTATION_RATE, Variation};
use crate::algorithm::pareto::{GROUP, growing_population};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Sketch};
use crate::catalog::{About, Parameter};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::{Rng, set_bits};
use crate::problem::{Domain, Space, Variable};

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "moead-de",
        name: "MOEA/D-DE",
        group: GROUP,
        idea: "MOEA/D for variables that depend on each other. A child is a member plus the scaled difference of two neighbours, and replaces at most two members, which keeps the population varied.",
        citation: "Li and Zhang, \"Multiobjective Optimization Problems With Complicated Pareto Sets, MOEA/D and NSGA-II\", 2009. The rule for categorical variables is ours",
        parameters: &[
            growing_population(2_000.0),
            NEIGHBOURS,
            LOCAL,
            Parameter::integer("replacements", "Replacements", 1, 2_000, 2).help("The most members that one child replaces."),
            Parameter::real("f", "Scale factor", 0.0, 2.0, 0.5).help("What the difference is multiplied by."),
            Parameter::real("cr", "Crossover probability", 0.0, 1.0, 1.0)
                .help("The chance that a variable moves. Low values suit variables that act independently."),
            Parameter::choice("weights", "Weights", &["auto", "direct", "reciprocal"]).help(
                "direct: multiply each objective by its weight, as in the paper. reciprocal: divide by it, which spreads many objectives more evenly. auto: direct for up to three objectives.",
            ),
            LAYERS.default(2.0),
            NORMALISE,
            MUTATION_RATE,
            MUTATION_INDEX,
        ],
    },
    abilities: Abilities::MULTI.discrete().orders_by_rank(),
    build: |settings, task| {
        let reciprocal = match settings.text("weights") {
            "auto" => task.objectives > 3,
            weights => weights == "reciprocal",
        };
        let mut subproblems = Subproblems::new(settings, task, reciprocal);
        if reciprocal {
            subproblems.least_weight = LEAST_DIVISOR;
        }
        Ok(Box::new(MoeadDe {
            subproblems,
            replacements: settings.count("replacements"),
            scale: settings.real("f"),
            crossover_rate: settings.real("cr"),
            variation: Variation::mutation_only(settings.real(MUTATION_RATE.key), settings.real(MUTATION_INDEX.key)),
            order: Vec::from_iter(0..settings.count("pop")),
            all: Vec::from_iter(0..settings.count("pop")),
            beaten: Vec::new(),
        }))
    },
};

/// A weight of 0 counts as this where it divides. A tiny one would make a subproblem chase a value of exactly 0 in
/// that objective, which a child that never lands on a bound cannot reach, and ignore its distance from the front.
const LEAST_DIVISOR: f64 = 0.01;

#[derive(Clone)]
struct MoeadDe {
    subproblems: Subproblems,
    replacements: usize,
    scale: f64,
    crossover_rate: f64,
    variation: Variation,
    order: Vec<usize>,
    all: Vec<usize>,
    beaten: Vec<usize>,
}

impl MoeadDe {
    fn breed(&mut self, subproblem: usize, parents: [usize; 2], space: &Space, rng: &mut Rng) {
        let Subproblems { members, newcomers, .. } = &mut self.subproblems;
        let [a, b] = parents.map(|parent| members.x.row(parent));
        newcomers.clear();
        let own = members.x.row(subproblem);
        let (child, scale) = (newcomers.push_unevaluated(own), self.scale);
        if self.crossover_rate == 1.0 && space.is_continuous() && space.is_bounded() {
            // The usual case gives the same child with no branch for each variable.
            for (value, (a, b)) in child.iter_mut().zip(a.iter().zip(b)) {
                *value = if a == b { *value } else { *value + scale * (a - b) };
            }
            for start in (0..child.len()).step_by(64) {
                let block = start..child.len().min(start + 64);
                let bounds = space.lower()[block.clone()].iter().zip(&space.upper()[block.clone()]);
                let outside =
                    child[block].iter().zip(bounds).map(|(value, (lo, hi))| (value < lo) | (value > hi));
                for bit in set_bits(outside.rev().fold(0, |bits, outside| bits << 1 | u64::from(outside))) {
                    let index = start + bit;
                    child[index] = brought_back(child[index], own[index], &space.variables()[index], rng);
                }
            }
        } else {
            for ((value, variable), (&a, &b)) in child.iter_mut().zip(space.variables()).zip(a.iter().zip(b))
            {
                if a == b || (self.crossover_rate < 1.0 && !rng.chance(self.crossover_rate)) {
                    continue;
                }
                *value = match *value + scale * (a - b) {
                    _ if variable.domain == Domain::Categorical => a,
                    moved if space.is_bounded() && (moved < variable.lo || moved > variable.hi) => {
                        brought_back(moved, *value, variable, rng)
                    }
                    moved => moved,
                };
            }
        }
        self.variation.mutate(child, space, rng);
    }

    /// The child replaces a random few of the members that it beats, among those its parents were drawn from.
    fn replace(&mut self, subproblem: usize, local: bool, rng: &mut Rng) {
        let candidates = if local { self.subproblems.neighbourhood(subproblem) } else { &self.all };
        self.subproblems.find_beaten(candidates, &mut self.beaten);
        for _ in 0..self.replacements.min(self.beaten.len()) {
            let member = self.beaten.swap_remove(rng.below(self.beaten.len()));
            self.subproblems.accept(0, member);
        }
    }
}

/// As in the authors' program, a value past a bound lands between that bound and the member's.
#[inline]
fn brought_back(moved: f64, own: f64, variable: &Variable, rng: &mut Rng) -> f64 {
    let [from, to] = [[variable.lo, own], [own, variable.hi]][usize::from(moved > variable.hi)];
    rng.between(from, to)
}

impl Algorithm for MoeadDe {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        if self.subproblems.members.is_empty() {
            return self.subproblems.start(evaluator, rng);
        }
        self.subproblems.rescale();
        rng.shuffle(&mut self.order);
        for turn in 0..self.order.len() {
            let subproblem = self.order[turn];
            let (parents, local) = self.subproblems.pick_parents(subproblem, rng);
            self.breed(subproblem, parents, evaluator.space(), rng);
            self.subproblems.evaluate_newcomers(evaluator)?;
            self.replace(subproblem, local, rng);
        }
        Ok(())
    }

    fn recommend(&self) -> Population {
        without_repeats(&self.subproblems.members.elite())
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.subproblems.members)
    }

    fn draw(&self, sketch: &mut Sketch) {
        self.subproblems.draw_directions(sketch);
    }
}
