//! The page, its workers, and what they say to each other.

#[cfg(not(batch_only))]
pub mod page;
mod protocol;
pub mod worker;
