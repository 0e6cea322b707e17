//! Suites: numbered families of problems that a link can name at once. Only their ids are here, so that
//! reading a link needs no problem's code.

use crate::catalog::Spec;
use crate::error::{Error, Result};

/// Its problems are part of the link format, so none is ever added or removed.
pub struct Suite {
    pub id: &'static str,
    pub name: &'static str,
    /// A problem's id is this and its number.
    prefix: &'static str,
    last_number: u8,
    skipped_number: Option<u8>,
}

const fn suite(id: &'static str, name: &'static str, prefix: &'static str, last_number: u8) -> Suite {
    Suite { id, name, prefix, last_number, skipped_number: None }
}

pub const SUITES: &[Suite] = &[
    // ZDT5 is on bit strings, and is customarily left out.
    Suite { skipped_number: Some(5), ..suite("zdt", "ZDT", "zdt", 6) },
    suite("dtlz", "DTLZ", "dtlz", 7),
    suite("idtlz", "Inverted DTLZ", "idtlz", 2),
    suite("wfg", "WFG", "wfg", 9),
    suite("uf", "UF (CEC 2009)", "uf", 10),
    suite("mw", "MW", "mw", 14),
    suite("rm", "Regularity", "rm-f", 4),
    suite("sf", "Water-stream SF", "sf", 4),
    suite("mf", "Water-stream MF", "mf", 5),
    suite("bbob", "BBOB", "bbob-f", 24),
    suite("cec2005", "CEC 2005", "cec2005-f", 25),
];

impl Suite {
    pub fn find(id: &str) -> Result<&'static Self> {
        let known = SUITES.iter().find(|suite| suite.id == id);
        known.ok_or_else(|| Error::unknown("suite", id, SUITES.iter().map(|suite| suite.id)))
    }

    pub fn problem_ids(&self) -> impl Iterator<Item = String> {
        let numbers = (1..=self.last_number).filter(|&number| Some(number) != self.skipped_number);
        numbers.map(|number| format!("{}{number}", self.prefix))
    }

    /// Each of its problems with these parameters.
    pub fn problems(&self, values: &[(String, String)]) -> Vec<Spec> {
        self.problem_ids().map(|id| Spec { id, values: values.into() }).collect()
    }

    /// The suite that `problems` start with, whole, in order and with the same parameters, and its size.
    pub fn at_start_of(problems: &[Spec]) -> Option<(Spec, usize)> {
        let first = problems.first()?;
        let suite = SUITES.iter().find(|suite| first.id.strip_prefix(suite.prefix) == Some("1"))?;
        let members = suite.problems(&first.values);
        problems
            .starts_with(&members)
            .then(|| (Spec { id: suite.id.into(), values: first.values.clone() }, members.len()))
    }
}
