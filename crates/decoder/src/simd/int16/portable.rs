//! Plain Rust for any CPU. A vector is the two axes of one point, which keeps the code small.

use super::{Int16, Parts, compress};
use crate::simd::portable::Portable;

type Lanes = [i16; 2];

macro_rules! lanewise {
    ($($name:ident($($lane:ident),+) = $result:expr;)+) => {$(
        #[inline(always)]
        fn $name(self, $($lane: Lanes),+) -> Lanes {
            let one_lane = |$($lane: i16),+| $result;
            [one_lane($($lane[0]),+), one_lane($($lane[1]),+)]
        }
    )+};
}

#[inline]
fn round(value: f32, limit: f32) -> i16 {
    // Adding 1.5 * 2^23 rounds to an integer, ties to even, and leaves it in the low bits.
    const ROUNDER: f32 = 12_582_912.0;
    let at_most = if value < limit { value } else { limit };
    let clamped = if at_most > -limit { at_most } else { -limit };
    (clamped + ROUNDER).to_bits() as i16
}

impl Int16 for Portable {
    type Vector = Lanes;
    const LANES: usize = 2;

    #[inline(always)]
    fn round_floats(self, [values, _]: Parts<'_, f32>, scale: f32, limit: f32) -> Lanes {
        [round(values[0] * scale, limit), round(values[1] * scale, limit)]
    }

    #[inline(always)]
    fn round_integers(self, [values, _]: Parts<'_, i16>, scale: f32, limit: f32) -> Lanes {
        [round(f32::from(values[0]) * scale, limit), round(f32::from(values[1]) * scale, limit)]
    }

    #[inline(always)]
    fn round_compressed(self, [values, _]: Parts<'_, f32>, before: f32, after: f32) -> Lanes {
        [round(compress(values[0].abs() * before) * after, i16::MAX.into()); 2]
    }

    #[inline(always)]
    fn transpose_pairs(self, vectors: [Lanes; 4]) -> [Lanes; 4] {
        vectors
    }

    #[inline(always)]
    fn splat(self, value: i16) -> Lanes {
        [value; 2]
    }

    lanewise! {
        abs(value) = value.wrapping_abs();
        min(a, b) = a.min(b);
        max(a, b) = a.max(b);
        sub(a, b) = a.wrapping_sub(b);
        multiply(a, b) = a.wrapping_mul(b);
        multiply_q15(a, b) = ((i32::from(a) * i32::from(b) + (1 << 14)) >> 15) as i16;
    }

    #[inline(always)]
    fn load(self, source: &[i16]) -> Lanes {
        [source[0], source[1]]
    }

    #[inline(always)]
    fn store(self, values: Lanes, target: &mut [i16]) {
        target[..2].copy_from_slice(&values);
    }

    #[inline(always)]
    fn store_interleaved<const N: usize>(self, vectors: [Lanes; N], target: &mut [i8]) {
        for (index, lanes) in vectors.into_iter().enumerate() {
            [target[index], target[N + index]] = lanes.map(|lane| lane.clamp(-128, 127) as i8);
        }
    }
}
