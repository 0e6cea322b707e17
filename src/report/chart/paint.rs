//! Draws a figure's axes and layers.

use plotters::prelude::DrawingBackend;

use super::layout::{FONT_SIZE, Layout, text_width};
use super::pen::Pen;
pub use super::pen::UNITS_PER_PIXEL;
use super::{Anchor, Figure, Geometry, Ink, Layer, Point, Theme, clip};

pub fn grid(backend: &mut impl DrawingBackend, layout: &Layout, theme: Theme) {
    let mut pen = Pen::new(backend, theme.colour(Ink::Grid), 1.0);
    for x in layout.x_ticks.iter().map(|(value, _)| layout.place([*value, 1.0])[0].floor() + 0.5) {
        pen.line(&[[x, layout.top], [x, layout.bottom]], 1.0);
    }
    for y in layout.y_ticks.iter().map(|(value, _)| layout.place([1.0, *value])[1].floor() + 0.5) {
        pen.line(&[[layout.left, y], [layout.right, y]], 1.0);
    }
}

pub fn axes(backend: &mut impl DrawingBackend, figure: &Figure, layout: &Layout, theme: Theme) {
    let Layout { left, top, right, bottom, .. } = *layout;
    let mut pen = Pen::new(backend, theme.colour(Ink::Muted), 1.0);
    let anchor = if layout.turned { Anchor::End } else { Anchor::Middle };
    for (value, text) in &layout.x_ticks {
        pen.text(
            text,
            [layout.place([*value, 1.0])[0], bottom + if layout.turned { 6.0 } else { 12.0 }],
            anchor,
            layout.turned,
        );
    }
    for (value, text) in &layout.y_ticks {
        pen.text(text, [left - 6.0, layout.place([1.0, *value])[1]], Anchor::End, false);
    }
    if !layout.x_ticks.is_empty() {
        let y = bottom.floor() + 0.5;
        Pen::new(backend, theme.colour(Ink::Muted), 0.6).line(&[[left, y], [right, y]], 1.0);
    }
    let mut pen = Pen::new(backend, theme.colour(Ink::Text), 1.0);
    pen.text(&figure.x.label, [0.5 * (left + right), bottom + layout.foot - 10.0], Anchor::Middle, false);
    pen.text(&figure.y.label, [left - layout.gutter + 10.0, 0.5 * (top + bottom)], Anchor::Middle, true);
}

pub fn layer(backend: &mut impl DrawingBackend, layer: &Layer, layout: &Layout, theme: Theme) {
    let places: Vec<Point> = layer.points.iter().map(|&point| layout.place(point)).collect();
    let held = || places.iter().map(|&place| drawable(layout, place)).collect::<Vec<_>>();
    let pen = &mut Pen::new(backend, theme.colour(layer.ink), layer.opacity);
    match &layer.geometry {
        Geometry::Markers => places.iter().for_each(|&place| marker(pen, layer, layout, place, layer.size)),
        Geometry::SizedMarkers(shares) => {
            places.iter().zip(shares).for_each(|(&place, share)| {
                marker(pen, layer, layout, place, 1.5 + layer.size * share.sqrt())
            });
        }
        Geometry::Curve => curve(pen, layer, layout, &places, &held()),
        Geometry::Path => line(pen, layer, layout, &places),
        Geometry::Segments => places.chunks_exact(2).for_each(|pair| line(pen, layer, layout, pair)),
        Geometry::Arrows => places.chunks_exact(2).for_each(|pair| arrow(pen, layer, layout, pair)),
        Geometry::Band => {
            let pairs = held();
            let outline = pairs.iter().step_by(2).chain(pairs.iter().rev().step_by(2));
            pen.polygon(
                &clip::polygon(layout, outline.copied().filter(|&place| !is_gap(place)).collect()),
                None,
            );
        }
        Geometry::Rectangles => held().chunks_exact(2).for_each(|pair| pen.rectangle(pair[0], pair[1])),
        Geometry::Values(..) => {}
        Geometry::Box => tukey_box(backend, layer, layout, theme),
        Geometry::Texts(texts, anchor) => {
            for (place, text) in legible(layout, &places, texts, *anchor) {
                pen.text(text, place, *anchor, false);
            }
        }
        Geometry::Cells(shares) => {
            for (pair, &share) in places.chunks_exact(2).zip(shares).filter(|(_, share)| !share.is_nan()) {
                Pen::new(backend, theme.ramp(share), layer.opacity)
                    .rectangle(layout.held(pair[0]), layout.held(pair[1]));
            }
        }
    }
}

/// A layer's sample in a legend, 18 pixels wide around `centre`.
pub fn swatch(backend: &mut impl DrawingBackend, layer: &Layer, centre: Point, theme: Theme) {
    let pen = &mut Pen::new(backend, theme.colour(layer.ink), layer.opacity.max(0.5));
    let stroke = [[centre[0] - 9.0, centre[1]], [centre[0] + 9.0, centre[1]]];
    match layer.geometry {
        Geometry::Markers | Geometry::SizedMarkers(_) => {
            pen.marker(layer.ink.marker(), centre, layer.size.clamp(2.5, 4.0), layer.open)
        }
        Geometry::Band | Geometry::Box | Geometry::Cells(_) | Geometry::Rectangles => {
            pen.rectangle([centre[0] - 7.0, centre[1] - 5.0], [centre[0] + 7.0, centre[1] + 5.0])
        }
        _ if layer.open => clip::dashes(&stroke).iter().for_each(|dash| pen.line(dash, layer.size)),
        _ => pen.line(&stroke, layer.size),
    }
    match layer.geometry {
        Geometry::Curve => pen.marker(layer.ink.marker(), centre, 3.5, false),
        Geometry::Arrows => pen.chevron(stroke[1], [1.0, 0.0], 5.0),
        _ => {}
    }
}

