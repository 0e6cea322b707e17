//! Runs that open in Explain mode, at a generation in which every phase has something to show.

pub struct Tour {
    pub algorithm: &'static str,
    pub subject: &'static str,
    pub link: &'static str,
}

pub const TOURS: &[Tour] = &[
    Tour {
        algorithm: "NSGA-II",
        subject: "Fronts and crowding",
        link: "problem=dtlz2,m:2,n:3&algo=nsga2,pop:20&budget=600&at=40&explain=1&charts=objective,decision",
    },
    Tour {
        algorithm: "RM-NSGA-II",
        subject: "De-noising, clusters and a fitted model",
        link: "problem=rm-f1,n:2&noise=0.03&algo=rm-nsga2&budget=10000&at=1200&explain=1&charts=decision,objective",
    },
    Tour {
        algorithm: "SWA",
        subject: "Flow and penetration",
        link: "problem=mf1,n:2&algo=swa,pop:12&budget=600&at=80&explain=1&charts=decision,objective",
    },
    Tour {
        algorithm: "RWBS",
        subject: "Weights, their mean and its mirror image",
        link: "problem=simple-multimodal&algo=rwbs&budget=300&seed=5&at=15&explain=1",
    },
    Tour {
        algorithm: "NSA",
        subject: "Distributions and asymmetric repulsion",
        link: "problem=rastrigin,n:2&algo=nsa,pop:5,asymmetry:1.5,shrink:0.8&budget=1000&at=250&explain=1",
    },
];

#[cfg(test)]
mod tests {
    use super::*;
    use crate::algorithm::Story;
    use crate::experiment::{Experiment, Link};

    #[test]
    fn every_tour_opens_on_a_story_with_its_subject_drawn() {
        for (tour, label) in
            TOURS.iter().zip(["Front 3", "De-noising", "penetration", "Mirror image", "Pushes away"])
        {
            let link = Link::parse(tour.link).unwrap();
            let start: u64 = link.view.get("at").unwrap().parse().unwrap();
            let mut run = Experiment::new(link).unwrap().start(0).unwrap();
            while run.counts().evaluations < start {
                run.step();
            }
            let mut story = Story::new([0, 1]);
            run.algorithm().explain(&mut story);
            let mut marks = story.phases.iter().flat_map(|phase| &phase.sketch.marks);
            let drawn = marks.any(|mark| mark.label.eq_ignore_ascii_case(label) && !mark.points.is_empty());
            assert!(drawn, "{} draws no {label}", tour.algorithm);
        }
    }
}
