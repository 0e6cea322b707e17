//! RM-MEDA, by default with the crossed and mutated children that the RM-NSGA-II paper's results imply.

use super::offspring::{CHILD_MUTATION_INDEX, CHILD_MUTATION_RATE, OffspringMaker};
use super::pruning::CrowdingPruner;
use super::regularity::{CLUSTERS, LocalPca};
use super::survival::ThinnedSurvival;
use super::{GROUP, POPULATION};
use crate::algorithm::operator::variation::CROSSOVER_INDEX;
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Sketch};
use crate::catalog::{About, Parameter};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::Rng;
use crate::problem::Space;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "rm-meda",
        name: "RM-MEDA",
        group: GROUP,
        idea: "Fits a few flat pieces through the whole population, lengthens them, and draws new points around them.",
        citation: "Zhang, Zhou and Jin, \"RM-MEDA: A Regularity Model-Based Multiobjective Estimation of Distribution Algorithm\", 2008. The extra children are our reconstruction of how the RM-NSGA-II paper runs it",
        parameters: &[
            POPULATION,
            CLUSTERS.help("Into how many clusters the population is divided."),
            Parameter::real("extension", "Extension", 0.0, 10.0, 0.25)
                .help("How far past each end of a piece points are drawn, as a share of its length."),
            Parameter::switch("children", "Extra children", true).help(
                "Also make children by crossover and mutation, as in the RM-NSGA-II paper. When off, it is the original method.",
            ),
            CROSSOVER_INDEX,
            CHILD_MUTATION_RATE,
            CHILD_MUTATION_INDEX,
        ],
    },
    abilities: Abilities::MULTI,
    build: |settings, task| {
        let pca = LocalPca::for_task(settings.count("pop"), task)?;
        Ok(Box::new(RmMeda {
            size: settings.count("pop"),
            clusters: settings.count(CLUSTERS.key),
            extension: settings.real("extension"),
            offspring_maker: settings.switch("children").then(|| OffspringMaker::new(settings)),
            position: vec![0.0; pca.dimensions()],
            pca,
            parents: task.empty_population(),
            pool: task.empty_population(),
            survival: ThinnedSurvival::default(),
            pruner: CrowdingPruner::default(),
        }))
    },
};

#[derive(Clone)]
struct RmMeda {
    size: usize,
    clusters: usize,
    extension: f64,
    offspring_maker: Option<OffspringMaker>,
    pca: LocalPca,
    position: Vec<f64>,
    parents: Population,
    pool: Population,
    survival: ThinnedSurvival,
    pruner: CrowdingPruner,
}

impl RmMeda {
    fn sample(&mut self, space: &Space, rng: &mut Rng) {
        self.position.fill_with(|| rng.uniform());
        let x = self.pool.push_unevaluated(space.lower());
        let patch = self.pca.locate(&self.position, self.extension, x);
        let spread = patch.residual_variance().sqrt();
        for (index, (value, variable)) in x.iter_mut().zip(space.variables()).enumerate() {
            *value += spread * rng.normal();
            let bound = value.clamp(variable.lo, variable.hi);
            // As in Zhou's code, a stray value goes halfway between the bound and a member of the cluster.
            if bound != *value && space.is_bounded() {
                let member = patch.members()[rng.below(patch.members().len())];
                *value = 0.5 * (bound + self.parents.x.row(member)[index]);
            }
        }
    }
}

impl Algorithm for RmMeda {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let space = evaluator.space();
        self.pool.clear();
        if self.parents.is_empty() {
            self.pool.push_uniform(self.size, space, rng);
        } else {
            self.pool.extend(&self.parents);
            self.offspring_maker
                .iter()
                .for_each(|offspring_maker| offspring_maker.breed(&self.parents, &mut self.pool, space, rng));
            (0..self.size).for_each(|_| self.sample(space, rng));
        }
        evaluator.evaluate_from(&mut self.pool, self.parents.len())?;
        let prune = |front: &mut Vec<usize>, places| self.pruner.prune(&self.pool.f, front, places);
        self.parents.gather(&self.pool, self.survival.select_by(&self.pool, self.size, prune));
        self.pca.fit(&self.parents.x, self.clusters, rng);
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.parents.elite()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.parents)
    }

    fn draw(&self, sketch: &mut Sketch) {
        self.pca.draw(sketch);
    }
}
