//! The claims of the two water-stream papers, and our verdicts.

use crate::papers::claims::{Claim, Paper, Verdict};

pub const JOURNAL: Paper = Paper {
    name: "Water streams: the journal paper",
    citation: "Cheung, Gu, Liu, Tan and Huang, \"Objective-Domain Dual Decomposition: An Effective Approach to Optimizing Partially Differentiable Objective Functions\", 2020",
    doi: Some("10.1109/TCYB.2018.2870487"),
    idea: "A hard objective is split into simple parts, and the space into the domains where a part has a gradient and where it has none. Each stream follows the gradient where there is one, and samples around itself elsewhere.",
    manual: "papers/swa.md#figures",
    picture: Some((
        "problem=formula&algo=swa,pop:12&budget=48&cost=paper&formula=var x, y in [-2, 2]%0Apart fit = (x - 1)^2 %2B (y - 0.6)^2%0Apart size = sqrt(abs(x)) %2B sqrt(abs(y)) nondifferentiable where abs(x) < 0.3 or abs(y) < 0.3%0Aminimize f = fit %2B size",
        "Streams follow gradients (blue), or sample their way (orange) in the dotted domain.",
    )),
    claims: &[
        Claim {
            claim: "SWA reaches exactly 0 on SF1 to SF4 (Table III)",
            verdict: Verdict::Partly,
            because: "How close it comes depends on the scale of the weights, which the paper leaves open. If they sum to 1, the means are from 0.0002 to 6.6; if to 10,000, from 2e-12 to 0.002. No run of five readings gives exactly 0.",
            studies: &["swa-weights", "swa-single"],
        },
        Claim {
            claim: "SWA beats PSwarm and the EA, with fewer evaluations (Table III)",
            verdict: Verdict::Depends,
            because: "It beats our PSwarm in all 12 cases, given the split and free gradients. It beats the EA's published mean in 3 cases of 12 if its weights sum to 1, and in 9 if they sum to 10,000.",
            studies: &["swa-single", "swa-weights"],
        },
        Claim {
            claim: "Splitting the objective into parts makes a hard problem easy",
            verdict: Verdict::Reproduced,
            because: "With the split our tuned form ends below 1e-12 on SF1 to SF4, and without it at 15 to 23. One part of each is a plain sphere with the same optimum.",
            studies: &["swa-ingredients"],
        },
        Claim {
            claim: "Splitting the domain lets SWA handle parts that are not differentiable everywhere",
            verdict: Verdict::Partly,
            because: "On sparse regression, following gradients outside the subdomain beats all three searches with no gradient when every call is charged. When trial points are free, as in the paper, the kernel estimate alone does as well or better.",
            studies: &["swa-domains"],
        },
        Claim {
            claim: "SWA has a lower IGD than NSGA-II and MOEA/D on MF1 to MF5 (Table IV)",
            verdict: Verdict::Depends,
            because: "With as many points as they have, it beats both in 2 cases of 10; with its whole archive, in 7. It needs a split that the paper does not give: on MF1 its IGD is 0.002 with ours, and 0.6 with none.",
            studies: &["swa-multi", "swa-multi-printed", "swa-multi-causes"],
        },
        Claim {
            claim: "SWA's sparse fits have more true zeros than the classical solvers' (Tables I, II)",
            verdict: Verdict::NotReproduced,
            because: "Under each of six readings, at most 2% of its fits have a zero. The sparsest fits of our tuned form have more, but drop true coefficients too.",
            studies: &["swa-sparse", "swa-sparse-readings"],
        },
        Claim {
            claim: "The l1/2 front falls into pieces by sparsity, and the l1 front does not (Figs 3, 4)",
            verdict: Verdict::Partly,
            because: "The picture shows it only with our tuned form.",
            studies: &["swa-sparse"],
        },
    ],
};

pub const CONFERENCE: Paper = Paper {
    name: "Water streams: the conference paper",
    citation: "\"A Population-Based Simulated Water-stream Algorithm for Multi-modal Optimization Problem\"",
    doi: None,
    idea: "Each stream flows down the gradient, as water does. It then seeps towards its better neighbours, or at random, to leave a local basin.",
    manual: "papers/swa.md#conference-tables-1-and-2",
    picture: Some((
        "problem=sf1,n:2,paper:conference&algo=swa-conference,pop:12&budget=24&cost=paper",
        "One step of each stream over a rippled bowl.",
    )),
    claims: &[
        Claim {
            claim: "SWA reaches exactly 0 on SF1 to SF4 (Table 1)",
            verdict: Verdict::NotReproduced,
            because: "No mean of the 12 is 0, and 10 are above 1, with the printed output or with the points of the line search counted too.",
            studies: &["swa-conference-single", "swa-conference-output"],
        },
        Claim {
            claim: "SWA beats steepest descent on SF1 to SF4 (Table 1)",
            verdict: Verdict::Partly,
            because: "With the printed output it does in 8 cases of 12. Three of the other four are on SF4, where both stay on a plateau.",
            studies: &["swa-conference-output", "swa-conference-single"],
        },
        Claim {
            claim: "SWA has the lowest IGD on MF1 to MF5 (Table 2)",
            verdict: Verdict::NotReproduced,
            because: "It loses all 30 tests. On MF1 its IGD is 0.68 against NSGA-II's 0.0043. Penetration explains only a part of that: with none, it is 0.14.",
            studies: &["swa-conference-multi", "swa-multi-causes"],
        },
    ],
};
