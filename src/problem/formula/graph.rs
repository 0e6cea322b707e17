//! The operations of a formula with its loops unrolled. What needs no variable is worked out at once.

use std::sync::Arc;

use super::operation::{Binary, Unary};

/// The index of a node in a graph, or of a value in a program's memory.
pub type Slot = u32;

const HIGHEST_QUICK_POWER: f64 = 16.0;

#[derive(Clone, Debug)]
pub enum Step {
    Unary(Unary, Slot),
    Binary(Binary, [Slot; 2]),
    /// The condition, the value if it holds, and the value if not.
    Choose([Slot; 3]),
    Sum(Box<[Slot]>),
    /// The number at an index from 1, or NaN if there is none.
    LookUp(Slot, Arc<[f64]>),
}

impl Step {
    pub fn operands(&self) -> &[Slot] {
        match self {
            Self::Unary(_, operand) | Self::LookUp(operand, _) => std::slice::from_ref(operand),
            Self::Binary(_, operands) => operands,
            Self::Choose(operands) => operands,
            Self::Sum(operands) => operands,
        }
    }

    pub fn renumbered(&self, new: impl Fn(Slot) -> Slot) -> Self {
        match self {
            Self::Unary(operation, operand) => Self::Unary(*operation, new(*operand)),
            Self::Binary(operation, operands) => Self::Binary(*operation, operands.map(new)),
            Self::Choose(operands) => Self::Choose(operands.map(new)),
            Self::Sum(operands) => Self::Sum(operands.iter().copied().map(new).collect()),
            Self::LookUp(index, numbers) => Self::LookUp(new(*index), numbers.clone()),
        }
    }

    #[inline]
    pub fn value(&self, read: impl Fn(Slot) -> f64) -> f64 {
        match self {
            Self::Unary(operation, a) => operation.value(read(*a)),
            Self::Binary(operation, [a, b]) => operation.value(read(*a), read(*b)),
            Self::Choose([condition, ..]) if read(*condition).is_nan() => f64::NAN,
            Self::Choose([condition, yes, no]) => read(if read(*condition) == 0.0 { *no } else { *yes }),
            Self::Sum(terms) => terms.iter().fold(0.0, |sum, &term| sum + read(term)),
            Self::LookUp(index, numbers) => {
                let whole = read(*index) as usize;
                let number = numbers.get(whole.wrapping_sub(1)).filter(|_| whole as f64 == read(*index));
                number.copied().unwrap_or(f64::NAN)
            }
        }
    }

    /// Calls `each` with every operand that matters and the slope by it, where the result is `value`.
    #[inline]
    pub fn slopes(&self, read: impl Fn(Slot) -> f64, value: f64, mut each: impl FnMut(Slot, f64)) {
        match *self {
            Self::Unary(operation, a) => each(a, operation.slope(read(a), value)),
            Self::Binary(operation, [a, b]) => {
                let (by_a, by_b) = operation.slopes(read(a), read(b), value);
                each(a, by_a);
                each(b, by_b);
            }
            Self::Choose([condition, yes, no]) => each(if read(condition) == 0.0 { no } else { yes }, 1.0),
            Self::Sum(ref terms) => terms.iter().for_each(|&term| each(term, 1.0)),
            Self::LookUp(..) => {}
        }
    }
}

pub enum Node {
    /// Its index among the variables.
    Variable(Slot),
    /// Its index among the measured values.
    Measured(Slot),
    Constant(f64),
    Step(Step),
}

/// Every node comes after its operands.
#[derive(Default)]
pub struct Graph {
    pub nodes: Vec<Node>,
    pub variables: Slot,
    pub measured: Slot,
}

impl Graph {
    fn push(&mut self, node: Node) -> Slot {
        self.nodes.push(node);
        self.nodes.len() as Slot - 1
    }

    pub fn variable(&mut self) -> Slot {
        self.variables += 1;
        self.push(Node::Variable(self.variables - 1))
    }

    pub fn measured(&mut self) -> Slot {
        self.measured += 1;
        self.push(Node::Measured(self.measured - 1))
    }

    pub fn constant(&mut self, value: f64) -> Slot {
        self.push(Node::Constant(value))
    }

    /// The value of a node that depends on no variable.
    pub fn known(&self, slot: Slot) -> Option<f64> {
        match self.nodes[slot as usize] {
            Node::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// For each node, whether it depends on a measured value.
    pub fn needs_measurement(&self) -> Vec<bool> {
        let mut needs = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            needs.push(match node {
                Node::Step(step) => step.operands().iter().any(|&operand| needs[operand as usize]),
                _ => matches!(node, Node::Measured(_)),
            });
        }
        needs
    }

    pub fn step(&mut self, step: Step) -> Slot {
        if step.operands().iter().all(|&operand| self.known(operand).is_some()) {
            self.constant(step.value(|operand| self.known(operand).unwrap_or(f64::NAN)))
        } else {
            self.push(Node::Step(step))
        }
    }

    pub fn binary(&mut self, operation: Binary, a: Slot, b: Slot) -> Slot {
        let is_quick =
            |exponent: f64| exponent.fract() == 0.0 && (1.0..=HIGHEST_QUICK_POWER).contains(&exponent);
        match (operation, self.known(b)) {
            (Binary::Power, Some(0.5)) => self.step(Step::Unary(Unary::Sqrt, a)),
            (Binary::Power, Some(exponent)) if is_quick(exponent) => {
                self.step(Step::Unary(Unary::Raise(exponent as u8), a))
            }
            _ => self.step(Step::Binary(operation, [a, b])),
        }
    }

    pub fn sum_of_squares(&mut self, terms: &[Slot]) -> Slot {
        let squares = terms.iter().map(|&term| self.step(Step::Unary(Unary::Raise(2), term))).collect();
        self.step(Step::Sum(squares))
    }

    /// Whether a value changes in steps, so that its gradient misleads. The condition of an `if` does
    /// not count, since each branch has a gradient of its own.
    pub fn is_stepwise(&self, slot: Slot) -> bool {
        let mut stepwise: Vec<bool> = Vec::with_capacity(slot as usize + 1);
        for node in &self.nodes[..=slot as usize] {
            let any = |operands: &[Slot]| operands.iter().any(|&operand| stepwise[operand as usize]);
            stepwise.push(match node {
                Node::Variable(_) | Node::Measured(_) | Node::Constant(_) | Node::Step(Step::LookUp(..)) => {
                    false
                }
                Node::Step(Step::Unary(operation, _)) if operation.is_stepwise() => true,
                Node::Step(Step::Binary(operation, _)) if operation.is_stepwise() => true,
                Node::Step(Step::Choose([_, branches @ ..])) => any(branches),
                Node::Step(step) => any(step.operands()),
            });
        }
        stepwise[slot as usize]
    }
}
