//! The parity checks, taken on the signs of the posteriors between iterations.

use wifi_ldpc_lifting::repeat;

use super::Shape;
use super::layout::Layout;
use super::rotation::{load_rotated, wrap};
use crate::simd::Simd;

/// Whether every check holds and no information bit is undecided. Most words that have not
/// converged are told by the first layer.
#[inline(always)]
pub(crate) fn converged<S: Simd, G: Shape>(simd: S, layout: &Layout, state: &[i8]) -> bool {
    let layout = G::layout(layout);
    let Some(state) = state.get(..layout.state_size(S::LANES)) else { return false };
    if !all_layers!(layer_holds::<S, G>(simd, layout, state)) {
        return false;
    }
    let mut least = simd.splat(1);
    repeat!(column in layout.information_columns(), at most G::COLUMNS - G::LAYERS, {
        let slot = layout.slot_offset(layout.resting(column).target.into(), S::LANES);
        repeat!(vector in layout.vectors(S::LANES), at most G::Z.div_ceil(S::LANES), {
            least = simd.min_unsigned(least, simd.load(&state[slot + vector * S::LANES..]));
        });
    });
    simd.sign_bits(simd.equal(least, simd.splat(0))) == 0
}

#[inline(always)]
fn layer_holds<S: Simd, G: Shape>(simd: S, layout: &Layout, layer: usize, state: &[i8]) -> bool {
    let Some(state) = state.get(..layout.state_size(S::LANES)) else { return false };
    let mut failed = simd.splat(0);
    repeat!(vector in layout.vectors(S::LANES), at most G::Z.div_ceil(S::LANES), {
        failed = simd.min(failed, checks::<S, G>(simd, layout, state, layer, vector));
    });
    simd.sign_bits(failed) == 0
}

#[inline(always)]
pub(crate) fn unsatisfied_checks<S: Simd, G: Shape>(simd: S, layout: &Layout, state: &[i8]) -> u16 {
    let layout = G::layout(layout);
    let Some(state) = state.get(..layout.state_size(S::LANES)) else { return 0 };
    let mut count = 0;
    repeat!(layer in layout.layers, at most G::LAYERS, {
        repeat!(vector in layout.vectors(S::LANES), at most G::Z.div_ceil(S::LANES), {
            let real_lanes = (layout.z - vector * S::LANES).min(S::LANES);
            let failed = simd.sign_bits(checks::<S, G>(simd, layout, state, layer, vector));
            count += (failed & u64::MAX >> (64 - real_lanes)).count_ones();
        });
    });
    count as u16
}

/// One vector of a layer's checks: a lane is negative where its check fails.
#[inline(always)]
fn checks<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    state: &[i8],
    layer: usize,
    vector: usize,
) -> S::Vector {
    let layout = G::layout(layout);
    let (_, edges) = layout.layer(G::layer(layer));
    let mut sum = simd.splat(0);
    repeat!(j in edges.len(), at most G::DEGREE, {
        let resting = layout.resting(edges[j].column.into());
        let rotation = wrap(layout.z + usize::from(edges[j].shift) - usize::from(resting.shift), layout.z);
        sum = simd.xor(sum, load_rotated(simd, layout, state, resting.target, rotation, vector));
    });
    sum
}
