//! The LLRs of an axis's bits, for a vector of axes at a time.
//!
//! An axis's first bit is its sign. Folding the axis at zero, and shifting it, leaves a Gray map of
//! half the size, whose sign is the next bit. For 16-QAM:
//!
//! ```text
//! level       -3   -1   +1   +3        2 - |level|    -1   +1
//! first bit    0    0    1    1        second bit      0    1
//! ```
//!
//! For a received x > 0, the nearest level with a 0 is -1. If the nearest with a 1 is n, the
//! max-log LLR is (x - n)² - (x + 1)² = -(n + 1)(2x + 1 - n), times the precision 1 / (2 σ²). The
//! code works on y = x / 2, where n = 2f + 1 with f = floor(y), so that is -8(f + 1)(y - f / 2).
//! For the last bit f is 0, and for the one before it 0 or 1, which gives those two shorter forms.
//!
//! Under fading, max-log LLRs cost the min-sum decoder up to 0.17 dB against exact ones, which need
//! the noise variance. *Tempering* wins back about half of that without it. It trusts an axis's
//! last bit less, and raises each LLR's size to the power 7/8. That leaves the weak ones more of
//! the decoder's few units, whatever the weights' common factor.
//!
//! From 256-QAM up, tempered LLRs are only sketched, in half the steps and with as few errors. The
//! power is taken of the weight alone, and -8(f + 1)(y - f / 2) becomes -8y times a slope that is 1
//! near zero, then grows with y, and then stays as it is.

use crate::symbols::simd::{POWER_SHIFT, Simd};

/// The factor on an axis's last bit. Less than this costs more without fading than it gains with.
const LAST_BIT_TRUST: f32 = 0.85;

/// Taking an eighth off a float's bits also takes an eighth off its exponent's bias. This factor
/// beforehand makes up for that, so that an LLR of 4 stays 4.
const BEFORE_POWER: f32 = 375_000.0;

/// The fewest bits on an axis whose LLRs are sketched. Below that it costs 0.02 dB under fading.
const FEWEST_SKETCHED_BITS: usize = 4;

/// A sketched LLR's slope is y over this, but at least 1. From 1.25 to 2 is nearly as good.
const KNEE: f32 = 1.5;

/// What the power would have made of a typical y, of 1/3, had it not been taken of the weight alone.
const POWER_OF_TYPICAL_Y: f32 = 1.15;

/// The factors from received values to y, and from weights to -4 times the precision.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scales {
    pub(crate) level: f32,
    pub(crate) weight: f32,
}

impl Scales {
    /// From the factors that give odd levels and precisions.
    pub(crate) fn new(to_level: f32, to_precision: f32) -> Self {
        Self { level: 0.5 * to_level, weight: -4.0 * to_precision }
    }
}

/// A way to work out LLRs.
pub(crate) trait Rule {
    /// The `BITS` LLRs of each lane's axis.
    fn llrs<S: Simd, const BITS: usize>(
        simd: S,
        scales: Scales,
        levels: S::Vector,
        weights: S::Vector,
    ) -> [S::Vector; BITS];

    /// The same from one max-log LLR of DCM's two copies together, where no bit is the last.
    #[inline(always)]
    fn combined(llr: f32) -> f32 {
        llr
    }
}

/// The formulas above, with or without tempering.
pub(crate) struct Folded<const TEMPERED: bool>;

/// Max-log LLRs, for any decoder.
pub(crate) type MaxLog = Folded<false>;

/// Tempered LLRs, for the receiver.
pub(crate) type Tempered = Folded<true>;

/// Max-log LLRs with the rounding that the simulator's seeded results depend on.
pub(crate) struct Simulated;

