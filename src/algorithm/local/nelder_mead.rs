//! The Nelder-Mead simplex method, with the rules of Lagarias, Reeds, Wright and Wright, "Convergence
//! Properties of the Nelder-Mead Simplex Method in Low Dimensions", 1998.

use super::GROUP;
use crate::algorithm::operator::gaussian::FIRST_STEP;
use crate::algorithm::operator::memory::{BestSeen, Trail};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Role, Sketch, Task, check_size};
use crate::catalog::{About, Parameter, Settings};
use crate::error::Result;
use crate::evaluate::{Evaluator, Fitness, Population, Stop};
use crate::math::Rng;
use crate::math::linalg::add_scaled;
use crate::problem::Space;

const MOST_VARIABLES: u64 = 1_000;
/// A larger simplex is drawn as the edges that meet at its best vertex.
const MOST_VERTICES_WITH_ALL_EDGES: usize = 11;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "nelder-mead",
        name: "Nelder-Mead",
        group: GROUP,
        idea: "A simplex of n + 1 points tumbles downhill. It flips its worst corner through the others, stretches when that helps, and contracts when it does not.",
        citation: "Nelder and Mead, \"A Simplex Method for Function Minimization\", 1965, with the rules of Lagarias, Reeds, Wright and Wright, 1998. A point outside the box is moved onto its bounds",
        parameters: &[
            FIRST_STEP.default(0.1).help("The length of the first simplex's edges, as a share of each variable's range."),
            Parameter::switch("adaptive", "Adapt to the dimension", false)
                .help("Stretch and contract more gently with more variables, as in Gao and Han, 2012. It helps from about ten variables on."),
            Parameter::switch("restart", "Restart", false).help("When it has converged, start again from a random point. It does so anyway until it has found a feasible one."),
            Parameter::real("tolerance", "Tolerance", 0.0, 1.0, 1e-11)
                .help("It has converged when the simplex spans no more than this share of any variable's range."),
        ],
    },
    abilities: Abilities::SINGLE,
    build: |settings, task| Ok(Box::new(NelderMead::new(settings, task)?)),
};

#[derive(Clone)]
struct NelderMead {
    first_step: f64,
    expansion: f64,
    contraction: f64,
    shrinkage: f64,
    restart: bool,
    tolerance: f64,
    /// One more than there are variables that can move. Empty before a start.
    vertices: Population,
    /// The vertices, best first.
    ranking: Vec<usize>,
    /// Of all vertices but the worst.
    centroid: Vec<f64>,
    /// The sum of all vertices, each with its weight in the centroid. A move only updates it.
    total: Vec<f64>,
    /// The moves until it is summed afresh, so that rounding errors do not pile up.
    updates_left: usize,
    /// The points that the last iteration tried.
    trials: Population,
    /// Where the last iteration's worst vertex was.
    abandoned: Vec<f64>,
    best: BestSeen,
    trail: Trail,
}

impl NelderMead {
    fn new(settings: &Settings, task: &Task) -> Result<Self> {
        check_size("the number of variables", &[task.variables()], MOST_VARIABLES)?;
        // Gao and Han's coefficients are the classic ones at two variables.
        let share = 1.0
            / if settings.switch("adaptive") { free_variables(&task.space).count().max(2) } else { 2 } as f64;
        Ok(Self {
            first_step: settings.real(FIRST_STEP.key),
            expansion: 1.0 + 2.0 * share,
            contraction: 0.75 - 0.5 * share,
            shrinkage: 1.0 - share,
            restart: settings.switch("restart"),
            tolerance: settings.real("tolerance"),
            vertices: task.empty_population(),
            ranking: Vec::new(),
            centroid: task.space.lower().into(),
            total: task.space.lower().into(),
            updates_left: 0,
            trials: task.empty_population(),
            abandoned: task.space.lower().into(),
            best: BestSeen::new(task),
            trail: Trail::new(task.variables(), 1),
        })
    }

    /// A random point, and a step from it along each axis towards the further bound.
    fn start(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let space = evaluator.space();
        space.sample(&mut self.centroid, rng);
        self.vertices.push_unevaluated(&self.centroid);
        for index in free_variables(space) {
            let (variable, value) =
                (&space.variables()[index], &mut self.vertices.push_unevaluated(&self.centroid)[index]);
            *value +=
                (self.first_step * variable.width()).copysign(variable.lo.midpoint(variable.hi) - *value);
        }
        self.trail = Trail::new(space.dimension(), 1);
        self.evaluate_vertices(0, evaluator)
    }

    fn evaluate_vertices(&mut self, first: usize, evaluator: &mut Evaluator) -> Result<(), Stop> {
        let evaluated = evaluator.evaluate_from(&mut self.vertices, first);
        self.best.update(&self.vertices);
        self.vertices.rank_by_fitness(&mut self.ranking);
        self.updates_left = 0;
        evaluated
    }

