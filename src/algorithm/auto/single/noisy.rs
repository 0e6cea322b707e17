//! The plan for one noisy objective. No single reading is believed: searches end in candidates, which are compared by
//! the means of fresh readings, and the winner is refined on a fitted surface.

use super::anneal::Anneal;
use super::strategy::{self, Gaussian, Strategy, largest_size, usual_size};
use super::surface::{self, Surface};
use super::{Starts, first_strategy, strategy_without_model};
use crate::algorithm::Sketch;
use crate::algorithm::auto::axes::{Axes, random_point};
use crate::algorithm::auto::ledger::{Bench, moments};
use crate::evaluate::{Population, Stop};
use crate::math::square;

/// The noise is read again after this many other readings.
const READINGS_PER_CHECK: usize = 16;
const MOST_READINGS: u64 = 400;
/// When the children's variance falls below these multiples of the noise's, the population grows, and then the step.
const DROWNED: f64 = 2.5;
const SUNK: f64 = 1.5;
/// The population grows only while so many generations are left.
const FEWEST_GENERATIONS: u64 = 12;
/// Of the budget, where a surface follows.
const SEARCH_SHARE: f64 = 0.6;

/// A start of CMA-ES that grows its population while noise hides the differences between its children.
#[derive(Clone)]
struct Search {
    strategy: Strategy,
    values: Vec<f64>,
    /// The running variance of repeated readings.
    noise: f64,
    checks: f64,
}

impl Search {
    /// Returns whether it goes on, and makes `current` its best guess.
    fn step(&mut self, left: u64, current: &mut Population, bench: &mut Bench) -> Result<bool, Stop> {
        let is_sound = self.strategy.generation(bench)?;
        self.values
            .extend(self.strategy.latest.iter().map(|each| each.value).filter(|value| value.is_finite()));
        let children = bench.ledger.latest.clone();
        if self.values.len() < READINGS_PER_CHECK {
            return Ok(is_sound && !self.strategy.is_over(self.strategy.best));
        }
        let Gaussian { axes, mean, .. } = &self.strategy.gaussian;
        let pair = bench.read(vec![axes.point(mean); 2])?;
        let child = children.elite();
        *current = if pair.violation[0] <= child.violation[0] { pair.select(&[0]) } else { child };
        bench.ledger.latest = children;
        let noise = 0.5 * square(pair.fitness(0).value - pair.fitness(1).value);
        if noise.is_finite() {
            self.checks += 1.0;
            self.noise += (noise - self.noise) / self.checks.min(12.0);
        }
        let spread = moments(&self.values).1;
        self.values.clear();
        if spread < DROWNED * self.noise {
            let largest = (left / FEWEST_GENERATIONS).min(largest_size(mean.len()) as u64) as usize;
            let size = self.strategy.size;
            self.strategy.resize((size + size.div_ceil(8)).min(largest).max(size));
            if spread < SUNK * self.noise {
                self.strategy.gaussian.shape.step_size *= 1.1;
            }
        }
        Ok(is_sound && !self.strategy.is_over(self.strategy.best))
    }
}

#[derive(Clone)]
enum Method {
    Search(Box<Search>),
    Anneal(Box<Anneal>),
    Surface(Box<Surface>),
}

#[derive(Clone)]
pub struct Noisy {
    starts: Starts,
    method: Option<Method>,
    searches: u32,
    /// In evaluations spent.
    stage_end: u64,
    /// The best candidate with its mean, and the Gaussian that found it.
    champion: Population,
    gaussian: Option<Gaussian>,
    /// The recommendation.
    current: Population,
    is_refined: bool,
}

impl Noisy {
    pub fn new(bench: &Bench, sample: &Population) -> Self {
        Self {
            starts: Starts::new(bench, sample),
            method: None,
            searches: 0,
            stage_end: 0,
            champion: bench.ledger.task.empty_population(),
            gaussian: None,
            current: bench.ledger.best.clone(),
            is_refined: false,
        }
    }

    pub fn step(&mut self, bench: &mut Bench) -> Result<(), Stop> {
        let mut method = self.method.take().unwrap_or_else(|| self.begin(bench));
        let (left, mut guess) = (self.stage_end.saturating_sub(bench.spent()), self.current.clone());
        let goes_on = match &mut method {
            Method::Search(search) => {
                let goes_on = search.step(left, &mut guess, bench)?;
                self.starts.note(&mut search.strategy);
                goes_on
            }
            Method::Anneal(anneal) => {
                let goes_on = anneal.step(bench)?;
                guess.clear();
                guess.push(&anneal.point, &[anneal.fitness.value], anneal.fitness.violation);
                goes_on
            }
            Method::Surface(surface) => {
                let goes_on = surface.step(bench)?;
                guess.clear();
                guess.push_unevaluated(&surface.point());
                goes_on
            }
        };
        if self.champion.is_empty() || matches!(method, Method::Surface(_)) {
            self.current.clone_from(&guess);
        }
        if goes_on && bench.spent() < self.stage_end {
            self.method = Some(method);
            return Ok(());
        }
        self.judge(method, guess, bench)
    }

