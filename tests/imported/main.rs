//! Other tools' files and one's own fronts, through the command line.
#![cfg(feature = "cli")]

#[path = "../command/mod.rs"]
mod command;
mod fronts;
mod grounds;
mod tools;
