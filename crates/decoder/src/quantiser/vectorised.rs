//! The quantiser's passes, written once for every SIMD back end.
//!
//! A run seldom fills its last vector. That one is taken from the run's end instead, so that it
//! overlaps the one before, and the lanes that were seen already are masked out of the counts.

use super::passes::{KEY_SHIFT, LIMITS, Passes, Plain, Tally};
use crate::arithmetic::LLR_LIMIT;
use crate::simd::{Floats, MAX_LANES, seam_mask};

/// The vectors in a stretch. Counts are kept in bytes, and are added up after each stretch.
const STRETCH: usize = i8::MAX as usize;

/// The floats in a cache line.
const LINE: usize = 16;

/// Floats whose top halves are masks: first ones that clear all, and then ones that clear the sign.
const SIZE_MASKS: &[f32] =
    [[0.0; MAX_LANES / 2], [f32::from_bits(0x7fff_0000); MAX_LANES / 2]].as_flattened();

impl<S: Floats> Passes for S {
    fn count_up_to(&self, llrs: &[f32], limits: &[i16; LIMITS], counts: &mut [usize; LIMITS]) {
        let simd = *self;
        simd.run(
            #[inline(always)]
            move || {
                for llrs in llrs.chunks(STRETCH * S::LANES / 2) {
                    if llrs.len() < S::LANES / 2 {
                        Plain.count_up_to(llrs, limits, counts);
                    } else {
                        count_stretch(simd, llrs, limits, counts);
                    }
                }
            },
        );
    }

    fn round(&self, llrs: &[f32], scale: f32, fixed: &mut [i8], ahead: usize, tally: &mut Tally) {
        let simd = *self;
        simd.run(
            #[inline(always)]
            move || {
                let mut start = 0;
                while start < llrs.len() {
                    let end = llrs.len().min(start + STRETCH * S::LANES);
                    let stretch = start..end;
                    start += round_stretch(
                        simd,
                        &llrs[stretch.clone()],
                        scale,
                        &mut fixed[stretch],
                        ahead,
                        tally,
                    );
                    if start < end {
                        let odd = start..end.min(start + S::LANES);
                        start = odd.end;
                        Plain.round(&llrs[odd.clone()], scale, &mut fixed[odd], 0, tally);
                    }
                }
            },
        );
    }
}

/// It works on the top 16 bits of each float, which are its sign, its key and four bits more.
#[inline(always)]
fn count_stretch<S: Floats>(
    simd: S,
    llrs: &[f32],
    limits: &[i16; LIMITS],
    counts: &mut [usize; LIMITS],
) {
    const EXTRA_BITS: u32 = KEY_SHIFT - 16;
    let width = S::LANES / 2;
    let mut above = [simd.splat(0); LIMITS];
    let mut highest = [simd.splat(0); LIMITS];
    for (highest, &limit) in highest.iter_mut().zip(limits) {
        *highest = simd.splat_half(((limit + 1) << EXTRA_BITS) - 1);
    }

    let vectors = llrs.chunks_exact(width);
    let seen_already = width - vectors.remainder().len();
    let signless = simd.splat_half(i16::MAX);
    for floats in vectors {
        count_above(simd, simd.and(simd.top_halves(floats), signless), &highest, &mut above);
    }
    let only_new = simd.top_halves(&SIZE_MASKS[MAX_LANES / 2 - seen_already..]);
    let last = simd.top_halves(&llrs[llrs.len() - width..]);
    count_above(simd, simd.and(last, only_new), &highest, &mut above);

    for (count, above) in counts.iter_mut().zip(above) {
        *count += llrs.len() - simd.sum_bytes(above);
    }
}

#[inline(always)]
fn count_above<S: Floats>(
    simd: S,
    sizes: S::Vector,
    highest: &[S::Vector; LIMITS],
    above: &mut [S::Vector; LIMITS],
) {
    for index in 0..LIMITS {
        above[index] = simd.count_greater(above[index], sizes, highest[index]);
    }
}

/// Rounds the LLRs of a stretch, up to the first vector that has an infinity or NaN in it, and
/// tells how many it rounded. With no call in its loop, all its values stay in registers.
#[inline(always)]
fn round_stretch<S: Floats>(
    simd: S,
    llrs: &[f32],
    scale: f32,
    fixed: &mut [i8],
    ahead: usize,
    tally: &mut Tally,
) -> usize {
    let mut clipped = simd.splat(0);
    let mut done = 0;
    for (floats, fixed) in llrs.chunks_exact(S::LANES).zip(fixed.chunks_exact_mut(S::LANES)) {
        // The next codeword then comes from memory while this one is decoded.
        for line in 0..S::LANES / LINE {
            simd.prefetch(floats.as_ptr().wrapping_add(ahead + line * LINE));
        }
        let Some(rounded) = simd.round(floats, scale) else { break };
        clipped = simd.add(clipped, clamp(simd, rounded, fixed));
        done += S::LANES;
    }

    let left = llrs.len() - done;
    if (1..S::LANES).contains(&left)
        && let Some(start) = llrs.len().checked_sub(S::LANES)
        && let Some(rounded) = simd.round(&llrs[start..], scale)
    {
        let only_new = simd.load(seam_mask(S::LANES - left));
        let changed = clamp(simd, rounded, &mut fixed[start..]);
        clipped = simd.add(clipped, simd.and(changed, only_new));
        done += left;
    }
    tally.clipped += simd.sum_bytes(clipped);
    done
}

/// Stores `rounded` within the limit, and gives 1 in each lane that this changed.
#[inline(always)]
fn clamp<S: Floats>(simd: S, rounded: S::Vector, fixed: &mut [i8]) -> S::Vector {
    let clamped = simd.max(simd.min(rounded, simd.splat(LLR_LIMIT)), simd.splat(-LLR_LIMIT));
    simd.store(fixed, clamped);
    simd.min_unsigned(simd.xor(rounded, clamped), simd.splat(1))
}
