//! One layered min-sum iteration.

use wifi_ldpc_bits::{UNROLLED, repeat};
use wifi_ldpc_tables::COLUMNS;

use super::checks::{Checks, unrolls_vectors, update_checks};
use super::layout::Layout;
use super::rotation::extend;
use super::rule::Rule;
use super::{Shape, State};
use crate::simd::Simd;

/// Runs one iteration on each state. The codewords take turns layer by layer, so that one's work
/// covers the wait for another's stores.
#[inline(always)]
pub(crate) fn iterate<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    states: &mut [State<'_>],
    rule: impl Rule,
) {
    let ceiling = rule.ceiling();
    if const { UNROLLED && S::ROTATES_IN_REGISTERS && G::Z > 0 && G::Z <= S::LANES }
        && let [State { memory, fresh }] = states
    {
        let (state, latest) = (&mut State { memory, fresh: *fresh }, &mut [simd.splat(0); COLUMNS]);
        all_layers!(inline, update_layer_alone::<S, G>(simd, layout, state, latest, ceiling, rule));
    } else {
        all_layers!(S::run, update_layer::<S, G>(simd, layout, states, ceiling, rule));
    }
}

#[inline(always)]
fn inline<S, T>(_: S, work: impl FnOnce() -> T) -> T {
    work()
}

/// With one codeword in one vector, nothing covers that wait. So a column that the last layer
/// wrote comes from `latest`, which is registers, and is rotated there.
#[inline(always)]
fn update_layer_alone<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    layer: usize,
    state: &mut State<'_>,
    latest: &mut [S::Vector; COLUMNS],
    ceiling: u8,
    rule: impl Rule,
) -> bool {
    let Some(memory) = state.memory.get_mut(..layout.state_size(S::LANES)) else { return false };
    let checks =
        Checks { layer, vector: 0, fresh: state.fresh, ceiling: simd.splat(ceiling as i8), rule };
    update_checks::<S, G>(simd, layout, memory, checks, Some(latest));
    true
}

#[inline(always)]
fn update_layer<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    layer: usize,
    states: &mut [State<'_>],
    ceiling: u8,
    rule: impl Rule,
) -> bool {
    let ceiling = simd.splat(ceiling as i8);
    let (vectors, (_, edges)) = (layout.vectors(S::LANES), layout.layer(layer));
    for State { memory, fresh } in states {
        let Some(memory) = memory.get_mut(..layout.state_size(S::LANES)) else { return false };
        if const { unrolls_vectors::<S, G>() } {
            repeat!(vector in vectors, at most G::Z.div_ceil(S::LANES), {
                update_checks::<S, G>(simd, layout, memory, Checks { layer, vector, fresh: *fresh, ceiling, rule }, None);
            });
        } else {
            let mut vector = 0;
            while vector < vectors {
                update_checks::<S, G>(
                    simd,
                    layout,
                    memory,
                    Checks { layer, vector, fresh: *fresh, ceiling, rule },
                    None,
                );
                vector = simd.hide(vector + 1);
            }
            repeat!(j in edges.len(), at most G::DEGREE, {
                extend(simd, layout, memory, edges[j]);
            });
        }
    }
    true
}
