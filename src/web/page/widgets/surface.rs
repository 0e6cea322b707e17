//! A chart on two canvases: one for what seldom changes, one for what moves.

use std::rc::Rc;

use wasm_bindgen::Clamped;
use web_sys::ImageData;

use super::canvas::Canvas;
use super::chart::Chart;
use super::heat_map;
use crate::report::chart::layout::Layout;
use crate::report::chart::{Layer, Point, Theme, Window, paint};
use crate::web::page::browser::dom::{self, Built, El};
use crate::web::protocol::Landscape;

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

pub struct Surface {
    still: Canvas,
    moving: Canvas,
    still_built: Built<Still>,
}

impl Surface {
    pub fn mount(parent: &El) -> Self {
        let [still, moving] = [(); 2].map(|()| Canvas::new(&parent.add("canvas", "")));
        Self { still, moving, still_built: Built::default() }
    }

    /// Wipes what moves, and leaves the axes.
    pub fn blank(&self, size: Point) {
        self.moving.begin(size, dom::window().device_pixel_ratio());
    }

    /// `extra` goes on top of the chart's own layers.
    pub fn paint(&mut self, chart: &Chart, extra: &Layer, layout: &Layout, size: Point, theme: Theme) {
        let (ratio, figure) = (dom::window().device_pixel_ratio(), &chart.figure);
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
            landscape: chart.landscape.clone().map(SameLandscape),
            theme,
            ratio,
        }) {
            let mut backend = self.still.begin(size, ratio);
            match &chart.landscape {
                Some(landscape) => self.paint_landscape(landscape, layout, ratio, theme),
                None => paint::grid(&mut backend, layout, theme),
            }
            paint::axes(&mut backend, figure, layout, theme);
            still_layers.iter().for_each(|layer| paint::layer(&mut backend, layer, layout, theme));
        }
        let mut backend = self.moving.begin(size, ratio);
        moving_layers
            .iter()
            .chain([extra])
            .for_each(|layer| paint::layer(&mut backend, layer, layout, theme));
    }

    fn paint_landscape(&self, landscape: &Landscape, layout: &Layout, ratio: f64, theme: Theme) {
        let [(x_lo, x_hi), (y_lo, y_hi)] = landscape.region;
        let (low, high) = (layout.place([x_lo, y_lo]), layout.place([x_hi, y_hi]));
        let ([left, bottom], [right, top]) = (layout.held(low), layout.held(high));
        let share = |axis: usize, place: f64| (place - low[axis]) / (high[axis] - low[axis]);
        let part: Window = [(share(0, left), share(0, right)), (share(1, bottom), share(1, top))];
        let size = [right - left, bottom - top].map(|length| (length * ratio).round() as usize);
        let pixels = heat_map::pixels(landscape, part, size, ratio, theme);
        if let Ok(image) = ImageData::new_with_u8_clamped_array(Clamped(&pixels), size[0] as u32) {
            let _ = self.still.context.put_image_data(&image, (left * ratio).round(), (top * ratio).round());
        }
    }
}
