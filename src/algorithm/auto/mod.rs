//! Auto, our own solver for when one does not want to choose. `docs/auto.md` describes the method.
//!
//! Links name an edition, and keep their bits. So whatever changes a run here must come as a new edition.

mod axes;
mod equalities;
mod least_distance;
mod ledger;
mod linear;
mod moves;
mod opening;
mod parts;
mod several;
mod single;
#[cfg(test)]
mod tests;

use self::axes::spans_decades;
use self::ledger::{Bench, Ledger};
use self::several::Several;
use self::single::{Census, Exact, Noisy};
use super::operator::thinning::thin;
use super::pareto::growing_population;
use super::{Abilities, Algorithm, AlgorithmEntry, Sketch, Solver, Task};
use crate::catalog::{About, Entry, Parameter, Sizes, Spec};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::Rng;

pub const ENTRIES: &[AlgorithmEntry] = &[AUTO, parts::MODEL_CMAES, parts::BEZIER];

const GROUP: &str = "Auto and its methods";

const AUTO: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "auto",
        name: "Auto",
        group: GROUP,
        idea: "Looks at the variables, the budget and its first readings, and then chooses and combines methods to suit them. There is nothing to set.",
        citation: "Our own method, not from a paper",
        parameters: &[
            Parameter::integer("edition", "Edition", 1, 1, 1).help(
                "A later release may add a better edition. A link that names its edition keeps its results.",
            ),
            growing_population(2_000.0).help("The most points on a front. One objective has no use for it."),
        ],
    },
    abilities: Abilities::BOTH.discrete(),
    build: |settings, task| Ok(Box::new(Auto::new(settings.count("pop"), task))),
};

/// Another algorithm of the catalog, which gets the rest of the budget.
struct Delegate(Box<dyn Solver>);

impl Delegate {
    fn new(spec: &str, bench: &Bench) -> Self {
        let task = Task { budget: bench.evaluator.remaining(), ..bench.ledger.task.clone() };
        let sizes = Sizes { variables: task.variables(), objectives: task.objectives };
        let built = Spec::parse(spec).and_then(|spec| {
            let entry = AlgorithmEntry::find(&spec.id)?;
            (entry.build)(&entry.settings(&spec, sizes)?, &task)
        });
        Self(built.expect("auto hands a problem only to an algorithm that takes it"))
    }

    fn step(&mut self, bench: &mut Bench) -> Result<(), Stop> {
        self.0.step(bench.evaluator, bench.rng)
    }
}

impl Clone for Delegate {
    fn clone(&self) -> Self {
        Self(self.0.copy())
    }
}

#[derive(Clone)]
enum Plan {
    Opening,
    Bayesian(Delegate),
    Census(Census),
    Exact(Box<Exact>),
    Noisy(Box<Noisy>),
    Several(Several),
}

#[derive(Clone)]
struct Auto {
    size: usize,
    ledger: Ledger,
    sample: Population,
    plan: Plan,
}

impl Auto {
    fn new(size: usize, task: &Task) -> Self {
        Self { size, ledger: Ledger::new(task), sample: task.empty_population(), plan: Plan::Opening }
    }

    /// The best of the latest batch, for before any plan has an answer.
    fn first_front(&self) -> Population {
        let mut front = self.ledger.latest.elite();
        front.truncate(self.size);
        front
    }
}

/// Whether the budget is so small that a model of the whole space does best. That model can neither meet an equality
/// nor search by magnitude.
fn suits_bayesian(bench: &Bench) -> bool {
    let task = &bench.ledger.task;
    if spans_decades(&task.space) || bench.evaluator.constraints().iter().any(|each| each.equality) {
        return false;
    }
    let is_plain = task.objectives == 1 && task.space.is_continuous();
    let most = if is_plain { (10 * task.variables() as u64).min(100) } else { 200 };
    task.budget <= most && task.variables() <= 30 && task.space.permutations().is_empty()
}

