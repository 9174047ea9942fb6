//! The corrections to min-sum.

use crate::arithmetic::MESSAGE_LIMIT;
use crate::simd::Simd;

/// Turns the least magnitude among a check's other bits into the size of its message.
pub(crate) trait Rule: Copy {
    /// The largest magnitude whose message stays within [`MESSAGE_LIMIT`].
    fn ceiling(self) -> u8;
    fn correct<S: Simd>(self, simd: S, least: S::Vector) -> S::Vector;
}

#[derive(Clone, Copy)]
pub(crate) struct Offset(pub(crate) u8);

impl Rule for Offset {
    #[inline(always)]
    fn ceiling(self) -> u8 {
        self.0.saturating_add(MESSAGE_LIMIT)
    }

    #[inline(always)]
    fn correct<S: Simd>(self, simd: S, least: S::Vector) -> S::Vector {
        simd.sub_unsigned(least, simd.splat(self.0 as i8))
    }
}

/// A factor in sixteenths.
#[derive(Clone, Copy)]
pub(crate) struct Normalised(pub(crate) u8);

impl Rule for Normalised {
    #[inline(always)]
    fn ceiling(self) -> u8 {
        let last_rounding_down = 16 * u16::from(MESSAGE_LIMIT) + 7;
        (last_rounding_down / u16::from(self.0.max(1))).min(128) as u8
    }

    #[inline(always)]
    fn correct<S: Simd>(self, simd: S, least: S::Vector) -> S::Vector {
        simd.scale(least, self.0)
    }
}
