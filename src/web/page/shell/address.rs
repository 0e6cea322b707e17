//! Addresses of the experiment on show.

use crate::experiment::Link;
use crate::web::page::browser::host;
use crate::web::page::state::{Effect, Msg, State};

/// The same experiment in the whole playground.
pub fn full_page_address(link: &Link) -> String {
    let mut link = link.clone();
    ["embed", "controls", "caption", "autoplay"].iter().for_each(|key| link.view.set(key, ""));
    format!("{}#{}", host::address(false), link.fragment())
}
/// Whether the page was opened from a disk, so that its address means nothing to others.
pub fn is_local() -> bool {
    host::address(false).starts_with("file:")
}

pub fn copy_link(state: &State) -> Msg {
    let title = if is_local() { "Link for this computer only" } else { "Link" };
    Msg::Perform(Effect::Copy { title, text: full_page_address(&state.link) })
}
