//! Plain Rust, for any CPU, and the oracle of the other back ends. A vector is one point.

use super::{Job, POWER_SHIFT, Simd, Strided};

#[derive(Clone, Copy, Debug)]
pub(super) struct Plain;

type Vector = [f32; 2];

impl Plain {
    /// Kept apart from its caller, which would otherwise set up its registers for every back end.
    #[inline(never)]
    pub(super) fn run<J: Job>(self, job: J) -> J::Output {
        job.run(self)
    }
}

#[inline(always)]
fn each(a: Vector, b: Vector, operation: impl Fn(f32, f32) -> f32) -> Vector {
    [operation(a[0], b[0]), operation(a[1], b[1])]
}

impl Simd for Plain {
    type Vector = Vector;
    const LANES: usize = 2;

    #[inline(always)]
    fn splat(self, value: f32) -> Vector {
        [value; 2]
    }

    #[inline(always)]
    fn add(self, a: Vector, b: Vector) -> Vector {
        each(a, b, |a, b| a + b)
    }

    #[inline(always)]
    fn sub(self, a: Vector, b: Vector) -> Vector {
        each(a, b, |a, b| a - b)
    }

    #[inline(always)]
    fn mul(self, a: Vector, b: Vector) -> Vector {
        each(a, b, |a, b| a * b)
    }

    #[inline(always)]
    fn min(self, a: Vector, b: Vector) -> Vector {
        each(a, b, |a, b| if a < b { a } else { b })
    }

    #[inline(always)]
    fn max(self, a: Vector, b: Vector) -> Vector {
        each(a, b, |a, b| if a > b { a } else { b })
    }

    #[inline(always)]
    fn xor(self, a: Vector, b: Vector) -> Vector {
        each(a, b, |a, b| f32::from_bits(a.to_bits() ^ b.to_bits()))
    }

    #[inline(always)]
    fn abs(self, a: Vector) -> Vector {
        [a[0].abs(), a[1].abs()]
    }

    #[inline(always)]
    fn ceil(self, a: Vector) -> Vector {
        // `core` has no `ceil`. Adding 2^23 and taking it away rounds to the nearest integer.
        const ROUNDER: f32 = 8_388_608.0;
        let nearest = each(a, [ROUNDER; 2], |a, rounder| (a + rounder) - rounder);
        each(a, nearest, |a, nearest| if nearest < a { nearest + 1.0 } else { nearest })
    }

    #[inline(always)]
    fn floor(self, a: Vector) -> Vector {
        [a[0] as i32 as f32, a[1] as i32 as f32]
    }

    #[inline(always)]
    fn sub_half(self, a: Vector, b: Vector) -> Vector {
        each(a, b, |a, b| a - 0.5 * b)
    }

    #[inline(always)]
    fn mul_by_next(self, a: Vector, b: Vector) -> Vector {
        each(a, b, |a, b| a * (b + 1.0))
    }

    #[inline(always)]
    fn power(self, a: Vector, size: Vector) -> Vector {
        each(a, size, |a, size| f32::from_bits(a.to_bits() - (size.to_bits() >> POWER_SHIFT)))
    }

    #[inline(always)]
    fn double_and_sub(self, a: Vector, b: Vector) -> Vector {
        each(a, b, |a, b| 2.0 * a - b)
    }

    #[inline(always)]
    fn load(self, values: &[f32]) -> Vector {
        [values[0], values[1]]
    }

    #[inline(always)]
    fn gather_floats(self, points: Strided<'_, [f32; 2]>, first: usize) -> Vector {
        let [&point] = points.several(first);
        point
    }

    #[inline(always)]
    fn gather_fixed(self, points: Strided<'_, [i16; 2]>, first: usize) -> Vector {
        let [&[i, q]] = points.several(first);
        [i.into(), q.into()]
    }

    #[inline(always)]
    fn gather_weights(self, weights: Strided<'_, f32>, first: usize) -> Vector {
        let [&weight] = weights.several(first);
        [weight; 2]
    }

    #[inline(always)]
    fn store_interleaved<const N: usize>(self, vectors: [Vector; N], output: &mut [f32]) {
        for (index, [i, q]) in vectors.into_iter().enumerate() {
            output[index] = i;
            output[N + index] = q;
        }
    }
}
