//! Addresses of the experiment on show.

use crate::experiment::Link;
use crate::web::page::browser::host;

/// The same experiment in the whole playground.
pub fn full_page_address(link: &Link) -> String {
    let mut link = link.clone();
    ["embed", "controls", "caption", "autoplay"].iter().for_each(|key| link.view.set(key, ""));
    format!("{}#{}", host::address(false), link.fragment())
}
