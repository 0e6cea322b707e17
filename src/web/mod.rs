//! The page, its workers, and what they say to each other.

#[cfg(not(no_page))]
pub mod page;
mod protocol;
pub mod worker;
