//! Starting a codeword: LLRs into their slots.

use wifi_ldpc_bits::repeat;
use wifi_ldpc_tables::COLUMNS;

use super::Shape;
use super::layout::Layout;
use super::rotation::{extend, wrap};
use crate::arithmetic::{CERTAIN, LLR_LIMIT};
use crate::simd::{MAX_LANES, Simd};

/// Clamps `llrs` into `state`. When `MARKED`, certain bits pass unclamped, and the result has a
/// bit for each column that holds one.
#[inline(always)]
pub(crate) fn load<S: Simd, G: Shape, const MARKED: bool>(
    simd: S,
    layout: &Layout,
    state: &mut [i8],
    llrs: &[i8],
) -> u32 {
    let layout = G::layout(layout);
    let (Some(state), Some(llrs)) =
        (state.get_mut(..layout.state_size(S::LANES)), llrs.get(..layout.code.n()))
    else {
        return 0;
    };
    let mut certain_columns = 0;
    repeat!(column in COLUMNS, at most G::COLUMNS, {
        let resting = layout.resting(column);
        let slot = layout.slot_offset(resting.target.into(), S::LANES);
        let mut any_certain = simd.splat(0);
        repeat!(vector in layout.vectors(S::LANES), at most G::Z.div_ceil(S::LANES), {
            let start = wrap(vector * S::LANES + usize::from(resting.shift), layout.z);
            let given = gather(simd, llrs, column * layout.z, layout.z, start);
            let mut value = clamp(simd, given, LLR_LIMIT);
            if MARKED {
                let unclamped = clamp(simd, given, CERTAIN);
                let certain = simd.equal(simd.abs(unclamped), simd.splat(CERTAIN));
                value = simd.xor(value, simd.and(certain, simd.xor(value, unclamped)));
                any_certain = simd.min(any_certain, certain);
            }
            simd.store(&mut state[slot + vector * S::LANES..], value);
        });
        extend(simd, layout, state, resting);
        if MARKED {
            certain_columns |= u32::from(simd.sign_bits(any_certain) != 0) << column;
        }
    });
    state[layout.zeros_offset(S::LANES)..layout.messages_offset(0, S::LANES)].fill(0);
    certain_columns
}

#[inline(always)]
fn clamp<S: Simd>(simd: S, value: S::Vector, limit: i8) -> S::Vector {
    simd.max(simd.min(value, simd.splat(limit)), simd.splat(-limit))
}

/// One vector of the `z` values at `column`, from `start` on and wrapping round.
#[inline(always)]
fn gather<S: Simd>(simd: S, llrs: &[i8], column: usize, z: usize, start: usize) -> S::Vector {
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
    let inside = if index < lane { 0 } else { llrs.len() - S::LANES };
    let mut padded = [0; 3 * MAX_LANES];
    simd.store(&mut padded[S::LANES..], simd.load(&llrs[inside..]));
    simd.load(&padded[S::LANES + index - inside - lane..])
}
