//! The quantiser's passes, written once for every SIMD back end.
//!
//! A run seldom fills its last vector. That one is taken from the run's end instead, so that it
//! overlaps the one before, and the lanes that were seen already are masked out of the counts.

use super::counting::{CLOSE_KEYS, InBytes, InHalves, count_stretch};
use super::passes::{LIMITS, Passes, Plain, Tally};
use crate::arithmetic::LLR_LIMIT;
use crate::simd::{Floats, seam_mask};

/// The vectors in a stretch. Counts are kept in bytes, and are added up after each stretch.
const STRETCH: usize = i8::MAX as usize;

impl<S: Floats> Passes for S {
    fn count_up_to(&self, llrs: &[f32], limits: &[i16; LIMITS], counts: &mut [usize; LIMITS]) {
        let simd = *self;
        simd.run(
            #[inline(always)]
            move || {
                let are_close = limits[LIMITS - 1] - limits[1] <= CLOSE_KEYS;
                for llrs in llrs.chunks(STRETCH * S::LANES) {
                    if llrs.len() < S::LANES {
                        Plain.count_up_to(llrs, limits, counts);
                    } else if are_close {
                        count_stretch(InBytes::new(simd, limits), llrs, counts);
                    } else {
                        count_stretch(InHalves::new(simd, limits), llrs, counts);
                    }
                }
            },
        );
    }

    fn round(&self, llrs: &[f32], scale: f32, fixed: &mut [i8], tally: &mut Tally) {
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
                        tally,
                    );
                    if start < end {
                        let odd = start..end.min(start + S::LANES);
                        start = odd.end;
                        Plain.round(&llrs[odd.clone()], scale, &mut fixed[odd], tally);
                    }
                }
            },
        );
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
    tally: &mut Tally,
) -> usize {
    let mut clipped = simd.splat(0);
    let mut done = 0;
    for (floats, fixed) in llrs.chunks_exact(S::LANES).zip(fixed.chunks_exact_mut(S::LANES)) {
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
