//! Values from outside the run: a log answers first, and what it lacks comes from the problem's callback
//! or is waited for. A run without this source evaluates the problem's model.

use std::collections::BTreeMap;

use super::log::Log;
use crate::error::{Error, Result};
use crate::math::{Digest, Matrix};
use crate::problem::measured::{Callback, Measurement};

pub struct OutsideSource {
    log: Log,
    /// The position in the log of the next evaluation.
    next: usize,
    /// The points that the log lacks.
    pending: Matrix,
    halt: Option<Halt>,
    /// Where the log has each point that the algorithm chose, which noise on the variables may have moved.
    positions: BTreeMap<u64, Vec<usize>>,
    /// How many evaluations `positions` covers, since a step may be done more than once.
    indexed: usize,
}

/// Why a source gives no more values.
#[derive(Clone, Debug)]
pub enum Halt {
    /// Until the pending points are told.
    Waiting,
    Failed(Error),
}

fn fingerprint(x: &[f64]) -> u64 {
    let mut digest = Digest::default();
    digest.add_numbers(x);
    digest.bits()
}

impl OutsideSource {
    pub fn new(log: Log) -> Self {
        let pending = Matrix::new(log.points().columns());
        Self { log, next: 0, pending, halt: None, positions: BTreeMap::new(), indexed: 0 }
    }

    pub fn log(&self) -> &Log {
        &self.log
    }

    /// How many of the log's evaluations the run has used.
    pub fn used(&self) -> usize {
        self.next
    }

    pub fn pending(&self) -> &Matrix {
        &self.pending
    }

    pub fn halt(&self) -> Option<&Halt> {
        self.halt.as_ref()
    }

    /// Takes the measurements of the pending points.
    pub fn tell(&mut self, measurements: Vec<Measurement>) -> Result<()> {
        self.log.append(&self.pending, measurements)?;
        self.pending.truncate(0);
        self.halt = None;
        Ok(())
    }

    /// The positions of the evaluations at `x` that the run has used.
    pub fn positions_of(&self, x: &[f64]) -> &[usize] {
        let all = self.positions.get(&fingerprint(x)).map_or(&[][..], Vec::as_slice);
        &all[..all.partition_point(|&position| position < self.next)]
    }

    /// Announces that the evaluation `ahead` places after the next one will be at `x`.
    pub(super) fn expect(&mut self, ahead: usize, x: &[f64]) {
        let position = self.next + ahead;
        match self.halt {
            Some(_) => {}
            None if position >= self.log.len() => self.pending.push(x),
            None if self.log.points().row(position) == x => {}
            None => {
                self.halt = Some(Halt::Failed(Error::new(format!(
                    "evaluation {} is not at the logged point: the log is of another run, or the algorithm does not repeat its choices",
                    position + 1
                ))))
            }
        }
    }

    /// Returns whether the log now holds all that was announced.
    pub(super) fn fetch(&mut self, callback: Option<&Callback>) -> bool {
        if self.halt.is_none() && !self.pending.is_empty() {
            self.halt = match callback {
                Some(callback) => {
                    callback(&self.pending).and_then(|told| self.tell(told)).err().map(Halt::Failed)
                }
                None => Some(Halt::Waiting),
            };
        }
        self.halt.is_none()
    }

    /// The outputs of the next evaluation, for which the algorithm chose `x`.
    pub(super) fn read(&mut self, x: &[f64]) -> &[f64] {
        if self.next == self.indexed {
            self.positions.entry(fingerprint(x)).or_default().push(self.next);
            self.indexed += 1;
        }
        self.next += 1;
        self.log.outputs().row(self.next - 1)
    }

    pub(super) fn rewind(&mut self, used: usize) {
        self.next = used;
    }
}