impl<const TEMPERED: bool> Rule for Folded<TEMPERED> {
    #[inline(always)]
    fn llrs<S: Simd, const BITS: usize>(
        simd: S,
        scales: Scales,
        levels: S::Vector,
        weights: S::Vector,
    ) -> [S::Vector; BITS] {
        let factor = if TEMPERED { BEFORE_POWER } else { 1.0 };
        // The minus sign moves from the weight to y, so that each LLR has the sign of its y.
        let weight = simd.mul(weights, simd.splat(-2.0 * factor * scales.weight));
        let mut y = simd.mul(levels, simd.splat(-scales.level));
        if TEMPERED && BITS >= FEWEST_SKETCHED_BITS {
            return sketch(simd, y, simd.power(weight, weight));
        }
        let mut llrs = [y; BITS];
        for (bit, llr) in llrs[..BITS - 1].iter_mut().enumerate() {
            let positive_levels = 1 << (BITS - 1 - bit);
            let size = simd.abs(y);
            let sign = simd.xor(y, size);
            y = simd.sub(size, simd.splat(0.5 * positive_levels as f32));
            let gap = if positive_levels == 2 {
                // The slope doubles beyond 1.
                simd.add(size, simd.max(y, simd.splat(0.0)))
            } else {
                let f = simd.floor(simd.min(size, simd.splat(positive_levels as f32 - 1.0)));
                simd.mul_by_next(simd.sub_half(size, f), f)
            };
            let strength = simd.mul(gap, weight);
            let strength = if TEMPERED { simd.power(strength, strength) } else { strength };
            *llr = simd.xor(strength, sign);
        }
        let last = simd.mul(y, weight);
        llrs[BITS - 1] = if TEMPERED {
            let last = simd.mul(last, simd.splat(LAST_BIT_TRUST));
            simd.power(last, simd.abs(last))
        } else {
            last
        };
        llrs
    }

    #[inline(always)]
    fn combined(llr: f32) -> f32 {
        if !TEMPERED {
            return llr;
        }
        let scaled = llr * BEFORE_POWER;
        f32::from_bits(scaled.to_bits() - (scaled.abs().to_bits() >> POWER_SHIFT))
    }
}

/// Tempered LLRs in few steps, from a `weight` that has had its power taken.
#[inline(always)]
fn sketch<S: Simd, const BITS: usize>(
    simd: S,
    mut y: S::Vector,
    weight: S::Vector,
) -> [S::Vector; BITS] {
    let weight_at_slope_1 = simd.mul(weight, simd.splat(POWER_OF_TYPICAL_Y));
    let weight_per_growth = simd.mul(weight, simd.splat(POWER_OF_TYPICAL_Y / KNEE));
    let last_weight = simd.mul(weight, simd.splat(POWER_OF_TYPICAL_Y * LAST_BIT_TRUST));
    let mut llrs = [y; BITS];
    for (bit, llr) in llrs[..BITS - 1].iter_mut().enumerate() {
        // Halfway to the outermost level, the axis is folded next and the slope stops growing.
        let middle = (1 << (BITS - 2 - bit)) as f32;
        let size = simd.abs(y);
        *llr = if middle > KNEE {
            let growth = simd.max(simd.min(size, simd.splat(middle)), simd.splat(KNEE));
            simd.mul(simd.mul(y, weight_per_growth), growth)
        } else {
            simd.mul(y, weight_at_slope_1)
        };
        y = simd.sub(size, simd.splat(middle));
    }
    llrs[BITS - 1] = simd.mul(y, last_weight);
    llrs
}

