//! The scale of a codeword's LLRs, from the LLRs alone.
//!
//! Where a code only just works, its weak LLRs number about as many as the erasures that it could
//! fill, whatever the modulation or the fading. So the LLR of that rank has much the same true
//! size on every channel, which the mean does not. Punctured bits use up some of those erasures,
//! and certain bits none.

use wifi_ldpc_tables::{Code, MAX_N};

use super::passes::{KEY_SHIFT, Passes, key};

const INFINITY_KEY: i16 = key(f32::INFINITY);

/// The units given to the LLR whose rank is the number of checks. From 12 to 14 is within 0.01 dB
/// of the best on every rate with BPSK, and 1024-QAM at rate 1/2 loses 0.1 dB below 13.
pub(crate) const RANKED_UNITS: f32 = 13.0;

/// Messages cross punctured bits in chains and lose the offset at each step, so the scale grows
/// as 1 / (1 - this * the punctured share of the parity). From 0.6 to 0.8 is as good.
const PUNCTURING_BOOST: f32 = 0.7;

/// The factor from `llrs` to units. `guess` is where the last search ended, which shortens this
/// one and cannot change its result.
#[inline(always)]
pub(super) fn estimate_scale(
    passes: impl Passes,
    code: Code,
    llrs: &[f32],
    guess: &mut i16,
) -> f32 {
    let mut keys = [i16::MAX; MAX_N.next_multiple_of(64)];
    passes.write_keys(llrs, &mut keys);
    let keys = &keys[..llrs.len().next_multiple_of(64)];

    let zeros = keys.len() - passes.count_above(keys, 0);
    let rank = code.m().max(zeros + 1);
    let mut found = least_key_of_rank(passes, keys, rank, *guess);
    if found == INFINITY_KEY {
        found = keys.iter().copied().filter(|&key| key < INFINITY_KEY).max().unwrap_or(0);
    }
    *guess = found;
    let middle = f32::from_bits((found as u32) << KEY_SHIFT | 1 << (KEY_SHIFT - 1));
    let punctured = zeros.min(code.m()) as f32 / code.m() as f32;
    (RANKED_UNITS / (1.0 - PUNCTURING_BOOST * punctured) / middle).min(f32::MAX)
}

/// The least key with `rank` keys at or below it, or the key of infinity. The search gallops out
/// from `guess` and then bisects.
#[inline(always)]
fn least_key_of_rank(passes: impl Passes, keys: &[i16], rank: usize, guess: i16) -> i16 {
    let (mut too_low, mut enough) = (0, INFINITY_KEY);
    let (mut probe, mut stride) = (guess, 1);
    while enough - too_low > 1 {
        if probe <= too_low || probe >= enough {
            (probe, stride) = (too_low.midpoint(enough), 0);
        }
        if keys.len() - passes.count_above(keys, probe) >= rank {
            enough = probe;
            probe -= stride;
        } else {
            too_low = probe;
            probe += stride;
        }
        stride *= 2;
    }
    enough
}
