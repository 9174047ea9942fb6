//! Packets as constellation points, through multipath to the receiver that a PHY would use.

use std::time::{Duration, Instant};

use rand::RngExt;
use wifi_ldpc::Backend;
use wifi_ldpc::ppdu::{Plan, Report};
use wifi_ldpc::symbols::{self, Layout, Point, Receiver};
use wifi_ldpc_spec::WifiDecoder;

use crate::channel::linear_ebn0;
use crate::multipath::{EqualisedChannel, Multipath};
use crate::noise::Rng;
use crate::{Setup, SpecError};

/// A transmitter, a channel and a receiver at one signal-to-noise ratio.
pub(crate) struct PointLink {
    pub(crate) plan: Plan,
    channel: EqualisedChannel,
    /// The RMS amplitude of the noise at each antenna.
    noise_deviation: f64,
    /// What turns the channel's gains into the receiver's weights.
    weight_factor: f32,
    receiver: Receiver<WifiDecoder>,
    points: Vec<Point>,
    weights: Vec<f32>,
}

impl PointLink {
    pub(crate) fn new(
        setup: &Setup,
        multipath: Multipath,
        plan: Plan,
        ebn0_db: f64,
        backend: Backend,
    ) -> Result<Self, SpecError> {
        let layout = Layout::new(&plan.mode())?;
        let rate = plan.n_pld() as f64 / plan.n_avbits() as f64;
        let coded_bits_a_point =
            layout.bits_per_symbol() as f64 / layout.points_per_symbol() as f64;
        let snr = linear_ebn0(ebn0_db, rate)? * rate * coded_bits_a_point;
        // A fixed scale needs true SNRs. Any other receiver is not told the noise.
        let known_snr = if setup.decoder.scale.is_some() { snr as f32 } else { 1.0 };
        Ok(Self {
            plan,
            channel: EqualisedChannel::new(multipath, &plan.mode())?,
            noise_deviation: snr.sqrt().recip(),
            weight_factor: setup.llr_gain * known_snr,
            receiver: Receiver::new(WifiDecoder::new(plan.code(), &setup.decoder, backend)?),
            points: vec![[0.0; 2]; plan.n_sym() * layout.points_per_symbol()],
            weights: vec![0.0; layout.points_per_symbol()],
        })
    }

    /// Sends one PSDU over a new channel. Gives the receiver's report, and the time that it took.
    pub(crate) fn carry(
        &mut self,
        rng: &mut Rng,
        sent: &[u8],
        received: &mut [u8],
    ) -> Result<(Report, Duration), SpecError> {
        symbols::transmit(&self.plan, rng.random_range(1..128), sent, &mut self.points)?;
        self.channel.fade(rng);
        for symbol in self.points.chunks_mut(self.weights.len()) {
            self.channel.add_noise(rng, self.noise_deviation, symbol);
        }
        for (weight, gain) in self.weights.iter_mut().zip(self.channel.gains()) {
            *weight = gain * self.weight_factor;
        }

        let start = Instant::now();
        let weights = Some(&self.weights[..]);
        let report = self.receiver.receive(&self.plan, &self.points, weights, received, &mut [])?;
        Ok((report, start.elapsed()))
    }
}
