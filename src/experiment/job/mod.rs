//! An experiment or a study as independent jobs, which any pool can perform in any order.

mod group;
mod key;
mod list;
mod result;
mod workload;

pub use group::JobGroup;
pub use key::JobKey;
pub use list::JobList;
pub use result::{JobResult, Readings};
pub use workload::{Form, Workload};
