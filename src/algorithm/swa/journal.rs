//! The journal's water-stream algorithm (its Algorithms 1 and 2), as printed and as we repair it.

use super::archive::Archive;
use super::direct::{DirectSearch, SEARCH};
use super::kernel::{Kernel, REACH, TRIALS};
use super::penetration::{Penetration, RANDOM_SHARE, REDRAW_RATE};
use super::terrain::{Leading, Sites, Terrain};
use super::trails::{Move, Trails, draw_parts};
use super::{GROUP, NEIGHBOURS, STREAMS, sparsity, stream_count};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Role, Sketch, Story, Task, WHOLE_ARCHIVE};
use crate::catalog::{About, Parameter, Settings};
use crate::error::Result;
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::linalg::add_scaled;
use crate::math::{Rng, dot};
use crate::problem::WATER_STREAM_PAPER;
use crate::problem::regression::is_zero;

/// The paper's C, which keeps the divisor of the step above 0 and so stalls it near an optimum.
const PRINTED_DAMPING: f64 = 0.1;
/// A tuned stream whose steps have shrunk below this share starts again with whole ones.
const LEAST_STRIDE: f64 = 1e-6;

const PARAMETERS: &[Parameter] = &[
    STREAMS,
    Parameter::switch("split", "Use the problem's parts", true).help(
        "Search on the parts that the problem splits its objectives into, if it does. Off searches on the objectives themselves.",
    ),
    NEIGHBOURS,
    RANDOM_SHARE,
    REDRAW_RATE,
    Parameter::real("epsilon", "Step fraction", 0.0, 1.0, 1.0).help(
        "A step aims to bring the largest weighted part down to 1 - epsilon times the second largest. The paper gives no value.",
    ),
    Parameter::switch("gradients", "Use gradients", true)
        .help("Off estimates every slope from trial points, as if nothing were differentiable."),
    TRIALS,
    REACH,
    WHOLE_ARCHIVE,
    Parameter::switch("lowest", "Recommend the lowest locations", false)
        .help("With several objectives, recommend each stream's lowest location, not the external population."),
    Parameter::choice("weights", "Form of the weights", &["linear", "reciprocal"])
        .help("linear: a stream's weights sum to 1. reciprocal: the inverse of each of those. The paper does not say."),
    Parameter::real("scale", "Scale of the weights", 1e-6, 1e12, 1.0)
        .help("Multiplies every weight. The larger it is, the less the constant 0.1 of equation 12 damps the step."),
    SEARCH,
];

pub const PRINTED: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "swa",
        name: "SWA",
        group: GROUP,
        idea: "Each stream flows down the largest of its weighted parts of the objective, then seeps towards a neighbour's lowest location. It is given the problem's parts and gradients where there are any.",
        citation: WATER_STREAM_PAPER,
        parameters: PARAMETERS,
    },
    abilities: Abilities::BOTH.gradients().parts("split"),
    build: |settings, task| Ok(Box::new(Journal::new(false, settings, task)?)),
};

pub const TUNED: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "swa-tuned",
        name: "SWA, tuned (ours)",
        group: GROUP,
        idea: "SWA with three repairs: each stream starts from its lowest location, its step is not damped, and the step shrinks after a failure. On sparse regression it also scales the parts and keeps zeros. It is given the problem's parts and gradients where there are any.",
        citation: "Our repair of the algorithm in Cheung, Gu, Liu, Tan and Huang, \"Objective-Domain Dual Decomposition\", 2020; not the authors' method",
        parameters: PARAMETERS,
    },
    abilities: Abilities::BOTH.gradients().parts("split"),
    build: |settings, task| Ok(Box::new(Journal::new(true, settings, task)?)),
};

#[derive(Clone)]
struct Journal {
    tuned: bool,
    streams: usize,
    neighbours: usize,
    epsilon: f64,
    uses_split: bool,
    uses_gradients: bool,
    recommends_lowest: bool,
    keeps_zeros: bool,
    terrain: Terrain,
    weight_scale: f64,
    inverts_weights: bool,
    kernel: Kernel,
    /// Takes the place of the kernel estimate.
    direct: Option<DirectSearch>,
    penetration: Penetration,
    current: Sites,
    lowest: Sites,
    /// The share of a whole step that each stream takes.
    strides: Vec<f64>,
    archive: Archive,
    trails: Trails,
    /// The moving stream's start, its displacement, the point it flowed to and the one it penetrated to.
    start: Sites,
    displacement: Vec<f64>,
    flowed: Vec<f64>,
    arrival: Sites,
}

