//! Problems and algorithms written in JavaScript, and the engine of the npm package.
//!
//! The JavaScript half is in `bindings/js/`. It checks what a user's functions give, so that only
//! well-shaped numbers arrive here.

mod problem;
mod session;

pub use session::{Session, catalog, supply, table};
