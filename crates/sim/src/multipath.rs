//! A frequency-selective MIMO channel, and the zero-forcing equaliser after it.
//!
//! Each pair of a stream and a receive antenna has its own taps, which are Rayleigh with an
//! exponential power delay profile and a total mean power of 1. On one tone, y = Hx + n. Zero
//! forcing gives x + R⁻¹w, where H = QR and w = Qᴴn is white. So only R⁻¹ is needed.

use std::f64::consts::TAU;
use std::fmt;

use num_complex::Complex64;
use serde::{Deserialize, Serialize};
use wifi_ldpc::ppdu::{Format, Mode};
use wifi_ldpc::symbols::{Layout, Point};

use crate::noise::{Rng, fill_gaussian};
use crate::{SpecError, invalid};

pub(crate) const NEEDS_A_PACKET: &str =
    "the multipath channel is for simulating packets, with an MCS and a length";

const MAX_ANTENNAS: usize = 16;
const MAX_STREAMS: usize = 8;
const MAX_DELAY_SPREAD_NS: f64 = 1000.0;
/// The taps end after so many delay spreads, 30 dB below the first.
const PROFILE_SPREADS: f64 = 7.0;

/// The settings of the multipath channel.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Multipath {
    /// The RMS delay spread in nanoseconds. With 0, all tones fade together.
    pub delay_spread_ns: f64,
    /// The receiver's antennas: at least one for each stream.
    pub antennas: usize,
}

impl Multipath {
    /// A typical office's.
    pub(crate) const DEFAULT_DELAY_SPREAD_NS: f64 = 50.0;

    /// The delay from one tap to the next, and each tap's RMS amplitude.
    fn profile(&self, bandwidth_hz: f64) -> (f64, Vec<f64>) {
        let spread = self.delay_spread_ns * 1e-9;
        if spread == 0.0 {
            return (0.0, vec![1.0]);
        }
        // Taps must be close enough that the response does not repeat within the band, and that
        // they follow the profile.
        let spacing = (1.0 / bandwidth_hz).min(spread / 2.0);
        let count = (PROFILE_SPREADS * spread / spacing).round() as usize + 1;
        let power = |tap: usize| libm::exp(-(tap as f64) * spacing / spread);
        let total: f64 = (0..count).map(power).sum();
        (spacing, (0..count).map(|tap| (power(tap) / total).sqrt()).collect())
    }
}

impl fmt::Display for Multipath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { delay_spread_ns, antennas } = self;
        let plural = if *antennas == 1 { "" } else { "s" };
        write!(f, "{delay_spread_ns} ns multipath to {antennas} antenna{plural}")
    }
}

/// One packet's channel, as it looks after the equaliser.
#[derive(Clone, Debug)]
pub(crate) struct EqualisedChannel {
    streams: usize,
    antennas: usize,
    tap_amplitudes: Vec<f64>,
    /// For each tone, the phase that one tap's delay adds.
    phase_steps: Vec<Complex64>,
    /// H, by stream, antenna and tone.
    responses: Vec<Complex64>,
    /// R⁻¹, by tone, row and column.
    noise_filters: Vec<Complex64>,
    /// By stream and tone: what the channel and the equaliser multiply the SNR by.
    gains: Vec<f32>,
    normals: Vec<f32>,
}

impl EqualisedChannel {
    /// The channel for packets of `mode`. Its data tones are taken to be evenly spaced.
    pub(crate) fn new(settings: Multipath, mode: &Mode) -> Result<Self, SpecError> {
        let layout = Layout::new(mode)?;
        let (streams, tones, antennas) = (layout.streams(), layout.tones(), settings.antennas);
        if !(streams..=MAX_ANTENNAS).contains(&antennas) {
            return invalid(format!(
                "zero forcing needs an antenna for each stream, so give {streams} to \
                 {MAX_ANTENNAS} antennas, not {antennas}"
            ));
        }
        if !(0.0..=MAX_DELAY_SPREAD_NS).contains(&settings.delay_spread_ns) {
            return invalid(format!("the delay spread must be 0 to {MAX_DELAY_SPREAD_NS} ns"));
        }
        if mode.m_stbc() > 1 {
            return invalid("the multipath channel has no space-time coding, so it takes no STBC");
        }
        let tone_hz =
            if matches!(mode.format(), Format::Ht | Format::Vht) { 312_500.0 } else { 78_125.0 };
        let (tap_spacing, tap_amplitudes) = settings.profile(tones as f64 * tone_hz);
        let phase_step = |tone: usize| {
            let (sine, cosine) = libm::sincos(-TAU * tone as f64 * tone_hz * tap_spacing);
            Complex64::new(cosine, sine)
        };
        Ok(Self {
            streams,
            antennas,
            tap_amplitudes,
            phase_steps: (0..tones).map(phase_step).collect(),
            responses: vec![Complex64::ZERO; streams * antennas * tones],
            noise_filters: vec![Complex64::ZERO; tones * streams * streams],
            gains: vec![0.0; streams * tones],
            normals: Vec::new(),
        })
    }