impl Rule for Simulated {
    /// With m = ceil(y), the LLR is -4m(2y + ½ - (m - ½)).
    #[inline(always)]
    fn llrs<S: Simd, const BITS: usize>(
        simd: S,
        scales: Scales,
        levels: S::Vector,
        weights: S::Vector,
    ) -> [S::Vector; BITS] {
        let weight = simd.mul(weights, simd.splat(scales.weight));
        let mut y = simd.mul(levels, simd.splat(scales.level));
        let mut llrs = [y; BITS];
        for (bit, llr) in llrs.iter_mut().enumerate() {
            let positive_levels = 1 << (BITS - 1 - bit);
            let size = simd.abs(y);
            let m = simd.ceil(simd.min(size, simd.splat(positive_levels as f32)));
            let span = simd.double_and_sub(size, simd.splat(-0.5));
            let gap = simd.mul(m, simd.sub(span, simd.sub(m, simd.splat(0.5))));
            let sign = simd.xor(y, size);
            *llr = simd.xor(simd.mul(gap, weight), sign);
            y = simd.sub(simd.splat(0.5 * positive_levels as f32), size);
        }
        llrs
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::symbols::Constellation;
    use crate::symbols::kernel::demap_axes;
    use crate::symbols::simd::Engine;

    /// The power is taken on a float's bits, which are only nearly its logarithm. That puts it
    /// up to 12% high.
    fn assert_tempered(tempered: f32, max_log: f32) {
        let expected = (4.0 * (max_log.abs() / 4.0).powf(0.875)).copysign(max_log);
        assert!((tempered - 1.06 * expected).abs() <= 0.065 * expected.abs(), "{max_log}");
    }

    /// The max-log LLRs of one axis with the last bit trusted less, and the tempered ones.
    fn both_llrs(constellation: Constellation, level: f32, weight: f32) -> [[f32; 6]; 2] {
        let engine = Engine::best();
        let scales = Scales::new(1.0, 1.0);
        let [mut max_log, mut tempered] = [[0.0; 6]; 2];
        demap_axes::<MaxLog>(engine, constellation, scales, &[level], &[weight], &mut max_log);
        demap_axes::<Tempered>(engine, constellation, scales, &[level], &[weight], &mut tempered);
        max_log[constellation.axis_bits() - 1] *= 0.85;
        [max_log, tempered]
    }

    fn levels() -> impl Iterator<Item = f32> {
        (-700..700).map(|step| step as f32 * 0.1013)
    }

    #[test]
    fn tempering_is_a_power_of_the_max_log_llr() {
        for bits in [1, 2, 4, 6] {
            let constellation = Constellation::with_bits(bits).unwrap();
            for weight in [0.0, 1e-12, 0.3, 7.0, 1e12] {
                for level in levels() {
                    let [max_log, tempered] = both_llrs(constellation, level, weight);
                    assert_tempered(Tempered::combined(max_log[0]), max_log[0]);
                    for (tempered, max_log) in tempered.into_iter().zip(max_log) {
                        assert_tempered(tempered, max_log);
                    }
                }
            }
        }
    }

    /// The size of a sketched LLR over the power of its weight, as docs/points.md gives it.
    fn sketched_size(bits: usize, bit: usize, level: f32) -> f32 {
        // A bit changes at the odd multiples of this, except for the first, which changes at 0.
        let spacing = (1 << (bits - bit)) as f32;
        let boundaries = (0..1 << bit >> 1).map(|index| (2 * index + 1) as f32 * spacing);
        let distances = boundaries.map(|boundary| (level.abs() - boundary).abs());
        let distance = distances.reduce(f32::min).unwrap_or(level.abs());
        let slope = (distance.min(spacing / 2.0) / 3.0).max(1.0);
        let trust = if bit == bits - 1 { 0.85 } else { 1.0 };
        1.15 * distance / 2.0 * slope * trust
    }

    #[test]
    fn a_sketch_has_the_max_log_llrs_sign_and_the_documented_size() {
        for bits in [4, 5, 6] {
            let constellation = Constellation::with_bits(2 * bits).unwrap();
            for weight in [0.0, 1e-12, 0.3, 7.0, 1e12] {
                for level in levels() {
                    let [max_log, sketched] = both_llrs(constellation, level, weight);
                    for bit in 0..bits {
                        assert_eq!(sketched[bit].partial_cmp(&0.0), max_log[bit].partial_cmp(&0.0));
                        let size = sketched_size(bits, bit, level);
                        if size > 0.0 {
                            assert_tempered(sketched[bit].abs() / size, 8.0 * weight);
                        }
                    }
                }
            }
        }
    }
}
