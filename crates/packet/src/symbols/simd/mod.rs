//! Vectors of `f32`: a small trait, and a thin file for each instruction set.
//!
//! All back ends give the same bits. A value of a back end's type proves that the CPU has it. Soft
//! float targets, such as kernels, have only the plain one.

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod avx2;
#[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
mod neon;
mod plain;

/// The lanes of the widest back end.
pub(crate) const MAX_LANES: usize = 8;

/// [`Simd::power`] takes this shift of a float's bits away from them.
pub(crate) const POWER_SHIFT: i32 = 3;

/// The operations that the demapper needs. None is given NaN.
pub(crate) trait Simd: Copy {
    type Vector: Copy;
    const LANES: usize;

    fn splat(self, value: f32) -> Self::Vector;
    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn abs(self, a: Self::Vector) -> Self::Vector;
    /// Rounds up values from 0 to 2^23.
    fn ceil(self, a: Self::Vector) -> Self::Vector;
    /// Rounds down values from 0 to 2^23.
    fn floor(self, a: Self::Vector) -> Self::Vector;
    /// a - b / 2, for a whole b. Halving is exact, so a fused multiply-add gives the same bits.
    fn sub_half(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// a(b + 1), for a small whole b. The sum is exact, so a fused ab + a gives the same bits.
    fn mul_by_next(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Takes an eighth of the bits of `size`, which is |a|, from those of `a`. A float's bits are
    /// nearly its logarithm, so that is a multiple of the power 7/8. It keeps the sign and zero,
    /// and is always finite.
    fn power(self, a: Self::Vector, size: Self::Vector) -> Self::Vector;
    /// 2a - b. Doubling is exact, so a fused multiply-add gives the same bits.
    fn double_and_sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// The first `LANES` values.
    fn load(self, values: &[f32]) -> Self::Vector;
    /// I and Q of `LANES / 2` points, from `first` on.
    fn gather_floats(self, points: Strided<'_, [f32; 2]>, first: usize) -> Self::Vector;
    /// The same from integers.
    fn gather_fixed(self, points: Strided<'_, [i16; 2]>, first: usize) -> Self::Vector;
    /// `LANES / 2` weights from `first` on, each in two lanes.
    fn gather_weights(self, weights: Strided<'_, f32>, first: usize) -> Self::Vector;
    /// Writes lane 0 of each of 1 to 6 vectors, then lane 1 of each, and so on.
    fn store_interleaved<const N: usize>(self, vectors: [Self::Vector; N], output: &mut [f32]);
}

/// What a point's I and Q may be.
pub(crate) trait Sample: Copy {
    fn gather<S: Simd>(simd: S, points: Strided<'_, [Self; 2]>, first: usize) -> S::Vector;
}

impl Sample for f32 {
    #[inline(always)]
    fn gather<S: Simd>(simd: S, points: Strided<'_, [f32; 2]>, first: usize) -> S::Vector {
        simd.gather_floats(points, first)
    }
}

impl Sample for i16 {
    #[inline(always)]
    fn gather<S: Simd>(simd: S, points: Strided<'_, [i16; 2]>, first: usize) -> S::Vector {
        simd.gather_fixed(points, first)
    }
}

/// Every `stride`-th item of a slice. The slice's bounds are checked once, and not for each item.
#[derive(Clone, Copy)]
pub(crate) struct Strided<'a, T> {
    items: &'a [T],
    stride: usize,
    count: usize,
}

impl<'a, T> Strided<'a, T> {
    #[inline(always)]
    pub(crate) fn new(items: &'a [T], stride: usize, count: usize) -> Self {
        assert!(count.saturating_sub(1).saturating_mul(stride) < items.len());
        Self { items, stride, count }
    }

    /// `N` items from `first` on.
    #[inline(always)]
    fn several<const N: usize>(self, first: usize) -> [&'a T; N] {
        assert!(N <= self.count && first <= self.count - N);
        // SAFETY: `first + index` is below `count`, and `new` checked that `count - 1` strides
        // stay inside the slice.
        core::array::from_fn(|index| unsafe {
            self.items.get_unchecked((first + index) * self.stride)
        })
    }
}

/// Work that is compiled once for each back end. `run` must be `#[inline(always)]`, as must all
/// that it calls, so that it gets the back end's instructions.
pub(crate) trait Job {
    type Output;

    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// A back end that this CPU can run.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Engine {
    Plain,
    #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
    Avx2(avx2::Avx2),
    #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
    Neon(neon::Neon),
}

impl Engine {
    pub(crate) fn best() -> Self {
        #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
        if let Some(simd) = avx2::Avx2::detect() {
            return Self::Avx2(simd);
        }
        #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
        if let Some(simd) = neon::Neon::detect() {
            return Self::Neon(simd);
        }
        Self::Plain
    }

    pub(crate) fn run<J: Job>(self, job: J) -> J::Output {
        match self {
            Self::Plain => plain::Plain.run(job),
            #[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
            Self::Avx2(simd) => simd.run(job),
            #[cfg(all(target_arch = "aarch64", target_endian = "little", target_feature = "neon"))]
            Self::Neon(simd) => job.run(simd),
        }
    }
}
