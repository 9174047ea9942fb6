//! NEON: 16 lanes. This module is built only where the target always has it.

use core::arch::aarch64::*;

use crate::kernel::shape::{StaticLayout, Unrolled};
use crate::kernel::steps::{CodeSteps, Steps};
use crate::simd::{Bytes, Floats, Rounded, Simd, seam_mask};

#[derive(Clone, Copy, Debug)]
pub(super) struct Neon(());

impl Neon {
    pub(super) fn detect() -> Option<Self> {
        Some(Self(()))
    }

    /// The kernel of one of the 12 codes.
    pub(in crate::simd) fn steps<C: StaticLayout>(self) -> &'static dyn Steps {
        const { &CodeSteps::<Self, Unrolled<C>, Unrolled<C>>::new(Self(()), C::LAYOUT) }
    }
}

type Vector = int8x16_t;
type Vector128 = int8x16_t;

impl Bytes for Neon {
    type Vector = Vector;
    const LANES: usize = 16;

    common_bytes_methods!("neon");

    intrinsics! {
        fn splat(value: i8) { vdupq_n_s8(value) }
        fn min(a, b) { vminq_s8(a, b) }
        fn max(a, b) { vmaxq_s8(a, b) }
        fn and(a, b) { vandq_s8(a, b) }
    }
}

impl Simd for Neon {
    common_simd_methods!("neon", vreg);

    #[inline(always)]
    fn splice(self, head: int8x16_t, tail: int8x16_t, seam: usize) -> int8x16_t {
        let mask = self.load(seam_mask(seam));
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { vbslq_s8(vreinterpretq_u8_s8(mask), tail, head) }
    }

    intrinsics! {
        fn add(a, b) { vqaddq_s8(a, b) }
        fn sub(a, b) { vqsubq_s8(a, b) }
        fn sub_unsigned(a, b) { vreinterpretq_s8_u8(vqsubq_u8(vreinterpretq_u8_s8(a), vreinterpretq_u8_s8(b))) }
        fn min_unsigned(a, b) { vreinterpretq_s8_u8(vminq_u8(vreinterpretq_u8_s8(a), vreinterpretq_u8_s8(b))) }
        fn xor(a, b) { veorq_s8(a, b) }
        fn equal(a, b) { vreinterpretq_s8_u8(vceqq_s8(a, b)) }
        fn abs(value) { vabsq_s8(value) }
        fn negative(value) { vshrq_n_s8::<7>(value) }
        fn with_sign(magnitude, sign) { vmulq_s8(magnitude, vmaxq_s8(vminq_s8(sign, vdupq_n_s8(1)), vdupq_n_s8(-1))) }
        fn sign_bits(value) -> u64 {
            let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let bits = vandq_u8(vcltzq_s8(value), weights);
            u64::from(vaddv_u8(vget_low_u8(bits))) | u64::from(vaddv_u8(vget_high_u8(bits))) << 8
        }
        fn scale(magnitude, sixteenths: u8) {
            let (magnitude, factor) = (vreinterpretq_u8_s8(magnitude), vdupq_n_u8(sixteenths));
            let low = vrshrn_n_u16::<4>(vmull_u8(vget_low_u8(magnitude), vget_low_u8(factor)));
            vreinterpretq_s8_u8(vrshrn_high_n_u16::<4>(low, vmull_high_u8(magnitude, factor)))
        }
    }
}

impl Floats for Neon {
    #[inline(always)]
    fn magnitudes(self, floats: &[f32]) -> Vector {
        // SAFETY: `self` proves that the CPU has the instructions, and the slice has 8 floats.
        let tops = unsafe { vreinterpretq_s8_s16(vld2q_s16(floats[..8].as_ptr().cast()).1) };
        self.and(tops, self.splat_half(i16::MAX))
    }

    #[inline(always)]
    fn round(self, floats: &[f32], scale: f32) -> Rounded<Vector> {
        let floats = floats[..16].as_ptr();
        // SAFETY: `self` proves that the CPU has the instructions, and the slice has 16 floats.
        unsafe {
            let mut words = [vdupq_n_s32(0); 4];
            let mut finite = vdupq_n_u32(u32::MAX);
            for (part, word) in words.iter_mut().enumerate() {
                let values = vld1q_f32(floats.add(4 * part));
                finite = vandq_u32(finite, vcaltq_f32(values, vdupq_n_f32(f32::INFINITY)));
                *word = vcvtnq_s32_f32(vmulq_n_f32(values, scale));
            }
            let warnings = vreinterpretq_s8_u32(vbicq_u32(vdupq_n_u32(1 << 31), finite));
            let low = vqmovn_high_s32(vqmovn_s32(words[0]), words[1]);
            let high = vqmovn_high_s32(vqmovn_s32(words[2]), words[3]);
            Rounded { bytes: vqmovn_high_s16(vqmovn_s16(low), high), warnings }
        }
    }

    intrinsics! {
        fn splat_half(value: i16) { vreinterpretq_s8_s16(vdupq_n_s16(value)) }
        fn sub_halves(a, b) { vreinterpretq_s8_s16(vsubq_s16(vreinterpretq_s16_s8(a), vreinterpretq_s16_s8(b))) }
        fn min_halves(a, b) { vreinterpretq_s8_s16(vminq_s16(vreinterpretq_s16_s8(a), vreinterpretq_s16_s8(b))) }
        fn any_half_is(halves, value: i16) -> bool { vmaxvq_u16(vceqq_s16(vreinterpretq_s16_s8(halves), vdupq_n_s16(value))) != 0 }
        fn narrow(a, b) { vqmovn_high_s16(vqmovn_s16(vreinterpretq_s16_s8(a)), vreinterpretq_s16_s8(b)) }
        fn count_greater(counts, a, b) { vsubq_s8(counts, vreinterpretq_s8_u8(vcgtq_s8(a, b))) }
        fn count_equal(counts, a, b) { vsubq_s8(counts, vreinterpretq_s8_u8(vceqq_s8(a, b))) }
        fn sum_bytes(value) -> usize { vaddlvq_u8(vreinterpretq_u8_s8(value)).into() }
    }
}
