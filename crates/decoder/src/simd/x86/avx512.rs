//! AVX-512: 64 lanes, for the quantiser's passes. The kernel leaves too many of them empty.

use core::arch::x86_64::*;
use core::sync::atomic::{AtomicU32, Ordering};

use crate::simd::{Bytes, Floats, Rounded};

cpufeatures::new!(detection, "avx512f", "avx512bw", "bmi1", "bmi2");

#[derive(Clone, Copy, Debug)]
pub(in crate::simd) struct Avx512(());

impl Avx512 {
    pub(in crate::simd) fn detect() -> Option<Self> {
        detection::get().then_some(Self(()))
    }

    /// Whether this CPU is of the make on which the wide passes measured faster. Some of Intel's
    /// slow their clock for 512-bit instructions, and none was measured.
    pub(in crate::simd) fn pays(self) -> bool {
        // Asking the CPU takes microseconds in a virtual machine, so its answer is kept.
        static MAKER: AtomicU32 = AtomicU32::new(0);
        let mut maker = MAKER.load(Ordering::Relaxed);
        if maker == 0 {
            maker = __cpuid(0).ebx;
            MAKER.store(maker, Ordering::Relaxed);
        }
        // That is how "AuthenticAMD" starts.
        maker == u32::from_le_bytes(*b"Auth")
    }
}

type Vector = __m512i;

impl Bytes for Avx512 {
    type Vector = Vector;
    const LANES: usize = 64;

    common_bytes_methods!("avx512f,avx512bw,bmi1,bmi2");

    intrinsics! {
        fn splat(value: i8) { _mm512_set1_epi8(value) }
        fn min(a, b) { _mm512_min_epi8(a, b) }
        fn max(a, b) { _mm512_max_epi8(a, b) }
        fn and(a, b) { _mm512_and_si512(a, b) }
    }
}

impl Floats for Avx512 {
    #[inline(always)]
    fn magnitudes(self, floats: &[f32]) -> Vector {
        let floats = floats[..32].as_ptr();
        // SAFETY: `self` proves that the CPU has the instructions, and the slice has 32 floats.
        unsafe {
            // Read from two bytes on, the first floats have their top halves in the low lanes.
            let first = _mm512_loadu_si512(floats.byte_add(2).cast());
            let second = _mm512_loadu_si512(floats.add(16).cast());
            // The compiler makes two instructions of these three.
            let low = self.and(first, _mm512_set1_epi32(0x7fff));
            let high = self.and(second, _mm512_set1_epi32(0x7fff_0000));
            _mm512_or_si512(low, high)
        }
    }

    #[inline(always)]
    fn round(self, floats: &[f32], scale: f32) -> Rounded<Vector> {
        let floats = floats[..64].as_ptr();
        // SAFETY: `self` proves that the CPU has the instructions, and the slice has 64 floats.
        unsafe {
            let scale = _mm512_set1_ps(scale);
            let mut words = [_mm512_setzero_si512(); 4];
            for (part, word) in words.iter_mut().enumerate() {
                let products = _mm512_mul_ps(_mm512_loadu_ps(floats.add(16 * part)), scale);
                *word = _mm512_cvtps_epi32(products);
            }
            let low = _mm512_packs_epi32(words[0], words[1]);
            let high = _mm512_packs_epi32(words[2], words[3]);
            // NaN, the infinities and overflows all convert to the most negative number.
            let warnings = self.min_halves(low, high);
            // Packing works within each quarter of a vector, so the groups of four need sorting.
            let order = _mm512_setr_epi32(0, 4, 8, 12, 1, 5, 9, 13, 2, 6, 10, 14, 3, 7, 11, 15);
            let bytes = _mm512_permutexvar_epi32(order, _mm512_packs_epi16(low, high));
            Rounded { bytes, warnings }
        }
    }

    intrinsics! {
        fn splat_half(value: i16) { _mm512_set1_epi16(value) }
        fn sub_halves(a, b) { _mm512_sub_epi16(a, b) }
        fn min_halves(a, b) { _mm512_min_epi16(a, b) }
        fn any_half_is(halves, value: i16) -> bool { _mm512_cmpeq_epi16_mask(halves, _mm512_set1_epi16(value)) != 0 }
        fn narrow(a, b) { _mm512_packs_epi16(a, b) }
        fn count_greater(counts, a, b) {
            _mm512_mask_adds_epu8(counts, _mm512_cmpgt_epi8_mask(a, b), counts, _mm512_set1_epi8(1))
        }
        fn count_equal(counts, a, b) {
            _mm512_mask_adds_epu8(counts, _mm512_cmpeq_epi8_mask(a, b), counts, _mm512_set1_epi8(1))
        }
        fn sum_bytes(value) -> usize {
            _mm512_reduce_add_epi64(_mm512_sad_epu8(value, _mm512_setzero_si512())) as usize
        }
    }
}
