//! AVX2: 32 lanes.

use core::arch::x86_64::*;

use crate::kernel::shape::{StaticLayout, Unrolled};
use crate::kernel::steps::{CodeSteps, Steps};
use crate::simd::{Bytes, Floats, Rounded, Simd, seam_mask};

cpufeatures::new!(detection, "avx2", "bmi1", "bmi2", "popcnt");

#[derive(Clone, Copy, Debug)]
pub(in crate::simd) struct Avx2(());

impl Avx2 {
    pub(in crate::simd) fn detect() -> Option<Self> {
        detection::get().then_some(Self(()))
    }

    /// The kernel of one of the 12 codes.
    pub(in crate::simd) fn steps<C: StaticLayout>(self) -> &'static dyn Steps {
        const { &CodeSteps::<Self, Unrolled<C>, Unrolled<C>>::new(Self(()), C::LAYOUT) }
    }
}

type Vector = __m256i;
type Vector128 = __m128i;

impl Bytes for Avx2 {
    type Vector = Vector;
    const LANES: usize = 32;

    common_bytes_methods!("avx2,bmi1,bmi2,popcnt");

    intrinsics! {
        fn splat(value: i8) { _mm256_set1_epi8(value) }
        fn min(a, b) { _mm256_min_epi8(a, b) }
        fn max(a, b) { _mm256_max_epi8(a, b) }
        fn and(a, b) { _mm256_and_si256(a, b) }
    }
}

impl Simd for Avx2 {
    const ROTATES_IN_REGISTERS: bool = true;

    #[inline(always)]
    fn kept_in_registers(degree: usize) -> (usize, usize) {
        super::kept_in_sixteen_registers(degree)
    }

    #[inline(always)]
    fn start_loop_body(self) {
        super::jump_to_next_instruction();
    }

    common_simd_methods!("avx2,bmi1,bmi2,popcnt", ymm_reg);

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
        fn add(a, b) { _mm256_adds_epi8(a, b) }
        fn sub(a, b) { _mm256_subs_epi8(a, b) }
        fn sub_unsigned(a, b) { _mm256_subs_epu8(a, b) }
        fn min_unsigned(a, b) { _mm256_min_epu8(a, b) }
        fn xor(a, b) { _mm256_xor_si256(a, b) }
        fn equal(a, b) { _mm256_cmpeq_epi8(a, b) }
        fn abs(value) { _mm256_abs_epi8(value) }
        fn negative(value) { _mm256_cmpgt_epi8(_mm256_setzero_si256(), value) }
        fn with_sign(magnitude, sign) { _mm256_sign_epi8(magnitude, sign) }
        fn sign_bits(value) -> u64 { (_mm256_movemask_epi8(value) as u32).into() }
        fn scale(magnitude, sixteenths: u8) {
            let factor = _mm256_set1_epi16(i16::from(sixteenths) << 10);
            let even = _mm256_slli_epi16::<1>(_mm256_and_si256(magnitude, _mm256_set1_epi16(0xff)));
            let odd = _mm256_slli_epi16::<1>(_mm256_srli_epi16::<8>(magnitude));
            let odd = _mm256_slli_epi16::<8>(_mm256_mulhrs_epi16(odd, factor));
            _mm256_or_si256(_mm256_mulhrs_epi16(even, factor), odd)
        }
    }
}

impl Floats for Avx2 {
    #[inline(always)]
    fn magnitudes(self, floats: &[f32]) -> Vector {
        let floats = floats[..16].as_ptr();
        // SAFETY: `self` proves that the CPU has the instructions, and the slice has 16 floats.
        unsafe {
            // Read from two bytes on, the first floats have their top halves in the low lanes.
            let first = _mm256_loadu_si256(floats.byte_add(2).cast());
            let second = _mm256_loadu_si256(floats.add(8).cast());
            self.and(_mm256_blend_epi16::<0b1010_1010>(first, second), self.splat_half(i16::MAX))
        }
    }

    #[inline(always)]
    fn round(self, floats: &[f32], scale: f32) -> Rounded<Vector> {
        let floats = floats[..32].as_ptr();
        // SAFETY: `self` proves that the CPU has the instructions, and the slice has 32 floats.
        unsafe {
            let scale = _mm256_set1_ps(scale);
            let mut words = [_mm256_setzero_si256(); 4];
            for (part, word) in words.iter_mut().enumerate() {
                *word =
                    _mm256_cvtps_epi32(_mm256_mul_ps(_mm256_loadu_ps(floats.add(8 * part)), scale));
            }
            let low = _mm256_packs_epi32(words[0], words[1]);
            let high = _mm256_packs_epi32(words[2], words[3]);
            // NaN, the infinities and overflows all convert to the most negative number.
            let warnings = self.min_halves(low, high);
            // Packing works within each half of a vector, so the groups of four need sorting.
            let order = _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7);
            let bytes = _mm256_permutevar8x32_epi32(_mm256_packs_epi16(low, high), order);
            Rounded { bytes, warnings }
        }
    }

    intrinsics! {
        fn splat_half(value: i16) { _mm256_set1_epi16(value) }
        fn sub_halves(a, b) { _mm256_sub_epi16(a, b) }
        fn min_halves(a, b) { _mm256_min_epi16(a, b) }
        fn any_half_is(halves, value: i16) -> bool { _mm256_movemask_epi8(_mm256_cmpeq_epi16(halves, _mm256_set1_epi16(value))) != 0 }
        fn narrow(a, b) { _mm256_packs_epi16(a, b) }
        fn count_greater(counts, a, b) { _mm256_sub_epi8(counts, _mm256_cmpgt_epi8(a, b)) }
        fn count_equal(counts, a, b) { _mm256_sub_epi8(counts, _mm256_cmpeq_epi8(a, b)) }
        fn sum_bytes(value) -> usize {
            let sums = _mm256_sad_epu8(value, _mm256_setzero_si256());
            let sums = _mm_add_epi64(_mm256_castsi256_si128(sums), _mm256_extracti128_si256::<1>(sums));
            _mm_cvtsi128_si32(_mm_add_epi64(sums, _mm_unpackhi_epi64(sums, sums))) as usize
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
