//! AVX2 with FMA: 8 lanes.

use core::arch::x86_64::*;

use super::{Job, POWER_SHIFT, Simd, Strided};

cpufeatures::new!(detection, "avx2", "fma");

#[derive(Clone, Copy, Debug)]
pub(crate) struct Avx2(());

impl Avx2 {
    pub(super) fn detect() -> Option<Self> {
        detection::get().then_some(Self(()))
    }

    pub(super) fn run<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx2,fma")]
        fn compiled_for_avx2<J: Job>(simd: Avx2, job: J) -> J::Output {
            job.run(simd)
        }
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { compiled_for_avx2(self, job) }
    }
}

/// Methods that touch no memory.
macro_rules! in_registers {
    ($(fn $name:ident($($argument:ident: $type:ty),+) $body:block)+) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),+) -> __m256 {
            // SAFETY: `self` proves that the CPU has the instructions.
            unsafe { $body }
        }
    )+};
}

impl Simd for Avx2 {
    type Vector = __m256;
    const LANES: usize = 8;

    in_registers! {
        fn splat(value: f32) { _mm256_set1_ps(value) }
        fn add(a: __m256, b: __m256) { _mm256_add_ps(a, b) }
        fn sub(a: __m256, b: __m256) { _mm256_sub_ps(a, b) }
        fn mul(a: __m256, b: __m256) { _mm256_mul_ps(a, b) }
        fn min(a: __m256, b: __m256) { _mm256_min_ps(a, b) }
        fn max(a: __m256, b: __m256) { _mm256_max_ps(a, b) }
        fn xor(a: __m256, b: __m256) { _mm256_xor_ps(a, b) }
        fn abs(a: __m256) { _mm256_andnot_ps(_mm256_set1_ps(-0.0), a) }
        fn ceil(a: __m256) { _mm256_ceil_ps(a) }
        fn floor(a: __m256) { _mm256_floor_ps(a) }
        fn sub_half(a: __m256, b: __m256) { _mm256_fnmadd_ps(b, _mm256_set1_ps(0.5), a) }
        fn mul_by_next(a: __m256, b: __m256) { _mm256_fmadd_ps(a, b, a) }
        fn power(a: __m256, size: __m256) {
            let eighth = _mm256_srli_epi32::<POWER_SHIFT>(_mm256_castps_si256(size));
            _mm256_castsi256_ps(_mm256_sub_epi32(_mm256_castps_si256(a), eighth))
        }
        fn double_and_sub(a: __m256, b: __m256) { _mm256_fmsub_ps(a, _mm256_set1_ps(2.0), b) }
    }

    #[inline(always)]
    fn load(self, values: &[f32]) -> __m256 {
        let values = &values[..8];
        // SAFETY: `self` proves that the CPU has the instruction, and the slice has 8 values.
        unsafe { _mm256_loadu_ps(values.as_ptr()) }
    }

    // The gathers use plain loads, as AVX2's gather instruction is slower on most CPUs.
    #[inline(always)]
    fn gather_floats(self, points: Strided<'_, [f32; 2]>, first: usize) -> __m256 {
        let [a, b, c, d] = points.several(first).map(|point| {
            // SAFETY: a point is 8 bytes, and any 8 bytes are an `f64`.
            unsafe { point.as_ptr().cast::<f64>().read_unaligned() }
        });
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm256_castpd_ps(_mm256_setr_pd(a, b, c, d)) }
    }

    #[inline(always)]
    fn gather_fixed(self, points: Strided<'_, [i16; 2]>, first: usize) -> __m256 {
        let [a, b, c, d] = points.several(first).map(|point| {
            // SAFETY: a point is 4 bytes, and any 4 bytes are an `i32`.
            unsafe { point.as_ptr().cast::<i32>().read_unaligned() }
        });
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm256_cvtepi32_ps(_mm256_cvtepi16_epi32(_mm_setr_epi32(a, b, c, d))) }
    }

    #[inline(always)]
    fn gather_weights(self, weights: Strided<'_, f32>, first: usize) -> __m256 {
        let [&a, &b, &c, &d] = weights.several(first);
        // SAFETY: `self` proves that the CPU has the instructions.
        unsafe { _mm256_setr_ps(a, a, b, b, c, c, d, d) }
    }

    #[inline(always)]
    fn store_interleaved<const N: usize>(self, vectors: [__m256; N], output: &mut [f32]) {
        let output = output[..8 * N].as_mut_ptr();
        // SAFETY: `self` proves that the CPU has the instructions. Each call writes within the
        // 8 rows of N values that the slice has.
        unsafe {
            match vectors[..] {
                [a] => _mm256_storeu_ps(output, a),
                [a, b] => store_pairs(a, b, output),
                [a, b, c] => store_triples(a, b, c, output),
                [a, b, c, d] => store_four_columns([a, b, c, d], output, N),
                [a, b, c, d, e] => {
                    store_fifth_column(e, output);
                    store_four_columns([a, b, c, d], output, N);
                }
                [a, b, c, d, e, f] => {
                    store_four_columns([a, b, c, d], output, N);
                    store_two_columns(e, f, output.add(4), N);
                }
                _ => const { assert!(1 <= N && N <= 6) },
            }
        }
    }
}