impl Algorithm for Auto {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let bench = &mut Bench { evaluator, ledger: &mut self.ledger, rng };
        if matches!(self.plan, Plan::Opening) && suits_bayesian(bench) {
            self.plan = Plan::Bayesian(Delegate::new("bo", bench));
        }
        match &mut self.plan {
            Plan::Bayesian(delegate) => delegate.step(bench)?,
            Plan::Opening => {
                self.sample = opening::open(bench)?;
                self.plan = match bench.ledger.task.objectives {
                    1 if bench.ledger.is_noisy => Plan::Noisy(Box::new(Noisy::new(bench, &self.sample))),
                    1 => match Census::new(bench.space(), bench.evaluator.remaining()) {
                        Some(census) => Plan::Census(census),
                        None => Plan::Exact(Box::new(Exact::new(bench, &self.sample))),
                    },
                    _ => Plan::Several(Several::new(bench, &self.sample, self.size)),
                };
            }
            Plan::Exact(exact) => {
                let record = bench.ledger.best_fitness();
                exact.step(bench)?;
                // Rare noise can escape the opening, and would leave a lucky reading as the best.
                if exact.is_between_methods() && record.value.is_finite() {
                    let best = bench.ledger.best.clone();
                    let again = bench.read_in_detail(&[best.x.row(0).into()])?.0;
                    if opening::differ(best.f.row(0), again.f.row(0)) {
                        bench.ledger.is_noisy = true;
                        self.plan = Plan::Noisy(Box::new(Noisy::new(bench, &self.sample)));
                    }
                }
            }
            Plan::Census(census) => census.step(bench)?,
            Plan::Noisy(noisy) => noisy.step(bench)?,
            Plan::Several(several) => several.step(bench)?,
        }
        Ok(())
    }

    fn recommend(&self) -> Population {
        let best = &self.ledger.best;
        match &self.plan {
            Plan::Noisy(noisy) if noisy.recommend().violation[0] <= best.violation[0] => {
                noisy.recommend().clone()
            }
            Plan::Several(several) => Some(several.recommend(&self.ledger))
                .filter(|front| !front.is_empty())
                .unwrap_or_else(|| self.first_front()),
            Plan::Opening => self.first_front(),
            Plan::Bayesian(delegate) => {
                let points = delegate.0.recommend();
                let mut kept: Vec<usize> = (0..points.len()).collect();
                thin(&points.f, &mut kept, self.size);
                points.select(&kept)
            }
            _ => best.clone(),
        }
    }

    fn population(&self) -> Option<&Population> {
        match &self.plan {
            Plan::Several(several) => several.population().or(Some(&self.ledger.latest)),
            Plan::Bayesian(delegate) => delegate.0.population(),
            _ => Some(&self.ledger.latest),
        }
    }

    fn draw(&self, sketch: &mut Sketch) {
        match &self.plan {
            Plan::Opening | Plan::Census(_) => {}
            Plan::Bayesian(delegate) => delegate.0.draw(sketch),
            Plan::Exact(exact) => exact.draw(sketch),
            Plan::Noisy(noisy) => noisy.draw(sketch),
            Plan::Several(several) => several.draw(sketch),
        }
    }

    fn remark(&self) -> Option<String> {
        let doing = match &self.plan {
            Plan::Opening => {
                return Some("Auto samples the space, and repeats some points to look for noise.".into());
            }
            Plan::Bayesian(_) => {
                return Some(
                    "Auto has very few evaluations, so it lets Bayesian optimisation choose each one.".into(),
                );
            }
            Plan::Census(_) => "tries every point, since there are few".into(),
            Plan::Exact(exact) => exact.doing(),
            Plan::Noisy(noisy) => noisy.doing(),
            Plan::Several(several) => several.doing().into(),
        };
        let noise = if self.ledger.is_noisy { "noise" } else { "no noise" };
        let kept = match self.ledger.linear.len() {
            0 => String::new(),
            1 => " and a linear constraint".into(),
            count => format!(" and {count} linear constraints"),
        };
        Some(format!("Auto found {noise}{kept}. It {doing}."))
    }
}
