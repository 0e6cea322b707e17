//! Who avoids whom, and how distance is traded against value.

use crate::algorithm::operator::gaussian::{AdaptiveStep, Ranges};
use crate::math::{Matrix, ln, square};

/// A process to keep away from. The Bhattacharyya distance to its Gaussian is `slope` times the
/// squared distance of the centres, plus `floor`.
#[derive(Clone)]
struct Peer {
    process: usize,
    slope: f64,
    floor: f64,
}

#[derive(Clone)]
pub struct Repulsion {
    /// The paper's W. At 0 everybody avoids everybody, which is NCS.
    pub asymmetry: f64,
    /// Whether a process without peers takes only better children.
    pub greedy_alone: bool,
    /// For each process. They change only with the step sizes.
    peers: Vec<Vec<Peer>>,
}

/// How far a parent and its child are from the nearest peer of each.
#[derive(Clone, Copy)]
pub struct Separation {
    /// The parent's nearest peer.
    pub nearest: usize,
    pub parent: f64,
    pub child: f64,
}

impl Repulsion {
    pub fn new(asymmetry: f64, greedy_alone: bool) -> Self {
        Self { asymmetry, greedy_alone, peers: Vec::new() }
    }

    pub fn choose_peers(&mut self, steps: &[AdaptiveStep], ranges: &Ranges) {
        let half_dimension = 0.5 * ranges.free_variables() as f64;
        self.peers.resize_with(steps.len(), Vec::new);
        for (index, (peers, own)) in self.peers.iter_mut().zip(steps).enumerate() {
            peers.clear();
            for (process, other) in steps.iter().enumerate() {
                if process != index && own.size > self.asymmetry * other.size {
                    let variances = square(own.size) + square(other.size);
                    let floor = half_dimension * ln(variances / (2.0 * own.size * other.size));
                    peers.push(Peer { process, slope: 0.25 / variances, floor });
                }
            }
        }
    }

    /// How many ordered pairs are compared in an iteration.
    pub fn pairs(&self) -> usize {
        self.peers.iter().map(Vec::len).sum()
    }

    /// `None` for a process without peers.
    pub fn separation(
        &self,
        index: usize,
        child: &[f64],
        parents: &Matrix,
        ranges: &Ranges,
    ) -> Option<Separation> {
        let peers = &self.peers[index];
        let mut least =
            Separation { nearest: peers.first()?.process, parent: f64::INFINITY, child: f64::INFINITY };
        for peer in peers {
            let distance =
                |x| peer.slope * ranges.squared_distance(x, parents.row(peer.process)) + peer.floor;
            let (from_parent, from_child) = (distance(parents.row(index)), distance(child));
            if from_parent < least.parent {
                (least.nearest, least.parent) = (peer.process, from_parent);
            }
            if from_child < least.child {
                least.child = from_child;
            }
        }
        Some(least)
    }
}

/// The paper's Eq. 9. The excesses are how far the two values lie above the best one so far.
/// A share of 0/0 fails the comparison, so the parent stays.
pub fn accepts(
    parent_excess: f64,
    child_excess: f64,
    separation: Option<Separation>,
    threshold: f64,
) -> bool {
    let distance_share = separation.map_or(0.5, |apart| apart.child / (apart.parent + apart.child));
    child_excess / (child_excess + parent_excess) < threshold * distance_share
}
