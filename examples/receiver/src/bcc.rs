//! The convolutional code of the signal fields: rate 1/2, with 64 states.

use wifi_ldpc::BitBuffer;

const STATES: usize = 64;

/// The taps of the two outputs. The newest bit is the highest of the seven.
const GENERATORS: [usize; 2] = [0o133, 0o171];

/// Undoes the interleaver, which wrote one symbol's bits in rows and read them by columns.
pub(crate) fn deinterleave(soft_bits: &[f32], columns: usize) -> Vec<f32> {
    let rows = soft_bits.len() / columns;
    (0..soft_bits.len()).map(|bit| soft_bits[rows * (bit % columns) + bit / columns]).collect()
}

/// Viterbi's algorithm, for a field that ends in its six tail bits. A positive value means bit 1.
pub(crate) fn decode(soft_bits: &[f32]) -> BitBuffer {
    // For each state: how well its best path fits, and that path's bits. No field has over 64.
    let mut paths = [(f32::NEG_INFINITY, 0_u64); STATES];
    paths[0].0 = 0.0;
    for (step, pair) in soft_bits.chunks_exact(2).enumerate() {
        let extend = |register: usize| {
            let (mut fit, bits) = paths[register % STATES];
            for (generator, soft_bit) in GENERATORS.iter().zip(pair) {
                let is_one = (register & generator).count_ones() % 2 == 1;
                fit += if is_one { *soft_bit } else { -soft_bit };
            }
            (fit, bits | ((register / STATES) as u64) << step)
        };
        // Two registers lead to each state. They differ in the oldest bit, which is shifted out.
        paths = std::array::from_fn(|state| {
            let (even, odd) = (extend(2 * state), extend(2 * state + 1));
            if even.0 >= odd.0 { even } else { odd }
        });
    }
    let (_, bits) = paths[0];
    (0..soft_bits.len() / 2).map(|step| bits >> step & 1 == 1).collect()
}
