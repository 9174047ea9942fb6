//! Finishing a codeword: posteriors back into the order of its bits.

use wifi_ldpc_bits::packed::BitWriter;
use wifi_ldpc_bits::repeat;
use wifi_ldpc_tables::COLUMNS;

use super::layout::Layout;
use super::rotation::{load_rotated, wrap};
use super::{PackedWord, Shape};
use crate::simd::Simd;

/// Packs the hard decisions of the payload, or of the `whole` codeword.
#[inline(always)]
pub(crate) fn hard<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    state: &[i8],
    whole: bool,
    bits: &mut PackedWord,
) {
    let layout = G::layout(layout);
    let Some(state) = state.get(..layout.state_size(S::LANES)) else { return };
    let information = layout.information_columns();
    pack_columns::<S, G>(simd, layout, state, 0..information, bits);
    if whole {
        pack_columns::<S, G>(simd, layout, state, information..COLUMNS, bits);
    }
}

#[inline(always)]
fn pack_columns<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    state: &[i8],
    columns: core::ops::Range<usize>,
    bits: &mut PackedWord,
) {
    let mut writer = BitWriter::new(bits, columns.start * layout.z);
    repeat!(step in columns.len(), at most G::COLUMNS - G::LAYERS, {
        let resting = layout.resting(columns.start + step);
        let rotation = wrap(layout.z - usize::from(resting.shift), layout.z);
        repeat!(vector in layout.vectors(S::LANES), at most G::Z.div_ceil(S::LANES), {
            let posteriors = load_rotated(simd, layout, state, resting.target, rotation, vector);
            writer.push(simd.sign_bits(posteriors), (layout.z - vector * S::LANES).min(S::LANES));
        });
    });
    writer.finish();
}

/// Copies the posteriors of as many whole columns as `posteriors` holds.
pub(crate) fn soft(layout: &Layout, lanes: usize, state: &[i8], posteriors: &mut [i8]) {
    for (column, target) in posteriors.chunks_exact_mut(layout.z).enumerate() {
        let resting = layout.resting(column);
        let slot = &state[layout.slot_offset(resting.target.into(), lanes)..][..layout.z];
        let (tail, head) = slot.split_at(layout.z - usize::from(resting.shift));
        target[..head.len()].copy_from_slice(head);
        target[head.len()..].copy_from_slice(tail);
    }
}
