//! Works out a packet's true scale as its symbols come: the signal-to-noise ratio that a weight of
//! 1 stands for, and the gain of the points.
//!
//! On a good link, the points' distance to the nearest levels gives the noise. Near the threshold
//! that measure saturates, and then the link is taken to be at its threshold, which the weights
//! alone give. So the scale is the measured one, kept within the [bounds](super::bounds).

use core::ops::RangeInclusive;

use wifi_ldpc_decoder::stream::Engine;
use wifi_ldpc_tables::MAX_N;

use crate::ppdu::Plan;
use crate::ppdu::report::LinkEstimate;
use crate::symbols::bounds::{Bounds, Threshold};
use crate::symbols::noise::Noise;
use crate::symbols::sample::{Sample, Sums};
use crate::symbols::symbol::{KEYS_PER_OCTAVE, Symbol, weight_of};
use crate::symbols::{Layout, gain};

/// The noise is measured on this many points, or on this many symbols if they are small.
const ENOUGH_POINTS: usize = 960;
const ENOUGH_SYMBOLS: usize = 6;

/// Weights whose mean is within this many keys, 0.3 dB, of an earlier symbol's tell nothing new.
const KEY_TOLERANCE: i16 = 13;

/// A symbol counts as at most this many keys, 10 dB, below the strongest. If it is weaker still and
/// the link works, the strongest one's noise can be measured.
const DEEPEST_FADE: f32 = 425.0;

/// In fading, the codewords with the worst fades are the ones that fail, and a larger scale
/// suits them. On a flat channel the upper bound takes this margin away again. At 1.1, long packets
/// of 16-QAM gain 0.03 dB, but short packets and those with erased tones lose more.
const FADING_MARGIN: f32 = 1.25;

/// The scale changes only by more than this factor, since each change costs a pass over some LLRs.
const SMALLEST_CHANGE: f32 = 1.1;

/// With a mean squared error below this, a wrong gain does no harm, and none is looked for.
const HARMLESS_ERROR: f32 = 0.01;

/// Another gain is taken if it lowers the mean squared error by this much, times that error and
/// over the number of axes. By chance that figure is about 1.
const SIGNIFICANT_FIT: f32 = 20.0;

/// Noise on the weak tones seldom goes further than this many deviations, or this many levels.
const REACH_IN_DEVIATIONS: f32 = 2.5;
const SMALLEST_REACH: f32 = 0.5;

/// What is known of the link that a packet came over.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    threshold: Threshold,
    margin: f32,
    /// The widest bounds that any symbol gave, and the mean keys of those symbols.
    bounds: Option<Bounds>,
    mean_keys: RangeInclusive<i16>,
    /// The mean key over about the last codeword, and the symbols that have gone into it so far.
    recent_key: f32,
    symbols: f32,
    /// The noise on the strongest tones can be measured soonest. That on the weak ones is right
    /// even if the transmitter's own error keeps the strong ones from being as good as they weigh.
    strong: Noise,
    weak: Noise,
    sampled_points: usize,
    /// The mean weight of the symbol with which the measurement of `strong` began.
    mean_weight: f32,
    /// The amplitude of the points, over what it should be.
    pub(crate) gain: f32,
    /// The signal-to-noise ratio that LLRs are to be given for a weight of 1.
    pub(crate) snr: f32,
    /// How many levels beyond the outermost one noise can carry a point.
    pub(crate) reach: f32,
}

impl Link {
    pub(crate) fn new(plan: &Plan, layout: &Layout) -> Self {
        Self {
            threshold: Threshold::new(plan, layout),
            // DCM's copies even the fades out.
            margin: if layout.has_dcm { 1.0 } else { FADING_MARGIN },
            bounds: None,
            mean_keys: RangeInclusive::new(i16::MAX, i16::MIN),
            recent_key: 0.0,
            symbols: 0.0,
            strong: Noise::default(),
            weak: Noise::default(),
            sampled_points: 0,
            mean_weight: 1.0,
            gain: 1.0,
            snr: 1.0,
            reach: f32::INFINITY,
        }
    }

    /// Learns from the packet's next symbol. After the first few, that costs little unless the
    /// weights change.
    #[inline]
    pub(crate) fn observe(&mut self, engine: Engine, symbol: &Symbol<'_>) {
        let are_weights_new = !self.mean_keys.contains(&symbol.mean_key);
        if are_weights_new || self.sampled_points < ENOUGH_POINTS {
            self.measure(engine, symbol, are_weights_new);
        } else if f32::from(symbol.mean_key) == self.recent_key {
            return;
        }
        if let Some(bounds) = self.bounds {
            self.follow_weights(symbol);
            self.choose_scale(&bounds);
        }
    }

    fn measure(&mut self, engine: Engine, symbol: &Symbol<'_>, are_weights_new: bool) {
        let mut sample = Sample::EMPTY;
        sample.take(engine, symbol, self.gain);
        if are_weights_new {
            self.widen_bounds(engine, symbol, &sample);
        }
        let Some(bounds) = self.bounds else { return };
        let mut sums = sample.sums(engine, bounds.strong_key..=i16::MAX);
        let may_be_off =
            symbol.layout.has_only_signs() || are_weights_new && self.strong.variance().is_none();
        if may_be_off
            && let Some(at_new_gain) =
                self.find_gain(engine, symbol, bounds.strong_key, &mut sample, sums)
        {
            sums = at_new_gain;
        }

        if self.strong.axes() == 0 {
            self.mean_weight = engine.run(
                #[inline(always)]
                || symbol.mean_weight(),
            );
        }
        let axes = symbol.layout.axes();
        self.strong.add(sums, axes);
        if bounds.weak_key < bounds.strong_key && self.strong.variance().is_some() {
            self.weak.add(sample.sums(engine, 1..=bounds.weak_key), axes);
        }
        self.sampled_points += sample.keys().len().max(ENOUGH_POINTS / ENOUGH_SYMBOLS);
    }

