//! Contour lines by marching squares.

/// The segments of the contour at `level`, as two ends each, on a grid that `values` lists in rows of `width`.
/// An end is two neighbouring nodes, and the share of the way from the first to the second.
pub fn segment_ends(values: &[f64], width: usize, level: f64) -> Vec<(usize, usize, f64)> {
    let mut ends = Vec::new();
    for corner in (0..values.len().saturating_sub(width)).filter(|node| node % width < width - 1) {
        // A level crosses a square's rim an even number of times, so the crossings pair up.
        let rim = [corner, corner + 1, corner + width + 1, corner + width, corner];
        for (&from, &to) in rim.iter().zip(&rim[1..]) {
            if (values[from] < level) != (values[to] < level) {
                ends.push((from, to, (level - values[from]) / (values[to] - values[from])));
            }
        }
    }
    ends
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slope_is_crossed_in_one_square_and_a_single_row_in_none() {
        let slope = [0.0, 4.0, 8.0, 0.0, 4.0, 8.0];
        assert_eq!(segment_ends(&slope, 3, 5.0), [(1, 2, 0.25), (5, 4, 0.75)]);
        assert!(segment_ends(&slope[..3], 3, 5.0).is_empty());
    }
}
