//! The min-sum check rule, on one vector of checks. Every kernel uses this one.
//!
//! For each edge of a check:
//!
//! ```text
//! input     = posterior - old message
//! message   = the corrected least magnitude of the other inputs, with the product of their signs
//! posterior = input + message
//! ```
//!
//! The usual way to the "least of the others" is to find the two smallest magnitudes, and to select
//! between them for each edge. Going through the edges in pairs takes fewer instructions. A pass
//! forwards notes the least magnitude *before* each pair, and a pass backwards keeps the least
//! *after* it. Pairs count from the end, so an odd degree leaves edge 0 alone:
//!
//! ```text
//! |input|   7   4 9   2 8   6 5
//! before          7     4     2
//! after     2     2     5
//! others    2   2 2   4 2   2 2     the least of before, after and the edge's partner
//! ```
//!
//! Where the values come from is the business of [`Edges`], and where they wait between the two
//! passes that of [`Inputs`]. `simd.settle(x)` is just `x`: see [`Simd::settle`] for what it buys.

use wifi_ldpc_bits::repeat;

use super::correction::Correct;
use super::registers::Inputs;
use super::shape::Degree;
use crate::simd::Simd;

/// Where one vector of checks finds and leaves its values, by the number of the edge.
pub(super) trait Edges<S: Simd> {
    fn posterior(&self, edge: usize) -> S::Vector;
    fn set_posterior(&mut self, edge: usize, value: S::Vector);
    /// What the checks sent in the last iteration, or zeros in the first.
    fn old_message(&self, edge: usize) -> S::Vector;
    fn set_message(&mut self, edge: usize, value: S::Vector);
    /// What [`set_message`](Self::set_message) stored, read again from memory.
    fn reload_message(&self, edge: usize) -> S::Vector;
}

/// Updates one vector of checks, and the bits that they touch. There are 1 to `CAPACITY` edges.
#[inline(always)]
pub(super) fn update_checks<S: Simd, D: Degree, const CAPACITY: usize>(
    simd: S,
    edges: &mut impl Edges<S>,
    degree: usize,
    correction: impl Correct,
) {
    debug_assert!((1..=CAPACITY).contains(&degree));
    let degree = degree.min(CAPACITY);
    let ceiling = simd.splat(correction.ceiling() as i8);
    let mut buffer = [[simd.splat(0); CAPACITY]; 2];
    let mut inputs = Inputs::new(simd, degree, &mut buffer);

    // Forwards. A pair's `before` is kept at the position of its second edge.
    let mut before = [ceiling; CAPACITY];
    let mut least = ceiling;
    let mut after = ceiling;
    let mut signs = ceiling;
    repeat!(edge in degree, at most D::DEGREE, {
        let input = simd.sub(edges.posterior(edge), edges.old_message(edge));
        inputs.keep(edges, edge, input);
        signs = if edge == 0 { input } else { simd.settle(simd.xor(signs, input)) };
        let ends_pair = (degree - edge) % 2 == 1;
        if ends_pair {
            before[edge] = least;
            let of_pair = inputs.least_of_pair(edge);
            if edge + 1 < degree {
                least = simd.settle(simd.min_unsigned(least, of_pair));
            } else if edge > 1 {
                // For the pair before the last. Working it out later would take one more register.
                after = simd.settle(simd.min_unsigned(ceiling, of_pair));
            }
        }
    });

    // The XOR of this with an input has the sign of the other inputs' product. It is 0x7f or 0x80
    // and not 0 or -1, so that the XOR is zero, which would erase the message, only for an input
    // that is saturated. That saves an instruction on every edge.
    let parity = simd.settle(simd.xor(simd.negative(signs), simd.splat(0x7f)));

    // Backwards.
    repeat!(pair in degree.div_ceil(2), at most D::DEGREE.div_ceil(2), {
        let second = degree - 1 - 2 * pair;
        let members = if second == 0 { 1 } else { 2 };
        repeat!(member in members, at most 2, {
            inputs.recall(edges, second - member);
        });

        let any_before = second > 1;
        let any_after = pair > 0;
        let outside = match (any_before, any_after) {
            (true, true) => simd.settle(simd.min_unsigned(before[second], after)),
            (true, false) => before[second],
            (false, _) => after,
        };
        let mut others = [outside; 2];
        if members == 2 {
            others[0] = simd.min_unsigned(outside, inputs.magnitude(second - 1));
            others[1] = simd.min_unsigned(outside, inputs.magnitude(second));
        }
        if any_before && any_after {
            after = simd.settle(simd.min_unsigned(after, inputs.least_of_pair(second)));
        }

        repeat!(member in members, at most 2, {
            let edge = second - member;
            let input = inputs.value(edge);
            let magnitude = correction.apply(simd, others[member]);
            let message = simd.with_sign(magnitude, simd.xor(parity, input));
            edges.set_posterior(edge, simd.add(input, message));
            edges.set_message(edge, message);
        });
    });
}
