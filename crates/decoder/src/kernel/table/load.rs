//! Starting a codeword of any matrix: LLRs into their slots.

use super::Geometry;
use crate::kernel::steps::{Limits, Resting};
use crate::simd::{MAX_LANES, Simd};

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
    for Resting { offset, shift } in columns.clone() {
        let slot = &mut state[offset..][..z + S::LANES];
        // What the first copy overruns is overwritten by the second, and that by the repeat below.
        copy_clamped(simd, &llrs[shift..], slot, z - shift, limits);
        copy_clamped(simd, llrs, &mut slot[z - shift..], shift, limits);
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
    state[geometry.zeros_offset()..geometry.messages_offset()].fill(0);
}

/// Copies `count` LLRs in whole vectors, so up to a vector of `target` after them gets any values.
#[inline(always)]
fn copy_clamped<S: Simd>(simd: S, source: &[i8], target: &mut [i8], count: usize, limits: Limits) {
    let mut copied = 0;
    while copied < count {
        let vector = match source.get(copied..copied + S::LANES) {
            Some(whole) => simd.load(whole),
            None => simd.load(&padded(&source[copied..])),
        };
        simd.store(&mut target[copied..copied + S::LANES], limits.clamp(simd, vector));
        copied += S::LANES;
    }
}

/// The last LLRs of a codeword, which do not fill a vector, and then zeros.
#[inline(always)]
fn padded(last: &[i8]) -> [i8; MAX_LANES] {
    core::array::from_fn(|lane| last.get(lane).copied().unwrap_or(0))
}
