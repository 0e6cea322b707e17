//! The part of the state for many runs. It is handed the link, and returns an [`Outcome`] for whatever
//! concerns the rest of the page.

mod files;
mod imports;
mod message;
mod model;
mod notes;
mod progress;
mod replies;
#[cfg(test)]
mod tests;
mod update;

pub use files::ImportedFile;
pub use message::{BatchMsg, Outcome, StorageEvent};
pub use model::{Batch, MOST_WORKERS, Wish};
