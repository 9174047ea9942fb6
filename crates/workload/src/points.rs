//! Packets to and from their points: HE, at the highest MCS of a rate.

use wifi_ldpc::ppdu::{Format, Mode, ModeParams, Plan, Width};
use wifi_ldpc::symbols::{self, Layout, Point, Points, Receiver};
use wifi_ldpc::{Config, Decoder, Rate};
use wifi_ldpc_sim::{fill_gaussian, seeded};

use crate::packet::{OCTETS, SCRAMBLER_SEED, random_psdu};
use crate::{Error, thresholds};

/// The integer that stands for an amplitude of 1 in `ci16`.
const POINT_SCALE: f32 = 4096.0;

/// The packets that are timed together where they are short.
const SHORT_PACKETS: usize = 32;

/// One way in which packets differ from the usual: one long one of `cf32`, on one stream at 80 MHz,
/// with the same weights for every symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    /// Two spatial streams.
    TwoStreams,
    /// 160 MHz.
    Mhz160,
    /// Points as integers.
    Ci16,
    /// New weights for every symbol, each within 1 dB of the truth.
    NewWeights,
    /// Packets of 100 octets.
    Octets100,
    /// Packets of 1,500 octets.
    Octets1500,
}

impl Variant {
    /// Each, with its name.
    pub const ALL: [(Self, &str); 6] = [
        (Self::TwoStreams, "two_streams"),
        (Self::Mhz160, "160_mhz"),
        (Self::Ci16, "ci16"),
        (Self::NewWeights, "new_weights"),
        (Self::Octets100, "100_octets"),
        (Self::Octets1500, "1500_octets"),
    ];
}

/// The highest MCS of a rate, and noise for it.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) mode: Mode,
    /// One for each stream and tone. They are all alike, as the noise is, but the receiver cannot
    /// know that.
    pub(crate) weights: Vec<f32>,
    /// The noise's standard deviation on each axis.
    deviation: f32,
}

impl Link {
    pub(crate) fn new(rate: Rate, margin_db: f64, variant: Option<Variant>) -> Result<Self, Error> {
        let (mcs, threshold_db) = thresholds::highest_mcs(rate);
        let mhz = if variant == Some(Variant::Mhz160) { 160 } else { 80 };
        let streams = if variant == Some(Variant::TwoStreams) { 2 } else { 1 };
        let mode =
            Mode::new(ModeParams::new(Format::He, mcs, Width::Mhz(mhz)).with_streams(streams))?;
        let tones = Layout::new(&mode)?.points_per_symbol();
        let bits_per_point = mode.n_dbps() as f64 / tones as f64;
        let snr = bits_per_point * 10f64.powf((threshold_db + margin_db) / 10.0);
        Ok(Self { mode, weights: vec![snr as f32; tones], deviation: (0.5 / snr).sqrt() as f32 })
    }

    /// The points of a packet, as they are received.
    pub(crate) fn send(&self, plan: &Plan, psdu: &[u8], seed: u64) -> Result<Vec<Point>, Error> {
        let mut points = vec![[0.0; 2]; plan.n_sym() * self.weights.len()];
        symbols::transmit(plan, SCRAMBLER_SEED, psdu, &mut points)?;
        let mut noise = vec![0.0; 2 * points.len()];
        fill_gaussian(&mut seeded(&[4, seed]), &mut noise);
        for (axis, noise) in points.as_flattened_mut().iter_mut().zip(noise) {
            *axis += self.deviation * noise;
        }
        Ok(points)
    }
}

#[derive(Debug)]
pub(crate) struct PointsPackets {
    plan: Plan,
    /// The points of one packet after another, and the same as integers if those are wanted.
    points: Vec<Point>,
    fixed: Option<Vec<[i16; 2]>>,
    packets: usize,
    weights: Vec<f32>,
    receiver: Box<Receiver>,
    psdu: Vec<u8>,
}

impl PointsPackets {
    pub(crate) fn new(
        rate: Rate,
        config: Config,
        margin_db: f64,
        variant: Option<Variant>,
    ) -> Result<Self, Error> {
        let link = Link::new(rate, margin_db, variant)?;
        let (octets, packets) = match variant {
            Some(Variant::Octets100) => (100, SHORT_PACKETS),
            Some(Variant::Octets1500) => (1500, SHORT_PACKETS),
            _ => (OCTETS, 1),
        };
        let plan = Plan::new(link.mode, octets)?;
        let psdu = random_psdu()[..octets].to_vec();
        let mut points = Vec::new();
        for seed in 0..packets {
            points.extend(link.send(&plan, &psdu, seed as u64)?);
        }
        let to_fixed = |point: &Point| point.map(|axis| (axis * POINT_SCALE).round() as i16);
        let fixed = (variant == Some(Variant::Ci16)).then(|| points.iter().map(to_fixed).collect());
        let mut weights = link.weights;
        if variant == Some(Variant::NewWeights) {
            weights = weights.repeat(plan.n_sym());
            let mut errors = vec![0.0; weights.len()];
            fill_gaussian(&mut seeded(&[6]), &mut errors);
            for (weight, error) in weights.iter_mut().zip(errors) {
                *weight *= 1.0 + 0.05 * error.clamp(-4.0, 4.0);
            }
        }
        let receiver = Box::new(Receiver::new(Decoder::with_config(plan.code(), config)?));
        Ok(Self { plan, points, fixed, packets, weights, receiver, psdu })
    }

    /// The information bits of all its packets.
    pub(crate) fn bits(&self) -> usize {
        8 * self.psdu.len() * self.packets
    }

    /// Receives the packets, and gives the number of codewords that failed.
    pub(crate) fn receive(&mut self) -> Result<usize, Error> {
        let Self { plan, points, fixed, packets, weights, receiver, psdu } = self;
        let per_packet = points.len() / *packets;
        let mut failures = 0;
        for start in (0..points.len()).step_by(per_packet) {
            let points = match fixed {
                Some(fixed) => {
                    Points::Fixed { points: &fixed[start..][..per_packet], scale: POINT_SCALE }
                }
                None => Points::Float(&points[start..][..per_packet]),
            };
            failures +=
                receiver.receive(plan, points, Some(weights), psdu, &mut [])?.failed_codewords;
        }
        Ok(failures)
    }
}

/// The usual packet, from its PSDU to its points.
#[derive(Debug)]
pub(crate) struct Transmission {
    plan: Plan,
    psdu: Vec<u8>,
    points: Vec<Point>,
}

impl Transmission {
    pub(crate) fn new(rate: Rate) -> Result<Self, Error> {
        let link = Link::new(rate, 0.0, None)?;
        let plan = Plan::new(link.mode, OCTETS)?;
        let points = vec![[0.0; 2]; plan.n_sym() * link.weights.len()];
        Ok(Self { plan, psdu: random_psdu(), points })
    }

    pub(crate) fn transmit(&mut self) -> Result<(), Error> {
        Ok(symbols::transmit(&self.plan, SCRAMBLER_SEED, &self.psdu, &mut self.points)?)
    }
}
