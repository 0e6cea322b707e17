//! Seeded random streams.
//!
//! The distributions are written here because `rand_distr` calls `std`'s `exp` and `ln` as soon as
//! any crate in the build links `std`, and those differ between targets.

use std::convert::Infallible;
use std::ops::Range;
use std::sync::LazyLock;

use rand::{Rng as _, SeedableRng, TryRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{exp, hold, ln};

/// What a stream is for. Streams of one seed are independent of each other.
#[derive(Clone, Copy)]
pub enum Stream {
    Algorithm,
    /// The noise of the evaluation with this index.
    Noise(u64),
    /// The fixed data of a problem, such as a shift.
    Problem,
}

/// A portable random number generator (xoshiro256++).
///
/// It has the traits of `rand` 0.10, so it can draw from that crate's distributions. Those that call `exp` or
/// `ln` may give other last bits on another target.
#[derive(Clone, Debug)]
pub struct Rng(Xoshiro256PlusPlus);

/// SplitMix64's finaliser: a bijection that scatters neighbouring inputs.
fn scatter(mut bits: u64) -> u64 {
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

impl Rng {
    pub(crate) fn new(seed: u64, stream: Stream) -> Self {
        let lane = match stream {
            Stream::Algorithm => 0,
            Stream::Problem => 1,
            Stream::Noise(index) => index.wrapping_add(2),
        };
        let key = scatter(seed.wrapping_add(0x9e37_79b9_7f4a_7c15));
        Self(Xoshiro256PlusPlus::seed_from_u64(scatter(key.wrapping_add(lane))))
    }

    /// 64 random bits.
    #[inline]
    pub(crate) fn bits(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// Uniform in [0, 1).
    #[inline]
    pub fn uniform(&mut self) -> f64 {
        unit_interval(self.bits())
    }

    /// Uniform between `lo` and `hi`.
    #[inline]
    pub fn between(&mut self, lo: f64, hi: f64) -> f64 {
        lo + self.uniform() * (hi - lo)
    }

    /// True with the given probability.
    #[inline]
    pub fn chance(&mut self, probability: f64) -> bool {
        self.uniform() < probability
    }

    /// [`uniform`](Self::uniform) for each place. A loop that uses them afterwards can be vectorised.
    pub(crate) fn fill_uniform(&mut self, values: &mut [f64]) {
        values.iter_mut().for_each(|value| *value = self.uniform());
    }

    /// [`chance`](Self::chance) for each of the low `count` bits in turn, from 1 to 64.
    pub(crate) fn chance_for_each(&mut self, probability: f64, count: usize) -> u64 {
        let threshold = threshold(probability);
        // The borrow of a subtraction is the comparison's result, and enters at the top.
        let draws =
            (0..count).fold(0, |set, _| set >> 1 | (self.bits() >> 11).wrapping_sub(threshold) & 1 << 63);
        draws >> (64 - count)
    }

    /// Takes a [`chance`](Self::chance) for each of `places` in turn, and stops at the first that comes up.
    pub(crate) fn first_chance(&mut self, probability: f64, mut places: Range<usize>) -> Option<usize> {
        let threshold = threshold(probability);
        places.find(|_| self.bits() >> 11 < threshold)
    }

    /// The low `count` bits, from 1 to 64, each set with the given probability.
    ///
    /// It compares `count` uniform numbers with the probability at once, a binary digit at a time. Each
    /// draw settles half of them, so about log2(count) draws do the work of `count`.
    #[inline]
    pub(crate) fn chances(&mut self, probability: f64, count: usize) -> u64 {
        let mut open = u64::MAX >> (64 - count);
        if probability >= 1.0 {
            return open;
        }
        let (mut digits, mut set) = ((probability * (1u128 << 64) as f64) as u64, 0);
        while open != 0 && digits != 0 {
            let settled = open & self.bits();
            set |= settled & (digits as i64 >> 63) as u64;
            open ^= settled;
            digits <<= 1;
        }
        set
    }

    /// Uniform in `0..count`, for a count below 2^32.
    #[inline]
    pub fn below(&mut self, count: usize) -> usize {
        // Two 64-bit products make the top of a 96-bit one; wasm has no wide multiply.
        let (bits, count) = (self.bits(), count as u64);
        (((bits >> 32) * count + (((bits & 0xffff_ffff) * count) >> 32)) >> 32) as usize
    }

    /// Uniform in `0..count` without `other`, unless that is the only choice.
    pub(crate) fn below_except(&mut self, count: usize, other: usize) -> usize {
        if count < 2 {
            return 0;
        }
        let drawn = self.below(count - 1);
        drawn + usize::from(drawn >= other)
    }

    pub(crate) fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.below(last + 1));
        }
    }

    /// Standard normal, by Marsaglia and Tsang's ziggurat method.
    #[inline]
    pub fn normal(&mut self) -> f64 {
        let (edges, bits) = (&*ZIGGURAT_EDGES, self.bits());
        let layer = (bits & 0xff) as usize;
        let x = (2.0 * unit_interval(bits) - 1.0) * edges[layer];
        if x.abs() < edges[layer + 1] { x } else { self.normal_at_edge(layer, x) }
    }

    /// For a draw in the part of its layer that the curve cuts through.
    #[cold]
    fn normal_at_edge(&mut self, layer: usize, x: f64) -> f64 {
        if layer == 0 {
            return self.normal_tail().copysign(x);
        }
        let [low, high] = [layer, layer + 1].map(|layer| bell(ZIGGURAT_EDGES[layer]));
        if self.between(low, high) < bell(x) { x } else { self.normal() }
    }

    fn normal_tail(&mut self) -> f64 {
        loop {
            let excess = -ln(1.0 - self.uniform()) / TAIL_START;
            if -2.0 * ln(1.0 - self.uniform()) > excess * excess {
                return TAIL_START + excess;
            }
        }
    }
}

