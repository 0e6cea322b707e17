//! The browser's edge. It knows nothing of the page's state.

pub mod dom;
pub mod host;
pub mod storage;
pub mod worker_handle;
