//! The browser's edge. It knows nothing of the page's state.

pub mod dom;
pub mod host;
pub mod worker_handle;