impl Journal {
    fn new(tuned: bool, settings: &Settings, task: &Task) -> Result<Self> {
        let streams = stream_count(settings, task)?;
        Ok(Self {
            tuned,
            streams,
            neighbours: settings.count(NEIGHBOURS.key),
            epsilon: settings.real("epsilon"),
            uses_split: settings.switch("split"),
            uses_gradients: settings.switch("gradients"),
            recommends_lowest: settings.switch("lowest") && task.objectives > 1,
            keeps_zeros: false,
            terrain: Terrain::empty(),
            weight_scale: settings.real("scale"),
            inverts_weights: settings.text("weights") == "reciprocal",
            kernel: Kernel::new(settings),
            direct: DirectSearch::new(settings),
            penetration: Penetration::new(settings),
            current: Sites::empty(),
            lowest: Sites::empty(),
            strides: vec![1.0; streams],
            archive: Archive::new(task, streams, settings.switch(WHOLE_ARCHIVE.key)),
            trails: Trails::new(streams, task.variables()),
            start: Sites::empty(),
            displacement: vec![0.0; task.variables()],
            flowed: vec![0.0; task.variables()],
            arrival: Sites::empty(),
        })
    }

    fn spring(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        let split = if self.uses_split { evaluator.parts() } else { Vec::new() };
        self.terrain = Terrain::new(evaluator, split, self.streams, self.neighbours, 0);
        self.terrain
            .reweigh(|weight| self.weight_scale * if self.inverts_weights { weight.recip() } else { weight });
        self.current = self.terrain.springs(evaluator, rng);
        self.lowest = self.current.clone();
        (self.start, self.arrival) = (self.terrain.sites(1), self.terrain.sites(1));
        (0..self.current.len()).for_each(|stream| self.archive.offer(self.current.at(stream)));
        if let Some((data, _)) = evaluator.regression().filter(|_| self.tuned && self.uses_split) {
            self.keeps_zeros = true;
            sparsity::rescale(&mut self.terrain, evaluator, &data)?;
        }
        Ok(())
    }

    /// Sets the displacement and the point flowed to. Returns whether it took trial points.
    fn flow(&mut self, stream: usize, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<bool, Stop> {
        let (start, displacement) = (self.start.at(0), &mut self.displacement);
        let Leading { part, largest, second } = self.terrain.leading(stream, start);
        let by_gradient = self.uses_gradients
            && (self.keeps_zeros || self.terrain.is_smooth(evaluator, start, part))
            && self.terrain.gradient(evaluator, stream, start, part, displacement)?;
        let mut factor = self.strides[stream];
        if by_gradient {
            if self.keeps_zeros {
                sparsity::spare_zeros(displacement, start.x, part, rng);
            }
            let damping = if self.tuned { 0.0 } else { PRINTED_DAMPING };
            factor *= -step_length(displacement, largest - (1.0 - self.epsilon) * second, damping);
        } else if let Some(direct) = &self.direct {
            direct.shift(evaluator, &mut self.terrain, stream, start, displacement)?;
        } else {
            self.kernel.shift(evaluator, &mut self.terrain, stream, start, displacement, rng)?;
        }
        // A divisor of 0, or an overflow, leaves the stream where it is.
        for value in displacement.iter_mut() {
            *value = Some(*value * factor).filter(|moved| moved.is_finite()).unwrap_or(0.0);
        }
        self.flowed.copy_from_slice(start.x);
        add_scaled(&mut self.flowed, 1.0, displacement);
        if self.keeps_zeros {
            sparsity::stop_at_zero(&mut self.flowed, start.x, part);
        }
        evaluator.space().snap(&mut self.flowed);
        Ok(!by_gradient)
    }

    /// Sets the point penetrated to. Returns whether it was at random.
    fn penetrate(&mut self, stream: usize, evaluator: &Evaluator, rng: &mut Rng) -> bool {
        let (x, distance) = (self.arrival.x_mut(0), dot(&self.displacement, &self.displacement).sqrt());
        x.copy_from_slice(&self.flowed);
        let Some(rate) = self.penetration.redraw_or_rate(x, distance, evaluator.space(), rng) else {
            return true;
        };
        let neighbours = self.terrain.neighbours(stream);
        for (value, target) in x.iter_mut().zip(self.lowest.at(neighbours[rng.below(neighbours.len())]).x) {
            if !(self.keeps_zeros && is_zero(*value)) {
                *value += rate * (target - *value);
            }
        }
        false
    }

    fn advance(&mut self, stream: usize, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        self.start.set(0, if self.tuned { &self.lowest } else { &self.current }.at(stream));
        let mut made = Move { at_random: true, ..Move::default() };
        if self.start.at(0).has_failed() {
            // There is no slope to follow, so the stream restarts at a random point.
            self.flowed.copy_from_slice(self.start.at(0).x);
            evaluator.space().sample(self.arrival.x_mut(0), rng);
        } else {
            made.by_trials = self.flow(stream, evaluator, rng)?;
            made.at_random = self.penetrate(stream, evaluator, rng);
        }
        self.terrain.observe(evaluator, &mut self.arrival, 0)?;
        let arrival = self.arrival.at(0);
        self.current.set(stream, arrival);
        self.archive.offer(arrival);
        for &neighbour in self.terrain.neighbours(stream) {
            if self.terrain.level(neighbour, arrival)
                < self.terrain.level(neighbour, self.lowest.at(neighbour))
            {
                self.lowest.set(neighbour, arrival);
                made.improved |= neighbour == stream;
            }
        }
        if self.tuned && !made.at_random {
            let stride = self.strides[stream] * if made.improved { 2.0 } else { 0.5 };
            self.strides[stream] = if (LEAST_STRIDE..1.0).contains(&stride) { stride } else { 1.0 };
        }
        self.trails.record(stream, [self.start.at(0).x, &self.flowed, arrival.x], made);
        Ok(())
    }

    fn draw_lowest(&self, sketch: &mut Sketch) {
        draw_parts(sketch, &self.terrain, &self.current, Role::Plain, "streams");
        draw_parts(sketch, &self.terrain, &self.lowest, Role::Focus, "lowest locations");
    }
}

/// Equation 12: how far along the gradient a linear function would have to go to fall by `drop`.
fn step_length(gradient: &[f64], drop: f64, damping: f64) -> f64 {
    drop / (dot(gradient, gradient) + damping)
}

impl Algorithm for Journal {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        if self.current.len() == 0 {
            return self.spring(evaluator, rng);
        }
        let advanced = (0..self.streams).try_for_each(|stream| self.advance(stream, evaluator, rng));
        self.archive.trim();
        advanced
    }

