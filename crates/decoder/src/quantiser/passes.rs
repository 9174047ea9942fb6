//! The quantiser's passes over a codeword, in plain Rust. A back end may have faster ones.

use crate::arithmetic::{CERTAIN, LLR_LIMIT};

/// A key is a size to three bits of mantissa: the top bits of its `f32`, less the sign.
pub(crate) const KEY_SHIFT: u32 = 20;

/// What rounding came across.
#[derive(Default)]
pub(crate) struct Tally {
    pub(crate) clipped: u32,
    pub(crate) any_nan: bool,
}

pub(crate) trait Passes: Copy {
    /// Writes the key of each LLR, in any order.
    #[inline(always)]
    fn write_keys(self, llrs: &[f32], keys: &mut [i16]) {
        keys.iter_mut().zip(llrs).for_each(|(slot, &llr)| *slot = key(llr));
    }

    /// Counts in `keys`, whose length is a multiple of 64.
    #[inline(always)]
    fn count_above(self, keys: &[i16], limit: i16) -> usize {
        keys.iter().fold(0u16, |count, &key| count.wrapping_add(u16::from(key > limit))).into()
    }

    /// Scales, rounds and clamps each LLR.
    #[inline(always)]
    fn round(self, llrs: &[f32], scale: f32, fixed: &mut [i8], tally: &mut Tally) {
        // Adding 1.5 * 2^23 rounds to an integer, ties to even, and leaves it in the low bits.
        const ROUNDER: f32 = 12_582_912.0;
        for (slot, &llr) in fixed.iter_mut().zip(llrs) {
            let size = llr.abs() * scale;
            let over = size > f32::from(LLR_LIMIT) + 0.5;
            let size = if over { f32::from(LLR_LIMIT) } else { size };
            let size = if llr.is_infinite() { f32::from(CERTAIN) } else { size };
            *slot = (size.copysign(llr) + ROUNDER).to_bits() as i8;
            tally.clipped = tally.clipped.wrapping_add(u32::from(over && !llr.is_infinite()));
            tally.any_nan |= llr.is_nan();
        }
    }
}

/// The passes as they stand.
#[derive(Clone, Copy)]
pub(crate) struct Plain;

impl Passes for Plain {}

#[inline(always)]
pub(crate) const fn key(llr: f32) -> i16 {
    (llr.abs().to_bits() >> KEY_SHIFT) as i16
}
