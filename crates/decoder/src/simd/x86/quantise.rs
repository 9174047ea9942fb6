//! The quantiser's passes in AVX2, about three times as fast as the compiler makes them.

use core::arch::x86_64::*;

use super::Avx2;
use crate::arithmetic::LLR_LIMIT;
use crate::quantiser::passes::{KEY_SHIFT, Passes, Plain, Tally};
use crate::simd::Simd;

impl Passes for Avx2 {
    #[inline(always)]
    fn write_keys(self, llrs: &[f32], keys: &mut [i16]) {
        let (chunks, rest) = llrs.as_chunks::<16>();
        for (llrs, keys) in chunks.iter().zip(keys.as_chunks_mut::<16>().0) {
            // SAFETY: `self` proves AVX2, and the arrays hold two vectors and one.
            unsafe {
                let low = _mm256_srli_epi32::<{ KEY_SHIFT as i32 }>(_mm256_loadu_si256(
                    llrs.as_ptr().cast(),
                ));
                let high = _mm256_srli_epi32::<{ KEY_SHIFT as i32 }>(_mm256_loadu_si256(
                    llrs[8..].as_ptr().cast(),
                ));
                let signless = _mm256_set1_epi16((i32::MAX >> KEY_SHIFT) as i16);
                _mm256_storeu_si256(
                    keys.as_mut_ptr().cast(),
                    self.and(_mm256_packs_epi32(low, high), signless),
                );
            }
        }
        Plain.write_keys(rest, &mut keys[16 * chunks.len()..]);
    }

    #[inline(always)]
    fn count_above(self, keys: &[i16], limit: i16) -> usize {
        // SAFETY: `self` proves AVX2, and each load is of 16 keys within an array of 64.
        unsafe {
            let limit = _mm256_set1_epi16(limit);
            let mut counts = [_mm256_setzero_si256(); 4];
            for keys in keys.as_chunks::<64>().0 {
                for (part, count) in counts.iter_mut().enumerate() {
                    let above = _mm256_cmpgt_epi16(
                        _mm256_loadu_si256(keys[16 * part..].as_ptr().cast()),
                        limit,
                    );
                    *count = self.settle(_mm256_sub_epi16(*count, above));
                }
            }
            let [a, b, c, d] = counts;
            self.sum_bytes(_mm256_add_epi16(_mm256_add_epi16(a, b), _mm256_add_epi16(c, d)))
                as usize
        }
    }

    #[inline(always)]
    fn round(self, llrs: &[f32], scale: f32, fixed: &mut [i8], tally: &mut Tally) {
        let (chunks, rest) = llrs.as_chunks::<32>();
        let mut clipped = self.splat(0);
        for (llrs, fixed) in chunks.iter().zip(fixed.as_chunks_mut::<32>().0) {
            // SAFETY: `self` proves AVX2, and each load is of 8 floats within an array of 32.
            unsafe {
                let mut words = [_mm256_setzero_si256(); 4];
                for (part, word) in words.iter_mut().enumerate() {
                    let scaled = _mm256_mul_ps(
                        _mm256_loadu_ps(llrs[8 * part..].as_ptr()),
                        _mm256_set1_ps(scale),
                    );
                    *word = _mm256_cvtps_epi32(scaled);
                }
                // NaN, the infinities and overflows convert to `i32::MIN`, and take the plain way.
                let (low, high) = (
                    _mm256_packs_epi32(words[0], words[1]),
                    _mm256_packs_epi32(words[2], words[3]),
                );
                if self.sign_bits(_mm256_cmpeq_epi16(
                    _mm256_min_epi16(low, high),
                    _mm256_set1_epi16(i16::MIN),
                )) != 0
                {
                    Plain.round(llrs, scale, fixed, tally);
                    continue;
                }
                let order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
                let bytes = _mm256_permutevar8x32_epi32(_mm256_packs_epi16(low, high), order);
                let clamped =
                    self.max(self.min(bytes, self.splat(LLR_LIMIT)), self.splat(-LLR_LIMIT));
                clipped = _mm256_add_epi8(
                    clipped,
                    self.min_unsigned(self.xor(bytes, clamped), self.splat(1)),
                );
                self.store(fixed, clamped);
            }
        }
        tally.clipped += self.sum_bytes(clipped);
        Plain.round(rest, scale, &mut fixed[32 * chunks.len()..], tally);
    }
}

impl Avx2 {
    /// No count in a lane reaches 256, as a codeword is at most 124 vectors of keys.
    #[inline(always)]
    fn sum_bytes(self, counts: __m256i) -> u32 {
        // SAFETY: `self` proves AVX2.
        unsafe {
            let sums = _mm256_sad_epu8(counts, _mm256_setzero_si256());
            let sums =
                _mm_add_epi64(_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums));
            _mm_cvtsi128_si32(_mm_add_epi64(sums, _mm_unpackhi_epi64(sums, sums))) as u32
        }
    }
}
