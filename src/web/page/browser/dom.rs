//! Elements. Text goes in as text only; nothing here writes HTML.

use js_sys::Reflect;
use wasm_bindgen::prelude::*;
use web_sys::{Document, Event, HtmlElement, KeyboardEvent, Window};

pub fn window() -> Window {
    web_sys::window().expect_throw("the page has a window")
}

pub fn document() -> Document {
    window().document().expect_throw("the page has a document")
}

pub fn after(milliseconds: i32, action: impl FnOnce() + 'static) {
    let _ = window().set_timeout_with_callback_and_timeout_and_arguments_0(
        Closure::once_into_js(action).unchecked_ref(),
        milliseconds,
    );
}

/// A property of an object; `undefined` where it has none.
pub fn property(object: &JsValue, name: &str) -> JsValue {
    Reflect::get(object, &name.into()).unwrap_or_default()
}

pub fn key_event(event: &Event) -> Option<&KeyboardEvent> {
    event.dyn_ref()
}

/// Which click of a series this is: 2 for the second of a double click, and 0 for a key.
pub fn click_count(event: &Event) -> i32 {
    event.dyn_ref::<web_sys::UiEvent>().map_or(0, web_sys::UiEvent::detail)
}

/// Setters change the page only when the value differs, and return the element for chaining.
#[derive(Clone, PartialEq)]
pub struct El(pub HtmlElement);

impl El {
    pub fn new(tag: &str, class: &str) -> Self {
        let element = Self(document().create_element(tag).expect_throw("a valid tag").unchecked_into());
        if !class.is_empty() {
            element.0.set_class_name(class);
        }
        element
    }

    /// An element of `www/index.html`.
    pub fn by_id(id: &str) -> Self {
        Self(document().get_element_by_id(id).expect_throw(id).unchecked_into())
    }

    pub fn root() -> Self {
        Self(document().document_element().expect_throw("the page has a root").unchecked_into())
    }

    pub fn target(event: &Event) -> Option<Self> {
        event.target().map(|target| Self(target.unchecked_into()))
    }

    /// The first element inside it that fits a CSS selector.
    pub fn find(&self, selector: &str) -> Option<Self> {
        self.0.query_selector(selector).ok().flatten().map(|found| Self(found.unchecked_into()))
    }

    pub fn matches(&self, selector: &str) -> bool {
        self.0.matches(selector).unwrap_or(false)
    }

    pub fn focus(&self) {
        let _ = self.0.focus();
    }

    fn children(&self) -> impl Iterator<Item = Self> {
        let children =
            std::iter::successors(self.0.first_element_child(), |child| child.next_element_sibling());
        children.map(|child| Self(child.unchecked_into()))
    }

    /// Rebuilds its contents. If the focus was among them, it goes to the element that now has the same place.
    pub fn keeping_focus(&self, rebuild: impl FnOnce()) {
        let focused_child =
            |parent: &Self| parent.children().enumerate().find(|(_, child)| child.matches(":focus-within"));
        let path: Vec<_> =
            std::iter::successors(focused_child(self), |(_, parent)| focused_child(parent)).collect();
        rebuild();
        let heir = path.iter().try_fold(self.clone(), |parent, (place, _)| parent.children().nth(*place));
        heir.iter().filter(|_| !path.is_empty()).for_each(Self::focus);
    }

    /// Moves it to the end of `parent`, or before `sibling`, unless it is inside `parent` already.
    pub fn move_into(&self, parent: &Self, sibling: Option<&Self>) {
        if self.0.parent_element().as_ref() != Some(&parent.0) {
            let _ = parent.0.insert_before(&self.0, sibling.map(|sibling| sibling.0.as_ref()));
        }
    }

    /// Appends a new element and returns it.
    pub fn add(&self, tag: &str, class: &str) -> Self {
        let child = Self::new(tag, class);
        let _ = self.0.append_child(&child.0);
        child
    }

    pub fn add_button(&self, class: &str, text: &str) -> Self {
        self.add("button", class).set("type", "button").text(text)
    }

    pub fn add_option(&self, value: &str, text: &str) -> Self {
        self.add("option", "").set("value", value).text(text)
    }

    pub fn clear(&self) {
        self.0.set_text_content(None);
    }

    pub fn text(&self, text: &str) -> Self {
        if self.0.text_content().as_deref() != Some(text) {
            self.0.set_text_content(Some(text));
        }
        self.clone()
    }

    /// `None` removes the attribute.
    pub fn attribute(&self, name: &str, value: Option<&str>) -> Self {
        if self.0.get_attribute(name).as_deref() != value {
            let _ = value
                .map_or_else(|| self.0.remove_attribute(name), |value| self.0.set_attribute(name, value));
        }
        self.clone()
    }

    pub fn set(&self, name: &str, value: &str) -> Self {
        self.attribute(name, Some(value))
    }

    /// An attribute that counts by being present, such as `disabled`.
    pub fn flag(&self, name: &str, on: bool) -> Self {
        self.attribute(name, on.then_some(""))
    }

    /// An ARIA state, such as `aria-pressed`.
    pub fn state(&self, name: &str, on: bool) -> Self {
        self.set(name, if on { "true" } else { "false" })
    }

    pub fn show(&self, shown: bool) -> Self {
        self.flag("hidden", !shown)
    }

    pub fn value(&self) -> String {
        property(&self.0, "value").as_string().unwrap_or_default()
    }

    pub fn set_value(&self, value: &str) {
        if self.value() != value {
            let _ = Reflect::set(&self.0, &"value".into(), &value.into());
        }
    }

    /// Sets a text field only when the state's value has changed, so that typing is left alone.
    pub fn follow_value(&self, value: &str) {
        if self.hold_value(value) {
            self.set_value(value);
        }
    }

    /// Makes `follow_value` leave the field alone when the state takes this value from it. Returns whether the
    /// value is new.
    pub fn hold_value(&self, value: &str) -> bool {
        let is_new = self.0.get_attribute("data-value").as_deref() != Some(value);
        self.set("data-value", value);
        is_new
    }

    /// Makes the next `follow_value` set the field, whatever it holds.
    pub fn forget_value(&self) {
        self.attribute("data-value", None);
    }

    /// A true-or-false property, such as `checked` or `open`.
    pub fn is(&self, name: &str) -> bool {
        property(&self.0, name).is_truthy()
    }

    pub fn set_checked(&self, checked: bool) {
        let _ = Reflect::set(&self.0, &"checked".into(), &checked.into());
    }

    /// Opens or closes a `<dialog>`.
    pub fn show_modal(&self, open: bool) {
        let dialog: &web_sys::HtmlDialogElement = self.0.unchecked_ref();
        match (dialog.open(), open) {
            (false, true) => drop(dialog.show_modal()),
            (true, false) => dialog.close(),
            _ => {}
        }
    }
}

/// Remembers what a part of the page was built from, to rebuild it only when that changes.
pub struct Built<Key>(Option<Key>);

impl<Key> Default for Built<Key> {
    fn default() -> Self {
        Self(None)
    }
}

impl<Key: PartialEq> Built<Key> {
    pub fn outdated_by(&mut self, key: Key) -> bool {
        let outdated = self.0.as_ref() != Some(&key);
        self.0 = Some(key);
        outdated
    }
}
