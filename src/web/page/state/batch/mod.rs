//! The part of the state for many runs. It is handed the link, and returns an [`Outcome`] for whatever
//! concerns the rest of the page.

mod message;
mod model;
mod progress;
#[cfg(test)]
mod tests;
mod update;

pub use message::{BatchMsg, Outcome};
pub use model::{Batch, MOST_WORKERS, Wish};