fn is_gap(place: Point) -> bool {
    place[0].is_nan() || place[1].is_nan()
}

/// A place off the scale is held on the edge, unless the reader has zoomed and it can be cut off there.
fn drawable(layout: &Layout, place: Point) -> Point {
    let held = layout.held(place);
    [0, 1].map(|axis| {
        let stays = is_gap(place) || (layout.zoomed && place[axis].is_finite());
        if stays { place[axis] } else { held[axis] }
    })
}

/// The texts that are in view and do not run into an earlier one. Zooming in brings the others out.
fn legible<'a>(
    layout: &Layout,
    places: &[Point],
    texts: &'a [String],
    anchor: Anchor,
) -> Vec<(Point, &'a str)> {
    let span = |[x, _]: Point, text: &str| {
        // The estimate of a width is generous.
        let width = 0.9 * text_width(text);
        match anchor {
            Anchor::Start => (x, x + width),
            Anchor::Middle => (x - 0.5 * width, x + 0.5 * width),
            Anchor::End => (x - width, x),
        }
    };
    let mut shown: Vec<(Point, &str)> = Vec::new();
    for (&place, text) in places.iter().zip(texts).filter(|(_, text)| !text.is_empty()) {
        let (start, end) = span(place, text);
        let overlaps = |&(other, text): &(Point, &str)| {
            let (other_start, other_end) = span(other, text);
            (other[1] - place[1]).abs() < 0.8 * FONT_SIZE && start < other_end && other_start < end
        };
        if (!layout.zoomed || layout.is_near(place, 1.0)) && !shown.iter().any(overlaps) {
            shown.push((place, text));
        }
    }
    shown
}

/// Off the scale, a chevron on the edge points to where the marker would be.
fn marker<B: DrawingBackend>(pen: &mut Pen<B>, layer: &Layer, layout: &Layout, place: Point, radius: f64) {
    if is_gap(place) || !layout.is_near(drawable(layout, place), 1.0) {
        return;
    }
    let held = layout.held(place);
    if clip::length(place, held) < 1.0 {
        pen.marker(layer.ink.marker(), place, radius, layer.open);
    } else {
        let outward = [0, 1]
            .map(|axis| if place[axis] == held[axis] { 0.0 } else { (place[axis] - held[axis]).signum() });
        pen.chevron(held, outward.map(|part| part / clip::length([0.0; 2], outward)), 5.0);
    }
}

fn line<B: DrawingBackend>(pen: &mut Pen<B>, layer: &Layer, layout: &Layout, places: &[Point]) {
    for piece in clip::path(layout, places) {
        match layer.open {
            true => clip::dashes(&piece).iter().for_each(|dash| pen.line(dash, layer.size)),
            false => pen.line(&piece, layer.size),
        }
    }
}

fn curve<B: DrawingBackend>(
    pen: &mut Pen<B>,
    layer: &Layer,
    layout: &Layout,
    places: &[Point],
    held: &[Point],
) {
    line(pen, layer, layout, held);
    let mut last_marked = f64::NEG_INFINITY;
    for (place, held) in places.iter().zip(held) {
        if (place[1] - held[1]).abs() >= 1.0 && held[0] - last_marked > 14.0 {
            marker(pen, layer, layout, *place, 0.0);
            last_marked = held[0];
        }
    }
    // The marker at the end tells curves apart without their colour.
    if let Some(&end) = places.iter().rfind(|&&place| !is_gap(place)) {
        marker(pen, layer, layout, end, 3.5);
    }
}

fn tukey_box(backend: &mut impl DrawingBackend, layer: &Layer, layout: &Layout, theme: Theme) {
    const HALF_WIDTH: f64 = 0.25;
    let [median, low, high, least, greatest] = layer.points[..] else { return };
    let beside = |[x, y]: Point, side: f64| drawable(layout, layout.place([x + side * HALF_WIDTH, y]));
    let corners = [beside(low, -1.0), beside(low, 1.0), beside(high, 1.0), beside(high, -1.0)];
    Pen::new(backend, theme.colour(layer.ink), 0.2).polygon(&clip::polygon(layout, corners.into()), None);
    let pen = &mut Pen::new(backend, theme.colour(layer.ink), 1.0);
    let mut stroke =
        |places: &[Point], width| clip::path(layout, places).iter().for_each(|piece| pen.line(piece, width));
    stroke(&[&corners[..], &corners[..2]].concat(), layer.size);
    stroke(&[beside(least, 0.0), beside(low, 0.0)], layer.size);
    stroke(&[beside(high, 0.0), beside(greatest, 0.0)], layer.size);
    stroke(&[beside(median, -1.0), beside(median, 1.0)], 2.0 * layer.size);
    for end in
        [least, greatest].map(|end| layout.place(end)).into_iter().filter(|&end| !layout.is_near(end, 1.0))
    {
        marker(pen, layer, layout, end, 0.0);
    }
}

fn arrow<B: DrawingBackend>(pen: &mut Pen<B>, layer: &Layer, layout: &Layout, pair: &[Point]) {
    line(pen, layer, layout, pair);
    let length = clip::length(pair[0], pair[1]);
    if length > 3.0 && length.is_finite() && layout.held(pair[1]) == pair[1] {
        pen.chevron(
            pair[1],
            [0, 1].map(|axis| (pair[1][axis] - pair[0][axis]) / length),
            (0.6 * length).min(5.5),
        );
    }
}