impl TryRng for Rng {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        self.0.try_next_u32()
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        self.0.try_next_u64()
    }

    fn try_fill_bytes(&mut self, bytes: &mut [u8]) -> Result<(), Infallible> {
        self.0.try_fill_bytes(bytes)
    }
}

#[inline]
fn unit_interval(bits: u64) -> f64 {
    (bits >> 11) as i64 as f64 / (1u64 << 53) as f64
}

/// A uniform number is below `probability` exactly when its 53 bits are below this.
#[inline]
fn threshold(probability: f64) -> u64 {
    (hold(probability, 0.0, 1.0) * (1u64 << 53) as f64).ceil() as i64 as u64
}

/// The places of the ones in `bits`, from the lowest.
#[inline]
pub fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    (0..bits.count_ones()).map(move |_| {
        let place = bits.trailing_zeros();
        bits &= bits - 1;
        place as usize
    })
}

fn bell(x: f64) -> f64 {
    exp(-0.5 * x * x)
}

const TAIL_START: f64 = 3.654_152_885_361_009;

/// Right edges of 256 layers of equal area under the bell curve, widest first.
static ZIGGURAT_EDGES: LazyLock<[f64; 257]> = LazyLock::new(|| {
    const LAYER_AREA: f64 = 0.004_928_673_233_99;
    let mut edges = [0.0; 257];
    edges[0] = LAYER_AREA / bell(TAIL_START);
    edges[1] = TAIL_START;
    for layer in 2..256 {
        let below = edges[layer - 1];
        edges[layer] = (-2.0 * ln(LAYER_AREA / below + bell(below))).sqrt();
    }
    edges
});

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn normal_draws_follow_the_normal_distribution() {
        let mut rng = Rng::new(1, Stream::Algorithm);
        let draws: Vec<f64> = (0..1_000_000).map(|_| rng.normal()).collect();
        for limit in [-3.8, -2.0, -1.0, -0.1, 0.0, 0.5, 1.5, 3.0, 3.8] {
            let expected = 0.5 * libm::erfc(-limit / std::f64::consts::SQRT_2);
            let share = draws.iter().filter(|&&x| x < limit).count() as f64 / 1e6;
            assert!((share - expected).abs() < 4.0 * (expected * (1.0 - expected) / 1e6).sqrt(), "{limit}");
        }
    }

    #[test]
    fn the_distributions_of_rand_draw_from_the_same_stream() {
        use rand::RngExt;
        let (mut ours, mut theirs) = (Rng::new(4, Stream::Algorithm), Rng::new(4, Stream::Algorithm));
        (0..100).for_each(|_| assert_eq!(ours.uniform(), theirs.random::<f64>()));
        assert!((3..9).contains(&theirs.random_range(3..9)));
    }

    #[test]
    fn chances_come_up_as_often_as_asked() {
        let mut rng = Rng::new(3, Stream::Algorithm);
        for (probability, count) in [(0.0, 64), (1.0 / 30.0, 30), (0.5, 1), (0.9, 64), (1.0, 7)] {
            let set: u32 = (0..20_000).map(|_| rng.chances(probability, count).count_ones()).sum();
            let expected = 20_000.0 * count as f64 * probability;
            assert!(
                (f64::from(set) - expected).abs() <= 4.0 * (expected * (1.0 - probability)).sqrt(),
                "{probability}"
            );
        }
    }

    #[test]
    fn the_quick_forms_of_chance_draw_as_it_does() {
        for (seed, probability) in (0..300).zip([0.0, 0.03, 0.5, 0.9, 1.0, 1.5].into_iter().cycle()) {
            let (count, mut plain) = (1 + seed as usize % 64, Rng::new(seed, Stream::Algorithm));
            let (mut for_each, mut first) = (plain.clone(), plain.clone());
            let expected = Vec::from_iter((0..count).filter(|_| plain.chance(probability)));
            assert_eq!(Vec::from_iter(set_bits(for_each.chance_for_each(probability, count))), expected);
            assert_eq!(for_each.bits(), plain.bits());
            assert_eq!(first.first_chance(probability, 0..count), expected.first().copied());
        }
    }

    #[test]
    fn below_covers_its_range_evenly() {
        let mut rng = Rng::new(2, Stream::Algorithm);
        let mut counts = [0; 7];
        (0..70_000).for_each(|_| counts[rng.below(7)] += 1);
        assert!(counts.iter().all(|count| (9_600..10_400).contains(count)), "{counts:?}");
    }

    #[test]
    fn neighbouring_seeds_and_streams_share_nothing() {
        let mut first_draws = std::collections::BTreeSet::new();
        for seed in 0..50 {
            for stream in [Stream::Algorithm, Stream::Problem].into_iter().chain((0..50).map(Stream::Noise)) {
                assert!(first_draws.insert(Rng::new(seed, stream).bits()));
            }
        }
    }
}
