//! Finishing a codeword: the signs of its posteriors, back in the order of its bits.

use core::ops::Range;

use wifi_ldpc_bits::packed::BitWriter;
use wifi_ldpc_bits::{UNROLLED, repeat};
use wifi_ldpc_tables::COLUMNS;

use super::layout::Layout;
use super::rotation::{load_rotated, wrap};
use super::shape::{Looped, Shape};
use crate::simd::Simd;

/// Packs the hard decisions of the payload into `row`, or those of the `whole` codeword.
#[inline(never)]
pub(super) fn pack<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    state: &[i8],
    whole: bool,
    row: &mut [u8],
) {
    simd.run(
        #[inline(always)]
        move || {
            let layout = G::layout(layout);
            let state = layout.own_part(state, S::LANES);
            let information = layout.information_columns();
            if const { UNROLLED && G::COLUMNS > 0 } {
                // In two parts, each has a constant number of columns.
                pack_columns::<S, G>(simd, layout, state, 0..information, row);
                if whole {
                    pack_columns::<S, G>(simd, layout, state, information..COLUMNS, row);
                }
            } else {
                let end = if whole { COLUMNS } else { information };
                pack_columns::<S, Looped>(simd, layout, state, 0..end, row);
            }
        },
    );
}

#[inline(always)]
fn pack_columns<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    state: &[i8],
    columns: Range<usize>,
    row: &mut [u8],
) {
    let row = &mut row[..(columns.end * layout.z).div_ceil(8)];
    let mut writer = BitWriter::new(row, columns.start * layout.z);
    // No code has more parity columns than information columns.
    repeat!(step in columns.len(), at most G::COLUMNS - G::LAYERS, {
        let resting = layout.resting(columns.start + step);
        let rotation = wrap(layout.z - usize::from(resting.shift), layout.z);
        repeat!(vector in layout.vectors(S::LANES), at most G::Z.div_ceil(S::LANES), {
            let posteriors = load_rotated(simd, layout, state, resting.target, rotation, vector);
            let real_lanes = (layout.z - vector * S::LANES).min(S::LANES);
            writer.push(simd.sign_bits(posteriors), real_lanes);
        });
    });
    writer.finish();
}
