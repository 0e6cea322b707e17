//! What a mouse, fingers and keys mean on a plot. The plain wheel and one finger moving up or down stay the
//! page's, so a plot never traps its scrolling.

use wasm_bindgen::JsCast;
use web_sys::{Event, KeyboardEvent, MouseEvent, PointerEvent};

use crate::math::{exp, squared_distance};
use crate::report::chart::Point;
use crate::web::page::browser::dom;

pub const EVENTS: [&str; 8] = [
    "pointerdown",
    "pointermove",
    "pointerup",
    "pointercancel",
    "pointerleave",
    "wheel",
    "dblclick",
    "keydown",
];
pub const ZOOM_STEP: f64 = 1.6;
/// A pointer that has moved this many pixels is dragged, not clicked.
const LEAST_DRAG: f64 = 5.0;
const PIXELS_PER_KEY: f64 = 30.0;

#[derive(Clone, Copy)]
pub enum Gesture {
    /// The pointer is at this place, or has left.
    Point(Option<Point>),
    Click(Point),
    /// `slides` is set by the Shift key: it pans a plot that would otherwise turn. `casual` is set for
    /// one finger and for arrow keys, which are also used to scroll.
    Drag {
        by: Point,
        slides: bool,
        casual: bool,
    },
    /// The picture grows by `factor` around `from`, and that place moves to `to`.
    Pinch {
        from: Point,
        to: Point,
        factor: f64,
    },
    /// The same around the middle.
    Zoom(f64),
    Front,
    Whole,
}

#[derive(Default)]
pub struct Gestures {
    /// The pointers that are down, by their ids.
    held: Vec<(i32, Point)>,
    travelled: f64,
}

fn distance(a: Point, b: Point) -> f64 {
    squared_distance(&a, &b).sqrt()
}

impl Gestures {
    /// `corner` is the plot's top left in the viewport.
    pub fn read(&mut self, event: &Event, corner: Point) -> Option<Gesture> {
        if let Some(key) = event.dyn_ref() {
            return of_key(key);
        }
        let mouse: &MouseEvent = event.dyn_ref()?;
        let place = [f64::from(mouse.client_x()) - corner[0], f64::from(mouse.client_y()) - corner[1]];
        let zoom = |factor| Gesture::Pinch { from: place, to: place, factor };
        match event.type_().as_str() {
            // A pinch on a touchpad arrives as a wheel with Ctrl.
            "wheel" if mouse.ctrl_key() || mouse.meta_key() => {
                let turn = dom::property(event, "deltaY").as_f64()?;
                Some(zoom(exp(-0.01 * turn.clamp(-30.0, 30.0))))
            }
            "dblclick" => Some(zoom(ZOOM_STEP * ZOOM_STEP)),
            kind => self.of_pointer(kind, event.dyn_ref()?, place),
        }
    }

    fn of_pointer(&mut self, kind: &str, event: &PointerEvent, place: Point) -> Option<Gesture> {
        let (id, is_finger) = (event.pointer_id(), event.pointer_type() == "touch");
        let before =
            self.held.iter().position(|(known, _)| *known == id).map(|index| self.held.remove(index).1);
        match (kind, before) {
            ("pointerdown", _) if event.button() == 0 => {
                self.travelled = if self.held.is_empty() { 0.0 } else { LEAST_DRAG };
                self.held.push((id, place));
                Some(Gesture::Point(Some(place)))
            }
            ("pointermove", Some(from)) if event.buttons() != 0 => {
                let other = self.held.first().map(|(_, other)| *other);
                self.held.push((id, place));
                self.travelled += distance(from, place);
                if let Some(other) = other {
                    let middle = |one: Point| [0, 1].map(|axis| 0.5 * (one[axis] + other[axis]));
                    let factor = distance(place, other).max(1.0) / distance(from, other).max(1.0);
                    return Some(Gesture::Pinch { from: middle(from), to: middle(place), factor });
                }
                let by = [0, 1].map(|axis| place[axis] - from[axis]);
                (self.travelled >= LEAST_DRAG).then(|| Gesture::Drag {
                    by,
                    slides: event.shift_key(),
                    casual: is_finger,
                })
            }
            ("pointermove", _) => Some(Gesture::Point(Some(place))),
            ("pointerup", Some(_)) => (self.travelled < LEAST_DRAG).then_some(Gesture::Click(place)),
            ("pointercancel", _) => Some(Gesture::Point(None)),
            // A finger leaves as soon as it lifts, and what it tapped should stay shown.
            ("pointerleave", _) if !is_finger || self.travelled >= LEAST_DRAG => Some(Gesture::Point(None)),
            _ => None,
        }
    }
}

fn of_key(event: &KeyboardEvent) -> Option<Gesture> {
    let drag = |across: f64, down: f64| Gesture::Drag {
        by: [across * PIXELS_PER_KEY, down * PIXELS_PER_KEY],
        slides: event.shift_key(),
        casual: true,
    };
    Some(match event.key().as_str() {
        _ if event.ctrl_key() || event.meta_key() || event.alt_key() => return None,
        "+" | "=" => Gesture::Zoom(ZOOM_STEP),
        "-" => Gesture::Zoom(1.0 / ZOOM_STEP),
        "0" => Gesture::Whole,
        "f" | "F" => Gesture::Front,
        "ArrowLeft" => drag(1.0, 0.0),
        "ArrowRight" => drag(-1.0, 0.0),
        "ArrowUp" => drag(0.0, 1.0),
        "ArrowDown" => drag(0.0, -1.0),
        _ => return None,
    })
}
