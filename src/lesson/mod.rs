//! Short lessons: a question, ready experiments and the answer. `claims` tests every answer.

#[cfg(test)]
mod claims;
mod tours;

pub use tours::TOURS;

use crate::experiment::Link;

pub struct Lesson {
    pub id: &'static str,
    pub question: &'static str,
    /// What to do and what to watch.
    pub task: &'static str,
    /// A button's text and its link.
    pub stages: &'static [(&'static str, &'static str)],
    pub answer: &'static str,
}

impl Lesson {
    pub fn find(id: &str) -> Option<&'static Self> {
        LESSONS.iter().find(|lesson| lesson.id.eq_ignore_ascii_case(id))
    }

    /// Whether the lesson's text is still about this experiment: it has the problem and algorithms of a stage.
    pub fn is_about(&self, link: &Link) -> bool {
        let ids = |link: &Link| {
            Vec::from_iter(link.problems.iter().chain(&link.algorithms).map(|spec| spec.id.clone()))
        };
        self.stages.iter().any(|(_, text)| ids(&Link::read(text).link) == ids(link))
    }

    pub fn fragment(&self, stage: usize) -> String {
        format!("{}&lesson={}", self.stages[stage].1, self.id)
    }
}

pub const LESSONS: &[Lesson] = &[
    Lesson {
        id: "noise",
        question: "What does noise do to a front?",
        task: "Hollow points are what NSGA-II observed, and filled points are the truth. Count how many are left.",
        stages: &[
            ("With noise", "problem=zdt1,n:2&noise=0.2&algo=nsga2&budget=10000&values=both"),
            ("Without", "problem=zdt1,n:2&algo=nsga2&budget=10000"),
        ],
        answer: "A few lucky observations land beyond the true front and dominate all the honest ones. The front thins out, and its IGD is several times worse.",
    },
    Lesson {
        id: "size",
        question: "Does a method that wins with 2 variables win with 30?",
        task: "RM-NSGA-II fits a line through its best points and samples along it. Compare the IGD curves at both sizes.",
        stages: &[
            ("2 variables", "problem=zdt2,n:2&noise=0.1&algo=nsga2&algo=rm-nsga2&budget=20000"),
            ("30 variables", "problem=zdt2&noise=0.1&algo=nsga2&algo=rm-nsga2&budget=20000"),
        ],
        answer: "Not this one. With 2 variables the population soon surrounds the Pareto set, and the fitted line averages the noise away. With 30 it is still far off, and the line only averages poor points.",
    },
    Lesson {
        id: "one-run",
        question: "Why does one run prove nothing?",
        task: "Two settings of NSGA-II race on the same problem. Note the winner, then press New seed a few times.",
        stages: &[
            (
                "One run",
                "problem=zdt1,n:5&noise=0.1&algo=nsga2,pc:0.9&algo=nsga2,pc:0.85&budget=5000&speed=4",
            ),
            (
                "Thirty runs",
                "problem=zdt1,n:5&noise=0.1&algo=nsga2,pc:0.9&algo=nsga2,pc:0.85&budget=5000&runs=30&autoplay=1",
            ),
        ],
        answer: "The winner changes with the seed, since runs of one setting differ by more than the settings do. Only many runs and a test can tell a real difference from luck.",
    },
    Lesson {
        id: "resampling",
        question: "Is it worth measuring twice?",
        task: "One run spends ten evaluations on each point and takes their mean. Both have the same budget.",
        stages: &[
            (
                "With noise",
                "problem=sphere,n:5&noise=1&algo=de,pop:20,label:One sample&algo=de,pop:20,resample:10,label:Ten samples&budget=20000",
            ),
            (
                "Without",
                "problem=sphere,n:5&algo=de,pop:20,label:One sample&algo=de,pop:20,resample:10,label:Ten samples&budget=20000",
            ),
        ],
        answer: "Under noise, yes in the end: single samples start faster, then stall on a lucky observation that nothing can beat. Without noise the repeats are pure waste.",
    },
    Lesson {
        id: "centre",
        question: "Why does a centred optimum flatter RWBS?",
        task: "RWBS tries weighted averages of its points. Watch its error when the same function is moved off the centre of the box.",
        stages: &[
            ("Centred", "problem=rastrigin,n:10&algo=rwbs&algo=ga&budget=2000"),
            ("Shifted", "problem=rastrigin,n:10,shift:1&algo=rwbs&algo=ga&budget=2000"),
        ],
        answer: "An average of random points lies near the middle of the box, which is where many benchmarks keep their optimum. After the shift that gift is gone, and the error is several times larger.",
    },
    Lesson {
        id: "split",
        question: "Is it the algorithm, or the benchmark?",
        task: "The water-stream algorithm is handed the objective in parts, one of them a plain bowl around the optimum. Take the parts away.",
        stages: &[
            ("With the parts", "problem=sf2,n:10&algo=swa-tuned&budget=5000"),
            ("Without", "problem=sf2,n:10&algo=swa-tuned,split:off&budget=5000"),
        ],
        answer: "Much of it is the benchmark. Sliding down the bowl leads straight to the optimum, past every local minimum. Given only the whole objective, the same algorithm ends far from it.",
    },
    Lesson {
        id: "sieve",
        question: "Can a solver see through noise that it was not told of?",
        task: "Sieve measures the noise itself, and measures its best points again. Compare what each algorithm observed with the truth.",
        stages: &[(
            "With noise",
            "problem=dtlz2,m:2&noise=0.1&algo=nsga2&algo=sieve&budget=20000&values=both",
        )],
        answer: "Yes. NSGA-II keeps each lucky observation for good. Sieve pools many observations before it believes a point, so its solutions end much nearer to the true front.",
    },
    Lesson {
        id: "valley",
        question: "Why learn the shape of a valley?",
        task: "Rosenbrock's valley is narrow and curved. Watch CMA-ES's ellipse turn to lie along it.",
        stages: &[
            ("10 variables", "problem=rosenbrock,n:10&algo=cmaes&algo=pso&budget=10000"),
            ("2 variables, to see it", "problem=rosenbrock,n:2&algo=cmaes&algo=pso&budget=1000"),
        ],
        answer: "The swarm draws each coordinate's step on its own, so most steps hit a wall. CMA-ES learns which variables must move together, and runs down the valley floor.",
    },
    Lesson {
        id: "constraints",
        question: "Should infeasible points just be thrown away?",
        task: "The feasible region is a sliver between two circles. One run treats all infeasible points alike; the other prefers the nearly feasible.",
        stages: &[(
            "A thin region",
            "problem=g06&algo=de,constraints:death,label:Death penalty&algo=de,label:Feasibility rules&budget=3000",
        )],
        answer: "No. If all infeasible points are equally bad, the search is blind until it hits the region by chance. The size of a violation is a slope that leads there.",
    },
    Lesson {
        id: "many",
        question: "Why does dominance fail with many objectives?",
        task: "NSGA-II selects by dominance, and MOEA/D gives each member a direction of its own. Watch GD, the distance from the front.",
        stages: &[
            ("8 objectives", "problem=dtlz2,m:8&algo=nsga2&algo=moead&budget=10000"),
            ("3 objectives", "problem=dtlz2&algo=nsga2&algo=moead&budget=10000"),
        ],
        answer: "With eight objectives almost every point is best at something, so hardly any is dominated. NSGA-II then selects for spread alone, and drifts away from the front.",
    },
];
