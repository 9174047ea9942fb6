//! The sum-product check rule, for any degree and any number of checks side by side.
//!
//! It works on x = exp(-|LLR|), the odds that a sign is wrong, in which two inputs combine as
//! (x + y) / (1 + xy). Nothing is subtracted, so it keeps its precision where tanh rounds to 1.

/// Larger LLRs count as this one, whose odds are still a normal `f32`.
const LARGEST_LLR: f32 = 80.0;

/// Sets each of `messages` to 2 atanh(∏ tanh(input / 2)) over the other `inputs`, lane by lane.
/// Where the lengths differ, the extra items are left out.
#[inline(always)]
pub fn sum_product_rule<const LANES: usize>(
    inputs: &[[f32; LANES]],
    messages: &mut [[f32; LANES]],
) {
    // The floor changes no result. It keeps the product from being subnormal, which is slow.
    let floored = |odds: f32| if odds > 1e-15 { odds } else { 1e-15 };
    let combine = |x: f32, y: f32| (x + y) / (1.0 + floored(x) * floored(y));
    let sign = |llr: f32| llr.to_bits() & 1 << 31;
    let (mut before, mut signs) = ([0.0; LANES], [0; LANES]);
    for (input, message) in inputs.iter().zip(&mut *messages) {
        *message = before;
        // A loop, as `array::from_fn` is not inlined and so misses the caller's AVX2.
        for lane in 0..LANES {
            before[lane] = combine(before[lane], odds(input[lane]));
            signs[lane] ^= sign(input[lane]);
        }
    }
    let mut after = [0.0; LANES];
    for (input, message) in inputs.iter().zip(messages).rev() {
        for lane in 0..LANES {
            let magnitude = llr_magnitude(combine(message[lane], after[lane]));
            message[lane] = f32::from_bits(magnitude.to_bits() | signs[lane] ^ sign(input[lane]));
            after[lane] = combine(after[lane], odds(input[lane]));
        }
    }
}

// `core` has no exp or ln, and these vectorise and give the same bits on every platform.

/// exp(-|llr|), to a relative error near 1e-6.
#[inline(always)]
fn odds(llr: f32) -> f32 {
    const ROUNDER: f32 = 12_582_912.0;
    let magnitude = if llr.abs() < LARGEST_LLR { llr.abs() } else { LARGEST_LLR };
    let rounded = ROUNDER - magnitude * core::f32::consts::LOG2_E;
    let r = -magnitude - (rounded - ROUNDER) * core::f32::consts::LN_2;
    let series = [120.0, 24.0, 6.0, 2.0, 1.0, 1.0]
        .iter()
        .fold(1.0 / 720.0, |sum, factorial| sum * r + 1.0 / factorial);
    f32::from_bits(f32::to_bits(series).wrapping_add(rounded.to_bits() << 23))
}

/// -ln(odds), from 0 to [`LARGEST_LLR`].
#[inline(always)]
fn llr_magnitude(odds: f32) -> f32 {
    let root_half = core::f32::consts::FRAC_1_SQRT_2.to_bits();
    let exponent = odds.to_bits().wrapping_sub(root_half) as i32 >> 23;
    let mantissa = f32::from_bits(odds.to_bits().wrapping_sub((exponent << 23) as u32));
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    let series = [5.0, 3.0, 1.0].iter().fold(2.0 / 7.0, |sum, odd| sum * (t * t) + 2.0 / odd);
    let magnitude = (exponent as f32 * core::f32::consts::LN_2 + t * series).abs();
    if magnitude < LARGEST_LLR { magnitude } else { LARGEST_LLR }
}
