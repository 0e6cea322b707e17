//! How components turn events into messages.

use std::cell::Cell;
use std::rc::Rc;

use gloo_events::{EventListener, EventListenerOptions};
use web_sys::{Event, EventTarget};

use crate::web::page::browser::dom::{self, El};
use crate::web::page::state::{Msg, State};

/// Makes a message from the state as it is when the message's turn comes.
pub type Intent = Box<dyn FnOnce(&State) -> Option<Msg>>;

/// Puts messages in the page's queue.
#[derive(Clone, Copy)]
pub struct Sender(pub fn(Intent));

impl Sender {
    pub fn send(self, message: Msg) {
        self.send_with(|_| Some(message));
    }

    pub fn send_with(self, intent: impl FnOnce(&State) -> Option<Msg> + 'static) {
        self.0(Box::new(intent));
    }
}

/// Dropping it removes the listeners.
pub struct Listeners {
    pub sender: Sender,
    attached: Vec<EventListener>,
}

impl Listeners {
    pub fn new(sender: Sender) -> Self {
        Self { sender, attached: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.attached.clear();
    }

    /// For an event whose message depends on the state.
    pub fn with_state(
        &mut self,
        element: &El,
        kind: &'static str,
        message: impl Fn(&State) -> Option<Msg> + Clone + 'static,
    ) {
        let sender = self.sender;
        self.on(element, kind, move |_| {
            sender.send_with(message.clone());
            None
        });
    }

    pub fn on_target(
        &mut self,
        target: &EventTarget,
        kind: &'static str,
        mut handler: impl FnMut(&Event) -> Option<Msg> + 'static,
    ) {
        let options = EventListenerOptions::enable_prevent_default();
        let sender = self.sender;
        self.attached.push(EventListener::new_with_options(target, kind, options, move |event| {
            handler(event).into_iter().for_each(|message| sender.send(message))
        }));
    }

    pub fn on(
        &mut self,
        element: &El,
        kind: &'static str,
        handler: impl FnMut(&Event) -> Option<Msg> + 'static,
    ) {
        self.on_target(&element.0, kind, handler);
    }

    pub fn click(&mut self, element: &El, message: impl Fn() -> Msg + 'static) {
        self.on(element, "click", move |_| Some(message()));
    }

    /// For a button that removes something, whose place the next one takes in the middle of a double click.
    pub fn single_click(&mut self, element: &El, message: impl Fn() -> Msg + 'static) {
        self.on(element, "click", move |event| (dom::click_count(event) < 2).then(&message));
    }

    /// An option was chosen in a menu where passing over the others would do harm. A closed menu changes with
    /// every arrow key and letter, so those only browse: Enter chooses, and Escape or leaving goes back.
    pub fn choose(&mut self, menu: &El, message: impl Fn(String) -> Option<Msg> + 'static) {
        let (message, in_key_press) = (Rc::new(message), Rc::new(Cell::new(false)));
        for kind in ["keydown", "keypress", "change", "blur"] {
            let (field, message, in_key_press) = (menu.clone(), message.clone(), in_key_press.clone());
            self.on(menu, kind, move |event| {
                let key = dom::key_event(event).map(|key| key.key());
                let browsing = field.matches("[data-browsing]");
                let chooses = match (kind, key.as_deref()) {
                    ("change", _) if in_key_press.get() => {
                        field.flag("data-browsing", true);
                        return None;
                    }
                    ("change", _) => true,
                    (_, Some("Enter")) if browsing => true,
                    ("blur", _) | (_, Some("Escape")) if browsing => false,
                    (_, Some(key)) => {
                        in_key_press.set(!["Enter", "Tab"].contains(&key));
                        let in_key_press = in_key_press.clone();
                        dom::after(0, move || in_key_press.set(false));
                        return None;
                    }
                    _ => return None,
                };
                event.prevent_default();
                event.stop_propagation();
                field.flag("data-browsing", false).forget_value();
                chooses.then(|| message(field.value())).flatten().or(Some(Msg::Repaint))
            });
        }
    }

    /// A field was changed and left, or an option was chosen. A checkbox gives "on" or "off".
    pub fn change(&mut self, element: &El, message: impl Fn(String) -> Msg + 'static) {
        let field = element.clone();
        self.on(element, "change", move |_| {
            Some(message(match field.0.get_attribute("type").as_deref() {
                Some("checkbox") => if field.is("checked") { "on" } else { "off" }.into(),
                _ => field.value(),
            }))
        });
    }
}
