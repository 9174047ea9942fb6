//! NEON: 4 lanes. This module is built only where the target always has it.

use core::arch::aarch64::*;

use super::{POWER_SHIFT, Simd, Strided};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Neon(());

impl Neon {
    pub(super) fn detect() -> Option<Self> {
        Some(Self(()))
    }
}

type Vector = float32x4_t;

/// Methods that touch no memory.
macro_rules! in_registers {
    ($(fn $name:ident($($argument:ident: $type:ty),+) $body:block)+) => {$(
        #[inline(always)]
        fn $name(self, $($argument: $type),+) -> Vector {
            // SAFETY: the target has the instructions.
            unsafe { $body }
        }
    )+};
}

impl Simd for Neon {
    type Vector = Vector;
    const LANES: usize = 4;

    in_registers! {
        fn splat(value: f32) { vdupq_n_f32(value) }
        fn add(a: Vector, b: Vector) { vaddq_f32(a, b) }
        fn sub(a: Vector, b: Vector) { vsubq_f32(a, b) }
        fn mul(a: Vector, b: Vector) { vmulq_f32(a, b) }
        fn min(a: Vector, b: Vector) { vminq_f32(a, b) }
        fn max(a: Vector, b: Vector) { vmaxq_f32(a, b) }
        fn xor(a: Vector, b: Vector) {
            vreinterpretq_f32_u32(veorq_u32(vreinterpretq_u32_f32(a), vreinterpretq_u32_f32(b)))
        }
        fn abs(a: Vector) { vabsq_f32(a) }
        fn ceil(a: Vector) { vrndpq_f32(a) }
        fn floor(a: Vector) { vrndmq_f32(a) }
        fn sub_half(a: Vector, b: Vector) { vfmaq_n_f32(a, b, -0.5) }
        fn mul_by_next(a: Vector, b: Vector) { vfmaq_f32(a, a, b) }
        fn power(a: Vector, size: Vector) {
            let eighth = vshrq_n_u32::<POWER_SHIFT>(vreinterpretq_u32_f32(size));
            vreinterpretq_f32_u32(vsubq_u32(vreinterpretq_u32_f32(a), eighth))
        }
        fn double_and_sub(a: Vector, b: Vector) { vfmaq_n_f32(vnegq_f32(b), a, 2.0) }
    }

    #[inline(always)]
    fn load(self, values: &[f32]) -> Vector {
        let values = &values[..4];
        // SAFETY: the target has the instruction, and the slice has 4 values.
        unsafe { vld1q_f32(values.as_ptr()) }
    }

    #[inline(always)]
    fn gather_floats(self, points: Strided<'_, [f32; 2]>, first: usize) -> Vector {
        let [a, b] = points.several(first);
        // SAFETY: the target has the instructions, and each point has 2 values.
        unsafe { vcombine_f32(vld1_f32(a.as_ptr()), vld1_f32(b.as_ptr())) }
    }

    #[inline(always)]
    fn gather_fixed(self, points: Strided<'_, [i16; 2]>, first: usize) -> Vector {
        let [&a, &b] = points.several(first);
        let both = [a, b];
        // SAFETY: the target has the instructions, and the two points have 4 values.
        unsafe { vcvtq_f32_s32(vmovl_s16(vld1_s16(both.as_flattened().as_ptr()))) }
    }

    #[inline(always)]
    fn gather_weights(self, weights: Strided<'_, f32>, first: usize) -> Vector {
        let [&a, &b] = weights.several(first);
        // SAFETY: the target has the instructions.
        unsafe { vcombine_f32(vdup_n_f32(a), vdup_n_f32(b)) }
    }

    #[inline(always)]
    fn store_interleaved<const N: usize>(self, vectors: [Vector; N], output: &mut [f32]) {
        let output = output[..4 * N].as_mut_ptr();
        // SAFETY: the target has the instructions. Each call writes within the 4 rows of N values
        // that the slice has.
        unsafe {
            match vectors[..] {
                [a] => vst1q_f32(output, a),
                [a, b] => vst2q_f32(output, float32x4x2_t(a, b)),
                [a, b, c] => vst3q_f32(output, float32x4x3_t(a, b, c)),
                [a, b, c, d] => vst4q_f32(output, float32x4x4_t(a, b, c, d)),
                _ => {
                    store_row::<0, N>(vectors, output);
                    store_row::<1, N>(vectors, output.add(N));
                    store_row::<2, N>(vectors, output.add(2 * N));
                    store_row::<3, N>(vectors, output.add(3 * N));
                }
            }
        }
    }
}

/// Writes one lane of five or six vectors.
///
/// # Safety
/// `row` has room for N values.
#[inline(always)]
unsafe fn store_row<const LANE: i32, const N: usize>(vectors: [Vector; N], row: *mut f32) {
    // SAFETY: the target has the instructions, and the caller promises the room.
    unsafe {
        if let [a, b, c, d, ..] = vectors[..] {
            vst4q_lane_f32::<LANE>(row, float32x4x4_t(a, b, c, d));
        }
        for (column, vector) in vectors.into_iter().enumerate().skip(4) {
            vst1q_lane_f32::<LANE>(row.add(column), vector);
        }
    }
}
