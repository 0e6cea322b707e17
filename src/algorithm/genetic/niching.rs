//! One real-coded genetic algorithm with three ways to keep several optima alive, and with none for comparison.

use crate::algorithm::operator::gaussian::Ranges;
use crate::algorithm::operator::memory::BestSeen;
use crate::algorithm::operator::variation::{
    CROSSOVER_INDEX, CROSSOVER_RATE, MUTATION_INDEX, MUTATION_RATE, Variation,
};
use crate::algorithm::quantity::{Quantities, Quantity};
use crate::algorithm::sketch::{Plane, Shape};
use crate::algorithm::{
    Abilities, Algorithm, AlgorithmEntry, Role, Sketch, Task, check_size, population_size,
};
use crate::catalog::{About, Parameter, Settings};
use crate::error::Result;
use crate::evaluate::{Evaluator, Population, Stop};
use crate::math::{Rng, square};
use crate::problem::Space;

/// Population squared times variables, which is the work of comparing all members once.
const MOST_WORK: u64 = 200_000_000;
/// The most niches that are drawn with their radius.
const MOST_OUTLINES: usize = 16;

const NICHES: Quantity = Quantity::linear(
    "niches",
    "Niches",
    "How many members lead a group of three or more, with no better member within the niche radius.",
);

pub const ENTRY: AlgorithmEntry = AlgorithmEntry {
    about: About {
        id: "niching",
        name: "Niching GA",
        group: super::GROUP,
        idea: "Keeps several optima alive at once: neighbours share their fitness, children compete with the parent that they resemble, or islands evolve apart.",
        citation: "Sharing: Goldberg and Richardson, \"Genetic Algorithms with Sharing for Multimodal Function Optimization\", 1987, here on ranks and with mates from the same niche. Deterministic crowding: Mahfoud, \"Niching Methods for Genetic Algorithms\", 1995",
        parameters: &[
            population_size(2, 100),
            Parameter::choice("method", "Method", &["sharing", "crowding", "islands", "none"]).help(
                "sharing: a member's fitness is divided by the number of its near neighbours. crowding: a child can replace only the parent nearer to it. islands: groups breed apart.",
            ),
            Parameter::real("radius", "Niche radius", 1e-9, 1.0, 0.15)
                .help("Members nearer than this share their fitness. It is the root mean square over the variables, as a share of their ranges."),
            Parameter::integer("islands", "Islands", 1, 1_000, 10).help("How many groups there are. Each has at least two members."),
            Parameter::integer("migration", "Migration interval", 0, 1_000_000, 25)
                .help("After this many generations, each island's best replaces the next island's worst. 0 means never."),
            CROSSOVER_RATE,
            CROSSOVER_INDEX,
            MUTATION_RATE,
            MUTATION_INDEX.default(50.0),
        ],
    },
    abilities: Abilities::SINGLE,
    build: |settings, task| Ok(Box::new(Niching::new(settings, task)?)),
};

#[derive(Clone, Copy, PartialEq)]
enum Method {
    Sharing,
    Crowding,
    /// One island is a plain genetic algorithm.
    Islands,
}

#[derive(Clone)]
struct Niching {
    size: usize,
    method: Method,
    radius: f64,
    islands: usize,
    migration: u64,
    generation: u64,
    variation: Variation,
    ranges: Ranges,
    /// Member `i` lives on island `i % islands`.
    members: Population,
    children: Population,
    /// One for each child. Neighbours in this list are mates.
    parents: Vec<usize>,
    best: BestSeen,
}

impl Niching {
    fn new(settings: &Settings, task: &Task) -> Result<Self> {
        let (size, method) = (settings.count("pop"), settings.text("method"));
        check_size("population squared times variables", &[size, size, task.variables()], MOST_WORK)?;
        Ok(Self {
            size,
            method: match method {
                "sharing" => Method::Sharing,
                "crowding" => Method::Crowding,
                _ => Method::Islands,
            },
            radius: settings.real("radius"),
            islands: if method == "islands" { settings.count("islands").min(size / 2) } else { 1 },
            migration: settings.count("migration") as u64,
            generation: 0,
            variation: Variation::new(settings),
            ranges: Ranges::new(&task.space),
            members: task.empty_population(),
            children: task.empty_population(),
            parents: Vec::new(),
            best: BestSeen::new(task),
        })
    }

    /// In niche radii.
    fn distance(&self, a: &[f64], b: &[f64]) -> f64 {
        (self.ranges.squared_distance(a, b) / self.ranges.free_variables().max(1) as f64).sqrt() / self.radius
    }

    fn between(&self, a: usize, b: usize) -> f64 {
        self.distance(self.members.x.row(a), self.members.x.row(b))
    }

    fn ranking(&self) -> Vec<usize> {
        let mut ranking = Vec::new();
        self.members.rank_by_fitness(&mut ranking);
        ranking
    }

    fn residents(&self, island: usize) -> impl Iterator<Item = usize> + use<> {
        (island..self.members.len()).step_by(self.islands)
    }

    /// Stochastic universal sampling by shared fitness. Then each parent is paired within its niche.
    fn choose_by_sharing(&mut self, rng: &mut Rng) {
        let (ranking, size) = (self.ranking(), self.size);
        let niche_count =
            |member| (0..size).map(|other| (1.0 - self.between(member, other)).max(0.0)).sum::<f64>();
        let shares = ranking
            .iter()
            .enumerate()
            .map(|(rank, &member)| square((size - rank) as f64) / niche_count(member));
        let shares = Vec::from_iter(shares);
        let spacing = shares.iter().sum::<f64>() / size as f64;
        let mut pointer = rng.uniform() * spacing;
        for (&member, share) in ranking.iter().zip(shares) {
            while pointer < share {
                self.parents.push(member);
                pointer += spacing;
            }
            pointer -= share;
        }
        self.parents.resize(size, ranking[0]);
        rng.shuffle(&mut self.parents);
        for first in (0..size - 1).step_by(2) {
            let near =
                (first + 1..size).find(|&other| self.between(self.parents[first], self.parents[other]) < 1.0);
            self.parents.swap(first + 1, near.unwrap_or(first + 1));
        }
    }

