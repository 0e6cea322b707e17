//! Axis ranges that hold still while points move.

use crate::report::chart::scale::{extent, padded};

/// A range changes only when the points leave it, or come to use less than this share of it.
const LEAST_USE: f64 = 0.55;
/// This share of the points at each end may fall off the scale, so that a stray one squeezes nothing.
const STRAYS: f64 = 0.04;

/// `anchor` is always kept in view, and with `keeps_strays` so is every value.
pub fn steady(
    current: Option<(f64, f64)>,
    anchor: Option<(f64, f64)>,
    mut values: Vec<f64>,
    keeps_strays: bool,
) -> Option<(f64, f64)> {
    values.retain(|value| value.is_finite());
    values.sort_unstable_by(f64::total_cmp);
    let strays = if keeps_strays { 0 } else { (STRAYS * values.len() as f64) as usize };
    let anchor = anchor.into_iter().flat_map(|(lo, hi)| [lo, hi]);
    let Some(bulk) = extent(values[strays..values.len() - strays].iter().copied().chain(anchor.clone()))
    else {
        return current;
    };
    let (near_lo, near_hi) = padded(bulk, 0.25);
    let (lo, hi) =
        extent(values.into_iter().filter(|value| (near_lo..=near_hi).contains(value)).chain(anchor))
            .unwrap_or(bulk);
    match current {
        Some((shown_lo, shown_hi))
            if shown_lo <= bulk.0 && bulk.1 <= shown_hi && hi - lo >= LEAST_USE * (shown_hi - shown_lo) =>
        {
            current
        }
        _ => Some(padded((lo, hi), 0.08)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn holds_through_small_moves_and_follows_large_ones() {
        let first = steady(None, Some((0.0, 1.0)), vec![3.0, 4.0], false);
        assert_eq!(steady(first, Some((0.0, 1.0)), vec![2.8, 3.5, f64::NAN], false), first);
        assert_eq!(steady(first, Some((0.0, 1.0)), vec![0.5], false), Some((-0.08, 1.08)));
        assert_eq!(steady(first, None, vec![], false), first);
    }
}
