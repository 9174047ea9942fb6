//! The vector operations that the quantiser's passes need. A *half* is a lane of 16 bits.

use super::Bytes;

/// Some floats as bytes.
pub(crate) struct Rounded<V> {
    /// Rounded to even, saturated, and in the order of the floats.
    pub(crate) bytes: V,
    /// One of these halves is `i16::MIN` if a float was infinite or NaN, and may be if one was huge.
    pub(crate) warnings: V,
}

/// Operations on floats, and on what is left of them as they are narrowed to bytes.
pub(crate) trait Floats: Bytes {
    /// The top 16 bits, less the sign, of each of the first `LANES / 2` floats, in some fixed order.
    fn magnitudes(self, floats: &[f32]) -> Self::Vector;
    /// The first `LANES` floats times `scale`.
    fn round(self, floats: &[f32], scale: f32) -> Rounded<Self::Vector>;

    fn splat_half(self, value: i16) -> Self::Vector;
    fn sub_halves(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min_halves(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn any_half_is(self, halves: Self::Vector, value: i16) -> bool;
    /// The halves of both, saturated to bytes, in some fixed order.
    fn narrow(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Adds 1 to each byte of `counts` where that of `a` is greater than that of `b`.
    fn count_greater(self, counts: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The same where the two are equal.
    fn count_equal(self, counts: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The sum of all the bytes, unsigned.
    fn sum_bytes(self, value: Self::Vector) -> usize;
}