    /// Each stream's and tone's SNR after the equaliser, over that of one stream at one antenna.
    pub(crate) fn gains(&self) -> &[f32] {
        &self.gains
    }

    /// Draws a new channel.
    pub(crate) fn fade(&mut self, rng: &mut Rng) {
        self.draw_responses(rng);
        let (streams, antennas, tones) = (self.streams, self.antennas, self.phase_steps.len());
        let mut columns = vec![Complex64::ZERO; streams * antennas];
        for (tone, filter) in self.noise_filters.chunks_mut(streams * streams).enumerate() {
            for (path, entry) in columns.iter_mut().enumerate() {
                *entry = self.responses[path * tones + tone];
            }
            invert_triangular_factor(&mut columns, antennas, filter);
            for (stream, row) in filter.chunks(streams).enumerate() {
                let noise_power: f64 = row.iter().map(Complex64::norm_sqr).sum();
                self.gains[stream * tones + tone] = noise_power.recip() as f32;
            }
        }
    }

    fn draw_responses(&mut self, rng: &mut Rng) {
        self.normals.resize(2 * self.tap_amplitudes.len(), 0.0);
        for response in self.responses.chunks_mut(self.phase_steps.len()) {
            fill_gaussian(rng, &mut self.normals);
            response.fill(Complex64::ZERO);
            // Horner's rule, from the last tap to the first.
            let (normals, _) = self.normals.as_chunks();
            for (&normal, amplitude) in normals.iter().zip(&self.tap_amplitudes).rev() {
                let tap = unit_power(normal) * amplitude;
                for (sum, step) in response.iter_mut().zip(&self.phase_steps) {
                    *sum = *sum * step + tap;
                }
            }
        }
    }

    /// Adds to one symbol's `points` what the equaliser leaves of noise of this RMS amplitude.
    pub(crate) fn add_noise(&mut self, rng: &mut Rng, deviation: f64, points: &mut [Point]) {
        let (streams, tones) = (self.streams, self.phase_steps.len());
        self.normals.resize(2 * points.len(), 0.0);
        fill_gaussian(rng, &mut self.normals);
        let white_by_tone = self.normals.as_chunks().0.chunks(streams);
        let filters = self.noise_filters.chunks(streams * streams);
        for (tone, (filter, white)) in filters.zip(white_by_tone).enumerate() {
            for (stream, row) in filter.chunks(streams).enumerate() {
                let terms =
                    row.iter().zip(white).map(|(entry, &normal)| entry * unit_power(normal));
                let noise = terms.sum::<Complex64>() * deviation;
                let [i, q] = &mut points[stream * tones + tone];
                *i += noise.re as f32;
                *q += noise.im as f32;
            }
        }
    }
}

/// The complex number of mean power 1 that two standard normal samples make.
fn unit_power([real, imaginary]: [f32; 2]) -> Complex64 {
    Complex64::new(real.into(), imaginary.into()) * std::f64::consts::FRAC_1_SQRT_2
}

