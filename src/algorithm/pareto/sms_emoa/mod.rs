//! SMS-EMOA: one child at a time joins the population, and the member of the last front that adds the least
//! hypervolume leaves.

mod exact;
mod ranks;
mod rays;

use exact::Contributions;
use ranks::{Ranks, Standing, standing_of_last};
use rays::Rays;

use super::generational::mutate_until_new;
use super::{GROUP, growing_population};
use crate::algorithm::operator::variation::{
    CROSSOVER_INDEX, CROSSOVER_RATE, MUTATION_INDEX, MUTATION_RATE, Variation,
};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{Abilities, Algorithm, AlgorithmEntry, Role, Sketch};
use crate::catalog::{About, Parameter};
use crate::evaluate::sorting::dominates;
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::lattice::finest_divisions;
use crate::math::order::argmin;
use crate::math::{Matrix, Rng};
use crate::problem::Space;

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "sms-emoa",
        name: "SMS-EMOA",
        group: GROUP,
        idea: "Adds one child at a time, and drops the point of the worst front that adds the least hypervolume. From four objectives on, those volumes are estimated.",
        citation: "Beume, Naujoks and Emmerich, \"SMS-EMOA: Multiobjective Selection Based on Dominated Hypervolume\", 2007. The estimate follows Shang, Ishibuchi and Ni, \"R2-Based Hypervolume Contribution Approximation\", 2020",
        parameters: &[
            growing_population(1_000.0),
            Parameter::real("offset", "Reference offset", 0.001, 1000.0, 1.0)
                .rule("1, or from four objectives the spacing of a lattice of pop points", |settings, sizes| {
                    match sizes.objectives {
                        ..=MOST_EXACT => 1.0,
                        objectives => 1.0 / finest_divisions(objectives, settings.count("pop")) as f64,
                    }
                })
                .help("How far the reference point lies past the worst values, as a share of their ranges. A large one favours the front's edges. Two objectives need none."),
            CROSSOVER_RATE,
            CROSSOVER_INDEX,
            MUTATION_RATE,
            MUTATION_INDEX,
        ],
    },
    abilities: Abilities::MULTI.discrete(),
    build: |settings, task| {
        Ok(Box::new(SmsEmoa {
            size: settings.count("pop"),
            offset: settings.real("offset"),
            variation: Variation::new(settings),
            members: task.empty_population(),
            pair: Matrix::new(task.variables()),
            ranks: Ranks::default(),
            order: Vec::new(),
            front: Vec::new(),
            contributions: Contributions::default(),
            is_one_front: false,
            rays: Rays::default(),
            rays_are_current: false,
        }))
    },
};

/// With more objectives, exact contributions would take minutes a run.
const MOST_EXACT: usize = 3;

#[derive(Clone)]
struct SmsEmoa {
    size: usize,
    offset: f64,
    variation: Variation,
    /// While a child is judged, it is the last of them.
    members: Population,
    /// Room for crossing two parents.
    pair: Matrix,
    ranks: Ranks,
    /// Whether all members are known to be feasible and non-dominated, as they are for most of a run.
    is_one_front: bool,
    /// The members by rising last objective.
    order: Vec<usize>,
    front: Vec<usize>,
    contributions: Contributions,
    rays: Rays,
    rays_are_current: bool,
}

impl SmsEmoa {
    /// Inserts the next member into `order`.
    fn insert_in_order(&mut self) {
        let (newest, f) = (self.order.len(), &self.members.f);
        let last = |member: usize| f.row(member)[f.columns() - 1];
        self.order.insert(self.order.partition_point(|&member| last(member) <= last(newest)), newest);
    }

    /// Crosses two random members, and adds one of their children.
    fn breed(&mut self, space: &Space, rng: &mut Rng) {
        let first = rng.below(self.size);
        let parents = [first, rng.below_except(self.size, first)].map(|member| self.members.x.row(member));
        self.pair.clear();
        parents.iter().for_each(|parent| self.pair.push(parent));
        let (child, twin) = self.pair.two_rows_mut(0, 1);
        self.variation.cross(child, twin, space, rng);
        mutate_until_new(&self.variation, child, parents, space, rng);
        self.members.push_unevaluated(child);
    }

    /// Removes the child, or a member in its favour.
    fn judge_child(&mut self, rng: &mut Rng) {
        let child = self.size;
        let standing = match self.members.violation[child] {
            _ if !self.is_one_front => Standing::Unknown,
            0.0 => standing_of_last(&self.members.f),
            _ => Standing::Dominated,
        };
        match standing {
            Standing::Dominated => return self.members.truncate(child),
            Standing::Incomparable => self.ranks.ranks.push(0),
            Standing::Unknown => self.ranks.add(&self.members),
        }
        self.insert_in_order();
        let loser = self.choose_loser(standing == Standing::Incomparable, rng);
        self.remove(loser);
        if standing == Standing::Unknown {
            let mut members = self.ranks.ranks.iter().zip(&self.members.violation);
            self.is_one_front = members.all(|(&rank, &violation)| rank == 0 && violation == 0.0);
        }
    }

