//! Drawing in CSS pixels on a plotters back end.

use plotters::prelude::{Color, DrawingBackend, FontFamily, FontTransform, IntoFont, RGBAColor, ShapeStyle};
use plotters::style::text_anchor::{HPos, Pos, VPos};

use super::layout::FONT_SIZE;
use super::palette::{Marker, Rgb};
use super::{Anchor, Point};

/// Back ends take whole coordinates, so they get this many to a pixel and are scaled down to match.
pub const UNITS_PER_PIXEL: f64 = 8.0;
const FONT: &str = "system-ui, sans-serif";

/// Drawing errors are dropped: neither a canvas nor a string can do anything about one.
pub struct Pen<'a, Backend> {
    backend: &'a mut Backend,
    colour: RGBAColor,
}

fn units([x, y]: Point) -> (i32, i32) {
    ((x * UNITS_PER_PIXEL).round() as i32, (y * UNITS_PER_PIXEL).round() as i32)
}

impl<'a, Backend: DrawingBackend> Pen<'a, Backend> {
    pub fn new(backend: &'a mut Backend, [red, green, blue]: Rgb, opacity: f64) -> Self {
        Self { backend, colour: RGBAColor(red, green, blue, opacity) }
    }

    fn stroke(&self, width: f64) -> ShapeStyle {
        self.colour.stroke_width((width * UNITS_PER_PIXEL) as u32)
    }

    pub fn line(&mut self, places: &[Point], width: f64) {
        let _ = self.backend.draw_path(places.iter().copied().map(units), &self.stroke(width));
    }

    pub fn polygon(&mut self, corners: &[Point], outline: Option<f64>) {
        match outline {
            Some(width) => self.line(&[corners, &corners[..corners.len().min(2)]].concat(), width),
            None => {
                drop(self.backend.fill_polygon(corners.iter().copied().map(units), &self.colour.filled()))
            }
        }
    }

    /// Fills the area between two opposite corners.
    pub fn rectangle(&mut self, a: Point, b: Point) {
        let [low, high] = [f64::min, f64::max].map(|end| units([end(a[0], b[0]), end(a[1], b[1])]));
        let _ = self.backend.draw_rect(low, high, &self.colour.filled(), true);
    }

    pub fn marker(&mut self, marker: Marker, centre: Point, radius: f64, hollow: bool) {
        const OUTLINE: f64 = 1.25;
        if marker == Marker::Circle {
            let _ = self.backend.draw_circle(
                units(centre),
                (radius * UNITS_PER_PIXEL) as u32,
                &self.stroke(OUTLINE),
                !hollow,
            );
        } else {
            let corners: Vec<Point> = marker
                .corners()
                .iter()
                .map(|[x, y]| [centre[0] + radius * x, centre[1] + radius * y])
                .collect();
            self.polygon(&corners, hollow.then_some(OUTLINE));
        }
    }

    /// A chevron at `tip` that points along the unit vector `direction`.
    pub fn chevron(&mut self, tip: Point, [dx, dy]: Point, size: f64) {
        let wing =
            |side: f64| [tip[0] - size * (dx + 0.6 * side * dy), tip[1] - size * (dy - 0.6 * side * dx)];
        self.line(&[wing(1.0), tip, wing(-1.0)], 1.25);
    }

    /// `turned` text reads upward.
    pub fn text(&mut self, text: &str, place: Point, anchor: Anchor, turned: bool) {
        let across = match anchor {
            Anchor::Start => HPos::Left,
            Anchor::Middle => HPos::Center,
            Anchor::End => HPos::Right,
        };
        let turn = if turned { FontTransform::Rotate270 } else { FontTransform::None };
        // A family given as a plain text would be lowered in case, which links Unicode's tables.
        let style = (FontFamily::Name(FONT), FONT_SIZE * UNITS_PER_PIXEL)
            .into_font()
            .transform(turn)
            .color(&self.colour)
            .pos(Pos::new(across, VPos::Center));
        // Control characters would make an SVG file ill-formed.
        let _ = self.backend.draw_text(&text.replace(char::is_control, " "), &style, units(place));
    }
}
