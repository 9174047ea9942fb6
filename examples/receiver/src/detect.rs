//! Finds packets by their legacy training fields.
//!
//! L-STF is ten periods of 0.8 µs. That shows roughly where a packet is, and how far its carrier is
//! off. L-LTF, a known symbol of 3.2 µs that is sent twice, then gives both exactly.

use std::f64::consts::TAU;

use rustfft::num_complex::Complex32;

use crate::ofdm::{Burst, Capture, bin_of};
use crate::sequences;

const STF_PERIOD_NS: u64 = 800;
pub(crate) const LEGACY_FFT_NS: u64 = 3200;

/// Where the first whole symbol of L-LTF starts, after L-STF and a double guard interval.
pub(crate) const LTF_START_NS: u64 = 9600;

/// So many periods are compared, each with the next.
const PERIODS: usize = 7;

/// L-STF reaches this similarity at an SNR of about -4 dB.
const LEAST_SIMILARITY: f32 = 0.3;

/// L-LTF must match so many times better than noise does on average.
const LEAST_MATCH: f32 = 14.0;

/// L-STF tells a packet's start to within this, either way.
const UNCERTAINTY_NS: u64 = 4000;

/// Every packet of the capture, in order.
pub(crate) fn bursts(capture: &Capture) -> Vec<Burst<'_>> {
    let period = capture.samples_in(STF_PERIOD_NS);
    let similarities = similarities(&capture.samples, period);
    let long_training = long_training_symbol(capture);
    let mut bursts = Vec::new();
    for (index, similarity) in similarities.iter().enumerate() {
        let nearby = &similarities[index.saturating_sub(PERIODS)..];
        let mut nearby = nearby.iter().take(2 * PERIODS + 1);
        let strength = similarity.norm();
        if strength > LEAST_SIMILARITY && nearby.all(|other| other.norm() <= strength) {
            let offset_hz = offset_hz(*similarity, STF_PERIOD_NS);
            let rough = Burst { capture, start: (index * period) as isize, offset_hz };
            bursts.extend(synchronise(rough, &long_training));
        }
    }
    // Two peaks of one L-STF lead to the same L-LTF.
    bursts.dedup_by(|later, earlier| later.start.abs_diff(earlier.start) < period);
    bursts
}

fn correlate(later: &[Complex32], earlier: &[Complex32]) -> Complex32 {
    later.iter().zip(earlier).map(|(later, earlier)| later * earlier.conj()).sum()
}

/// The frequency offset that turns the phase as far as `correlation` shows in `lag_ns`.
fn offset_hz(correlation: Complex32, lag_ns: u64) -> f64 {
    f64::from(correlation.arg()) / (TAU * lag_ns as f64 * 1e-9)
}

/// How nearly the signal repeats, from each period on. The magnitude is 1 in a clean L-STF.
fn similarities(samples: &[Complex32], period: usize) -> Vec<Complex32> {
    // A DC offset would repeat too, so each period's mean is left out of the sums.
    let covariance = |later: &[Complex32], earlier: &[Complex32]| {
        let sums = later.iter().sum::<Complex32>() * earlier.iter().sum::<Complex32>().conj();
        correlate(later, earlier) - sums / period as f32
    };
    let pairs = samples.windows(2 * period).step_by(period).map(|pair| pair.split_at(period));
    let products_and_energies: Vec<(Complex32, f32)> = pairs
        .map(|(first, second)| {
            let energy = (covariance(first, first).re + covariance(second, second).re) / 2.0;
            (covariance(second, first), energy)
        })
        .collect();
    let similarity = |window: &[(Complex32, f32)]| {
        let product: Complex32 = window.iter().map(|pair| pair.0).sum();
        let energy: f32 = window.iter().map(|pair| pair.1).sum();
        if energy > 0.0 { product / energy } else { Complex32::ZERO }
    };
    products_and_energies.windows(PERIODS).map(similarity).collect()
}

/// The samples of one L-LTF symbol.
fn long_training_symbol(capture: &Capture) -> Vec<Complex32> {
    let size = capture.samples_in(LEGACY_FFT_NS);
    let mut symbol = vec![Complex32::ZERO; size];
    for (subchannel, centre) in capture.subchannel_centres().enumerate() {
        let rotation = sequences::legacy_rotation(capture.bandwidth_mhz, subchannel);
        for (subcarrier, sign) in sequences::legacy_ltf() {
            symbol[bin_of(centre + subcarrier, size)] = rotation * sign;
        }
    }
    capture.planner.borrow_mut().plan_fft_inverse(size).process(&mut symbol);
    symbol
}

/// Corrects a burst's start and frequency offset, or finds that it has no L-LTF and is no packet.
fn synchronise<'a>(mut burst: Burst<'a>, known: &[Complex32]) -> Option<Burst<'a>> {
    let size = known.len();
    let nearby = burst.samples(LTF_START_NS - UNCERTAINTY_NS, 2 * (UNCERTAINTY_NS + LEGACY_FFT_NS));
    let matches: Vec<Complex32> = nearby.windows(size).map(|part| correlate(part, known)).collect();
    let both_symbols =
        matches.iter().zip(&matches[size..]).map(|(one, two)| (one + two).norm_sqr());
    let (best, power) = both_symbols.enumerate().max_by(|a, b| a.1.total_cmp(&b.1))?;

    let found = &nearby[best..best + 2 * size];
    let power_of_noise = correlate(found, found).re / size as f32 * correlate(known, known).re;
    let is_packet = power > LEAST_MATCH * power_of_noise;
    burst.start += best as isize - burst.capture.samples_in(UNCERTAINTY_NS) as isize;

    // Both training fields repeat after 3.2 µs, which measures the offset four times as finely.
    // The first period of each is left out, since echoes and a settling gain spoil it.
    let fields = [800, 8800].map(|from_ns| burst.samples(from_ns, 7000));
    let turn = fields.iter().map(|field| correlate(&field[size..], field)).sum();
    burst.offset_hz += offset_hz(turn, LEGACY_FFT_NS);
    is_packet.then_some(burst)
}
