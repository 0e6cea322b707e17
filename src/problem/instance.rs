//! A built and checked problem, shared by all the runs on it.

use super::formula::Formula;
use super::reference::Reference;
use super::{Definition, Optimum, Problem, ProblemEntry, Space, Variable};
use crate::catalog::{Entry, Settings, Sizes, Spec};
use crate::error::Result;

pub struct Instance {
    /// The problem as the link writes it.
    pub name: String,
    pub settings: Settings,
    pub definition: Definition,
    /// The definition's space as algorithms see it.
    pub searched: Space,
    pub problem: Box<dyn Problem>,
    pub optimum: Option<Optimum>,
    pub(super) reference: Reference,
}

impl Instance {
    /// `text` is its formula or its towns. `budget` is the experiment's; the problem's own parameter overrides it.
    pub fn from_spec(spec: &Spec, text: Option<&str>, budget: Option<u64>) -> Result<Self> {
        let entry = ProblemEntry::find(&spec.id)?;
        let mut settings = entry.settings(spec, Sizes::default())?;
        settings.text = text.map(Into::into);
        (entry.build)(&settings)
            .and_then(|problem| Self::new(spec.to_string(), problem, settings, budget))
            .map_err(|error| error.within(entry.about.id))
    }

    pub fn new(
        name: String,
        problem: Box<dyn Problem>,
        settings: Settings,
        budget: Option<u64>,
    ) -> Result<Self> {
        let mut definition = problem.definition();
        let own_budget = settings.optional("budget").map(|own| own as u64);
        definition.budget = own_budget.or(budget).unwrap_or(definition.budget);
        let resized = resize(&mut definition.space, settings.optional("lo"), settings.optional("hi"));
        definition.check()?;
        let still_inside =
            |optimum: &Optimum| optimum.x.as_ref().is_some_and(|x| definition.space.contains(x));
        let optimum = problem.optimum().filter(|optimum| !resized || still_inside(optimum));
        let searched = definition.space.searched();
        Ok(Self {
            name,
            settings,
            definition,
            searched,
            problem,
            optimum,
            reference: Reference::new(resized),
        })
    }

    pub fn is_measured(&self) -> bool {
        self.problem.extras().is_measured()
    }

    /// Whether it is the user's own problem, whose answer matters more than the algorithms' scores.
    pub fn is_own(&self) -> bool {
        self.is_measured() || self.problem.extras().formula().is_some() || self.settings.text.is_some()
    }

    /// Whether it is a formula that version 0.1 read differently.
    pub fn is_corrected(&self) -> bool {
        self.problem.extras().formula().is_some_and(Formula::is_corrected)
    }

    /// True values, outside any budget: objectives with their own signs, then constraints.
    pub fn outputs(&self, x: &[f64]) -> Vec<f64> {
        let mut outputs = vec![0.0; self.definition.outputs()];
        self.problem.evaluate(x, &mut outputs);
        outputs
    }
}

/// Returns whether any bound changed.
fn resize(space: &mut Space, lo: Option<f64>, hi: Option<f64>) -> bool {
    let moved =
        |old: &Variable| Variable { lo: lo.unwrap_or(old.lo), hi: hi.unwrap_or(old.hi), ..old.clone() };
    let variables: Vec<Variable> = space.variables().iter().map(moved).collect();
    let changed = variables != space.variables();
    if changed {
        *space = Space::new(variables);
    }
    changed
}
