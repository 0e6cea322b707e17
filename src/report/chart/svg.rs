//! A figure as a file that stands alone, with its title, legend and source.

use plotters::prelude::{DrawingBackend, SVGBackend};

use super::layout::{Layout, text_width};
use super::pen::{Pen, UNITS_PER_PIXEL};
use super::{Anchor, Figure, Ink, Theme, paint};

pub const WIDTH: f64 = 720.0;
pub const HEIGHT: f64 = 480.0;

/// Draws the whole sheet, [`WIDTH`] by [`HEIGHT`], with `footer` cut to fit on its last line.
pub fn paint_sheet(backend: &mut impl DrawingBackend, figure: &Figure, footer: &str) {
    let theme = Theme::Light;
    Pen::new(backend, theme.colour(Ink::Background), 1.0).rectangle([0.0, 0.0], [WIDTH, HEIGHT]);
    Pen::new(backend, theme.colour(Ink::Text), 1.0).text(&figure.title, [12.0, 16.0], Anchor::Start, false);
    let [mut x, mut y] = [12.0, 38.0];
    for layer in figure.legend() {
        let width = text_width(&layer.label) + 36.0;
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
    let layout = Layout::new(figure, WIDTH, (y + 12.0).min(0.5 * HEIGHT), HEIGHT - 22.0);
    paint::grid(backend, &layout, theme);
    paint::axes(backend, figure, &layout, theme);
    figure.layers.iter().for_each(|layer| paint::layer(backend, layer, &layout, theme));
    let footer =
        footer.char_indices().nth(104).map_or(footer.into(), |(end, _)| format!("{}…", &footer[..end]));
    Pen::new(backend, theme.colour(Ink::Muted), 1.0).text(
        &footer,
        [12.0, HEIGHT - 11.0],
        Anchor::Start,
        false,
    );
}

/// `source` is the version and link; the file's description holds all of it.
pub fn render(figure: &Figure, source: &str) -> String {
    let [wide, high] = [WIDTH, HEIGHT].map(|size| (size * UNITS_PER_PIXEL) as u32);
    let mut drawn = String::new();
    paint_sheet(&mut SVGBackend::with_string(&mut drawn, (wide, high)), figure, source);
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
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::report::chart::{Axis, Geometry, Layer};

    #[test]
    fn users_text_stays_text_and_odd_values_draw() {
        let markup = "<script>a&b</script>\u{1}";
        let mut figure = Figure::new(markup, Axis::linear(markup), Axis::log("error"));
        let values = [5000.0, 1.0, 1e-12, 0.0, -1.0, f64::INFINITY, f64::NAN];
        for geometry in [Geometry::Curve, Geometry::Markers, Geometry::Arrows, Geometry::Band] {
            let points = values.iter().enumerate().map(|(index, &value)| [index as f64, value]);
            figure.layers.push(Layer::new(geometry, Ink::Series(1), points).label(markup).open());
        }
        let svg = render(&figure, markup);
        assert!(!svg.contains("<script") && !svg.contains('\u{1}') && !svg.contains("2147483647"));
        assert!(
            svg.contains("&lt;script&gt;a&amp;b")
                && svg.contains("font-size=\"96\"")
                && svg.trim_end().ends_with("</svg>")
        );
    }
}