    /// Evaluates the point that lies `reach` times as far beyond the centroid as the worst vertex lies before it.
    fn try_point(&mut self, reach: f64, evaluator: &mut Evaluator) -> Result<Fitness, Stop> {
        let index = self.trials.len();
        let trial = self.trials.push_unevaluated(&self.centroid);
        trial.iter_mut().zip(&self.abandoned).for_each(|(value, worst)| *value += reach * (*value - worst));
        evaluator.evaluate_from(&mut self.trials, index)?;
        self.best.update(&self.trials);
        Ok(self.trials.fitness(index))
    }

    fn iterate(&mut self, evaluator: &mut Evaluator) -> Result<(), Stop> {
        let last = self.ranking.len() - 1;
        let [best, second_worst, worst] =
            [0, last - 1, last].map(|rank| self.vertices.fitness(self.ranking[rank]));
        self.abandoned.copy_from_slice(self.vertices.x.row(self.ranking[last]));
        let weight = 1.0 / last as f64;
        if self.updates_left == 0 {
            self.total.fill(0.0);
            self.vertices.x.rows().for_each(|vertex| add_scaled(&mut self.total, weight, vertex));
            self.updates_left = last;
        }
        add_scaled(&mut self.total, -weight, &self.abandoned);
        self.centroid.copy_from_slice(&self.total);
        let reflected = self.try_point(1.0, evaluator)?;
        let accepted_trial = if reflected < best {
            Some(usize::from(self.try_point(self.expansion, evaluator)? < reflected))
        } else if reflected < second_worst {
            Some(0)
        } else if reflected < worst {
            (self.try_point(self.contraction, evaluator)? <= reflected).then_some(1)
        } else {
            (self.try_point(-self.contraction, evaluator)? < worst).then_some(1)
        };
        let Some(trial) = accepted_trial else { return self.shrink(evaluator) };
        self.vertices.replace(self.ranking[last], &self.trials, trial);
        add_scaled(&mut self.total, weight, self.trials.x.row(trial));
        self.updates_left -= 1;
        // A new vertex ranks behind its equals.
        let (fitness, mut rank) = (self.trials.fitness(trial), last);
        while rank > 0 && fitness < self.vertices.fitness(self.ranking[rank - 1]) {
            self.ranking.swap(rank - 1, rank);
            rank -= 1;
        }
        Ok(())
    }

    /// Moves every vertex towards the best one.
    fn shrink(&mut self, evaluator: &mut Evaluator) -> Result<(), Stop> {
        self.trials.gather(&self.vertices, &self.ranking);
        std::mem::swap(&mut self.vertices, &mut self.trials);
        for vertex in self.vertices.x.rows_mut().skip(1) {
            let pairs = vertex.iter_mut().zip(self.trials.x.row(self.ranking[0]));
            pairs.for_each(|(value, best)| *value = best + self.shrinkage * (*value - best));
        }
        self.trials.clear();
        self.evaluate_vertices(1, evaluator)
    }

    fn has_converged(&self, space: &Space) -> bool {
        let best = self.vertices.x.row(self.ranking[0]);
        self.vertices.x.rows().all(|vertex| {
            let mut variables = vertex.iter().zip(best).zip(space.variables());
            variables
                .all(|((value, best), variable)| (value - best).abs() <= self.tolerance * variable.width())
        })
    }
}

fn free_variables(space: &Space) -> impl Iterator<Item = usize> {
    (0..space.dimension()).filter(|&index| space.variables()[index].width() > 0.0)
}

impl Algorithm for NelderMead {
    /// One move of the simplex.
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        self.trials.clear();
        if self.vertices.is_empty() {
            return self.start(evaluator, rng);
        }
        // Where no vertex has a value, nothing shows the way down.
        let is_lost = self.vertices.fitness(self.ranking[0]).value == f64::INFINITY;
        if !is_lost && !self.has_converged(evaluator.space()) {
            self.trail.visit(self.vertices.x.row(self.ranking[0]));
            return self.iterate(evaluator);
        }
        if !self.restart && self.best.fitness().violation == 0.0 {
            return Err(Stop::Early("the simplex has shrunk to the tolerance".into()));
        }
        self.vertices.clear();
        self.start(evaluator, rng)
    }

    fn recommend(&self) -> Population {
        self.best.point()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.vertices)
    }

    fn draw(&self, sketch: &mut Sketch) {
        let (count, vertex) = (self.ranking.len(), |rank: usize| self.vertices.x.row(self.ranking[rank]));
        if count == 0 {
            return;
        }
        self.trail.draw(sketch, Role::Trail, vertex(0));
        let hubs = if count <= MOST_VERTICES_WITH_ALL_EDGES { count } else { 1 };
        let edges = (0..hubs).flat_map(|from| (from + 1..count).flat_map(move |to| [from, to]));
        sketch.add(Plane::Decision, Shape::Segments, Role::Model, "Simplex", edges.map(vertex));
        let tries = self.trials.x.rows().flat_map(|trial| [&self.abandoned[..], trial]);
        sketch.add(Plane::Decision, Shape::Arrows, Role::Jump, "Moves tried by the worst corner", tries);
    }
}
