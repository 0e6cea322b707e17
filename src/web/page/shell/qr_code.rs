//! A link as a QR code, for the lecture hall.

use qrcodegen::{QrCode, QrCodeEcc};

use crate::report::chart::paint::UNITS_PER_PIXEL;
use crate::web::page::browser::dom::El;
use crate::web::page::widgets::canvas::Canvas;

/// Scanners need this many light modules around the code.
const QUIET_ZONE: i32 = 4;

/// Returns whether the text fits in a code.
pub fn draw(element: &El, text: &str) -> bool {
    let Ok(code) = QrCode::encode_text(text, QrCodeEcc::Low) else { return false };
    let (canvas, side) = (Canvas::new(element), f64::from(code.size() + 2 * QUIET_ZONE));
    canvas.begin([side, side], UNITS_PER_PIXEL);
    let fill = |x: f64, y: f64, size: f64| {
        canvas.context.fill_rect(
            x * UNITS_PER_PIXEL,
            y * UNITS_PER_PIXEL,
            size * UNITS_PER_PIXEL,
            size * UNITS_PER_PIXEL,
        )
    };
    canvas.context.set_fill_style_str("#fff");
    fill(0.0, 0.0, side);
    canvas.context.set_fill_style_str("#000");
    for (x, y) in (0..code.size())
        .flat_map(|x| (0..code.size()).map(move |y| (x, y)))
        .filter(|&(x, y)| code.get_module(x, y))
    {
        fill(f64::from(x + QUIET_ZONE), f64::from(y + QUIET_ZONE), 1.0);
    }
    true
}
