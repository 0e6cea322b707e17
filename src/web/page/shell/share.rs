//! The Share dialog: the link, its QR code, an embed with a preview, and one file to keep.

use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::address::{copy_link, full_page_address, is_local};
use super::embed_offer::{self, Choice, chosen};
use super::qr_code;
use crate::experiment::Link;
use crate::web::page::browser::dom::{self, Built, El};
use crate::web::page::browser::host;
use crate::web::page::state::{Effect, Msg, Options, Overlay, State, embed_link};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

const EMBED_SIZE: (u32, u32) = (720, 440);
const PREVIEW_DELAY_MS: i32 = 400;

pub struct Share {
    _listeners: Listeners,
    /// Each checkbox with the link key and the item of its list that it stands for.
    boxes: Vec<(&'static str, String, El)>,
    box_listeners: Listeners,
    boxes_built: Built<Vec<Choice>>,
    shown: Built<Option<String>>,
}

impl Share {
    pub fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        listeners.click(&El::by_id("enlarge-qr-code"), || Msg::Show(Overlay::QrCode));
        listeners.with_state(&El::by_id("copy-share-link"), "click", |state| Some(copy_link(state)));
        listeners.with_state(&El::by_id("copy-snippet"), "click", |state| {
            Some(Msg::Perform(Effect::Copy { title: "Snippet", text: snippet(&embed_link(state)) }))
        });
        listeners.on(&El::by_id("embed-caption"), "input", |event| {
            Some(Msg::SetEmbed("caption", El::target(event)?.value()))
        });
        listeners.change(&El::by_id("embed-theme"), |theme| Msg::SetEmbed("theme", theme));
        listeners.change(&El::by_id("embed-autoplay"), |on| {
            Msg::SetEmbed("autoplay", if on == "on" { "1" } else { "0" }.into())
        });
        listeners.with_state(&El::by_id("save-page"), "click", move |state| {
            spawn_local(save_page(state.link.fragment(), sender));
            None
        });
        Self {
            _listeners: listeners,
            boxes: Vec::new(),
            box_listeners: Listeners::new(sender),
            boxes_built: Built::default(),
            shown: Built::default(),
        }
    }

    fn build_boxes(&mut self, choices: &[Choice]) {
        self.boxes.clear();
        self.box_listeners.clear();
        ["charts", "controls", "parameters"]
            .iter()
            .for_each(|key| El::by_id(&format!("choose-{key}")).clear());
        for (key, item, name) in choices.iter().cloned() {
            let holder = if item.contains('.') { "parameters" } else { key };
            let label = El::by_id(&format!("choose-{holder}")).add("label", "choice");
            let input = label.add("input", "").set("type", "checkbox").set("value", &item);
            label.add("span", "").text(&name);
            let toggled = item.clone();
            self.box_listeners.with_state(&input, "change", move |state| {
                let mut items = chosen(state, key);
                match items.iter().position(|item| *item == toggled) {
                    Some(place) => drop(items.remove(place)),
                    None => items.push(toggled.clone()),
                }
                Some(Msg::SetEmbed(key, items.join(",")))
            });
            self.boxes.push((key, item, input));
        }
    }
}

async fn save_page(fragment: String, sender: Sender) {
    match JsFuture::from(host::standalone_page(&fragment)).await {
        Ok(page) if host::download("evoscope-experiment.html", &page) => {}
        Ok(_) => sender.send(Msg::Toast(Some("Downloads may be blocked in this frame".into()))),
        Err(error) => {
            sender.send(Msg::Show(Overlay::None));
            sender
                .send(Msg::Notice(Some(format!("The file could not be made ({}).", host::describe(&error)))));
        }
    }
}

fn snippet(embed: &Link) -> String {
    let source =
        format!("{}#{}", host::address(true), embed.fragment()).replace('&', "&amp;").replace('"', "%22");
    let (width, height) = EMBED_SIZE;
    format!(
        "<iframe src=\"{source}\" width=\"{width}\" height=\"{height}\" title=\"Evoscope figure\" style=\"border:0;max-width:100%\"></iframe>"
    )
}

/// Shows the embed once its link has stood for a moment, so that typing a caption does not load it for each letter.
fn preview_soon(fragment: Option<String>) {
    let preview = El::by_id("preview").attribute("data-link", fragment.as_deref());
    let Some(fragment) = fragment else { return preview.clear() };
    dom::after(if preview.find("iframe").is_some() { PREVIEW_DELAY_MS } else { 0 }, move || {
        if preview.0.get_attribute("data-link").as_ref() == Some(&fragment) {
            // A new frame each time: changing an old one's address would add to this page's history.
            let frame = El::new("iframe", "")
                .set("title", "Preview of the embedded figure")
                .set("src", &format!("{}#{fragment}", host::address(false)));
            preview.clear();
            frame.move_into(&preview, None);
        }
    });
}

impl Component for Share {
    fn render(&mut self, state: &State) {
        let open = state.overlay == Overlay::Share;
        El::by_id("share").flag("data-local", is_local()).show_modal(open);
        El::by_id("qr-dialog").show_modal(state.overlay == Overlay::QrCode);
        let embed = open.then(|| embed_link(state));
        let fragment = embed.as_ref().map(Link::fragment);
        if self.shown.outdated_by(fragment.clone()) {
            preview_soon(fragment.filter(|_| !is_local()));
            embed.iter().for_each(|embed| render_link(state, embed));
        }
        let Some(embed) = embed else { return };
        let choices = embed_offer::choices(state);
        if self.boxes_built.outdated_by(choices.clone()) {
            El::by_id("share").keeping_focus(|| self.build_boxes(&choices));
        }
        for (key, item, input) in &self.boxes {
            let items = chosen(state, key);
            // Without any chart, the usual ones would come back.
            input
                .flag("disabled", *key == "charts" && items == [item.clone()])
                .set_checked(items.contains(item));
        }
        El::by_id("embed-caption").follow_value(Options(&embed).text("caption"));
        El::by_id("embed-theme").set_value(Options(&embed).text("theme"));
        El::by_id("embed-autoplay")
            .show(embed_offer::can_start_by_itself(state))
            .set_checked(Options(&embed).autoplay());
    }
}

fn render_link(state: &State, embed: &Link) {
    let address = full_page_address(&state.link);
    El::by_id("share-link").set_value(&address);
    let fits = ["qr-code", "large-qr-code"].iter().all(|id| qr_code::draw(&El::by_id(id), &address));
    El::by_id("enlarge-qr-code").show(fits);
    El::by_id("no-qr-code").show(!fits);
    El::by_id("snippet").set_value(&snippet(embed));
}
