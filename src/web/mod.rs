//! The page, its workers, and what they say to each other.

pub mod page;
mod protocol;
pub mod worker;
