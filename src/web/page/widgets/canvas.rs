//! A canvas that is sharp on every screen.

use plotters_canvas::CanvasBackend;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

use crate::report::chart::paint::{self, UNITS_PER_PIXEL};
use crate::report::chart::{Layer, Point, Theme};
use crate::web::page::browser::dom::El;

pub struct Canvas {
    element: HtmlCanvasElement,
    pub context: CanvasRenderingContext2d,
}

impl Canvas {
    pub fn new(element: &El) -> Self {
        let element: HtmlCanvasElement = element.0.clone().unchecked_into();
        let context = element.get_context("2d").ok().flatten().expect_throw("a 2D canvas").unchecked_into();
        Self { element, context }
    }

    /// Clears it, with `ratio` device pixels for each of the given CSS pixels.
    pub fn begin(&self, size: Point, ratio: f64) -> CanvasBackend {
        let [width, height] = size.map(|length| (length * ratio).round() as u32);
        if (self.element.width(), self.element.height()) != (width, height) {
            self.element.set_width(width);
            self.element.set_height(height);
        }
        let scale = ratio / UNITS_PER_PIXEL;
        let _ = self.context.set_transform(scale, 0.0, 0.0, scale, 0.0, 0.0);
        self.context.clear_rect(0.0, 0.0, f64::from(width) / scale, f64::from(height) / scale);
        self.context.set_line_join("round");
        CanvasBackend::with_canvas_object(self.element.clone()).expect_throw("a 2D canvas")
    }
}

/// Adds a layer's sample for a legend.
pub fn swatch(parent: &El, layer: &Layer, theme: Theme) {
    let canvas = Canvas::new(&parent.add("canvas", "swatch").set("aria-hidden", "true"));
    paint::swatch(&mut canvas.begin([20.0, 12.0], 3.0), layer, [10.0, 6.0], theme);
}
