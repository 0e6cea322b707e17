//! Das and Dennis's lattice on the simplex where the parts sum to 1. There must be two or more parts.

use super::Matrix;

/// The divisions of the finest lattice with at most `most` points, but at least its corners.
pub fn finest_divisions(parts: usize, most: usize) -> usize {
    let (mut divisions, mut size) = (1, parts as u64);
    loop {
        size = size * (divisions + parts as u64) / (divisions + 1);
        if size > most as u64 {
            return divisions as usize;
        }
        divisions += 1;
    }
}

/// Every way to share `divisions` equal steps among the parts, in lexicographic order.
pub fn lattice(parts: usize, divisions: usize) -> Matrix {
    let (mut points, mut steps) = (Matrix::new(parts), vec![0; parts]);
    steps[parts - 1] = divisions;
    loop {
        let shares = steps.iter().map(|&step| step as f64 / divisions as f64);
        points.push_filled(0.0).iter_mut().zip(shares).for_each(|(value, share)| *value = share);
        let Some(last) = (1..parts).rfind(|&part| steps[part] > 0) else { return points };
        steps[last - 1] += 1;
        steps[parts - 1] = std::mem::take(&mut steps[last]) - 1;
    }
}

/// The point halfway to the middle of the simplex. A coarse lattice has no inner point without these.
pub fn push_shrunken(points: &mut Matrix, point: &[f64]) {
    let shrunken = points.push_filled(0.5 / point.len() as f64);
    shrunken.iter_mut().zip(point).for_each(|(value, share)| *value += 0.5 * share);
}
