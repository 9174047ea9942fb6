//! What a decoder takes in.

use core::ops::Range;

use wifi_ldpc_bits::Bits;
use wifi_ldpc_tables::Code;

use crate::arithmetic::{CERTAIN, HARD_BIT, UNITS_PER_LLR};

/// Log-likelihood ratios, ln(P(0)/P(1)): **a positive LLR means bit 0**.
///
/// References to slices, arrays and vectors of `i8`, `f32` and `f64`, and to [`Bits`], convert
/// into it.
///
/// ```
/// use wifi_ldpc::Llrs;
///
/// let mut natural = [0.0; 2];
/// Llrs::from(&[6i8, -1]).to_floats(&mut natural);
/// assert_eq!(natural, [1.5, -0.25]);
/// ```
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
    /// As `Float`, once each is rounded to `f32`. One that is too large for that stays finite.
    Double(&'a [f64]),
}

impl Llrs<'_> {
    /// The number of LLRs.
    #[inline]
    pub fn len(&self) -> usize {
        match self {
            Self::Fixed(llrs) | Self::Marked(llrs) => llrs.len(),
            Self::Float(llrs) => llrs.len(),
            Self::Double(llrs) => llrs.len(),
            Self::Hard(bits) => bits.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether they are floats of any scale, and not in the decoder's units or hard bits.
    pub fn is_floating(&self) -> bool {
        matches!(self, Self::Float(_) | Self::Double(_))
    }

    /// A part of the LLRs, or `None` if `range` is out of bounds.
    #[inline]
    pub fn get(self, range: Range<usize>) -> Option<Self> {
        Some(match self {
            Self::Fixed(llrs) => Self::Fixed(llrs.get(range)?),
            Self::Marked(llrs) => Self::Marked(llrs.get(range)?),
            Self::Float(llrs) => Self::Float(llrs.get(range)?),
            Self::Double(llrs) => Self::Double(llrs.get(range)?),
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
        match self {
            Self::Fixed(llrs) => convert(llrs.iter().copied(), floats, natural),
            Self::Marked(llrs) => convert(llrs.iter().copied(), floats, |llr| {
                natural(llr) * if is_certain(llr) { f32::INFINITY } else { 1.0 }
            }),
            Self::Float(llrs) => {
                let count = llrs.len().min(floats.len());
                floats[..count].copy_from_slice(&llrs[..count]);
            }
            Self::Double(llrs) => convert(llrs.iter().copied(), floats, narrow),
            Self::Hard(bits) => {
                convert(bits.iter().by_vals(), floats, |bit| natural(hard_llr(bit)))
            }
        }
    }
}

#[inline(always)]
fn convert<T>(values: impl Iterator<Item = T>, floats: &mut [f32], to_float: impl Fn(T) -> f32) {
    for (float, value) in floats.iter_mut().zip(values) {
        *float = to_float(value);
    }
}

/// An infinity is a certain bit, so a finite LLR must not overflow into one.
fn narrow(llr: f64) -> f32 {
    let narrowed = llr as f32;
    if narrowed.is_infinite() && llr.is_finite() { f32::MAX.copysign(narrowed) } else { narrowed }
}

#[inline(always)]
pub(crate) fn is_certain(llr: i8) -> bool {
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

        #[cfg(feature = "alloc")]
        impl<'a> From<&'a alloc::vec::Vec<$item>> for Llrs<'a> {
            fn from(llrs: &'a alloc::vec::Vec<$item>) -> Self {
                Self::$variant(llrs)
            }
        }
    )+};
}

conversions!(i8 => Fixed, f32 => Float, f64 => Double);

impl<'a> From<&'a Bits> for Llrs<'a> {
    fn from(bits: &'a Bits) -> Self {
        Self::Hard(bits)
    }
}
