//! What the weights alone say of the scale: the least and the most that is worth giving them.
//!
//! A tone carries more of its bits the higher its 1 / σ², with the levels at the odd numbers. In
//! decibels that share is nearly a straight ramp. It ends at the same level for every constellation,
//! and is longer for one with more bits:
//!
//! ```text
//! share of a tone's bits    1 |              ______
//!                             |          __/
//!                             |      __/
//!                           0 |_____/________|______  1 / σ² in dB
//!                                  ← ramp →  8.2
//! ```
//!
//! A link is at its threshold when the mean share is the code rate. The constants are a fit to the
//! thresholds of every MCS on a flat channel.

use core::ops::RangeInclusive;

use wifi_ldpc_tables::MAX_N;

use crate::ppdu::Plan;
use crate::symbols::dcm::Replica;
use crate::symbols::symbol::{KEYS_PER_OCTAVE, weight_of};
use crate::symbols::{Constellation, Layout};

/// 1 / σ² at the top of the ramp.
const TOP: f32 = 6.6;

/// The ramp's length in octaves is this, and this more for each bit on an axis.
const RAMP_BASE: f32 = 3.1;
const RAMP_PER_BIT: f32 = 1.22;

/// A short codeword needs as good a link as a long one of a higher rate: one with about this many
/// more data bits.
const SHORTNESS: f32 = 34.0;

/// A repeated bit helps about this much as a parity bit does.
const REPEAT_WORTH: f32 = 0.3;

/// The weak tones are so few that a sixth of the parity would make up for all their bits.
const WEAK_SHARE_OF_PARITY: f32 = 1.0 / 6.0;

/// At rate 1/2, many of QAM's LLRs are small beside min-sum's offset. A larger scale then saves
/// iterations, and costs no errors.
const HALF_RATE_BOOST: f32 = 1.2;

/// Keys are found to within this, which is a tenth of a decibel.
const PRECISION: i16 = 4;

/// What the bounds depend on in a packet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Threshold {
    /// The code's rate, and the data bits for each bit sent, with shortening, every repeat
    /// and [`SHORTNESS`].
    code_rate: f32,
    effective_rate: f32,
}

/// What one symbol's weights say. A scale here is the signal-to-noise ratio of a weight of 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// The scale if the link is at its threshold. Any link that works is at least there.
    pub(crate) lowest: f32,
    /// The scale at which even the weak tones would be at the threshold. A larger one would give the
    /// wrong bits of an interferer or an unweighted fade more than min-sum can outvote.
    pub(crate) highest: f32,
    /// The strongest quarter of the tones start at this key, and the weak ones end at this.
    pub(crate) strong_key: i16,
    pub(crate) weak_key: i16,
}

impl Threshold {
    pub(crate) fn new(plan: &Plan, layout: &Layout) -> Self {
        let rate = plan.code().rate();
        let useful_bits = plan.n_avbits() as f32 - (1.0 - REPEAT_WORTH) * plan.n_rep() as f32;
        let sent_bits = useful_bits * Replica::all(layout).len() as f32;
        let codeword_bits = (plan.n_avbits() / plan.n_cw()).clamp(1, MAX_N) as f32;
        let shortness = SHORTNESS * (1.0 / codeword_bits - 1.0 / MAX_N as f32);
        Self {
            code_rate: rate.numerator() as f32 / rate.denominator() as f32,
            effective_rate: (plan.n_pld() as f32 / sent_bits + shortness).min(1.0),
        }
    }

