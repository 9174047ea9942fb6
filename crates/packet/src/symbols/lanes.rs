//! Arithmetic in forms that the compiler turns into one or two vector instructions. The standard
//! library's `min`, `clamp` and `as` take several more, for their rules on NaN.

/// The smaller of the two. NaN gives `limit`.
#[inline(always)]
pub(crate) fn at_most(value: f32, limit: f32) -> f32 {
    if value < limit { value } else { limit }
}

/// `value` clamped to ±`limit`. NaN gives `limit`.
#[inline(always)]
pub(crate) fn limited(value: f32, limit: f32) -> f32 {
    let value = at_most(value, limit);
    if value > -limit { value } else { -limit }
}

/// Adding this rounds a value below 2^22 to an integer, ties to even, and leaves it in the low bits.
const ROUNDER: f32 = 12_582_912.0;

/// The nearest integer, for a value that `i16` can hold.
#[inline(always)]
pub(crate) fn round(value: f32) -> i16 {
    (value + ROUNDER).to_bits() as i16
}

/// Rounds down a value below 2^22.
#[inline(always)]
pub(crate) fn floor(value: f32) -> f32 {
    let nearest = (value + ROUNDER) - ROUNDER;
    nearest - if nearest > value { 1.0 } else { 0.0 }
}

/// The top 16 bits of the product.
#[inline(always)]
pub(crate) fn multiply_high(a: i16, b: i16) -> i16 {
    ((i32::from(a) * i32::from(b)) >> 16) as i16
}
