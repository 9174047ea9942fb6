//! Undoes what has changed since the channel was measured, as the pilots show it.
//!
//! What is left of the frequency offset, and phase noise, turn all subcarriers of a symbol alike.
//! An offset of the sample clock delays each symbol a little more, which turns each subcarrier in
//! proportion to its frequency.

use std::f32::consts::TAU;

use rustfft::num_complex::Complex32;
use wifi_ldpc::tones::Tones;

use crate::channel::{HE_FFT_NS, HE_LTF_START_NS};
use crate::ofdm::{Bins, bin_of};
use crate::sequences;

/// The standard allows each end 20 to 25 parts in a million.
const LARGEST_CLOCK_OFFSET: f32 = 100e-6;

/// Each round of the search for the clock's offset tries so many steps either way.
const STEPS: i16 = 100;

/// A data symbol.
pub(crate) struct Symbol {
    pub(crate) start_ns: u64,
    pub(crate) bins: Bins,
}

/// One symbol's pilots. The phase of each is how far it has turned since HE-LTF.
struct Pilots {
    start_ns: u64,
    turns: Vec<(i16, Complex32)>,
}

impl Pilots {
    /// The phase by which a clock offset has turned each subcarrier against the one below it.
    fn slope(&self, clock_offset: f32) -> f32 {
        let delay_ns = clock_offset * (self.start_ns - HE_LTF_START_NS) as f32;
        TAU * delay_ns / HE_FFT_NS as f32
    }

    /// Their sum without that slope. It is largest for the true offset, and has the common phase.
    fn sum(&self, clock_offset: f32) -> Complex32 {
        let slope = self.slope(clock_offset);
        let level =
            |&(pilot, turn): &(i16, Complex32)| turn * Complex32::cis(-slope * f32::from(pilot));
        self.turns.iter().map(level).sum()
    }
}

/// Turns every bin of every symbol back to the phase that it had in HE-LTF.
pub(crate) fn correct(symbols: &mut [Symbol], gains: &Bins, tones: &Tones) {
    let measure = |(index, symbol): (usize, &Symbol)| {
        let turns = tones
            .pilots()
            .zip(sequences::he_pilots(index))
            .map(|(pilot, sign)| (pilot, symbol.bins.at(pilot) * sign * gains.at(pilot).conj()));
        Pilots { start_ns: symbol.start_ns, turns: turns.collect() }
    };
    let measured: Vec<Pilots> = symbols.iter().enumerate().map(measure).collect();
    let clock_offset = clock_offset(&measured);
    for (symbol, pilots) in symbols.iter_mut().zip(&measured) {
        let (common, slope) = (pilots.sum(clock_offset).arg(), pilots.slope(clock_offset));
        for subcarrier in tones.data() {
            let phase = common + slope * f32::from(subcarrier);
            symbol.bins.0[bin_of(subcarrier, tones.fft_size())] *= Complex32::cis(-phase);
        }
    }
}

/// The one offset that best explains the whole packet. A single symbol's slope would be too noisy.
fn clock_offset(measured: &[Pilots]) -> f32 {
    let fit =
        |offset| measured.iter().map(|pilots| f64::from(pilots.sum(offset).norm())).sum::<f64>();
    let best_near = |centre: f32, step: f32| {
        let offsets = (-STEPS..=STEPS).map(|steps| centre + step * f32::from(steps));
        let fits = offsets.map(|offset| (offset, fit(offset)));
        fits.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(centre, |best| best.0)
    };
    let coarse_step = LARGEST_CLOCK_OFFSET / f32::from(STEPS);
    best_near(best_near(0.0, coarse_step), coarse_step / f32::from(STEPS))
}
