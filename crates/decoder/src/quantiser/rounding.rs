//! Scaling, rounding and clamping LLRs, in vectors.

use super::runs::Run;
use crate::arithmetic::LLR_LIMIT;
use crate::simd::{Floats, Rounded, seam_mask};

/// What rounding has come across so far.
struct Notes<V> {
    /// In each lane, how many values were within the limit.
    unclipped: V,
    /// All the values, those that were masked out too.
    seen: usize,
    warnings: V,
}

/// Rounds a group of runs into their positions in `fixed`, and tells how many LLRs it clipped.
///
/// It gives `None`, and `fixed` is then of no use, if a run does not fill a vector or an LLR may be
/// infinite or NaN. That is rare, so it is looked for only once, at the end.
#[inline(always)]
pub(super) fn round_runs<S: Floats>(
    simd: S,
    runs: &[Run<'_>],
    scale: f32,
    fixed: &mut [i8],
) -> Option<usize> {
    simd.run(
        #[inline(always)]
        move || {
            let mut notes = Notes { unclipped: simd.splat(0), seen: 0, warnings: simd.splat(0) };
            for &Run { position, llrs } in runs {
                if llrs.len() >= S::LANES {
                    round_run(simd, llrs, scale, &mut fixed[position..][..llrs.len()], &mut notes);
                } else if !llrs.is_empty() {
                    return None;
                }
            }
            let clipped = notes.seen - simd.sum_bytes(notes.unclipped);
            (!simd.any_half_is(notes.warnings, i16::MIN)).then_some(clipped)
        },
    )
}

#[inline(always)]
fn round_run<S: Floats>(
    simd: S,
    llrs: &[f32],
    scale: f32,
    fixed: &mut [i8],
    notes: &mut Notes<S::Vector>,
) {
    let whole = llrs.chunks_exact(S::LANES);
    let left = whole.remainder().len();
    notes.seen += (whole.len() + 1) * S::LANES;
    for (floats, fixed) in whole.zip(fixed.chunks_exact_mut(S::LANES)) {
        let Rounded { bytes, warnings } = simd.round(floats, scale);
        let clamped = clamp(simd, bytes);
        simd.store(fixed, clamped);
        notes.unclipped = simd.count_equal(notes.unclipped, bytes, clamped);
        notes.warnings = simd.min_halves(notes.warnings, warnings);
    }

    let last_start = llrs.len() - S::LANES;
    let Rounded { bytes, warnings } = simd.round(&llrs[last_start..], scale);
    simd.store(&mut fixed[last_start..], clamp(simd, bytes));
    let only_new = simd.and(bytes, simd.load(seam_mask(S::LANES - left)));
    notes.unclipped = simd.count_equal(notes.unclipped, only_new, clamp(simd, only_new));
    notes.warnings = simd.min_halves(notes.warnings, warnings);
}

#[inline(always)]
fn clamp<S: Floats>(simd: S, bytes: S::Vector) -> S::Vector {
    simd.max(simd.min(bytes, simd.splat(LLR_LIMIT)), simd.splat(-LLR_LIMIT))
}
