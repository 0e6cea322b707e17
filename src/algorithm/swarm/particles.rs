//! What the particle swarms share: positions, velocities and each particle's best point.

use crate::algorithm::operator::gaussian::Ranges;
use crate::algorithm::quantity::{self, Quantities};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Role, Sketch, Task};
use crate::catalog::{Parameter, Settings};
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::{Matrix, Rng};

pub const SPEED_LIMIT: Parameter = Parameter::real("speed", "Speed limit", 0.0, 1.0, 0.2)
    .help("The longest move along a variable in one step, as a share of its range.");

#[derive(Clone)]
pub struct Swarm {
    size: usize,
    ranges: Ranges,
    pub particles: Population,
    pub velocities: Matrix,
    pub bests: Population,
    /// For each variable.
    pub speed_limits: Vec<f64>,
}

impl Swarm {
    pub fn new(settings: &Settings, task: &Task) -> Self {
        let limit = settings.real(SPEED_LIMIT.key);
        Self {
            size: settings.count("pop"),
            ranges: Ranges::new(&task.space),
            particles: task.empty_population(),
            velocities: Matrix::new(task.variables()),
            bests: task.empty_population(),
            speed_limits: task.space.variables().iter().map(|variable| limit * variable.width()).collect(),
        }
    }

    pub fn start(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        self.particles.push_uniform(self.size, evaluator.space(), rng);
        evaluator.evaluate_all(&mut self.particles)?;
        self.bests.extend(&self.particles);
        for _ in 0..self.particles.len() {
            for (speed, &limit) in self.velocities.push_filled(0.0).iter_mut().zip(&self.speed_limits) {
                *speed = rng.between(-limit, limit);
            }
        }
        Ok(())
    }

    /// Limits a particle's velocity and moves it by that.
    pub fn fly(&mut self, particle: usize) {
        let motion = self.particles.x.row_mut(particle).iter_mut().zip(self.velocities.row_mut(particle));
        for ((x, speed), &limit) in motion.zip(&self.speed_limits) {
            // `clamp` checks its limits, which would keep the loop from being vectorised.
            let raised = if *speed < -limit { -limit } else { *speed };
            *speed = if raised > limit { limit } else { raised };
            *x += *speed;
        }
    }

    /// Returns whether the particle has improved on its best.
    pub fn remember(&mut self, particle: usize) -> bool {
        let improved = self.particles.fitness(particle) < self.bests.fitness(particle);
        if improved {
            self.bests.replace(particle, &self.particles, particle);
        }
        improved
    }

    pub fn report_speed(&self, quantities: &mut Quantities) {
        let speeds = self.velocities.rows().map(|velocity| self.ranges.typical_share(velocity));
        quantities.add(quantity::STEP_SIZE, quantity::average(speeds));
    }

    pub fn draw(&self, sketch: &mut Sketch) {
        sketch.add(Plane::Decision, Shape::Points, Role::Faint, "Personal bests", self.bests.x.rows());
        let arrows = self.particles.x.rows().zip(self.velocities.rows()).flat_map(|(x, velocity)| {
            [x.to_vec(), x.iter().zip(velocity).map(|(x, speed)| x + speed).collect()]
        });
        sketch.add(Plane::Decision, Shape::Arrows, Role::Plain, "Velocities", arrows);
    }
}
