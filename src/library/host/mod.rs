//! What the bindings in `bindings/` need of the core, in plain numbers and text. It knows no other language.

mod description;
mod driven;
mod experiment;
mod report;
mod run;

pub use description::Description;
pub use driven::TaskFacts;
pub use experiment::{HostedExperiment, Measure, shown_fragment};
pub use report::{HostedResult, format_named};
pub use run::{HostedRun, Snapshot};
