//! The quantiser's two passes over the LLRs, and their plain form for any CPU.

use super::runs::Run;
use crate::arithmetic::{CERTAIN, LLR_LIMIT};

/// A key is a magnitude to three bits of mantissa: the top bits of its `f32`, less the sign.
pub(crate) const KEY_SHIFT: u32 = 20;

/// The keys that one pass counts up to.
pub(crate) const LIMITS: usize = 5;

/// What rounding came across.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) clipped: usize,
    pub(crate) any_certain: bool,
    pub(crate) any_nan: bool,
}

/// The two passes, over a group of runs.
pub(crate) trait Passes {
    /// Adds to each of `counts` the number of LLRs whose key is at most its limit. The first limit
    /// is 0, and the others rise from 1 to below infinity's key.
    fn count_up_to(&self, runs: &[Run<'_>], limits: &[i16; LIMITS], counts: &mut [usize; LIMITS]);

    /// The same for the [`neighbouring_limits`] from `first` on.
    fn count_up_to_neighbours(&self, runs: &[Run<'_>], first: i16, counts: &mut [usize; LIMITS]) {
        self.count_up_to(runs, &neighbouring_limits(first), counts);
    }

    /// Scales, rounds and clamps each LLR into its position in `fixed`. The scale may be negative.
    fn round(&self, runs: &[Run<'_>], scale: f32, fixed: &mut [i8], tally: &mut Tally);
}

/// Zero, and then the keys from `first` on.
#[inline(always)]
pub(crate) const fn neighbouring_limits(first: i16) -> [i16; LIMITS] {
    [0, first, first + 1, first + 2, first + 3]
}

/// The passes in plain Rust.
pub(crate) struct Plain;

// Out of line, since the vector passes call these for what they cannot do.
impl Passes for Plain {
    #[inline(never)]
    fn count_up_to(&self, runs: &[Run<'_>], limits: &[i16; LIMITS], counts: &mut [usize; LIMITS]) {
        for run in runs {
            // Narrow counts let the compiler use more lanes.
            let mut found = [0u16; LIMITS];
            for &llr in run.llrs {
                for (found, &limit) in found.iter_mut().zip(limits) {
                    *found += u16::from(key(llr) <= limit);
                }
            }
            for (count, found) in counts.iter_mut().zip(found) {
                *count += usize::from(found);
            }
        }
    }

    #[inline(never)]
    fn round(&self, runs: &[Run<'_>], scale: f32, fixed: &mut [i8], tally: &mut Tally) {
        for run in runs {
            round_plainly(run.llrs, scale, &mut fixed[run.position..], tally);
        }
    }
}

#[inline(always)]
fn round_plainly(llrs: &[f32], scale: f32, fixed: &mut [i8], tally: &mut Tally) {
    // Adding 1.5 * 2^23 rounds to an integer, ties to even, and leaves it in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let mut clipped = 0u32;
    for (slot, &llr) in fixed.iter_mut().zip(llrs) {
        let scaled = llr * scale;
        let magnitude = scaled.abs();
        let over = magnitude > f32::from(LLR_LIMIT) + 0.5;
        let magnitude = if over { f32::from(LLR_LIMIT) } else { magnitude };
        let magnitude = if llr.is_infinite() { f32::from(CERTAIN) } else { magnitude };
        *slot = (magnitude.copysign(scaled) + ROUNDER).to_bits() as i8;
        clipped = clipped.wrapping_add(u32::from(over && !llr.is_infinite()));
        tally.any_certain |= llr.is_infinite();
        tally.any_nan |= llr.is_nan();
    }
    tally.clipped += clipped as usize;
}

#[inline(always)]
pub(crate) const fn key(llr: f32) -> i16 {
    (llr.abs().to_bits() >> KEY_SHIFT) as i16
}
