//! Counting the LLRs up to each of several keys, in vectors.
//!
//! It works on the top 16 bits of each float less its sign, which here are called its *size*. A
//! size is a key and then four bits more.

use super::passes::{KEY_SHIFT, LIMITS};
use crate::simd::{Floats, MAX_LANES};

const EXTRA_BITS: u32 = KEY_SHIFT - 16;

/// The widest span of keys whose sizes a byte can tell apart, with room to saturate on each side.
pub(super) const CLOSE_KEYS: i16 = 14;

/// Floats whose top halves are masks: first ones that clear all, and then ones that clear the sign.
const SIZE_MASKS: &[f32] =
    [[0.0; MAX_LANES], [f32::from_bits(0x7fff_0000); MAX_LANES]].as_flattened();

/// The largest size that has this key.
#[inline(always)]
fn largest_size(key: i16) -> i16 {
    ((key + 1) << EXTRA_BITS) - 1
}

/// A way to count the sizes that are above each limit.
pub(super) trait Counter<S: Floats> {
    fn simd(&self) -> S;
    /// Adds the sizes of `LANES` floats to the counts in `above`.
    fn count(&self, sizes: [S::Vector; 2], above: &mut [S::Vector; LIMITS]);
}

/// For any limits.
pub(super) struct InHalves<S: Floats> {
    simd: S,
    largest: [S::Vector; LIMITS],
}

impl<S: Floats> InHalves<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, limits: &[i16; LIMITS]) -> Self {
        let mut largest = [simd.splat(0); LIMITS];
        for index in 0..LIMITS {
            largest[index] = simd.splat_half(largest_size(limits[index]));
        }
        Self { simd, largest }
    }
}

impl<S: Floats> Counter<S> for InHalves<S> {
    #[inline(always)]
    fn simd(&self) -> S {
        self.simd
    }

    #[inline(always)]
    fn count(&self, sizes: [S::Vector; 2], above: &mut [S::Vector; LIMITS]) {
        for sizes in sizes {
            for (above, &largest) in above.iter_mut().zip(&self.largest) {
                *above = self.simd.count_greater_halves(*above, sizes, largest);
            }
        }
    }
}

/// For limits that are close together, apart from the first. Measured from their middle, a size
/// fits a byte or saturates, so each comparison takes twice as many.
pub(super) struct InBytes<S: Floats> {
    simd: S,
    middle: S::Vector,
    largest: [S::Vector; LIMITS],
}

impl<S: Floats> InBytes<S> {
    #[inline(always)]
    pub(super) fn new(simd: S, limits: &[i16; LIMITS]) -> Self {
        debug_assert!(limits[0] == 0 && limits[LIMITS - 1] - limits[1] <= CLOSE_KEYS);
        let middle = largest_size(limits[1] + CLOSE_KEYS / 2);
        let mut largest = [simd.splat(largest_size(0) as i8); LIMITS];
        for index in 1..LIMITS {
            largest[index] = simd.splat((largest_size(limits[index]) - middle) as i8);
        }
        Self { simd, middle: simd.splat_half(middle), largest }
    }
}

impl<S: Floats> Counter<S> for InBytes<S> {
    #[inline(always)]
    fn simd(&self) -> S {
        self.simd
    }

    #[inline(always)]
    fn count(&self, [first, second]: [S::Vector; 2], above: &mut [S::Vector; LIMITS]) {
        let simd = self.simd;
        above[0] = simd.count_greater(above[0], simd.narrow(first, second), self.largest[0]);
        let first = simd.sub_halves(first, self.middle);
        let second = simd.sub_halves(second, self.middle);
        let from_middle = simd.narrow(first, second);
        for (above, &largest) in above[1..].iter_mut().zip(&self.largest[1..]) {
            *above = simd.count_greater(*above, from_middle, largest);
        }
    }
}

/// Adds to `counts` the `llrs` that are up to each limit. They fill 1 to 127 vectors of bytes.
#[inline(always)]
pub(super) fn count_stretch<S: Floats>(
    counter: impl Counter<S>,
    llrs: &[f32],
    counts: &mut [usize; LIMITS],
) {
    let simd = counter.simd();
    let mut above = [simd.splat(0); LIMITS];
    let vectors = llrs.chunks_exact(S::LANES);
    let left = vectors.remainder().len();
    for floats in vectors {
        counter.count(masked_sizes(simd, floats, &SIZE_MASKS[MAX_LANES..]), &mut above);
    }
    let only_new = &SIZE_MASKS[MAX_LANES - (S::LANES - left)..];
    counter.count(masked_sizes(simd, &llrs[llrs.len() - S::LANES..], only_new), &mut above);

    for (count, above) in counts.iter_mut().zip(above) {
        *count += llrs.len() - simd.sum_bytes(above);
    }
}

/// The top halves of `LANES` floats, each under the mask in the same place.
#[inline(always)]
fn masked_sizes<S: Floats>(simd: S, floats: &[f32], masks: &[f32]) -> [S::Vector; 2] {
    let half = S::LANES / 2;
    [
        simd.and(simd.top_halves(floats), simd.top_halves(masks)),
        simd.and(simd.top_halves(&floats[half..]), simd.top_halves(&masks[half..])),
    ]
}
