//! From coded bits to noisy LLRs.

use std::{fmt, str::FromStr};

use crate::multipath::NEEDS_A_PACKET;
use crate::noise::{fill_exponential, fill_gaussian};
use crate::{Modulation, Rng, SpecError, invalid};

/// What disturbs the signal.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ChannelKind {
    /// White Gaussian noise.
    #[default]
    Awgn,
    /// That, after a Rayleigh fade that is new for each symbol and known to the receiver.
    Rayleigh,
    /// The binary symmetric channel that BPSK and hard decisions make of AWGN.
    Bsc,
    /// Frequency-selective fading and zero forcing. It carries a packet's points, so it is no
    /// [`Channel`], and has [settings](crate::Multipath) of its own.
    Multipath,
}

wifi_ldpc_spec::serde_as_text!(ChannelKind);

impl fmt::Display for ChannelKind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(["awgn", "rayleigh", "bsc", "multipath"][*self as usize])
    }
}

impl FromStr for ChannelKind {
    type Err = SpecError;

    fn from_str(text: &str) -> Result<Self, SpecError> {
        let found = [Self::Awgn, Self::Rayleigh, Self::Bsc, Self::Multipath]
            .into_iter()
            .find(|kind| kind.to_string().eq_ignore_ascii_case(text));
        found.map_or_else(
            || {
                invalid(
                    "the channels are awgn, rayleigh and bsc, and multipath for simulated packets",
                )
            },
            Ok,
        )
    }
}

/// A modulator, a channel and a demapper at one signal-to-noise ratio.
#[derive(Clone, Debug)]
pub struct Channel {
    modulation: Modulation,
    kind: ChannelKind,
    /// The level of each group of an axis's bits, whose first bit is the lowest of the index.
    levels: Vec<f32>,
    /// The noise variance on an axis.
    variance: f64,
    received: Vec<f32>,
    precisions: Vec<f32>,
    demapped: Vec<f32>,
}

/// How often noise of this variance turns a BPSK symbol's sign.
fn sign_error_rate(variance: f64) -> f64 {
    libm::erfc((0.5 / variance).sqrt()) / 2.0
}

/// Eb/N0 as a ratio, for coded bits of which the share `rate` is information.
pub(crate) fn linear_ebn0(ebn0_db: f64, rate: f64) -> Result<f64, SpecError> {
    if !(-100.0..=100.0).contains(&ebn0_db) || rate.is_nan() || rate <= 0.0 {
        return invalid(format!(
            "Eb/N0 must be from -100 to 100 dB, not {ebn0_db}, and the code must carry information"
        ));
    }
    Ok(libm::pow(10.0, ebn0_db / 10.0))
}

impl Channel {
    /// The channel at an Eb/N0, for coded bits of which the share `rate` is information.
    pub fn new(
        modulation: Modulation,
        kind: ChannelKind,
        ebn0_db: f64,
        rate: f64,
    ) -> Result<Self, SpecError> {
        let ebn0 = linear_ebn0(ebn0_db, rate)?;
        if kind == ChannelKind::Multipath {
            return invalid(NEEDS_A_PACKET);
        }
        if kind == ChannelKind::Bsc && modulation != Modulation::BPSK {
            return invalid("the binary symmetric channel has no modulation to choose");
        }
        let constellation = modulation.constellation();
        let axis_bits = constellation.axis_bits();
        let energy_per_bit = f64::from(constellation.axis_energy()) / (rate * axis_bits as f64);
        let variance = energy_per_bit / (2.0 * ebn0);
        Ok(Self {
            modulation,
            kind,
            levels: (0..1 << axis_bits).map(|bits| constellation.level(bits)).collect(),
            variance,
            received: Vec::new(),
            precisions: Vec::new(),
            demapped: Vec::new(),
        })
    }

