//! Steepest descent with a line search from many starts: alone, and with penetration as the
//! conference paper's water-stream algorithm. Neither uses a problem's parts.

use super::archive::Archive;
use super::kernel::{Kernel, REACH, TRIALS};
use super::penetration::{Penetration, RANDOM_SHARE, REDRAW_RATE};
use super::terrain::{Sites, Terrain};
use super::trails::{Move, Trails};
use super::{GROUP, NEIGHBOURS, STREAMS, stream_count};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Role, Sketch, Story, Task};
use crate::catalog::{About, Parameter, Settings};
use crate::error::Result;
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::linalg::add_scaled;
use crate::math::{Rng, dot, squared_distance};

const MOST_HALVINGS: usize = 30;
/// Armijo's rule: a step must gain this share of what the slope promises.
const SUFFICIENT_DECREASE: f64 = 1e-4;

pub const CONFERENCE: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "swa-conference",
        name: "SWA, conference version",
        group: GROUP,
        idea: "Each stream takes a steepest-descent step, then seeps towards its better neighbours and away from its worse ones, and keeps the result if it is lower. It is given the problem's gradients where there are any.",
        citation: "\"A Population-Based Simulated Water-stream Algorithm for Multi-modal Optimization Problem\"; the line search is ours, as the paper names none",
        parameters: &[
            STREAMS,
            NEIGHBOURS,
            RANDOM_SHARE,
            REDRAW_RATE,
            Parameter::switch("keep-descent", "Keep the descent", false)
                .help("Our addition: keep the point flowed to when penetration only makes it worse."),
            TRIALS,
            REACH,
            Parameter::choice("output", "Output", &["best", "streams"]).help(
                "With one objective. best: the best point that any stream flowed or penetrated to. streams: the best of the streams' last locations, as printed.",
            ),
        ],
    },
    abilities: Abilities::BOTH.gradients(),
    build: |settings, task| {
        Ok(Box::new(Descent {
            neighbours: settings.count(NEIGHBOURS.key),
            penetration: Some(Penetration::new(settings)),
            keeps_descent: settings.switch("keep-descent"),
            ..Descent::new(settings, task)?
        }))
    },
};

pub const STEEPEST_DESCENT: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "sdm",
        name: "Steepest descent",
        group: GROUP,
        idea: "Independent starts each go down the gradient, halving a step as long as the box until it gains enough. With several objectives each start has its own Tchebycheff weights.",
        citation: "Cauchy, \"Méthode générale pour la résolution des systèmes d'équations simultanées\", 1847; the line search is ours",
        parameters: &[
            Parameter { name: "Starts", help: "How many independent descents there are.", ..STREAMS },
            TRIALS,
            REACH,
        ],
    },
    abilities: Abilities::BOTH.gradients(),
    build: |settings, task| Ok(Box::new(Descent::new(settings, task)?)),
};

#[derive(Clone)]
struct Descent {
    streams: usize,
    neighbours: usize,
    penetration: Option<Penetration>,
    keeps_descent: bool,
    diagonal: f64,
    terrain: Terrain,
    kernel: Kernel,
    current: Sites,
    /// For one objective: the best point that any stream has flowed or penetrated to.
    best: Option<Archive>,
    trails: Trails,
    /// The moving stream's downhill direction, the point it flowed to and the one it penetrated to.
    downhill: Vec<f64>,
    flowed: Sites,
    arrival: Sites,
}

impl Descent {
    fn new(settings: &Settings, task: &Task) -> Result<Self> {
        let streams = stream_count(settings, task)?;
        Ok(Self {
            streams,
            neighbours: 1,
            penetration: None,
            keeps_descent: true,
            diagonal: squared_distance(task.space.lower(), task.space.upper()).sqrt(),
            terrain: Terrain::empty(),
            kernel: Kernel::new(settings),
            current: Sites::empty(),
            best: (task.objectives == 1 && settings.text("output") != "streams")
                .then(|| Archive::new(task, 1, false)),
            trails: Trails::new(streams, task.variables()),
            downhill: vec![0.0; task.variables()],
            flowed: Sites::empty(),
            arrival: Sites::empty(),
        })
    }

    fn spring(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) {
        self.terrain = Terrain::new(evaluator, Vec::new(), self.streams, self.neighbours, 1);
        self.current = self.terrain.springs(evaluator, rng);
        (self.flowed, self.arrival) = (self.terrain.sites(1), self.terrain.sites(1));
        if let Some(best) = &mut self.best {
            (0..self.current.len()).for_each(|stream| best.offer(self.current.at(stream)));
        }
    }

