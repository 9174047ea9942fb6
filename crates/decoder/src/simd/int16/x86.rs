//! AVX2 with 16 lanes, and SSE4.1 with 8.

use core::arch::x86_64::*;

use super::shuffled::{self, Pattern, Shuffles};
use super::{Int16, Interleaved};
use crate::simd::x86::{Avx2, Sse41};

impl Avx2 {
    #[inline(always)]
    fn round_8(self, values: __m256, scale: f32, limit: f32) -> __m256i {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe {
            let scaled = _mm256_mul_ps(values, _mm256_set1_ps(scale));
            let at_most = _mm256_min_ps(scaled, _mm256_set1_ps(limit));
            _mm256_cvtps_epi32(_mm256_max_ps(at_most, _mm256_set1_ps(-limit)))
        }
    }
}

impl Int16 for Avx2 {
    type Vector = __m256i;
    const LANES: usize = 16;

    #[inline(always)]
    fn round_floats(self, values: &[f32], scale: f32, limit: f32) -> __m256i {
        let values = &values[..16];
        // SAFETY: `self` proves that the CPU has the instructions, and there are 16 values.
        unsafe {
            let low = self.round_8(_mm256_loadu_ps(values.as_ptr()), scale, limit);
            let high = self.round_8(_mm256_loadu_ps(values.as_ptr().add(8)), scale, limit);
            // Packing works within each half of a vector, so the groups of four need sorting.
            _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi32(low, high))
        }
    }

    #[inline(always)]
    fn round_floats_twice(self, values: &[f32; 8], scale: f32) -> __m256i {
        const LOW_HALVES_TWICE: Pattern = [0, 1, 0, 1, 4, 5, 4, 5, 8, 9, 8, 9, 12, 13, 12, 13];
        // SAFETY: `self` proves that the CPU has the instructions, and there are 8 values.
        let rounded = unsafe {
            let scaled = _mm256_mul_ps(_mm256_loadu_ps(values.as_ptr()), _mm256_set1_ps(scale));
            _mm256_cvtps_epi32(_mm256_min_ps(scaled, _mm256_set1_ps(i16::MAX.into())))
        };
        self.shuffle(rounded, &LOW_HALVES_TWICE)
    }

    #[inline(always)]
    fn round_integers(self, values: &[i16], scale: f32, limit: f32) -> __m256i {
        let values = &values[..16];
        // SAFETY: `self` proves that the CPU has the instructions, and there are 16 values.
        unsafe {
            let values = _mm256_loadu_si256(values.as_ptr().cast());
            let low =
                _mm256_cvtepi32_ps(_mm256_srai_epi32::<16>(_mm256_unpacklo_epi16(values, values)));
            let high =
                _mm256_cvtepi32_ps(_mm256_srai_epi32::<16>(_mm256_unpackhi_epi16(values, values)));
            _mm256_packs_epi32(self.round_8(low, scale, limit), self.round_8(high, scale, limit))
        }
    }

    intrinsics! {
        fn splat(value: i16) { _mm256_set1_epi16(value) }
        fn abs(value) { _mm256_abs_epi16(value) }
        fn min(a, b) { _mm256_min_epi16(a, b) }
        fn max(a, b) { _mm256_max_epi16(a, b) }
        fn sub(a, b) { _mm256_sub_epi16(a, b) }
        fn multiply(a, b) { _mm256_mullo_epi16(a, b) }
        fn multiply_q15(a, b) { _mm256_mulhrs_epi16(a, b) }
    }

    #[inline(always)]
    fn load(self, source: &[i16]) -> __m256i {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&source[..16]))
    }

    #[inline(always)]
    fn store(self, values: __m256i, target: &mut [i16]) {
        target[..16].copy_from_slice(&bytemuck::cast::<_, [i16; 16]>(values));
    }

    #[inline(always)]
    fn store_interleaved<const N: usize>(self, vectors: [__m256i; N], target: &mut Interleaved) {
        shuffled::store_interleaved(self, vectors, target);
    }
}

