//! From points straight to the min-sum decoder's `i8`, in 16-bit lanes.
//!
//! It folds the axis as [`max_log`](super::max_log) does, and takes a piecewise-linear
//! approximation of each LLR. With the levels at the odd numbers, and d the distance to the bit's
//! nearest boundary:
//!
//! ```text
//! |LLR| = gain × d × slope        slope = d / 3, but at least 1
//! ```
//!
//! The slope stops growing where the axis is folded next.
//!
//! Under fading, max-log LLRs cost min-sum up to 0.17 dB against exact ones. Two changes win back
//! half of that. The gain is *compressed*: it is the signal-to-noise ratio to the power 7/8, which
//! leaves weak tones more of the decoder's few units. And an axis's last bit is trusted less.

use core::array::from_fn;

use crate::symbols::Constellation;
use crate::symbols::demapper::{Rule, Scales};
use crate::symbols::gather::{GROUP, Gathered, MAX_GROUPS};
use crate::symbols::lanes::{at_most, limited, multiply_high, round};
use crate::symbols::scatter::Scatter;

/// A level of 1, as an `i16`.
pub(crate) const LEVEL: i16 = 256;

/// Levels are clamped to this. It is even, and so as far as can be from any that is sent.
const MAX_LEVEL: f32 = 126.0;

/// A gain of one unit for each level, as an `i16`. The top half of its product with a level is then
/// in half units.
const GAIN: f32 = 512.0;

/// The distance at which the slope starts to grow. From 2.5 to 4 is nearly as good.
const KNEE: i16 = 3;

/// The slope is applied to a gain of at most this many units. Beyond the knee, a greater one gives
/// an LLR near the decoder's limit in any case.
const MAX_SLOPED_GAIN: i16 = 6;

/// The factor on an axis's last bit. Less than this costs more without fading than it gains with.
const LAST_BIT_TRUST: f32 = 0.85;

/// What compression would make of a typical distance, were it not applied to the gain alone.
const DISTANCE_FACTOR: f32 = 1.15;

/// The power that compression takes.
pub(crate) const COMPRESSION: f32 = 0.875;

/// A value for each axis of a group of points: I and Q of the first, then those of the next.
type Axes<T> = [T; 2 * GROUP];

/// The rule for `i8` LLRs.
#[derive(Clone, Copy)]
pub(crate) struct FixedPoint {
    /// The units that stand for an LLR of 1.
    pub(crate) units: f32,
}

impl Rule for FixedPoint {
    type Llr = i8;

    #[inline(always)]
    fn demap<const BITS: usize>(
        self,
        constellation: Constellation,
        scales: Scales,
        points: &Gathered,
        target: Scatter<'_, i8>,
    ) {
        // The minus sign makes a positive level a negative LLR.
        let to_level = -constellation.root_power() / scales.amplitude;
        // This gives the max-log LLR at a distance of 2.
        let to_llr = 8.0 * scales.snr / constellation.power();
        let to_gain = self.units * (DISTANCE_FACTOR / 2.0 * GAIN);

        // An axis's first four LLRs lie together, and so do the rest, so that each is one copy.
        let mut firsts = [[[0; 4]; 2 * GROUP]; MAX_GROUPS];
        let mut lasts = [[[0; 2]; 2 * GROUP]; MAX_GROUPS];
        for (group, (points, weights)) in points.groups().enumerate() {
            let levels = from_fn(|axis| fixed_level(points[axis / 2][axis % 2], to_level));
            let gains = weights.map(|weight| {
                round(at_most(compress(weight.abs(), to_llr) * to_gain, i16::MAX.into()))
            });
            let llrs = llrs::<BITS>(levels, from_fn(|axis| gains[axis / 2]));
            firsts[group] = from_fn(|axis| from_fn(|bit| llrs[bit][axis]));
            lasts[group] = from_fn(|axis| from_fn(|bit| llrs[4 + bit][axis]));
        }

        let firsts = firsts.as_flattened().as_chunks::<2>().0;
        let lasts = lasts.as_flattened().as_chunks::<2>().0;
        let points = firsts.iter().zip(lasts).map(|(f, l)| [(&f[0], &l[0]), (&f[1], &l[1])]);
        target.write::<BITS, _>(points, |(first, last), llrs| {
            let (first_llrs, last_llrs) = llrs.split_at_mut(BITS.min(4));
            first_llrs.copy_from_slice(&first[..first_llrs.len()]);
            last_llrs.copy_from_slice(&last[..last_llrs.len()]);
        });
    }

    #[inline(always)]
    fn convert(self, llr: f32) -> i8 {
        let magnitude = at_most(compress(llr.abs(), 1.0) * self.units, i8::MAX.into());
        round(magnitude.copysign(llr)) as i8
    }
}

/// The level of a received I or Q. NaN gives the largest.
#[inline(always)]
pub(crate) fn fixed_level(value: f32, to_level: f32) -> i16 {
    let level = f32::from(LEVEL);
    round(limited(value * (to_level * level), MAX_LEVEL * level))
}

/// About the power 7/8 of `magnitude` times `factor`, with 4 left at 4 and 0 at 0. It is finite.
///
/// A float's bits are nearly its logarithm, so this takes an eighth off them. The result is up to
/// 12% high.
#[inline(always)]
fn compress(magnitude: f32, factor: f32) -> f32 {
    // An eighth comes off the exponent's bias too, which this makes up for.
    const BIAS: f32 = 375_000.0;
    let bits = (magnitude * at_most(factor * BIAS, f32::MAX)).to_bits();
    f32::from_bits(bits - (bits >> 3))
}

/// The LLRs of each bit of some axes. Those past `BITS` are zero.
#[inline(always)]
fn llrs<const BITS: usize>(mut levels: Axes<i16>, gains: Axes<i16>) -> [Axes<i8>; 6] {
    let mut llrs = [[0; _]; _];
    for (bit, llrs) in llrs[..BITS].iter_mut().enumerate() {
        let next_fold: i16 = 1 << (BITS - 1 - bit);
        for axis in 0..2 * GROUP {
            let distance = levels[axis].wrapping_abs();
            let gain = if next_fold > KNEE {
                with_slope(gains[axis], distance.min(next_fold * LEVEL))
            } else if next_fold == 1 {
                gains[axis].wrapping_sub(multiply_high(gains[axis], DISTRUST))
            } else {
                gains[axis]
            };
            let units = multiply_high(levels[axis], gain).wrapping_add(1) >> 1;
            llrs[axis] = units.clamp(i8::MIN.into(), i8::MAX.into()) as i8;
            levels[axis] = distance.wrapping_sub(next_fold * LEVEL);
        }
    }
    llrs
}

/// The share of the last bit's gain that is taken off it, of 2^16.
const DISTRUST: i16 = ((1.0 - LAST_BIT_TRUST) * 65536.0) as i16;

/// `gain` times the slope at `distance`, which is at most 32 levels.
#[inline(always)]
fn with_slope(gain: i16, distance: i16) -> i16 {
    // The two factors together are 2^16 / (KNEE × LEVEL), and each stays within 16 bits.
    let beyond_knee = (distance as u16).saturating_sub((KNEE * LEVEL) as u16) << 3;
    let sloped_gain = (gain.min(MAX_SLOPED_GAIN * GAIN as i16) as u16).wrapping_mul(11);
    let extra = (u32::from(beyond_knee) * u32::from(sloped_gain)) >> 16;
    gain.saturating_add(extra as i16)
}
