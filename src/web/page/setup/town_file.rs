//! Opening a file of towns, by button or by drop, and going back to random ones.

use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;

use crate::error::excerpt;
use crate::web::page::browser::dom::El;
use crate::web::page::browser::storage;
use crate::web::page::browser::worker_handle::WorkerHandle;
use crate::web::page::state::{Msg, State, TownsMsg};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::page::widgets::file_input::{add_picker, take_drops};
use crate::web::protocol::{Reply, Request};

pub struct TownFile {
    root: El,
    random: El,
    help: El,
    /// The charts take a dropped file only while they show a tour.
    chart_drops: Listeners,
    _listeners: Listeners,
}

impl TownFile {
    pub fn mount(sender: Sender) -> Self {
        let (root, mut listeners) = (El::by_id("towns"), Listeners::new(sender));
        add_picker(&root, "Open a TSPLIB file…", "", &mut listeners, read_first);
        take_drops(&root, &mut listeners, read_first);
        let random = root.add_button("", "Random towns");
        listeners.click(&random, || Msg::Towns(TownsMsg::Replace(String::new())));
        let help = root.add("p", "help");
        Self { root, random, help, chart_drops: Listeners::new(sender), _listeners: listeners }
    }
}

impl Component for TownFile {
    fn render(&mut self, state: &State) {
        let towns = state.own_towns();
        let shown = state.has_tour() && !state.options().embedded();
        if self.root.is("hidden") == shown {
            self.root.show(shown);
            self.chart_drops.clear();
            if shown {
                take_drops(&El::by_id("charts"), &mut self.chart_drops, read_first);
            }
        }
        self.random.show(!towns.is_empty());
        self.help.text(&match towns {
            "" => "A table with the columns x and y works too.".into(),
            _ => format!(
                "The link holds {} towns of your own.",
                towns.bytes().filter(|&byte| byte == b'/').count() + 1
            ),
        });
    }
}

/// Has a worker read the first file of an input or a drop. A faulty one leaves the towns as they are.
fn read_first(holder: &JsValue, sender: Sender) {
    let reading = storage::first_file(holder);
    spawn_local(async move {
        let Some((name, contents)) = reading.await else { return };
        let refusal =
            move |cause: String| Msg::Notice(Some(format!("{} was not opened: {cause}.", excerpt(&name))));
        match contents {
            Err(fault) => sender.send(refusal(fault)),
            Ok(bytes) => WorkerHandle::ask_once(Request::ReadTowns(bytes), move |reply| {
                sender.send(match reply {
                    Reply::Towns(towns) => Msg::Towns(TownsMsg::Replace(towns)),
                    Reply::Refused(error) => refusal(error.to_string()),
                    _ => refusal("the worker stopped".into()),
                })
            }),
        }
    });
}
