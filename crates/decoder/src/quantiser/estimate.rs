//! The scale of a codeword's LLRs, from the LLRs alone.
//!
//! Where a code only just works, its weak LLRs number about as many as the erasures that it could
//! fill, whatever the modulation or the fading. So the LLR of that rank has much the same true
//! size on every channel, which the mean does not. Punctured bits use up some of those erasures,
//! and certain bits none.

use super::passes::{KEY_SHIFT, LIMITS, Passes, key};
use crate::stream::Pieces;

const INFINITY_KEY: i16 = key(f32::INFINITY);

/// The units given to the LLR whose rank is the number of checks. From 12 to 14 is within 0.01 dB
/// of the best on every rate with BPSK, and 1024-QAM at rate 1/2 loses 0.1 dB below 13.
pub(crate) const RANKED_UNITS: f32 = 13.0;

/// Messages cross punctured bits in chains and lose the offset at each step, so the scale grows
/// as 1 / (1 - this * the punctured share of the parity). From 0.6 to 0.8 is as good.
const PUNCTURING_BOOST: f32 = 0.7;

/// The factor from a codeword's LLRs to units. `guess` is where the last search ended, which
/// shortens this one and cannot change its result.
pub(super) fn estimate_scale(
    passes: &dyn Passes,
    checks: usize,
    pieces: &Pieces<'_>,
    guess: &mut i16,
) -> f32 {
    let (mut found, zeros) = ranked_key(passes, checks, pieces, *guess);
    if found == INFINITY_KEY {
        found = largest_finite_key(pieces);
    }
    *guess = found;
    let middle = f32::from_bits((found as u32) << KEY_SHIFT | 1 << (KEY_SHIFT - 1));
    let mut units = RANKED_UNITS;
    // The test changes no result. It spares most codewords the wait for two divisions.
    if zeros > 0 {
        let punctured = zeros.min(checks) as f32 / checks as f32;
        units /= 1.0 - PUNCTURING_BOOST * punctured;
    }
    (units / middle).min(f32::MAX)
}

/// The key of rank `checks`, or of the first LLR that is not zero if that is later, and the number
/// of zeros. The key is infinity's if there are too few finite LLRs.
///
/// Each pass over the LLRs counts the zeros, and tries four keys. The first four lie around
/// `guess`, and nearly always settle it. After a miss the tries spread out until they have passed
/// the key, and then close in on it.
fn ranked_key(passes: &dyn Passes, checks: usize, pieces: &Pieces<'_>, guess: i16) -> (i16, usize) {
    const TRIES: i16 = LIMITS as i16 - 1;
    let mut too_low = 0;
    let mut enough = INFINITY_KEY;
    let mut first_try = guess - TRIES / 2;
    let mut stride = 1;
    let mut widest_stride: i16 = 1;
    loop {
        let mut limits = [0; LIMITS];
        for (limit, step) in limits[1..].iter_mut().zip(0..) {
            *limit = (first_try + step * stride).max(too_low + 1).min(enough - 1);
        }
        let mut counts = [pieces.punctured; LIMITS];
        pieces.for_each_float_run(|_, llrs| passes.count_up_to(llrs, &limits, &mut counts));

        let zeros = counts[0];
        let rank = checks.max(zeros + 1);
        for (&limit, &count) in limits.iter().zip(&counts) {
            enough = if count >= rank { enough.min(limit) } else { enough };
            too_low = if count < rank { too_low.max(limit) } else { too_low };
        }
        if enough - too_low <= 1 {
            return (enough, zeros);
        }
        stride = widest_stride.min((enough - too_low + TRIES) / (TRIES + 1));
        widest_stride = widest_stride.saturating_mul(TRIES);
        first_try = if too_low == 0 { enough - TRIES * stride } else { too_low + stride };
    }
}

fn largest_finite_key(pieces: &Pieces<'_>) -> i16 {
    let mut largest = 0;
    pieces.for_each_float_run(|_, llrs| {
        let finite = llrs.iter().map(|&llr| key(llr)).filter(|&key| key < INFINITY_KEY);
        largest = finite.fold(largest, i16::max);
    });
    largest
}
