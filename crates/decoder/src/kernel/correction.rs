//! The corrections to min-sum, whose plain messages are too confident.

use crate::Correction;
use crate::arithmetic::MESSAGE_LIMIT;
use crate::simd::Simd;

/// Turns the least magnitude among a check's other bits into the magnitude of its message.
pub(super) trait Correct: Copy {
    /// The largest magnitude whose message stays within [`MESSAGE_LIMIT`]. A search for the least
    /// magnitude that starts from here needs no clamp afterwards.
    fn ceiling(self) -> u8;
    fn apply<S: Simd>(self, simd: S, least: S::Vector) -> S::Vector;
}

/// Subtracts some units.
#[derive(Clone, Copy)]
pub(super) struct Offset(u8);

impl Correct for Offset {
    #[inline(always)]
    fn ceiling(self) -> u8 {
        self.0.saturating_add(MESSAGE_LIMIT)
    }

    #[inline(always)]
    fn apply<S: Simd>(self, simd: S, least: S::Vector) -> S::Vector {
        simd.sub_unsigned(least, simd.splat(self.0 as i8))
    }
}

/// Multiplies by a factor.
#[derive(Clone, Copy)]
pub(super) struct Normalised {
    sixteenths: u8,
    ceiling: u8,
}

impl Normalised {
    fn new(sixteenths: u8) -> Self {
        let largest_product = 16 * u16::from(MESSAGE_LIMIT) + 7;
        let ceiling = (largest_product / u16::from(sixteenths.max(1))).min(128) as u8;
        Self { sixteenths, ceiling }
    }
}

impl Correct for Normalised {
    #[inline(always)]
    fn ceiling(self) -> u8 {
        self.ceiling
    }

    #[inline(always)]
    fn apply<S: Simd>(self, simd: S, least: S::Vector) -> S::Vector {
        simd.scale(least, self.sixteenths)
    }
}

/// Either correction, chosen as each message is made. One copy of the kernel then serves both,
/// which saves firmware its flash. Without SIMD, the choice costs next to nothing.
#[derive(Clone, Copy)]
pub(super) enum Either {
    Offset(Offset),
    Normalised(Normalised),
}

impl From<Correction> for Either {
    fn from(correction: Correction) -> Self {
        match correction {
            Correction::Offset(units) => Self::Offset(Offset(units)),
            Correction::Normalised(sixteenths) => Self::Normalised(Normalised::new(sixteenths)),
        }
    }
}

impl Correct for Either {
    #[inline(always)]
    fn ceiling(self) -> u8 {
        match self {
            Self::Offset(offset) => offset.ceiling(),
            Self::Normalised(factor) => factor.ceiling(),
        }
    }

    #[inline(always)]
    fn apply<S: Simd>(self, simd: S, least: S::Vector) -> S::Vector {
        match self {
            Self::Offset(offset) => offset.apply(simd, least),
            Self::Normalised(factor) => factor.apply(simd, least),
        }
    }
}
