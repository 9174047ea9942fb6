//! Reading a column in another layer's rotation. The vector that crosses the column's end is
//! either spliced from two loads, or read whole from a column that was extended for it.

use wifi_ldpc_bits::repeat;

use super::layout::{Edge, Layout};
use crate::simd::Simd;

/// One vector of the column in `slot`, rotated left by `rotation`.
#[inline(always)]
pub(super) fn load_rotated<S: Simd>(
    simd: S,
    layout: &Layout,
    state: &[i8],
    slot: u8,
    rotation: usize,
    vector: usize,
) -> S::Vector {
    let start = wrap(wrap(vector * S::LANES, layout.z) + rotation, layout.z);
    let at = layout.slot_offset(slot.into(), S::LANES) + start;
    let valid = layout.vectors(S::LANES) * S::LANES - start;
    let head = simd.load(&state[at..]);
    if valid >= S::LANES {
        return head;
    }
    // At least five lanes repeat, so the seam can always lie between dwords, where a blend is cheapest.
    simd.splice(head, simd.load(&state[at - layout.z..]), valid / 4 * 4)
}

/// `index` modulo `z`, for an index below `2 * z`.
#[inline(always)]
pub(super) fn wrap(index: usize, z: usize) -> usize {
    if index < z { index } else { index - z }
}

/// As [`load_rotated`], for a column that has been through [`extend`]. It is one load whatever
/// the vector, so it suits a loop.
#[inline(always)]
pub(super) fn load_extended<S: Simd>(
    simd: S,
    layout: &Layout,
    state: &[i8],
    slot: u8,
    rotation: usize,
    vector: usize,
) -> S::Vector {
    // Edges that wrap at the same vector share `ahead`, whose mask spares them a bounds check.
    let wraps_at = (layout.z - rotation).div_ceil(S::LANES);
    let ahead = (vector * S::LANES + if vector < wraps_at { layout.z } else { 0 }) & 0xff;
    simd.load(&state[layout.slot_offset(slot.into(), S::LANES) + rotation - layout.z + ahead..])
}

/// Repeats the start of `edge`'s target after its end, as far as the next layer will read.
#[inline(always)]
pub(super) fn extend<S: Simd>(simd: S, layout: &Layout, state: &mut [i8], edge: Edge) {
    let padded = layout.vectors(S::LANES) * S::LANES;
    let last_start = layout.z - 1 - (layout.z - 1 - usize::from(edge.next_rotation)) % S::LANES;
    let overrun = (last_start + S::LANES).saturating_sub(padded);
    let end = layout.slot_offset(edge.target.into(), S::LANES) + padded;
    repeat!(piece in overrun.div_ceil(16), at most S::LANES / 16, {
        let at = end + (16 * piece).min(overrun.saturating_sub(16));
        simd.copy_16(state, at - layout.z, at);
    });
}
