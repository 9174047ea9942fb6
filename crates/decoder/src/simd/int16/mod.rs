//! Lanes of `i16`, in which the demapper works out the decoder's input.

#[cfg(neon_simd)]
mod neon;
mod portable;
#[cfg(any(x86_simd, neon_simd))]
mod shuffled;
#[cfg(x86_simd)]
mod x86;

/// The operations that the demapper needs. All back ends give the same bits.
pub trait Int16: Copy {
    /// `LANES` values.
    type Vector: Copy;
    /// At most [`MAX_INT16_LANES`].
    const LANES: usize;

    /// The values times `scale`, clamped to ±`limit` and rounded to even. NaN gives `limit`, which
    /// is at most `i16::MAX`.
    fn round_floats(self, values: Parts<'_, f32>, scale: f32, limit: f32) -> Self::Vector;
    /// The same from integers.
    fn round_integers(self, values: Parts<'_, i16>, scale: f32, limit: f32) -> Self::Vector;
    /// [`compress`] of each value's magnitude times `before`, then times `after`, limited to
    /// `i16::MAX` and rounded to even. Each fills two lanes, so a part has half as many values.
    fn round_compressed(self, values: Parts<'_, f32>, before: f32, after: f32) -> Self::Vector;
    /// Takes neighbouring lanes as pairs, and in each part swaps pair i of vector j with pair j of
    /// vector i. With fewer than [`PART_LANES`] lanes, it changes nothing.
    fn transpose_pairs(self, vectors: [Self::Vector; 4]) -> [Self::Vector; 4];

    /// `value` in every lane.
    fn splat(self, value: i16) -> Self::Vector;
    /// The magnitude, of any value but `i16::MIN`.
    fn abs(self, value: Self::Vector) -> Self::Vector;
    /// The smaller.
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// The larger.
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Wrapping.
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Wrapping.
    fn multiply(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `(a * b + 2^14) >> 15`, where `b` is not negative.
    fn multiply_q15(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// Reads the first `LANES` of `source`.
    fn load(self, source: &[i16]) -> Self::Vector;
    /// Writes the first `LANES` of `target`.
    fn store(self, values: Self::Vector, target: &mut [i16]);
    /// Writes lane 0 of each of 1 to 6 vectors, then lane 1 of each, and so on, saturated to `i8`.
    /// `target` has [`INTERLEAVING_SPARE`] more, which it may spoil.
    fn store_interleaved<const N: usize>(self, vectors: [Self::Vector; N], target: &mut [i8]);
}

/// The lanes in 16 bytes, which are a *part* of a vector.
pub const PART_LANES: usize = 8;

/// Where the values start for a vector's first part, and for its second if it has one.
pub type Parts<'a, T> = [&'a [T]; 2];

/// `magnitude` to the power 7/8, with 4 left at 4. A float's bits are nearly its logarithm, so this
/// takes an eighth off them. That is right to within 6%.
#[inline(always)]
pub fn compress(magnitude: f32) -> f32 {
    let bits = magnitude.to_bits();
    f32::from_bits(bits.wrapping_sub(bits / 8).wrapping_add(COMPRESSION_BIAS))
}

const COMPRESSION_BIAS: u32 = 4f32.to_bits() / 8;

/// The lanes of the widest back end.
pub const MAX_INT16_LANES: usize = 16;

/// The most that [`Int16::store_interleaved`] writes beyond its values.
pub const INTERLEAVING_SPARE: usize = PART_LANES;

/// Work that is compiled once for each back end.
pub trait Int16Job {
    /// It must be `#[inline(always)]`, as must all that it calls, to get the back end's instructions.
    fn run<S: Int16>(self, simd: S);
}