    /// Tournaments of two within each island, island by island. An island of odd size gets a spare parent.
    fn choose_on_islands(&mut self, rng: &mut Rng) {
        for island in 0..self.islands {
            let count = self.residents(island).count();
            for _ in 0..count.next_multiple_of(2) {
                let [a, b] = [(); 2].map(|()| island + self.islands * rng.below(count));
                self.parents.push(if self.members.fitness(b) < self.members.fitness(a) { b } else { a });
            }
        }
    }

    fn breed(&mut self, space: &Space, rng: &mut Rng) {
        self.children.gather(&self.members, &self.parents);
        for second in (1..self.parents.len()).step_by(2) {
            let (a, b) = self.children.x.two_rows_mut(second - 1, second);
            self.variation.cross(a, b, space, rng);
        }
        self.children.x.rows_mut().for_each(|child| self.variation.mutate(child, space, rng));
    }

    /// Puts each child in the place of a resident of its parents' island, which drops the spare ones.
    fn settle_on_islands(&mut self) {
        let (mut order, mut first) = (vec![0; self.size], 0);
        for island in 0..self.islands {
            self.residents(island).zip(first..).for_each(|(place, child)| order[place] = child);
            first += self.residents(island).count().next_multiple_of(2);
        }
        self.children = self.children.select(&order);
    }

    fn migrate(&mut self) {
        let order = |a: &usize, b: &usize| self.members.fitness(*a).order(&self.members.fitness(*b));
        let route = |island| {
            self.residents(island)
                .min_by(order)
                .zip(self.residents((island + 1) % self.islands).max_by(order))
        };
        let (routes, before) = (Vec::from_iter((0..self.islands).filter_map(route)), self.members.clone());
        routes.into_iter().for_each(|(best, worst)| self.members.replace(worst, &before, best));
    }

    /// Two children and their parents are matched so that the distances are least. A child wins unless it is worse.
    fn replace_by_crowding(&mut self) {
        for first in (0..self.children.len()).step_by(2) {
            let second = (first + 1).min(self.children.len() - 1);
            let gap = |child: usize, parent: usize| {
                self.distance(self.children.x.row(child), self.members.x.row(self.parents[parent]))
            };
            let is_crossed =
                gap(first, second) + gap(second, first) < gap(first, first) + gap(second, second);
            for (child, parent) in
                [first, second].into_iter().zip(if is_crossed { [second, first] } else { [first, second] })
            {
                if self.children.fitness(child) <= self.members.fitness(self.parents[parent]) {
                    self.members.replace(self.parents[parent], &self.children, child);
                }
            }
        }
    }

    /// The members that [`NICHES`] counts, best first.
    fn niche_leaders(&self) -> Vec<usize> {
        let ranking = self.ranking();
        let leads = |&(rank, &member): &(usize, &usize)| {
            let near = |others: &[usize], count: usize| {
                others.iter().filter(|&&other| self.between(member, other) < 1.0).nth(count - 1).is_some()
            };
            !near(&ranking[..rank], 1) && near(&ranking[rank..], 3)
        };
        ranking.iter().enumerate().filter(leads).map(|(_, &member)| member).collect()
    }
}

impl Algorithm for Niching {
    fn step(&mut self, evaluator: &mut Evaluator, rng: &mut Rng) -> Result<(), Stop> {
        if self.members.is_empty() {
            self.members.push_uniform(self.size, evaluator.space(), rng);
            evaluator.evaluate_all(&mut self.members)?;
            self.best.update(&self.members);
            return Ok(());
        }
        self.parents.clear();
        match self.method {
            Method::Sharing => self.choose_by_sharing(rng),
            Method::Islands => self.choose_on_islands(rng),
            Method::Crowding => {
                self.parents.extend(0..self.size);
                rng.shuffle(&mut self.parents);
            }
        }
        self.breed(evaluator.space(), rng);
        if self.method == Method::Islands {
            self.settle_on_islands();
        }
        evaluator.evaluate_all(&mut self.children)?;
        self.best.update(&self.children);
        match self.method {
            Method::Crowding => self.replace_by_crowding(),
            _ => {
                (0..self.children.len()).for_each(|child| self.members.replace(child, &self.children, child))
            }
        }
        self.generation += 1;
        if self.islands > 1 && self.generation.is_multiple_of(self.migration) {
            self.migrate();
        }
        Ok(())
    }

    fn recommend(&self) -> Population {
        self.best.point()
    }

    fn population(&self) -> Option<&Population> {
        Some(&self.members)
    }

    fn draw(&self, sketch: &mut Sketch) {
        if self.method == Method::Sharing {
            let radius = self.radius * (self.ranges.free_variables() as f64).sqrt();
            for leader in self.niche_leaders().into_iter().take(MOST_OUTLINES) {
                self.ranges.outline(sketch, Role::Model, "Niches", self.members.x.row(leader), radius);
            }
        }
        for island in (0..self.islands).filter(|_| self.islands > 1) {
            let residents = self.residents(island).map(|member| self.members.x.row(member));
            let label = if island == 0 { "Islands, a colour each" } else { "" };
            sketch.add(Plane::Decision, Shape::Points, Role::Group(island), label, residents);
        }
    }

    fn quantities(&self, quantities: &mut Quantities) {
        quantities.add(NICHES, self.niche_leaders().len() as f64);
    }
}
