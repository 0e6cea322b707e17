//! Particle swarm optimisation with an inertia weight, in which every particle follows the swarm's best.

mod story;

use super::GROUP;
use super::particles::{SPEED_LIMIT, Swarm};
use crate::algorithm::quantity::{self, Quantities};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Sketch, Story, population_size};
use crate::catalog::{About, Parameter};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::{Matrix, Rng};
use crate::problem::Space;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "pso",
        name: "Particle swarm",
        group: GROUP,
        idea: "Particles fly with momentum, each pulled towards the best point it has seen and the best that the swarm has seen.",
        citation: "Kennedy and Eberhart, \"Particle Swarm Optimization\", 1995, with the constants of Clerc and Kennedy, 2002",
        parameters: &[
            population_size(1, 40).help("The number of particles."),
            Parameter::real("inertia", "Inertia", 0.0, 1.5, 0.7298)
                .help("The share of its velocity that a particle keeps."),
            Parameter::real("cognitive", "Own pull", 0.0, 4.0, 1.49618)
                .help("The strength of the pull towards the particle's own best point."),
            Parameter::real("social", "Swarm's pull", 0.0, 4.0, 1.49618)
                .help("The strength of the pull towards the swarm's best point."),
            SPEED_LIMIT,
        ],
    },
    abilities: Abilities::SINGLE,
    build: |settings, task| {
        Ok(Box::new(Pso {
            inertia: settings.real("inertia"),
            cognitive: settings.real("cognitive"),
            social: settings.real("social"),
            swarm: Swarm::new(settings, task),
            departures: Matrix::new(task.variables()),
            draws: vec![[0.0; 2]; task.variables()],
            followed: None,
            improvements: 0,
        }))
    },
};

#[derive(Clone)]
struct Pso {
    inertia: f64,
    cognitive: f64,
    social: f64,
    swarm: Swarm,
    /// Where the particles were before the last flight.
    departures: Matrix,
    /// For each variable, the random shares of the two pulls.
    draws: Vec<[f64; 2]>,
    followed: Option<story::Followed>,
    /// How many particles found a new best in the last flight.
    improvements: usize,
}

impl Pso {
    fn accelerate(&mut self, particle: usize, leader: usize, rng: &mut Rng) {
        let Swarm { particles, velocities, bests, .. } = &mut self.swarm;
        rng.fill_uniform(self.draws.as_flattened_mut());
        let (inertia, cognitive, social) = (self.inertia, self.cognitive, self.social);
        let targets = bests.x.row(particle).iter().zip(bests.x.row(leader));
        let motion = velocities.row_mut(particle).iter_mut().zip(particles.x.row(particle));
        for (((speed, x), (own, leading)), draws) in motion.zip(targets).zip(&self.draws) {
            *speed = inertia * *speed + cognitive * draws[0] * (own - x) + social * draws[1] * (leading - x);
        }
    }

    /// A particle that passes a bound bounces back at half its speed. Stopping it there would let a
    /// whole swarm stick to the bound for good.
    fn bounce(&mut self, particle: usize, space: &Space) {
        let motion = self.swarm.particles.x.row(particle).iter().zip(self.swarm.velocities.row_mut(particle));
        for ((x, speed), (lo, hi)) in motion.zip(space.lower().iter().zip(space.upper())) {
            *speed *= if (x < lo) | (x > hi) { -0.5 } else { 1.0 };
        }
    }
}

impl Algorithm for Pso {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let Some(leader) = self.swarm.bests.best() else { return self.swarm.start(evaluator, rng) };
        let followed = self.particle_to_follow(leader);
        self.departures.clear();
        self.departures.append(&self.swarm.particles.x);
        for particle in 0..self.swarm.particles.len() {
            if particle == followed {
                self.follow(particle, leader, rng.clone());
            }
            self.accelerate(particle, leader, rng);
            self.swarm.fly(particle);
            if evaluator.space().is_bounded() {
                self.bounce(particle, evaluator.space());
            }
        }
        evaluator.evaluate_all(&mut self.swarm.particles)?;
        self.improvements =
            (0..self.swarm.particles.len()).filter(|&particle| self.swarm.remember(particle)).count();
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.swarm.bests.elite()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.swarm.particles)
    }

    fn draw(&self, sketch: &mut Sketch) {
        self.swarm.draw(sketch);
    }

    fn explain(&self, story: &mut Story) {
        story.follows = true;
        self.followed.iter().for_each(|followed| self.tell_last_flight(followed, story));
    }

    fn quantities(&self, quantities: &mut Quantities) {
        self.swarm.report_speed(quantities);
        quantities.add(quantity::SUCCESS_RATE, self.improvements as f64 / self.departures.len() as f64);
        quantities.add(quantity::INERTIA, self.inertia);
    }
}
