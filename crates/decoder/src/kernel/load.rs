//! Starting a codeword: LLRs into their slots, as if an iteration had just left them there.

use wifi_ldpc_bits::repeat;
use wifi_ldpc_tables::COLUMNS;

use super::layout::Layout;
use super::rotation::{extend, wrap};
use super::shape::Shape;
use super::steps::Limits;
use crate::simd::{MAX_LANES, Simd};

/// Puts the n `llrs` into `state`, clamped to `limits`.
#[inline(never)]
pub(super) fn load<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    state: &mut [i8],
    llrs: &[i8],
    limits: Limits,
) {
    simd.run(
        #[inline(always)]
        move || {
            let layout = G::layout(layout);
            let state = layout.own_part_mut(state, S::LANES);
            let llrs = &llrs[..COLUMNS * layout.z];
            repeat!(column in COLUMNS, at most G::COLUMNS, {
                let layout = G::layout(layout);
                let resting = layout.resting(column);
                let slot = layout.slot_offset(resting.target, S::LANES);
                repeat!(vector in layout.vectors(S::LANES), at most G::Z.div_ceil(S::LANES), {
                    let start = wrap(vector * S::LANES + usize::from(resting.shift), layout.z);
                    let given = gather(simd, llrs, column * layout.z, layout.z, start);
                    simd.store(&mut state[slot + vector * S::LANES..], limits.clamp(simd, given));
                });
                extend(simd, layout, state, resting);
            });
            state[layout.zeros_offset(S::LANES)..layout.messages_offset(0, S::LANES)].fill(0);
        },
    );
}

/// One vector of the `z` values at `column`, from `start` on and wrapping round. It wraps at most
/// twice, so `z` is at least half a vector.
#[inline(always)]
fn gather<S: Simd>(simd: S, llrs: &[i8], column: usize, z: usize, start: usize) -> S::Vector {
    debug_assert!(2 * z >= S::LANES && llrs.len() >= S::LANES && start < z);
    let mut value = window(simd, llrs, column + start, 0);
    repeat!(turn in 2, at most 2, {
        let seam = (turn + 1) * z - start;
        if seam < S::LANES {
            value = simd.splice(value, window(simd, llrs, column, seam), seam);
        }
    });
    value
}

/// A vector with `llrs[index]` in lane `lane`. Lanes outside `llrs` are zero.
#[inline(always)]
fn window<S: Simd>(simd: S, llrs: &[i8], index: usize, lane: usize) -> S::Vector {
    if index >= lane && index - lane + S::LANES <= llrs.len() {
        return simd.load(&llrs[index - lane..]);
    }
    // The first or the last vector of `llrs` goes between zeros, where a load may overhang it.
    let inside = if index < lane { 0 } else { llrs.len() - S::LANES };
    let mut padded = [0; 3 * MAX_LANES];
    simd.store(&mut padded[S::LANES..], simd.load(&llrs[inside..]));
    simd.load(&padded[S::LANES + index - inside - lane..])
}
