//! Sorting, with ties broken the same way on every target.
//!
//! Each comparison function handed to `std` compiles to another 4 to 10 KB of wasm, so all share these.

use std::cmp::Ordering;

/// Sorts by `order`, then by index.
pub fn sort_indices_by(indices: &mut [usize], order: &dyn Fn(usize, usize) -> Ordering) {
    indices.sort_unstable_by(|&a, &b| order(a, b).then(a.cmp(&b)));
}

/// Equal items keep their order.
pub fn sort_stably<T>(items: &mut Vec<T>, order: impl Fn(&T, &T) -> Ordering) {
    let mut indices = Vec::from_iter(0..items.len());
    sort_indices_by(&mut indices, &|a, b| order(&items[a], &items[b]));
    let mut unsorted: Vec<Option<T>> = items.drain(..).map(Some).collect();
    items.extend(indices.into_iter().filter_map(|index| unsorted[index].take()));
}

/// The place of the least value; the first of equals, and 0 if there is none below infinity.
#[inline]
pub fn argmin(values: impl Iterator<Item = f64>) -> usize {
    let lesser = |best: (usize, f64), next: (usize, f64)| if next.1 < best.1 { next } else { best };
    values.enumerate().fold((0, f64::INFINITY), lesser).0
}

/// The `count` least pairs of key and index, in order. `count` is from 1 to the number of pairs.
pub fn least(keyed: &mut [(u64, usize)], count: usize) -> &[(u64, usize)] {
    keyed.select_nth_unstable(count - 1);
    keyed[..count].sort_unstable();
    &keyed[..count]
}

/// Sorts `indices` by rising `value`, then by `tie`, then by index. `packed` is a buffer.
///
/// Each index is packed under the leading bits of its value, since plain integers sort several times
/// faster than anything that needs a comparison function. Only runs with equal leading bits need one.
#[inline]
pub fn sort_indices(
    indices: &mut [usize],
    packed: &mut Vec<u64>,
    value: impl Fn(usize) -> f64,
    tie: impl Fn(usize, usize) -> Ordering,
) {
    let mask = (indices.iter().fold(0, |all, index| all | index) as u64 + 1).next_power_of_two() - 1;
    packed.clear();
    packed.extend(indices.iter().map(|&index| rising_bits(value(index)) & !mask | index as u64));
    packed.sort_unstable();
    indices.iter_mut().zip(&*packed).for_each(|(index, packed)| *index = (packed & mask) as usize);
    let mut start = 0;
    for run in packed.chunk_by(|a, b| a ^ b <= mask) {
        if run.len() > 1 {
            let order = |a, b| rising_bits(value(a)).cmp(&rising_bits(value(b))).then_with(|| tie(a, b));
            sort_indices_by(&mut indices[start..][..run.len()], &order);
        }
        start += run.len();
    }
}

/// Bits that order as the number does, with the two zeros equal.
#[inline]
pub fn rising_bits(value: f64) -> u64 {
    let bits = (value + 0.0).to_bits();
    bits ^ ((bits as i64 >> 63) as u64 | 1 << 63)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::seeded;

    #[test]
    fn agrees_with_a_stable_sort_even_in_the_last_bit() {
        let choices =
            [f64::NEG_INFINITY, -2.0, -0.0, 0.0, 1.0, 1f64.next_up(), 1f64.next_down(), f64::INFINITY];
        for mut rng in seeded(100) {
            let values: Vec<f64> = (0..rng.below(70)).map(|_| choices[rng.below(choices.len())]).collect();
            let mut expected = Vec::from_iter(0..values.len());
            expected.sort_by(|&a, &b| values[a].partial_cmp(&values[b]).unwrap());
            let mut indices = Vec::from_iter((0..values.len()).rev());
            sort_indices(&mut indices, &mut Vec::new(), |index| values[index], |_, _| Ordering::Equal);
            assert_eq!(indices, expected);
            indices.sort_unstable();
            sort_stably(&mut indices, |&a, &b| values[a].partial_cmp(&values[b]).unwrap());
            assert_eq!(indices, expected);
        }
    }
}
