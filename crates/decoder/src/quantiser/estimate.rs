//! The scale of a codeword's LLRs, from the LLRs alone.
//!
//! Where a code only just works, its weak LLRs number about as many as the erasures that it could
//! fill, whatever the modulation or the fading. So the LLR of that rank has much the same true
//! size on every channel, which the mean does not. Punctured bits use up some of those erasures,
//! and certain bits none.

use wifi_ldpc_tables::{Code, MAX_N, Rate};

use super::passes::{KEY_SHIFT, Passes, key};

const INFINITY_KEY: i16 = key(f32::INFINITY);

const fn weak_share() -> usize {
    12
}

/// The units given to the ranked LLR: its true size at a frame error rate near 1e-2.
const fn weak_size(rate: Rate) -> f32 {
    match rate {
        Rate::R1_2 => 8.8,
        Rate::R2_3 => 9.6,
        Rate::R3_4 => 10.0,
        _ => 10.8,
    }
}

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
    let rank = zeros + (code.m().saturating_sub(zeros) * weak_share() / 16).max(1);
    let mut found = least_key_of_rank(passes, keys, rank, *guess);
    if found == INFINITY_KEY {
        found = keys.iter().copied().filter(|&key| key < INFINITY_KEY).max().unwrap_or(0);
    }
    *guess = found;
    let middle = f32::from_bits((found as u32) << KEY_SHIFT | 1 << (KEY_SHIFT - 1));
    (weak_size(code.rate()) / middle).min(f32::MAX)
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
