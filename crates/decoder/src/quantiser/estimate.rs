//! The scale of a codeword's LLRs, from the LLRs alone.
//!
//! Where a code only just works, its weak LLRs number about as many as the erasures that it could
//! fill, whatever the modulation or the fading. So the LLR of that rank has much the same true
//! magnitude on every channel, which the mean does not. Punctured bits use up some of those erasures,
//! and certain bits none.

use super::passes::{KEY_SHIFT, LIMITS, Passes, key, neighbouring_limits};
use super::runs::Runs;

const INFINITY_KEY: i16 = key(f32::INFINITY);

/// The units given to the LLR whose rank is the number of checks. From 12 to 14 is within 0.01 dB
/// of the best on every rate with BPSK, and 1024-QAM at rate 1/2 loses 0.1 dB below 13.
pub(crate) const RANKED_UNITS: f32 = 13.0;

/// Messages cross punctured bits in chains and lose the offset at each step, so the scale grows
/// as 1 / (1 - this * the punctured share of the parity). From 0.6 to 0.8 is as good.
const PUNCTURING_BOOST: f32 = 0.7;

/// The keys that one pass tries, apart from zero.
const TRIES: i16 = LIMITS as i16 - 1;

/// Where the next codeword's key is expected. It shortens the search, and cannot change its result.
///
/// It is a running mean of the last few keys, which misses less often than the last alone.
#[derive(Clone, Copy, Debug)]
pub(super) struct Guess {
    eighths: i16,
}

impl Guess {
    pub(super) const FIRST: Self = Self { eighths: 8 * key(2.0) };

    pub(super) fn key(self) -> i16 {
        (self.eighths + 4) >> 3
    }

    fn learn(&mut self, key: i16) {
        let error = 8 * key - self.eighths;
        // A leap is a change of the link, and not noise.
        let has_leapt = error.abs() > 8 * TRIES;
        self.eighths += if has_leapt { error } else { (error + 2) >> 2 };
    }
}

/// The factor from a codeword's LLRs to units.
#[inline(always)]
pub(super) fn estimate_scale(
    passes: &dyn Passes,
    checks: usize,
    runs: &Runs<'_>,
    guess: &mut Guess,
) -> f32 {
    let (found, zeros) = ranked_key(passes, checks, runs, guess.key());
    guess.learn(found);
    let mut units = RANKED_UNITS;
    // The test changes no result. It spares most codewords the wait for two divisions.
    if zeros > 0 {
        let punctured = zeros.min(checks) as f32 / checks as f32;
        units /= 1.0 - PUNCTURING_BOOST * punctured;
    }
    (units / magnitude_of(found)).min(f32::MAX)
}

/// The middle of the magnitudes that have this key.
#[inline(always)]
pub(super) const fn magnitude_of(key: i16) -> f32 {
    f32::from_bits((key as u32) << KEY_SHIFT | 1 << (KEY_SHIFT - 1))
}

/// The key of rank `checks`, or of the first LLR that is not zero if that is later, and the number
/// of zeros. If there are too few finite LLRs, the key is the largest of theirs.
///
/// Each pass over the LLRs counts the zeros, and tries four keys. The first four lie around
/// `guess`, and nearly always settle it.
#[inline(always)]
pub(super) fn ranked_key(
    passes: &dyn Passes,
    checks: usize,
    runs: &Runs<'_>,
    guess: i16,
) -> (i16, usize) {
    let first = (guess - TRIES / 2).clamp(1, INFINITY_KEY - TRIES);
    let mut counts = [runs.punctured(); LIMITS];
    runs.for_each_group(|group| passes.count_up_to_neighbours(group, first, &mut counts));
    let zeros = counts[0];
    let rank = checks.max(zeros + 1);
    let tries_too_low: i16 = counts[1..].iter().map(|&count| i16::from(count < rank)).sum();
    let found = match tries_too_low {
        0 => search(passes, rank, runs, 0, first),
        TRIES => search(passes, rank, runs, first + TRIES - 1, INFINITY_KEY),
        _ => first + tries_too_low,
    };
    (found, zeros)
}

/// The key of this `rank`, which is above `too_low` and at most `enough`. The tries spread out from
/// where the first pass missed until they have passed the key, and then close in on it.
#[inline(never)]
fn search(
    passes: &dyn Passes,
    rank: usize,
    runs: &Runs<'_>,
    mut too_low: i16,
    mut enough: i16,
) -> i16 {
    let mut widest_stride: i16 = 1;
    while enough - too_low > 1 {
        let stride = widest_stride.min((enough - too_low + TRIES) / (TRIES + 1));
        widest_stride = widest_stride.saturating_mul(TRIES);
        let first = if too_low == 0 { enough - TRIES * stride } else { too_low + stride };
        let mut limits = [0; LIMITS];
        for (limit, step) in limits[1..].iter_mut().zip(0..) {
            *limit = (first + step * stride).max(too_low + 1).min(enough - 1);
        }

        let mut counts = [runs.punctured(); LIMITS];
        runs.for_each_group(|group| {
            if limits == neighbouring_limits(first) {
                passes.count_up_to_neighbours(group, first, &mut counts);
            } else {
                passes.count_up_to(group, &limits, &mut counts);
            }
        });
        for (&limit, &count) in limits.iter().zip(&counts) {
            enough = if count >= rank { enough.min(limit) } else { enough };
            too_low = if count < rank { too_low.max(limit) } else { too_low };
        }
    }
    if enough == INFINITY_KEY { largest_finite_key(runs) } else { enough }
}

fn largest_finite_key(runs: &Runs<'_>) -> i16 {
    let mut largest = 0;
    runs.for_each_group(|group| {
        let keys = group.iter().flat_map(|run| run.llrs).map(|&llr| key(llr));
        largest = keys.filter(|&key| key < INFINITY_KEY).fold(largest, i16::max);
    });
    largest
}
