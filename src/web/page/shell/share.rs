//! The Share dialog: the link, its QR code, an embed with a preview, and one file to keep.

use wasm_bindgen_futures::{JsFuture, spawn_local};

use super::address::full_page_address;
use super::qr_code;
use crate::web::page::browser::dom::{Built, El};
use crate::web::page::browser::host;
use crate::web::page::state::{EMBED_CONTROLS, Msg, Options, Overlay, State, embed_link};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};

const EMBED_SIZE: (u32, u32) = (720, 440);

pub struct Share {
    _listeners: Listeners,
    /// Each checkbox with the link key and the item of its list that it stands for.
    boxes: Vec<(&'static str, String, El)>,
    box_listeners: Listeners,
    boxes_built: Built<Vec<(&'static str, String, String)>>,
    shown: Built<Option<String>>,
}

impl Share {
    pub fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        listeners.click(&El::by_id("close-share"), || Msg::Show(Overlay::None));
        listeners.on(&El::by_id("share"), "cancel", |_| Some(Msg::Show(Overlay::None)));
        listeners.click(&El::by_id("enlarge-qr-code"), || Msg::Show(Overlay::QrCode));
        listeners.click(&El::by_id("close-qr-code"), || Msg::Show(Overlay::None));
        listeners.on(&El::by_id("qr-dialog"), "cancel", |_| Some(Msg::Show(Overlay::None)));
        listeners.click(&El::by_id("copy-share-link"), || Msg::Copy {
            title: "Link",
            text: El::by_id("share-link").value(),
        });
        listeners.click(&El::by_id("copy-snippet"), || Msg::Copy {
            title: "Snippet",
            text: El::by_id("snippet").value(),
        });
        listeners.change(&El::by_id("embed-caption"), |caption| Msg::SetEmbed("caption", caption));
        listeners.change(&El::by_id("embed-theme"), |theme| Msg::SetEmbed("theme", theme));
        listeners.change(&El::by_id("embed-autoplay"), |on| {
            Msg::SetEmbed("autoplay", if on == "on" { "" } else { "0" }.into())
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

    fn build_boxes(&mut self, choices: &[(&'static str, String, String)]) {
        self.boxes.clear();
        self.box_listeners.clear();
        ["charts", "controls"].iter().for_each(|key| El::by_id(&format!("choose-{key}")).clear());
        for (key, item, name) in choices.iter().cloned() {
            let label = El::by_id(&format!("choose-{key}")).add("label", "choice");
            let input = label.add("input", "").set("type", "checkbox").set("value", &item);
            label.add("span", "").text(&name);
            let toggled = item.clone();
            self.box_listeners.with_state(&input, "change", move |state| {
                let mut items = chosen(state, key);
                items
                    .iter()
                    .position(|item| *item == toggled)
                    .map(|place| drop(items.remove(place)))
                    .unwrap_or_else(|| items.push(toggled.clone()));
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

/// The charts or controls that the embed has now.
fn chosen(state: &State, key: &str) -> Vec<String> {
    let link = embed_link(state);
    match &state.live.race {
        Some(race) if key == "charts" => Options(&link).charts(race),
        _ => Options(&link).list(key),
    }
}

fn chart_name<'a>(state: &'a State, id: &'a str) -> &'a str {
    match id {
        "objective" => "Objective space",
        "decision" => "Decision space",
        "parts" => "Parts, where drawn",
        "coefficients" => "Coefficients",
        metric => state.metric_name(metric),
    }
}

impl Component for Share {
    fn render(&mut self, state: &State) {
        let open = state.overlay == Overlay::Share;
        El::by_id("share").show_modal(open);
        El::by_id("qr-dialog").show_modal(state.overlay == Overlay::QrCode);
        let embed = open.then(|| embed_link(state));
        if !self.shown.outdated_by(embed.as_ref().map(|link| link.fragment())) {
            return;
        }
        let preview = El::by_id("preview");
        preview.clear();
        let Some(embed) = embed else { return };

        let address = full_page_address(&state.link);
        El::by_id("share-link").set_value(&address);
        let fits = ["qr-code", "large-qr-code"].iter().all(|id| qr_code::draw(&El::by_id(id), &address));
        El::by_id("enlarge-qr-code").show(fits);
        El::by_id("no-qr-code").show(!fits);

        let charts = state
            .live
            .race
            .iter()
            .flat_map(|race| Options::possible_charts(race))
            .map(|id| ("charts", id.into(), chart_name(state, id).into()));
        let choices: Vec<_> = charts
            .chain(EMBED_CONTROLS.iter().map(|&(id, name)| ("controls", id.into(), name.into())))
            .collect();
        if self.boxes_built.outdated_by(choices.clone()) {
            self.build_boxes(&choices);
        }
        self.boxes.iter().for_each(|(key, item, input)| input.set_checked(chosen(state, key).contains(item)));
        El::by_id("embed-caption").follow_value(Options(&embed).text("caption"));
        El::by_id("embed-theme").set_value(Options(&embed).text("theme"));
        El::by_id("embed-autoplay").set_checked(Options(&embed).autoplay());

        let source =
            format!("{}#{}", host::address(true), embed.fragment()).replace('&', "&amp;").replace('"', "%22");
        let (width, height) = EMBED_SIZE;
        let snippet = format!(
            "<iframe src=\"{source}\" width=\"{width}\" height=\"{height}\" title=\"Evoscope figure\" style=\"border:0;max-width:100%\"></iframe>"
        );
        El::by_id("snippet").set_value(&snippet);
        // A new frame each time: changing an old one's address would add to this page's history.
        let frame = El::new("iframe", "")
            .set("title", "Preview of the embedded figure")
            .set("src", &format!("{}#{}", host::address(false), embed.fragment()));
        let _ = preview.0.append_child(&frame.0);
    }
}
