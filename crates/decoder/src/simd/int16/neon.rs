//! NEON with 8 lanes.

use core::arch::aarch64::*;

use super::shuffled::{self, LOW_HALVES_TWICE, Pattern, Shuffles};
use super::{COMPRESSION_BIAS, Int16, Parts};
use crate::simd::neon::Neon;

impl Neon {
    #[inline(always)]
    fn round_4(self, values: float32x4_t, scale: f32, limit: f32) -> int16x4_t {
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe {
            let at_most = vminnmq_f32(vmulq_n_f32(values, scale), vdupq_n_f32(limit));
            vmovn_s32(vcvtnq_s32_f32(vmaxq_f32(at_most, vdupq_n_f32(-limit))))
        }
    }
}

impl Int16 for Neon {
    type Vector = int16x8_t;
    const LANES: usize = 8;

    #[inline(always)]
    fn round_floats(self, [values, _]: Parts<'_, f32>, scale: f32, limit: f32) -> int16x8_t {
        let values = &values[..8];
        // SAFETY: `self` proves that the CPU has the instructions, and there are 8 values.
        unsafe {
            let low = self.round_4(vld1q_f32(values.as_ptr()), scale, limit);
            let high = self.round_4(vld1q_f32(values.as_ptr().add(4)), scale, limit);
            vcombine_s16(low, high)
        }
    }

    #[inline(always)]
    fn round_integers(self, [values, _]: Parts<'_, i16>, scale: f32, limit: f32) -> int16x8_t {
        let floats: [f32; 8] = core::array::from_fn(|lane| values[lane].into());
        self.round_floats([&floats, &[]], scale, limit)
    }

    #[inline(always)]
    fn round_compressed(self, [values, _]: Parts<'_, f32>, before: f32, after: f32) -> int16x8_t {
        // SAFETY: `self` proves that the CPU has the instructions, and the slice has 4 values.
        let rounded = unsafe {
            let magnitudes = vabsq_f32(vld1q_f32(values[..4].as_ptr()));
            let bits = vreinterpretq_u32_f32(vmulq_n_f32(magnitudes, before));
            let bits = vsubq_u32(bits, vshrq_n_u32::<3>(bits));
            let bits = vaddq_u32(bits, vdupq_n_u32(COMPRESSION_BIAS));
            let scaled = vmulq_n_f32(vreinterpretq_f32_u32(bits), after);
            vreinterpretq_s16_s32(vcvtnq_s32_f32(vminnmq_f32(scaled, vdupq_n_f32(i16::MAX.into()))))
        };
        self.shuffle(rounded, &LOW_HALVES_TWICE)
    }

    #[inline(always)]
    fn transpose_pairs(self, vectors: [int16x8_t; 4]) -> [int16x8_t; 4] {
        shuffled::transpose_pairs(self, vectors)
    }

    intrinsics! {
        fn splat(value: i16) { vdupq_n_s16(value) }
        fn abs(value) { vabsq_s16(value) }
        fn min(a, b) { vminq_s16(a, b) }
        fn max(a, b) { vmaxq_s16(a, b) }
        fn sub(a, b) { vsubq_s16(a, b) }
        fn multiply(a, b) { vmulq_s16(a, b) }
        fn multiply_q15(a, b) { vqrdmulhq_s16(a, b) }
    }

    #[inline(always)]
    fn load(self, source: &[i16]) -> int16x8_t {
        // SAFETY: `self` proves that the CPU has the instruction, and the slice has 8 values.
        unsafe { vld1q_s16(source[..8].as_ptr()) }
    }

    #[inline(always)]
    fn store(self, values: int16x8_t, target: &mut [i16]) {
        // SAFETY: `self` proves that the CPU has the instruction, and the slice has 8 values.
        unsafe { vst1q_s16(target[..8].as_mut_ptr(), values) }
    }

    #[inline(always)]
    fn store_interleaved<const N: usize>(self, vectors: [int16x8_t; N], target: &mut [i8]) {
        shuffled::store_interleaved(self, vectors, target);
    }
}

impl Shuffles for Neon {
    intrinsics! {
        fn narrow(a, b) { vreinterpretq_s16_s8(vqmovn_high_s16(vqmovn_s16(a), b)) }
        fn or(a, b) { vorrq_s16(a, b) }
        fn zip_low_pairs(a, b) { vreinterpretq_s16_s32(vzip1q_s32(vreinterpretq_s32_s16(a), vreinterpretq_s32_s16(b))) }
        fn zip_high_pairs(a, b) { vreinterpretq_s16_s32(vzip2q_s32(vreinterpretq_s32_s16(a), vreinterpretq_s32_s16(b))) }
    }

    #[inline(always)]
    fn shuffle(self, bytes: int16x8_t, pattern: &Pattern) -> int16x8_t {
        // SAFETY: `self` proves that the CPU has the instructions, and a pattern has 16 bytes.
        unsafe {
            vreinterpretq_s16_s8(vqtbl1q_s8(
                vreinterpretq_s8_s16(bytes),
                vld1q_u8(pattern.as_ptr()),
            ))
        }
    }

    #[inline(always)]
    fn store_part(self, bytes: int16x8_t, _: usize, target: &mut [i8]) {
        // SAFETY: `self` proves that the CPU has the instruction, and the slice has 16 bytes.
        unsafe { vst1q_s8(target[..16].as_mut_ptr(), vreinterpretq_s8_s16(bytes)) }
    }
}
