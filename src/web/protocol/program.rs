//! The two programs that a worker can run, and which of them a request needs.

use super::Request;
use crate::catalog::Spec;
use crate::catalog::linking::part_of_each;
use crate::experiment::Link;
use crate::{algorithm, problem};

/// Small, with only the solvers of the opening race. It is loaded at the bare address.
pub const FIRST: &str = "worker";
/// Built for speed, with the whole catalog, the statistics and the studies. It gives the same bits.
pub const FULL: &str = "batch";

const FIRST_PROBLEMS: &[&str] = part_of_each!(&[problem::OPENING_RACE], |entry| entry.about.id);
const FIRST_ALGORITHMS: &[&str] = part_of_each!(&[algorithm::OPENING_RACE], |entry| entry.about.id);

impl Request {
    /// Whether the first program could not answer this, or not in the same words. An unknown id counts, since
    /// the nearest known one may be any in the catalog.
    pub fn needs_full_program(&self) -> bool {
        match self {
            Self::Open(text) => {
                let link = Link::read(text).link;
                let among = |specs: &[Spec], ids: &[&str]| {
                    !specs.is_empty() && specs.iter().all(|spec| ids.contains(&spec.id.as_str()))
                };
                !among(&link.problems, FIRST_PROBLEMS) || !among(&link.algorithms, FIRST_ALGORITHMS)
            }
            Self::RepairLink(_) | Self::AttachFront { .. } | Self::WriteFile(_) | Self::Batch(_) => true,
            Self::Advance { .. } | Self::Result => false,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_opening_solvers_stay_in_the_first_program() {
        for (link, needs_full) in [
            ("problem=zdt2,n:9&noise=uniform&algo=rm-nsga2&algo=nsga2,pop:0", false),
            ("problem=zdt2&algo=nsga2&algo=de", true),
            ("problem=zdt2&algo=nsga", true),
            ("problem=zdt1&algo=nsga2", true),
            ("algo=nsga2", true),
        ] {
            assert_eq!(Request::Open(link.into()).needs_full_program(), needs_full, "{link}");
        }
    }
}
