//! Random bits, Gaussian noise and fading gains.
//!
//! A ziggurat sampler takes three times as long as decoding. Box-Muller on polynomials
//! vectorises, and gives the same numbers on every platform.

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, PI};

use rand::{Rng as _, SeedableRng};

/// The generator behind every seeded result.
pub type Rng = rand_xoshiro::Xoshiro256PlusPlus;

const BLOCK: usize = 32;

/// A generator that depends on all of `keys`, in order.
pub fn seeded(keys: &[u64]) -> Rng {
    Rng::seed_from_u64(
        keys.iter()
            .fold(0, |state, key| rand_xoshiro::SplitMix64::seed_from_u64(state ^ key).next_u64()),
    )
}

/// Fills the first `count` bits of `bytes`, LSB first, and clears the rest of the last byte.
pub fn fill_bits(rng: &mut Rng, bytes: &mut [u8], count: usize) {
    rng.fill_bytes(bytes);
    if let Some(last) = bytes.get_mut(count / 8) {
        *last &= (1 << (count % 8)) - 1;
    }
}

/// Standard normal samples. The tails reach 6.6 standard deviations.
pub fn fill_gaussian(rng: &mut Rng, samples: &mut [f32]) {
    // Short passes overlap in the CPU, where one long chain of steps would wait on itself.
    fill_blocks(rng, samples, |[radial, angular], [sines, cosines]| {
        let (mut radii, mut angles) = ([0.0; BLOCK], [0.0; BLOCK]);
        each(&mut radii, radial, exponential);
        each(&mut angles, angular, |word| (word as i32 >> 1) as f32 * (PI / (1u64 << 31) as f32));
        each(sines, &angles, |angle| angle * series(angle, [110.0, 72.0, 42.0, 20.0, 6.0]));
        each(cosines, &angles, |angle| series(angle, [90.0, 56.0, 30.0, 12.0, 2.0]));
        for lane in 0..BLOCK {
            let radius = (2.0 * radii[lane]).sqrt();
            sines[lane] *= radius;
            cosines[lane] =
                f32::from_bits((radius * cosines[lane]).to_bits() ^ angular[lane] << 31);
        }
    });
}

/// The power gains of Rayleigh fading, whose mean is 1.
pub(crate) fn fill_exponential(rng: &mut Rng, samples: &mut [f32]) {
    fill_blocks(rng, samples, |words, gains| {
        each(gains.as_flattened_mut(), words.as_flattened(), exponential)
    });
}

#[inline(always)]
fn fill_blocks(
    rng: &mut Rng,
    samples: &mut [f32],
    convert: impl Fn(&[[u32; BLOCK]; 2], &mut [[f32; BLOCK]; 2]),
) {
    let (mut words, mut block) = ([[0; BLOCK]; 2], [[0.0; BLOCK]; 2]);
    let mut local = rng.clone();
    for target in samples.chunks_mut(2 * BLOCK) {
        let [lows, highs] = &mut words;
        for (low, high) in lows.iter_mut().zip(highs) {
            let word = local.next_u64();
            (*low, *high) = (word as u32, (word >> 32) as u32);
        }
        convert(&words, &mut block);
        target.copy_from_slice(&block.as_flattened()[..target.len()]);
    }
    *rng = local;
}

#[inline(always)]
fn each<T: Copy>(targets: &mut [f32], sources: &[T], convert: impl Fn(T) -> f32) {
    targets.iter_mut().zip(sources).for_each(|(target, &source)| *target = convert(source));
}

/// The Taylor series of a cosine, or of a sine over its angle, by the ratios of its terms.
#[inline(always)]
fn series(angle: f32, divisors: [f32; 5]) -> f32 {
    divisors.iter().fold(1.0, |sum, divisor| 1.0 - sum * (angle * angle) * (1.0 / divisor))
}

/// -ln(u), for the u in (0, 1] that `word` stands for.
#[inline(always)]
fn exponential(word: u32) -> f32 {
    let bits = ((word >> 1) as i32 as f32 + 0.5).to_bits();
    let exponent = bits.wrapping_sub(FRAC_1_SQRT_2.to_bits()) as i32 >> 23;
    let mantissa = f32::from_bits(bits.wrapping_sub((exponent << 23) as u32));
    let t = (mantissa - 1.0) / (mantissa + 1.0);
    (31i32.wrapping_sub(exponent) as f32 * LN_2 - t * (2.0 + t * t * (2.0 / 3.0 + t * t * 0.4)))
        .abs()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_tails(fill: fn(&mut Rng, &mut [f32]), edges: &[f32], tail: fn(f64) -> f64) {
        let mut samples = vec![0.0; 8_000_000];
        fill(&mut seeded(&[1]), &mut samples);
        for &edge in edges {
            let (expected, count) =
                (tail(edge.into()) * 8e6, samples.iter().filter(|&&sample| sample > edge).count());
            assert!(
                (count as f64 - expected).abs() < 4.0 * (expected * (1.0 - expected / 8e6)).sqrt(),
                "{edge}: {count}, {expected}"
            );
        }
    }

    #[test]
    fn the_samples_have_their_distributions_far_into_the_tails() {
        assert_tails(fill_gaussian, &[-4.0, -2.0, -0.5, 0.0, 0.1, 1.0, 3.0, 4.5], |x| {
            libm::erfc(x / 2f64.sqrt()) / 2.0
        });
        assert_tails(fill_exponential, &[1e-4, 0.01, 0.5, 1.0, 4.0, 11.0], |x| (-x).exp());
    }
}
