//! Codewords or packets as coded bits, through a channel that gives their true LLRs.

use std::time::{Duration, Instant};

use rand::RngExt;
use wifi_ldpc::ppdu::{self, Plan, Receiver};
use wifi_ldpc::{Backend, Bits, Llrs, Outcome};
use wifi_ldpc_spec::{AnyCode, AnyDecoder, Row, WifiDecoder};

use crate::counts::Decoding;
use crate::{Channel, Rng, Setup, SpecError};

enum Path {
    Codewords(AnyCode, Box<AnyDecoder>),
    Packets(Plan, Box<Receiver<WifiDecoder>>),
}

/// An encoder, a channel and a decoder at one signal-to-noise ratio.
pub(crate) struct LlrLink {
    path: Path,
    channel: Channel,
    llr_gain: f32,
    /// Coded bits in a frame.
    n: usize,
    llrs: Vec<f32>,
}

impl LlrLink {
    pub(crate) fn new(
        setup: &Setup,
        code: &AnyCode,
        plan: Option<Plan>,
        channel: Channel,
        backend: Backend,
    ) -> Result<Self, SpecError> {
        let (path, n) = match plan {
            Some(plan) => {
                let decoder = WifiDecoder::new(plan.code(), &setup.decoder, backend)?;
                (Path::Packets(plan, Box::new(Receiver::new(decoder))), plan.n_avbits())
            }
            None => {
                let decoder = AnyDecoder::new(code, &setup.decoder, backend, Row::Payload)?;
                (Path::Codewords(code.clone(), Box::new(decoder)), code.n())
            }
        };
        Ok(Self { path, channel, llr_gain: setup.llr_gain, n, llrs: Vec::new() })
    }

    /// Sends a payload for each of `rngs`. Gives how each was decoded, and the decoder's time.
    pub(crate) fn carry<'a>(
        &mut self,
        rngs: &mut [Rng],
        payloads: impl Iterator<Item = &'a [u8]>,
        received: &mut [u8],
    ) -> Result<(Vec<Decoding>, Duration), SpecError> {
        let n = self.n;
        let mut coded = vec![0; n.div_ceil(8)];
        self.llrs.resize(rngs.len() * n, 0.0);
        for ((rng, payload), llrs) in rngs.iter_mut().zip(payloads).zip(self.llrs.chunks_mut(n)) {
            match &self.path {
                Path::Codewords(code, _) => code.encode_batch(payload, &mut coded)?,
                Path::Packets(plan, _) => {
                    let bits = &mut Bits::from_slice_mut(&mut coded)[..n];
                    ppdu::transmit(plan, rng.random_range(1..128), payload, bits)?;
                }
            }
            self.channel.transmit(&coded, rng, llrs);
        }
        if self.llr_gain != 1.0 {
            self.llrs.iter_mut().for_each(|llr| *llr *= self.llr_gain);
        }

        let start = Instant::now();
        let decodings = self.decode(received)?;
        Ok((decodings, start.elapsed()))
    }

    fn decode(&mut self, received: &mut [u8]) -> Result<Vec<Decoding>, SpecError> {
        match &mut self.path {
            Path::Codewords(_, decoder) => {
                let mut outcomes = vec![Outcome::default(); self.llrs.len() / self.n];
                decoder.decode_batch(Llrs::Float(&self.llrs), received, &mut outcomes)?;
                Ok(outcomes.iter().map(Decoding::of_codeword).collect())
            }
            Path::Packets(plan, receiver) => {
                let mut decodings = Vec::new();
                for (llrs, psdu) in self.llrs.chunks(self.n).zip(received.chunks_mut(plan.length()))
                {
                    let report = receiver.receive(plan, llrs, psdu, &mut [])?;
                    decodings.push(Decoding::of_packet(plan, &report));
                }
                Ok(decodings)
            }
        }
    }
}
