//! Estimates the channel's gain on each subcarrier.
//!
//! A training symbol is as noisy as a data symbol, and a short one measures only every second or
//! fourth subcarrier. A parabola through the nearest measurements both averages and interpolates.

use rustfft::num_complex::Complex32;
use wifi_ldpc::signal::Preamble;

use crate::ofdm::{Bins, Burst, bin_of};
use crate::sequences;

/// An HE symbol, without its guard interval.
pub(crate) const HE_FFT_NS: u64 = 12_800;

/// HE-LTF follows the legacy fields, RL-SIG, HE-SIG-A and HE-STF.
pub(crate) const HE_LTF_START_NS: u64 = 36_000;

/// How many measurements a parabola may be fitted to.
const WINDOWS: [usize; 5] = [5, 9, 17, 33, 65];

/// A parabola passes through three points exactly, so this window does not smooth.
const EXACT_WINDOW: usize = 3;

#[derive(Clone, Copy)]
pub(crate) struct Measurement {
    pub(crate) subcarrier: i16,
    pub(crate) gain: Complex32,
}

/// The gain in each bin of a data symbol's FFT, from HE-LTF.
pub(crate) fn estimate(burst: &Burst<'_>, preamble: &Preamble) -> Bins {
    let params = preamble.params();
    let spacing = 4 / i16::from(params.ltf_size);
    let duration_ns = HE_FFT_NS / spacing as u64;
    let ltf = burst.symbol(HE_LTF_START_NS, params.guard_interval_ns.into(), duration_ns);
    // Fewer subcarriers share the same power, so each is stronger than one of a data symbol.
    let boost = f32::from(spacing).sqrt();
    let measured: Vec<Measurement> = sequences::he_ltf(preamble.bandwidth_mhz(), params.ltf_size)
        .map(|(bin, sign)| Measurement {
            subcarrier: bin * spacing,
            gain: ltf.at(bin) * sign / boost,
        })
        .collect();

    // A beamformer may change its steering from one subcarrier to the next.
    let window = if params.beamformed { EXACT_WINDOW } else { best_window(&measured) };
    let size = burst.capture.samples_in(HE_FFT_NS);
    let mut gains = vec![Complex32::ZERO; size];
    for subcarrier in -(size as i16) / 2..size as i16 / 2 {
        gains[bin_of(subcarrier, size)] = smooth(&measured, window, subcarrier);
    }
    Bins(gains)
}

/// The window that best predicts each measurement from its neighbours. A wide one wins in noise, and
/// a narrow one where long echoes make the gain change quickly.
pub(crate) fn best_window(measured: &[Measurement]) -> usize {
    let error = |window| -> f32 {
        let error_of = |left_out: &Measurement| {
            let others = nearest(measured, window, left_out.subcarrier).iter();
            let others = others.filter(|other| other.subcarrier != left_out.subcarrier);
            (parabola_at(left_out.subcarrier, others) - left_out.gain).norm_sqr()
        };
        measured.iter().map(error_of).sum()
    };
    let errors = WINDOWS.map(|window| (window, error(window)));
    errors.into_iter().min_by(|a, b| a.1.total_cmp(&b.1)).map_or(WINDOWS[0], |best| best.0)
}

/// The gain of one subcarrier. `measured` is in the order of its subcarriers.
pub(crate) fn smooth(measured: &[Measurement], window: usize, subcarrier: i16) -> Complex32 {
    parabola_at(subcarrier, nearest(measured, window, subcarrier).iter())
}

fn nearest(measured: &[Measurement], count: usize, subcarrier: i16) -> &[Measurement] {
    let count = count.min(measured.len());
    let below = measured.partition_point(|measurement| measurement.subcarrier < subcarrier);
    let first = below.saturating_sub(count / 2).min(measured.len() - count);
    &measured[first..first + count]
}

/// The value at `subcarrier` of the least-squares parabola through some measurements.
fn parabola_at<'a>(
    subcarrier: i16,
    measured: impl Iterator<Item = &'a Measurement> + Clone,
) -> Complex32 {
    let distance = |measurement: &Measurement| f64::from(measurement.subcarrier - subcarrier);
    let moment = |power| measured.clone().map(|point| distance(point).powi(power)).sum::<f64>();
    let [m0, m1, m2, m3, m4] = [0, 1, 2, 3, 4].map(moment);
    // Cramer's rule, for the constant term of the normal equations.
    let [c0, c1, c2] = [m2 * m4 - m3 * m3, m2 * m3 - m1 * m4, m1 * m3 - m2 * m2];
    let determinant = m0 * c0 + m1 * c1 + m2 * c2;
    let share = |x: f64| ((c0 + c1 * x + c2 * x * x) / determinant) as f32;
    measured.clone().map(|point| point.gain * share(distance(point))).sum()
}
