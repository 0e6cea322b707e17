//! RTEA's history: every design with its running mean, and which of them are non-dominated.
//!
//! Each dominated design has one guardian that dominates it. When a mean changes, only that design's
//! wards need another look (Fieldsend and Everson, "Efficiently Identifying Pareto Solutions when
//! Objective Values Change", 2014).

use crate::algorithm::operator::thinning::thin;
use crate::evaluate::Population;
use crate::evaluate::sorting::constrained_dominates;

const NONE: usize = usize::MAX;
/// How many of a guardian's wards are tried as a nearer guardian.
const WARDS_TRIED: usize = 4;

#[derive(Clone)]
pub struct Tide {
    /// `f` and `violation` hold means.
    pub designs: Population,
    pub counts: Vec<u64>,
    /// The non-dominated designs.
    pub elite: Vec<usize>,
    /// Each design's wards, as a linked list.
    first_ward: Vec<usize>,
    next_ward: Vec<usize>,
    most_designs: usize,
    most_elite: usize,
}

impl Tide {
    pub fn new(designs: Population, most_designs: usize, most_elite: usize) -> Self {
        let (counts, elite, first_ward, next_ward) = Default::default();
        Self { designs, counts, elite, first_ward, next_ward, most_designs, most_elite }
    }

    pub fn add(&mut self, x: &[f64], f: &[f64], violation: f64) {
        if self.designs.len() >= self.most_designs || self.elite.len() >= self.most_elite {
            self.forget();
        }
        self.designs.push(x, f, violation);
        self.counts.push(1);
        self.first_ward.push(NONE);
        self.next_ward.push(NONE);
        self.place(self.designs.len() - 1);
    }

    /// The place in `elite` of the first design with the fewest samples.
    pub fn least_sampled(&self) -> usize {
        (0..self.elite.len()).min_by_key(|&place| self.counts[self.elite[place]]).unwrap_or_default()
    }

    /// Adds a sample to the elite design at `place`.
    pub fn refine(&mut self, place: usize, f: &[f64], violation: f64) {
        let design = self.elite[place];
        self.counts[design] += 1;
        if self.designs.f.row(design) == f && self.designs.violation[design] == violation {
            return;
        }
        self.elite.remove(place);
        self.designs.blend(design, f, violation, 1.0 / self.counts[design] as f64);
        let mut ward = std::mem::replace(&mut self.first_ward[design], NONE);
        self.place(design);
        while ward != NONE {
            let next = self.next_ward[ward];
            if self.beats(design, ward) {
                self.guard(design, ward);
            } else {
                self.place(ward);
            }
            ward = next;
        }
    }

    #[inline]
    fn beats(&self, a: usize, b: usize) -> bool {
        let Population { f, violation, .. } = &self.designs;
        constrained_dominates(f.row(a), violation[a], f.row(b), violation[b])
    }

    /// Gives a design a guardian, or else a place among the elite.
    fn place(&mut self, design: usize) {
        let Population { f, violation, .. } = &self.designs;
        let (own, own_violation) = (f.row(design), violation[design]);
        let mut beats_any = false;
        for &member in &self.elite {
            // Most pairs are feasible and incomparable, which this finds without a branch per objective.
            let (better, worse) =
                own.iter().zip(f.row(member)).fold((false, false), |(better, worse), (own, other)| {
                    (better | (own < other), worse | (own > other))
                });
            if better & worse && own_violation == violation[member] {
                continue;
            }
            if self.beats(member, design) {
                return self.guard(member, design);
            }
            beats_any |= self.beats(design, member);
        }
        if beats_any {
            let mut elite = std::mem::take(&mut self.elite);
            elite.retain(|&member| {
                let beaten = self.beats(design, member);
                if beaten {
                    self.guard(design, member);
                }
                !beaten
            });
            self.elite = elite;
        }
        self.elite.push(design);
    }

    /// Prefers one of the guardian's own wards, whose mean rests while it is dominated.
    fn guard(&mut self, guardian: usize, ward: usize) {
        let listed = |design: usize| (design != NONE).then_some(design);
        let nearer =
            std::iter::successors(listed(self.first_ward[guardian]), |&other| listed(self.next_ward[other]))
                .take(WARDS_TRIED)
                .find(|&other| self.beats(other, ward));
        self.next_ward[ward] = std::mem::replace(&mut self.first_ward[nearer.unwrap_or(guardian)], ward);
    }

    /// Makes room: keeps an evenly thinned elite and the latest designs that it dominates.
    fn forget(&mut self) {
        thin(&self.designs.f, &mut self.elite, self.most_elite / 2);
        let guarded =
            |design| Some((design, self.elite.iter().position(|&member| self.beats(member, design))?));
        let room = (self.most_designs / 2).saturating_sub(self.elite.len());
        let wards: Vec<(usize, usize)> =
            (0..self.designs.len()).rev().filter_map(guarded).take(room).collect();
        let kept: Vec<usize> =
            wards.iter().rev().map(|ward| ward.0).chain(self.elite.iter().copied()).collect();
        self.designs = self.designs.select(&kept);
        self.counts = kept.iter().map(|&design| self.counts[design]).collect();
        self.first_ward = vec![NONE; kept.len()];
        self.next_ward = vec![NONE; kept.len()];
        self.elite = (wards.len()..kept.len()).collect();
        for (ward, &(_, place)) in wards.iter().rev().enumerate() {
            self.guard(self.elite[place], ward);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::evaluate::sorting::first_front;
    use crate::testing::seeded;

    #[test]
    fn the_elite_is_the_first_front_of_what_is_remembered() {
        for mut rng in seeded(60) {
            let (objectives, most_designs) = (2 + rng.below(3), [30, 1000][rng.below(2)]);
            let mut tide = Tide::new(Population::new(1, objectives), most_designs, 12);
            for turn in 0..300 {
                let f: Vec<f64> = (0..objectives).map(|_| rng.below(8) as f64).collect();
                let violation = f64::from(rng.chance(0.1));
                if turn % 2 == 0 {
                    tide.add(&[0.0], &f, violation);
                } else {
                    tide.refine(tide.least_sampled(), &f, violation);
                }
                let mut elite = tide.elite.clone();
                elite.sort_unstable();
                assert_eq!(elite, first_front(&tide.designs.f, &tide.designs.violation));
                assert!(tide.designs.len() <= most_designs);
            }
        }
    }
}
