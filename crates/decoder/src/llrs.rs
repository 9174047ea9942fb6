//! What a decoder takes in.

use core::ops::Range;

use wifi_ldpc_bits::Bits;
use wifi_ldpc_tables::Code;

use crate::arithmetic::{CERTAIN, HARD_BIT, UNITS_PER_LLR};

/// Log-likelihood ratios, ln(P(0)/P(1)): **a positive LLR means bit 0**.
///
/// Slices and arrays of `i8` and `f32`, and [`Bits`], convert into it.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Llrs<'a> {
    /// In the decoder's units, [`UNITS_PER_LLR`] to an LLR of 1. Any value is allowed, and is
    /// clamped to [`LLR_LIMIT`](crate::LLR_LIMIT).
    Fixed(&'a [i8]),
    /// As `Fixed`, except that ±[`CERTAIN`] and -128 are certain bits, which never flip.
    Marked(&'a [i8]),
    /// Of any scale, unless [`Scale::Fixed`](crate::Scale::Fixed) is set. An infinity is a
    /// certain bit, and NaN is an error.
    Float(&'a [f32]),
    /// Hard decisions, all equally trusted.
    Hard(&'a Bits),
}

impl Llrs<'_> {
    /// The number of LLRs.
    pub fn len(&self) -> usize {
        match self {
            Self::Fixed(llrs) | Self::Marked(llrs) => llrs.len(),
            Self::Float(llrs) => llrs.len(),
            Self::Hard(bits) => bits.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// A part of the LLRs, or `None` if `range` is out of bounds.
    pub fn get(self, range: Range<usize>) -> Option<Self> {
        Some(match self {
            Self::Fixed(llrs) => Self::Fixed(llrs.get(range)?),
            Self::Marked(llrs) => Self::Marked(llrs.get(range)?),
            Self::Float(llrs) => Self::Float(llrs.get(range)?),
            Self::Hard(bits) => Self::Hard(bits.get(range)?),
        })
    }

    /// Each whole codeword's LLRs in turn.
    pub(crate) fn codewords(self, code: Code) -> impl Iterator<Item = Self> {
        (0..).map_while(move |index| self.get(index * code.n()..(index + 1) * code.n()))
    }

    /// Writes as many as fit in `floats` as natural LLRs. Certain bits become infinite.
    pub fn to_floats(self, floats: &mut [f32]) {
        let natural = |units: i8| f32::from(units) / f32::from(UNITS_PER_LLR);
        let floats = floats.iter_mut();
        match self {
            Self::Fixed(llrs) => floats.zip(llrs).for_each(|(float, &llr)| *float = natural(llr)),
            Self::Marked(llrs) => floats.zip(llrs).for_each(|(float, &llr)| {
                *float = natural(llr) * if is_certain(llr) { f32::INFINITY } else { 1.0 };
            }),
            Self::Float(llrs) => floats.zip(llrs).for_each(|(float, &llr)| *float = llr),
            Self::Hard(bits) => {
                floats
                    .zip(bits.iter().by_vals())
                    .for_each(|(float, bit)| *float = natural(hard_llr(bit)));
            }
        }
    }

    /// Calls `visit` with the place and the value of each certain bit.
    pub(crate) fn for_each_certain(self, mut visit: impl FnMut(usize, bool)) {
        match self {
            Self::Marked(llrs) => (llrs.iter().enumerate())
                .filter(|&(_, &llr)| is_certain(llr))
                .for_each(|(index, &llr)| visit(index, llr < 0)),
            Self::Float(llrs) => (llrs.iter().enumerate())
                .filter(|(_, llr)| llr.is_infinite())
                .for_each(|(index, &llr)| visit(index, llr < 0.0)),
            Self::Fixed(_) | Self::Hard(_) => {}
        }
    }
}

fn is_certain(llr: i8) -> bool {
    llr.unsigned_abs() >= CERTAIN as u8
}

pub(crate) fn hard_llr(bit: bool) -> i8 {
    if bit { -HARD_BIT } else { HARD_BIT }
}

macro_rules! conversions {
    ($($item:ty => $variant:ident),+) => {$(
        impl<'a> From<&'a [$item]> for Llrs<'a> {
            fn from(llrs: &'a [$item]) -> Self {
                Self::$variant(llrs)
            }
        }

        impl<'a, const N: usize> From<&'a [$item; N]> for Llrs<'a> {
            fn from(llrs: &'a [$item; N]) -> Self {
                Self::$variant(llrs)
            }
        }
    )+};
}

conversions!(i8 => Fixed, f32 => Float);

impl<'a> From<&'a Bits> for Llrs<'a> {
    fn from(bits: &'a Bits) -> Self {
        Self::Hard(bits)
    }
}
