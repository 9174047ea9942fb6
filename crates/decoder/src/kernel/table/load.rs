//! Starting a codeword of any matrix: LLRs into their slots.

use super::Geometry;
use crate::kernel::steps::{Limits, Resting};
use crate::simd::Simd;

/// Puts the n `llrs` into `state`, clamped to `limits`, and each column in its resting rotation.
#[inline(always)]
pub(super) fn load<S: Simd>(
    simd: S,
    geometry: &Geometry,
    columns: impl Iterator<Item = Resting> + Clone,
    state: &mut [i8],
    mut llrs: &[i8],
    limits: Limits,
) {
    let z = geometry.z;
    let stored = z.next_multiple_of(S::LANES);
    for Resting { offset, shift } in columns.clone() {
        let slot = &mut state[offset..];
        if let Some(from_shift) = llrs.get(shift..shift + stored) {
            // Each copy is a whole column's vectors, so that no branch depends on the shift. The
            // first overruns into the second's position. The second overruns into the slot's spare
            // vector and the next slot, which are written later.
            copy_clamped(simd, from_shift, slot, limits);
            copy_clamped(simd, &llrs[..stored], &mut slot[z - shift..], limits);
        } else {
            // Whole vectors would run past the codeword's end.
            let (head, tail) = llrs[..z].split_at(shift);
            slot[..z - shift].copy_from_slice(tail);
            slot[z - shift..z].copy_from_slice(head);
            for vector in slot[..stored].chunks_exact_mut(S::LANES) {
                simd.store(vector, limits.clamp(simd, simd.load(vector)));
            }
        }
        llrs = &llrs[z..];
    }
    // A pass of its own, because these loads would have to wait for the stores just above.
    for Resting { offset, .. } in columns {
        let slot = &mut state[offset..][..z + S::LANES];
        // A column that is shorter than a vector is first repeated until it fills one.
        let mut filled = z;
        while filled < S::LANES {
            slot.copy_within(..z, filled);
            filled += z;
        }
        let first_vector = simd.load(slot);
        simd.store(&mut slot[z..], first_vector);
    }
    // The other kernel reads zeros from elsewhere at first. Here that would cost more than this.
    state[geometry.messages_offset()..].fill(0);
}

/// Copies `source`, which is whole vectors.
#[inline(always)]
fn copy_clamped<S: Simd>(simd: S, source: &[i8], target: &mut [i8], limits: Limits) {
    let mut copied = 0;
    while copied < source.len() {
        let range = copied..copied + S::LANES;
        let vector = limits.clamp(simd, simd.load(&source[range.clone()]));
        simd.store(&mut target[range], vector);
        // The loop is too short to gain by unrolling.
        copied = simd.hide(copied + S::LANES);
    }
}
