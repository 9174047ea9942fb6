//! The heart of the kernel: one vector of checks.

use wifi_ldpc_bits::repeat;
use wifi_ldpc_tables::COLUMNS;

use super::Shape;
use super::layout::{Edge, Layout, MAX_DEGREE};
use super::rotation::{load_extended, load_rotated};
use super::rule::Rule;
use crate::simd::Simd;

/// Which checks to update, and how.
pub(super) struct Checks<S: Simd, R> {
    pub(super) layer: usize,
    pub(super) vector: usize,
    pub(super) fresh: bool,
    /// The rule's ceiling in every lane.
    pub(super) ceiling: S::Vector,
    pub(super) rule: R,
}

/// Whether each vector of a layer gets its own code. With more than two, an iteration would
/// overflow the CPU's cache of decoded instructions, and a loop is a quarter faster.
pub(super) const fn unrolls_vectors<S: Simd, G: Shape>() -> bool {
    G::Z > 0 && G::Z <= 2 * S::LANES
}

/// Updates one vector of a layer's checks, and the bits that they touch.
///
/// Each edge needs the least size among the others. The edges go in pairs: a pass forwards notes
/// the least before each pair, and a pass backwards joins it with the least after. That takes
/// fewer instructions than finding the two smallest and selecting between them.
///
/// With `latest`, columns pass through it, and not through memory, between neighbouring layers.
#[inline(always)]
pub(super) fn update_checks<S: Simd, G: Shape>(
    simd: S,
    layout: &Layout,
    memory: &mut [i8],
    Checks { layer, vector, fresh, ceiling, rule }: Checks<S, impl Rule>,
    mut latest: Option<&mut [S::Vector; COLUMNS]>,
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
        let Edge { column, source, rotation, follows_at_once, .. } = edges[j];
        let posterior = if let Some(latest) = latest.as_ref().filter(|_| follows_at_once) {
            if rotation == 0 { latest[usize::from(column)] } else { simd.rotate_27(latest[usize::from(column)], rotation.into()) }
        } else if const { unrolls_vectors::<S, G>() } {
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
            let posterior = simd.add(inputs[j], message);
            if let Some(latest) = &mut latest {
                latest[usize::from(edges[j].column)] = posterior;
            }
            if latest.is_none() || !edges[j].followed_at_once {
                simd.store(&mut memory[target..], posterior);
            }
            simd.store(&mut memory[new_messages + j * S::LANES..], message);
        });
    });
}
