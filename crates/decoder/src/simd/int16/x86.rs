//! AVX2 with 16 lanes, and SSE4.1 with 8.

use core::arch::x86_64::*;

use bytemuck::Pod;

use super::shuffled::{self, LOW_HALVES_TWICE, Pattern, Shuffles};
use super::{COMPRESSION_BIAS, Int16, Parts};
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
    fn round_floats(self, values: Parts<'_, f32>, scale: f32, limit: f32) -> __m256i {
        let low = self.round_8(read(&values[0][..8]), scale, limit);
        let high = self.round_8(read(&values[1][..8]), scale, limit);
        // Packing works within each half of a vector, so the groups of four need sorting.
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm256_permute4x64_epi64::<0b11_01_10_00>(_mm256_packs_epi32(low, high)) }
    }

    #[inline(always)]
    fn round_integers(self, values: Parts<'_, i16>, scale: f32, limit: f32) -> __m256i {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe {
            let values = _mm256_setr_m128i(read(&values[0][..8]), read(&values[1][..8]));
            let low =
                _mm256_cvtepi32_ps(_mm256_srai_epi32::<16>(_mm256_unpacklo_epi16(values, values)));
            let high =
                _mm256_cvtepi32_ps(_mm256_srai_epi32::<16>(_mm256_unpackhi_epi16(values, values)));
            _mm256_packs_epi32(self.round_8(low, scale, limit), self.round_8(high, scale, limit))
        }
    }

    #[inline(always)]
    fn round_compressed(self, values: Parts<'_, f32>, before: f32, after: f32) -> __m256i {
        // SAFETY: `self` proves that the CPU has the instructions.
        let rounded = unsafe {
            let values = _mm256_setr_m128(read(&values[0][..4]), read(&values[1][..4]));
            let magnitudes = _mm256_andnot_ps(_mm256_set1_ps(-0.0), values);
            let bits = _mm256_castps_si256(_mm256_mul_ps(magnitudes, _mm256_set1_ps(before)));
            let bits = _mm256_sub_epi32(bits, _mm256_srli_epi32::<3>(bits));
            let bits = _mm256_add_epi32(bits, _mm256_set1_epi32(COMPRESSION_BIAS as i32));
            let scaled = _mm256_mul_ps(_mm256_castsi256_ps(bits), _mm256_set1_ps(after));
            _mm256_cvtps_epi32(_mm256_min_ps(scaled, _mm256_set1_ps(i16::MAX.into())))
        };
        self.shuffle(rounded, &LOW_HALVES_TWICE)
    }

    #[inline(always)]
    fn transpose_pairs(self, vectors: [__m256i; 4]) -> [__m256i; 4] {
        shuffled::transpose_pairs(self, vectors)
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
        read(&source[..16])
    }

    #[inline(always)]
    fn store(self, values: __m256i, target: &mut [i16]) {
        target[..16].copy_from_slice(&bytemuck::cast::<_, [i16; 16]>(values));
    }

    #[inline(always)]
    fn store_interleaved<const N: usize>(self, vectors: [__m256i; N], target: &mut [i8]) {
        shuffled::store_interleaved(self, vectors, target);
    }
}

impl Shuffles for Avx2 {
    intrinsics! {
        fn narrow(a, b) { _mm256_packs_epi16(a, b) }
        fn shuffle(bytes, pattern: &Pattern) { _mm256_shuffle_epi8(bytes, _mm256_broadcastsi128_si256(read(pattern))) }
        fn or(a, b) { _mm256_or_si256(a, b) }
        fn zip_low_pairs(a, b) { _mm256_unpacklo_epi32(a, b) }
        fn zip_high_pairs(a, b) { _mm256_unpackhi_epi32(a, b) }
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
    fn round_floats(self, [values, _]: Parts<'_, f32>, scale: f32, limit: f32) -> __m128i {
        let low = self.round_4(read(&values[..4]), scale, limit);
        let high = self.round_4(read(&values[4..8]), scale, limit);
        // SAFETY: every x86-64 CPU has the instruction.
        unsafe { _mm_packs_epi32(low, high) }
    }

    #[inline(always)]
    fn round_integers(self, [values, _]: Parts<'_, i16>, scale: f32, limit: f32) -> __m128i {
        let floats: [f32; 8] = core::array::from_fn(|lane| values[lane].into());
        self.round_floats([&floats, &[]], scale, limit)
    }

    #[inline(always)]
    fn round_compressed(self, [values, _]: Parts<'_, f32>, before: f32, after: f32) -> __m128i {
        // SAFETY: every x86-64 CPU has the instructions.
        let rounded = unsafe {
            let magnitudes = _mm_andnot_ps(_mm_set1_ps(-0.0), read(&values[..4]));
            let bits = _mm_castps_si128(_mm_mul_ps(magnitudes, _mm_set1_ps(before)));
            let bits = _mm_sub_epi32(bits, _mm_srli_epi32::<3>(bits));
            let bits = _mm_add_epi32(bits, _mm_set1_epi32(COMPRESSION_BIAS as i32));
            let scaled = _mm_mul_ps(_mm_castsi128_ps(bits), _mm_set1_ps(after));
            _mm_cvtps_epi32(_mm_min_ps(scaled, _mm_set1_ps(i16::MAX.into())))
        };
        self.shuffle(rounded, &LOW_HALVES_TWICE)
    }

    #[inline(always)]
    fn transpose_pairs(self, vectors: [__m128i; 4]) -> [__m128i; 4] {
        shuffled::transpose_pairs(self, vectors)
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
        read(&source[..8])
    }

    #[inline(always)]
    fn store(self, values: __m128i, target: &mut [i16]) {
        target[..8].copy_from_slice(&bytemuck::cast::<_, [i16; 8]>(values));
    }

    #[inline(always)]
    fn store_interleaved<const N: usize>(self, vectors: [__m128i; N], target: &mut [i8]) {
        shuffled::store_interleaved(self, vectors, target);
    }
}

impl Shuffles for Sse41 {
    intrinsics! {
        fn narrow(a, b) { _mm_packs_epi16(a, b) }
        fn shuffle(bytes, pattern: &Pattern) { _mm_shuffle_epi8(bytes, read(pattern)) }
        fn or(a, b) { _mm_or_si128(a, b) }
        fn zip_low_pairs(a, b) { _mm_unpacklo_epi32(a, b) }
        fn zip_high_pairs(a, b) { _mm_unpackhi_epi32(a, b) }
    }

    #[inline(always)]
    fn store_part(self, bytes: __m128i, _: usize, target: &mut [i8]) {
        // SAFETY: every x86-64 CPU has the instruction, and the slice has 16 bytes.
        unsafe { _mm_storeu_si128(target[..16].as_mut_ptr().cast(), bytes) }
    }
}

/// The vector whose lanes are `values`.
#[inline(always)]
fn read<Vector: Pod, Lane: Pod>(values: &[Lane]) -> Vector {
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(values))
}