    /// The bounds from a sample's keys, unless all its points are erased.
    #[inline(always)]
    pub(crate) fn bounds(&self, layout: &Layout, keys: &[i16]) -> Option<Bounds> {
        let strongest = keys.iter().fold(0, |most, &key| most.max(key));
        // As an unsigned number, an erased point's key less 1 is the largest.
        let weakest =
            keys.iter().fold(u16::MAX, |least, &key| least.min(key.wrapping_sub(1) as u16));
        let weakest = weakest.checked_add(1)? as i16;
        let erased = count_up_to(keys, 0);
        let rank = |share: f32| erased + (share * f32::from(keys.len() as u16 - erased)) as u16;
        let strong_key = key_of_rank(keys, rank(0.75), weakest..=strongest);
        let strong_key = (strong_key - PRECISION).max(weakest);
        let weak_rank = rank(WEAK_SHARE_OF_PARITY * (1.0 - self.code_rate));
        let weak_key = key_of_rank(keys, weak_rank, weakest..=strongest);

        // No stream has a longer ramp than the first.
        let first = layout.constellations()[0];
        let flat_shortfall = |rate: f32| ((1.0 - rate) * f32::from(ramp(first))) as i16;
        let highest_top = strongest.saturating_add(flat_shortfall(self.effective_rate));
        let is_flat = weakest == strongest && erased == 0;
        let top = first_that(
            if is_flat { highest_top } else { weakest }..=highest_top,
            #[inline(always)]
            |top| share_carried(layout, keys, top) <= self.effective_rate,
        );

        let lowest = scale_with_top(strong_key, top - strong_key);
        let is_half_rate_qam = self.code_rate <= 0.5 && first.axis_bits() > 1;
        let boost = if is_half_rate_qam { HALF_RATE_BOOST } else { 1.0 };
        let highest = boost * scale_with_top(weak_key, flat_shortfall(self.code_rate));
        Some(Bounds { lowest, highest: highest.clamp(lowest, f32::MAX), strong_key, weak_key })
    }
}

/// The length of a constellation's ramp, in keys.
#[inline(always)]
fn ramp(constellation: Constellation) -> i16 {
    let octaves = RAMP_BASE + RAMP_PER_BIT * constellation.axis_bits() as f32;
    (octaves * f32::from(KEYS_PER_OCTAVE)) as i16
}

/// The share of their bits that the tones carry if the ramp ends at the key `top`. Each stream has
/// as many `keys`.
#[inline(always)]
fn share_carried(layout: &Layout, keys: &[i16], top: i16) -> f32 {
    let per_stream = keys.len() / layout.streams();
    let mut lost_bits = 0.0;
    for (stream, &constellation) in layout.constellations().iter().enumerate() {
        let ramp = ramp(constellation);
        let shortfall = keys[stream * per_stream..][..per_stream].iter().fold(0i32, |sum, &key| {
            sum.wrapping_add(top.wrapping_sub(key).min(ramp).max(0).into())
        });
        lost_bits += shortfall as f32 * (constellation.axis_bits() as f32 / f32::from(ramp));
    }
    1.0 - lost_bits / (per_stream * layout.turn_bits()) as f32
}

/// The scale that puts the top of the ramp `keys_above` a tone with this `key`.
fn scale_with_top(key: i16, keys_above: i16) -> f32 {
    let octaves_above = f32::from(keys_above) / f32::from(KEYS_PER_OCTAVE);
    // In logarithms, since the extremes of two factors could make NaN.
    let scale = 0.5 * TOP * libm::exp2f(-libm::log2f(weight_of(key)) - octaves_above);
    scale.clamp(f32::MIN_POSITIVE, f32::MAX)
}

/// The key with `rank` others below it, which is known to be in `range`.
#[inline(always)]
fn key_of_rank(keys: &[i16], rank: u16, range: RangeInclusive<i16>) -> i16 {
    first_that(
        range,
        #[inline(always)]
        |key| count_up_to(keys, key) > rank,
    )
}

#[inline(always)]
fn count_up_to(keys: &[i16], limit: i16) -> u16 {
    keys.iter().fold(0, |count, &key| count.wrapping_add((key <= limit).into()))
}

/// The first key in `range` that `is_enough`, or else its last, by bisection. It may be
/// up to [`PRECISION`] high.
#[inline(always)]
fn first_that(range: RangeInclusive<i16>, is_enough: impl Fn(i16) -> bool) -> i16 {
    let (mut low, mut high) = range.into_inner();
    while high - low > PRECISION {
        let middle = low + (high - low) / 2;
        if is_enough(middle) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    high
}
