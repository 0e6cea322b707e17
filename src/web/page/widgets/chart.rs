//! A figure with what the page needs to show it.

use std::rc::Rc;

use crate::report::chart::{Figure, Point};
use crate::web::page::state::SolutionId;
use crate::web::protocol::Landscape;

#[derive(Clone, Default)]
pub struct Chart {
    pub figure: Figure,
    /// How many of the first layers seldom change, and are painted with the axes.
    pub still_layers: usize,
    /// Painted under everything, over the rectangle between two corners.
    pub landscape: Option<(Rc<Landscape>, [Point; 2])>,
    /// The chart in words.
    pub summary: String,
    /// How to read it, such as a metric's formula.
    pub note: String,
    /// Where solutions can be pointed at.
    pub targets: Vec<(Point, SolutionId)>,
    pub turnable: bool,
    /// It shows the phase being explained.
    pub explains: bool,
    /// Both axes have one scale, so that a circle looks round.
    pub square: bool,
}
