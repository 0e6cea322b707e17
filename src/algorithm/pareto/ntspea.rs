//! The noise-tolerant SPEA: an archive whose members expire and must prove themselves again.

use super::offspring::{CHILD_MUTATION_INDEX, CHILD_MUTATION_RATE, OffspringMaker};
use super::survival::ThinnedSurvival;
use super::{GROUP, POPULATION};
use crate::algorithm::operator::variation::CROSSOVER_INDEX;
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Role, Sketch};
use crate::catalog::{About, Parameter};
use crate::error::refuse;
use crate::evaluate::sorting::constrained_dominates;
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::Rng;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "ntspea",
        name: "NTSPEA",
        group: GROUP,
        idea: "Each archive member has a lifetime, after which it is evaluated again. One that dominates much of the archive is probably just lucky, so its life is short.",
        citation: "Büche, Stoll, Dornberger and Koumoutsakos, \"Multiobjective Evolutionary Algorithm for the Optimization of Noisy Combustion Processes\", 2002; our reconstruction of how the RM-NSGA-II paper runs it",
        parameters: &[
            POPULATION,
            Parameter::integer("lifetime", "Longest lifetime", 1, 1_000, 4)
                .help("The most generations that a member stays in the archive on one evaluation."),
            Parameter::real("trusted", "Trusted share", 0.0, 1.0, 0.1)
                .help("A point that dominates at most this share of the archive gets the longest lifetime."),
            Parameter::real("suspect", "Suspect share", 0.0, 1.0, 0.3)
                .help("A point that dominates at least this share of the archive lives for one generation."),
            CROSSOVER_INDEX,
            CHILD_MUTATION_RATE,
            CHILD_MUTATION_INDEX,
        ],
    },
    abilities: Abilities::MULTI,
    build: |settings, task| {
        let (trusted, suspect) = (settings.real("trusted"), settings.real("suspect"));
        if trusted >= suspect {
            refuse!("trusted must be below suspect, but they are {trusted} and {suspect}");
        }
        Ok(Box::new(Ntspea {
            size: settings.count("pop"),
            offspring_maker: OffspringMaker::new(settings),
            lifetime: Lifetime { longest: settings.real("lifetime"), trusted, suspect },
            archive: task.empty_population(),
            lives: Vec::new(),
            pool_lives: Vec::new(),
            parents: task.empty_population(),
            pool: task.empty_population(),
            survival: ThinnedSurvival::default(),
        }))
    },
};

#[derive(Clone)]
struct Lifetime {
    longest: f64,
    trusted: f64,
    suspect: f64,
}

impl Lifetime {
    /// In generations, for a point that dominates this share of the archive.
    fn for_share(&self, share: f64) -> usize {
        let trust = ((self.suspect - share) / (self.suspect - self.trusted)).clamp(0.0, 1.0);
        (1.5 + trust * (self.longest - 1.0)) as usize
    }
}

#[derive(Clone)]
struct Ntspea {
    size: usize,
    offspring_maker: OffspringMaker,
    lifetime: Lifetime,
    archive: Population,
    /// The generations that each archive member has left.
    lives: Vec<usize>,
    /// The same for the members at the head of the pool, whose observations still stand.
    pool_lives: Vec<usize>,
    parents: Population,
    /// The living archive members, then the expired ones, then the children.
    pool: Population,
    survival: ThinnedSurvival,
}

impl Ntspea {
    fn age_archive_into_pool(&mut self) {
        self.pool.clear();
        self.pool_lives.clear();
        for (member, &life) in self.lives.iter().enumerate().filter(|(_, life)| **life > 1) {
            self.pool.push_from(&self.archive, member);
            self.pool_lives.push(life - 1);
        }
        for (x, _) in self.archive.x.rows().zip(&self.lives).filter(|(_, life)| **life == 1) {
            self.pool.push_unevaluated(x);
        }
    }

    fn renew_archive(&mut self) {
        let granted = |index: usize| {
            let (own, own_violation) = (self.pool.f.row(index), self.pool.violation[index]);
            let rivals = self.archive.f.rows().zip(&self.archive.violation);
            let beaten =
                rivals.filter(|(f, violation)| constrained_dominates(own, own_violation, f, **violation));
            self.lifetime.for_share(beaten.count() as f64 / self.archive.len().max(1) as f64)
        };
        let front = self.survival.first_front();
        self.lives.clear();
        self.lives.extend(
            front.iter().map(|&index| self.pool_lives.get(index).copied().unwrap_or_else(|| granted(index))),
        );
        self.archive.gather(&self.pool, front);
    }
}

impl Algorithm for Ntspea {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        self.age_archive_into_pool();
        if self.parents.is_empty() {
            self.pool.push_uniform(self.size, evaluator.space(), rng);
        } else {
            self.offspring_maker.breed(&self.parents, &mut self.pool, evaluator.space(), rng);
        }
        evaluator.evaluate_from(&mut self.pool, self.pool_lives.len())?;
        self.parents.gather(&self.pool, self.survival.select(&self.pool, self.size));
        self.renew_archive();
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.archive.clone()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.parents)
    }

    fn draw(&self, sketch: &mut Sketch) {
        let expiring = self.archive.x.rows().zip(&self.lives).filter(|(_, life)| **life == 1);
        sketch.add(Plane::Decision, Shape::Points, Role::Focus, "About to expire", expiring.map(|(x, _)| x));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lifetime_falls_from_four_to_one_between_the_two_shares() {
        let lifetime = Lifetime { longest: 4.0, trusted: 0.1, suspect: 0.3 };
        assert_eq!(
            [0.0, 0.1, 0.17, 0.23, 0.3, 1.0].map(|share| lifetime.for_share(share)),
            [4, 4, 3, 2, 1, 1]
        );
    }
}
