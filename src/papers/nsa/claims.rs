//! The NSA paper's claims, and our verdicts.

use crate::papers::claims::{Claim, Paper, Verdict};

pub const PAPER: Paper = Paper {
    name: "Negatively correlated search with asymmetry",
    citation: "Yu, Zhao, Wang, Ye, Zhang, Liu and Chen, \"Negatively Correlated Search with Asymmetry for Real-Parameter Optimization Problems\", 2019",
    doi: None,
    idea: "In negatively correlated search (NCS), hill climbers repel each other so that they search different regions. With asymmetry (NSA), a climber avoids only those whose steps are much smaller, which saves most of the work.",
    manual: "papers/nsa.md#figures",
    picture: Some((
        "problem=ackley,n:2,lo:-5,hi:5,shift:1&algo=nsa,pop:5&budget=100",
        "Five climbers, each with its trail and the circle that it searches.",
    )),
    claims: &[
        Claim {
            claim: "NSA, NCS and hill climbing reach the mean errors of Table 1",
            verdict: Verdict::Reproduced,
            because: "58 of 60 are within 3 standard errors. NSA must follow the authors' program, not their text.",
            studies: &["nsa-table1", "nsa-readings"],
        },
        Claim {
            claim: "NSA beats NCS on 17 of 20 functions and never loses",
            verdict: Verdict::NotReproduced,
            because: "Its wins, draws and losses are 2-15-3 by the test that the paper names, and 9-4-7 by lower means. The paper's own figures give 6-14-0 by a test, and 17-2-1 by lower means.",
            studies: &["nsa-table1"],
        },
        Claim {
            claim: "NSA beats hill climbing on 16 of 20",
            verdict: Verdict::Depends,
            because: "Counted by lower means, which gives the paper's 16-2-2 from its own figures, ours are 14-3-3. By the test that it names, they are 5-12-3.",
            studies: &["nsa-table1"],
        },
        Claim {
            claim: "NSA is the best of ten algorithms overall (Fig. 3)",
            verdict: Verdict::NotReproduced,
            because: "SaDE's Top-K curve is above it at K = 1 to 3, and so is that of our GL-25, which does better than printed.",
            studies: &["nsa-table1"],
        },
        Claim {
            claim: "Asymmetry saves run time (Table 2)",
            verdict: Verdict::Partly,
            because: "It saves 75 to 93% of the compared pairs, but less time than printed. On F6 to F14 our NSA is 1.1 to 1.7 times as fast as NCS, and the paper's 2.2 to 8.6 times.",
            studies: &["nsa-table2"],
        },
        Claim {
            claim: "NSA balances the search best on the two-dimensional F18 (Fig. 4)",
            verdict: Verdict::NotReproduced,
            because: "Over 100 seeds NCS has the lowest error, and NSA cannot be told from hill climbing.",
            studies: &["nsa-trajectories"],
        },
        Claim {
            claim: "With many processes, NCS's error gets much worse than NSA's (Fig. 6)",
            verdict: Verdict::NotReproduced,
            because: "From 10 to 100 processes both errors grow about 175 times.",
            studies: &["nsa-population"],
        },
        Claim {
            claim: "With many processes, NCS gets slower and NSA faster (Fig. 7)",
            verdict: Verdict::Partly,
            because: "From 10 to 100 processes NCS's CPU time grows about 4 times, and NSA's stays level. We use one core; the paper's NSA gets faster with a processor for each process.",
            studies: &["nsa-population"],
        },
    ],
};
