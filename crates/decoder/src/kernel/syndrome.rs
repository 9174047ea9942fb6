//! The parity checks, taken on the signs of the posteriors between iterations.

use wifi_ldpc_bits::repeat;

use super::Shape;
use super::layout::Layout;
use super::rotation::{load_rotated, wrap};
use crate::simd::Simd;

/// What stands between a word and convergence.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Faults {
    pub(crate) unsatisfied_checks: u16,
    /// Whether an information bit's posterior is zero.
    pub(crate) undecided: bool,
}

/// Finds `all` the faults, or else stops at the first, which is mostly in the first layer.
#[inline(always)]
pub(crate) fn faults<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    state: &[i8],
    all: bool,
) -> Faults {
    let layout = G::layout(layout);
    let mut faults = Faults::default();
    let count = &mut faults.unsatisfied_checks;
    let Some(state) = state.get(..layout.state_size(S::LANES)) else { return faults };
    if all_layers!(S::run, check_layer::<S, G>(simd, layout, state, all, count)) {
        let mut least = simd.splat(1);
        repeat!(column in layout.information_columns(), at most G::COLUMNS - G::LAYERS, {
            let slot = layout.slot_offset(layout.resting(column).target.into(), S::LANES);
            repeat!(vector in layout.vectors(S::LANES), at most G::Z.div_ceil(S::LANES), {
                least = simd.min_unsigned(least, simd.load(&state[slot + vector * S::LANES..]));
            });
        });
        faults.undecided = simd.sign_bits(simd.equal(least, simd.splat(0))) != 0;
    }
    faults
}

/// Adds a layer's failing checks to `count`, and tells whether to go on.
#[inline(always)]
fn check_layer<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    layer: usize,
    state: &[i8],
    all: bool,
    count: &mut u16,
) -> bool {
    let Some(state) = state.get(..layout.state_size(S::LANES)) else { return false };
    repeat!(vector in layout.vectors(S::LANES), at most G::Z.div_ceil(S::LANES), {
        let layout = G::layout(layout);
        let (_, edges) = layout.layer(G::layer(layer));
        let mut sum = simd.splat(0);
        repeat!(j in edges.len(), at most G::DEGREE, {
            let resting = layout.resting(edges[j].column.into());
            let rotation = wrap(layout.z + usize::from(edges[j].shift) - usize::from(resting.shift), layout.z);
            sum = simd.xor(sum, load_rotated(simd, layout, state, resting.target, rotation, vector));
        });
        let real_lanes = (layout.z - vector * S::LANES).min(S::LANES);
        *count += (simd.sign_bits(sum) & u64::MAX >> (64 - real_lanes)).count_ones() as u16;
    });
    all || *count == 0
}
