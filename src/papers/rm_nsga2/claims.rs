//! The RM-NSGA-II paper's claims, and our verdicts.

use crate::papers::claims::{Claim, Paper, Verdict};

pub const PAPER: Paper = Paper {
    name: "RM-NSGA-II",
    citation: "Wang, Zhang, Jiao and Yao, \"Regularity Model for Noisy Multiobjective Optimization\", 2016",
    doi: Some("10.1109/TCYB.2015.2459137"),
    idea: "Noise scatters the points that an algorithm selects, but a Pareto set is a smooth curve or surface. Fitting flat pieces through the scattered points averages the noise away.",
    manual: "papers/rm-nsga2.md#figures",
    picture: Some((
        "problem=rm-f1,n:2&noise=0.1&algo=rm-nsga2,adaptive:off,clusters:1&budget=2100",
        "The model (line) runs through points that noise has scattered.",
    )),
    claims: &[
        Claim {
            claim: "Under noise, a model recovers the Pareto set where the mapping is symmetric (Figs 4, 5)",
            verdict: Verdict::Reproduced,
            because: "The model is about 4 times nearer than its points on F1 and F2, and no nearer on F3 and F4, as the paper says.",
            studies: &["rm-selection"],
        },
        Claim {
            claim: "The model de-noises better than UMDA and SBX (Fig. 6)",
            verdict: Verdict::Reproduced,
            because: "With 30 variables its samples are nearest in all 8 cases.",
            studies: &["rm-samplers"],
        },
        Claim {
            claim: "Extra de-noising helps under noise (Table III)",
            verdict: Verdict::Depends,
            because: "On DTLZ2 at noise 0.1, our own reading halves IGD, near the paper's figure; the printed form changes nothing at any of three radii. On ZDT2 both make IGD 3 to 10 times worse, and the paper's own table shows 4 times.",
            studies: &["rm-denoising-printed", "rm-denoising"],
        },
        Claim {
            claim: "Endpoint maintenance widens the spread (Fig. 10)",
            verdict: Verdict::Partly,
            because: "The ends come a little nearer in 3 cases of 4; IGD does not change.",
            studies: &["rm-endpoints"],
        },
        Claim {
            claim: "The sampling matrix evens the spacing and leaves convergence alone (Table IV)",
            verdict: Verdict::Reproduced,
            because: "Spacing is better in 7 cases of 8, and GD the same in 6.",
            studies: &["rm-uniform"],
        },
        Claim {
            claim: "RM-NSGA-II is best on noisy ZDT1 to ZDT3, and worse without noise (Table VI)",
            verdict: Verdict::Partly,
            because: "With 2 variables, the size that the paper's figures fit, it beats all rivals in 6 of 9 noisy cases; RM-MEDA ties on ZDT1. With 30 it comes last, but the paper claims nothing there.",
            studies: &["rm-zdt", "rm-usual-sizes"],
        },
        Claim {
            claim: "Plain NSGA-II does as printed on ZDT1 and ZDT2 (Table VI)",
            verdict: Verdict::Depends,
            because: "A form that thins its last front gives the printed 0.0039 without noise, and 6 to 27% less than printed under noise. The textbook form gives 0.005, and 21 to 53% less.",
            studies: &["nsga2-baseline"],
        },
        Claim {
            claim: "RM-NSGA-II is best on noisy DTLZ2 and DTLZ4, and poor on DTLZ1 and DTLZ3 (Table VII)",
            verdict: Verdict::Partly,
            because: "It holds except on DTLZ4, where its IGD at noise 0.1 is 3 times the published one.",
            studies: &["rm-dtlz"],
        },
        Claim {
            claim: "RM-NSGA-II is best on most noisy WFG problems (Table VIII)",
            verdict: Verdict::Depends,
            because: "The paper's problem sizes are unreadable in our copy. It has the best mean in 13 of 27 noisy cases with 1 position variable, and in 3 with 10. In the paper's table it has 16.",
            studies: &["rm-wfg-small", "rm-wfg"],
        },
        Claim {
            claim: "RM-NSGA-II is best at every noise level up to 0.5 (Fig. 11)",
            verdict: Verdict::Reproduced,
            because: "It wins all 40 tests under noise.",
            studies: &["rm-strong-noise"],
        },
        Claim {
            claim: "RM-NSGA-II converges best under noise (Fig. 12)",
            verdict: Verdict::Partly,
            because: "Its GD is lowest at 1 level of 3; NTSPEA is level at 0.1, and ahead at 0.05.",
            studies: &["rm-convergence"],
        },
        Claim {
            claim: "The model improves other algorithms under noise (not run in the paper)",
            verdict: Verdict::Partly,
            because: "It helps MOEA/D and SPEA2 in all 8 small cases, and harms them in all 4 with 30 variables.",
            studies: &["rm-hosts"],
        },
    ],
};
