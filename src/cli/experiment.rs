//! The flags that describe an experiment.

use std::path::PathBuf;

use super::io;
use crate::error::{Error, Result, refuse};
use crate::experiment::Link;
use crate::experiment::link::ENGINE;

#[derive(clap::Args)]
pub struct ExperimentFlags {
    /// A whole link, or its fragment. Flags replace its keys
    link: Option<String>,
    /// A problem, as id or id,key:value; repeatable
    #[arg(long, value_name = "P")]
    problem: Vec<String>,
    /// All the problems of a suite, as id or id,key:value; repeatable
    #[arg(long, value_name = "SUITE")]
    suite: Vec<String>,
    /// An algorithm, as id or id,key:value; repeatable [default: auto]
    #[arg(long, value_name = "A")]
    algo: Vec<String>,
    /// A noise model, or the standard deviation of Gaussian noise; repeatable
    #[arg(long, value_name = "S", allow_negative_numbers = true)]
    noise: Vec<String>,
    /// Evaluations per run [default: the problem's]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    budget: Option<String>,
    /// What a gradient costs: calls, black-box or paper [default: calls]
    #[arg(long, value_name = "RULE")]
    cost: Option<String>,
    /// The seed of the first run [default: 1]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    seed: Option<String>,
    /// Runs per problem, noise level and algorithm [default: 1]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    runs: Option<String>,
    /// A file with a typed problem
    #[arg(long, value_name = "FILE")]
    formula: Option<PathBuf>,
    /// The towns of the problem tsp: a TSPLIB file, or a table of x and y
    #[arg(long, value_name = "FILE")]
    towns: Option<PathBuf>,
}

impl ExperimentFlags {
    pub fn names_no_algorithm(&self) -> bool {
        self.algo.is_empty()
            && Link::read(self.link.as_deref().unwrap_or_default()).link.algorithms.is_empty()
    }

    pub fn link(&self) -> Result<Link> {
        let text = self.link.as_deref().unwrap_or_default();
        let mut link = Link::parse(text).map_err(|error| match text.contains('=') {
            true => error,
            false => Error::new(format!(
                "{error}\nA problem needs --problem, a file needs --formula, and a command with spaces needs quotes."
            )),
        })?;
        if let Some(other) = Link::read(text).other_engine {
            io::tell(format!(
                "warning: the link is from engine {other} and this is engine {ENGINE}, so results may differ"
            ));
        }
        for (flags, specs) in [
            (self.problem.len() + self.suite.len(), &mut link.problems),
            (self.noise.len(), &mut link.noises),
            (self.algo.len(), &mut link.algorithms),
        ] {
            if flags > 0 {
                specs.clear();
            }
        }
        let lists = [
            ("problem", &self.problem),
            ("suite", &self.suite),
            ("noise", &self.noise),
            ("algo", &self.algo),
        ];
        for (key, texts) in lists {
            texts.iter().try_for_each(|text| link.set(key, text))?;
        }
        for (key, text) in
            [("budget", &self.budget), ("cost", &self.cost), ("seed", &self.seed), ("runs", &self.runs)]
        {
            text.iter().try_for_each(|text| link.set(key, text))?;
        }
        if let Some(path) = &self.formula {
            link.set("formula", &io::read_text(path)?)?;
            if link.problems.is_empty() {
                link.set("problem", "formula")?;
            }
        }
        if let Some(path) = &self.towns {
            link.set("towns", &io::read_towns(path)?)?;
            if link.problems.is_empty() {
                link.set("problem", "tsp")?;
            } else if link.problems.iter().all(|problem| problem.id != "tsp") {
                refuse!("--towns goes with --problem tsp, or with no --problem");
            }
        }
        link.default_to_auto();
        Ok(link)
    }
}
