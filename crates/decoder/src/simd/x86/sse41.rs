//! SSE4.1: 16 lanes, for x86 without AVX2.

use core::arch::x86_64::*;

use crate::kernel::shape::{Looped, StaticLayout, Unrolled};
use crate::kernel::steps::{CodeSteps, Steps};
use crate::simd::{Bytes, Floats, Rounded, Simd, seam_mask};

cpufeatures::new!(detection, "ssse3", "sse4.1");

#[derive(Clone, Copy, Debug)]
pub(in crate::simd) struct Sse41(());

impl Sse41 {
    pub(in crate::simd) fn detect() -> Option<Self> {
        detection::get().then_some(Self(()))
    }

    /// The kernel of one of the 12 codes. Few CPUs still need it, so only its iteration is unrolled.
    pub(in crate::simd) fn steps<C: StaticLayout>(self) -> &'static dyn Steps {
        const { &CodeSteps::<Self, Unrolled<C>, Looped>::new(Self(()), C::LAYOUT) }
    }
}

type Vector = __m128i;
type Vector128 = __m128i;

impl Bytes for Sse41 {
    type Vector = Vector;
    const LANES: usize = 16;

    common_bytes_methods!("ssse3,sse4.1");

    intrinsics! {
        fn splat(value: i8) { _mm_set1_epi8(value) }
        fn min(a, b) { _mm_min_epi8(a, b) }
        fn max(a, b) { _mm_max_epi8(a, b) }
        fn and(a, b) { _mm_and_si128(a, b) }
    }
}

impl Simd for Sse41 {
    #[inline(always)]
    fn kept_in_registers(degree: usize) -> (usize, usize) {
        super::kept_in_sixteen_registers(degree)
    }

    #[inline(always)]
    fn start_loop_body(self) {
        super::jump_to_next_instruction();
    }

    common_simd_methods!("ssse3,sse4.1", xmm_reg);

    #[inline(always)]
    fn splice(self, head: Self::Vector, tail: Self::Vector, seam: usize) -> Self::Vector {
        let mask = self.load(seam_mask(seam));
        // SAFETY: `self` proves that the CPU has the instruction.
        unsafe { _mm_blendv_epi8(head, tail, mask) }
    }

    intrinsics! {
        fn add(a, b) { _mm_adds_epi8(a, b) }
        fn sub(a, b) { _mm_subs_epi8(a, b) }
        fn sub_unsigned(a, b) { _mm_subs_epu8(a, b) }
        fn min_unsigned(a, b) { _mm_min_epu8(a, b) }
        fn xor(a, b) { _mm_xor_si128(a, b) }
        fn equal(a, b) { _mm_cmpeq_epi8(a, b) }
        fn abs(value) { _mm_abs_epi8(value) }
        fn negative(value) { _mm_cmpgt_epi8(_mm_setzero_si128(), value) }
        fn with_sign(magnitude, sign) { _mm_sign_epi8(magnitude, sign) }
        fn sign_bits(value) -> u64 { (_mm_movemask_epi8(value) as u32).into() }
        fn scale(magnitude, sixteenths: u8) {
            let factor = _mm_set1_epi16(i16::from(sixteenths) << 10);
            let even = _mm_slli_epi16::<1>(_mm_and_si128(magnitude, _mm_set1_epi16(0xff)));
            let odd = _mm_slli_epi16::<1>(_mm_srli_epi16::<8>(magnitude));
            let odd = _mm_slli_epi16::<8>(_mm_mulhrs_epi16(odd, factor));
            _mm_or_si128(_mm_mulhrs_epi16(even, factor), odd)
        }
    }
}

impl Floats for Sse41 {
    #[inline(always)]
    fn magnitudes(self, floats: &[f32]) -> Vector {
        let floats = floats[..8].as_ptr();
        // SAFETY: `self` proves that the CPU has the instructions, and the slice has 8 floats.
        unsafe {
            // Read from two bytes on, the first floats have their top halves in the low lanes.
            let first = _mm_loadu_si128(floats.byte_add(2).cast());
            let second = _mm_loadu_si128(floats.add(4).cast());
            self.and(_mm_blend_epi16::<0b1010_1010>(first, second), self.splat_half(i16::MAX))
        }
    }

    #[inline(always)]
    fn round(self, floats: &[f32], scale: f32) -> Rounded<Vector> {
        let floats = floats[..16].as_ptr();
        // SAFETY: `self` proves that the CPU has the instructions, and the slice has 16 floats.
        unsafe {
            let scale = _mm_set1_ps(scale);
            let mut words = [_mm_setzero_si128(); 4];
            for (part, word) in words.iter_mut().enumerate() {
                *word = _mm_cvtps_epi32(_mm_mul_ps(_mm_loadu_ps(floats.add(4 * part)), scale));
            }
            let low = _mm_packs_epi32(words[0], words[1]);
            let high = _mm_packs_epi32(words[2], words[3]);
            // NaN, the infinities and overflows all convert to the most negative number.
            let warnings = self.min_halves(low, high);
            let bytes = _mm_packs_epi16(low, high);
            Rounded { bytes, warnings }
        }
    }

    intrinsics! {
        fn splat_half(value: i16) { _mm_set1_epi16(value) }
        fn sub_halves(a, b) { _mm_sub_epi16(a, b) }
        fn min_halves(a, b) { _mm_min_epi16(a, b) }
        fn any_half_is(halves, value: i16) -> bool { _mm_movemask_epi8(_mm_cmpeq_epi16(halves, _mm_set1_epi16(value))) != 0 }
        fn narrow(a, b) { _mm_packs_epi16(a, b) }
        fn count_greater(counts, a, b) { _mm_sub_epi8(counts, _mm_cmpgt_epi8(a, b)) }
        fn count_equal(counts, a, b) { _mm_sub_epi8(counts, _mm_cmpeq_epi8(a, b)) }
        fn sum_bytes(value) -> usize {
            let sums = _mm_sad_epu8(value, _mm_setzero_si128());
            _mm_cvtsi128_si32(_mm_add_epi64(sums, _mm_unpackhi_epi64(sums, sums))) as usize
        }
    }
}
