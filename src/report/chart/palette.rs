//! Colours and marker shapes.

use serde::{Deserialize, Serialize};

pub type Rgb = [u8; 3];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Theme {
    #[default]
    Light,
    Dark,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Ink {
    /// The colour and marker of the algorithm at this place in the experiment.
    Series(usize),
    /// Its colour with a star, for a point of note that is none of its solutions.
    Landmark(usize),
    Text,
    Muted,
    Grid,
    Background,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Marker {
    Circle,
    Diamond,
    Square,
    Triangle,
    Wedge,
    Star,
}

/// After Okabe and Ito's colour-blind-safe set, each with a contrast of 3 to 1 on its background.
const LIGHT_SERIES: [u32; 8] =
    [0x0072b2, 0xd55e00, 0x009e73, 0xb8609a, 0xb07d00, 0x3a9bd0, 0x6a51b5, 0x4d4d4d];
const DARK_SERIES: [u32; 8] =
    [0x56b4e9, 0xff8f45, 0x2fcf9f, 0xe79ac6, 0xf0d642, 0x4f8cff, 0xb3a0f5, 0xc9c9c9];
/// From low to high. Lightness changes in one direction, and stays clear of the series' colours.
const LIGHT_RAMP: [u32; 3] = [0xfffbe8, 0xd3e6dc, 0x93aec6];
const DARK_RAMP: [u32; 3] = [0x4a5d5c, 0x25364a, 0x10141f];

fn rgb(hex: u32) -> Rgb {
    let [_, red, green, blue] = hex.to_be_bytes();
    [red, green, blue]
}

pub fn blend(from: Rgb, to: Rgb, share: f64) -> Rgb {
    [0, 1, 2].map(|channel| {
        (f64::from(from[channel]) * (1.0 - share) + f64::from(to[channel]) * share + 0.5) as u8
    })
}

impl Theme {
    pub fn colour(self, ink: Ink) -> Rgb {
        let (light, dark) = match ink {
            Ink::Series(index) | Ink::Landmark(index) => (LIGHT_SERIES[index % 8], DARK_SERIES[index % 8]),
            Ink::Text => (0x1c2330, 0xe7eaf0),
            Ink::Muted => (0x5d6778, 0x9aa5b8),
            Ink::Grid => (0xe8ebf0, 0x272e3b),
            Ink::Background => (0xffffff, 0x181d27),
        };
        rgb(if self == Self::Light { light } else { dark })
    }

    /// The heat-map colour of a share from 0 to 1. `Ink::Text` is legible on all of them.
    pub fn ramp(self, share: f64) -> Rgb {
        let stops = if self == Self::Light { LIGHT_RAMP } else { DARK_RAMP };
        let place = 2.0 * share.clamp(0.0, 1.0);
        let below = usize::from(place >= 1.0);
        blend(rgb(stops[below]), rgb(stops[below + 1]), place - below as f64)
    }
}

impl Ink {
    /// Five shapes against eight colours give forty series before a pair repeats.
    pub fn marker(self) -> Marker {
        match self {
            Self::Series(index) => {
                [Marker::Circle, Marker::Diamond, Marker::Square, Marker::Triangle, Marker::Wedge][index % 5]
            }
            Self::Landmark(_) => Marker::Star,
            _ => Marker::Circle,
        }
    }
}

impl Marker {
    /// Corners for a radius of 1, sized to look as large as the circle, which has none.
    pub fn corners(self) -> &'static [[f64; 2]] {
        match self {
            Self::Circle => &[],
            Self::Diamond => &[[0.0, -1.25], [1.25, 0.0], [0.0, 1.25], [-1.25, 0.0]],
            Self::Square => &[[-0.88, -0.88], [0.88, -0.88], [0.88, 0.88], [-0.88, 0.88]],
            Self::Triangle => &[[0.0, -1.35], [1.2, 0.8], [-1.2, 0.8]],
            Self::Star => &[
                [0.0, -1.7],
                [0.4, -0.4],
                [1.7, 0.0],
                [0.4, 0.4],
                [0.0, 1.7],
                [-0.4, 0.4],
                [-1.7, 0.0],
                [-0.4, -0.4],
            ],
            Self::Wedge => &[[0.0, 1.35], [1.2, -0.8], [-1.2, -0.8]],
        }
    }
}