    /// Sets the downhill direction. Returns whether it took trial points.
    fn aim(&mut self, stream: usize, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<bool, Stop> {
        let start = self.current.at(stream);
        let part = self.terrain.leading(stream, start).part;
        if self.terrain.is_smooth(evaluator, start, part)
            && self.terrain.gradient(evaluator, stream, start, part, &mut self.downhill)?
        {
            self.downhill.iter_mut().for_each(|slope| *slope = -*slope);
            return Ok(false);
        }
        self.kernel.shift(evaluator, &mut self.terrain, stream, start, &mut self.downhill, rng)?;
        Ok(true)
    }

    /// Sets the point flowed to, which is the start if no step along the direction gains enough.
    fn search_line(&mut self, stream: usize, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let (start, slope) = (self.current.at(stream), dot(&self.downhill, &self.downhill).sqrt());
        let mut length = self.diagonal * rng.between(0.5, 1.0);
        let attempts = if slope > 0.0 && slope.is_finite() { MOST_HALVINGS } else { 0 };
        for _ in 0..attempts {
            let x = self.flowed.x_mut(0);
            x.copy_from_slice(start.x);
            add_scaled(x, length / slope, &self.downhill);
            evaluator.trial(|evaluator| self.terrain.observe(evaluator, &mut self.flowed, 0))?;
            let (before, after) =
                (self.terrain.level(stream, start), self.terrain.level(stream, self.flowed.at(0)));
            if after < before && after.value <= before.value - SUFFICIENT_DECREASE * length * slope {
                return Ok(());
            }
            length /= 2.0;
        }
        self.flowed.set(0, start);
        Ok(())
    }

    /// Equation 5: adds `rate` times the way from the centre of the worse neighbours to that of the better.
    fn learn(&mut self, stream: usize, rate: f64) {
        let flowed = self.flowed.at(0);
        let level = self.terrain.level(stream, flowed);
        for (better, rate) in [(true, rate), (false, -rate)] {
            let others = self.terrain.neighbours(stream).iter().filter(|&&other| other != stream);
            let group = (others.map(|&other| self.current.at(other)))
                .filter(|&other| (self.terrain.level(stream, other) < level) == better);
            let share = rate / group.clone().count() as f64;
            for other in group {
                let ways = other.x.iter().zip(flowed.x).map(|(other, own)| other - own);
                self.arrival.x_mut(0).iter_mut().zip(ways).for_each(|(value, way)| *value += share * way);
            }
        }
    }

    /// Moves on from the point flowed to, and evaluates the result. Returns whether it was at random.
    fn arrive(&mut self, stream: usize, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<bool, Stop> {
        self.arrival.set(0, self.flowed.at(0));
        let Some(penetration) = &self.penetration else {
            return evaluator.charge_move().map(|()| false);
        };
        let distance = squared_distance(self.flowed.at(0).x, self.current.at(stream).x).sqrt();
        let rate = penetration.redraw_or_rate(self.arrival.x_mut(0), distance, evaluator.space(), rng);
        if let Some(rate) = rate {
            self.learn(stream, rate);
        }
        self.terrain.observe(evaluator, &mut self.arrival, 0).map(|()| rate.is_none())
    }

    fn advance(&mut self, stream: usize, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let mut made = Move { at_random: true, ..Move::default() };
        if self.current.at(stream).has_failed() {
            // There is no slope to follow, so the stream restarts at a random point.
            self.flowed.set(0, self.current.at(stream));
            evaluator.space().sample(self.arrival.x_mut(0), rng);
            self.terrain.observe(evaluator, &mut self.arrival, 0)?;
        } else {
            made.by_trials = self.aim(stream, evaluator, rng)?;
            self.search_line(stream, evaluator, rng)?;
            made.at_random = self.arrive(stream, evaluator, rng)?;
        }
        let (flowed, arrival) = (self.flowed.at(0), self.arrival.at(0));
        let level = |site| self.terrain.level(stream, site);
        let kept = if self.keeps_descent && level(flowed) < level(arrival) { flowed } else { arrival };
        made.improved = level(kept) < level(self.current.at(stream));
        self.trails.record(stream, [self.current.at(stream).x, flowed.x, arrival.x], made);
        if made.improved {
            self.current.set(stream, kept);
        }
        if let Some(best) = &mut self.best {
            best.offer(flowed);
            best.offer(arrival);
        }
        Ok(())
    }
}

impl Algorithm for Descent {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        if self.current.len() == 0 {
            self.spring(evaluator, rng);
            return Ok(());
        }
        (0..self.streams).try_for_each(|stream| self.advance(stream, evaluator, rng))
    }

    fn recommend(&self) -> Population {
        self.best.as_ref().map_or_else(|| self.current.points.elite(), |best| best.members.clone())
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.current.points).filter(|points| !points.is_empty())
    }

    fn draw(&self, sketch: &mut Sketch) {
        self.trails.draw(sketch);
    }

    fn explain(&self, story: &mut Story) {
        story.follows = true;
        let rule =
            "Each stream goes straight downhill, halving a step as long as the box until it gains enough.";
        if self.trails.explain_flow(story, rule) {
            if self.penetration.is_some() {
                self.trails.explain_penetration(
                    story,
                    "seeped towards their better neighbours and away from the worse",
                );
            }
            let moved = self.trails.count(|made| made.improved);
            let sentence =
                format!("{moved} streams ended lower than they began, and moved. The others stay.");
            let sketch = story.phase("Keep what is lower", sentence);
            sketch.add(Plane::Decision, Shape::Points, Role::Focus, "streams", self.current.points.x.rows());
        }
    }
}