    /// Moves `recent_key` towards the symbol's.
    fn follow_weights(&mut self, symbol: &Symbol<'_>) {
        self.symbols += 1.0;
        let share_of_codeword = (symbol.layout.bits_per_symbol() as f32 / MAX_N as f32).min(1.0);
        let floor = self.strongest_key() - DEEPEST_FADE;
        let key = f32::from(symbol.mean_key).max(floor);
        let moved =
            self.recent_key + (key - self.recent_key) * share_of_codeword.max(1.0 / self.symbols);
        self.recent_key = moved.max(floor);
    }

    /// The mean key of the strongest symbol, which gave the lower bound.
    fn strongest_key(&self) -> f32 {
        f32::from(*self.mean_keys.end()) - f32::from(KEY_TOLERANCE)
    }

    fn choose_scale(&mut self, bounds: &Bounds) {
        // Without a measurement, it is the latest codeword that is taken to be at its threshold.
        let likely_snr = self.measured_snr().map_or_else(
            || {
                let octaves_weaker =
                    (self.strongest_key() - self.recent_key) / f32::from(KEYS_PER_OCTAVE);
                bounds.lowest * libm::exp2f(octaves_weaker)
            },
            |measured| measured.max(bounds.lowest),
        );
        let weak_deviation = libm::sqrtf(0.5 / (likely_snr * weight_of(bounds.weak_key)));
        self.reach = (REACH_IN_DEVIATIONS * weak_deviation).max(SMALLEST_REACH);
        let snr = (self.margin * likely_snr).min(bounds.highest);
        let is_first = self.symbols == 1.0;
        if is_first || snr > self.snr * SMALLEST_CHANGE || snr * SMALLEST_CHANGE < self.snr {
            self.snr = snr;
        }
    }

    /// Takes in a symbol whose weights are unlike any before.
    fn widen_bounds(&mut self, engine: Engine, symbol: &Symbol<'_>, sample: &Sample) {
        let found = engine.run(
            #[inline(always)]
            || self.threshold.bounds(symbol.layout, sample.keys()),
        );
        let Some(new) = found else { return };
        let lowest = symbol.mean_key.saturating_sub(KEY_TOLERANCE).min(*self.mean_keys.start());
        let highest = symbol.mean_key.saturating_add(KEY_TOLERANCE).max(*self.mean_keys.end());
        self.mean_keys = lowest..=highest;
        let bounds = self.bounds.get_or_insert(new);
        bounds.lowest = bounds.lowest.min(new.lowest);
        bounds.highest = bounds.highest.max(new.highest);
        // Where the tones have become 3 dB stronger or weaker, their measurement starts afresh.
        if new.strong_key - bounds.strong_key > KEYS_PER_OCTAVE {
            bounds.strong_key = new.strong_key;
            self.strong = Noise::default();
            self.sampled_points = 0;
        }
        if bounds.weak_key - new.weak_key > KEYS_PER_OCTAVE {
            bounds.weak_key = new.weak_key;
            self.weak = Noise::default();
            self.sampled_points = 0;
        }
    }

    /// Changes the gain if the strong points, whose `sums` these are, show another. It then gives
    /// their sums at that gain. Either way `sample` is left at the gain in force.
    fn find_gain(
        &mut self,
        engine: Engine,
        symbol: &Symbol<'_>,
        strong_key: i16,
        sample: &mut Sample,
        sums: Sums,
    ) -> Option<Sums> {
        let constellation = symbol.layout.constellations()[0];
        let has_only_signs = symbol.layout.has_only_signs();
        let before = Noise::of(sums, 2);
        let gain = if has_only_signs {
            let is_unusual = engine.run(
                #[inline(always)]
                || gain::has_unusual_level(sample, strong_key),
            );
            is_unusual
                .then(|| gain::of_signs(symbol, strong_key))?
                .filter(|&gain| gain != self.gain)?
        } else if before.error() > HARMLESS_ERROR {
            self.gain
                * engine.run(
                    #[inline(always)]
                    || gain::best_fit(sample, strong_key, constellation),
                )?
        } else {
            return None;
        };

        sample.take(engine, symbol, gain);
        let sums = sample.sums(engine, strong_key..=i16::MAX);
        let after = Noise::of(sums, 2);
        let improvement = (before.error() - after.error()) * after.axes() as f32;
        let fits_better =
            after.variance().is_some() && improvement > SIGNIFICANT_FIT * before.error();
        if !has_only_signs && !fits_better {
            sample.take(engine, symbol, self.gain);
            return None;
        }
        // What was measured at another gain is of no use.
        self.gain = gain;
        self.strong = Noise::default();
        self.weak = Noise::default();
        self.sampled_points = 0;
        Some(sums)
    }

    fn measured_snr(&self) -> Option<f32> {
        [self.strong.snr(), self.weak.snr()].into_iter().flatten().reduce(f32::max)
    }

    /// What the packet's report says of the link.
    pub(crate) fn estimate(&self) -> LinkEstimate {
        let snr = self.strong.snr();
        let in_hundredths_of_db = |snr: f32| (301.03 * libm::log2f(snr * self.mean_weight)) as i16;
        LinkEstimate {
            snr_in_hundredths_of_db: snr.map(in_hundredths_of_db),
            gain_bits: self.gain.to_bits(),
        }
    }
}
