//! The parity checks, taken on the signs of the posteriors between iterations.

use wifi_ldpc_bits::repeat;

use super::layout::Layout;
use super::rotation::{load_rotated, wrap};
use super::shape::{LayerStep, Shape, for_each_layer};
use super::steps::Faults;
use crate::simd::Simd;

/// Finds `all` the faults, or else stops at the first, which is mostly in the first vector.
#[inline(never)]
pub(super) fn faults<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    state: &[i8],
    all: bool,
) -> Faults {
    simd.run(
        #[inline(always)]
        move || {
            let layout = G::layout(layout);
            let mut checks = CountFailures { simd, state, all, failures: 0 };
            let saw_every_layer = for_each_layer::<G>(layout, &mut checks);
            let undecided = saw_every_layer && any_undecided::<S, G>(simd, layout, state);
            Faults { unsatisfied_checks: checks.failures as u16, undecided }
        },
    )
}

/// Whether an information bit's posterior is zero.
#[inline(always)]
fn any_undecided<S: Simd, G: Shape>(simd: S, layout: &Layout, state: &[i8]) -> bool {
    let state = layout.own_part(state, S::LANES);
    // As unsigned numbers, every posterior but zero is at least 1.
    let mut least = simd.splat(1);
    repeat!(column in layout.information_columns(), at most G::COLUMNS - G::LAYERS, {
        let slot = layout.slot_offset(layout.resting(column).target, S::LANES);
        repeat!(vector in layout.vectors(S::LANES), at most G::Z.div_ceil(S::LANES), {
            least = simd.min_unsigned(least, simd.load(&state[slot + vector * S::LANES..]));
        });
    });
    simd.any_zero(least)
}

struct CountFailures<'a, S> {
    simd: S,
    state: &'a [i8],
    all: bool,
    failures: u32,
}

impl<S: Simd> LayerStep for CountFailures<'_, S> {
    #[inline(always)]
    fn run<G: Shape>(&mut self, layout: &Layout, layer: usize) -> bool {
        let Self { simd, state, all, .. } = *self;
        self.failures += simd.run(
            #[inline(always)]
            move || layer_failures::<S, G>(simd, G::layout(layout), layer, state, all),
        );
        self.all || self.failures == 0
    }
}

#[inline(always)]
fn layer_failures<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    layer: usize,
    state: &[i8],
    all: bool,
) -> u32 {
    let state = layout.own_part(state, S::LANES);
    let mut failures = 0;
    repeat!(vector in layout.vectors(S::LANES), at most G::Z.div_ceil(S::LANES), {
        if !all && failures > 0 {
            return;
        }
        let layout = G::layout(layout);
        let (_, edges) = G::edges(layout, layer);
        let mut sum = simd.splat(0);
        repeat!(edge in edges.len(), at most G::DEGREE, {
            let shift = usize::from(edges[edge].shift);
            let resting = layout.resting(edges[edge].column.into());
            let rotation = wrap(layout.z + shift - usize::from(resting.shift), layout.z);
            let posteriors = load_rotated(simd, layout, state, resting.target, rotation, vector);
            sum = simd.xor(sum, posteriors);
        });
        failures += simd.count_negative(sum, layout.z - vector * S::LANES);
    });
    failures
}