    /// How many times a candidate is read.
    fn readings(bench: &Bench) -> u64 {
        (bench.ledger.task.budget / 150).clamp(2, MOST_READINGS)
    }

    fn begin(&mut self, bench: &mut Bench) -> Method {
        let (budget, spent, start) =
            (bench.ledger.task.budget, bench.spent(), self.current.x.row(0).to_vec());
        let ordered = Axes::ordered(bench.space(), &start, false).len();
        let reals = Axes::real(bench.space(), &start, false).len();
        let movable = bench.space().variables().iter().filter(|variable| variable.width() > 0.0).count();
        let refines = reals == movable
            && reals <= surface::MOST_VARIABLES
            && budget >= 50 * surface::terms(reals) as u64
            && !bench.ledger.task.constrained
            && !self.is_refined;
        let last = budget.saturating_sub(Self::readings(bench) + 50);
        let searches_end = if refines { (SEARCH_SHARE * budget as f64) as u64 } else { last };
        let left = searches_end.saturating_sub(spent);
        if let Some(gaussian) = self.gaussian.as_ref().filter(|_| refines && left < budget / 10) {
            (self.stage_end, self.is_refined) = (last, true);
            let (offset, length) = (self.champion.fitness(0).value, last.saturating_sub(spent).max(1));
            return Method::Surface(Box::new(Surface::new(gaussian, offset, spent, length)));
        }
        self.searches += 1;
        let adapts = (1..=strategy::MOST_VARIABLES).contains(&ordered);
        if !adapts || ordered < movable && self.searches % 2 == 1 {
            let length = if left < 400 * movable as u64 { left } else { left / 3 }.max(budget / 10).max(1);
            self.stage_end = spent + length;
            let samples = (length / (100 * movable as u64)).clamp(1, 64) as usize;
            return Method::Anneal(Box::new(Anneal::new(bench, start, 0.1, length, Some(samples))));
        }
        let is_roomy = left > 400 * ordered as u64;
        let strategy = if self.searches == 1 {
            self.stage_end = if is_roomy { spent + (0.3 * left as f64) as u64 } else { budget };
            first_strategy(&self.starts, bench)
        } else {
            self.stage_end = spent + left.max(50);
            let size = (left / (30 + 6 * ordered as u64))
                .clamp(usual_size(ordered) as u64, largest_size(ordered) as u64)
                as usize;
            let (mut fresh, axes) = (start.clone(), Axes::ordered(bench.space(), &start, false));
            axes.write(
                &axes.unit(&random_point(&bench.ledger.task.space, bench.ledger.by_magnitude, bench.rng)),
                &mut fresh,
            );
            strategy_without_model(bench, &fresh, 0.3, size)
        };
        Method::Search(Box::new(Search { strategy, values: Vec::new(), noise: 0.0, checks: 0.0 }))
    }

    /// Reads a method's result afresh, and keeps it if it beats the champion.
    fn judge(&mut self, method: Method, guess: Population, bench: &mut Bench) -> Result<(), Stop> {
        let count = Self::readings(bench) as usize;
        let mean = bench.read_mean(guess.x.row(0), count)?;
        let mut fitness = mean.fitness(0);
        // The surface's bottom rests on far more readings than the champion's mean, so it gets the benefit of doubt.
        let error = (moments(bench.ledger.latest.f.values()).1 / count as f64).sqrt();
        if matches!(method, Method::Surface(_)) && error.is_finite() {
            fitness.value -= 2.5 * error;
        }
        if self.champion.is_empty() || fitness < self.champion.fitness(0) {
            self.champion = mean;
            if let Method::Search(search) = method {
                self.gaussian = Some(search.strategy.gaussian);
            }
        }
        self.current.clone_from(&self.champion);
        Ok(())
    }

    pub fn recommend(&self) -> &Population {
        &self.current
    }

    pub fn doing(&self) -> String {
        match &self.method {
            Some(Method::Search(search)) => {
                format!(
                    "runs CMA-ES with {} points a generation, and adds more whenever noise hides their differences",
                    search.strategy.size
                )
            }
            Some(Method::Anneal(_)) => {
                "anneals with small changes and swaps, and reads points repeatedly".into()
            }
            Some(Method::Surface(_)) => {
                "fits a quadratic to many readings around the best candidate, to find its bottom".into()
            }
            None => "compares its candidates by the means of fresh readings".into(),
        }
    }

    pub fn draw(&self, sketch: &mut Sketch) {
        if let Some(Method::Search(search)) = &self.method {
            search.strategy.gaussian.draw(sketch);
        }
    }
}
