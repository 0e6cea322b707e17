//! Taking submissions in: pasted, picked or dropped.

use wasm_bindgen::JsValue;
use wasm_bindgen_futures::spawn_local;

use crate::web::page::browser::dom::{Built, El};
use crate::web::page::browser::storage;
use crate::web::page::state::{ClassMsg, Msg, State, TEMPLATE};
use crate::web::page::widgets::Component;
use crate::web::page::widgets::events::{Listeners, Sender};
use crate::web::page::widgets::file_input::{add_picker, take_drops};

const GUESSER: &str = "function* search({ lower, upper, evaluate, random }) {
  const guess = () => evaluate(lower.map((lo, i) => lo + random() * (upper[i] - lo)));
  const points = Array.from({ length: 500 }, guess);
  console.log(\"My first guess has\", points[0].f);
  yield points;
}
";
const FAULTY: &str = "function* search(task) {\n  yield task.evaluate(task.middle);\n}\n";

pub struct Intake {
    count: Built<usize>,
    _listeners: Listeners,
}

fn add(texts: &[(&str, &str)]) -> Msg {
    Msg::Class(ClassMsg::Add(texts.iter().map(|&(path, text)| (path.into(), Ok(text.into()))).collect()))
}

fn bring(holder: &JsValue, sender: Sender) {
    let reading = storage::texts_of(holder);
    spawn_local(async move { sender.send(Msg::Class(ClassMsg::Add(reading.await))) });
}

impl Intake {
    pub fn mount(sender: Sender) -> Self {
        let mut listeners = Listeners::new(sender);
        listeners.single_click(&El::by_id("add-pasted"), || add(&[("", &El::by_id("pasted").value())]));
        listeners.single_click(&El::by_id("add-examples"), || {
            add(&[("Template.js", TEMPLATE), ("Guesser.js", GUESSER), ("Faulty.js", FAULTY)])
        });
        add_picker(&El::by_id("class-files"), "Choose files…", "multiple", &mut listeners, bring);
        take_drops(&El::by_id("class-view"), &mut listeners, bring);
        Self { count: Built::default(), _listeners: listeners }
    }
}

impl Component for Intake {
    fn render(&mut self, state: &State) {
        let (count, examples) = (state.class.submissions.len(), El::by_id("add-examples"));
        // A text that was not all understood stays, to be mended.
        if self.count.outdated_by(count) && state.notice.is_none() {
            El::by_id("pasted").set_value("");
        }
        if count > 0 && examples.matches(":focus") {
            El::by_id("add-pasted").focus();
        }
        examples.show(count == 0);
    }
}
