//! What we claim for our own solver.

use crate::papers::claims::{Claim, Paper, Verdict};

pub const PAPER: Paper = Paper {
    name: "Our own solver: Sieve",
    citation: "Our own method, held to the same test as the papers",
    doi: None,
    idea: "Sieve is for several objectives under noise of an unknown level. It ties most variables to one model of the Pareto set, so that every evaluation improves all the solutions.",
    manual: "sieve.md",
    picture: None,
    claims: &[Claim {
        claim: "Under noise Sieve finds better fronts than the 17 other multi-objective algorithms of its study",
        verdict: Verdict::Reproduced,
        because: "Its mean rank among 18 is 1.15, and RTEA comes second with 3.24. On ZDT and DTLZ its IGD is a tenth of RTEA's or less.",
        studies: &["sieve-ranking"],
    }],
};
