//! AVX-512BW: 64 lanes. It uses no VBMI, so Skylake-SP can run it.

use core::arch::x86_64::*;

use crate::simd::Simd;

cpufeatures::new!(detection, "avx512f", "avx512bw");

#[derive(Clone, Copy, Debug)]
pub(in crate::simd) struct Avx512(());

impl Avx512 {
    pub(in crate::simd) fn detect() -> Option<Self> {
        detection::get().then_some(Self(()))
    }
}

type Vector = __m512i;
type Vector128 = __m128i;

define_kernel!(Avx512, "avx512f,avx512bw", Looped);

impl Simd for Avx512 {
    type Vector = Vector;
    const LANES: usize = 64;

    common_methods!("avx512f,avx512bw", zmm_reg);

    intrinsics! {
        fn splat(value: i8) { _mm512_set1_epi8(value) }
        fn add(a, b) { _mm512_adds_epi8(a, b) }
        fn sub(a, b) { _mm512_subs_epi8(a, b) }
        fn sub_unsigned(a, b) { _mm512_subs_epu8(a, b) }
        fn min(a, b) { _mm512_min_epi8(a, b) }
        fn max(a, b) { _mm512_max_epi8(a, b) }
        fn min_unsigned(a, b) { _mm512_min_epu8(a, b) }
        fn and(a, b) { _mm512_and_si512(a, b) }
        fn xor(a, b) { _mm512_xor_si512(a, b) }
        fn equal(a, b) { _mm512_movm_epi8(_mm512_cmpeq_epi8_mask(a, b)) }
        fn abs(value) { _mm512_abs_epi8(value) }
        fn negative(value) { _mm512_movm_epi8(_mm512_movepi8_mask(value)) }
        fn with_sign(size, sign) {
            let size = _mm512_maskz_mov_epi8(_mm512_test_epi8_mask(sign, sign), size);
            _mm512_mask_sub_epi8(size, _mm512_movepi8_mask(sign), _mm512_setzero_si512(), size)
        }
        fn splice(head, tail, seam: usize) {
            _mm512_mask_blend_epi8(u64::MAX.unbounded_shl(seam as u32), head, tail)
        }
        fn sign_bits(value) -> u64 { _mm512_movepi8_mask(value) }
        fn scale(size, sixteenths: u8) {
            let factor = _mm512_set1_epi16(i16::from(sixteenths) << 10);
            let even = _mm512_slli_epi16::<1>(_mm512_and_si512(size, _mm512_set1_epi16(0xff)));
            let odd = _mm512_slli_epi16::<1>(_mm512_srli_epi16::<8>(size));
            let odd = _mm512_slli_epi16::<8>(_mm512_mulhrs_epi16(odd, factor));
            _mm512_or_si512(_mm512_mulhrs_epi16(even, factor), odd)
        }
    }
}