    fn choose_loser(&mut self, all_non_dominated: bool, rng: &mut Rng) -> usize {
        let Population { f, violation, .. } = &self.members;
        if all_non_dominated {
            self.front.clone_from(&self.order);
        } else if violation.iter().any(|&violation| violation > 0.0) {
            self.rays_are_current = false;
            return argmin(violation.iter().map(|violation| -violation));
        } else {
            self.ranks.last_front(&self.order, &mut self.front);
        }
        if f.columns() > MOST_EXACT {
            return self.estimate_loser(rng);
        }
        self.front[argmin(self.contributions.of(f, &self.front, self.offset).iter().copied())]
    }

    /// Rays serve a population that is one front. Otherwise the loser is the member of the last front that the
    /// most others dominate, which is the paper's cheaper variant.
    fn estimate_loser(&mut self, rng: &mut Rng) -> usize {
        let (f, child) = (&self.members.f, self.size);
        let dominators = |&member: &usize| f.rows().filter(|other| dominates(other, f.row(member))).count();
        let dominated = match self.front[..] {
            [only] => Some(only),
            _ if self.front.len() <= self.size => self.front.iter().copied().max_by_key(dominators),
            _ => None,
        };
        if let Some(loser) = dominated.filter(|&loser| loser == child || !self.rays_are_current) {
            return loser;
        }
        if !self.rays_are_current {
            self.rays.reset(f, self.size, self.offset, rng);
            self.rays_are_current = true;
        }
        let least = self.rays.offer(f.row(child));
        let loser = dominated.unwrap_or(least);
        if loser != child {
            self.rays.replace(loser);
        }
        loser
    }

    /// The child takes the loser's place. A loser dominates no feasible member, so no rank changes.
    fn remove(&mut self, loser: usize) {
        let child = self.size;
        self.order.remove(self.order.iter().position(|&member| member == loser).unwrap_or_default());
        self.ranks.ranks.swap_remove(loser);
        if loser != child {
            self.order.iter_mut().for_each(|member| *member = if *member == child { loser } else { *member });
            for matrix in [&mut self.members.x, &mut self.members.f] {
                let (place, row) = matrix.two_rows_mut(loser, child);
                place.copy_from_slice(row);
            }
            self.members.violation.swap(loser, child);
        }
        self.members.truncate(child);
    }

    /// The feasible non-dominated members, by rising last objective, and what each contributes.
    fn first_front(&self) -> (Vec<usize>, Vec<f64>) {
        let Population { f, violation, .. } = &self.members;
        let mut front = self.order.clone();
        front.retain(|&member| violation[member] == 0.0 && self.ranks.ranks[member] == 0);
        let volumes = if f.columns() <= MOST_EXACT {
            Contributions::default().of(f, &front, self.offset).to_vec()
        } else {
            front
                .iter()
                .map(|&member| if self.rays_are_current { self.rays.contribution(member) } else { 0.0 })
                .collect()
        };
        (front, volumes)
    }
}

impl Algorithm for SmsEmoa {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        if self.members.is_empty() {
            self.members.push_uniform(self.size, evaluator.space(), rng);
            evaluator.evaluate_all(&mut self.members)?;
            for _ in 0..self.members.len() {
                self.ranks.add(&self.members);
                self.insert_in_order();
            }
            return Ok(());
        }
        self.rays_are_current = self.rays_are_current && self.rays.still_fit(&self.members.f);
        for _ in 0..self.size {
            self.breed(evaluator.space(), rng);
            evaluator.evaluate_from(&mut self.members, self.size)?;
            self.judge_child(rng);
        }
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.members.elite()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.members)
    }

    /// With two objectives the rectangle that each point alone dominates; with more, a ring of that size.
    fn draw(&self, sketch: &mut Sketch) {
        const LABEL: &str = "Hypervolume contribution";
        let (f, (front, volumes)) = (&self.members.f, self.first_front());
        if f.columns() == 2 {
            let outlines = front.windows(3).flat_map(|three| {
                let ([left, bottom], right, top) =
                    ([0, 1].map(|axis| f.row(three[1])[axis]), f.row(three[0])[0], f.row(three[2])[1]);
                [[left, bottom], [right, bottom], [right, top], [left, top], [left, bottom], [f64::NAN; 2]]
            });
            sketch.add(Plane::Objective, Shape::Path, Role::Model, LABEL, outlines);
        } else {
            let largest = volumes.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
            let rows = front.iter().map(|&member| f.row(member));
            sketch.add(Plane::Objective, Shape::Points, Role::Model, LABEL, rows).sizes =
                volumes.iter().map(|volume| volume / largest).collect();
        }
    }
}
