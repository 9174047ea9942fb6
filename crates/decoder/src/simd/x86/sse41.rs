//! SSE4.1: 16 lanes, for x86 without AVX2.

use core::arch::x86_64::*;

use crate::simd::{Simd, seam_mask};

cpufeatures::new!(detection, "ssse3", "sse4.1");

#[derive(Clone, Copy, Debug)]
pub(in crate::simd) struct Sse41(());

impl Sse41 {
    pub(in crate::simd) fn detect() -> Option<Self> {
        detection::get().then_some(Self(()))
    }
}

type Vector = __m128i;
type Vector128 = __m128i;

define_kernel!(Sse41, "ssse3,sse4.1", Looped);

impl Simd for Sse41 {
    type Vector = Vector;
    const LANES: usize = 16;

    #[inline(always)]
    fn kept_in_registers(degree: usize) -> (usize, usize) {
        super::kept_in_sixteen_registers(degree)
    }

    common_methods!("ssse3,sse4.1", xmm_reg);

    #[inline(always)]
    fn splice(self, head: Self::Vector, tail: Self::Vector, seam: usize) -> Self::Vector {
        let mask = self.load(seam_mask(seam));
        // SAFETY: `self` proves that the CPU has the instruction.
        unsafe { _mm_blendv_epi8(head, tail, mask) }
    }

    intrinsics! {
        fn splat(value: i8) { _mm_set1_epi8(value) }
        fn add(a, b) { _mm_adds_epi8(a, b) }
        fn sub(a, b) { _mm_subs_epi8(a, b) }
        fn sub_unsigned(a, b) { _mm_subs_epu8(a, b) }
        fn min(a, b) { _mm_min_epi8(a, b) }
        fn max(a, b) { _mm_max_epi8(a, b) }
        fn min_unsigned(a, b) { _mm_min_epu8(a, b) }
        fn and(a, b) { _mm_and_si128(a, b) }
        fn xor(a, b) { _mm_xor_si128(a, b) }
        fn equal(a, b) { _mm_cmpeq_epi8(a, b) }
        fn abs(value) { _mm_abs_epi8(value) }
        fn negative(value) { _mm_cmpgt_epi8(_mm_setzero_si128(), value) }
        fn with_sign(size, sign) { _mm_sign_epi8(size, sign) }
        fn sign_bits(value) -> u64 { (_mm_movemask_epi8(value) as u32).into() }
        fn scale(size, sixteenths: u8) {
            let factor = _mm_set1_epi16(i16::from(sixteenths) << 10);
            let even = _mm_slli_epi16::<1>(_mm_and_si128(size, _mm_set1_epi16(0xff)));
            let odd = _mm_slli_epi16::<1>(_mm_srli_epi16::<8>(size));
            let odd = _mm_slli_epi16::<8>(_mm_mulhrs_epi16(odd, factor));
            _mm_or_si128(_mm_mulhrs_epi16(even, factor), odd)
        }
    }
}