impl Shuffles for Avx2 {
    intrinsics! {
        fn narrow(a, b) { _mm256_packs_epi16(a, b) }
        fn shuffle(bytes, pattern: &Pattern) { _mm256_shuffle_epi8(bytes, _mm256_broadcastsi128_si256(vector_of(pattern))) }
        fn or(a, b) { _mm256_or_si256(a, b) }
    }

    #[inline(always)]
    fn store_part(self, bytes: __m256i, part: usize, target: &mut [i8]) {
        // SAFETY: `self` proves that the CPU has the instructions, and the slice has 16 bytes.
        unsafe {
            let part = if part == 0 {
                _mm256_castsi256_si128(bytes)
            } else {
                _mm256_extracti128_si256::<1>(bytes)
            };
            _mm_storeu_si128(target[..16].as_mut_ptr().cast(), part);
        }
    }
}

impl Sse41 {
    #[inline(always)]
    fn round_4(self, values: __m128, scale: f32, limit: f32) -> __m128i {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe {
            let at_most = _mm_min_ps(_mm_mul_ps(values, _mm_set1_ps(scale)), _mm_set1_ps(limit));
            _mm_cvtps_epi32(_mm_max_ps(at_most, _mm_set1_ps(-limit)))
        }
    }
}

impl Int16 for Sse41 {
    type Vector = __m128i;
    const LANES: usize = 8;

    #[inline(always)]
    fn round_floats(self, values: &[f32], scale: f32, limit: f32) -> __m128i {
        let values = &values[..8];
        // SAFETY: `self` proves that the CPU has the instructions, and there are 8 values.
        unsafe {
            let low = self.round_4(_mm_loadu_ps(values.as_ptr()), scale, limit);
            let high = self.round_4(_mm_loadu_ps(values.as_ptr().add(4)), scale, limit);
            _mm_packs_epi32(low, high)
        }
    }

    #[inline(always)]
    fn round_integers(self, values: &[i16], scale: f32, limit: f32) -> __m128i {
        let floats: [f32; 8] = core::array::from_fn(|lane| values[lane].into());
        self.round_floats(&floats, scale, limit)
    }

    intrinsics! {
        fn splat(value: i16) { _mm_set1_epi16(value) }
        fn abs(value) { _mm_abs_epi16(value) }
        fn min(a, b) { _mm_min_epi16(a, b) }
        fn max(a, b) { _mm_max_epi16(a, b) }
        fn sub(a, b) { _mm_sub_epi16(a, b) }
        fn multiply(a, b) { _mm_mullo_epi16(a, b) }
        fn multiply_q15(a, b) { _mm_mulhrs_epi16(a, b) }
    }

    #[inline(always)]
    fn load(self, source: &[i16]) -> __m128i {
        bytemuck::pod_read_unaligned(bytemuck::cast_slice(&source[..8]))
    }

    #[inline(always)]
    fn store(self, values: __m128i, target: &mut [i16]) {
        target[..8].copy_from_slice(&bytemuck::cast::<_, [i16; 8]>(values));
    }

    #[inline(always)]
    fn store_interleaved<const N: usize>(self, vectors: [__m128i; N], target: &mut Interleaved) {
        shuffled::store_interleaved(self, vectors, target);
    }
}

impl Shuffles for Sse41 {
    intrinsics! {
        fn narrow(a, b) { _mm_packs_epi16(a, b) }
        fn shuffle(bytes, pattern: &Pattern) { _mm_shuffle_epi8(bytes, vector_of(pattern)) }
        fn or(a, b) { _mm_or_si128(a, b) }
    }

    #[inline(always)]
    fn store_part(self, bytes: __m128i, _: usize, target: &mut [i8]) {
        // SAFETY: every x86-64 CPU has the instruction, and the slice has 16 bytes.
        unsafe { _mm_storeu_si128(target[..16].as_mut_ptr().cast(), bytes) }
    }
}

#[inline(always)]
fn vector_of(pattern: &Pattern) -> __m128i {
    bytemuck::cast(*pattern)
}
