//! A figure on two canvases: one for what seldom changes, one for what moves.

use std::rc::Rc;

use plotters_canvas::CanvasBackend;
use wasm_bindgen::Clamped;
use wasm_bindgen::prelude::*;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement, ImageData, ResizeObserver};

use super::chart::Chart;
use super::events::Sender;
use super::heat_map;
use crate::report::chart::layout::Layout;
use crate::report::chart::paint::{self, UNITS_PER_PIXEL};
use crate::report::chart::{Layer, Point, Theme};
use crate::web::page::browser::dom::{self, Built, El};
use crate::web::page::state::Msg;
use crate::web::protocol::Landscape;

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

/// Compared by identity, since it is large and never changed.
struct SameLandscape(Rc<Landscape>);

impl PartialEq for SameLandscape {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

#[derive(PartialEq)]
struct Still {
    layout: Layout,
    labels: [String; 2],
    layers: Vec<Layer>,
    landscape: Option<SameLandscape>,
    theme: Theme,
    ratio: f64,
}

pub struct Plot {
    pub root: El,
    pub layout: Option<Layout>,
    still: Canvas,
    moving: Canvas,
    still_built: Built<Still>,
    observer: Option<ResizeObserver>,
    _on_resize: Closure<dyn Fn()>,
}

impl Plot {
    pub fn mount(parent: &El, sender: Sender) -> Self {
        let root = parent.add("div", "plot").set("role", "img");
        let on_resize = Closure::<dyn Fn()>::new(move || sender.send(Msg::Repaint));
        let observer = ResizeObserver::new(on_resize.as_ref().unchecked_ref()).ok();
        observer.iter().for_each(|observer| observer.observe(&root.0));
        let [still, moving] = [(); 2].map(|()| Canvas::new(&root.add("canvas", "")));
        Self {
            root,
            layout: None,
            still,
            moving,
            still_built: Built::default(),
            observer,
            _on_resize: on_resize,
        }
    }

    pub fn size(&self) -> Point {
        [self.root.0.client_width(), self.root.0.client_height()].map(f64::from)
    }

    /// Wipes what moves, and leaves the axes.
    pub fn blank(&self) {
        self.moving.begin(self.size(), dom::window().device_pixel_ratio());
    }

    pub fn paint(&mut self, chart: &Chart, theme: Theme) {
        let (size, ratio, figure) = (self.size(), dom::window().device_pixel_ratio(), &chart.figure);
        self.root.set("aria-label", if chart.summary.is_empty() { &figure.title } else { &chart.summary });
        if size[0] < 80.0 || size[1] < 60.0 {
            return;
        }
        let layout = Layout::new(figure, size[0], 0.0, size[1]);
        let layout = if chart.square { layout.squared() } else { layout };
        let (still_layers, moving_layers) = figure.layers.split_at(chart.still_layers);
        // NaN marks a gap in a line, and would make every comparison fail.
        let comparable = |layer: &Layer| Layer {
            points: layer
                .points
                .iter()
                .copied()
                .filter(|point| !point[0].is_nan() && !point[1].is_nan())
                .collect(),
            ..layer.clone()
        };
        if self.still_built.outdated_by(Still {
            layout: layout.clone(),
            labels: [figure.x.label.clone(), figure.y.label.clone()],
            layers: still_layers.iter().map(comparable).collect(),
            landscape: chart.landscape.as_ref().map(|(landscape, _)| SameLandscape(landscape.clone())),
            theme,
            ratio,
        }) {
            let mut backend = self.still.begin(size, ratio);
            match &chart.landscape {
                Some((landscape, corners)) => {
                    self.paint_landscape(landscape, corners.map(|corner| layout.place(corner)), ratio, theme)
                }
                None => paint::grid(&mut backend, &layout, theme),
            }
            paint::axes(&mut backend, figure, &layout, theme);
            still_layers.iter().for_each(|layer| paint::layer(&mut backend, layer, &layout, theme));
        }
        let mut backend = self.moving.begin(size, ratio);
        moving_layers.iter().for_each(|layer| paint::layer(&mut backend, layer, &layout, theme));
        self.layout = Some(layout);
    }

    fn paint_landscape(
        &self,
        landscape: &Landscape,
        [[left, bottom], [right, top]]: [Point; 2],
        ratio: f64,
        theme: Theme,
    ) {
        let size = [right - left, bottom - top].map(|length| (length * ratio).round() as usize);
        let pixels = heat_map::pixels(landscape, size, ratio, theme);
        if let Ok(image) = ImageData::new_with_u8_clamped_array(Clamped(&pixels), size[0] as u32) {
            let _ = self.still.context.put_image_data(&image, (left * ratio).round(), (top * ratio).round());
        }
    }
}

impl Drop for Plot {
    fn drop(&mut self) {
        self.observer.iter().for_each(ResizeObserver::disconnect);
    }
}
