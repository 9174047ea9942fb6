//! One layered min-sum iteration.

use wifi_ldpc_lifting::repeat;

use super::layout::{Edge, Layout, MAX_DEGREE};
use super::rotation::{extend, load_extended, load_rotated};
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
    all_layers!(update_layer::<S, G>(simd, layout, states, ceiling, rule));
}

/// Whether each vector of a layer gets its own code. With more than two, an iteration would
/// overflow the CPU's cache of decoded instructions, and a loop is a quarter faster.
const fn unrolls_vectors<S: Simd, G: Shape>() -> bool {
    G::Z > 0 && G::Z <= 2 * S::LANES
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
                update_checks::<S, G>(simd, layout, memory, (layer, vector), *fresh, ceiling, rule);
            });
        } else {
            let mut vector = 0;
            while vector < vectors {
                update_checks::<S, G>(simd, layout, memory, (layer, vector), *fresh, ceiling, rule);
                vector = simd.hide(vector + 1);
            }
            repeat!(j in edges.len(), at most G::DEGREE, {
                extend(simd, layout, memory, edges[j]);
            });
        }
    }
    true
}

/// Updates one vector of a layer's checks, and the bits that they touch.
///
/// Each edge needs the least size among the others. The edges go in pairs: a pass forwards notes
/// the least before each pair, and a pass backwards joins it with the least after. That takes
/// fewer instructions than finding the two smallest and selecting between them.
#[inline(always)]
fn update_checks<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    memory: &mut [i8],
    (layer, vector): (usize, usize),
    fresh: bool,
    ceiling: S::Vector,
    rule: impl Rule,
) {
    let layout = G::layout(layout);
    let (first_edge, edges) = layout.layer(G::layer(layer));
    let degree = edges.len().min(MAX_DEGREE);
    let new_messages = layout.messages_offset(first_edge, S::LANES) + degree * vector * S::LANES;
    let old_messages = if fresh { layout.zeros_offset(S::LANES) } else { new_messages };
    // Never true. It stands in for the bounds checks of all the edges.
    let room = memory.len() - degree * S::LANES;
    if old_messages > room || new_messages > room || vector >= layout.vectors(S::LANES) {
        return;
    }
    // Early inputs wait in their messages' place, and most sizes are worked out twice. Both cost
    // less than the spills that the compiler would make.
    let (kept_inputs, kept_sizes) = S::kept_in_registers(degree);
    let (parked, redone) = (degree.saturating_sub(kept_inputs), degree.saturating_sub(kept_sizes));

    let [mut inputs, mut sizes, mut before] = [[ceiling; MAX_DEGREE]; 3];
    let (mut signs, mut least) = (ceiling, ceiling);
    repeat!(j in degree, at most G::DEGREE, {
        let Edge { source, rotation, .. } = edges[j];
        let posterior = if const { unrolls_vectors::<S, G>() } {
            load_rotated(simd, layout, memory, source, rotation.into(), vector)
        } else {
            load_extended(simd, layout, memory, source, rotation.into(), vector)
        };
        inputs[j] = simd.sub(posterior, simd.load(&memory[old_messages + j * S::LANES..]));
        if j < parked {
            simd.store(&mut memory[new_messages + j * S::LANES..], inputs[j]);
        }
        signs = if j == 0 { inputs[j] } else { simd.settle(simd.xor(signs, inputs[j])) };
        sizes[j] = simd.abs(inputs[j]);
        // Pairs count from the end, so an odd degree leaves edge 0 alone. The last pair starts
        // the backward pass.
        if (degree - j) % 2 == 1 {
            let pair = if j == 0 { sizes[j] } else { simd.min_unsigned(sizes[j - 1], sizes[j]) };
            before[j] = least;
            least = simd.settle(simd.min_unsigned(if j + 1 == degree { ceiling } else { least }, pair));
        }
    });

    // 0x7f or 0x80, so that its XOR with an input is zero only if that input is saturated.
    let parity = simd.settle(simd.xor(simd.negative(signs), simd.splat(0x7f)));
    let mut after = least;
    repeat!(step in degree.div_ceil(2), at most G::DEGREE.div_ceil(2), {
        let last = degree - 1 - 2 * step;
        let members = (last + 1).min(2);
        repeat!(member in members, at most 2, {
            let j = last - member;
            if j < parked {
                inputs[j] = simd.reload(&memory[new_messages + j * S::LANES..]);
            } else if j < redone {
                inputs[j] = simd.settle(inputs[j]);
            }
            if j < redone {
                sizes[j] = simd.abs(inputs[j]);
            }
        });
        let mut others = [after; 2];
        if members == 2 {
            let outside = match (step, last) {
                (0, _) => before[last],
                (_, 1) => after,
                _ => simd.settle(simd.min_unsigned(before[last], after)),
            };
            others = [simd.min_unsigned(outside, sizes[last - 1]), simd.min_unsigned(outside, sizes[last])];
            if step > 0 && last > 1 {
                after = simd.settle(simd.min_unsigned(after, simd.min_unsigned(sizes[last - 1], sizes[last])));
            }
        }
        repeat!(member in members, at most 2, {
            let j = last - member;
            let message = simd.with_sign(rule.correct(simd, others[member]), simd.xor(parity, inputs[j]));
            let target = layout.slot_offset(edges[j].target.into(), S::LANES) + vector * S::LANES;
            simd.store(&mut memory[target..], simd.add(inputs[j], message));
            simd.store(&mut memory[new_messages + j * S::LANES..], message);
        });
    });
}
