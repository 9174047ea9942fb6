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
    let at = layout.slot_offset(slot, S::LANES) + start;
    let stored = layout.vectors(S::LANES) * S::LANES;
    let head = simd.load(&state[at..]);
    if start + S::LANES <= stored {
        return head;
    }
    // The lanes past Z repeat the first ones, so the seam may lie up to that many lanes early.
    // Between two groups of four lanes, a blend is cheapest.
    debug_assert!(stored - layout.z >= 3);
    let seam = (stored - start) / 4 * 4;
    simd.splice(head, simd.load(&state[at - layout.z..]), seam)
}

/// `index` modulo `z`, for an index below `2 * z`.
#[inline(always)]
pub(super) fn wrap(index: usize, z: usize) -> usize {
    debug_assert!(index < 2 * z);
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
    // The position is `rotation + vector * LANES`, less Z from the vector that wraps on. It is split
    // into a constant and `ahead`, so that all edges that wrap at one vector share one register.
    let wraps_at = (layout.z - rotation).div_ceil(S::LANES);
    let ahead = vector * S::LANES + if vector < wraps_at { layout.z } else { 0 };
    // The mask changes nothing. It shows the compiler that no check of bounds is needed.
    debug_assert!(ahead <= 0xff);
    simd.load(&state[layout.slot_offset(slot, S::LANES) + rotation - layout.z + (ahead & 0xff)..])
}

/// Repeats the start of `edge`'s target after its end, as far as the next layer will read.
#[inline(always)]
pub(super) fn extend<S: Simd>(simd: S, layout: &Layout, state: &mut [i8], edge: Edge) {
    let stored = layout.vectors(S::LANES) * S::LANES;
    let last_start = layout.z - 1 - (layout.z - 1 - usize::from(edge.next_rotation)) % S::LANES;
    let overrun = (last_start + S::LANES).saturating_sub(stored);
    let end = layout.slot_offset(edge.target, S::LANES) + stored;
    repeat!(piece in overrun.div_ceil(16), at most S::LANES / 16, {
        let at = end + (16 * piece).min(overrun.saturating_sub(16));
        simd.copy_16(state, at - layout.z, at);
    });
}
