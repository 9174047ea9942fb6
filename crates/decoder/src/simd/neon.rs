//! NEON: 16 lanes. This module is built only where the target always has it.

use core::arch::aarch64::*;

use super::{Simd, seam_mask};

#[derive(Clone, Copy, Debug)]
pub(super) struct Neon(());

impl Neon {
    pub(super) fn detect() -> Option<Self> {
        Some(Self(()))
    }
}

type Vector = int8x16_t;
type Vector128 = int8x16_t;

define_kernel!(Neon, "neon", Unrolled<C>);

impl Simd for Neon {
    type Vector = Vector;
    const LANES: usize = 16;

    common_methods!("neon", vreg);

    #[inline(always)]
    fn splice(self, head: int8x16_t, tail: int8x16_t, seam: usize) -> int8x16_t {
        let mask = self.load(seam_mask(seam));
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { vbslq_s8(vreinterpretq_u8_s8(mask), tail, head) }
    }

    intrinsics! {
        fn splat(value: i8) { vdupq_n_s8(value) }
        fn add(a, b) { vqaddq_s8(a, b) }
        fn sub(a, b) { vqsubq_s8(a, b) }
        fn sub_unsigned(a, b) { vreinterpretq_s8_u8(vqsubq_u8(vreinterpretq_u8_s8(a), vreinterpretq_u8_s8(b))) }
        fn min(a, b) { vminq_s8(a, b) }
        fn max(a, b) { vmaxq_s8(a, b) }
        fn min_unsigned(a, b) { vreinterpretq_s8_u8(vminq_u8(vreinterpretq_u8_s8(a), vreinterpretq_u8_s8(b))) }
        fn and(a, b) { vandq_s8(a, b) }
        fn xor(a, b) { veorq_s8(a, b) }
        fn equal(a, b) { vreinterpretq_s8_u8(vceqq_s8(a, b)) }
        fn abs(value) { vabsq_s8(value) }
        fn negative(value) { vshrq_n_s8::<7>(value) }
        fn with_sign(size, sign) { vmulq_s8(size, vmaxq_s8(vminq_s8(sign, vdupq_n_s8(1)), vdupq_n_s8(-1))) }
        fn sign_bits(value) -> u64 {
            let weights = vreinterpretq_u8_u64(vdupq_n_u64(0x8040_2010_0804_0201));
            let bits = vandq_u8(vcltzq_s8(value), weights);
            u64::from(vaddv_u8(vget_low_u8(bits))) | u64::from(vaddv_u8(vget_high_u8(bits))) << 8
        }
        fn scale(size, sixteenths: u8) {
            let (size, factor) = (vreinterpretq_u8_s8(size), vdupq_n_u8(sixteenths));
            let low = vrshrn_n_u16::<4>(vmull_u8(vget_low_u8(size), vget_low_u8(factor)));
            vreinterpretq_s8_u8(vrshrn_high_n_u16::<4>(low, vmull_high_u8(size, factor)))
        }
    }
}
