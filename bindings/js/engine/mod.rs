//! The Rust half of the JavaScript module. The JavaScript half checks what a user's functions give, so
//! that only well-shaped numbers arrive here.

mod optimizer;
mod problem;
mod session;
mod statistics;
mod values;

pub use optimizer::Optimizer;
pub use session::Session;
pub use statistics::{catalog, table};

pub use crate::problem::assets::supply;
