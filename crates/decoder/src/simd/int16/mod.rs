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

    /// The first `LANES` values times `scale`, clamped to ±`limit` and rounded to even. NaN gives
    /// `limit`, which is at most `i16::MAX`.
    fn round_floats(self, values: &[f32], scale: f32, limit: f32) -> Self::Vector;
    /// The same from integers.
    fn round_integers(self, values: &[i16], scale: f32, limit: f32) -> Self::Vector;
    /// The first `LANES / 2` values times `scale`, each in two lanes. None is negative, and the limit
    /// is `i16::MAX`.
    #[inline(always)]
    fn round_floats_twice(self, values: &[f32; MAX_INT16_LANES / 2], scale: f32) -> Self::Vector {
        let doubled: [f32; MAX_INT16_LANES] = core::array::from_fn(|lane| values[lane / 2]);
        self.round_floats(&doubled, scale, i16::MAX.into())
    }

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
    /// It may spoil the rest of `target`.
    fn store_interleaved<const N: usize>(
        self,
        vectors: [Self::Vector; N],
        target: &mut Interleaved,
    );
}

/// The lanes of the widest back end.
pub const MAX_INT16_LANES: usize = 16;

/// The most that [`Int16::store_interleaved`] writes.
pub type Interleaved = [i8; 6 * MAX_INT16_LANES];

/// Work that is compiled once for each back end.
pub trait Int16Job {
    /// It must be `#[inline(always)]`, as must all that it calls, to get the back end's instructions.
    fn run<S: Int16>(self, simd: S);
}
