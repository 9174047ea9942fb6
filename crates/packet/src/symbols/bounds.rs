//! What the weights alone say of the scale: the least and the most that is worth giving them.
//!
//! A tone carries more of its bits the higher its 1 / σ², with the levels at the odd numbers. In
//! decibels that share is nearly a straight ramp. It ends at the same place for every constellation,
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

use crate::ppdu::Plan;
use crate::symbols::Layout;
use crate::symbols::dcm::Replica;
use crate::symbols::symbol::{KEYS_PER_OCTAVE, weight_of};

/// 1 / σ² at the top of the ramp.
const TOP: f32 = 6.6;

/// The ramp's length in octaves is this, and this more for each bit on an axis.
const RAMP_BASE: f32 = 3.0;
const RAMP_PER_BIT: f32 = 1.28;

/// The weak tones are so few that a sixth of the parity would make up for all their bits.
const WEAK_SHARE_OF_PARITY: f32 = 1.0 / 6.0;

/// The weak tones need be no more than this far above a flat channel's threshold. A larger scale
/// would only clip more LLRs, and then an interferer's would look as good as any.
const MOST_ABOVE_THRESHOLD: f32 = 2.0;

/// Keys are found to within this, which is a tenth of a decibel.
const PRECISION: i16 = 4;

/// What the bounds depend on in a packet.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Threshold {
    /// The ramp's length in keys.
    ramp: i16,
    /// The code's rate, and the data bits for each bit sent, with shortening and every repeat.
    code_rate: f32,
    effective_rate: f32,
}

/// What one symbol's weights say. A scale here is the signal-to-noise ratio of a weight of 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bounds {
    /// The scale if the link is at its threshold. Any link that works is at least there.
    pub(crate) lowest: f32,
    /// The scale at which even the weak tones' LLRs are large enough.
    pub(crate) highest: f32,
    /// The strongest quarter of the tones start at this key, and the weak ones end at this.
    pub(crate) strong_key: i16,
    pub(crate) weak_key: i16,
}

impl Threshold {
    pub(crate) fn new(plan: &Plan, layout: &Layout) -> Self {
        let axis_bits = layout.turn_bits() as f32 / layout.streams() as f32;
        let rate = plan.code().rate();
        let sent_bits = plan.n_avbits() as f32 * Replica::all(layout).len() as f32;
        Self {
            ramp: ((RAMP_BASE + RAMP_PER_BIT * axis_bits) * f32::from(KEYS_PER_OCTAVE)) as i16,
            code_rate: rate.numerator() as f32 / rate.denominator() as f32,
            effective_rate: plan.n_pld() as f32 / sent_bits,
        }
    }

    /// The bounds from a sample's keys, unless all its points are erased.
    #[inline(always)]
    pub(crate) fn bounds(&self, keys: &[i16]) -> Option<Bounds> {
        let count_up_to = |limit: i16| sum(keys, |key| (key <= limit).into());
        let erased = count_up_to(0);
        let strongest = keys.iter().copied().max().filter(|&key| key > 0)?;
        let weakest = keys
            .iter()
            .fold(strongest, |least, &key| least.min(if key > 0 { key } else { i16::MAX }));
        let quantile = |share: f32| {
            let rank = erased + (share * (keys.len() as u32 - erased) as f32) as u32;
            first_that(weakest, strongest, |key| count_up_to(key) > rank)
        };
        let strong_key = (quantile(0.75) - PRECISION).max(weakest);
        let weak_key = quantile(WEAK_SHARE_OF_PARITY * (1.0 - self.code_rate));

        // The key that is at the top of the ramp when the link is at its threshold.
        let flat_shortfall = self.shortfall(self.effective_rate);
        let allowed = u32::from(flat_shortfall as u16) * keys.len() as u32;
        let last_top = strongest.saturating_add(flat_shortfall);
        let top = first_that(weakest, last_top, |top| {
            sum(keys, |key| top.wrapping_sub(key).clamp(0, self.ramp)) >= allowed
        });

        let lowest = scale_with_top(strong_key, top - strong_key);
        let highest =
            MOST_ABOVE_THRESHOLD * scale_with_top(weak_key, self.shortfall(self.code_rate));
        Some(Bounds { lowest, highest: highest.clamp(lowest, f32::MAX), strong_key, weak_key })
    }

    /// How far below the top of the ramp a flat channel's threshold is, in keys.
    fn shortfall(&self, rate: f32) -> i16 {
        ((1.0 - rate).clamp(0.0, 1.0) * f32::from(self.ramp)) as i16
    }
}

/// The scale that puts the top of the ramp `keys_above` a tone with this `key`.
fn scale_with_top(key: i16, keys_above: i16) -> f32 {
    let octaves_above = f32::from(keys_above) / f32::from(KEYS_PER_OCTAVE);
    (0.5 * TOP / (weight_of(key) * libm::exp2f(octaves_above))).clamp(f32::MIN_POSITIVE, f32::MAX)
}

/// The sum of a value of 0 to 2047 for each key.
#[inline(always)]
fn sum(keys: &[i16], value: impl Fn(i16) -> i16) -> u32 {
    // In 16-bit lanes, each of which gets at most 32 values.
    let mut lanes = [0u16; 16];
    let (groups, rest) = keys.as_chunks::<16>();
    for group in groups {
        lanes = core::array::from_fn(|lane| lanes[lane].wrapping_add(value(group[lane]) as u16));
    }
    let of_rest: u32 = rest.iter().map(|&key| value(key) as u32).sum();
    of_rest + lanes.iter().map(|&lane| u32::from(lane)).sum::<u32>()
}

/// The first key from `low` to `high` that `is_enough`, or else `high`, by bisection. It may be
/// up to [`PRECISION`] high.
#[inline(always)]
fn first_that(mut low: i16, mut high: i16, is_enough: impl Fn(i16) -> bool) -> i16 {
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