    /// The Eb/N0 at which the binary symmetric channel has this crossover probability.
    pub fn ebn0_of_crossover(crossover: f64, rate: f64) -> Result<f64, SpecError> {
        if !(1e-300..0.4999).contains(&crossover) {
            return invalid(format!(
                "a crossover probability is above 0 and below 0.5, not {crossover}"
            ));
        }
        let (mut low, mut high) = (-100f64, 100.0);
        for _ in 0..60 {
            let middle = low.midpoint(high);
            let too_noisy =
                sign_error_rate(0.5 / (rate * libm::pow(10.0, middle / 10.0))) > crossover;
            *(if too_noisy { &mut low } else { &mut high }) = middle;
        }
        Ok(low)
    }

    /// The crossover probability, if it is the binary symmetric channel.
    pub fn crossover(&self) -> Option<f64> {
        (self.kind == ChannelKind::Bsc).then(|| sign_error_rate(self.variance))
    }

    /// Sends one bit of `packed`, LSB first, for each of `llrs`. Zeros fill the last symbol.
    pub fn transmit(&mut self, packed: &[u8], rng: &mut Rng, llrs: &mut [f32]) {
        let (precision, deviation) = ((0.5 / self.variance) as f32, self.variance.sqrt() as f32);
        if self.modulation == Modulation::BPSK && self.kind != ChannelKind::Rayleigh {
            fill_gaussian(rng, llrs);
            add_bpsk(packed, llrs, 4.0 * precision, 4.0 * precision * deviation);
            if let Some(crossover) = self.crossover() {
                let magnitude = libm::log((1.0 - crossover) / crossover.max(1e-300)) as f32;
                llrs.iter_mut().for_each(|llr| *llr = magnitude.copysign(*llr));
            }
            return;
        }
        let constellation = self.modulation.constellation();
        let bits = constellation.axis_bits();
        let axes = constellation.axes();
        let count = llrs.len().div_ceil(bits);
        self.received.resize(count, 0.0);
        self.precisions.resize(count, precision);
        self.demapped.resize(count * bits, 0.0);
        if self.kind == ChannelKind::Rayleigh {
            let gains = &mut self.received[..count.div_ceil(axes)];
            fill_exponential(rng, gains);
            self.precisions
                .chunks_mut(axes)
                .zip(gains)
                .for_each(|(symbol, gain)| symbol.fill(precision * gain.max(1e-9)));
        }
        fill_gaussian(rng, &mut self.received);
        let byte = |index: usize| usize::from(packed.get(index).copied().unwrap_or(0));
        for ((level, precision), at) in
            self.received.iter_mut().zip(&self.precisions).zip((0..).step_by(bits))
        {
            let group = (byte(at / 8) | byte(at / 8 + 1) << 8) >> (at % 8) & ((1 << bits) - 1);
            *level = self.levels[group] + *level * (0.5 / precision).sqrt();
        }
        constellation.demap(&self.received, &self.precisions, &mut self.demapped);
        llrs.copy_from_slice(&self.demapped[..llrs.len()]);
    }
}

/// Turns standard noise into BPSK's LLRs, four bits at a time.
fn add_bpsk(packed: &[u8], llrs: &mut [f32], mean: f32, deviation: f32) {
    let means: [[f32; 4]; 16] = std::array::from_fn(|bits| {
        std::array::from_fn(|bit| if bits >> bit & 1 == 1 { -mean } else { mean })
    });
    let nibble = |index: usize| {
        &means[usize::from(packed.get(index / 2).map_or(0, |byte| byte >> (index % 2 * 4) & 15))]
    };
    let (groups, rest) = llrs.as_chunks_mut::<4>();
    rest.iter_mut()
        .zip(nibble(groups.len()))
        .for_each(|(llr, mean)| *llr = *llr * deviation + mean);
    for (index, group) in groups.iter_mut().enumerate() {
        let means = nibble(index);
        *group = std::array::from_fn(|bit| group[bit] * deviation + means[bit]);
    }
}