    fn recommend(&self) -> Population {
        if self.recommends_lowest { &self.lowest.points } else { &self.archive.members }.clone()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.current.points).filter(|points| !points.is_empty())
    }

    fn draw(&self, sketch: &mut Sketch) {
        self.trails.draw(sketch);
        self.draw_lowest(sketch);
    }

    fn explain(&self, story: &mut Story) {
        story.follows = true;
        let from = if self.tuned { "its lowest location" } else { "where it was" };
        let names: Vec<&str> = self.terrain.split.iter().map(|part| part.name.as_str()).collect();
        let rule = if names.is_empty() {
            format!("Each stream flows from {from} down its largest weighted objective; no parts are in use.")
        } else {
            format!("Each stream flows from {from} down its largest weighted part ({}).", names.join(", "))
        };
        if self.trails.explain_flow(story, &rule) {
            self.trails.explain_penetration(story, "seeped towards the lowest location of a neighbour");
            let sentence = format!(
                "A new point replaces the lowest location of every neighbour for which it lies lower. {} streams lowered their own.",
                self.trails.count(|made| made.improved)
            );
            let sketch = story.phase("Keep the lowest", sentence);
            sketch.add(Plane::Decision, Shape::Points, Role::Plain, "streams", self.current.points.x.rows());
            sketch.add(
                Plane::Decision,
                Shape::Points,
                Role::Focus,
                "lowest locations",
                self.lowest.points.x.rows(),
            );
            self.draw_lowest(sketch);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::catalog::{Entry, Spec};
    use crate::evaluate::CostRule;
    use crate::testing::{assert_close, evaluator, instance, seeded};

    /// The middle one of three streams on SF1, after flowing from (1, 2), and whether it took trial points.
    fn flowed(options: &str) -> (Journal, bool) {
        let definition = instance("sf1,n:2").definition;
        let spec = Spec::parse(&format!("swa,pop:3{options}")).unwrap();
        let settings = PRINTED.settings(&spec, definition.sizes()).unwrap();
        let mut swa = Journal::new(false, &settings, &Task::new(&definition, 1)).unwrap();
        let (mut evaluator, mut rng) =
            (evaluator("sf1,n:2", "0", CostRule::Calls), seeded(1).next().unwrap());
        swa.spring(&mut evaluator, &mut rng).unwrap();
        swa.start.x_mut(0).copy_from_slice(&[1.0, 2.0]);
        swa.terrain.observe(&mut evaluator, &mut swa.start, 0).unwrap();
        let by_trials = swa.flow(1, &mut evaluator, &mut rng).unwrap();
        (swa, by_trials)
    }

    #[test]
    fn the_printed_step_follows_equation_12_at_any_weight() {
        for (options, weight) in [("", 0.5), (",scale:100", 50.0), (",weights:reciprocal", 2.0)] {
            let (swa, by_trials) = flowed(options);
            // The leading part is 5, and its gradient (2, 4).
            let length = 5.0 * weight / (20.0 * weight * weight + 0.1);
            assert!(!by_trials);
            assert_close(swa.displacement[0], -length * 2.0 * weight, 1e-12, options);
            assert_close(swa.displacement[1], -length * 4.0 * weight, 1e-12, options);
        }
    }
}
