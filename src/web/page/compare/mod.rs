//! The compare view and the study pages.
//!
//! A pool of workers performs the jobs. One more worker, the store, holds the job results and the imported
//! files and makes reports and exports of them, so the page only schedules and shows. All of them run the
//! batch program, which is fetched when one of these views first opens.
//!
//! `state`, `batch_worker` and `store` are plain Rust. `pool` and `view` are the browser edge.

mod pool;
mod state;
#[cfg(test)]
mod tests;
mod view;

pub use pool::Pool;
pub use state::{Batch, BatchEffect, BatchMsg, Wish};
pub use view::BatchView;