/// # Safety
/// The CPU has AVX2, and `output` has room for 16 values.
#[inline(always)]
unsafe fn store_pairs(a: __m256, b: __m256, output: *mut f32) {
    // SAFETY: the caller's promise.
    unsafe {
        _mm256_storeu2_m128(output.add(8), output, _mm256_unpacklo_ps(a, b));
        _mm256_storeu2_m128(output.add(12), output.add(4), _mm256_unpackhi_ps(a, b));
    }
}

/// # Safety
/// The CPU has AVX2, and `output` has room for 24 values.
#[inline(always)]
unsafe fn store_triples(a: __m256, b: __m256, c: __m256, output: *mut f32) {
    const FROM_LANE_1: i32 = 0b1001_0010;
    const FROM_LANE_2: i32 = 0b0010_0100;
    // SAFETY: the caller's promise.
    unsafe {
        // Each value first moves to the lane in which it is stored. Blends then pick every third.
        let a = _mm256_permutevar8x32_ps(a, _mm256_setr_epi32(0, 3, 6, 1, 4, 7, 2, 5));
        let b = _mm256_permutevar8x32_ps(b, _mm256_setr_epi32(5, 0, 3, 6, 1, 4, 7, 2));
        let c = _mm256_permutevar8x32_ps(c, _mm256_setr_epi32(2, 5, 0, 3, 6, 1, 4, 7));
        for (index, [first, second, third]) in [[a, b, c], [c, a, b], [b, c, a]].iter().enumerate()
        {
            let two = _mm256_blend_ps::<FROM_LANE_1>(*first, *second);
            _mm256_storeu_ps(output.add(8 * index), _mm256_blend_ps::<FROM_LANE_2>(two, *third));
        }
    }
}

/// # Safety
/// The CPU has AVX2, and there is room for 4 values at each of 8 rows, `stride` apart.
#[inline(always)]
unsafe fn store_four_columns([a, b, c, d]: [__m256; 4], output: *mut f32, stride: usize) {
    // SAFETY: the caller's promise.
    unsafe {
        let (ab_low, ab_high) = (_mm256_unpacklo_ps(a, b), _mm256_unpackhi_ps(a, b));
        let (cd_low, cd_high) = (_mm256_unpacklo_ps(c, d), _mm256_unpackhi_ps(c, d));
        // Each holds row r in its lower half, and row r + 4 in its upper.
        let rows = [
            _mm256_shuffle_ps::<0x44>(ab_low, cd_low),
            _mm256_shuffle_ps::<0xee>(ab_low, cd_low),
            _mm256_shuffle_ps::<0x44>(ab_high, cd_high),
            _mm256_shuffle_ps::<0xee>(ab_high, cd_high),
        ];
        for (row, values) in rows.into_iter().enumerate() {
            _mm256_storeu2_m128(output.add((row + 4) * stride), output.add(row * stride), values);
        }
    }
}

/// # Safety
/// The CPU has AVX2, and there is room for 2 values at each of 8 rows, `stride` apart.
#[inline(always)]
unsafe fn store_two_columns(a: __m256, b: __m256, output: *mut f32, stride: usize) {
    // SAFETY: the caller's promise, and a vector is four pairs of values.
    unsafe {
        let low: [f64; 4] = core::mem::transmute(_mm256_unpacklo_ps(a, b));
        let high: [f64; 4] = core::mem::transmute(_mm256_unpackhi_ps(a, b));
        let rows = [low[0], low[1], high[0], high[1], low[2], low[3], high[2], high[3]];
        for (row, pair) in rows.into_iter().enumerate() {
            output.add(row * stride).cast::<f64>().write_unaligned(pair);
        }
    }
}

/// Writes the last of each of 8 rows of 5 values, and spoils the others.
///
/// # Safety
/// The CPU has AVX2, and `output` has room for 40 values.
#[inline(always)]
unsafe fn store_fifth_column(a: __m256, output: *mut f32) {
    // SAFETY: the caller's promise.
    unsafe {
        // Row r's place is 5r + 4. No two of those are in the same lane, so one vector serves.
        let in_lanes = _mm256_permutevar8x32_ps(a, _mm256_setr_epi32(4, 1, 6, 3, 0, 5, 2, 7));
        for index in 0..5 {
            _mm256_storeu_ps(output.add(8 * index), in_lanes);
        }
    }
}
