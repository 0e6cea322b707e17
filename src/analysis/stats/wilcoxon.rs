//! Wilcoxon's two-sided tests, and the effect size that goes with them.

use std::cmp::Ordering;

use super::distribution::normal_tail;
use super::ranks::Ranks;
use crate::math::powi;

/// Tests are exact, ties included, up to this many runs a side; past it they use the normal approximation.
const LARGEST_EXACT: usize = 20;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RankTest {
    pub p: f64,
    /// Whether the first sample ranks below or above the second. Means and medians may say otherwise.
    pub direction: Ordering,
    /// The smallest p that samples of these sizes can give.
    pub smallest_p: f64,
}

/// The rank-sum (Mann-Whitney) test of independent samples.
pub fn rank_sum(first: &[f64], second: &[f64]) -> RankTest {
    let test = RankSum::new(first, second);
    let fewer = first.len().min(second.len());
    let total = first.len() + second.len();
    let one_order: f64 = (0..fewer).map(|index| (index + 1) as f64 / (total - index) as f64).product();
    RankTest {
        p: if total <= 2 * LARGEST_EXACT { test.exact() } else { test.normal() },
        direction: sign(test.excess),
        smallest_p: (2.0 * one_order).min(1.0),
    }
}

/// The signed-rank test of paired samples. Equal pairs are dropped.
pub fn signed_rank(first: &[f64], second: &[f64]) -> RankTest {
    let test = SignedRank::new(first, second);
    RankTest {
        p: if test.ranks.of.len() <= LARGEST_EXACT { test.exact() } else { test.normal() },
        direction: sign(test.excess),
        smallest_p: (2.0 * powi(0.5, first.len() as u32)).min(1.0),
    }
}

/// Vargha and Delaney's A12: the chance that a value of `first` exceeds one of `second`, ties counting half.
pub fn a12(first: &[f64], second: &[f64]) -> f64 {
    0.5 + RankSum::new(first, second).excess / (first.len() as f64 * second.len() as f64).max(1.0)
}

pub(super) struct RankSum {
    ranks: Ranks,
    first_size: usize,
    /// The first sample's rank sum, less its expectation.
    excess: f64,
}

impl RankSum {
    pub fn new(first: &[f64], second: &[f64]) -> Self {
        let ranks = Ranks::new(&[first, second].concat());
        let expected = first.len() as f64 * (ranks.of.len() + 1) as f64 / 2.0;
        Self {
            excess: ranks.of[..first.len()].iter().sum::<f64>() - expected,
            first_size: first.len(),
            ranks,
        }
    }

    /// With the tie and continuity corrections.
    pub fn normal(&self) -> f64 {
        let (total, first) = (self.ranks.of.len() as f64, self.first_size as f64);
        let spread = total + 1.0 - self.ranks.ties / (total * (total - 1.0));
        two_tails(self.excess.abs() - 0.5, first * (total - first) * spread / 12.0)
    }

    pub fn exact(&self) -> f64 {
        let total = self.ranks.of.len();
        let size = self.first_size.min(total - self.first_size);
        // ways[k][s]: the subsets of k ranks whose doubled sum is s.
        let mut ways = vec![vec![0.0; 2 * size * total + 1]; size + 1];
        ways[0][0] = 1.0;
        for rank in doubled(&self.ranks) {
            for chosen in (1..=size).rev() {
                let (fewer, more) = ways.split_at_mut(chosen);
                more[0][rank..].iter_mut().zip(&fewer[chosen - 1]).for_each(|(sum, ways)| *sum += ways);
            }
        }
        share_as_extreme(&ways[size], (size * (total + 1)) as f64, self.excess)
    }
}

pub(super) struct SignedRank {
    ranks: Ranks,
    /// The rank sum of the positive differences, less its expectation.
    excess: f64,
}

impl SignedRank {
    pub fn new(first: &[f64], second: &[f64]) -> Self {
        let differences: Vec<f64> =
            first.iter().zip(second).filter(|(a, b)| a != b).map(|(a, b)| a - b).collect();
        let ranks = Ranks::new(&differences.iter().map(|difference| difference.abs()).collect::<Vec<_>>());
        let excess = ranks
            .of
            .iter()
            .zip(&differences)
            .map(|(rank, &difference)| rank.copysign(difference) / 2.0)
            .sum();
        Self { ranks, excess }
    }

    /// With the tie correction.
    pub fn normal(&self) -> f64 {
        let pairs = self.ranks.of.len() as f64;
        two_tails(
            self.excess.abs(),
            pairs * (pairs + 1.0) * (2.0 * pairs + 1.0) / 24.0 - self.ranks.ties / 48.0,
        )
    }

    pub fn exact(&self) -> f64 {
        let largest_sum = self.ranks.of.len() * (self.ranks.of.len() + 1);
        let mut ways = vec![0.0; largest_sum + 1];
        ways[0] = 1.0;
        for rank in doubled(&self.ranks) {
            for sum in (rank..=largest_sum).rev() {
                ways[sum] += ways[sum - rank];
            }
        }
        share_as_extreme(&ways, largest_sum as f64 / 2.0, self.excess)
    }
}

/// Tied ranks are halves, so doubled ranks are whole.
fn doubled(ranks: &Ranks) -> impl Iterator<Item = usize> {
    ranks.of.iter().map(|rank| (2.0 * rank) as usize)
}

/// The share of arrangements, counted by doubled sum, that lie at least `excess` from the centre.
fn share_as_extreme(ways: &[f64], doubled_centre: f64, excess: f64) -> f64 {
    let extreme =
        ways.iter().enumerate().filter(|(sum, _)| (*sum as f64 - doubled_centre).abs() >= 2.0 * excess.abs());
    extreme.map(|(_, ways)| ways).sum::<f64>() / ways.iter().sum::<f64>()
}

fn two_tails(distance: f64, variance: f64) -> f64 {
    if distance > 0.0 && variance > 0.0 { 2.0 * normal_tail(distance / variance.sqrt()) } else { 1.0 }
}

fn sign(excess: f64) -> Ordering {
    excess.partial_cmp(&0.0).unwrap_or(Ordering::Equal)
}
