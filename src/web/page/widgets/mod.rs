//! The parts that several views use.

pub mod batch;
pub mod canvas;
pub mod chart;
mod component;
pub mod entries;
pub mod events;
pub mod field;
pub mod file_input;
mod gestures;
mod heat_map;
pub mod legend;
pub mod plot;
mod slider;
pub mod stops;
mod surface;
mod text;
pub mod thumbnail;

pub use component::{Component, LazyView, Parts};
pub use text::grouped;
