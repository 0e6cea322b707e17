//! The catalog as the page knows it: names and parameters, without any solver.

use std::sync::LazyLock;

use crate::experiment::listing::Listing;

pub static LISTING: LazyLock<Listing> = LazyLock::new(Listing::of_catalog);
