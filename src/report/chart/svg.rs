//! A figure as a file that stands alone, with its title, legend and source.

use plotters::prelude::{DrawingBackend, SVGBackend};

use super::layout::{Layout, text_width};
use super::pen::{Pen, UNITS_PER_PIXEL};
use super::{Anchor, Figure, Ink, Theme, paint};

pub const WIDTH: f64 = 720.0;
pub const HEIGHT: f64 = 480.0;
const FOOTER_LINE: f64 = 14.0;
const MOST_FOOTER_LINES: usize = 6;
/// Capitals, digits and a link's signs are up to this much wider than the usual letter.
const WIDE_TEXT: f64 = 1.25;

/// Draws the whole sheet, [`WIDTH`] by [`HEIGHT`], with `source` in its last lines.
pub fn paint_sheet(backend: &mut impl DrawingBackend, figure: &Figure, source: &str) {
    let theme = Theme::Light;
    Pen::new(backend, theme.colour(Ink::Background), 1.0).rectangle([0.0, 0.0], [WIDTH, HEIGHT]);
    Pen::new(backend, theme.colour(Ink::Text), 1.0).text(&figure.title, [12.0, 16.0], Anchor::Start, false);
    let [mut x, mut y] = [12.0, 38.0];
    for layer in figure.legend() {
        let width = WIDE_TEXT * text_width(&layer.label) + 32.0;
        if x > 12.0 && x + width > WIDTH {
            [x, y] = [12.0, y + 18.0];
        }
        paint::swatch(backend, layer, [x + 9.0, y], theme);
        Pen::new(backend, theme.colour(Ink::Text), 1.0).text(
            &layer.label,
            [x + 24.0, y],
            Anchor::Start,
            false,
        );
        x += width;
    }
    let footer = footer_lines(source);
    let bottom = HEIGHT - 8.0 - FOOTER_LINE * footer.len().max(1) as f64;
    let layout = Layout::new(figure, WIDTH, (y + 12.0).min(0.5 * HEIGHT), bottom);
    paint::grid(backend, &layout, theme);
    paint::axes(backend, figure, &layout, theme);
    figure.layers.iter().for_each(|layer| paint::layer(backend, layer, &layout, theme));
    for (index, line) in footer.iter().rev().enumerate() {
        let place = [12.0, HEIGHT - 11.0 - FOOTER_LINE * index as f64];
        Pen::new(backend, theme.colour(Ink::Muted), 1.0).text(line, place, Anchor::Start, false);
    }
}

/// A link that is cut would open another experiment, so one that is too long is not shown at all.
fn footer_lines(source: &str) -> Vec<String> {
    let room = ((WIDTH - 24.0) / (WIDE_TEXT * text_width("x"))) as usize;
    let characters = Vec::from_iter(source.chars());
    if characters.len() <= MOST_FOOTER_LINES * room {
        return characters.chunks(room).map(String::from_iter).collect();
    }
    let version = Vec::from_iter(source.split(' ').take(2)).join(" ");
    vec![format!("{version}. The link is too long to show; this file's description holds it.")]
}

/// `source` is the version and link. It is printed under the chart, and the file's description holds all of it.
pub fn render(figure: &Figure, source: &str) -> String {
    render_with_footer(figure, source, source)
}

/// The same with another text under the chart, which may be empty.
pub fn render_with_footer(figure: &Figure, source: &str, footer: &str) -> String {
    let [wide, high] = [WIDTH, HEIGHT].map(|size| (size * UNITS_PER_PIXEL) as u32);
    let mut drawn = String::new();
    paint_sheet(&mut SVGBackend::with_string(&mut drawn, (wide, high)), figure, footer);
    // plotters shrinks SVG text by 1.24, and its own first line would show the sheet eight times too large.
    let size = super::layout::FONT_SIZE * UNITS_PER_PIXEL;
    let body = drawn
        .split_once('>')
        .map_or("", |(_, body)| body)
        .replace(&format!("font-size=\"{}\"", size / 1.24), &format!("font-size=\"{size}\""));
    let escaped = |text: &str| {
        text.replace(char::is_control, " ").replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
    };
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{HEIGHT}\" viewBox=\"0 0 {wide} {high}\" role=\"img\">\n<title>{}</title>\n<desc>{}</desc>{body}",
        escaped(&figure.title),
        escaped(source),
    )
    // XML has no way to write these two.
    .replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::chart::{Axis, Geometry, Layer};

    #[test]
    fn the_footer_shows_a_link_whole_or_not_at_all() {
        let source = |problems: usize| format!("Evoscope 1 #v=1{}", "&problem=zdt1".repeat(problems));
        assert_eq!(footer_lines(&source(20)).concat(), source(20));
        assert!(footer_lines(&source(20)).iter().all(|line| text_width(line) < WIDTH - 24.0));
        assert!(!footer_lines(&source(200)).concat().contains("zdt1"));
    }

    #[test]
    fn users_text_stays_text_and_odd_values_draw() {
        let markup = "<script>a&b</script>\u{1}\u{ffff}";
        let mut figure = Figure::new(markup, Axis::linear(markup), Axis::log("error"));
        let values = [5000.0, 1.0, 1e-12, 0.0, -1.0, f64::INFINITY, f64::NAN];
        for geometry in [Geometry::Curve, Geometry::Markers, Geometry::Arrows, Geometry::Band] {
            let points = values.iter().enumerate().map(|(index, &value)| [index as f64, value]);
            figure.layers.push(Layer::new(geometry, Ink::Series(1), points).label(markup).open());
        }
        let svg = render(&figure, markup);
        assert!(
            !svg.contains("<script") && !svg.contains(['\u{1}', '\u{ffff}']) && !svg.contains("2147483647")
        );
        assert!(
            svg.contains("&lt;script&gt;a&amp;b")
                && svg.contains("font-size=\"96\"")
                && svg.trim_end().ends_with("</svg>")
        );
    }
}
