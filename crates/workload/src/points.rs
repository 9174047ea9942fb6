//! A packet from its points: HE at 80 MHz, on one stream.

use wifi_ldpc::ppdu::{Format, Mode, ModeParams, Plan, Width};
use wifi_ldpc::symbols::{self, Layout, Point, Receiver};
use wifi_ldpc::{Config, Decoder, Rate};
use wifi_ldpc_sim::{fill_gaussian, seeded};

use crate::packet::{OCTETS, SCRAMBLER_SEED, random_psdu};
use crate::{Error, thresholds};

/// The highest MCS of a rate, and noise for it.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    pub(crate) mode: Mode,
    /// One for each tone. They are all alike, as the noise is, but the receiver cannot know that.
    pub(crate) weights: Vec<f32>,
    /// The noise's standard deviation on each axis.
    deviation: f32,
}

impl Link {
    pub(crate) fn new(rate: Rate, margin_db: f64) -> Result<Self, Error> {
        let (mcs, threshold_db) = thresholds::highest_mcs(rate);
        let mode = Mode::new(ModeParams::new(Format::He, mcs, Width::Mhz(80)))?;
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
pub(crate) struct PointsPacket {
    plan: Plan,
    points: Vec<Point>,
    weights: Vec<f32>,
    receiver: Box<Receiver>,
    psdu: Vec<u8>,
}

impl PointsPacket {
    pub(crate) fn new(rate: Rate, config: Config, margin_db: f64) -> Result<Self, Error> {
        let link = Link::new(rate, margin_db)?;
        let plan = Plan::new(link.mode, OCTETS)?;
        let psdu = random_psdu();
        let points = link.send(&plan, &psdu, 0)?;
        let receiver = Box::new(Receiver::new(Decoder::with_config(plan.code(), config)?));
        Ok(Self { plan, points, weights: link.weights, receiver, psdu })
    }

    pub(crate) fn receive(&mut self) -> Result<(), Error> {
        self.failures().map(drop)
    }

    /// Receives the packet, and gives the number of codewords that failed.
    pub(crate) fn failures(&mut self) -> Result<usize, Error> {
        let Self { plan, points, weights, receiver, psdu } = self;
        Ok(receiver.receive(plan, &points[..], Some(weights), psdu, &mut [])?.failed_codewords)
    }
}
