//! Parts that algorithms share.

pub mod crowding;
pub mod discrete;
pub mod gaussian;
pub mod memory;
mod spread;
pub mod thinning;
pub mod variation;
pub mod weights;
