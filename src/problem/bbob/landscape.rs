//! One instance of a BBOB function, without its optimal value.

use super::BOUND;
use super::vector::Vector;
use crate::math::square;

type Formula = Box<dyn Fn(&mut Vector) -> f64 + Send + Sync>;

pub struct Landscape {
    pub optimum: Vec<f64>,
    /// What is subtracted from a point before the formula gets it.
    origin: Vec<f64>,
    formula: Formula,
    /// The weight of the squared distance to the box.
    penalty: f64,
}

impl Landscape {
    /// `formula` gets a point's offset from the optimum.
    pub fn around(optimum: Vec<f64>, formula: impl Fn(&mut Vector) -> f64 + Send + Sync + 'static) -> Self {
        Self { origin: optimum.clone(), optimum, formula: Box::new(formula), penalty: 0.0 }
    }

    /// Makes the formula get the point itself.
    pub fn unshifted(mut self) -> Self {
        self.origin.fill(0.0);
        self
    }

    pub fn penalised(self, penalty: f64) -> Self {
        Self { penalty, ..self }
    }

    /// How far the value at `x` lies above the optimal one.
    pub fn height(&self, x: &[f64]) -> f64 {
        let height = (self.formula)(Vector::new(x).change(&self.origin, |value, origin| value - origin));
        if self.penalty == 0.0 { height } else { height + self.penalty * squared_excess(x, BOUND) }
    }
}

/// The squared distance to the cube that reaches `bound` from 0.
pub fn squared_excess(x: &[f64], bound: f64) -> f64 {
    x.iter().map(|value| if value.abs() > bound { square(value.abs() - bound) } else { 0.0 }).sum()
}
