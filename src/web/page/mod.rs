//! The page's main thread.

pub mod app;
mod compare;
mod components;
mod dom;
mod figures;
mod host;
mod state;
mod worker_handle;