/// Writes R⁻¹ by rows, where H = QR. `columns` holds H, and becomes Q.
///
/// This is Gram-Schmidt. Each step on a column of H is also done on the identity, which so becomes
/// the matrix that takes H to Q.
fn invert_triangular_factor(columns: &mut [Complex64], antennas: usize, inverse: &mut [Complex64]) {
    /// Keeps a singular H finite.
    const SMALLEST_NORM: f64 = 1e-12;
    let streams = columns.len() / antennas;
    for stream in 0..streams {
        let (earlier_columns, rest) = columns.split_at_mut(stream * antennas);
        let column = &mut rest[..antennas];
        let mut combination = [Complex64::ZERO; MAX_STREAMS];
        combination[stream] = Complex64::ONE;
        for (earlier, basis) in earlier_columns.chunks(antennas).enumerate() {
            let overlap: Complex64 = basis.iter().zip(&*column).map(|(q, h)| q.conj() * h).sum();
            for (entry, q) in column.iter_mut().zip(basis) {
                *entry -= overlap * q;
            }
            for row in 0..=earlier {
                combination[row] -= overlap * inverse[row * streams + earlier];
            }
        }
        let norm = column.iter().map(Complex64::norm_sqr).sum::<f64>().sqrt().max(SMALLEST_NORM);
        for entry in column {
            *entry /= norm;
        }
        for row in 0..streams {
            inverse[row * streams + stream] = combination[row] / norm;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::seeded;

    fn channel(streams: u8, antennas: usize, delay_spread_ns: f64) -> EqualisedChannel {
        let mode = Mode::vht(0, 20).unwrap().with_streams(streams).unwrap();
        EqualisedChannel::new(Multipath { delay_spread_ns, antennas }, &mode).unwrap()
    }

    fn assert_near(actual: f64, expected: f64, tolerance: f64) {
        assert!((actual - expected).abs() < tolerance, "{actual} for {expected}");
    }

    #[test]
    fn two_streams_have_the_gains_of_the_inverse_matrix() {
        let mut channel = channel(2, 2, 50.0);
        channel.fade(&mut seeded(&[1]));
        for tone in 0..52 {
            let [a, c, b, d] = [0, 1, 2, 3].map(|path| channel.responses[path * 52 + tone]);
            let determinant = (a * d - b * c).norm_sqr();
            let expected =
                [(d, b), (c, a)].map(|(x, y)| determinant / (x.norm_sqr() + y.norm_sqr()));
            for (stream, expected) in expected.into_iter().enumerate() {
                assert_near(f64::from(channel.gains[stream * 52 + tone]) / expected, 1.0, 1e-5);
            }
        }
    }

    /// After zero forcing, the gain is a sum of antennas - streams + 1 exponentials of mean 1.
    #[test]
    fn the_gains_have_their_textbook_mean_and_tell_the_noise() {
        const PACKETS: usize = 2000;
        for (streams, antennas) in [(1, 1), (2, 2), (3, 5), (4, 4)] {
            let (mut channel, mut rng) = (channel(streams, antennas, 100.0), seeded(&[2]));
            let count = (PACKETS * channel.gains.len()) as f64;
            let (mut mean_gain, mut mean_weighted_noise) = (0.0, 0.0);
            for _ in 0..PACKETS {
                channel.fade(&mut rng);
                let mut noise = vec![[0.0; 2]; channel.gains.len()];
                channel.add_noise(&mut rng, 0.5, &mut noise);
                for (gain, [i, q]) in channel.gains().iter().zip(noise) {
                    mean_gain += f64::from(*gain) / count;
                    mean_weighted_noise += f64::from(gain * (i * i + q * q)) / count;
                }
            }
            assert_near(mean_gain / (antennas + 1 - usize::from(streams)) as f64, 1.0, 0.04);
            assert_near(mean_weighted_noise, 0.25, 0.005);
        }
    }

    /// An exponential profile's correlation has the magnitude 1 / |1 + 2πj Δf τ|.
    #[test]
    fn tones_are_correlated_as_the_delay_spread_says() {
        const PACKETS: usize = 20_000;
        for spread_ns in [0.0, 15.0, 50.0, 200.0] {
            let (mut channel, mut rng) = (channel(1, 1, spread_ns), seeded(&[3]));
            let mut correlation = Complex64::ZERO;
            for _ in 0..PACKETS {
                channel.draw_responses(&mut rng);
                correlation +=
                    channel.responses[20] * channel.responses[28].conj() / PACKETS as f64;
            }
            let angle = TAU * 8.0 * 312_500.0 * spread_ns * 1e-9;
            assert_near(correlation.norm_sqr().sqrt(), (1.0 + angle * angle).sqrt().recip(), 0.03);
        }
    }
}
