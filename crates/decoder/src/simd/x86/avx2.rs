//! AVX2: 32 lanes.

use core::arch::x86_64::*;

use crate::simd::{Simd, seam_mask};

cpufeatures::new!(detection, "avx2", "bmi1", "bmi2", "popcnt");

#[derive(Clone, Copy, Debug)]
pub(in crate::simd) struct Avx2(());

impl Avx2 {
    pub(in crate::simd) fn detect() -> Option<Self> {
        detection::get().then_some(Self(()))
    }
}

type Vector = __m256i;
type Vector128 = __m128i;

define_kernel!(Avx2, "avx2,bmi1,bmi2,popcnt", Unrolled<C>);

impl Simd for Avx2 {
    type Vector = Vector;
    const LANES: usize = 32;
    const ROTATES_IN_REGISTERS: bool = true;

    #[inline(always)]
    fn kept_in_registers(degree: usize) -> (usize, usize) {
        super::kept_in_sixteen_registers(degree)
    }

    common_methods!("avx2,bmi1,bmi2,popcnt", ymm_reg);

    #[inline(always)]
    fn splice(self, head: Self::Vector, tail: Self::Vector, seam: usize) -> Self::Vector {
        let mask = self.load(seam_mask(seam));
        // SAFETY: `self` proves that the CPU has the instruction.
        unsafe { _mm256_blendv_epi8(head, tail, mask) }
    }

    #[inline(always)]
    fn rotate_27(self, value: Vector, rotation: usize) -> Vector {
        // A shuffle stays within its half, so there is one for each half of the source.
        const SHUFFLES: &[[[i8; 32]; 2]; 27] = &{
            let (mut shuffles, mut index) = ([[[-1; 32]; 2]; 27], 0);
            while index < 27 * 32 {
                let (rotation, lane) = (index / 32, index % 32);
                let source = (lane + rotation) % 27;
                shuffles[rotation][(source / 16 != lane / 16) as usize][lane] = (source % 16) as i8;
                index += 1;
            }
            shuffles
        };
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { shuffle_across(value, &SHUFFLES[rotation]) }
    }

    intrinsics! {
        fn splat(value: i8) { _mm256_set1_epi8(value) }
        fn add(a, b) { _mm256_adds_epi8(a, b) }
        fn sub(a, b) { _mm256_subs_epi8(a, b) }
        fn sub_unsigned(a, b) { _mm256_subs_epu8(a, b) }
        fn min(a, b) { _mm256_min_epi8(a, b) }
        fn max(a, b) { _mm256_max_epi8(a, b) }
        fn min_unsigned(a, b) { _mm256_min_epu8(a, b) }
        fn and(a, b) { _mm256_and_si256(a, b) }
        fn xor(a, b) { _mm256_xor_si256(a, b) }
        fn equal(a, b) { _mm256_cmpeq_epi8(a, b) }
        fn abs(value) { _mm256_abs_epi8(value) }
        fn negative(value) { _mm256_cmpgt_epi8(_mm256_setzero_si256(), value) }
        fn with_sign(size, sign) { _mm256_sign_epi8(size, sign) }
        fn sign_bits(value) -> u64 { (_mm256_movemask_epi8(value) as u32).into() }
        fn scale(size, sixteenths: u8) {
            let factor = _mm256_set1_epi16(i16::from(sixteenths) << 10);
            let even = _mm256_slli_epi16::<1>(_mm256_and_si256(size, _mm256_set1_epi16(0xff)));
            let odd = _mm256_slli_epi16::<1>(_mm256_srli_epi16::<8>(size));
            let odd = _mm256_slli_epi16::<8>(_mm256_mulhrs_epi16(odd, factor));
            _mm256_or_si256(_mm256_mulhrs_epi16(even, factor), odd)
        }
    }
}

/// From intrinsics the compiler makes `vpermq` and `vpblendvb`, which take twice as long on AMD.
#[inline]
#[target_feature(enable = "avx2")]
fn shuffle_across(mut value: Vector, shuffles: &[[i8; 32]; 2]) -> Vector {
    // SAFETY: it reads the 64 bytes of `shuffles`, and writes only the registers that it names.
    unsafe {
        core::arch::asm!(
            "vperm2i128 {swapped}, {value}, {value}, 1",
            "vpshufb {value}, {value}, [{shuffles}]",
            "vpshufb {swapped}, {swapped}, [{shuffles} + 32]",
            "vpor {value}, {value}, {swapped}",
            value = inout(ymm_reg) value,
            swapped = out(ymm_reg) _,
            shuffles = in(reg) shuffles,
            options(pure, readonly, nostack, preserves_flags),
        );
    }
    value
}
